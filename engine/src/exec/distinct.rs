//! Drops repeated rows in the middle of a join. It only saves work, so it may forget rows and give
//! up.

use super::batch::select;
use super::{Batch, Machine};
use crate::eval::Strategy;
use crate::plan::{Slot, StateId};
use crate::store::{Keys, by_width};

/// The rows that one step has seen lately, and how well that has paid.
#[derive(Default)]
pub(super) struct Recent {
    rows: Option<Keys>,
    /// The rows that went by unexamined since the last trial, and how many should before the next.
    skipped: usize,
    pause: usize,
    /// The rows examined and dropped in this trial.
    examined: usize,
    dropped: usize,
}

/// Runs with fewer rows than this never pay for a table.
const FIRST_PAUSE: usize = 64;
const TRIAL: usize = 4096;
/// The table is emptied at this size, to stay in cache.
const CAPACITY: usize = 1 << 16;

impl Machine<'_> {
    pub(super) fn drop_repeats(&mut self, state: StateId, batch: &mut Batch, carried: &[Slot]) {
        if self.scratch.recent.len() <= state.0 {
            self.scratch.recent.resize_with(state.0 + 1, Recent::default);
        }
        let recent = &mut self.scratch.recent[state.0];
        recent.skipped += batch.len;
        if recent.skipped <= recent.pause.max(FIRST_PAUSE)
            && !self.context.monitor.strategies().forces(Strategy::Projection)
        {
            return;
        }
        let (mut buffer, mut rows) = (self.take_buffer(), self.take_buffer());
        let recent = &mut self.scratch.recent[state.0];
        let seen = recent.rows.get_or_insert_with(|| Keys::new(carried.len(), 0));
        if seen.len() >= CAPACITY {
            seen.clear();
        }
        let keys = batch.rows(carried, &mut buffer);
        by_width!(carried.len(), |width| select(batch.len, &mut rows, |row| {
            seen.insert(&keys[row * width..][..width]).1
        }));
        recent.record(batch.len, batch.len - rows.len());
        self.keep(batch, carried, rows);
        self.return_buffer(buffer);
    }
}

impl Recent {
    fn record(&mut self, examined: usize, dropped: usize) {
        self.examined += examined;
        self.dropped += dropped;
        if self.examined >= TRIAL {
            if self.dropped * 5 < self.examined {
                (self.skipped, self.pause) = (0, (self.pause * 2).clamp(TRIAL * 2, TRIAL * 64));
            }
            (self.examined, self.dropped) = (0, 0);
        }
    }
}
