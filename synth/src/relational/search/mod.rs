//! The search for a small union of rules that gives the positive tuples and no negative.
//!
//! It tries three languages in turn: joins; joins with negation, comparisons and the sentence's
//! constants; and constants taken from the examples. In each, [`beam`] finds one rule after
//! another for the positives that are left, [`shrink`] generalises them, and [`cover`] picks the
//! cheapest set. For joins, [`canonical`] makes the search complete: it proves that nothing fits,
//! or gives a rule where the beam found none.

mod beam;
mod canonical;
mod cover;
mod judge;
mod matcher;
mod meter;
mod pattern;
mod refine;
mod requested;
mod shrink;
mod world;

use std::cmp::Reverse;

use foldhash::HashSet;
use roaring::RoaringBitmap;

use self::beam::Beam;
use self::canonical::Verdict;
use self::cover::Fit;
use self::judge::Judge;
pub(super) use self::judge::Labels;
pub(super) use self::meter::{Halt, Meter};
use self::pattern::Pattern;
pub(super) use self::world::{Tuple, World};
use super::hints::Hints;
use crate::rule::Rule;
use crate::task::Allow;

/// The most steps for the first rule of a union, beyond scans of the facts. Later rules get less.
const BEAM_STEPS: u64 = 5_000_000;
/// Few facts hold few rules, and get this many steps for each cell.
const STEPS_PER_CELL: u64 = 15_000;
/// How much more a union may cost if it uses a constant of the sentence.
const REQUEST_BONUS: u32 = 2;
/// The steps for a first look at whether joins can fit at all.
const PROBE_STEPS: u64 = 1_000_000;
/// The most literals in a rule from the beam.
const MAX_SIZE: usize = 12;
/// How many of the rules that the beam finds at a time are generalised and kept.
const KEPT_RULES: usize = 12;
/// A rule with more joins than this describes one example rather than explaining it.
const PLAUSIBLE_SIZE: usize = 6;

/// What rules may hold.
#[derive(Clone, Copy)]
struct Language {
    allow: Allow,
    /// Whether constants may come from the examples alone.
    memorizes: bool,
    max_size: usize,
    /// Whether a plausible union is known already, so that this one is worth no long search.
    is_optional: bool,
    /// The steps that a homomorphism test may take where the beam finds no rule.
    proof_steps: u64,
}

impl Language {
    fn has_tests(self) -> bool {
        self.allow.strings || self.allow.negation || self.allow.comparison
    }
}

/// Unions that fit the examples.
pub(super) struct Fitting {
    /// The best union, then others that cost as little.
    pub(super) unions: Vec<Vec<Rule>>,
    /// The constants of the best that the sentence does not mention.
    pub(super) memorized: Vec<String>,
    /// Whether the best is so large that it rather lists the examples than explains them.
    pub(super) is_contrived: bool,
    cost: u32,
    /// For using no constant of the sentence.
    penalty: u32,
    relevance: usize,
}

impl Fitting {
    /// The lower, the better.
    fn rank(&self) -> impl Ord {
        (self.cost + self.penalty, Reverse(self.relevance))
    }
}

/// Why no union was found.
pub(super) enum Unfit {
    /// Joins that give this positive, or all the positives at once, give the negative too.
    Twins {
        positive: Option<usize>,
        negative: Tuple,
    },
    /// One rule cannot give all the positives, for no relation holds them all.
    NothingShared,
    /// The bounds were reached with this positive still missing.
    Unexplained(usize),
}

