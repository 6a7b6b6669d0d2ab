//! Chooses between the two searches.
//!
//! Selecting rows by a sentence is the paper's problem, and goes to its algorithm. Everything
//! else goes to the search for tuples, which also gets a turn when that algorithm has no query or
//! doubts its own.

use std::time::Instant;

use foldhash::HashSet;
use squid_dl_engine::Program;
use squid_dl_facts::{Database, Diagnostic, Value};

use super::hints::Hints;
use super::keys::{is_unique, with_keys};
use super::{Found, Problem, Solution, Unsolved};
use crate::{Candidate, Examples, Failure, Options, Synthesis, Synthesizer, Vocabulary, Warning};

/// The paper's algorithm checks each candidate on each example. So of many negatives it gets this
/// many, and then as many again of those that its query still selects.
const NEGATIVES_AT_ONCE: usize = 1000;

impl Problem {
    /// Finds the best query that gives every positive and no negative.
    ///
    /// A query may use only what both the task and `options` allow.
    pub fn solve(&self, options: &Options) -> Result<Solution, Unsolved> {
        let began = Instant::now();
        let options = options.clone().allow(self.task.allow.and(options.allow));
        let sentence = self.task.description.as_deref().unwrap_or_default();
        let hints = Hints::new(sentence, self.database.schema(), &self.task.words);
        let derive = || {
            let outcome =
                self.derive(options.allow, &hints, &|| options.check_limits(began).is_err());
            outcome.unwrap_or_else(|_| match options.check_limits(began) {
                Err(Failure::Cancelled) => Err(Unsolved::Cancelled),
                _ => Err(Unsolved::Timeout(options.timeout)),
            })
        };
        let Some((tied, selected)) = self.select(sentence, &options) else {
            return derive();
        };
        if is_doubtful(&selected, &hints)
            && let Ok(derived) = derive()
            && is_better(&derived, &selected, &hints)
        {
            return Ok(derived);
        }
        Ok(Solution {
            tied: tied.iter().map(Found::from_candidate).collect(),
            warnings: selected
                .warnings()
                .iter()
                .map(|w| Diagnostic::warning(w.to_string()))
                .collect(),
            explanation: selected.explain(),
        })
    }

    /// The paper's algorithm, if the target's rows have a key and a sentence describes them.
    /// Returns the tied candidates that fit all the examples too.
    fn select(&self, sentence: &str, options: &Options) -> Option<(Vec<Candidate>, Synthesis)> {
        if !self.target.is_input || sentence.trim().is_empty() {
            return None;
        }
        let (database, name) = (with_keys(&self.database), &self.target.name);
        let (schema, table) = (database.schema(), database.table(name)?);
        let key = schema.relation(name)?.key_column().filter(|&key| is_unique(table, key))?;

        let wanted: HashSet<Value> =
            self.positives.iter().map(|positive| positive.row[key]).collect();
        let unwanted: Vec<Value> = match &self.negatives {
            Some(listed) => listed.iter().map(|negative| negative.row[key]).collect(),
            None => table.rows().map(|row| row[key]).filter(|key| !wanted.contains(key)).collect(),
        };
        let mut examples = Examples::new();
        for positive in &self.positives {
            examples.positive([positive.row[key]]);
        }
        examples.negative(sample(&unwanted));

        let vocabulary = Vocabulary::from_schema(schema, &self.task.words);
        let synthesizer = Synthesizer::new(&database, &vocabulary)
            .sentence(sentence)
            .rows_of(name, &self.output_name());
        let began = Instant::now();
        loop {
            let options =
                options.clone().timeout((options.timeout / 2).checked_sub(began.elapsed())?);
            let synthesis = synthesizer.clone().options(options).run(&examples).ok()?;
            if unwanted.len() <= NEGATIVES_AT_ONCE {
                return Some((synthesis.tied().to_vec(), synthesis));
            }
            let mistakes = |candidate: &Candidate| {
                let found = selected_keys(candidate, key, &database)?;
                Some(Vec::from_iter(unwanted.iter().copied().filter(|key| found.contains(key))))
            };
            let wrong = mistakes(synthesis.best())?;
            if wrong.is_empty() {
                let fitting = synthesis.tied()[1..]
                    .iter()
                    .filter(|c| mistakes(c).is_some_and(|m| m.is_empty()));
                return Some((
                    [synthesis.best()].into_iter().chain(fitting).cloned().collect(),
                    synthesis,
                ));
            }
            examples.negative(sample(&wrong));
        }
    }
}

fn sample(keys: &[Value]) -> impl Iterator<Item = Value> {
    keys.iter().copied().step_by(keys.len().div_ceil(NEGATIVES_AT_ONCE).max(1))
}

fn selected_keys(candidate: &Candidate, key: usize, database: &Database) -> Option<HashSet<Value>> {
    let program = Program::parse(&candidate.datalog()).ok()?;
    let results = program.run().database(database).evaluate().ok()?;
    Some(results.table(candidate.query().name())?.rows().map(|row| row[key]).collect())
}

fn memorizes(selected: &Synthesis) -> bool {
    selected.warnings().iter().any(|warning| matches!(warning, Warning::LiteralFromExamples(_)))
}

/// Whether `selected` memorises a constant, or may leave out something that another search could say.
fn is_doubtful(selected: &Synthesis, hints: &Hints) -> bool {
    let says_less =
        hints.has_constants() || !hints.unused_words(&selected.best().query().rules).is_empty();
    memorizes(selected) || !selected.warnings().is_empty() && says_less
}

/// Whether `derived` is beyond doubt where `selected` memorises a constant or says less.
fn is_better(derived: &Solution, selected: &Synthesis, hints: &Hints) -> bool {
    let [ours, theirs] = [derived.best().query(), selected.best().query()]
        .map(|query| query.rules.iter().map(|rule| hints.relevance(rule)).max());
    derived.warnings.is_empty() && (memorizes(selected) || ours > theirs)
}
