//! Chooses a join order: greedily, and then by a beam search if the work at stake repays one.

use super::problem::Problem;
use super::schedule::Schedule;
use super::{Goal, Source};
use crate::eval::{Monitor, Stop, Strategy};

/// At most this many goals are tried as the next one, which bounds the time for a rule of any
/// width.
const CANDIDATES: usize = 48;

pub(super) fn best_schedule(
    problem: &Problem<'_>,
    slots: usize,
    monitor: &Monitor<'_>,
) -> Result<Schedule, Stop> {
    let goals = problem.body.goals.len();
    let greedy = search(problem, slots, 1, monitor)?;
    let width = match goals {
        0..=8 => 32,
        9..=40 => 8,
        _ => 2,
    };
    let search_cost = (goals * goals * width.min(1 << goals.min(8)) * 200) as f64;
    if goals < 2
        || (greedy.cost * problem.statistics.runs < search_cost
            && !problem.strategies.forces(Strategy::JoinOrder))
    {
        return Ok(greedy);
    }
    let wider = search(problem, slots, width, monitor)?;
    Ok(if wider.cost < greedy.cost { wider } else { greedy })
}

fn search(
    problem: &Problem<'_>,
    slots: usize,
    width: usize,
    monitor: &Monitor<'_>,
) -> Result<Schedule, Stop> {
    let mut beam = vec![Schedule::start(problem, slots)];
    for _ in 0..problem.body.goals.len() {
        let mut next: Vec<(f64, Schedule)> = Vec::new();
        for schedule in &beam {
            monitor.check()?;
            extend(problem, schedule, &mut next);
        }
        next.sort_by(|a, b| a.0.total_cmp(&b.0));
        beam.clear();
        for (_, schedule) in next {
            // A second order of the same goals is kept, since it may have left a better slot open.
            let rivals = beam.iter().filter(|other| other.visited == schedule.visited).count();
            if rivals < 2 && beam.len() < width {
                beam.push(schedule);
            }
        }
    }
    beam.iter_mut().for_each(|schedule| schedule.finish(problem));
    Ok(beam
        .into_iter()
        .min_by(|a, b| a.cost.total_cmp(&b.cost))
        .expect("some goal can always come next"))
}

/// Adds each way to visit one more goal after `schedule`.
fn extend(problem: &Problem<'_>, schedule: &Schedule, next: &mut Vec<(f64, Schedule)>) {
    let left = || (0..schedule.visited.len()).filter(|&goal| !schedule.visited[goal]);
    let mut candidates: Vec<usize> =
        left().filter(|&goal| schedule.connects(problem, goal)).take(CANDIDATES).collect();
    if candidates.is_empty() || (schedule.moves.is_empty() && problem.task.given.is_none()) {
        candidates = left().collect();
        let len = |&goal: &usize| problem.statistics.len(&problem.body.goals[goal]);
        candidates.sort_by(|a, b| len(a).total_cmp(&len(b)));
        candidates.truncate(CANDIDATES);
    }
    let guard = left().find(|&goal| schedule.only_filters(problem, goal));
    if !problem.strategies.allows(Strategy::JoinOrder) {
        candidates = guard.into_iter().chain(left()).take(1).collect();
    } else if let Some(guard) = guard.filter(|guard| !candidates.contains(guard)) {
        candidates.push(guard);
    }
    for goal in candidates {
        for set_column in set_columns(problem, &problem.body.goals[goal]) {
            let mut longer = schedule.clone();
            longer.visit(problem, goal, set_column);
            let skips_guard = guard.is_some_and(|guard| guard != goal)
                && longer.risked_failure(problem, schedule.moves.len());
            if !skips_guard {
                next.push((longer.score(problem), longer));
            }
        }
    }
}

/// The copies of a goal's relation that could be read, the primary one first.
fn set_columns(problem: &Problem<'_>, goal: &Goal) -> impl Iterator<Item = usize> {
    let (first, count) = match goal.source {
        Source::Frozen(_) => (0, 1),
        Source::Growing(member, _) => {
            (problem.statistics.growing[member.0].set_column(), goal.terms.len())
        }
    };
    (0..count).map(move |offset| (first + offset) % count)
}
