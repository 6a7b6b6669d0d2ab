//! Watches an evaluation from all its threads: limits, cancellation, progress and the profile.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU32, AtomicU64, AtomicUsize};
use std::time::{Duration, Instant};

use super::{Failure, FailureKind, Profile, Settings, Strategies};
use crate::ir::{Program, RelationId, RuleId};

const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// How far a long evaluation has come.
#[derive(Clone, Debug)]
pub struct Progress {
    relation: String,
    tuples: u64,
    round: u32,
    elapsed: Duration,
}

impl Progress {
    /// The relation being computed. Of several that depend on each other, it is the one that grows
    /// fastest.
    pub fn relation(&self) -> &str {
        &self.relation
    }

    /// About how many rows it has so far.
    pub fn tuples(&self) -> u64 {
        self.tuples
    }

    /// The round of its recursion, or 0 outside one.
    pub fn round(&self) -> u32 {
        self.round
    }

    /// The time since evaluation began.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }
}

/// Why a plan stopped early.
#[derive(Debug)]
pub(crate) enum Stop {
    Error(String),
    Cancelled,
    Timeout,
    MemoryLimit,
    /// The receiver of the rows has all that it wants.
    Satisfied,
}

/// A [`Stop`], with the rule that was running.
#[derive(Debug)]
pub(crate) struct Halt {
    pub(crate) rule: Option<RuleId>,
    pub(crate) stop: Stop,
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self { rule: None, stop }
    }
}

pub(crate) struct Monitor<'a> {
    program: &'a Program,
    settings: &'a Settings,
    started: Instant,
    /// When progress was last reported, in milliseconds since the start.
    reported: AtomicU64,
    relation: AtomicU32,
    tuples: AtomicU64,
    round: AtomicU32,
    /// The bytes of relations, with what has been charged since they were last counted.
    relation_bytes: AtomicUsize,
    /// The bytes of the symbols and records that rules have made.
    value_bytes: AtomicUsize,
    /// By rule, nanoseconds and rows. Empty unless a profile is wanted.
    totals: Vec<[AtomicU64; 2]>,
}

impl<'a> Monitor<'a> {
    pub(super) fn new(program: &'a Program, settings: &'a Settings) -> Self {
        let profiled = if settings.profile { program.rules.len() } else { 0 };
        Self {
            program,
            settings,
            started: Instant::now(),
            reported: AtomicU64::new(0),
            relation: AtomicU32::new(0),
            tuples: AtomicU64::new(0),
            round: AtomicU32::new(0),
            relation_bytes: AtomicUsize::new(0),
            value_bytes: AtomicUsize::new(0),
            totals: (0..profiled).map(|_| Default::default()).collect(),
        }
    }

    pub(crate) fn strategies(&self) -> Strategies {
        self.settings.strategies
    }

    /// Says which relation is growing.
    pub(super) fn watch(&self, relation: RelationId, tuples: usize, round: u32) {
        self.relation.store(relation.0, Relaxed);
        self.tuples.store(tuples as u64, Relaxed);
        self.round.store(round, Relaxed);
    }

    /// Stops the evaluation if it is cancelled or out of time, and reports progress when that is
    /// due.
    pub(crate) fn check(&self) -> Result<(), Stop> {
        let Settings { cancel, timeout, progress, .. } = self.settings;
        if cancel.as_ref().is_some_and(|cancel| cancel.load(Relaxed)) {
            return Err(Stop::Cancelled);
        }
        if timeout.is_some_and(|timeout| self.started.elapsed() >= timeout) {
            return Err(Stop::Timeout);
        }
        if let Some(report) = progress {
            let (elapsed, last) = (self.started.elapsed(), self.reported.load(Relaxed));
            let is_due = elapsed >= Duration::from_millis(last) + PROGRESS_INTERVAL;
            if is_due
                && self
                    .reported
                    .compare_exchange(last, elapsed.as_millis() as u64, Relaxed, Relaxed)
                    .is_ok()
            {
                let (tuples, round) = (self.tuples.load(Relaxed), self.round.load(Relaxed));
                report(&Progress {
                    relation: self.relation_name().to_owned(),
                    tuples,
                    round,
                    elapsed,
                });
            }
        }
        Ok(())
    }

    /// Replaces the estimate of what relations take by a count, which is made only if there is a
    /// limit.
    pub(super) fn recount(&self, bytes: impl FnOnce() -> usize) -> Result<(), Stop> {
        if self.settings.max_memory.is_some() {
            self.relation_bytes.store(bytes(), Relaxed);
        }
        self.require_room(0)
    }

    /// Notes memory that rows have taken.
    #[inline]
    pub(crate) fn charge(&self, bytes: usize) -> Result<(), Stop> {
        self.add(&self.relation_bytes, bytes)
    }

