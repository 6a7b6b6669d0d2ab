//! The search for a small union of rules that gives the positive tuples and no negative.
//!
//! It tries three languages in turn: joins; joins with negation, comparisons and the sentence's
//! constants; and constants taken from the examples. In each, [`beam`] finds one rule after
//! another for the positives that are left, [`shrink`] generalises them, and [`cover`] picks the
//! cheapest set. For joins, [`canonical`] makes the search complete: it proves that nothing fits,
//! or gives a rule where the beam found none.

mod beam;
mod canonical;
mod conditions;
mod cover;
mod fitting;
mod judge;
mod lower;
mod matcher;
mod meter;
mod pattern;
mod pool;
mod refine;
mod requested;
mod shrink;
mod world;

pub(super) use self::fitting::Fitting;
use self::fitting::REQUEST_BONUS;
use self::judge::Judge;
pub(super) use self::judge::Labels;
pub(super) use self::meter::{Halt, Meter};
use self::pool::{PROBE_STEPS, Pool};
pub(super) use self::world::{Tuple, World};
use super::hints::Hints;
use super::rows::counted;
use crate::task::Allow;

/// The most literals in a rule from the beam.
const MAX_SIZE: usize = 12;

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

/// Why no union was found.
pub(super) enum Unfit {
    /// Joins that give this positive, or all the positives at once, give the negative too.
    Twins { positive: Option<usize>, negative: Tuple },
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
        Self { judge: Judge::new(world, meter, labels), hints, log: Vec::new() }
    }

    /// The best union that `allow` admits. If there is none, the reason is that for joins alone.
    pub(super) fn run(&mut self, allow: Allow) -> Result<Result<Fitting, Unfit>, Halt> {
        let joins = Allow { disjunction: allow.disjunction, ..Allow::JOINS };
        let joins = Language {
            allow: joins,
            memorizes: false,
            max_size: MAX_SIZE,
            is_optional: false,
            proof_steps: u64::MAX,
        };
        let tests = Language { allow, proof_steps: 0, ..joins };
        // A rule that takes long to prove is large, so tests get their turn first.
        let proof_steps = if tests.has_tests() { PROBE_STEPS } else { u64::MAX };
        let mut best = self.fit("joins", Language { proof_steps, ..joins })?;
        match self.improve(&mut best, tests) {
            Err(halt) if best.is_err() => return Err(halt),
            Err(_) => self.log.push("the search for a better union was cut short".to_owned()),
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
        let max_size = best
            .as_ref()
            .map_or(MAX_SIZE, |best| MAX_SIZE.min((best.cost + REQUEST_BONUS) as usize));
        let bounded = Language { max_size, is_optional: is_plausible(best), ..tests };
        if tests.has_tests()
            && let Ok(other) = self.fit("joins and tests", bounded)?
            && best.as_ref().ok().is_none_or(|best| other.displaces(best))
        {
            *best = Ok(other);
        }
        let constants = Language { memorizes: true, ..tests };
        if (tests.allow.strings || tests.allow.comparison)
            && !is_plausible(best)
            && let Ok(other) = self.fit("constants from the examples", constants)?
            && best.as_ref().ok().is_none_or(|best| !other.is_contrived && other.cost < best.cost)
        {
            *best = Ok(other);
        }
        Ok(())
    }

    fn fit(&mut self, name: &str, language: Language) -> Result<Result<Fitting, Unfit>, Halt> {
        let mut pool = Pool::new(&self.judge, self.hints, language);
        let outcome = pool.fill()?.map(|()| Fitting::choose(&self.judge, &pool.fits));
        let result = match &outcome {
            Ok(fitting) => {
                format!("{}, cost {}", counted(fitting.unions[0].len(), "rule"), fitting.cost)
            }
            Err(Unfit::Unexplained(_)) => "nothing fits within the bounds".to_owned(),
            Err(_) => "a homomorphism test shows that nothing fits".to_owned(),
        };
        let (explored, kept) = (pool.explored, pool.fits.len());
        self.log.push(format!("{name}: {explored} candidates, {kept} kept; {result}"));
        Ok(outcome)
    }
}
