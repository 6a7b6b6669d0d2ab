//! Looks for the small rule that gives the most positives and no negative.
//!
//! Patterns grow by one literal a level, and the most promising of each level go on. A pattern
//! carries the positives that it gives and a sample of the negatives, so that its refinements
//! need to check only those. The facts are scanned only when the sample has run out.

use std::rc::Rc;

use foldhash::HashSet;
use roaring::RoaringBitmap;

use super::judge::{Judge, head_like};
use super::meter::Halt;
use super::pattern::Pattern;
use super::refine::Refiner;
use super::world::Tuple;
use super::{Hints, Language};
use crate::rule::Var;

/// A narrow beam reaches deep rules quickly; wider ones then look for smaller or better ones.
const WIDTHS: [usize; 3] = [12, 96, 1024];
/// How many positives, and how many negatives, stand for all.
const SAMPLE: usize = 48;
/// How many matches suggest the refinements of a pattern.
const MATCHES: usize = 64;
/// How many of them may be those of negatives.
const BAD_MATCHES: usize = 12;

#[derive(Clone)]
struct Candidate {
    pattern: Pattern,
    /// The sampled positives that it gives.
    positives: Vec<u32>,
    /// Negatives that it gives; `None` until the head is bound.
    wrong: Option<Wrong>,
}

#[derive(Clone)]
struct Wrong {
    sample: Vec<Rc<Tuple>>,
    is_all: bool,
    estimated_count: f64,
}

pub(super) struct Beam<'a> {
    judge: &'a Judge<'a>,
    language: Language,
    hints: &'a Hints,
    sample: Vec<u32>,
    /// The rules so far that give no negative.
    pub(super) found: Vec<Pattern>,
    /// The most positives that one of them gives, and the size of the smallest that does.
    best: Option<(usize, usize)>,
    /// How many more literals than that a rule may have while the sentence's constants are unused.
    slack: usize,
    pub(super) explored: usize,
}

impl<'a> Beam<'a> {
    pub(super) fn new(
        judge: &'a Judge<'a>,
        language: Language,
        hints: &'a Hints,
        wanted: &RoaringBitmap,
    ) -> Self {
        // A rule that misses a positive outside the sample is of use only in a union.
        let size = if language.allow.disjunction { SAMPLE } else { 16 * SAMPLE };
        let stride = (wanted.len() as usize).div_ceil(size).max(1);
        let sample = wanted.iter().step_by(stride).collect();
        Self {
            judge,
            language,
            hints,
            sample,
            found: Vec::new(),
            best: None,
            slack: if language.has_tests() && hints.has_constants() { 2 } else { 0 },
            explored: 0,
        }
    }

    /// Fills [`Beam::found`]. Looking for a first rule may take `extra` steps more than `steps`.
    pub(super) fn run(&mut self, steps: u64, extra: u64) -> Result<(), Halt> {
        let meter = self.judge.meter;
        let start = meter.spent();
        for width in WIDTHS {
            let spent = meter.spent() - start;
            let left = if self.best.is_none() { steps + extra } else { steps };
            if meter.within(left.saturating_sub(spent), || self.pass(width))? != Some(false) {
                break;
            }
        }
        Ok(())
    }

    /// One search at one width. Says whether it was wide enough to keep every candidate.
    fn pass(&mut self, width: usize) -> Result<bool, Halt> {
        let (mut seen, mut level, mut is_exhaustive) = (HashSet::default(), Vec::new(), true);
        for pattern in self.roots() {
            let positives = self.sample.clone();
            let everything = Candidate { pattern: pattern.clone(), positives, wrong: None };
            level.extend(self.evaluate(pattern, &everything, &mut seen)?);
        }
        while !level.is_empty() {
            level.retain(|candidate| {
                self.may_improve(candidate.positives.len(), candidate.pattern.size() + 1)
            });
            is_exhaustive &= level.len() <= width;
            let mut next = Vec::new();
            for mut parent in most_promising(level, width) {
                if !self.may_improve(parent.positives.len(), parent.pattern.size() + 1) {
                    continue;
                }
                if parent.wrong.as_ref().is_some_and(|w| !w.is_all && w.sample.len() < SAMPLE / 4) {
                    parent.wrong = self.scan(&parent.pattern, &parent)?.or(parent.wrong);
                }
                for pattern in self.refinements(&parent)? {
                    next.extend(self.evaluate(pattern, &parent, &mut seen)?);
                }
            }
            level = next;
        }
        Ok(is_exhaustive)
    }

