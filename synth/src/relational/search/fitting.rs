//! The union that is made of a pool of rules, and how it ranks.

use std::cmp::Reverse;

use roaring::RoaringBitmap;

use super::cover::{self, Fit};
use super::judge::Judge;
use crate::rule::Rule;

/// How much more a union may cost if it uses a pub(super) constant of the sentence.
pub(super) const REQUEST_BONUS: u32 = 2;
/// A rule with more joins than this describes one example rather than explaining it.
const PLAUSIBLE_SIZE: usize = 6;

/// Unions that fit the examples.
pub(crate) struct Fitting {
    /// The best union, then others that cost as little.
    pub(crate) unions: Vec<Vec<Rule>>,
    /// The constants of the best that the sentence does not mention.
    pub(crate) memorized: Vec<String>,
    /// Whether the best is so large that it rather lists the examples than explains them.
    pub(crate) is_contrived: bool,
    pub(super) cost: u32,
    /// For using no constant of the sentence.
    penalty: u32,
    relevance: usize,
}

impl Fitting {
    /// Whether this union, which may have tests, is better than one of `joins`. An inequality or a
    /// negation fits by chance easily, so being somewhat shorter than plausible joins is not enough.
    pub(super) fn displaces(&self, joins: &Self) -> bool {
        self.rank() < joins.rank()
            && (joins.is_contrived
                || self.relevance > joins.relevance
                || 2 * self.cost <= joins.cost)
    }

    /// The lower, the better.
    fn rank(&self) -> impl Ord {
        (self.cost + self.penalty, Reverse(self.relevance))
    }

    /// The best union of `fits`, which together give all the positives.
    pub(super) fn choose(judge: &Judge, fits: &[Fit]) -> Self {
        let requested: Vec<Fit> =
            fits.iter().filter(|fit| fit.pattern.has_request()).cloned().collect();
        let covered = requested.iter().fold(RoaringBitmap::new(), |all, fit| all | &fit.covered);
        let other = (covered == judge.all_positives()).then(|| Self::cheapest(judge, &requested));
        let best = Self::cheapest(judge, fits);
        other.filter(|other| other.rank() <= best.rank()).unwrap_or(best)
    }

    fn cheapest(judge: &Judge, fits: &[Fit]) -> Self {
        let (world, all) = (judge.world, judge.all_positives());
        let best = cover::cheapest(fits, &all);
        let (cost, relevance) = (cover::cost(&best), best.iter().map(|fit| fit.relevance).sum());
        let is_tied = |fit: &&Fit| {
            (&fit.covered, fit.cost, fit.relevance) == (&all, cost, relevance)
                && fit.pattern != best[0].pattern
        };
        let mut unions = vec![best.iter().map(|fit| fit.pattern.to_rule(world)).collect()];
        unions.extend(fits.iter().filter(is_tied).map(|fit| vec![fit.pattern.to_rule(world)]));
        let is_contrived = best.iter().any(|fit| fit.pattern.joins.len() > PLAUSIBLE_SIZE)
            || best.len() > 2 && 2 * best.len() as u64 > all.len();
        let memorized = best.iter().flat_map(|fit| fit.pattern.memorized()).collect();
        Self {
            unions,
            memorized,
            is_contrived,
            cost,
            penalty: if best.iter().any(|fit| fit.pattern.has_request()) {
                0
            } else {
                REQUEST_BONUS
            },
            relevance,
        }
    }
}
