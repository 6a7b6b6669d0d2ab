//! Runs a synthesis from the sentence to the checked candidates.

use std::time::{Duration, Instant};

use foldhash::HashSet;
use squid_dl_engine::{ErrorKind, Program};
use squid_dl_facts::{Database, Relation, Value};

use crate::graph::Graph;
use crate::output::{self, Head};
use crate::sentence::{self, Parse};
use crate::vocabulary::ConceptId;
use crate::{
    Candidate, Examples, Failure, Options, Ranking, Statistics, Synthesis, Vocabulary, search,
};

/// Keeps the engine's deadline within what a clock can count.
const LONGEST_RUN: Duration = Duration::from_secs(1 << 30);

/// Writes the query that separates examples and says what a sentence says.
#[derive(Clone)]
pub struct Synthesizer<'a> {
    database: &'a Database,
    vocabulary: &'a Vocabulary,
    sentence: Option<String>,
    kind: Option<String>,
    head: Head,
    options: Options,
}

impl<'a> Synthesizer<'a> {
    /// A synthesizer over the facts of the examples. `vocabulary` must be for their schema.
    pub fn new(database: &'a Database, vocabulary: &'a Vocabulary) -> Self {
        Self {
            database,
            vocabulary,
            sentence: None,
            kind: None,
            head: Head::Entity,
            options: Options::default(),
        }
    }

    /// What is sought, in English.
    #[must_use]
    pub fn sentence(self, sentence: &str) -> Self {
        Self { sentence: Some(sentence.to_owned()).filter(|text| !text.trim().is_empty()), ..self }
    }

    /// The kind that is sought, by its name or a noun for it, whatever the sentence's subject is.
    #[must_use]
    pub fn kind(self, kind: &str) -> Self {
        Self { kind: Some(kind.to_owned()), ..self }
    }

    /// Seeks whole rows of `relation`, which has a key, and outputs them as `name`.
    #[must_use]
    pub fn rows_of(self, relation: &str, name: &str) -> Self {
        let head = Head::Rows { relation: relation.to_owned(), name: name.to_owned() };
        Self { head, ..self.kind(relation) }
    }

    /// The bounds and variant of the search.
    #[must_use]
    pub fn options(self, options: Options) -> Self {
        Self { options, ..self }
    }

    /// Finds the best queries that match some entity of each positive group and no negative.
    pub fn run(&self, examples: &Examples) -> Result<Synthesis, Failure> {
        let began = Instant::now();
        let kind = self.kind.as_deref().map(|name| self.kind_called(name)).transpose()?;
        check_consistent(examples)?;
        let graph = Graph::new(self.database, self.vocabulary);
        let problem = search::Problem { graph: &graph, examples, options: &self.options, began };
        let mut statistics = Statistics::default();
        let mut states = search::run(problem, self.parses(&graph), kind, &mut statistics)?;
        let best = states[0].clone();
        let is_tied = |state: &search::State| match self.options.ranking {
            Ranking::Coverage => state.lost() == best.lost(),
            _ => state.ties_with(&best),
        };
        states.sort_by_key(|state| !is_tied(state));

        let writer = output::Writer {
            vocabulary: self.vocabulary,
            schema: self.database.schema(),
            sentence: self.sentence.as_deref(),
            head: &self.head,
        };
        let mut candidates: Vec<Candidate> = Vec::new();
        let mut tied = 0;
        for state in &states {
            if !candidates.is_empty() && self.options.check_limits(began).is_err() {
                break;
            }
            let candidate = writer.candidate(state);
            let is_same = |earlier: &Candidate| {
                earlier.query() == candidate.query() || earlier.reading() == candidate.reading()
            };
            if !candidates.iter().any(is_same) {
                tied += usize::from(is_tied(state));
                self.confirm(&candidate, examples)?;
                candidates.push(candidate);
            }
        }
        statistics.elapsed = began.elapsed();
        Ok(writer.synthesis(&best, candidates, tied, statistics))
    }

    fn kind_called(&self, name: &str) -> Result<ConceptId, Failure> {
        self.vocabulary.kind_called(name).ok_or_else(|| {
            let nearest = squid_dl_facts::nearest(name, self.vocabulary.kind_names());
            Failure::UnknownKind { name: name.to_owned(), nearest: nearest.map(str::to_owned) }
        })
    }

    fn parses(&self, graph: &Graph) -> Vec<Parse> {
        let sentence = self.sentence.as_deref().unwrap_or_default();
        let mut parses = sentence::read(sentence, self.vocabulary, &graph.texts());
        if self.options.ranking == Ranking::Complexity {
            parses.truncate(1);
            parses[0].keep_subject();
        }
        parses
    }

    /// Runs the candidate's own program with the engine, which is what its users will do.
    fn confirm(&self, candidate: &Candidate, examples: &Examples) -> Result<(), Failure> {
        let failed = |error: squid_dl_engine::Error| match error.kind() {
            ErrorKind::Timeout => Failure::Timeout(self.options.timeout),
            ErrorKind::Cancelled => Failure::Cancelled,
            _ => Failure::Engine(error.to_string()),
        };
        let query = candidate.query();
        let program = Program::parse(&candidate.datalog()).map_err(failed)?;
        let run = program
            .run()
            .database(self.database)
            .threads(1)
            .timeout(self.options.timeout.min(LONGEST_RUN));
        let results = run
            .cancel_flag(self.options.cancel.clone().unwrap_or_default())
            .evaluate()
            .map_err(failed)?;
        let key = match &self.head {
            Head::Rows { relation, .. } => {
                self.database.schema().relation(relation).and_then(Relation::key_column)
            }
            Head::Entity => None,
        };
        let rows = results.table(query.name()).into_iter().flat_map(|table| table.rows());
        let found: HashSet<Value> = rows.map(|row| row[key.unwrap_or(0)]).collect();
        let any_found =
            |entities: &Vec<Value>| entities.iter().any(|entity| found.contains(entity));
        match examples.positives.iter().all(any_found) && !any_found(&examples.negatives) {
            true => Ok(()),
            false => Err(Failure::Engine(format!(
                "it does not fit the examples:\n{}",
                candidate.datalog()
            ))),
        }
    }
}

/// Finds what makes a search pointless before it starts.
fn check_consistent(examples: &Examples) -> Result<(), Failure> {
    if examples.positives.is_empty() || examples.positives.iter().any(Vec::is_empty) {
        return Err(Failure::NoPositive);
    }
    let wanted: HashSet<Value> = examples.positives.iter().flatten().copied().collect();
    let both: HashSet<Value> =
        examples.negatives.iter().copied().filter(|entity| wanted.contains(entity)).collect();
    match examples.positives.iter().find(|group| group.iter().all(|entity| both.contains(entity))) {
        Some(group) => Err(Failure::Indistinguishable { positive: group[0], negative: group[0] }),
        None => Ok(()),
    }
}
