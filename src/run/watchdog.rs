//! Enforces `--timeout` and `--max-memory` where the engine does not look at them: while the program is read,
//! facts are loaded, a rule is planned or outputs are written.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use squid_dl_facts::{Diagnostic, discard_unfinished_files};

use crate::error::{Error, Result};
use crate::progress::Progress;

const POLL: Duration = Duration::from_millis(20);
/// The engine gets this long to stop by itself, since it can also name the rule.
const GRACE: Duration = Duration::from_millis(500);
/// What the process may take beyond the limit, for its code, stacks and buffers.
const OVERHEAD: usize = 64 << 20;

/// Ends the process when a limit is passed, until it is dropped. It also shows the run's progress.
pub(super) struct Watchdog(Shared);

/// Empty once the run is over.
type Shared = Arc<Mutex<Option<Activity>>>;

struct Activity {
    /// Completes "the limit was reached".
    description: String,
    line: Progress,
}

impl Watchdog {
    pub(super) fn start(timeout: Option<Duration>, max_memory: Option<usize>) -> Result<Self> {
        let shared = Arc::new(Mutex::new(Some(Activity {
            description: "while reading the program".to_owned(),
            line: Progress::new("Running"),
        })));
        if timeout.is_some() || max_memory.is_some() {
            let shared = shared.clone();
            std::thread::Builder::new()
                .spawn(move || watch(&shared, timeout, max_memory))
                .map_err(|error| Error::message(format!("cannot watch the limits: {error}")))?;
        }
        Ok(Self(shared))
    }

    /// Notes that the program is read, and gives the function that follows its evaluation.
    pub(super) fn follow(&self) -> impl Fn(&squid_dl_engine::Progress) + use<> {
        if let Some(activity) = &mut *lock(&self.0) {
            activity.description = "while loading facts or planning".to_owned();
        }
        let shared = self.0.clone();
        move |now| {
            let (relation, rows, round) = (now.relation(), now.tuples(), now.round());
            if let Some(activity) = &mut *lock(&shared) {
                activity.description = format!("after `{relation}` had grown to about {rows} rows");
                activity.line.status(|| format!("{relation}: {rows} rows, round {round}"));
            }
        }
    }
}

impl Drop for Watchdog {
    fn drop(&mut self) {
        *lock(&self.0) = None;
    }
}

fn lock(shared: &Shared) -> MutexGuard<'_, Option<Activity>> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

fn watch(shared: &Shared, timeout: Option<Duration>, max_memory: Option<usize>) {
    let started = Instant::now();
    while lock(shared).is_some() {
        std::thread::sleep(POLL);
        let resident = || memory_stats::memory_stats().map_or(0, |it| it.physical_mem);
        if let Some(limit) = timeout.filter(|&it| started.elapsed().saturating_sub(GRACE) > it) {
            stop(shared, &format!("the time limit of {limit:?} ran out"));
        } else if max_memory.is_some_and(|it| resident().saturating_sub(OVERHEAD) > it) {
            stop(shared, "the memory limit was reached");
        }
    }
}

fn stop(shared: &Shared, cause: &str) {
    // While this is held, the main thread cannot end the run in another way.
    let mut activity = lock(shared);
    if let Some(Activity { description, line }) = activity.take() {
        drop(line);
        let status = Error::from(Diagnostic::error(format!("{cause} {description}"))).report();
        discard_unfinished_files();
        std::process::exit(status as i32);
    }
}