pub(super) struct Search<'a> {
    judge: Judge<'a>,
    hints: &'a Hints,
    /// A line for each language that was tried.
    pub(super) log: Vec<String>,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        world: &'a World<'a>,
        meter: &'a Meter<'a>,
        labels: &'a Labels,
        hints: &'a Hints,
    ) -> Self {
        Self {
            judge: Judge::new(world, meter, labels),
            hints,
            log: Vec::new(),
        }
    }

    /// The best union that `allow` admits. If there is none, the reason is that for joins alone.
    pub(super) fn run(&mut self, allow: Allow) -> Result<Result<Fitting, Unfit>, Halt> {
        let joins = Allow {
            disjunction: allow.disjunction,
            ..Allow::JOINS
        };
        let joins = Language {
            allow: joins,
            memorizes: false,
            max_size: MAX_SIZE,
            is_optional: false,
            proof_steps: u64::MAX,
        };
        let tests = Language {
            allow,
            proof_steps: 0,
            ..joins
        };
        // A rule that takes long to prove is large, so tests get their turn first.
        let proof_steps = if tests.has_tests() {
            PROBE_STEPS
        } else {
            u64::MAX
        };
        let mut best = self.fit(
            "joins",
            Language {
                proof_steps,
                ..joins
            },
        )?;
        match self.improve(&mut best, tests) {
            Err(halt) if best.is_err() => return Err(halt),
            Err(_) => self
                .log
                .push("the search for a better union was cut short".to_owned()),
            Ok(()) => {}
        }
        if tests.has_tests() && matches!(best, Err(Unfit::Unexplained(_))) {
            return self.fit("joins, at any length", joins);
        }
        Ok(best)
    }

    /// Replaces the outcome for joins by a union with tests, if that is better.
    fn improve(&mut self, best: &mut Result<Fitting, Unfit>, tests: Language) -> Result<(), Halt> {
        let is_plausible = |best: &Result<Fitting, _>| best.as_ref().is_ok_and(|b| !b.is_contrived);
        // No rule is worth having if it is larger than the whole union at hand.
        let max_size = best.as_ref().map_or(MAX_SIZE, |best| {
            MAX_SIZE.min((best.cost + REQUEST_BONUS) as usize)
        });
        let bounded = Language {
            max_size,
            is_optional: is_plausible(best),
            ..tests
        };
        if tests.has_tests()
            && let Ok(other) = self.fit("joins and tests", bounded)?
            && best
                .as_ref()
                .ok()
                .is_none_or(|best| other.rank() < best.rank())
        {
            *best = Ok(other);
        }
        let constants = Language {
            memorizes: true,
            ..tests
        };
        if (tests.allow.strings || tests.allow.comparison)
            && !is_plausible(best)
            && let Ok(other) = self.fit("constants from the examples", constants)?
            && best
                .as_ref()
                .ok()
                .is_none_or(|best| !other.is_contrived && other.cost < best.cost)
        {
            *best = Ok(other);
        }
        Ok(())
    }

    fn fit(&mut self, name: &str, language: Language) -> Result<Result<Fitting, Unfit>, Halt> {
        let mut pool = Pool::default();
        let outcome = self
            .fill(&mut pool, language)?
            .map(|()| self.choose(&pool.fits));
        let result = match &outcome {
            Ok(fitting) => format!("{} rules, cost {}", fitting.unions[0].len(), fitting.cost),
            Err(Unfit::Unexplained(_)) => "nothing fits within the bounds".to_owned(),
            Err(_) => "a homomorphism test shows that nothing fits".to_owned(),
        };
        let (explored, kept) = (pool.explored, pool.fits.len());
        self.log.push(format!(
            "{name}: {explored} candidates, {kept} kept; {result}"
        ));
        Ok(outcome)
    }

    /// Adds rules to `pool` until they give all the positives.
    fn fill(&self, pool: &mut Pool, language: Language) -> Result<Result<(), Unfit>, Halt> {
        let judge = &self.judge;
        if !language.has_tests()
            && let Some(Some(twins)) = judge.meter.within(PROBE_STEPS, || self.find_twins())?
        {
            return Ok(Err(twins));
        }
        let scans = judge.labels.negatives.is_none() && !language.is_optional;
        let budget = BEAM_STEPS.min(STEPS_PER_CELL * judge.world.cell_count() as u64);
        let (mut steps, mut extra) = (budget, 2 * u64::from(scans) * judge.scan_steps());
        let mut missing = judge.all_positives();
        while let Some(first) = missing.min() {
            let mut beam = Beam::new(judge, language, self.hints, &missing);
            beam.run(steps, extra)?;
            (steps, extra) = ((steps * 2 / 3).max(budget / 20), extra * 2 / 3);
            pool.explored += beam.explored;
            // The last rule is the best; the others only give the cover more to choose from.
            let mut found = beam.found.into_iter().rev().take(KEPT_RULES);
            if let Some(best) = found.next() {
                judge.meter.within(steps, || {
                    found
                        .rev()
                        .try_for_each(|rule| self.keep(pool, rule, language))
                })?;
                self.keep(pool, best, language)?;
            }
            if pool.best_for(&missing).is_none() && !language.has_tests() {
                let proof = judge
                    .meter
                    .within(language.proof_steps, || self.prove(pool, first, language))?;
                if let Some(unfit) = proof.flatten() {
                    return Ok(Err(unfit));
                }
            }
            match pool.best_for(&missing) {
                Some(fit) => missing -= &fit.covered,
                None => return Ok(Err(Unfit::Unexplained(first as usize))),
            }
        }
        Ok(Ok(()))
    }

    /// Adds a rule of joins that gives `positive` to `pool`, or shows that there is none.
    fn prove(
        &self,
        pool: &mut Pool,
        positive: u32,
        language: Language,
    ) -> Result<Option<Unfit>, Halt> {
        let (verdict, positive) = match language.allow.disjunction {
            true => (
                canonical::separate(&self.judge, self.judge.positive(positive))?,
                Some(positive as usize),
            ),
            false => (canonical::separate_together(&self.judge)?, None),
        };
        match verdict {
            Verdict::Fits(pattern) => self.keep(pool, pattern, language).map(|()| None),
            Verdict::Twin(negative) => Ok(Some(Unfit::Twins { positive, negative })),
            Verdict::NothingShared => Ok(Some(Unfit::NothingShared)),
            Verdict::Unknown => Ok(None),
        }
    }

    /// A positive that joins cannot tell from some negative.
    fn find_twins(&self) -> Result<Option<Unfit>, Halt> {
        let mut unchecked = self.judge.all_positives();
        while let Some(first) = unchecked.min() {
            unchecked.remove(first);
            match canonical::separate(&self.judge, self.judge.positive(first))? {
                Verdict::Fits(pattern) => unchecked -= self.judge.coverage(&pattern)?,
                Verdict::Twin(negative) => {
                    return Ok(Some(Unfit::Twins {
                        positive: Some(first as usize),
                        negative,
                    }));
                }
                Verdict::NothingShared | Verdict::Unknown => {}
            }
        }
        Ok(None)
    }

    fn keep(&self, pool: &mut Pool, pattern: Pattern, language: Language) -> Result<(), Halt> {
        let pattern = requested::add(&self.judge, pattern, language, self.hints)?;
        let pattern = shrink::shrink(&self.judge, pattern)?;
        let covered = self.judge.coverage(&pattern)?;
        if (language.allow.disjunction || covered == self.judge.all_positives())
            && pattern.is_well_typed(self.judge.world)
            && pool.seen.insert(pattern.fingerprint())
        {
            let relevance = self.hints.relevance(&pattern.to_rule(self.judge.world));
            pool.fits.push(Fit {
                cost: pattern.cost(),
                pattern,
                covered,
                relevance,
            });
        }
        Ok(())
    }

    fn choose(&self, fits: &[Fit]) -> Fitting {
        let requested: Vec<Fit> = fits
            .iter()
            .filter(|fit| fit.pattern.has_request())
            .cloned()
            .collect();
        let covered = requested
            .iter()
            .fold(RoaringBitmap::new(), |all, fit| all | &fit.covered);
        let other = (covered == self.judge.all_positives()).then(|| self.cheapest(&requested));
        let best = self.cheapest(fits);
        other
            .filter(|other| other.rank() <= best.rank())
            .unwrap_or(best)
    }

    fn cheapest(&self, fits: &[Fit]) -> Fitting {
        let (world, all) = (self.judge.world, self.judge.all_positives());
        let best = cover::cheapest(fits, &all);
        let (cost, relevance) = (
            cover::cost(&best),
            best.iter().map(|fit| fit.relevance).sum(),
        );
        let is_tied = |fit: &&Fit| {
            (&fit.covered, fit.cost, fit.relevance) == (&all, cost, relevance)
                && fit.pattern != best[0].pattern
        };
        let mut unions = vec![best.iter().map(|fit| fit.pattern.to_rule(world)).collect()];
        unions.extend(
            fits.iter()
                .filter(is_tied)
                .map(|fit| vec![fit.pattern.to_rule(world)]),
        );
        let is_contrived = best
            .iter()
            .any(|fit| fit.pattern.joins.len() > PLAUSIBLE_SIZE)
            || best.len() > 2 && 2 * best.len() as u64 > all.len();
        let memorized = best
            .iter()
            .flat_map(|fit| fit.pattern.memorized())
            .collect();
        Fitting {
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

/// The rules found so far that give no negative.
#[derive(Default)]
struct Pool {
    fits: Vec<Fit>,
    seen: HashSet<u64>,
    explored: usize,
}

impl Pool {
    /// The rule that gives the most of `missing`, if any gives some.
    fn best_for(&self, missing: &RoaringBitmap) -> Option<&Fit> {
        let useful = self
            .fits
            .iter()
            .filter(|fit| !fit.covered.is_disjoint(missing));
        useful.min_by_key(|fit| (Reverse(fit.covered.intersection_len(missing)), fit.cost))
    }
}