    /// A head of distinct variables, and the heads that repeat them as some positive does.
    fn roots(&self) -> Vec<Pattern> {
        let arity = self.judge.world.head_sorts().len() as u32;
        let repeating =
            self.sample.iter().map(|&position| head_like(self.judge.positive(position)));
        let heads = std::iter::once((0..arity).map(Var).collect()).chain(repeating);
        heads
            .map(|head| self.judge.root(head))
            .filter(|root| root.is_well_typed(self.judge.world))
            .collect()
    }

    /// Whether a rule that gives `count` positives with `size` literals would be worth having.
    fn may_improve(&self, count: usize, size: usize) -> bool {
        let needed = if self.language.allow.disjunction { 1 } else { self.sample.len() };
        let is_better = self.best.is_none_or(|(most, least)| {
            // A larger rule must replace two, or give more positives for each of its literals.
            let pays = size <= 2 * least + 1 || (size + 1) * most < (least + 1) * count;
            count > most && pays || count == most && size <= least + self.slack
        });
        count >= needed && size <= self.language.max_size && is_better
    }

    fn refinements(&self, parent: &Candidate) -> Result<Vec<Pattern>, Halt> {
        let (judge, pattern) = (self.judge, &parent.pattern);
        let each = (MATCHES / parent.positives.len()).max(4);
        let matches = |&position: &u32| judge.matches(pattern, judge.positive(position), each);
        let good: Vec<_> = parent.positives.iter().map(matches).collect::<Result<_, _>>()?;
        let refiner = Refiner::new(judge, pattern);
        let stride = (good.len() * each).div_ceil(MATCHES);

        let mut refinements = Vec::new();
        for join in refiner.joins(good.iter().step_by(stride).flatten())? {
            let mut refined = pattern.clone();
            refined.join(join);
            refinements.push(refined);
        }
        if let Some(wrong) = parent.wrong.as_ref().filter(|_| self.language.has_tests()) {
            let mut bad = Vec::new();
            for negative in wrong.sample.iter().step_by(wrong.sample.len().div_ceil(BAD_MATCHES)) {
                bad.extend(judge.matches(pattern, negative, 1)?);
            }
            for test in refiner.tests(&good, &bad, self.language, self.hints)? {
                let tests = [&pattern.tests[..], &[test]].concat();
                refinements.push(Pattern { tests, ..pattern.clone() });
            }
        }
        Ok(refinements)
    }

    /// Records `pattern` if it fits, and returns it if it may be refined to fit.
    fn evaluate(
        &mut self,
        pattern: Pattern,
        parent: &Candidate,
        seen: &mut HashSet<u64>,
    ) -> Result<Option<Candidate>, Halt> {
        self.judge.meter.spend(16 + 4 * pattern.size())?;
        if !seen.insert(pattern.fingerprint()) {
            return Ok(None);
        }
        self.explored += 1;
        let Some(positives) = self.positives(&pattern, parent)? else {
            return Ok(None);
        };
        if pattern.unbound().next().is_some() {
            return Ok(Some(Candidate { pattern, positives, wrong: None }));
        }
        let must_fit = !self.may_improve(positives.len(), pattern.size() + 1);
        let Some(wrong) = self.negatives(&pattern, parent, must_fit)? else {
            return Ok(None);
        };
        if !wrong.sample.is_empty() {
            return Ok(Some(Candidate { pattern, positives, wrong: Some(wrong) }));
        }
        let (count, size) = (positives.len(), pattern.size());
        if pattern.has_request() {
            self.slack = 0;
        } else if self.best.is_some_and(|(most, least)| count == most && size > least) {
            return Ok(None);
        }
        self.best = Some((count, size));
        self.found.push(pattern);
        Ok(None)
    }

    /// The parent's positives that `pattern` gives too, unless they are too few.
    fn positives(&self, pattern: &Pattern, parent: &Candidate) -> Result<Option<Vec<u32>>, Halt> {
        let mut matcher = self.judge.matcher(pattern);
        let (mut kept, mut at_most) = (Vec::new(), parent.positives.len());
        for &position in &parent.positives {
            if matcher.derives(self.judge.positive(position))? {
                kept.push(position);
            } else {
                at_most -= 1;
            }
            if !self.may_improve(at_most, pattern.size()) {
                return Ok(None);
            }
        }
        Ok(Some(kept))
    }

