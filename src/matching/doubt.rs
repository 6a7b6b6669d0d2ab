//! Finds the result on which equally good queries disagree most.

use std::collections::HashSet;
use std::time::Duration;

use rayon::prelude::*;
use squid_dl_engine::Results;
use squid_dl_facts::{Diagnostic, Value};

use super::corpus::{Corpus, Limits};
use super::findings::Findings;
use super::query::Query;
use crate::error::Result;
use crate::place::{Place, spoken};
use crate::task::{Candidate, Solution};

/// How many rivals are evaluated beside every search. Few, since nobody asked for them.
pub(crate) const USUAL_RIVALS: usize = 3;
/// A rival that takes longer is left out, rather than hold up the results.
const RIVAL_TIMEOUT: Duration = Duration::from_secs(3);
/// More than anybody would skip through.
const MAX_DOUBTS: usize = 200;

/// Something that a query finds.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Subject {
    Construct(Place),
    Row(Vec<String>),
}

/// A subject that some of the best queries find and others do not.
pub(crate) struct Doubt {
    pub(crate) subject: Subject,
    pub(crate) is_found_by_best: bool,
    /// The reading of the best query.
    best: String,
    /// The reading of the next that does the opposite.
    pub(crate) rival: String,
}

impl Doubt {
    /// Shows the subject, and one query on each side of it.
    pub(crate) fn show(&self, headline: &str) -> Diagnostic {
        let diagnostic = Diagnostic::warning(headline);
        let diagnostic = match &self.subject {
            Subject::Row(row) => diagnostic.with_note(format!("the row ({})", row.join(", "))),
            Subject::Construct(place) => match place.source() {
                Ok(source) => diagnostic.at(source.location(&place.path, place.span)),
                Err(_) => diagnostic.with_note(format!("the {} at {place}", spoken(&place.kind))),
            },
        };
        let (best, rival) = (&self.best, &self.rival);
        let (finds, skips) = if self.is_found_by_best { (best, rival) } else { (rival, best) };
        diagnostic.with_note(format!("found by: {finds}")).with_note(format!("but not by: {skips}"))
    }
}

/// What the best query finds, and what its rivals dispute.
pub(crate) struct Contest {
    pub(crate) findings: Findings,
    /// The most informative first: the more evenly a subject splits the candidates, the more of
    /// them any answer rules out.
    pub(crate) doubts: Vec<Doubt>,
}

impl Contest {
    /// Evaluates the best query, under `name`, and up to `rivals` tied ones, on one reading of the facts.
    pub(crate) fn hold(
        solution: &Solution,
        name: &str,
        rivals: usize,
        corpus: &Corpus,
        limits: &Limits,
    ) -> Result<Self> {
        let candidates = contenders(solution.candidates(), 1 + rivals);
        let queries = candidates
            .iter()
            .map(|candidate| Query::synthesized(name, candidate))
            .collect::<Result<Vec<_>>>()?;
        let database = corpus.database(&queries)?;
        let evaluate = |query: &Query, limits: &Limits| {
            corpus.run(&query.program, &database, limits).evaluate()
        };
        let results = evaluate(&queries[0], limits)?;
        let findings = corpus.findings([(&queries[0], &results)]);
        if queries.len() == 1 {
            return Ok(Self { findings, doubts: Vec::new() });
        }

        let expected = keys(&queries[0], &results, corpus);
        let limits = Limits { timeout: Some(RIVAL_TIMEOUT), ..limits.clone() };
        let others: Vec<(&str, Vec<Key>)> = (queries[1..].par_iter().zip(&candidates[1..]))
            .filter_map(|(query, candidate)| {
                Some((candidate.reading(), keys(query, &evaluate(query, &limits).ok()?, corpus)))
            })
            .collect();
        let doubts = disputes(&expected, &others).into_iter().filter_map(|(key, rival)| {
            Some(Doubt {
                subject: key.subject(corpus)?,
                is_found_by_best: expected.binary_search(key).is_ok(),
                best: solution.best().reading().to_owned(),
                rival: rival.to_owned(),
            })
        });
        Ok(Self { findings, doubts: doubts.take(MAX_DOUBTS).collect() })
    }
}

/// The first candidates whose readings differ, since only those can be set against each other.
fn contenders(candidates: &[Candidate], most: usize) -> Vec<&Candidate> {
    let mut readings = HashSet::new();
    candidates.iter().filter(|candidate| readings.insert(candidate.reading())).take(most).collect()
}

/// A subject as it is compared. Finding a node's place is slow, and is left until it is shown.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Node(Value),
    Row(Vec<String>),
}

impl Key {
    fn subject(&self, corpus: &Corpus) -> Option<Subject> {
        match self {
            Self::Node(node) => Some(Subject::Construct(corpus.project()?.locate(*node)?.into())),
            Self::Row(row) => Some(Subject::Row(row.clone())),
        }
    }
}

/// What a synthesized query finds, in order.
fn keys(query: &Query, results: &Results, corpus: &Corpus) -> Vec<Key> {
    let mut keys = Vec::new();
    for output in query.program.outputs() {
        if corpus.has_matches(&query.program, output) {
            let rows = results.table(&output.name).into_iter().flat_map(|table| table.rows());
            keys.extend(rows.map(|row| Key::Node(row[0])));
        } else {
            let rows = results.rows(&output.name);
            keys.extend(rows.map(|row| Key::Row(row.iter().map(ToString::to_string).collect())));
        }
    }
    keys.sort();
    keys
}

/// Each key on which some of `rivals` differ from the best, with the reading of the first of them.
/// The most evenly disputed come first.
fn disputes<'a>(best: &'a [Key], rivals: &'a [(&str, Vec<Key>)]) -> Vec<(&'a Key, &'a str)> {
    let only_in = |one: &'a [Key], other: &'a [Key]| {
        one.iter().filter(move |key| other.binary_search(key).is_err())
    };
    let mut dissents: Vec<(&Key, &str)> = (rivals.iter())
        .flat_map(|(reading, keys)| {
            only_in(best, keys).chain(only_in(keys, best)).map(|key| (key, *reading))
        })
        .collect();
    dissents.sort_by_key(|&(key, _)| key);
    let mut disputes: Vec<_> = dissents.chunk_by(|a, b| a.0 == b.0).collect();
    disputes.sort_by_key(|dissenters| (1 + rivals.len()).abs_diff(2 * dissenters.len()));
    disputes.into_iter().map(|dissenters| dissenters[0]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_most_even_split_comes_first() {
        let keys = |nodes: &[Value]| nodes.iter().copied().map(Key::Node).collect::<Vec<_>>();
        let best = keys(&[1, 2, 5]);
        let rivals = [("a", keys(&[1, 2, 3])), ("b", keys(&[1, 4])), ("c", keys(&[1, 2, 4]))];
        let expected = [(4, "b"), (2, "b"), (3, "a"), (5, "a")];
        let expected = expected.map(|(node, rival)| (Key::Node(node), rival));
        assert!(
            disputes(&best, &rivals)
                .into_iter()
                .eq(expected.iter().map(|(key, rival)| (key, *rival)))
        );
    }
}
