//! Finds the result on which equally good queries disagree most.

use std::collections::BTreeMap;

use squid_dl_facts::Diagnostic;

use super::corpus::{Corpus, Limits};
use super::findings::Findings;
use crate::error::Result;
use crate::place::{Place, SourceText, spoken};
use crate::task::Solution;

/// Something that a query finds.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Subject {
    Construct(Place),
    Row(Vec<String>),
}

/// A subject that some of the best queries find and others do not.
pub(crate) struct Doubt {
    pub(crate) subject: Subject,
    /// Whether each candidate finds it, the best first.
    votes: Vec<bool>,
}

impl Doubt {
    pub(crate) fn is_found_by_best(&self) -> bool {
        self.votes[0]
    }

    /// The reading of the best candidate that does the opposite of the very best.
    pub(crate) fn rival<'a>(&self, solution: &'a Solution) -> &'a str {
        let rival = self.votes.iter().position(|&vote| vote != self.votes[0]);
        solution.candidates()[rival.unwrap_or(0)].reading()
    }

    /// Shows the subject, and one query on each side of it.
    pub(super) fn show(&self, headline: &str, solution: &Solution) -> Diagnostic {
        let diagnostic = Diagnostic::warning(headline);
        let diagnostic = match &self.subject {
            Subject::Row(row) => diagnostic.with_note(format!("the row ({})", row.join(", "))),
            Subject::Construct(place) => match SourceText::read(&place.path) {
                Ok(source) => diagnostic.at(source.location(place)),
                Err(_) => diagnostic.with_note(format!("the {} at {place}", spoken(&place.kind))),
            },
        };
        let (best, rival) = (solution.best().reading(), self.rival(solution));
        let (finds, skips) = if self.is_found_by_best() {
            (best, rival)
        } else {
            (rival, best)
        };
        diagnostic
            .with_note(format!("found by: {finds}"))
            .with_note(format!("but not by: {skips}"))
    }
}

/// What up to `rivals` tied candidates dispute with the best, whose `findings` are known.
///
/// The most informative comes first: the more evenly a subject splits the candidates, the more of
/// them any answer rules out.
pub(crate) fn doubts(
    solution: &Solution,
    findings: &Findings,
    rivals: usize,
    corpus: &Corpus,
    limits: &Limits,
) -> Result<Vec<Doubt>> {
    let queries = (solution.candidates().iter().skip(1).take(rivals))
        .map(|candidate| candidate.query("rival"))
        .collect::<Result<Vec<_>>>()?;
    if queries.is_empty() {
        return Ok(Vec::new());
    }
    let others = corpus.search(&queries, limits)?;
    let mut votes = BTreeMap::new();
    for (first_voter, findings) in [(0, findings), (1, &others)] {
        for (output, subject) in subjects(findings) {
            votes
                .entry(subject)
                .or_insert_with(|| vec![false; 1 + queries.len()])[first_voter + output] = true;
        }
    }
    let mut doubts: Vec<Doubt> = (votes.into_iter())
        .filter(|(_, votes)| votes.contains(&false))
        .map(|(subject, votes)| Doubt { subject, votes })
        .collect();
    doubts.sort_by_key(|doubt| {
        let ayes = doubt.votes.iter().filter(|&&vote| vote).count();
        ayes.abs_diff(doubt.votes.len() - ayes)
    });
    Ok(doubts)
}

fn subjects(findings: &Findings) -> impl Iterator<Item = (usize, Subject)> {
    let constructs = (findings.matches.iter())
        .map(|found| (found.output.0, Subject::Construct(found.place.clone())));
    let rows = findings.rows.iter().flat_map(|rows| {
        let fields = rows
            .iter()
            .map(|row| row.map(|(_, value)| value.to_string()).collect());
        fields.map(|fields| (rows.output.0, Subject::Row(fields)))
    });
    constructs.chain(rows)
}
