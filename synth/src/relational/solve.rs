//! Chooses between the two searches.
//!
//! Selecting rows by a sentence is the paper's problem, and goes to its algorithm. Everything
//! else goes to the search for tuples, which also gets a turn when that algorithm has no query or
//! doubts its own.

use std::time::Instant;

use foldhash::HashSet;
use squid_dl_facts::{Diagnostic, Value};

use super::hints::Hints;
use super::keys::{is_unique, with_keys};
use super::rows::Labelled;
use super::{Found, Problem, Solution, Unsolved};
use crate::{Examples, Failure, Options, Synthesis, Synthesizer, Vocabulary, Warning};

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
            let outcome = self.derive(options.allow, &hints, &|| {
                options.check_limits(began).is_err()
            });
            outcome.unwrap_or_else(|_| match options.check_limits(began) {
                Err(Failure::Cancelled) => Err(Unsolved::Cancelled),
                _ => Err(Unsolved::Timeout(options.timeout)),
            })
        };
        let Some(selected) = self.select(sentence, &options) else {
            return derive();
        };
        if !selected.warnings().is_empty()
            && let Ok(derived) = derive()
            && is_better(&derived, &selected, &hints)
        {
            return Ok(derived);
        }
        Ok(Solution {
            tied: selected.tied().iter().map(Found::from_candidate).collect(),
            warnings: selected
                .warnings()
                .iter()
                .map(|w| Diagnostic::warning(w.to_string()))
                .collect(),
            explanation: selected.explain(),
        })
    }

    /// The paper's algorithm, if the target's rows have a key and a sentence describes them.
    fn select(&self, sentence: &str, options: &Options) -> Option<Synthesis> {
        if !self.target.is_input || sentence.trim().is_empty() {
            return None;
        }
        let (database, name) = (with_keys(&self.database), &self.target.name);
        let (schema, table) = (database.schema(), database.table(name)?);
        let key = schema
            .relation(name)?
            .key_column()
            .filter(|&key| is_unique(table, key))?;

        let key_of = |labelled: &Labelled| labelled.row[key];
        let mut examples = Examples::new();
        for positive in &self.positives {
            examples.positive([key_of(positive)]);
        }
        let wanted: HashSet<Value> = self.positives.iter().map(key_of).collect();
        match &self.negatives {
            Some(listed) => examples.negative(listed.iter().map(key_of)),
            None => examples.negative(
                table
                    .rows()
                    .map(|row| row[key])
                    .filter(|k| !wanted.contains(k)),
            ),
        };
        let vocabulary = Vocabulary::from_schema(schema, &self.task.words);
        let synthesizer = Synthesizer::new(&database, &vocabulary)
            .sentence(sentence)
            .rows_of(name, &self.output_name())
            .options(options.clone().timeout(options.timeout / 2));
        synthesizer.run(&examples).ok()
    }
}

/// Whether `derived` is beyond doubt where `selected` memorises a constant or says less.
fn is_better(derived: &Solution, selected: &Synthesis, hints: &Hints) -> bool {
    let memorizes = selected
        .warnings()
        .iter()
        .any(|w| matches!(w, Warning::LiteralFromExamples(_)));
    let [ours, theirs] = [derived.best().query(), selected.best().query()]
        .map(|query| query.rules.iter().map(|rule| hints.relevance(rule)).max());
    derived.warnings.is_empty() && (memorizes || ours > theirs)
}
