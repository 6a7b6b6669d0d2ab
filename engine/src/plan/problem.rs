//! What the search for a join order knows about a body before it starts.

use smallvec::SmallVec;

use super::access::Exclusion;
use super::estimate::Statistics;
use super::{Body, Condition, Scalar, Slot, Task, Term};
use crate::eval::{Strategies, Strategy};

pub(super) type Slots = SmallVec<[Slot; 4]>;

/// What stays the same throughout one search.
pub(super) struct Problem<'a> {
    pub(super) body: &'a Body,
    pub(super) task: Task<'a>,
    pub(super) statistics: Statistics<'a>,
    pub(super) strategies: Strategies,
    /// The output slot that may stay open to the end.
    pub(super) deferred: Option<Slot>,
    /// The inputs of each condition.
    inputs: Vec<Slots>,
    pub(super) urgency: Vec<Urgency>,
    /// Each slot with each condition that mentions it, in order.
    mentions: Vec<(Slot, usize)>,
}

/// When a condition runs. The later kinds wait for the earlier.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Urgency {
    AtOnce,
    Costly,
    FallibleTest,
    Fallible,
    Effect,
    Counter,
}

impl<'a> Problem<'a> {
    pub(super) fn new(
        body: &'a Body,
        task: Task<'a>,
        statistics: Statistics<'a>,
        strategies: Strategies,
    ) -> Self {
        let inputs = body.conditions.iter().map(|condition| {
            let mut inputs = Slots::new();
            condition.visit_inputs(&mut |slot| inputs.push(slot));
            inputs
        });
        let deferred = task.set_column.filter(|_| strategies.allows(Strategy::Sets));
        let deferred = deferred.and_then(|column| deferrable(body, task.outputs, column));
        let urgency = body.conditions.iter().map(urgency).collect();
        let mut mentions = Vec::new();
        for (index, condition) in body.conditions.iter().enumerate() {
            condition.visit_slots(&mut |slot| mentions.push((slot, index)));
        }
        mentions.sort_unstable();
        mentions.dedup();
        Self {
            body,
            task,
            statistics,
            strategies,
            deferred,
            inputs: inputs.collect(),
            urgency,
            mentions,
        }
    }

    /// The conditions that mention `slot`.
    pub(super) fn conditions_on(&self, slot: Slot) -> impl Iterator<Item = usize> {
        let mentions = &self.mentions[self.mentions.partition_point(|&(other, _)| other < slot)..];
        mentions.iter().take_while(move |&&(other, _)| other == slot).map(|&(_, index)| index)
    }
}

/// The slot at `column` of `outputs`, if its values can be handled as whole sets.
pub(crate) fn deferrable(body: &Body, outputs: &[Term], column: usize) -> Option<Slot> {
    let slot = outputs[column].slot()?;
    let mut conditions = body.conditions.iter().filter(|condition| condition.mentions(slot));
    let is_alone = outputs.iter().filter(|&&term| term == Term::Slot(slot)).count() == 1;
    (is_alone && conditions.all(|condition| Exclusion::of(slot, condition).is_some()))
        .then_some(slot)
}

fn urgency(condition: &Condition) -> Urgency {
    match condition {
        _ if condition.any_scalar(&|scalar| *scalar == Scalar::AutoIncrement) => Urgency::Counter,
        Condition::Filter(_) if condition.may_fail() => Urgency::FallibleTest,
        Condition::Filter(_) => Urgency::AtOnce,
        _ if condition.has_effect() => Urgency::Effect,
        _ if condition.may_fail() => Urgency::Fallible,
        Condition::Range { .. } | Condition::Fold(_) => Urgency::Costly,
        _ => Urgency::AtOnce,
    }
}

/// The slots that a condition would be computed from, if they are all known.
pub(super) fn needs(
    problem: &Problem<'_>,
    index: usize,
    is_known: impl Fn(Slot) -> bool,
) -> Option<Slots> {
    match &problem.body.conditions[index] {
        Condition::Record { record, .. } if is_known(*record) => {
            Some(Slots::from_slice(&[*record]))
        }
        Condition::Record { fields, .. } => {
            let is_whole = fields
                .iter()
                .all(|&field| field != Term::Any && field.slot().is_none_or(&is_known));
            is_whole.then(|| fields.iter().filter_map(|field| field.slot()).collect())
        }
        _ => problem.inputs[index]
            .iter()
            .all(|&slot| is_known(slot))
            .then(|| problem.inputs[index].clone()),
    }
}
