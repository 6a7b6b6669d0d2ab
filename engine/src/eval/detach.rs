//! Evaluates once, and by itself, each part of a body that shares no variable with the head or the
//! rest.
//!
//! In `a(x) :- b(x), c(y), d(y)`, the join of `c` and `d` only has to have a row. Left in the body,
//! it would be repeated for each `x`, or in each round.

use super::Halt;
use super::evaluator::Evaluator;
use crate::eval::Strategy;
use crate::plan::{Body, Condition, Filter, Query, Scalar, Slot, Term};

impl Evaluator<'_> {
    /// Takes such parts out of `query`. If one has no row, the query gets a condition that never
    /// holds.
    pub(super) fn detach(&mut self, query: &mut Query) -> Result<(), Halt> {
        if query.is_exact
            || query.body.goals.len() < 2
            || !self.strategies().allows(Strategy::Projection)
        {
            return Ok(());
        }
        let parts = Parts::of(query);
        let mut is_attached = vec![false; query.slots];
        let mut attach = |slot: Slot| is_attached[parts.root(slot)] = true;
        query.head.iter().filter_map(|term| term.slot()).for_each(&mut attach);
        query
            .body
            .goals
            .iter()
            .filter(|goal| goal.member().is_some())
            .flat_map(|goal| goal.slots())
            .for_each(&mut attach);
        let is_delicate = |condition: &&Condition| {
            condition.may_fail()
                || condition.has_effect()
                || condition.any_scalar(&|scalar| *scalar == Scalar::Iteration)
        };
        query
            .body
            .conditions
            .iter()
            .filter(is_delicate)
            .for_each(|condition| condition.visit_slots(&mut attach));

        let mut loose: Vec<usize> = query
            .body
            .goals
            .iter()
            .filter_map(|goal| Some(parts.root(goal.slots().next()?)))
            .collect();
        loose.sort_unstable();
        loose.dedup();
        let is_whole_body = loose.len() == 1;
        for root in loose.into_iter().filter(|&root| !is_attached[root] && !is_whole_body) {
            let goals = query
                .body
                .goals
                .extract_if(.., |goal| goal.slots().any(|slot| parts.root(slot) == root))
                .collect();
            let conditions = query.body.conditions.extract_if(.., |condition| {
                first_slot(condition).is_some_and(|slot| parts.root(slot) == root)
            });
            let body = Body { goals, conditions: conditions.collect() };
            let mut part = Query { head: vec![Term::Constant(0)], body, ..*query };
            self.reduce(&mut part)?;
            let holds = !part.body.never_holds() && !self.evaluate_aside(&part)?.is_empty();
            self.note(2, |_| {
                format!(
                    "check a part that stands alone: it {}",
                    if holds { "holds" } else { "fails" }
                )
            });
            if !holds {
                query.body.conditions.push(Condition::Filter(Filter::Differ(Vec::new())));
                break;
            }
        }
        Ok(())
    }
}

fn first_slot(condition: &Condition) -> Option<Slot> {
    let mut first = None;
    condition.visit_slots(&mut |slot| _ = first.get_or_insert(slot));
    first
}

/// The slots of a query, united where they occur in one goal or condition.
struct Parts {
    parents: Vec<usize>,
}

impl Parts {
    fn of(query: &Query) -> Self {
        let mut parts = Self { parents: (0..query.slots).collect() };
        for goal in &query.body.goals {
            goal.slots().zip(goal.slots().skip(1)).for_each(|(a, b)| parts.unite(a, b));
        }
        for (condition, first) in query
            .body
            .conditions
            .iter()
            .filter_map(|condition| Some((condition, first_slot(condition)?)))
        {
            condition.visit_slots(&mut |slot| parts.unite(first, slot));
        }
        parts
    }

    fn root(&self, slot: Slot) -> usize {
        let mut node = slot.index();
        while self.parents[node] != node {
            node = self.parents[node];
        }
        node
    }

    fn unite(&mut self, a: Slot, b: Slot) {
        let (a, b) = (self.root(a), self.root(b));
        self.parents[a.max(b)] = a.min(b);
    }
}
