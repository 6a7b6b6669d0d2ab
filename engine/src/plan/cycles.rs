//! Prepares cyclic bodies for intersection.
//!
//! A variable is bound by intersection only from atoms that have nothing else left to bind. In
//! `e(x, y, a), e(y, z, b), e(z, x, c)` the labels stand in the way, so the body gains the
//! projections `e(y, z, _)` and so on. They change no result, and the cycle can be closed on them
//! first.

use super::{Goal, Query, Slot, Term};

/// Adds the projection of each goal in a cycle that passes `is_large` and has slots outside the
/// cycle.
pub(crate) fn project_cycles(query: &mut Query, is_large: impl Fn(&Goal) -> bool) {
    let goals = &mut query.body.goals;
    // In a recursion, the extra lookups would cost more in each round than they tend to save.
    let is_recursive = goals.iter().any(|goal| goal.member().is_some());
    if is_recursive
        || goals.len() < 3
        || !goals.iter().any(|goal| is_large(goal) && goal.slots().count() > 2)
    {
        return;
    }
    let mut projections = Vec::new();
    for (goal, core) in goals.iter().zip(cyclic_core(goals, query.slots)) {
        if core.len() >= 2 && core.len() < goal.slots().count() && is_large(goal) {
            let project = |&term: &Term| {
                if term.slot().is_some_and(|slot| !core.contains(&slot)) { Term::Any } else { term }
            };
            projections
                .push(Goal { terms: goal.terms.iter().map(project).collect(), ..goal.clone() });
        }
    }
    goals.extend(projections);
}

/// For each goal, the slots that are left by the reduction of Graham, Yu and Özsoyoğlu, which
/// removes slots that are in one goal and goals that lie within another. Nothing is left of an
/// acyclic body.
fn cyclic_core(goals: &[Goal], slots: usize) -> Vec<Vec<Slot>> {
    let mut cores: Vec<Vec<Slot>> = goals.iter().map(|goal| goal.slots().collect()).collect();
    let mut counts = vec![0; slots];
    cores.iter().flatten().for_each(|slot| counts[slot.index()] += 1);
    let mut is_changed = true;
    while std::mem::take(&mut is_changed) {
        for goal in 0..cores.len() {
            let mut core = std::mem::take(&mut cores[goal]);
            core.retain(|slot| counts[slot.index()] > 1);
            if !core.is_empty()
                && cores.iter().any(|other| core.iter().all(|slot| other.contains(slot)))
            {
                core.drain(..).for_each(|slot| counts[slot.index()] -= 1);
                is_changed = true;
            }
            cores[goal] = core;
        }
    }
    cores
}
