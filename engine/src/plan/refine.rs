//! Two passes over a flattened body, which need to see all of it.

use super::{Body, Condition, Filter, FoldKind, Goal, Scalar, Slot, Term};
use crate::ir::{Comparison, Primitive};

/// Decides what must not depend on the join order. A record that comes from a relation is never
/// made, only looked up. A float that comes from a relation is compared as a float, never assigned.
pub(super) fn settle_directions(body: &mut Body, outer: &[Slot], float_assignments: &[usize]) {
    if float_assignments.is_empty()
        && !body.conditions.iter().any(|condition| matches!(condition, Condition::Record { .. }))
    {
        return;
    }
    let mut stored: Vec<Slot> =
        body.goals.iter().flat_map(Goal::slots).chain(outer.iter().copied()).collect();
    let mut next = 0;
    while let Some(&slot) = stored.get(next) {
        next += 1;
        for condition in &mut body.conditions {
            if let Condition::Record { record, fields, create: create @ true } = condition
                && *record == slot
            {
                *create = false;
                stored.extend(fields.iter().filter_map(|field| field.slot()));
            }
        }
    }
    for &position in float_assignments {
        if let Condition::Assign { slot, value } = &body.conditions[position]
            && stored.contains(slot)
        {
            let (comparison, operands) = (Comparison::Equal, [Scalar::Slot(*slot), value.clone()]);
            body.conditions[position] =
                Condition::Filter(Filter::Compare { comparison, ty: Primitive::Float, operands });
        }
    }
}

/// Turns each slot that occurs once into a wildcard, except where bindings are counted.
pub(super) fn forget_lone_slots(body: &mut Body, occurrences: &[u32], may_forget: bool) {
    let forget = |terms: &mut [Term]| {
        let is_lone = |term: &&mut Term| {
            may_forget && term.slot().is_some_and(|slot| occurrences[slot.index()] == 1)
        };
        terms.iter_mut().filter(is_lone).for_each(|term| *term = Term::Any);
    };
    body.goals.iter_mut().for_each(|goal| forget(&mut goal.terms));
    for condition in &mut body.conditions {
        match condition {
            Condition::Record { fields, .. } => forget(fields),
            Condition::Fold(fold) => {
                forget_lone_slots(
                    &mut fold.body,
                    occurrences,
                    matches!(fold.kind, FoldKind::Min | FoldKind::Max),
                );
            }
            _ => {}
        }
    }
}
