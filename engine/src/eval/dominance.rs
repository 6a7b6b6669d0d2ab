//! Recognises a subsumption that keeps only the least or the greatest value of one column, as in
//! shortest paths.
//!
//! Such a relation holds one value for each key, so a derived row is compared with that value at
//! once, and no join has to search for the rows to delete.

use crate::ir::{Comparison, Primitive};
use crate::plan::{Condition, Filter, Query, Scalar};
use crate::store::Preference;

/// The column and the order, if the query is that of `r(k, a) <= r(k, b) :- b < a` or of a like
/// rule.
pub(super) fn preference(query: &Query) -> Option<(usize, Preference)> {
    let (
        [dominated, dominating],
        [
            Condition::Filter(Filter::Differ(_)),
            Condition::Filter(Filter::Compare { comparison, ty, operands }),
        ],
    ) = (&query.body.goals[..], &query.body.conditions[..])
    else {
        return None;
    };
    let mut differing = (0..dominated.terms.len())
        .filter(|&column| dominated.terms[column] != dominating.terms[column]);
    let (Some(column), None) = (differing.next(), differing.next()) else {
        return None;
    };
    if dominated.slots().count() < dominated.terms.len() {
        return None;
    }
    let (worse, better) = (
        Scalar::Slot(dominated.terms[column].slot()?),
        Scalar::Slot(dominating.terms[column].slot()?),
    );
    let is_better_first = match operands {
        [left, right] if (left, right) == (&better, &worse) => true,
        [left, right] if (left, right) == (&worse, &better) => false,
        _ => return None,
    };
    let is_less = match comparison {
        Comparison::Less | Comparison::LessOrEqual => true,
        Comparison::Greater | Comparison::GreaterOrEqual => false,
        Comparison::Equal | Comparison::NotEqual => return None,
    };
    let is_integer = matches!(ty, Primitive::Number | Primitive::Unsigned);
    is_integer
        .then(|| (column, Preference::new(is_less == is_better_first, *ty == Primitive::Number)))
}
