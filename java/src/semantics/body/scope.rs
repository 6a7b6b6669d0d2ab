//! Lexical scopes, as a list that is only ever added to: a saved scope stays valid.

use std::iter;

use super::Resolver;
use crate::name::Name;
use crate::semantics::class::ClassId;
use crate::semantics::types::Type;
use crate::syntax::{Node, NodeId};

#[derive(Clone, Copy, Default)]
pub(super) struct Scope {
    innermost: Option<u32>,
    /// The innermost class whose body this is in.
    pub(super) class: Option<ClassId>,
    /// How many lambda bodies this is in.
    pub(super) lambdas: usize,
}

pub(super) struct Entry {
    outer: Option<u32>,
    binding: Binding,
}

#[derive(Clone)]
pub(super) enum Binding {
    Variable(Name, NodeId),
    /// A local class or a type parameter, with its declaration.
    Type(Name, Type, NodeId),
    /// The members of a class.
    Members(ClassId),
}

impl<'a> Resolver<'a> {
    pub(super) fn push(&mut self, binding: Binding) {
        if let Binding::Members(class) = binding {
            self.scope.class = Some(class);
        }
        let outer = self.scope.innermost.replace(self.entries.len() as u32);
        self.entries.push(Entry { outer, binding });
    }

    /// Brings a variable into scope. Its type is that of its node.
    pub(super) fn declare(&mut self, variable: Node<'_>) {
        self.push(Binding::Variable(variable.name(), variable.id()));
    }

    /// Forgets afterwards what `visit` declares.
    pub(super) fn scoped<T>(&mut self, visit: impl FnOnce(&mut Self) -> T) -> T {
        self.in_scope(self.scope, visit)
    }

    pub(super) fn in_scope<T>(&mut self, scope: Scope, visit: impl FnOnce(&mut Self) -> T) -> T {
        let around = std::mem::replace(&mut self.scope, scope);
        let result = visit(self);
        self.scope = around;
        result
    }

    /// What is in scope, from the inside.
    pub(super) fn bindings(&self) -> impl Iterator<Item = &Binding> {
        bindings(&self.entries, self.scope)
    }

    /// The classes around the current place, from the inside.
    pub(super) fn enclosing_classes(&self) -> impl Iterator<Item = ClassId> + use<'a> {
        let program = self.program;
        self.scope.class.into_iter().flat_map(|class| program.enclosing(class))
    }
}

pub(super) fn bindings(entries: &[Entry], scope: Scope) -> impl Iterator<Item = &Binding> {
    let entry = |at: Option<u32>| at.map(|at| &entries[at as usize]);
    iter::successors(entry(scope.innermost), move |inner| entry(inner.outer))
        .map(|entry| &entry.binding)
}
