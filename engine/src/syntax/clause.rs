//! Rules, literals and terms, and the ways to walk over them.

use std::cell::Cell;
use std::slice;
use std::sync::Arc;

use super::Number;
use super::ast::{Ident, Name};
use crate::ir::{Comparison, Operator, Primitive, StringTest};
use crate::source::Span;

/// A rule or fact as written: it may have several heads, and disjunctions in its body.
#[derive(Clone)]
pub(crate) struct Rule {
    pub(crate) heads: Vec<Atom>,
    /// The right side of a subsumption `head <= dominating`.
    pub(crate) dominating: Option<Atom>,
    pub(crate) body: Vec<Literal>,
    pub(crate) plan: Vec<Order>,
}

/// A rule with one head and a conjunction as its body.
#[derive(Clone)]
pub(crate) struct Clause {
    pub(crate) head: Atom,
    pub(crate) dominating: Option<Atom>,
    pub(crate) body: Vec<Literal>,
    pub(crate) plan: Vec<Order>,
}

/// `version: (positions)` in a `.plan`.
#[derive(Clone)]
pub(crate) struct Order {
    pub(crate) version: i64,
    pub(crate) positions: Vec<i64>,
    pub(crate) span: Span,
}

#[derive(Clone)]
pub(crate) struct Atom {
    pub(crate) relation: Ident,
    pub(crate) arguments: Vec<Term>,
    pub(crate) span: Span,
}

/// A part of a body. The parser has moved each negation inward as far as it goes.
#[derive(Clone)]
pub(crate) struct Literal {
    pub(crate) kind: LiteralKind,
    pub(crate) span: Span,
}

#[derive(Clone)]
pub(crate) enum LiteralKind {
    Atom(Atom),
    Negation(Atom),
    Compare(Comparison, [Term; 2]),
    Test {
        test: StringTest,
        negated: bool,
        operands: [Term; 2],
    },
    Truth(bool),
    /// Alternative conjunctions. Only a [`Rule`] has these.
    Or(Vec<Vec<Literal>>),
}

#[derive(Clone)]
pub(crate) struct Term {
    pub(crate) kind: TermKind,
    pub(crate) span: Span,
    /// How its word is read. Type inference fills this in.
    pub(crate) primitive: Cell<Primitive>,
}

#[derive(Clone)]
pub(crate) enum TermKind {
    Variable(Name),
    Wildcard,
    Number(Number),
    String(Arc<str>),
    Nil,
    Record(Vec<Term>),
    Branch(Ident, Vec<Term>),
    Cast(Box<Term>, Ident),
    Apply(Operator, Vec<Term>),
    Range(Vec<Term>),
    Call(Ident, Vec<Term>),
    Aggregate(Box<Aggregate>),
    AutoIncrement,
    Iteration,
}

#[derive(Clone)]
pub(crate) struct Aggregate {
    pub(crate) function: Function,
    /// Absent for `count`.
    pub(crate) target: Option<Term>,
    pub(crate) body: Vec<Literal>,
    /// The variables inside that get their values outside. Resolving scopes fills this in.
    pub(crate) parameters: Vec<Name>,
}

#[derive(Clone)]
pub(crate) enum Function {
    Count,
    Sum,
    Min,
    Max,
    Mean,
    /// A user's functor, and the first value, which belongs to the scope outside the aggregate.
    Fold(Ident, Term),
}

impl Function {
    pub(crate) fn name(&self) -> &str {
        match self {
            Self::Count => "count",
            Self::Sum => "sum",
            Self::Min => "min",
            Self::Max => "max",
            Self::Mean => "mean",
            Self::Fold(functor, _) => &functor.name,
        }
    }
}

impl Term {
    pub(crate) fn new(kind: TermKind, span: Span) -> Self {
        Self { kind, span, primitive: Cell::new(Primitive::Number) }
    }

    pub(crate) fn variable(name: Name, span: Span) -> Self {
        Self::new(TermKind::Variable(name), span)
    }

    pub(crate) fn as_variable(&self) -> Option<&Name> {
        match &self.kind {
            TermKind::Variable(name) => Some(name),
            _ => None,
        }
    }

    pub(crate) fn as_aggregate(&self) -> Option<&Aggregate> {
        match &self.kind {
            TermKind::Aggregate(aggregate) => Some(aggregate),
            _ => None,
        }
    }

