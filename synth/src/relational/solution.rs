//! What synthesis over facts gives: queries, or the reason that there is none.

use std::fmt;
use std::time::Duration;

use squid_dl_facts::{Diagnostic, Schema};

use crate::Candidate;
use crate::rule::{Notes, Query};

/// The queries that fit a [`Problem`](super::Problem) best.
#[derive(Clone, Debug)]
pub struct Solution {
    pub(super) tied: Vec<Found>,
    pub(super) warnings: Vec<Diagnostic>,
    pub(super) explanation: String,
}

impl Solution {
    /// The best query.
    pub fn best(&self) -> &Found {
        &self.tied[0]
    }

    /// The best query, and those that rank as high.
    pub fn tied(&self) -> &[Found] {
        &self.tied
    }

    /// Reasons to doubt that the best query is what was meant.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// What each stage of the search did.
    pub fn explain(&self) -> &str {
        &self.explanation
    }
}

/// A query that fits, in all the forms in which it can be shown.
#[derive(Clone, Debug)]
pub struct Found {
    query: Query,
    reading: String,
    datalog: String,
    sql: String,
    dot: String,
}

impl Found {
    pub(super) fn from_query(query: Query, schema: &Schema, sentence: Option<&str>) -> Self {
        let reading = query.reading(schema);
        let notes = Notes::new(sentence, Some(&reading));
        let (datalog, sql) = (query.datalog(schema, &notes), query.sql(schema, &notes));
        Self { dot: query.dot(schema), query, reading, datalog, sql }
    }

    pub(super) fn from_candidate(candidate: &Candidate) -> Self {
        Self {
            query: candidate.query().clone(),
            reading: candidate.reading().to_owned(),
            datalog: candidate.datalog(),
            sql: candidate.sql(),
            dot: candidate.dot(),
        }
    }

    /// The query itself, which names its output relation and its inputs.
    pub fn query(&self) -> &Query {
        &self.query
    }

    /// The query in plain English.
    pub fn reading(&self) -> &str {
        &self.reading
    }

    /// The query as a Soufflé program that stands alone.
    pub fn datalog(&self) -> String {
        self.datalog.clone()
    }

    /// The query as SQL, after the definitions of its tables.
    pub fn sql(&self) -> String {
        self.sql.clone()
    }

    /// The query as a Graphviz graph.
    pub fn dot(&self) -> String {
        self.dot.clone()
    }
}

/// Why there is no query.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Unsolved {
    /// It is proven that none exists.
    Impossible(Diagnostic),
    /// None exists within the bounds of the search.
    Bounds(Diagnostic),
    /// The time ran out.
    Timeout(Duration),
    /// The caller stopped the search.
    Cancelled,
}

impl Unsolved {
    /// The reason, for a user.
    pub fn diagnostic(&self) -> Diagnostic {
        match self {
            Self::Impossible(reason) | Self::Bounds(reason) => reason.clone(),
            Self::Timeout(limit) => Diagnostic::error(format!("no query was found in {limit:?}")),
            Self::Cancelled => Diagnostic::error("the search was cancelled"),
        }
    }
}

impl fmt::Display for Unsolved {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.diagnostic().fmt(f)
    }
}

impl std::error::Error for Unsolved {}
