//! The synthesizers that the paper compares, and what it reports of each.

use std::time::{Duration, Instant};

use squid_dl_synth::baseline::Egs;
use squid_dl_synth::rule::Notes;
use squid_dl_synth::{Failure, Options, QuerySize, Ranking, Synthesizer, Vocabulary};

use crate::case::Case;
use crate::{BUDGET, Result};

pub(crate) struct Variant {
    pub(crate) name: &'static str,
    /// The paper's figures, on its own examples and machine.
    pub(crate) published: &'static str,
    method: Method,
}

enum Method {
    Squid(Options),
    EgsStr,
    EgsStrDual,
}

/// How a variant did on a task that it finished.
#[derive(Default)]
pub(crate) struct Outcome {
    pub(crate) is_right: bool,
    /// Whether every query that ranks as high as the best is right, which is the paper's test.
    pub(crate) are_all_tied_right: bool,
    pub(crate) time: Duration,
    pub(crate) explored: usize,
    pub(crate) size: QuerySize,
    pub(crate) kept_nodes: usize,
    pub(crate) kept_edges: usize,
}

impl Variant {
    pub(crate) fn all() -> Vec<Self> {
        let squid =
            |vary: fn(Options) -> Options| Method::Squid(vary(Options::default().timeout(BUDGET)));
        let variants = [
            (
                "Squid, K = 2",
                squid(|o| o),
                "31 right, 2.56 s, size (2.5, 1.5, 1.1), schema (10.1, 26.5)",
            ),
            ("K = 3", squid(|o| o.multiplicity(3)), "2.71 s"),
            ("K = 4", squid(|o| o.multiplicity(4)), "3.98 s"),
            ("SquidNrr", squid(|o| o.reduction(false)), "8.98 s, schema (174, 1093)"),
            ("SquidNbr", squid(|o| o.bounded_refinement(false)), "17 finished, 7.89 s"),
            ("Complexity alone", squid(|o| o.ranking(Ranking::Complexity)), "19 all right"),
            ("Coverage alone", squid(|o| o.ranking(Ranking::Coverage)), "24 all right"),
            ("EGS-Str", Method::EgsStr, "9 right, 2.85 s"),
            ("EGS-StrDual", Method::EgsStrDual, "14 right, 3.18 s"),
        ];
        Vec::from(variants.map(|(name, method, published)| Self { name, published, method }))
    }

    pub(crate) fn is_baseline(&self) -> bool {
        !matches!(self.method, Method::Squid(_))
    }

    /// `None` if the variant finds no query within its bounds and the budget.
    pub(crate) fn run(&self, case: &Case, vocabulary: &Vocabulary) -> Result<Option<Outcome>> {
        let egs = Egs::new(case.database(), vocabulary).timeout(BUDGET);
        match &self.method {
            Method::Squid(options) => run_squid(case, vocabulary, options.clone()),
            Method::EgsStr => run_egs(case, || egs),
            Method::EgsStrDual => run_egs(case, || egs.sentence(&case.sentence)),
        }
    }
}

fn run_squid(case: &Case, vocabulary: &Vocabulary, options: Options) -> Result<Option<Outcome>> {
    let synthesizer = Synthesizer::new(case.database(), vocabulary).sentence(&case.sentence);
    let began = Instant::now();
    let Some(synthesis) = finished(synthesizer.options(options).run(&case.examples))? else {
        return Ok(None);
    };
    let time = began.elapsed();
    let tied = synthesis.tied().iter().map(|tied| case.is_right(&tied.datalog()));
    let are_right: Vec<bool> = tied.collect::<Result<_>>()?;
    let statistics = synthesis.statistics();
    Ok(Some(Outcome {
        is_right: are_right[0],
        are_all_tied_right: !are_right.contains(&false),
        time,
        explored: statistics.explored,
        size: synthesis.best().size(),
        kept_nodes: statistics.kept_nodes,
        kept_edges: statistics.kept_edges,
    }))
}

/// `prepare` is timed too, since it may read the sentence.
fn run_egs<'a>(case: &Case, prepare: impl FnOnce() -> Egs<'a>) -> Result<Option<Outcome>> {
    let began = Instant::now();
    let Some(union) = finished(prepare().run(&case.kind, &case.examples))? else {
        return Ok(None);
    };
    let time = began.elapsed();
    let is_right =
        case.is_right(&union.query.datalog(squid_dl_java::schema(), &Notes::default()))?;
    Ok(Some(Outcome {
        is_right,
        are_all_tied_right: is_right,
        time,
        explored: union.explored,
        size: union.size,
        ..Outcome::default()
    }))
}

/// Tells a search that gave up from one that was set up wrongly.
fn finished<T>(result: std::result::Result<T, Failure>) -> Result<Option<T>> {
    match result {
        Ok(found) => Ok(Some(found)),
        Err(Failure::Timeout(_) | Failure::Bounds { .. } | Failure::Indistinguishable { .. }) => {
            Ok(None)
        }
        Err(failure) => Err(failure.into()),
    }
}
