//! Adds the tests that the sentence asks for, even where the examples do not need them.
//!
//! If every example is in Oslo and the sentence says "Oslo", the rule must say so too.

use std::cmp::Reverse;

use super::judge::Judge;
use super::meter::Halt;
use super::pattern::{Check, Pattern, Test};
use super::refine::Refiner;
use super::{Hints, Language};
use crate::rule::Op;

/// How many positives suggest tests, and how many matches of each.
const SAMPLE: usize = 8;

/// `pattern` with one test for each constant of the sentence that loses it no positive.
pub(super) fn add(
    judge: &Judge,
    mut pattern: Pattern,
    language: Language,
    hints: &Hints,
) -> Result<Pattern, Halt> {
    if !language.has_tests() || hints.is_empty() {
        return Ok(pattern);
    }
    let covered = judge.coverage(&pattern)?;
    let matches = |position| judge.matches(&pattern, judge.positive(position), SAMPLE);
    let good: Vec<_> = covered.iter().take(SAMPLE).map(matches).collect::<Result<_, _>>()?;
    let mut tests = Refiner::new(judge, &pattern).tests(&good, &[], language, hints)?;
    // With no cue, a negation or a loose bound would hold of any column by chance.
    tests.retain(|test| {
        test.is_requested()
            && match test.check {
                Check::Amount { op, .. } => op == Op::Eq || hints.has_operator_cue(),
                Check::Text { negated, .. } => !negated,
                Check::Absent(..) | Check::Compare(_) => false,
            }
    });
    let with = |pattern: &Pattern, test: &Test| {
        let tests = pattern.tests.iter().chain([test]).cloned().collect();
        Pattern { tests, ..pattern.clone() }
    };
    tests.sort_by_cached_key(|test| {
        Reverse(hints.relevance(&with(&pattern, test).to_rule(judge.world)))
    });
    for test in tests {
        let trial = with(&pattern, &test);
        let is_new = pattern.tests.iter().all(|other| !have_one_constant(&test, other));
        if is_new && judge.coverage(&trial)? == covered {
            pattern = trial;
        }
    }
    Ok(pattern)
}

fn have_one_constant(left: &Test, right: &Test) -> bool {
    match (&left.check, &right.check) {
        (Check::Amount { bits: a, .. }, Check::Amount { bits: b, .. }) => a == b,
        (Check::Text { text: a, .. }, Check::Text { text: b, .. }) => a == b,
        _ => false,
    }
}
