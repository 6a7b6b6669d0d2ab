//! A partial join order, and the moves that follow from choosing its next goal.

mod conditions;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use smallvec::SmallVec;

use super::access::{Move, Visit, split_columns};
use super::estimate::{OUTPUT, Probe, ROW, SET_DISCOUNT, TEST};
use super::problem::{Problem, Urgency};
use super::{Goal, Slot};
use crate::eval::Strategy;

/// Sets that are smaller than this on average are quicker to handle value by value.
const SMALLEST_SET: f64 = 2.5;

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Free,
    /// `size` values are expected, found by going through `work` of them.
    Open {
        size: f64,
        work: f64,
    },
    Bound,
}

#[derive(Clone, Copy)]
struct SlotState {
    status: Status,
    /// Infinite if unknown.
    diversity: f64,
    /// How many outputs, goals and conditions have yet to read it.
    uses: u32,
}

#[derive(Clone)]
pub(super) struct Schedule {
    slots: Vec<SlotState>,
    pub(super) visited: Vec<bool>,
    applied: Vec<bool>,
    /// The conditions that may have become ready.
    stirred: BinaryHeap<Reverse<usize>>,
    /// The conditions that are ready, but wait.
    waiting: BinaryHeap<Reverse<(Urgency, usize)>>,
    pub(super) moves: Vec<Move>,
    /// The slots that tell rows apart, the one that varies fastest last, each with the factor that
    /// it multiplied the rows by.
    loops: SmallVec<[(Slot, f64); 6]>,
    pub(super) rows: f64,
    pub(super) cost: f64,
    /// The likely cost of the goals that are left.
    ahead: f64,
}

impl Schedule {
    pub(super) fn start(problem: &Problem<'_>, slots: usize) -> Self {
        let Problem { body, task, .. } = problem;
        let mut slots =
            vec![SlotState { status: Status::Free, diversity: f64::INFINITY, uses: 0 }; slots];
        let mut count = |slot: Slot| slots[slot.index()].uses += 1;
        task.outputs
            .iter()
            .filter_map(|term| term.slot())
            .chain(body.goals.iter().flat_map(Goal::slots))
            .for_each(&mut count);
        body.conditions.iter().for_each(|condition| condition.visit_slots(&mut count));
        let (given, rows) = task.given.unwrap_or((&[], 1.0));
        given.iter().for_each(|slot| slots[slot.index()].status = Status::Bound);
        let mut schedule = Self {
            slots,
            visited: vec![false; body.goals.len()],
            applied: vec![false; body.conditions.len()],
            moves: Vec::with_capacity(body.goals.len() * 2 + body.conditions.len()),
            stirred: (0..body.conditions.len()).map(Reverse).collect(),
            waiting: BinaryHeap::new(),
            loops: SmallVec::new(),
            rows,
            cost: 0.0,
            ahead: body.goals.iter().map(|goal| problem.statistics.unavoidable(goal)).sum(),
        };
        if !schedule.needs_driver(problem) {
            schedule.settle(problem);
        }
        schedule
    }

    /// How promising a partial order is, against others of the same length. Less is better.
    pub(super) fn score(&self, problem: &Problem<'_>) -> f64 {
        self.cost + self.ahead + self.rows * self.pending_factor(problem) * OUTPUT
    }

    /// Whether visiting `goal` now would be a join, rather than a product.
    pub(super) fn connects(&self, problem: &Problem<'_>, goal: usize) -> bool {
        let is_known = |slot: Slot| self.status(slot) != Status::Free;
        let is_linked = |slot: Slot| {
            self.pending_on(problem, slot).any(|(_, condition)| {
                let mut touches_known = false;
                condition.visit_slots(&mut |other| touches_known |= is_known(other));
                touches_known
            })
        };
        let goal = &problem.body.goals[goal];
        goal.slots().next().is_none() || goal.slots().any(is_known) || goal.slots().any(is_linked)
    }

    /// Whether `goal` has nothing left to bind, so that it only filters.
    pub(super) fn only_filters(&self, problem: &Problem<'_>, goal: usize) -> bool {
        problem.body.goals[goal].slots().all(|slot| self.status(slot) != Status::Free)
    }

    /// Whether a condition that may fail has run since there were `moves` moves.
    pub(super) fn risked_failure(&self, problem: &Problem<'_>, moves: usize) -> bool {
        self.moves[moves..].iter().any(
            |step| matches!(step, Move::Apply(index) if problem.body.conditions[*index].may_fail()),
        )
    }

