//! Merges consecutive rows that differ only in their sets, by taking the union of those.
//!
//! For `a(x, z) :- b(x, y), c(y, z)`, the sets of `z` for all `y` of one `x` become one set.
//! Whatever follows is then done once for `x`, and not once for each `y`.

use std::ops::Range;
use std::sync::Arc;

use super::batch::select;
use super::{Batch, Machine, Sets};
use crate::plan::{SetHandle, Slot};
use crate::store::Accumulator;

impl Machine<'_> {
    pub(super) fn merge(
        &mut self,
        set: &SetHandle,
        union: Slot,
        batch: &mut Batch,
        carried: &[Slot],
    ) -> usize {
        let starts = self.run_starts(batch, carried);
        let mut unions = self
            .scratch
            .unions
            .extract_if(.., |unions| Arc::strong_count(unions) == 1)
            .next()
            .unwrap_or_default();
        let own = Arc::get_mut(&mut unions).expect("no batch holds these unions");
        own.clear();
        let (sets, accumulator) = (self.context.sets(set, batch), &mut self.scratch.accumulator);
        let mut work = 0;
        for run in runs(&starts, batch.len) {
            if run.len() == 1 {
                own.push(sets.at(run.start));
            } else {
                work += sets.accumulate(run, accumulator);
                accumulator.finish(own);
            }
        }
        self.keep(batch, carried, starts);
        batch.fill(union, 0..batch.len as u32);
        batch.unions = Some(unions.clone());
        self.scratch.unions.push(unions);
        work
    }

    /// The rows that differ from the row before in some of `slots`.
    fn run_starts(&mut self, batch: &Batch, slots: &[Slot]) -> Vec<u32> {
        let (mut changes, mut starts) = (self.take_buffer(), self.take_buffer());
        changes.resize(batch.len, 0);
        changes[0] = 1;
        for column in slots.iter().map(|&slot| batch.column(slot)) {
            let pairs = column.iter().zip(&column[1..]);
            changes[1..].iter_mut().zip(pairs).for_each(|(change, (a, b))| *change |= a ^ b);
        }
        select(batch.len, &mut starts, |row| changes[row] != 0);
        self.return_buffer(changes);
        starts
    }
}

/// The ranges of rows from each start to the next, or to `len`.
fn runs(starts: &[u32], len: usize) -> impl Iterator<Item = Range<usize>> {
    (0..starts.len()).map(move |run| {
        starts[run] as usize..starts.get(run + 1).map_or(len, |&next| next as usize)
    })
}

impl Sets<'_> {
    /// Adds the sets of some rows to `accumulator`, and returns a measure of the work.
    fn accumulate(self, rows: Range<usize>, accumulator: &mut Accumulator) -> usize {
        let mut values = 0;
        if let Self::Sorted { index, position, starts, ends } = self {
            let (words, width) = (index.rows().values(), index.rows().arity());
            for (&start, &end) in starts[rows.clone()].iter().zip(&ends[rows]) {
                values += (end - start) as usize;
                for row in start as usize..end as usize {
                    accumulator.insert(words[row * width + position]);
                }
            }
        } else {
            for row in rows {
                let set = self.at(row);
                values += set.len();
                accumulator.add(set);
            }
        }
        values / 8
    }
}
