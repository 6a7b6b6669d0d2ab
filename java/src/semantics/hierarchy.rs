//! The resolved side of classes: signatures, supertypes and erasures, each worked out once.

use std::iter;
use std::sync::OnceLock;

use super::class::{Ancestors, ClassId, FieldId, Header, MethodId, Signature, TypeParameter};
use super::declarations::MemberDeclaration;
use super::lookup::Lookup;
use super::program::Program;
use super::signature::Linker;
use super::types::{Substitution, Type, TypeList, TypeVariable};
use crate::syntax::Flags;

/// The most supertypes, direct or not, that are considered for one class.
pub(super) const MAX_ANCESTORS: usize = 512;

/// How many type variables may bound each other in a row. More means a cycle.
pub(super) const MAX_BOUND_CHAIN: usize = 32;

impl Program<'_> {
    /// The class and those around it, from the inside.
    pub(super) fn enclosing(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        iter::successors(Some(class), |&class| self.class(class).outer)
    }

    /// The type parameters that the class's type takes: its enclosing instance's, then its own.
    pub(super) fn parameters(&self, class: ClassId) -> &[TypeVariable] {
        self.class(class).cells.parameters.get_or_init(|| {
            let mut parameters = Vec::new();
            for class in iter::successors(Some(class), |&class| self.class(class).instance_outer())
            {
                let own = (0..self.class(class).parameter_names.len() as u32).rev();
                parameters.extend(own.map(|index| TypeVariable { class, method: None, index }));
            }
            parameters.reverse();
            parameters
        })
    }

    /// The type of `this`.
    pub(super) fn this_type(&self, class: ClassId) -> Type {
        Type::Class(class, self.parameters(class).iter().copied().map(Type::Variable).collect())
    }

    /// A class with the arguments of its enclosing instance and its own, or raw if those do not fit.
    pub(super) fn parameterize(&self, id: ClassId, outer: &[Type], own: TypeList) -> Type {
        let class = self.class(id);
        if class.is_missing() {
            return Type::Class(id, own.into_iter().collect());
        }
        if own.len() != class.parameter_names.len() || (own.is_empty() && outer.is_empty()) {
            return Type::raw(id);
        }
        let outer = outer.iter().cloned().chain(iter::repeat(Type::Unknown));
        Type::Class(id, outer.take(self.parameters(id).len() - own.len()).chain(own).collect())
    }

    pub(super) fn header(&self, class: ClassId) -> &Header {
        self.class(class)
            .cells
            .header
            .get_or_init(|| Linker::new(&mut Lookup::new(self), class).header())
    }

    pub(super) fn field_type(&self, field: FieldId) -> &Type {
        let class = self.class(field.class);
        let cells = class
            .cells
            .fields
            .get_or_init(|| class.declared.fields.iter().map(|_| OnceLock::new()).collect());
        cells[field.index as usize].get_or_init(|| {
            Linker::new(&mut Lookup::new(self), field.class).field(&class.field(field).signature)
        })
    }

    pub(super) fn signature(&self, method: MethodId) -> &Signature {
        let class = self.class(method.class);
        let cells = class
            .cells
            .methods
            .get_or_init(|| class.declared.methods.iter().map(|_| OnceLock::new()).collect());
        cells[method.index as usize].get_or_init(|| {
            Box::new(
                Linker::new(&mut Lookup::new(self), method.class)
                    .method(method, &class.method(method).signature),
            )
        })
    }

    pub(super) fn type_parameter(&self, variable: TypeVariable) -> Option<&TypeParameter> {
        let parameters = match variable.method {
            Some(index) => {
                &self.signature(MethodId { class: variable.class, index }).type_parameters
            }
            None => &self.header(variable.class).type_parameters,
        };
        parameters.get(variable.index as usize)
    }

    pub(super) fn bounds(&self, variable: TypeVariable) -> &[Type] {
        self.type_parameter(variable).map_or(&[], |parameter| &parameter.bounds)
    }

    /// The erasure of a type as a declaration has it.
    pub(super) fn erasure<'t>(&'t self, mut of: &'t Type) -> Type {
        let mut dimensions = 0;
        for _ in 0..MAX_BOUND_CHAIN {
            while let Type::Array(component) = of {
                (of, dimensions) = (component, dimensions + 1);
            }
            let Type::Variable(variable) = of else { break };
            of = self.bounds(*variable).first().unwrap_or(&Type::Unknown);
        }
        let element = match of {
            Type::Class(class, _) => Type::raw(*class),
            Type::Primitive(_) => of.clone(),
            _ => Type::Unknown,
        };
        (0..dimensions).fold(element, |component, _| Type::array(component)).limited()
    }

    /// `member`, which is written in terms of the class of `site`, as `site` has it.
    pub(super) fn as_member_of(&self, site: &Type, member: &Type) -> Type {
        let parameters = site.class().map_or(&[][..], |class| self.parameters(class));
        match site.arguments() {
            _ if parameters.is_empty() => member.clone(),
            [] => self.erasure(member),
            arguments => Substitution::new(parameters, arguments).apply(member).limited(),
        }
    }

    pub(super) fn ancestors(&self, class: ClassId) -> &Ancestors {
        self.class(class).cells.ancestors.get_or_init(|| {
            let mut types = vec![self.this_type(class)];
            // The first pass follows only superclasses, so that they come before all interfaces.
            for breadth in [1, usize::MAX] {
                let mut next = 0;
                while let Some(subtype) = types.get(next).cloned() {
                    next += 1;
                    let supertypes = subtype
                        .class()
                        .into_iter()
                        .flat_map(|class| &self.header(class).supertypes);
                    for supertype in supertypes.take(breadth) {
                        if types.len() < MAX_ANCESTORS
                            && types.iter().all(|known| known.class() != supertype.class())
                        {
                            types.push(self.as_member_of(&subtype, supertype));
                        }
                    }
                }
            }
            let is_open = types
                .iter()
                .filter_map(Type::class)
                .map(|class| self.class(class))
                // Serializable is missing wherever the JDK is, and brings nothing with it.
                .any(|class| class.is_missing() && class.qualified_name != "java.io.Serializable");
            Ancestors { types, is_open }
        })
    }

    /// The supertype of `class` whose class is `ancestor`.
    pub(super) fn ancestor(&self, class: ClassId, ancestor: ClassId) -> Option<&Type> {
        self.ancestors(class).types.iter().find(|supertype| supertype.class() == Some(ancestor))
    }

    /// Whether two methods that are members of `class` take the same parameters there, so that one
    /// overrides or hides the other (JLS 8.4.2).
    pub(super) fn have_same_parameters(
        &self,
        class: ClassId,
        one: MethodId,
        other: MethodId,
    ) -> bool {
        let (first, second) = (self.signature(one), self.signature(other));
        if first.parameters.len() != second.parameters.len() {
            return false;
        }
        let erased_in_class = |method: MethodId, parameter: &Type| {
            let owner = self.ancestor(class, method.class).unwrap_or(&Type::Unknown);
            self.erasure(&self.as_member_of(owner, &self.without_method_variables(parameter)))
        };
        first.parameters.iter().zip(&second.parameters).all(|(first, second)| {
            first == second
                || self.erasure(first) == self.erasure(second)
                || erased_in_class(one, first) == erased_in_class(other, second)
        })
    }

    /// A method's type variable may be bounded by one of its class's, which a subclass replaces.
    fn without_method_variables(&self, parameter: &Type) -> Type {
        match parameter {
            Type::Array(component) => Type::array(self.without_method_variables(component)),
            Type::Variable(variable) if variable.method.is_some() => {
                self.bounds(*variable).first().cloned().unwrap_or_default()
            }
            _ => parameter.clone(),
        }
    }

    /// The methods that a class itself declares.
    pub(super) fn methods(
        &self,
        class: ClassId,
    ) -> impl Iterator<Item = (MethodId, &MemberDeclaration)> {
        (0..).map(move |index| MethodId { class, index }).zip(&self.class(class).declared.methods)
    }

    /// The single abstract method of a functional interface (JLS 9.8).
    pub(super) fn function(&self, class: ClassId) -> Option<MethodId> {
        *self.class(class).cells.function.get_or_init(|| {
            let owners = || self.ancestors(class).types.iter().filter_map(Type::class);
            let methods = || owners().flat_map(|owner| self.methods(owner));
            let is_replaced = |(method, declared): &(MethodId, &MemberDeclaration)| {
                methods().any(|(other, replacing)| {
                    replacing.name == declared.name
                        && other.class != method.class
                        && replacing.flags.has(Flags::PUBLIC)
                        && (self.class(other.class).is_object()
                            || self.ancestor(other.class, method.class).is_some())
                        && self.have_same_parameters(class, *method, other)
                })
            };
            let mut open = methods()
                .filter(|method| method.1.flags.has(Flags::ABSTRACT) && !is_replaced(method));
            let (first, declared) = self.class(class).is_interface().then(|| open.next())??;
            open.all(|(other, same)| {
                same.name == declared.name && self.have_same_parameters(class, first, other)
            })
            .then_some(first)
        })
    }
}