    pub(super) fn visit(&mut self, problem: &Problem<'_>, index: usize, set_column: usize) {
        let goal = &problem.body.goals[index];
        let drives = self.needs_driver(problem);
        if !drives {
            self.compute_keys(problem, goal);
            self.expand_keys(problem, goal, set_column);
        }
        let (key, unbound) = split_columns(goal, |slot| self.is_bound(slot));
        let is_frozen = goal.frozen().is_some();
        let range =
            (is_frozen && !drives).then(|| self.best_range(problem, goal, &unbound)).flatten();
        let opens = match unbound[..] {
            _ if !is_frozen => unbound.contains(&set_column).then_some(set_column),
            [column] if !drives => Some(column),
            _ => None,
        };
        let opens = opens.and_then(|column| goal.terms[column].slot());
        let visit = Visit { goal: index, drives, set_column, opens, range };
        let containment =
            key.iter().map(|&column| self.containment(problem, goal, column)).product();
        let estimate = problem.statistics.estimate(&Probe {
            goal,
            visit,
            key: &key,
            unbound: &unbound,
            containment,
        });

        self.cost += estimate.setup + self.rows * estimate.cost_per_row;
        self.rows *= estimate.rows;
        self.ahead -= problem.statistics.unavoidable(goal);
        self.visited[index] = true;
        self.moves.push(Move::Visit(visit));
        range
            .iter()
            .flat_map(|range| range.lower.into_iter().chain(range.upper))
            .for_each(|limit| self.retire(problem, limit));
        // Of the slots that one visit binds, none is known to vary faster than another, so none
        // counts as a loop.
        let fresh = unbound.iter().filter_map(|&column| goal.terms[column].slot());
        self.loops.extend(
            fresh
                .filter(|&slot| Some(slot) != opens || opens != problem.deferred)
                .map(|slot| (slot, 1.0)),
        );
        self.bind(problem, goal, opens, estimate.set_size);
        self.settle(problem);
        if let Some(slot) = opens.filter(|&slot| !self.should_stay_open(problem, slot)) {
            self.expand(problem, slot);
        }
        self.merge(problem);
        self.project(problem, goal);
    }

    /// Binds what is left once every goal has been visited, and adds the cost of the output.
    pub(super) fn finish(&mut self, problem: &Problem<'_>) {
        for slot in
            (0..self.slots.len() as u32).map(Slot).filter(|&slot| Some(slot) != problem.deferred)
        {
            self.expand(problem, slot);
        }
        self.merge(problem);
        if let Some(slot) = problem.deferred.filter(|_| !problem.strategies.forces(Strategy::Sets))
            && matches!(self.status(slot), Status::Open { work, .. } if work < SMALLEST_SET)
            && !self.moves.iter().any(|step| matches!(step, Move::Merge(_)))
        {
            self.expand(problem, slot);
        }
        self.apply_waiting(problem);
        self.cost += self.rows * self.pending_factor(problem) * OUTPUT;
    }

    fn needs_driver(&self, problem: &Problem<'_>) -> bool {
        problem.task.given.is_none() && self.moves.is_empty() && !self.visited.is_empty()
    }

    fn status(&self, slot: Slot) -> Status {
        self.slots[slot.index()].status
    }

    fn is_bound(&self, slot: Slot) -> bool {
        self.status(slot) == Status::Bound
    }

    fn is_open(&self, slot: Slot) -> bool {
        matches!(self.status(slot), Status::Open { .. })
    }

    /// How many rows each present row stands for, through its open slots.
    fn pending_factor(&self, problem: &Problem<'_>) -> f64 {
        let factor = |(index, state): (usize, &SlotState)| match state.status {
            Status::Open { work, .. } if problem.deferred == Some(Slot(index as u32)) => {
                1.0 + work * SET_DISCOUNT
            }
            Status::Open { size, work } => size + work * TEST / OUTPUT,
            _ => 1.0,
        };
        self.slots.iter().enumerate().map(factor).product()
    }

    fn containment(&self, problem: &Problem<'_>, goal: &Goal, column: usize) -> f64 {
        match goal.terms[column].slot().map(|slot| self.slots[slot.index()].diversity) {
            Some(diversity) if diversity.is_finite() => {
                (problem.statistics.diversity(goal, column) / diversity).min(1.0)
            }
            _ => 1.0,
        }
    }

    fn bind(&mut self, problem: &Problem<'_>, goal: &Goal, opens: Option<Slot>, set_size: f64) {
        for (column, slot) in
            goal.terms.iter().enumerate().filter_map(|(column, term)| Some((column, term.slot()?)))
        {
            let state = &mut self.slots[slot.index()];
            state.uses -= 1;
            let diversity = problem.statistics.diversity(goal, column);
            state.status = match state.status {
                Status::Open { size, work } => Status::Open {
                    size: size * (set_size / diversity.max(state.diversity)).min(1.0),
                    work: work.min(set_size),
                },
                _ if opens == Some(slot) => Status::Open { size: set_size, work: set_size },
                status => status,
            };
            state.diversity = state.diversity.min(diversity);
            if opens != Some(slot) {
                self.set_bound(problem, slot);
            }
        }
    }

