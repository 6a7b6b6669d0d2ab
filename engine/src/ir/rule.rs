//! Rules and the literals of their bodies.

use super::{Expr, FunctorId, Location, Primitive, RelationId, Variable};

/// A rule with one head and a conjunction as its body.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub(crate) head: Atom,
    /// Makes this the subsumption `head <= dominating :- body`: it derives nothing, and deletes
    /// each row that matches `head` while a different row matches `dominating`. Both atoms ground
    /// their variables.
    pub(crate) dominating: Option<Atom>,
    pub(crate) body: Vec<Literal>,
    /// The name of each variable, for printing. The local variables of different aggregates are
    /// distinct.
    pub(crate) variables: Vec<String>,
    pub(crate) location: Location,
}

/// A relation applied to any expressions.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Atom {
    pub(crate) relation: RelationId,
    pub(crate) arguments: Vec<Expr>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Literal {
    Atom(Atom),
    Negation(Atom),
    /// An equality also grounds either side from the other, through variables and records.
    Compare {
        comparison: Comparison,
        ty: Primitive,
        left: Expr,
        right: Expr,
    },
    /// `contains(pattern, text)` or `match(pattern, text)`.
    Test {
        test: StringTest,
        negated: bool,
        pattern: Expr,
        text: Expr,
    },
    /// `result = range(start, end, step)`. It is a test if something else grounds `result`.
    Range {
        result: Variable,
        ty: Primitive,
        start: Expr,
        end: Expr,
        step: Option<Expr>,
    },
    Aggregate(Box<Aggregate>),
    /// Never holds.
    False,
}

impl Literal {
    /// Calls `visit` on each atom inside, with whether it is positive and outside any aggregate.
    pub(crate) fn visit_atoms(&self, visit: &mut dyn FnMut(&Atom, bool)) {
        match self {
            Literal::Atom(atom) => visit(atom, true),
            Literal::Negation(atom) => visit(atom, false),
            Literal::Aggregate(aggregate) => {
                for literal in &aggregate.body {
                    literal.visit_atoms(&mut |atom, _| visit(atom, false));
                }
            }
            _ => {}
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum StringTest {
    Contains,
    Match,
}

/// `result = aggregator target : { body }`. It is a test if something else grounds `result`.
///
/// It folds `target` over the distinct bindings of the body's local variables, which are all but
/// `parameters`. A wildcard binds nothing, so one that should count is written as a variable. No
/// local variable occurs outside.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Aggregate {
    pub(crate) result: Variable,
    pub(crate) aggregator: Aggregator,
    /// The type of `target`.
    pub(crate) ty: Primitive,
    /// Absent for `count`.
    pub(crate) target: Option<Expr>,
    /// The variables inside, nested aggregates included, that are grounded outside.
    pub(crate) parameters: Vec<Variable>,
    pub(crate) body: Vec<Literal>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Aggregator {
    Count,
    Sum,
    Min,
    Max,
    Mean,
    /// Folds with `functor(accumulator, target)`. The variables of `initial` are among the
    /// parameters.
    Fold {
        functor: FunctorId,
        initial: Expr,
    },
}
