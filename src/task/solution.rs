//! One face for the results of synthesis from code and from rows.

use squid_dl_facts::Diagnostic;
use squid_dl_synth::{QueryGraph, Synthesis, relational};

/// The best query for a task, with those that are tied with it.
pub(crate) struct Solution {
    candidates: Vec<Candidate>,
    warnings: Vec<Diagnostic>,
    explanation: String,
}

impl Solution {
    pub(super) fn over_code(synthesis: &Synthesis, mut warnings: Vec<Diagnostic>) -> Self {
        warnings.extend(
            synthesis.warnings().iter().map(|warning| Diagnostic::warning(warning.to_string())),
        );
        Self {
            candidates: synthesis.tied().iter().cloned().map(Candidate::Code).collect(),
            warnings,
            explanation: synthesis.explain(),
        }
    }

    pub(super) fn over_facts(solution: &relational::Solution) -> Self {
        Self {
            candidates: solution.tied().iter().cloned().map(Candidate::Facts).collect(),
            warnings: solution.warnings().to_vec(),
            explanation: solution.explain().to_owned(),
        }
    }

    pub(crate) fn best(&self) -> &Candidate {
        &self.candidates[0]
    }

    /// The best first.
    pub(crate) fn candidates(&self) -> &[Candidate] {
        &self.candidates
    }

    pub(crate) fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    pub(super) fn explanation(&self) -> &str {
        &self.explanation
    }
}

pub(crate) enum Candidate {
    Code(squid_dl_synth::Candidate),
    Facts(relational::Found),
}

impl Candidate {
    pub(crate) fn reading(&self) -> &str {
        match self {
            Self::Code(candidate) => candidate.reading(),
            Self::Facts(found) => found.reading(),
        }
    }

    pub(crate) fn datalog(&self) -> String {
        match self {
            Self::Code(candidate) => candidate.datalog(),
            Self::Facts(found) => found.datalog(),
        }
    }

    pub(crate) fn sql(&self) -> String {
        match self {
            Self::Code(candidate) => candidate.sql(),
            Self::Facts(found) => found.sql(),
        }
    }

    pub(crate) fn dot(&self) -> String {
        match self {
            Self::Code(candidate) => candidate.dot(),
            Self::Facts(found) => found.dot(),
        }
    }

    pub(crate) fn graph(&self) -> Option<&QueryGraph> {
        match self {
            Self::Code(candidate) => Some(candidate.graph()),
            Self::Facts(_) => None,
        }
    }
}