    pub(crate) fn is_wildcard(&self) -> bool {
        matches!(self.kind, TermKind::Wildcard)
    }

    /// Whether a value for the term gives values to its operands.
    pub(crate) fn is_pattern(&self) -> bool {
        matches!(self.kind, TermKind::Record(_) | TermKind::Branch(..) | TermKind::Cast(..))
    }

    /// Whether the term may have no value or several.
    pub(crate) fn is_generator(&self) -> bool {
        matches!(self.kind, TermKind::Range(_) | TermKind::Aggregate(_))
    }

    /// The terms directly inside that share its scope.
    pub(crate) fn operands(&self) -> &[Term] {
        use TermKind::*;
        match &self.kind {
            Record(terms) | Branch(_, terms) | Apply(_, terms) | Range(terms) | Call(_, terms) => {
                terms
            }
            Cast(term, _) => slice::from_ref(term),
            Aggregate(aggregate) if let Function::Fold(_, first) = &aggregate.function => {
                slice::from_ref(first)
            }
            _ => &[],
        }
    }

    pub(crate) fn operands_mut(&mut self) -> &mut [Term] {
        use TermKind::*;
        match &mut self.kind {
            Record(terms) | Branch(_, terms) | Apply(_, terms) | Range(terms) | Call(_, terms) => {
                terms
            }
            Cast(term, _) => slice::from_mut(term),
            Aggregate(aggregate) => match &mut aggregate.function {
                Function::Fold(_, first) => slice::from_mut(first),
                _ => &mut [],
            },
            _ => &mut [],
        }
    }
}

impl Literal {
    pub(crate) fn compare(comparison: Comparison, left: Term, right: Term, span: Span) -> Self {
        Self { kind: LiteralKind::Compare(comparison, [left, right]), span }
    }

    pub(crate) fn equality(left: Term, right: Term, span: Span) -> Self {
        Self::compare(Comparison::Equal, left, right, span)
    }

    pub(crate) fn positive(atom: Atom) -> Self {
        Self { span: atom.span, kind: LiteralKind::Atom(atom) }
    }

    pub(crate) fn as_positive(&self) -> Option<&Atom> {
        match &self.kind {
            LiteralKind::Atom(atom) => Some(atom),
            _ => None,
        }
    }

    pub(crate) fn as_equality(&self) -> Option<&[Term; 2]> {
        match &self.kind {
            LiteralKind::Compare(Comparison::Equal, sides) => Some(sides),
            _ => None,
        }
    }

    /// The opposite literal. As in Soufflé, the opposite of `<` is `>=`, even for NaN.
    pub(crate) fn negated(self) -> Self {
        use Comparison::*;
        let kind = match self.kind {
            LiteralKind::Atom(atom) => LiteralKind::Negation(atom),
            LiteralKind::Negation(atom) => LiteralKind::Atom(atom),
            LiteralKind::Truth(truth) => LiteralKind::Truth(!truth),
            LiteralKind::Test { test, negated, operands } => {
                LiteralKind::Test { test, negated: !negated, operands }
            }
            LiteralKind::Compare(comparison, sides) => {
                let opposite = match comparison {
                    Equal => NotEqual,
                    NotEqual => Equal,
                    Less => GreaterOrEqual,
                    LessOrEqual => Greater,
                    Greater => LessOrEqual,
                    GreaterOrEqual => Less,
                };
                LiteralKind::Compare(opposite, sides)
            }
            LiteralKind::Or(_) => unreachable!("the parser negates a group by its parts"),
        };
        Self { kind, span: self.span }
    }
}

impl Rule {
    pub(crate) fn span(&self) -> Span {
        self.heads[0].span
    }
}

impl Clause {
    pub(crate) fn new(head: Atom, body: Vec<Literal>) -> Self {
        Self { head, dominating: None, body, plan: Vec::new() }
    }
}

/// The name that the user gave a variable. Lowerings keep copies apart by a suffix that starts with `'`.
pub(crate) fn written_name(variable: &str) -> &str {
    variable.split('\'').next().unwrap_or(variable)
}

/// Makes variable names that no program can spell.
#[derive(Default)]
pub(crate) struct FreshNames(usize);

impl FreshNames {
    pub(crate) fn like(&mut self, variable: &str) -> Name {
        self.0 += 1;
        format!("{}'{}", written_name(variable), self.0).into()
    }
}
