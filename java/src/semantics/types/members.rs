//! The fields and methods that a type has, declared or inherited (JLS 8.3, 8.4.8 and 9.9).

use std::rc::Rc;

use smallvec::SmallVec;

use super::{Known, Substitution, Type, TypeList, Typer};
use crate::name::Name;
use crate::semantics::class::{ClassId, FieldId, MethodId};
use crate::semantics::declarations::CONSTRUCTOR;
use crate::semantics::lookup::is_inherited;
use crate::syntax::Flags;

/// A method together with the type through which it is reached.
#[derive(Clone)]
pub(in crate::semantics) struct Candidate {
    pub(in crate::semantics) method: MethodId,
    pub(in crate::semantics) site: Type,
}

/// What a lambda or method reference must take and give.
pub(in crate::semantics) struct FunctionType {
    /// The functional interface, with no wildcards.
    pub(in crate::semantics) interface: Type,
    pub(in crate::semantics) parameters: TypeList,
    pub(in crate::semantics) result: Type,
}

impl Typer<'_> {
    pub(in crate::semantics) fn flags(&self, method: MethodId) -> Flags {
        self.program.class(method.class).method(method).flags
    }

    /// A field that a class declares or inherits.
    pub(in crate::semantics) fn field(&self, class: ClassId, name: Name) -> Option<FieldId> {
        let package = self.program.class(class).package;
        self.ancestors(class).types.iter().filter_map(Type::class).find_map(|id| {
            let owner = self.program.class(id);
            let (index, field) =
                (0..).zip(&owner.declared.fields).find(|(_, field)| field.name == name)?;
            (id == class || is_inherited(field.flags, owner.package == package))
                .then_some(FieldId { class: id, index })
        })
    }

    /// The type of a field as a member of `site`.
    pub(in crate::semantics) fn field_type(&mut self, field: FieldId, site: &Type) -> Type {
        let declared = self.program.field_type(field);
        if self.class(field.class).field(field).flags.has(Flags::STATIC)
            || self.program.parameters(field.class).is_empty()
        {
            return declared.clone();
        }
        let owner = self.as_super(site, field.class).unwrap_or_default();
        self.program.as_member_of(&owner, declared)
    }

    /// The methods with a name that a class declares or inherits, except overridden ones.
    pub(in crate::semantics) fn methods(&mut self, class: ClassId, name: Name) -> Rc<[MethodId]> {
        if let Some(known) = self.methods.get(&(class, name)) {
            return known.clone();
        }
        let mut found: Vec<MethodId> = Vec::new();
        let owners = self.ancestors(class).types.iter().filter_map(Type::class);
        for owner in owners.take(if name == CONSTRUCTOR { 1 } else { usize::MAX }) {
            let inherited_so_far = found.len();
            for (method, _) in
                self.program.methods(owner).filter(|(_, declared)| declared.name == name)
            {
                if owner != class && !self.inherits(class, method) {
                    continue;
                }
                match (0..inherited_so_far)
                    .find(|&at| self.program.have_same_parameters(class, found[at], method))
                {
                    Some(at) if self.prevails(method, found[at]) => found[at] = method,
                    Some(_) => {}
                    None => found.push(method),
                }
            }
        }
        self.methods.entry((class, name)).or_insert(found.into()).clone()
    }

    fn inherits(&self, class: ClassId, method: MethodId) -> bool {
        let (heir, owner, flags) =
            (self.program.class(class), self.program.class(method.class), self.flags(method));
        is_inherited(flags, heir.package == owner.package)
            && !(owner.is_interface() && flags.has(Flags::STATIC))
            && (!heir.is_interface() || flags.has(Flags::PUBLIC))
    }

    /// Whether a call binds to `later` rather than to `earlier`, which takes the same parameters
    /// and comes first among the ancestors.
    pub(in crate::semantics) fn prevails(&self, later: MethodId, earlier: MethodId) -> bool {
        let is_concrete = |method: MethodId| !self.flags(method).has(Flags::ABSTRACT);
        if self.is_subclass(earlier.class, later.class)
            || (is_concrete(earlier) && !self.class(earlier.class).is_interface())
        {
            return false;
        }
        if self.is_subclass(later.class, earlier.class) {
            return true;
        }
        if is_concrete(later) != is_concrete(earlier) {
            return is_concrete(later) && self.class(earlier.class).is_interface();
        }
        let result = |method| self.program.erasure(&self.program.signature(method).result).class();
        // Either is right where the results are the same. javac takes the interface's.
        match result(later).zip(result(earlier)) {
            Some((later, earlier)) if later != earlier => self.is_subclass(later, earlier),
            _ => !self.class(earlier.class).is_interface(),
        }
    }

    /// The methods with a name that a value of some type has.
    pub(in crate::semantics) fn candidates(
        &mut self,
        receiver: &Type,
        name: Name,
    ) -> SmallVec<[Candidate; 4]> {
        let mut candidates = SmallVec::new();
        for site in self.sites(receiver) {
            let site = self.capture(site);
            let class = match site {
                Type::Class(class, _) if !self.class(class).is_missing() => class,
                Type::Array(_) => self.known_class(Known::Object),
                _ => continue,
            };
            candidates.extend(
                self.methods(class, name)
                    .iter()
                    .map(|&method| Candidate { method, site: site.clone() }),
            );
        }
        candidates
    }

    /// What the type parameters of a method's class stand for at its site. `None` if the site is
    /// raw, so that the method's type is erased.
    pub(in crate::semantics) fn site_substitution(
        &mut self,
        candidate: &Candidate,
    ) -> Option<Substitution> {
        let parameters = self.program.parameters(candidate.method.class);
        if parameters.is_empty() || self.flags(candidate.method).has(Flags::STATIC) {
            return Some(Substitution::default());
        }
        let owner = self.as_super(&candidate.site, candidate.method.class)?;
        (!owner.arguments().is_empty()).then(|| Substitution::new(parameters, owner.arguments()))
    }

    /// The functional interface in a type, with its abstract method.
    pub(in crate::semantics) fn function(&mut self, of: &Type) -> Option<(Type, MethodId)> {
        match self.shallow(of) {
            Type::Intersection(parts) => parts.iter().find_map(|part| self.function(part)),
            Type::Captured(capture) => match self.captured_wildcard(capture).clone() {
                Type::Super(lower) => self.function(&lower),
                _ => None,
            },
            interface => {
                let class = interface.class().filter(|&class| self.class(class).is_interface())?;
                Some((interface, self.program.function(class)?))
            }
        }
    }

    /// The function type of a functional interface. A lambda's `declared` parameter types decide
    /// what its wildcards stand for (JLS 18.5.3).
    pub(in crate::semantics) fn function_type(
        &mut self,
        of: &Type,
        declared: &[Type],
    ) -> Option<FunctionType> {
        let (interface, method) = self.function(of)?;
        let class = interface.class()?;
        let signature = self.program.signature(method);
        let owner = self.program.ancestor(class, method.class)?;
        let own_view = |member: &Type| {
            if class == method.class {
                member.clone()
            } else {
                self.program.as_member_of(owner, member)
            }
        };
        let (parameters, result): (TypeList, _) =
            (signature.parameters.iter().map(own_view).collect(), own_view(&signature.result));
        let mut variables = self.program.parameters(class).iter();
        let interface = interface.map_parts(|argument| {
            let Some(&variable) = variables.next().filter(|_| argument.is_wildcard()) else {
                return argument.clone();
            };
            let written = parameters
                .iter()
                .zip(declared)
                .find(|(parameter, _)| **parameter == Type::Variable(variable));
            let bound = written.map(|(_, declared)| declared).or(argument.parts().first());
            bound.cloned().unwrap_or_else(|| self.program.erasure(&Type::Variable(variable)))
        });
        Some(FunctionType {
            parameters: parameters
                .iter()
                .map(|parameter| self.program.as_member_of(&interface, parameter))
                .collect(),
            result: self.program.as_member_of(&interface, &result),
            interface,
        })
    }
}
