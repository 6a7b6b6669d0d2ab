//! `new`, `this(..)`, `super(..)` and enum constants (JLS 8.8.7 and 15.9).

use super::calls::Call;
use super::operand::Operand;
use super::overloads::Candidates;
use super::{Resolver, Target};
use crate::name::Name;
use crate::semantics::class::ClassId;
use crate::semantics::declarations::CONSTRUCTOR;
use crate::semantics::lookup::Prefix;
use crate::semantics::types::{Known, Type, TypeList};
use crate::syntax::{Flags, Node, Role};

impl<'a> Resolver<'a> {
    /// The constructors that may be called from here, by a subclass or else directly.
    pub(super) fn constructors(&mut self, created: &Type, by_subclass: bool) -> Candidates {
        let Some(class) = created.class() else {
            return Candidates::new();
        };
        let mut candidates = self.typer.candidates(created, Name::new(CONSTRUCTOR));
        if self.program.is_partial(class) {
            candidates.clear();
        }
        if by_subclass {
            candidates.retain(|candidate| {
                let flags = self.typer.flags(candidate.method);
                flags.has(Flags::PROTECTED) || self.is_accessible(class, flags, None)
            });
            return candidates;
        }
        self.accessible(candidates, |_| Some(class))
    }

    pub(super) fn creation(&mut self, node: Node<'a>) -> Operand<'a> {
        let created = self.created_type(node);
        let is_generic = |class| !self.program.class(class).parameter_names.is_empty();
        let is_diamond = node.child(Role::Type).is_some_and(|written| written.has(Flags::DIAMOND))
            && created.class().is_some_and(is_generic);
        let body = node.child(Role::Body);
        let mut candidates = self.constructors(&created, body.is_some());
        if created.class().is_some_and(|class| self.typer.class(class).is_interface()) {
            // An anonymous class that implements an interface is made by the constructor of Object.
            let object = self.typer.known(Known::Object);
            candidates = self.constructors(&object, true);
            candidates.iter_mut().for_each(|candidate| candidate.site = created.clone());
        }
        let mut call = self.call(node, &candidates, is_diamond);
        if call.chosen.is_none() {
            call.result = created.class().filter(|_| is_diamond).map_or(created, Type::raw);
        }
        if is_diamond {
            if let Some(written) = node.child(Role::Type) {
                self.typed(written, call.result.clone());
            }
            call.waiting.bodies.extend(body.map(|body| (body, self.scope, call.result.clone())));
        } else if let Some(body) = body {
            call.result = self.anonymous_class(body, &call.result);
        }
        self.open_or_finish(node, call)
    }

    /// With a diamond, the class's own arguments are unknown but those of its outer class are not.
    fn created_type(&mut self, node: Node<'a>) -> Type {
        let outer = node.child(Role::Qualifier).map(|outer| self.expression(outer));
        let Some(written) = node.child(Role::Type) else {
            return Type::Unknown;
        };
        let outer = outer.map(|outer| Prefix::Type(self.typer.site(&outer)));
        let (class, mut arguments) = match &outer {
            Some(outer) => {
                self.annotations(written);
                let class = self
                    .lookup
                    .select(outer, written.name(), &self.file)
                    .unwrap_or_else(|| self.lookup.missing(outer, written.name()));
                self.bind(written, Target::Class(class));
                (class, self.all_written(written, Role::TypeArgument))
            }
            None => match self.written(written) {
                Type::Class(class, _) if written.has(Flags::DIAMOND) => (class, TypeList::new()),
                created => return created,
            },
        };
        if written.has(Flags::DIAMOND) {
            arguments.resize(self.program.class(class).parameter_names.len(), Type::Unknown);
        }
        let created = self.parameterized(class, outer.as_ref(), arguments);
        self.typed(written, created)
    }

    pub(super) fn constructor_call(&mut self, node: Node<'a>) -> Type {
        self.expression_in(node, Role::Qualifier);
        let ancestors =
            self.scope.class.map_or(&[][..], |class| &self.typer.ancestors(class).types);
        let created = ancestors.get(usize::from(node.name() == "super")).unwrap_or(&Type::Unknown);
        self.construct(node, created);
        Type::VOID
    }

    pub(super) fn enum_constant(&mut self, node: Node<'a>, class: ClassId) {
        self.annotations(node);
        let created = self.typed(node, Type::raw(class));
        self.construct(node, &created);
        if let Some(body) = node.child(Role::Body) {
            self.anonymous_class(body, &created);
        }
    }

    fn construct(&mut self, node: Node<'a>, created: &Type) {
        let candidates = self.constructors(created, true);
        let Call { waiting, .. } = self.call(node, &candidates, false);
        self.finish(waiting);
    }
}
