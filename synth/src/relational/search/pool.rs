//! Collects rules of one language, one after another, until they give all the positives.

use std::cmp::Reverse;

use foldhash::HashSet;
use roaring::RoaringBitmap;

use super::beam::Beam;
use super::canonical::{self, Verdict};
use super::cover::Fit;
use super::judge::Judge;
use super::meter::Halt;
use super::pattern::Pattern;
use super::{Hints, Language, Unfit, requested, shrink};

/// The most steps for the first rule of a union, beyond scans of the facts. Later rules get less.
const BEAM_STEPS: u64 = 5_000_000;
/// Few facts hold few rules, and get this many steps for each cell.
const STEPS_PER_CELL: u64 = 15_000;
/// The steps for a first look at whether joins can fit at all.
pub(super) const PROBE_STEPS: u64 = 1_000_000;
/// How many of the rules that the beam finds at a time are generalised and kept.
const KEPT_RULES: usize = 12;

pub(super) struct Pool<'a> {
    judge: &'a Judge<'a>,
    hints: &'a Hints,
    language: Language,
    /// The rules so far that give no negative.
    pub(super) fits: Vec<Fit>,
    seen: HashSet<u64>,
    pub(super) explored: usize,
}

impl<'a> Pool<'a> {
    pub(super) fn new(judge: &'a Judge<'a>, hints: &'a Hints, language: Language) -> Self {
        Self { judge, hints, language, fits: Vec::new(), seen: HashSet::default(), explored: 0 }
    }

    /// Adds rules until they give all the positives.
    pub(super) fn fill(&mut self) -> Result<Result<(), Unfit>, Halt> {
        let (judge, language) = (self.judge, self.language);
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
            self.explored += beam.explored;
            // The last rule is the best; the others only give the cover more to choose from.
            let mut found = beam.found.into_iter().rev().take(KEPT_RULES);
            if let Some(best) = found.next() {
                judge.meter.within(steps, || found.rev().try_for_each(|rule| self.keep(rule)))?;
                self.keep(best)?;
            }
            if self.best_for(&missing).is_none() && !language.has_tests() {
                let proof = judge.meter.within(language.proof_steps, || self.prove(first))?;
                if let Some(unfit) = proof.flatten() {
                    return Ok(Err(unfit));
                }
            }
            match self.best_for(&missing) {
                Some(fit) => missing -= &fit.covered,
                None => return Ok(Err(Unfit::Unexplained(first as usize))),
            }
        }
        Ok(Ok(()))
    }

    /// Adds a rule of joins that gives `positive`, or shows that there is none.
    fn prove(&mut self, positive: u32) -> Result<Option<Unfit>, Halt> {
        let (verdict, positive) = match self.language.allow.disjunction {
            true => (
                canonical::separate(self.judge, self.judge.positive(positive))?,
                Some(positive as usize),
            ),
            false => (canonical::separate_together(self.judge)?, None),
        };
        match verdict {
            Verdict::Fits(pattern) => self.keep(pattern).map(|()| None),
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
            match canonical::separate(self.judge, self.judge.positive(first))? {
                Verdict::Fits(pattern) => unchecked -= self.judge.coverage(&pattern)?,
                Verdict::Twin(negative) => {
                    return Ok(Some(Unfit::Twins { positive: Some(first as usize), negative }));
                }
                Verdict::NothingShared | Verdict::Unknown => {}
            }
        }
        Ok(None)
    }

    fn keep(&mut self, pattern: Pattern) -> Result<(), Halt> {
        let pattern = requested::add(self.judge, pattern, self.language, self.hints)?;
        let pattern = shrink::shrink(self.judge, pattern)?;
        let covered = self.judge.coverage(&pattern)?;
        if (self.language.allow.disjunction || covered == self.judge.all_positives())
            && pattern.is_well_typed(self.judge.world)
            && self.seen.insert(pattern.fingerprint())
        {
            let relevance = self.hints.relevance(&pattern.to_rule(self.judge.world));
            self.fits.push(Fit { cost: pattern.cost(), pattern, covered, relevance });
        }
        Ok(())
    }

    /// The rule that gives the most of `missing`, if any gives some.
    fn best_for(&self, missing: &RoaringBitmap) -> Option<&Fit> {
        let useful = self.fits.iter().filter(|fit| !fit.covered.is_disjoint(missing));
        useful.min_by_key(|fit| (Reverse(fit.covered.intersection_len(missing)), fit.cost))
    }
}
