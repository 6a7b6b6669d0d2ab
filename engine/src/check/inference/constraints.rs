//! Imposes one demand on the type of a term, and explains it when the demand cannot be met.

use std::fmt;

use super::slots::{Evidence, Kinds, Slot, Typed};
use super::{Inference, Node};
use crate::source::Span;
use crate::syntax::Number;
use crate::syntax::ast::{Attribute, Ident};
use crate::syntax::clause::{Term, TermKind, written_name};

/// A place that has a declared type.
#[derive(Clone, Copy)]
pub(super) enum Place<'a> {
    /// A column, field or parameter, with what it belongs to.
    Attribute(&'a Attribute, &'a Ident),
    /// The result of a cast, a functor or a branch.
    Result(&'a Ident),
}

impl<'a> Place<'a> {
    fn ty(self) -> &'a Ident {
        match self {
            Self::Attribute(attribute, _) => &attribute.ty,
            Self::Result(ty) => ty,
        }
    }

    fn declaration(self) -> Option<Span> {
        match self {
            Self::Attribute(attribute, _) => Some(attribute.span()),
            Self::Result(_) => None,
        }
    }
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Attribute(attribute, owner) => {
                write!(f, "`{}` of `{owner}` has type `{}`", attribute.name, attribute.ty)
            }
            Self::Result(ty) => write!(f, "must have type `{ty}`"),
        }
    }
}

/// How much of a place's type a term takes on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fit {
    /// The term's values come from the place, or must be among its values.
    Narrow,
    /// Only the primitive, record type or ADT must agree.
    Loose,
}

impl<'a> Inference<'a, '_> {
    pub(super) fn place(&mut self, node: Node<'a>, place: Place<'a>, fit: Fit) {
        let types = &self.catalog.types;
        let Some(declared) = types.get(place.ty()) else {
            return;
        };
        let evidence = Evidence { term: node.term.span, declaration: place.declaration() };
        let kinds = Kinds::of(types.storage_of(declared));
        let typed = match fit {
            Fit::Narrow => {
                Some(Typed { set: declared.clone(), name: Some(&*place.ty().name), evidence })
            }
            Fit::Loose if kinds & Kinds::PRIMITIVE != Kinds::NONE => None,
            Fit::Loose => Some(Typed { set: types.root(declared), name: None, evidence }),
        };
        let fits = self.slots.restrict(node.slot, kinds, evidence)
            && typed.is_none_or(|typed| self.narrow(node.slot, typed));
        if !fits {
            self.misplaced(node, place, kinds, None);
        }
    }

    /// Checks that all values of a head's argument belong to its column.
    pub(super) fn check_flow(&mut self, node: Node<'a>, place: Place<'a>) {
        let types = &self.catalog.types;
        if let (Some(typed), Some(declared)) = (self.slots.typed(node.slot), types.get(place.ty()))
            && !types.is_subtype(&typed.set, declared)
        {
            let help =
                format!("if that is meant, write `as({}, {})`", short_text(node.term), place.ty());
            self.misplaced(node, place, Kinds::NONE, Some(help));
        }
    }

    fn narrow(&mut self, slot: Slot, new: Typed<'a>) -> bool {
        let known = self.slots.typed(slot);
        let Some(old) = known else {
            *known = Some(new);
            return true;
        };
        match self.catalog.types.intersection(&old.set, &new.set) {
            None => return false,
            Some(set) if set == old.set => {}
            Some(set) if set == new.set => *old = new,
            Some(set) => *old = Typed { set, name: None, ..new },
        }
        true
    }

    /// Demands that an operand of `operator` be of one of the `allowed` kinds.
    pub(super) fn require(&mut self, node: Node<'a>, allowed: Kinds, operator: impl fmt::Display) {
        let evidence = Evidence { term: node.term.span, declaration: None };
        if self.slots.restrict(node.slot, allowed, evidence) || !self.slots.fail(node.slot) {
            return;
        }
        let (statement, related) = self.describe(node);
        let message = format!("{statement}, but `{operator}` needs {}", allowed.describe());
        self.complain(node.term.span, message, related, None);
    }

    /// Demands that two operands of `operator` agree: in type if `fit` narrows, and otherwise in kind.
    pub(super) fn unify(
        &mut self,
        left: Node<'a>,
        right: Node<'a>,
        fit: Fit,
        operator: impl fmt::Display,
    ) {
        let mut agree = self.slots.join_kinds(left.slot, right.slot);
        let hint =
            agree.then_some("subtypes of one type share no values: convert one side with `as`");
        if agree && fit == Fit::Narrow {
            agree = self
                .slots
                .typed(right.slot)
                .clone()
                .is_none_or(|typed| self.narrow(left.slot, typed));
            if agree {
                self.slots.join_types(left.slot, right.slot);
            }
        }
        if agree || self.slots.has_failed(left.slot) || !self.slots.fail(right.slot) {
            return;
        }
        self.slots.fail(left.slot);
        let ((first, mut related), (second, more)) = (self.describe(left), self.describe(right));
        related.extend(more);
        let message = format!("the operands of `{operator}` do not agree: {first}, but {second}");
        self.complain(left.term.span.to(right.term.span), message, related, hint.map(String::from));
    }

    fn misplaced(&mut self, node: Node<'a>, place: Place<'a>, wanted: Kinds, help: Option<String>) {
        if !self.slots.fail(node.slot) {
            return;
        }
        let (statement, mut related) = self.describe(node);
        let message = match node.term.kind {
            TermKind::Number(Number::Integer(value))
                if wanted & Kinds::INTEGER != Kinds::NONE
                    && wanted & Kinds::of_literal(Number::Integer(value)) == Kinds::NONE =>
            {
                format!("{value} is out of range for {}", wanted.describe())
            }
            _ => format!("{statement}, but {place}"),
        };
        related.extend(
            place.declaration().map(|span| (span, format!("declared as `{}`", place.ty()))),
        );
        self.complain(node.term.span, message, related, help);
    }

    fn complain(
        &mut self,
        span: Span,
        message: String,
        related: Vec<(Span, String)>,
        help: Option<String>,
    ) {
        let problem = self.report.error(span, message);
        for (span, text) in related {
            problem.related(span, text);
        }
        if let Some(help) = help {
            problem.help(help);
        }
    }

    /// Says what is known about a term, and where that comes from.
    fn describe(&mut self, Node { term, slot }: Node<'a>) -> (String, Vec<(Span, String)>) {
        let (what, evidence) = match self.slots.typed(slot).clone() {
            Some(Typed { set, name, evidence }) => {
                let name = name.map_or_else(|| self.catalog.types.describe(&set), String::from);
                (format!("has type `{name}`"), evidence)
            }
            None => {
                let (kinds, evidence) = self.slots.kinds(slot);
                (format!("is {}", kinds.describe()), evidence)
            }
        };
        let mut related = Vec::new();
        if evidence.term != term.span {
            related.push((evidence.term, format!("this {what}")));
        }
        related.extend(evidence.declaration.map(|span| (span, "by this declaration".to_owned())));
        (format!("`{}` {what}", short_text(term)), related)
    }
}

fn short_text(term: &Term) -> String {
    const LONGEST: usize = 40;
    let text =
        term.as_variable().map_or_else(|| term.to_string(), |name| written_name(name).to_owned());
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}
