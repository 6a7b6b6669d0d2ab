//! When the conditions of a body run.
//!
//! Cheap ones run as soon as they can. Those that may fail, make values or aggregate wait until a
//! goal needs their result or nothing else is left, so that every guard comes first wherever it is
//! written.

use std::cmp::Reverse;

use super::{Schedule, Status};
use crate::eval::Strategy;
use crate::ir::Comparison;
use crate::plan::access::{Limit, Move, RangeUse};
use crate::plan::estimate::TEST;
use crate::plan::problem::{Problem, Slots, Urgency, needs};
use crate::plan::{Condition, Filter, Goal, Slot};

/// For each slot that waiting conditions could bind, the condition and the slots that it needs.
type Producers = Vec<Option<(usize, Slots)>>;

impl Schedule {
    /// The conditions on `slot` that have not run.
    pub(super) fn pending_on<'a>(
        &self,
        problem: &Problem<'a>,
        slot: Slot,
    ) -> impl Iterator<Item = (usize, &'a Condition)> {
        let conditions = &problem.body.conditions;
        problem
            .conditions_on(slot)
            .filter(|&index| !self.applied[index])
            .map(|index| (index, &conditions[index]))
    }

    /// Runs the waiting conditions that can give `goal` more keys, and binds the slots that could
    /// limit its range.
    pub(super) fn compute_keys(&mut self, problem: &Problem<'_>, goal: &Goal) {
        let is_free = |schedule: &Self, slot: Slot| schedule.status(slot) == Status::Free;
        if !goal
            .slots()
            .any(|slot| is_free(self, slot) && self.pending_on(problem, slot).next().is_some())
        {
            return;
        }
        let producers = self.producers(problem, !goal.slots().all(|slot| is_free(self, slot)));
        for slot in goal.slots() {
            if is_free(self, slot) {
                self.force(problem, slot, &producers);
            }
        }
        let mut inputs = Slots::new();
        for slot in goal.slots().filter(|&slot| is_free(self, slot)) {
            let limits = self
                .pending_on(problem, slot)
                .filter_map(|(_, condition)| Limit::on(slot, condition));
            limits.for_each(|limit| limit.value.visit_slots(&mut |input| inputs.push(input)));
        }
        inputs.into_iter().for_each(|input| self.force(problem, input, &producers));
    }

    /// A goal that has a key already is better off testing a range than being looked up for each of
    /// its values.
    fn producers(&self, problem: &Problem<'_>, has_key: bool) -> Producers {
        let mut producers: Producers = vec![None; self.slots.len()];
        let mut unsettled: Vec<usize> =
            (0..self.applied.len()).rev().filter(|&index| !self.applied[index]).collect();
        while let Some(index) = unsettled.pop() {
            let condition = &problem.body.conditions[index];
            let is_known =
                |slot: Slot| self.status(slot) != Status::Free || producers[slot.index()].is_some();
            let is_skipped = has_key && matches!(condition, Condition::Range { .. });
            let Some(needs) = needs(problem, index, is_known).filter(|_| !is_skipped) else {
                continue;
            };
            condition.visit_slots(&mut |slot| {
                if self.status(slot) == Status::Free && producers[slot.index()].is_none() {
                    producers[slot.index()] = Some((index, needs.clone()));
                    unsettled.extend(self.pending_on(problem, slot).map(|(other, _)| other));
                }
            });
        }
        producers
    }

    /// Binds `slot` if it is open or has a producer. A chain of producers may be long, so this
    /// keeps its own stack.
    fn force(&mut self, problem: &Problem<'_>, slot: Slot, producers: &Producers) {
        let mut wanted = vec![slot];
        while let Some(&slot) = wanted.last() {
            self.expand(problem, slot);
            let Some((index, needs)) =
                producers[slot.index()].as_ref().filter(|_| !self.is_bound(slot))
            else {
                wanted.pop();
                continue;
            };
            match needs.iter().find(|&&need| !self.is_bound(need)) {
                Some(&need) => wanted.push(need),
                None => {
                    self.apply(problem, *index);
                    self.settle(problem);
                }
            }
        }
    }

    pub(super) fn best_range(
        &self,
        problem: &Problem<'_>,
        goal: &Goal,
        unbound: &[usize],
    ) -> Option<RangeUse> {
        if !problem.strategies.allows(Strategy::Ranges) {
            return None;
        }
        let limit = |column: usize, is_upper: bool| {
            let slot = goal.terms[column].slot()?;
            self.pending_on(problem, slot).find_map(|(index, condition)| {
                let limit =
                    Limit::on(slot, condition).filter(|limit| limit.is_upper == is_upper)?;
                let mut is_known = problem.urgency[index] == Urgency::AtOnce;
                limit.value.visit_slots(&mut |input| is_known &= self.is_bound(input));
                is_known.then_some((index, limit.is_signed))
            })
        };
        let ranges = unbound.iter().filter_map(|&column| {
            let upper = limit(column, true);
            // Through a cast, one column can be compared both with and without a sign.
            let lower =
                limit(column, false).filter(|lower| upper.is_none_or(|upper| upper.1 == lower.1));
            let mut others = unbound.iter().filter(|&&other| other != column && lower.is_none());
            let reach = others.find_map(|&other| Some((other, limit(other, false)?.0)));
            lower.or(upper)?;
            Some(RangeUse {
                column,
                lower: lower.map(|limit| limit.0),
                upper: upper.map(|limit| limit.0),
                reach,
            })
        });
        ranges.min_by_key(|range| (!range.is_two_sided(), range.reach.is_some()))
    }

    /// Marks `slot` as bound, which may let the conditions on it run.
    pub(super) fn set_bound(&mut self, problem: &Problem<'_>, slot: Slot) {
        if std::mem::replace(&mut self.slots[slot.index()].status, Status::Bound) != Status::Bound {
            self.stirred.extend(problem.conditions_on(slot).map(Reverse));
        }
    }

    /// Applies the conditions that have become ready and should not wait, and queues the others.
    pub(super) fn settle(&mut self, problem: &Problem<'_>) {
        while let Some(Reverse(index)) = self.stirred.pop() {
            if self.applied[index] || !self.is_ready(problem, index) {
                continue;
            }
            if self.is_urgent(problem, index) {
                self.apply(problem, index);
            } else {
                self.waiting.push(Reverse((problem.urgency[index], index)));
            }
        }
    }

    /// Applies all the conditions that can run.
    pub(super) fn apply_waiting(&mut self, problem: &Problem<'_>) {
        self.settle(problem);
        while let Some(Reverse((_, index))) = self.waiting.pop() {
            self.apply(problem, index);
            self.settle(problem);
        }
    }

    fn is_urgent(&self, problem: &Problem<'_>, index: usize) -> bool {
        match &problem.body.conditions[index] {
            Condition::Record { record, .. } if self.is_bound(*record) => true,
            Condition::Range { result, .. } if problem.urgency[index] == Urgency::Costly => {
                self.is_bound(*result)
            }
            _ => problem.urgency[index] == Urgency::AtOnce,
        }
    }

    fn is_ready(&self, problem: &Problem<'_>, index: usize) -> bool {
        let mut touches_open = false;
        problem.body.conditions[index].visit_slots(&mut |slot| touches_open |= self.is_open(slot));
        !touches_open && needs(problem, index, |slot| self.is_bound(slot)).is_some()
    }

    fn apply(&mut self, problem: &Problem<'_>, index: usize) {
        let condition = &problem.body.conditions[index];
        let mut slots = Slots::new();
        condition.visit_slots(&mut |slot| slots.push(slot));
        // A condition can be forced for one slot of a record while another is open.
        slots.iter().for_each(|&slot| self.expand(problem, slot));
        if self.applied[index] {
            return;
        }
        let binds = slots.iter().any(|&slot| !self.is_bound(slot));
        self.cost += self.rows * TEST;
        self.rows *= match condition {
            Condition::Range { .. } if binds => 30.0,
            _ if binds => 1.0,
            Condition::Filter(
                Filter::Compare { comparison: Comparison::NotEqual, .. } | Filter::Differ(_),
            ) => 0.9,
            Condition::Filter(Filter::Compare { comparison: Comparison::Equal, .. })
            | Condition::Assign { .. } => 0.1,
            Condition::Filter(Filter::Test { negated: false, .. }) => 0.2,
            _ => 0.5,
        };
        slots.iter().for_each(|&slot| self.set_bound(problem, slot));
        self.retire(problem, index);
        self.moves.push(Move::Apply(index));
    }

    pub(super) fn retire(&mut self, problem: &Problem<'_>, index: usize) {
        self.applied[index] = true;
        problem.body.conditions[index].visit_slots(&mut |slot| self.slots[slot.index()].uses -= 1);
    }
}
