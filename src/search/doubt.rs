//! Finds the result on which equally good queries disagree most.

use std::collections::{BTreeMap, HashSet};
use std::time::Duration;

use rayon::prelude::*;
use squid_dl_facts::Diagnostic;

use super::corpus::{Corpus, Limits};
use super::findings::{Findings, Rows};
use crate::error::Result;
use crate::place::{Place, SourceText, spoken};
use crate::task::{Candidate, Solution};

/// How many rivals are evaluated beside every search. Few, since nobody asked for them.
pub(crate) const USUAL_RIVALS: usize = 3;
/// A rival that takes longer is left out, rather than hold up the results.
const RIVAL_TIMEOUT: Duration = Duration::from_secs(3);

/// Something that a query finds.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
    pub(super) fn show(&self, headline: &str) -> Diagnostic {
        let diagnostic = Diagnostic::warning(headline);
        let diagnostic = match &self.subject {
            Subject::Row(row) => diagnostic.with_note(format!("the row ({})", row.join(", "))),
            Subject::Construct(place) => match SourceText::read(&place.path) {
                Ok(source) => diagnostic.at(source.location(place)),
                Err(_) => diagnostic.with_note(format!("the {} at {place}", spoken(&place.kind))),
            },
        };
        let (best, rival) = (&self.best, &self.rival);
        let (finds, skips) = if self.is_found_by_best {
            (best, rival)
        } else {
            (rival, best)
        };
        diagnostic
            .with_note(format!("found by: {finds}"))
            .with_note(format!("but not by: {skips}"))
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
            .map(|candidate| candidate.query(name))
            .collect::<Result<Vec<_>>>()?;
        let database = corpus.database(&queries)?;
        let findings = corpus.evaluate(&queries[..1], &database, limits)?;

        let limits = Limits {
            timeout: Some(RIVAL_TIMEOUT),
            ..limits.clone()
        };
        let others: Vec<(&str, Findings)> = (queries[1..].par_chunks(1).zip(&candidates[1..]))
            .filter_map(|(query, candidate)| {
                Some((
                    candidate.reading(),
                    corpus.evaluate(query, &database, &limits).ok()?,
                ))
            })
            .collect();
        let voters: Vec<(&str, &Findings)> =
            std::iter::once((solution.best().reading(), &findings))
                .chain(
                    others
                        .iter()
                        .map(|(reading, findings)| (*reading, findings)),
                )
                .collect();
        let doubts = doubts(&voters);
        Ok(Self { findings, doubts })
    }
}

/// The first candidates whose readings differ, since only those can be set against each other.
fn contenders(candidates: &[Candidate], most: usize) -> Vec<&Candidate> {
    let mut readings = HashSet::new();
    candidates
        .iter()
        .filter(|candidate| readings.insert(candidate.reading()))
        .take(most)
        .collect()
}

/// `voters` are the readings and findings of the candidates, the best first.
fn doubts(voters: &[(&str, &Findings)]) -> Vec<Doubt> {
    let (best, expected) = voters[0];
    let mut dissenters = BTreeMap::<Subject, Vec<&str>>::new();
    for &(reading, findings) in &voters[1..] {
        for subject in differences(expected, findings) {
            dissenters.entry(subject).or_default().push(reading);
        }
    }
    let mut disputes: Vec<_> = dissenters.into_iter().collect();
    disputes.sort_by_key(|(_, dissenters)| voters.len().abs_diff(2 * dissenters.len()));
    let found: HashSet<Subject> = if disputes.is_empty() {
        HashSet::new()
    } else {
        subjects(expected).collect()
    };
    let doubt = |(subject, dissenters): (Subject, Vec<&str>)| Doubt {
        is_found_by_best: found.contains(&subject),
        subject,
        best: best.to_owned(),
        rival: dissenters[0].to_owned(),
    };
    disputes.into_iter().map(doubt).collect()
}

/// What just one of two queries finds.
fn differences(one: &Findings, other: &Findings) -> Vec<Subject> {
    if subjects(one).eq(subjects(other)) {
        return Vec::new();
    }
    let [one, other] = [one, other].map(|findings| subjects(findings).collect::<HashSet<_>>());
    one.symmetric_difference(&other).cloned().collect()
}

fn subjects(findings: &Findings) -> impl Iterator<Item = Subject> {
    let constructs = findings
        .matches
        .iter()
        .map(|found| Subject::Construct(found.place.clone()));
    let rows = (findings.rows.iter().flat_map(Rows::iter))
        .map(|row| Subject::Row(row.map(|(_, value)| value.to_string()).collect()));
    constructs.chain(rows)
}
