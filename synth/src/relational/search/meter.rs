//! Limits on the search. Optional work is limited in steps, so results do not depend on the clock.

use std::cell::Cell;

/// How many steps pass between two looks at the clock.
const POLL_STEPS: u64 = 1 << 14;

/// Why a piece of work stopped before its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    /// It used up the steps that it was given.
    OutOfSteps,
    /// The caller wants the whole search to stop.
    Interrupted,
}

pub(crate) struct Meter<'a> {
    spent: Cell<u64>,
    limit: Cell<u64>,
    is_interrupted: &'a dyn Fn() -> bool,
}

impl<'a> Meter<'a> {
    pub(crate) fn new(is_interrupted: &'a dyn Fn() -> bool) -> Self {
        Self { spent: Cell::new(0), limit: Cell::new(u64::MAX), is_interrupted }
    }

    pub(super) fn spent(&self) -> u64 {
        self.spent.get()
    }

    #[inline]
    pub(super) fn spend(&self, steps: usize) -> Result<(), Halt> {
        let before = self.spent.replace(self.spent.get() + steps as u64);
        if before / POLL_STEPS != self.spent.get() / POLL_STEPS && (self.is_interrupted)() {
            Err(Halt::Interrupted)
        } else if self.spent.get() > self.limit.get() {
            Err(Halt::OutOfSteps)
        } else {
            Ok(())
        }
    }

    /// The result of `work`, or `None` if it needs more than `steps`.
    pub(super) fn within<T>(
        &self,
        steps: u64,
        work: impl FnOnce() -> Result<T, Halt>,
    ) -> Result<Option<T>, Halt> {
        let outer = self.limit.get();
        self.limit.set(outer.min(self.spent.get().saturating_add(steps)));
        let result = work();
        self.limit.set(outer);
        match result {
            Err(Halt::OutOfSteps) if self.spent.get() <= outer => Ok(None),
            result => result.map(Some),
        }
    }
}