    /// Notes memory that a symbol or record has taken.
    pub(crate) fn charge_value(&self, bytes: usize) -> Result<(), Stop> {
        self.add(&self.value_bytes, bytes)
    }

    /// An account for memory that is given back when the account is dropped.
    pub(super) fn loan(&self) -> Loan<'_> {
        Loan { monitor: self, bytes: 0 }
    }

    /// Notes rows that the growing relation has gained.
    pub(crate) fn count_rows(&self, rows: usize) {
        if rows > 0 {
            self.tuples.fetch_add(rows as u64, Relaxed);
        }
    }

    pub(crate) fn require_room(&self, bytes: usize) -> Result<(), Stop> {
        let used = || self.relation_bytes.load(Relaxed) + self.value_bytes.load(Relaxed);
        match self.settings.max_memory {
            Some(limit) if used() + bytes > limit => Err(Stop::MemoryLimit),
            _ => Ok(()),
        }
    }

    #[inline]
    fn add(&self, total: &AtomicUsize, bytes: usize) -> Result<(), Stop> {
        if bytes == 0 || self.settings.max_memory.is_none() {
            return Ok(());
        }
        total.fetch_add(bytes, Relaxed);
        self.require_room(0)
    }

    /// The present time, if a profile is wanted.
    #[inline]
    pub(crate) fn start_timing(&self) -> Option<Instant> {
        self.settings.profile.then(Instant::now)
    }

    /// Adds the time since `started`, and some derived rows, to a rule's profile.
    #[inline]
    pub(crate) fn record(&self, rule: RuleId, started: Option<Instant>, rows: u64) {
        if let Some(started) = started {
            let [time, tuples] = &self.totals[rule.index()];
            time.fetch_add(started.elapsed().as_nanos() as u64, Relaxed);
            tuples.fetch_add(rows, Relaxed);
        }
    }

    pub(super) fn profile(&self) -> Option<Profile> {
        let totals = self
            .totals
            .iter()
            .map(|[time, tuples]| (Duration::from_nanos(time.load(Relaxed)), tuples.load(Relaxed)));
        self.settings.profile.then(|| Profile::new(self.program, totals, self.started.elapsed()))
    }

    pub(super) fn failure(&self, halt: Halt) -> Failure {
        let rule = halt.rule.map(|rule| self.program.rule(rule));
        let relation = self.program.relations.get(self.relation.load(Relaxed) as usize);
        let location = rule
            .map(|rule| &rule.location)
            .or(relation.map(|relation| &relation.location))
            .cloned();
        let (kind, message) = match halt.stop {
            Stop::Error(cause) => {
                let place = rule.map(|rule| {
                    format!(" in a rule for `{}`", self.program.relation(rule.head.relation).name)
                });
                (FailureKind::Rule, cause + &place.unwrap_or_default())
            }
            Stop::Cancelled | Stop::Satisfied => {
                (FailureKind::Cancelled, format!("cancelled {}", self.state()))
            }
            Stop::Timeout => {
                let limit = self.settings.timeout.unwrap_or_default();
                (
                    FailureKind::Timeout,
                    format!("the time limit of {limit:?} ran out {}", self.state()),
                )
            }
            Stop::MemoryLimit => {
                let limit = self.settings.max_memory.unwrap_or_default();
                let limit = if limit >= 1 << 20 {
                    format!("{} MiB", limit >> 20)
                } else {
                    format!("{limit} bytes")
                };
                (
                    FailureKind::MemoryLimit,
                    format!("the memory limit of {limit} was reached {}", self.state()),
                )
            }
        };
        Failure { kind, message, location }
    }

    fn state(&self) -> String {
        let (name, tuples) = (self.relation_name(), self.tuples.load(Relaxed));
        match self.round.load(Relaxed) {
            0 => format!("while computing `{name}`, after about {tuples} rows"),
            round => format!(
                "while `{name}` was still growing, with about {tuples} rows in round {round}"
            ),
        }
    }

    fn relation_name(&self) -> &str {
        self.program
            .relations
            .get(self.relation.load(Relaxed) as usize)
            .map_or("", |relation| &relation.name)
    }
}

pub(super) struct Loan<'a> {
    monitor: &'a Monitor<'a>,
    bytes: usize,
}

impl Loan<'_> {
    #[inline]
    pub(super) fn raise_to(&mut self, bytes: usize) -> Result<(), Stop> {
        let more = bytes.saturating_sub(self.bytes);
        self.bytes += more;
        self.monitor.charge(more)
    }
}

impl Drop for Loan<'_> {
    fn drop(&mut self) {
        if self.monitor.settings.max_memory.is_some() {
            self.monitor.relation_bytes.fetch_sub(self.bytes, Relaxed);
        }
    }
}
