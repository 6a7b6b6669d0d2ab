//! Least upper and greatest lower bounds (JLS 4.10.4 and 5.1.10).

use std::sync::Arc;

use super::{Known, Type, TypeList, Typer};
use crate::semantics::class::ClassId;

/// The least upper bound of `Integer` and `String` is an infinite type. It is cut at this depth.
const MAX_NESTING: usize = 2;

impl Typer<'_> {
    pub(in crate::semantics) fn least_upper_bound(&mut self, types: &[Type]) -> Type {
        self.upper_bound_within(types, MAX_NESTING)
    }

    fn upper_bound_within(&mut self, types: &[Type], nesting: usize) -> Type {
        let mut distinct = TypeList::new();
        for member in types.iter().filter(|member| **member != Type::Null) {
            if !distinct.contains(member) {
                distinct.push(member.clone());
            }
        }
        let Some(first) = distinct.first() else {
            return Type::Null;
        };
        if distinct.len() == 1 {
            return first.clone();
        }
        if distinct.contains(&Type::Unknown) {
            return Type::Unknown;
        }
        if let Some(top) = distinct.iter().find(|top| {
            self.probe(|typer| distinct.iter().all(|member| typer.is_subtype(member, top)))
        }) {
            return top.clone();
        }
        let components: Option<TypeList> = distinct
            .iter()
            .map(|member| member.component().filter(|component| !component.is_primitive()).cloned())
            .collect();
        if let Some(components) = components {
            return Type::array(self.upper_bound_within(&components, nesting));
        }
        let shared = self.shared_classes(&distinct);
        let bounds: TypeList = shared
            .into_iter()
            .map(|class| self.shared_parameterization(&distinct, class, nesting))
            .collect();
        if bounds.is_empty()
            && distinct.iter().filter_map(Type::class).any(|class| self.ancestors(class).is_open)
        {
            return Type::Unknown;
        }
        self.intersection(bounds)
    }

    /// The most specific classes, other than `Object`, that all the types have as supertypes.
    fn shared_classes(&mut self, types: &[Type]) -> Vec<ClassId> {
        let mut shared = Vec::new();
        for site in self.sites(&types[0]).iter().filter_map(Type::class) {
            for class in self.ancestors(site).types.iter().filter_map(Type::class) {
                if !shared.contains(&class)
                    && !self.class(class).is_object()
                    && types.iter().all(|member| self.as_super(member, class).is_some())
                {
                    shared.push(class);
                }
            }
        }
        let is_minimal = |class: &ClassId| {
            !shared.iter().any(|other| other != class && self.is_subclass(*other, *class))
        };
        shared.iter().copied().filter(is_minimal).collect()
    }

    fn shared_parameterization(&mut self, types: &[Type], class: ClassId, nesting: usize) -> Type {
        let views: TypeList =
            types.iter().filter_map(|member| self.as_super(member, class)).collect();
        let count = views.iter().map(|view| view.arguments().len()).min().unwrap_or(0);
        let arguments = (0..count).map(|position| {
            let column: TypeList =
                views.iter().map(|view| view.arguments()[position].clone()).collect();
            if column.iter().all(|argument| *argument == column[0]) {
                return column[0].clone();
            }
            match nesting.checked_sub(1).map(|nesting| self.upper_bound_within(&column, nesting)) {
                Some(bound)
                    if !bound.class().is_some_and(|class| self.class(class).is_object()) =>
                {
                    Type::Extends(Arc::new(bound))
                }
                _ => Type::Any,
            }
        });
        Type::Class(class, arguments.collect()).limited()
    }

    pub(in crate::semantics) fn greatest_lower_bound(&mut self, types: &[Type]) -> Type {
        let mut kept = TypeList::new();
        let known = types.iter().filter(|member| **member != Type::Unknown);
        for member in known {
            if !kept.iter().any(|lower| self.probe(|typer| typer.is_subtype(lower, member))) {
                kept.retain(|upper| !self.probe(|typer| typer.is_subtype(member, upper)));
                kept.push(member.clone());
            }
        }
        kept.sort_by_key(|member| {
            member.class().is_some_and(|class| self.class(class).is_interface())
        });
        if kept.is_empty() { Type::Unknown } else { self.intersection(kept) }
    }

    fn intersection(&mut self, mut parts: TypeList) -> Type {
        match parts.len() {
            0 => self.known(Known::Object),
            1 => parts.swap_remove(0),
            _ => Type::Intersection(parts.into_iter().collect()).limited(),
        }
    }
}
