//! Chooses the cheapest set of rules that gives all the positives.

use std::cmp::Reverse;

use roaring::RoaringBitmap;

use super::pattern::Pattern;

/// How many partial covers are tried before the best so far is taken.
const MAX_TRIALS: usize = 20_000;

/// A rule that gives no negative.
#[derive(Clone)]
pub(super) struct Fit {
    pub(super) pattern: Pattern,
    pub(super) covered: RoaringBitmap,
    pub(super) cost: u32,
    /// How much of the sentence it accounts for.
    pub(super) relevance: usize,
}

/// A cover of `wanted` in which every rule is needed, the one that gives the most first.
/// Together the `fits` must give all of `wanted`.
pub(super) fn cheapest<'a>(fits: &'a [Fit], wanted: &RoaringBitmap) -> Vec<&'a Fit> {
    let mut fits: Vec<&Fit> = fits.iter().collect();
    fits.sort_by_key(|fit| (Reverse(fit.covered.len()), fit.cost, Reverse(fit.relevance)));
    let mut search = Search { best: greedy(&fits, wanted.clone()), fits: &fits, trials: 0 };
    search.extend(&mut Vec::new(), wanted);
    let mut best = search.best;
    best.sort_by_key(|fit| Reverse(fit.covered.len()));
    for position in (0..best.len()).rev() {
        let fit = best.remove(position);
        if !best.iter().fold(fit.covered.clone(), |own, other| own - &other.covered).is_empty() {
            best.insert(position, fit);
        }
    }
    best
}

pub(super) fn cost(cover: &[&Fit]) -> u32 {
    cover.iter().map(|fit| fit.cost).sum()
}

fn greedy<'a>(fits: &[&'a Fit], mut missing: RoaringBitmap) -> Vec<&'a Fit> {
    let mut cover = Vec::new();
    loop {
        let price = |fit: &Fit| f64::from(fit.cost) / fit.covered.intersection_len(&missing) as f64;
        match fits.iter().min_by(|a, b| price(a).total_cmp(&price(b))) {
            Some(&fit) if !fit.covered.is_disjoint(&missing) => {
                missing -= &fit.covered;
                cover.push(fit);
            }
            _ => return cover,
        }
    }
}

/// Branch and bound on the first positive that is still missing.
struct Search<'a, 'f> {
    fits: &'a [&'f Fit],
    best: Vec<&'f Fit>,
    trials: usize,
}

impl<'f> Search<'_, 'f> {
    fn extend(&mut self, chosen: &mut Vec<&'f Fit>, missing: &RoaringBitmap) {
        const MAX_RULES: usize = 32;
        let Some(first) = missing.min() else {
            return self.best.clone_from(chosen);
        };
        for &fit in self.fits.iter().filter(|fit| fit.covered.contains(first)) {
            self.trials += 1;
            if self.trials > MAX_TRIALS || chosen.len() == MAX_RULES {
                return;
            }
            if cost(chosen) + fit.cost < cost(&self.best) {
                chosen.push(fit);
                self.extend(chosen, &(missing - &fit.covered));
                chosen.pop();
            }
        }
    }
}
