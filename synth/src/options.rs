//! The bounds of a search, and the paper's variants of it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::Failure;
use crate::task::Allow;

/// How candidates are ordered.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ranking {
    /// By how much of the sentence they cover, and by how simple they are.
    #[default]
    Both,
    /// By simplicity alone. The sentence only names the kind that is sought.
    Complexity,
    /// By coverage alone, whatever their size.
    Coverage,
}

/// What a search may do. The defaults suit code search.
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) multiplicity: usize,
    pub(crate) max_size: usize,
    pub(crate) beam: usize,
    pub(crate) timeout: Duration,
    pub(crate) cancel: Option<Arc<AtomicBool>>,
    pub(crate) allow: Allow,
    pub(crate) reduction: bool,
    pub(crate) bounded_refinement: bool,
    pub(crate) ranking: Ranking,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            multiplicity: 2,
            max_size: 32,
            beam: 48,
            timeout: Duration::from_secs(10),
            cancel: None,
            allow: Allow::ALL,
            reduction: true,
            bounded_refinement: true,
            ranking: Ranking::Both,
        }
    }
}

impl Options {
    /// The paper's *K*: how often a query may use one relation beyond what the sentence asks for.
    /// The default is 2.
    #[must_use]
    pub fn multiplicity(self, multiplicity: usize) -> Self {
        Self { multiplicity, ..self }
    }

    /// The most conditions that a query may have. The default is 32.
    #[must_use]
    pub fn max_size(self, max_size: usize) -> Self {
        Self { max_size, ..self }
    }

    /// How many queries are refined at each stage before the rest are put off. The default is 48.
    /// With `usize::MAX` the result is the best within the bounds, however long that takes.
    #[must_use]
    pub fn beam(self, beam: usize) -> Self {
        Self { beam: beam.max(1), ..self }
    }

    /// Gives up after this long. The default is ten seconds.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// Gives up once `flag` is set.
    #[must_use]
    pub fn cancel(self, flag: Arc<AtomicBool>) -> Self {
        Self { cancel: Some(flag), ..self }
    }

    /// What a query may have besides joins. The default is everything.
    #[must_use]
    pub fn allow(self, allow: Allow) -> Self {
        Self { allow, ..self }
    }

    /// With `false`, dummy relations stay: the paper's SquidNrr.
    #[must_use]
    pub fn reduction(self, reduction: bool) -> Self {
        Self { reduction, ..self }
    }

    /// With `false`, queries that have lost a positive are refined too: the paper's SquidNbr.
    #[must_use]
    pub fn bounded_refinement(self, bounded_refinement: bool) -> Self {
        Self { bounded_refinement, ..self }
    }

    /// How candidates are ordered.
    #[must_use]
    pub fn ranking(self, ranking: Ranking) -> Self {
        Self { ranking, ..self }
    }

    /// Fails if a search that began then should stop.
    pub(crate) fn check_limits(&self, began: Instant) -> Result<(), Failure> {
        if self.cancel.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Err(Failure::Cancelled)
        } else if began.elapsed() >= self.timeout {
            Err(Failure::Timeout(self.timeout))
        } else {
            Ok(())
        }
    }
}