    /// Unites the sets of the deferred slot over the innermost loops, if nothing else needs their
    /// slots any more.
    fn merge(&mut self, problem: &Problem<'_>) {
        let Some(slot) =
            problem.deferred.filter(|_| problem.strategies.allows(Strategy::Projection))
        else {
            return;
        };
        let SlotState { status: Status::Open { size, work }, diversity, .. } =
            self.slots[slot.index()]
        else {
            return;
        };
        let is_spent = |&&(inner, _): &&(Slot, f64)| {
            self.slots[inner.index()].uses == 0 && self.is_bound(inner)
        };
        let spent = self.loops.iter().rev().take_while(is_spent).count();
        let factor: f64 =
            self.loops[self.loops.len() - spent..].iter().map(|(_, factor)| factor).product();
        let is_one_set =
            problem.body.goals.iter().filter(|goal| goal.column_of(slot).is_some()).count() == 1;
        let is_open = |state: &&SlotState| matches!(state.status, Status::Open { .. });
        let has_more_to_do =
            self.visited.contains(&false) || self.slots.iter().filter(is_open).count() > 1;
        let saves_work = factor >= 1.5 && (has_more_to_do || work >= SMALLEST_SET);
        if is_one_set
            && spent > 0
            && (saves_work || problem.strategies.forces(Strategy::Projection))
        {
            self.cost += self.rows * (TEST + work * SET_DISCOUNT * TEST);
            self.rows /= factor;
            let size = (size * factor).min(diversity.max(size));
            self.slots[slot.index()].status = Status::Open { size, work: size };
            self.loops.truncate(self.loops.len() - spent);
            self.moves.push(Move::Merge(slot));
        }
    }

    /// Accounts for the rows that become equal when a slot of `goal` is no longer needed.
    fn project(&mut self, problem: &Problem<'_>, goal: &Goal) {
        let may_project = !problem.task.is_exact && problem.task.given.is_none();
        if may_project && goal.slots().any(|slot| self.slots[slot.index()].uses == 0) {
            let combinations = self.slots.iter().map(|state| match state.status {
                Status::Open { .. } => f64::INFINITY,
                Status::Bound if state.uses > 0 => state.diversity,
                _ => 1.0,
            });
            self.rows = self.rows.min(combinations.product());
        }
    }

    fn should_stay_open(&self, problem: &Problem<'_>, slot: Slot) -> bool {
        let Status::Open { size, .. } = self.status(slot) else {
            return false;
        };
        let intersects = |(goal, &visited): (&Goal, &bool)| {
            let mut others = goal.slots().filter(|&other| other != slot).peekable();
            !visited
                && goal.column_of(slot).is_some()
                && others.peek().is_some()
                && others.all(|other| self.status(other) != Status::Free)
        };
        let is_large = size >= SMALLEST_SET || problem.strategies.forces(Strategy::Intersection);
        problem.deferred == Some(slot)
            || (is_large && problem.body.goals.iter().zip(&self.visited).any(intersects))
            || (size >= SMALLEST_SET && self.pending_on(problem, slot).next().is_none())
    }

    /// Expands the open slots that `goal` can only use as keys. One may stay, for the goal to add
    /// its set to.
    fn expand_keys(&mut self, problem: &Problem<'_>, goal: &Goal, set_column: usize) {
        let size = |slot: &Slot| match self.status(*slot) {
            Status::Open { .. } if problem.deferred == Some(*slot) => f64::INFINITY,
            Status::Open { size, .. } => size,
            _ => 0.0,
        };
        let stays = match goal.frozen() {
            _ if !problem.strategies.allows(Strategy::Intersection) => None,
            None => goal.terms[set_column].slot(),
            Some(_)
                if goal.slots().count() < 2
                    || goal.slots().any(|slot| self.status(slot) == Status::Free) =>
            {
                None
            }
            Some(_) => goal.slots().max_by(|a, b| size(a).total_cmp(&size(b))),
        };
        goal.slots()
            .filter(|&slot| Some(slot) != stays)
            .for_each(|slot| self.expand(problem, slot));
    }

    /// Does nothing unless `slot` is open.
    fn expand(&mut self, problem: &Problem<'_>, slot: Slot) {
        if let Status::Open { size, work } = self.status(slot) {
            self.cost += self.rows * (work * TEST + size * ROW) / 2.0;
            self.rows *= size;
            self.loops.retain(|(other, _)| *other != slot);
            self.loops.push((slot, size.max(1.0)));
            self.set_bound(problem, slot);
            self.moves.push(Move::Expand(slot));
            self.settle(problem);
        }
    }
}
