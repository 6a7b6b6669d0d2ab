//! Makes a rule that fits as general as it can be while it gives no negative.

use super::judge::Judge;
use super::meter::Halt;
use super::pattern::Pattern;
use crate::rule::Var;

/// The steps beyond one scan of the facts that checking one change may take.
const TRIAL_STEPS: u64 = 2_000_000;

/// Drops literals and equalities from `pattern` until every one that is left is needed, or
/// asked for by the sentence.
pub(super) fn shrink(judge: &Judge, mut pattern: Pattern) -> Result<Pattern, Halt> {
    loop {
        drop_literals(judge, &mut pattern)?;
        if !split_variables(judge, &mut pattern)? {
            return Ok(renumbered(pattern));
        }
    }
}

/// The joins that may change: all but the one that a selection starts with.
fn free_joins(judge: &Judge, pattern: &Pattern) -> std::ops::Range<usize> {
    usize::from(judge.labels.selected.is_some())..pattern.joins.len()
}

fn adopt(judge: &Judge, pattern: &mut Pattern, trial: Pattern) -> Result<bool, Halt> {
    let steps = TRIAL_STEPS + judge.scan_steps();
    let is_consistent = judge.meter.within(steps, || judge.is_consistent(&trial))? == Some(true);
    if is_consistent {
        *pattern = trial;
    }
    Ok(is_consistent)
}

fn drop_literals(judge: &Judge, pattern: &mut Pattern) -> Result<(), Halt> {
    for position in (0..pattern.tests.len()).rev() {
        let mut trial = pattern.clone();
        if !trial.tests.remove(position).is_requested() {
            adopt(judge, pattern, trial)?;
        }
    }
    // Runs of joins go first, halving in length, since most of a canonical rule is not needed.
    let mut run = (pattern.joins.len() / 4).max(1);
    while run > 0 {
        let joins = free_joins(judge, pattern);
        for start in joins.clone().step_by(run).rev() {
            let mut trial = pattern.clone();
            trial.joins.drain(start..joins.end.min(start + run));
            adopt(judge, pattern, trial)?;
        }
        run /= 2;
    }
    Ok(())
}

/// Gives columns a variable of their own where sharing one was a coincidence of the examples.
fn split_variables(judge: &Judge, pattern: &mut Pattern) -> Result<bool, Halt> {
    let mut has_changed = false;
    for position in free_joins(judge, pattern).rev() {
        for column in 0..pattern.joins[position].vars.len() {
            if pattern.places(pattern.joins[position].vars[column]).count() > 1 {
                let mut trial = pattern.clone();
                trial.joins[position].vars[column] = Var(trial.var_count as u32);
                trial.var_count += 1;
                has_changed |=
                    trial.part_count() <= pattern.part_count() && adopt(judge, pattern, trial)?;
            }
        }
    }
    Ok(has_changed)
}

fn renumbered(mut pattern: Pattern) -> Pattern {
    let mut originals = Vec::new();
    let joins = pattern.joins.iter_mut().flat_map(|join| &mut join.vars);
    let tests = pattern.tests.iter_mut().flat_map(|test| &mut test.vars);
    for var in pattern.head.iter_mut().chain(joins).chain(tests) {
        let number = originals.iter().position(|original| original == var).unwrap_or_else(|| {
            originals.push(*var);
            originals.len() - 1
        });
        *var = Var(number as u32);
    }
    Pattern { var_count: originals.len(), ..pattern }
}