    /// The negatives of `pattern`; `None` if it has one although it `must_fit`, or is too slow.
    fn negatives(
        &self,
        pattern: &Pattern,
        parent: &Candidate,
        must_fit: bool,
    ) -> Result<Option<Wrong>, Halt> {
        let Some(inherited) = &parent.wrong else {
            return self.scan(pattern, parent);
        };
        let mut matcher = self.judge.matcher(pattern);
        let mut sample = Vec::new();
        for negative in &inherited.sample {
            if matcher.derives(negative)? {
                if must_fit {
                    return Ok(None);
                }
                sample.push(Rc::clone(negative));
            }
        }
        if sample.is_empty() && !inherited.is_all {
            return self.scan(pattern, parent);
        }
        let share = sample.len() as f64 / inherited.sample.len() as f64;
        Ok(Some(Wrong { sample, estimated_count: inherited.estimated_count * share, ..*inherited }))
    }

    /// Looks for the negatives of `pattern` in all the facts, unless that takes many passes.
    fn scan(&self, pattern: &Pattern, parent: &Candidate) -> Result<Option<Wrong>, Halt> {
        let judge = self.judge;
        let mistakes =
            judge.meter.within(judge.scan_steps(), || judge.mistakes(pattern, &[], SAMPLE))?;
        let Some(mistakes) = mistakes else {
            return Ok(None);
        };
        judge.meter.spend(4 * mistakes.len())?;
        let (is_all, count) = (mistakes.len() < SAMPLE, mistakes.len() as f64);
        let ceiling = parent.wrong.as_ref().map_or(f64::INFINITY, |wrong| wrong.estimated_count);
        let guess = || pattern.estimated_answers(judge.world).min(ceiling).max(count);
        let sample = mistakes.into_iter().map(|mistake| Rc::new(mistake.tuple)).collect();
        Ok(Some(Wrong { sample, is_all, estimated_count: if is_all { count } else { guess() } }))
    }
}

/// Up to `width` candidates, taken in turn from three rankings: by information gain, by the
/// number of positives, and, of those whose head is not bound yet, by how much of it is.
fn most_promising(level: Vec<Candidate>, width: usize) -> Vec<Candidate> {
    let counts =
        |c: &Candidate| Some((c.positives.len() as f64, c.wrong.as_ref()?.estimated_count));
    let log_precision = |(right, wrong): (f64, f64)| (right / (right + wrong)).ln();
    let baseline = level.iter().filter_map(counts).map(log_precision).fold(0.0, f64::min) - 1.0;
    let by_gain = |c: &Candidate| counts(c).map(|n| (n.0 * (log_precision(n) - baseline), 0.0));
    let by_positives = |c: &Candidate| counts(c).map(|(right, wrong)| (right, -wrong));
    let by_head = |c: &Candidate| {
        let unbound = c.pattern.unbound().count() as f64;
        c.wrong.is_none().then_some((c.positives.len() as f64 / (1.0 + unbound), -unbound))
    };
    let rankings =
        [ranking(&level, by_gain), ranking(&level, by_positives), ranking(&level, by_head)];
    let turns =
        (0..level.len()).flat_map(|place| rankings.iter().filter_map(move |r| r.get(place)));
    let mut level: Vec<Option<Candidate>> = level.into_iter().map(Some).collect();
    turns.filter_map(|&position| level[position].take()).take(width).collect()
}

/// The positions of the candidates that have a score, highest first. Joins that change nothing
/// yet give many candidates one score; a few of each score go first, lest they fill the beam.
fn ranking(level: &[Candidate], score: impl Fn(&Candidate) -> Option<(f64, f64)>) -> Vec<usize> {
    const AT_A_TIME: usize = 4;
    let mut scored: Vec<_> =
        level.iter().zip(0..).filter_map(|(c, at)| Some((score(c)?, at))).collect();
    scored.sort_by(|(a, _), (b, _)| b.0.total_cmp(&a.0).then(b.1.total_cmp(&a.1)));
    let mut delayed: Vec<(usize, usize)> = Vec::new();
    for (ties, place) in scored.chunk_by(|(a, _), (b, _)| a == b).zip(1..) {
        let turns = ties.iter().enumerate();
        delayed.extend(turns.map(|(nth, &(_, at))| (place * (1 + nth / AT_A_TIME), at)));
    }
    delayed.sort_by_key(|&(place, _)| place);
    delayed.into_iter().map(|(_, at)| at).collect()
}
