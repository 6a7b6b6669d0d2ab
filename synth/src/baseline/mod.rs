//! EGS-Str and EGS-StrDual, the baselines of the paper's section 7.4. They exist to be measured
//! against: [`Synthesizer`](crate::Synthesizer) is the way to get a good query.
//!
//! EGS (Thakkar et al., PLDI 2021) explains one positive at a time. It grows a *context*, a
//! connected set of tuples around the positive, until the rule that it gets by turning entities
//! into variables selects no negative. The result is the union of those rules.

mod context;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::time::{Duration, Instant};

use foldhash::HashSet;
use squid_dl_facts::{Database, Value};

use crate::rule::Query;
use crate::{Examples, Failure, QuerySize, Vocabulary, sentence};
use context::{Context, Tuples};

/// EGS-Str, or with a sentence EGS-StrDual.
#[derive(Clone, Debug)]
pub struct Egs<'a> {
    database: &'a Database,
    vocabulary: &'a Vocabulary,
    /// For each named entity of the sentence, the relations that cover it.
    entities: Vec<Vec<&'a str>>,
    timeout: Duration,
}

/// What a baseline found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Union {
    /// Derives `found`, with a rule for each positive that the earlier rules missed.
    pub query: Query,
    /// The sum over the rules.
    pub size: QuerySize,
    /// The number of contexts that were evaluated.
    pub explored: usize,
}

/// A context that waits to be grown. The fields are in the order of their weight.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Queued {
    /// Negatives ruled out per atomic constraint, in millionths.
    gain: usize,
    coverage: usize,
    constraints: Reverse<usize>,
    context: Reverse<Context>,
    /// The negatives that it still selects.
    survivors: Vec<Value>,
}

impl<'a> Egs<'a> {
    /// EGS-Str over the relations of `database` that are concepts of `vocabulary`.
    pub fn new(database: &'a Database, vocabulary: &'a Vocabulary) -> Self {
        Self { database, vocabulary, entities: Vec::new(), timeout: Duration::from_secs(10) }
    }

    /// Makes it EGS-StrDual, which prefers contexts that cover the sentence's named entities.
    #[must_use]
    pub fn sentence(mut self, sentence: &str) -> Self {
        self.entities = sentence::named_entities(sentence, self.vocabulary);
        self
    }

    /// Gives up after this long rather than after ten seconds.
    #[must_use]
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.timeout = timeout;
        self
    }

    /// Separates the examples of `kind`, which one relation must list.
    pub fn run(&self, kind: &str, examples: &Examples) -> Result<Union, Failure> {
        let began = Instant::now();
        let tuples = (self.vocabulary.kind_called(kind))
            .and_then(|id| Tuples::new(self.database, self.vocabulary, &self.vocabulary[id]))
            .ok_or_else(|| Failure::UnknownKind { name: kind.to_owned(), nearest: None })?;
        if examples.positives.is_empty() {
            return Err(Failure::NoPositive);
        }
        let is_sought = |entity: &Value| tuples.start(*entity).is_some();
        let negatives: Vec<_> = examples.negatives.iter().copied().filter(is_sought).collect();
        let mut contexts: Vec<Context> = Vec::new();
        let mut explored = 0;
        for group in &examples.positives {
            if (contexts.iter()).any(|known| group.iter().any(|&e| tuples.selects(known, e))) {
                continue;
            }
            let start = group.iter().find_map(|&entity| tuples.start(entity));
            let kind = Some(kind.to_owned());
            let start = start.ok_or(Failure::NoCommonKind { kind })?;
            contexts.push(self.explain(&tuples, start, &negatives, began, &mut explored)?);
        }
        let (query, size) = tuples.union(&contexts);
        Ok(Union { query, size, explored })
    }

    /// Grows the most promising context by one tuple, until that context selects no negative.
    fn explain(
        &self,
        tuples: &Tuples,
        start: Context,
        negatives: &[Value],
        began: Instant,
        explored: &mut usize,
    ) -> Result<Context, Failure> {
        let positive = start.positive();
        let mut evaluate = |context: Context, suspects: &[Value]| {
            *explored += 1;
            let mut survivors = suspects.to_vec();
            survivors.retain(|&negative| tuples.selects(&context, negative));
            let constraints = tuples.constraints(&context);
            let covers =
                |names: &&Vec<&str>| tuples.relations(&context).any(|r| names.contains(&r));
            Queued {
                gain: (negatives.len() - survivors.len()) * 1_000_000 / constraints,
                coverage: self.entities.iter().filter(covers).count(),
                constraints: Reverse(constraints),
                context: Reverse(context),
                survivors,
            }
        };
        let mut seen = HashSet::default();
        let mut queue = BinaryHeap::from([evaluate(start, negatives)]);
        let mut negative = positive;
        while let Some(Queued { context: Reverse(context), survivors, .. }) = queue.pop() {
            match survivors.first() {
                None => return Ok(context),
                Some(&survivor) => negative = survivor,
            }
            for grown in tuples.extensions(&context) {
                if began.elapsed() > self.timeout {
                    return Err(Failure::Timeout(self.timeout));
                }
                if seen.insert(grown.key()) {
                    queue.push(evaluate(grown, &survivors));
                }
            }
        }
        Err(Failure::Indistinguishable { positive, negative })
    }
}
