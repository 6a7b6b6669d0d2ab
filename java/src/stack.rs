//! Room for recursion over deep trees.

use std::{panic, thread};

/// What any pass may use for each level of a syntax tree, and besides that.
const PER_LEVEL: usize = 16 << 10;
const BASE: usize = 1 << 20;
/// The depth that fits on a thread's usual 2 MiB, which nearly all files stay under.
const SHALLOW: usize = 48;

/// Runs `pass` on a stack that fits a tree of this depth. `None` if there is no memory for one.
pub(crate) fn with_stack_for<T: Send>(depth: usize, pass: impl FnOnce() -> T + Send) -> Option<T> {
    if depth <= SHALLOW {
        return Some(pass());
    }
    thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(BASE + depth * PER_LEVEL);
        let outcome = builder.spawn_scoped(scope, pass).ok()?.join();
        Some(outcome.unwrap_or_else(|payload| panic::resume_unwind(payload)))
    })
}
