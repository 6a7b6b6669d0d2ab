//! The moves that make up a join order, and the ways in which a goal can be read.

use smallvec::SmallVec;

use super::{Condition, Filter, Goal, Scalar, Slot, Term};
use crate::ir::{Comparison, Primitive};

/// One decision of the search. Goals and conditions are named by their positions in the body.
#[derive(Clone, Copy, Debug)]
pub(super) enum Move {
    Visit(Visit),
    /// Lists the values of an open slot: those that are in the sets of all the goals that opened
    /// it.
    Expand(Slot),
    /// Unites the sets of an open slot over consecutive rows that are otherwise alike.
    Merge(Slot),
    Apply(usize),
}

/// Reads a goal, by the columns that are known.
#[derive(Clone, Copy, Debug)]
pub(super) struct Visit {
    pub(super) goal: usize,
    /// Whether this goal is the driver, which is scanned.
    pub(super) drives: bool,
    /// For a growing relation, the set column of the copy to read.
    pub(super) set_column: usize,
    /// The slot that is left *open*: not yet bound, but known to lie in a set.
    pub(super) opens: Option<Slot>,
    pub(super) range: Option<RangeUse>,
}

/// The inequalities that narrow a lookup in a sorted index.
#[derive(Clone, Copy, Debug)]
pub(super) struct RangeUse {
    pub(super) column: usize,
    pub(super) lower: Option<usize>,
    pub(super) upper: Option<usize>,
    /// Another column with a lower limit: the end of an interval whose start is `column`.
    pub(super) reach: Option<(usize, usize)>,
}

impl RangeUse {
    pub(super) fn is_two_sided(&self) -> bool {
        self.upper.is_some() && (self.lower.is_some() || self.reach.is_some())
    }
}

/// A condition of the form `slot < value`, or with `<=`, `>` or `>=`, over integers.
pub(super) struct Limit<'a> {
    pub(super) value: &'a Scalar,
    pub(super) is_upper: bool,
    pub(super) is_strict: bool,
    pub(super) is_signed: bool,
}

impl<'a> Limit<'a> {
    pub(super) fn on(slot: Slot, condition: &'a Condition) -> Option<Self> {
        let Condition::Filter(Filter::Compare {
            comparison,
            ty: ty @ (Primitive::Number | Primitive::Unsigned),
            operands,
        }) = condition
        else {
            return None;
        };
        let side = operands.iter().position(|operand| *operand == Scalar::Slot(slot))?;
        let (is_less, is_strict) = match comparison {
            Comparison::Less => (true, true),
            Comparison::LessOrEqual => (true, false),
            Comparison::Greater => (false, true),
            Comparison::GreaterOrEqual => (false, false),
            Comparison::Equal | Comparison::NotEqual => return None,
        };
        let (value, is_signed) = (&operands[1 - side], *ty == Primitive::Number);
        Some(Self { value, is_upper: is_less == (side == 0), is_strict, is_signed })
    }
}

pub(super) type Columns = SmallVec<[usize; 8]>;

/// A goal's columns, split into those whose values are known and those that it would bind.
pub(super) fn split_columns(goal: &Goal, is_bound: impl Fn(Slot) -> bool) -> (Columns, Columns) {
    let (mut key, mut unbound) = (Columns::new(), Columns::new());
    for (column, term) in goal.terms.iter().enumerate() {
        match *term {
            Term::Slot(slot) if !is_bound(slot) => unbound.push(column),
            Term::Any => {}
            _ => key.push(column),
        }
    }
    (key, unbound)
}

/// What `condition` takes out of the set of values for `slot`, if that is all it does with the
/// slot.
pub(super) enum Exclusion<'a> {
    Rows(&'a Goal),
    Value(Term),
}

impl<'a> Exclusion<'a> {
    pub(super) fn of(slot: Slot, condition: &'a Condition) -> Option<Self> {
        match condition {
            Condition::Absent(goal) if goal.slots().filter(|&other| other == slot).count() == 1 => {
                Some(Self::Rows(goal))
            }
            Condition::Filter(Filter::Compare {
                comparison: Comparison::NotEqual,
                ty,
                operands,
            }) if *ty != Primitive::Float => {
                let side = operands.iter().position(|operand| *operand == Scalar::Slot(slot))?;
                match operands[1 - side] {
                    Scalar::Slot(other) if other != slot => Some(Self::Value(Term::Slot(other))),
                    Scalar::Constant(value) => Some(Self::Value(Term::Constant(value))),
                    _ => None,
                }
            }
            _ => None,
        }
    }
}
