//! Types as they are written, and annotations.

use std::sync::Arc;

use super::scope::{Binding, bindings};
use super::{Resolver, Target};
use crate::name::Name;
use crate::semantics::class::ClassId;
use crate::semantics::imports::join;
use crate::semantics::lookup::Prefix;
use crate::semantics::types::{Primitive, Type, TypeList, Types};
use crate::syntax::{Kind, Node, Role};

impl<'a> Resolver<'a> {
    /// The type that a node writes in a role, if it does.
    pub(super) fn written_in(&mut self, node: Node<'a>, role: Role) -> Type {
        node.child(role).map_or(Type::Unknown, |written| self.written(written))
    }

    pub(super) fn all_written(&mut self, node: Node<'a>, role: Role) -> TypeList {
        node.children_in(role).map(|written| self.written(written)).collect()
    }

    pub(super) fn written(&mut self, node: Node<'a>) -> Type {
        if node.kind() == Kind::ClassType {
            self.class_type(node, true);
            return self.type_of(node);
        }
        self.annotations(node);
        let found = match node.kind() {
            Kind::PrimitiveType => {
                Primitive::named(node.name().as_str()).map_or(Type::Unknown, Type::Primitive)
            }
            Kind::ArrayType => Type::array(self.written_in(node, Role::Type)),
            Kind::Wildcard => match (node.child(Role::Extends), node.child(Role::SuperBound)) {
                (Some(bound), _) => Type::Extends(Arc::new(self.written(bound))),
                (_, Some(bound)) => Type::Super(Arc::new(self.written(bound))),
                _ => Type::Any,
            },
            Kind::UnionType => {
                let alternatives = self.all_written(node, Role::Type);
                self.typer.least_upper_bound(&alternatives)
            }
            Kind::IntersectionType => {
                Type::Intersection(self.all_written(node, Role::Type).into_iter().collect())
            }
            _ => Type::Unknown,
        };
        self.typed(node, found.limited())
    }

    /// A class type or, unless it `is_last`, a package that qualifies one.
    fn class_type(&mut self, node: Node<'a>, is_last: bool) -> Prefix {
        let qualifier =
            node.child(Role::Qualifier).map(|qualifier| self.class_type(qualifier, false));
        self.annotations(node);
        let arguments = self.all_written(node, Role::TypeArgument);
        let found = match &qualifier {
            Some(qualifier) => self
                .lookup
                .select(qualifier, node.name(), &self.file)
                .map(|class| (Type::raw(class), Target::Class(class))),
            None => self.simple_type(node.name()),
        };
        let (found, target) =
            match (found, qualifier.as_ref().unwrap_or(&Prefix::Package(Name::EMPTY))) {
                (Some(found), _) => found,
                (None, Prefix::Package(package)) if !is_last => {
                    self.bind(node, Target::Package);
                    return Prefix::Package(join(*package, node.name()));
                }
                (None, prefix) => {
                    (Type::raw(self.lookup.missing(prefix, node.name())), Target::Unresolved)
                }
            };
        self.bind(node, target);
        let found = found
            .class()
            .map_or(found, |class| self.parameterized(class, qualifier.as_ref(), arguments));
        Prefix::Type(self.typed(node, found))
    }

    /// A class with written arguments and those of its enclosing instance.
    pub(super) fn parameterized(
        &mut self,
        class: ClassId,
        qualifier: Option<&Prefix>,
        arguments: TypeList,
    ) -> Type {
        self.typer.class(class);
        let outer = match (qualifier, self.scope.class) {
            (Some(Prefix::Type(outer)), _) => self.lookup.outer_arguments(class, outer, true),
            (None, Some(within)) => self.lookup.implied_outer_arguments(class, within, true),
            _ => Types::default(),
        };
        self.program.parameterize(class, &outer, arguments).limited()
    }

    /// What a simple name means as a type. A class comes without arguments.
    pub(super) fn simple_type(&mut self, name: Name) -> Option<(Type, Target)> {
        let of_class = |class| (Type::raw(class), Target::Class(class));
        for binding in bindings(&self.entries, self.scope) {
            match *binding {
                Binding::Type(declared, ref found, node) if declared == name => {
                    return Some(
                        found
                            .class()
                            .map_or_else(|| (found.clone(), Target::Local(node)), of_class),
                    );
                }
                Binding::Members(class) => {
                    let member = self
                        .member_types
                        .entry((class, name))
                        .or_insert_with(|| self.lookup.member_class(class, name));
                    if let Some(member) = *member {
                        return Some(of_class(member));
                    }
                }
                _ => {}
            }
        }
        self.file_types
            .entry(name)
            .or_insert_with(|| self.lookup.in_file(&self.file, name))
            .map(of_class)
    }

    /// Visits the annotations on a node.
    pub(super) fn annotations(&mut self, node: Node<'a>) {
        node.children_in(Role::Annotation).for_each(|annotation| self.annotation(annotation));
    }

    pub(super) fn annotation(&mut self, node: Node<'a>) {
        let annotation = self.written_in(node, Role::Type);
        self.bind(node, annotation.class().map_or(Target::Unresolved, Target::Class));
        for argument in node.children_in(Role::Argument) {
            let element = self
                .typer
                .candidates(&annotation, argument.name())
                .first()
                .map(|element| element.method);
            self.bind(argument, element.map_or(Target::Unresolved, Target::Method));
            let expected = element
                .map_or(Type::Unknown, |element| self.program.signature(element).result.clone());
            self.assign_in(argument, Role::Value, &expected);
        }
        self.typed(node, annotation);
    }
}
