//! Why a synthesis gave no query.

use std::fmt;
use std::time::Duration;

use squid_dl_facts::Value;

/// Why there is no query.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// No example is positive.
    NoPositive,
    /// The vocabulary has no such kind.
    UnknownKind {
        /// What was asked for.
        name: String,
        /// A kind with a similar name.
        nearest: Option<String>,
    },
    /// Some positive group has nothing of the kind that is sought, or the groups share no kind.
    NoCommonKind {
        /// The kind that was asked for.
        kind: Option<String>,
    },
    /// No query exists, whatever the bounds: the facts say the same of these two.
    Indistinguishable {
        /// The wanted entity.
        positive: Value,
        /// The unwanted one.
        negative: Value,
    },
    /// No query within the bounds fits.
    Bounds {
        /// The paper's *K*.
        multiplicity: usize,
        /// The most conditions in a query.
        max_size: usize,
    },
    /// No query had been found after this long.
    Timeout(Duration),
    /// The caller's flag was set.
    Cancelled,
    /// The engine refused the query that was found, or found that it does not fit.
    Engine(String),
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoPositive => write!(f, "no example is marked as wanted"),
            Self::UnknownKind { name, .. } => write!(f, "there is no kind `{name}`"),
            Self::NoCommonKind { kind: None } => {
                write!(f, "the wanted examples have no kind in common")
            }
            Self::NoCommonKind { kind: Some(kind) } => {
                write!(f, "some wanted example is not of the kind `{kind}`")
            }
            Self::Indistinguishable { .. } => {
                write!(
                    f,
                    "no query fits: the facts cannot tell a wanted example from an unwanted one"
                )
            }
            Self::Bounds { multiplicity, max_size } => write!(
                f,
                "no query fits within the bounds: {max_size} conditions, and {multiplicity} uses of one relation"
            ),
            Self::Timeout(timeout) => write!(f, "no query was found in {timeout:?}"),
            Self::Cancelled => write!(f, "the synthesis was cancelled"),
            Self::Engine(cause) => write!(f, "the query that was found cannot be used: {cause}"),
        }
    }
}

impl std::error::Error for Failure {}
