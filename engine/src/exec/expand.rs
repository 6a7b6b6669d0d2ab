//! The steps that turn one row into many. They send their rows on in batches of bounded size, so
//! that no intermediate result is ever held whole.

use smallvec::SmallVec;

use super::intersect::{Intersector, small_throughout};
use super::{BATCH, Batch, Machine, Sets, Sink};
use crate::eval::Stop;
use crate::plan::{RowsStep, SetHandle, Slot, Stage};
use crate::store::Span;

/// What follows an expanding step.
pub(super) struct Next<'a, 's> {
    pub(super) carried: &'a [Slot],
    pub(super) stages: &'a [Stage],
    pub(super) sink: &'a mut Sink<'s>,
}

/// The rows that an expanding step has yet to send on.
pub(super) struct Expansion {
    /// For each new row, the row that it comes from.
    parents: Vec<u32>,
    /// For each new row, its value or its row in an index.
    pub(super) values: Vec<u32>,
    child: Batch,
}

/// Fills a new batch's own columns from [`Expansion::values`].
type Bind<'a> = &'a dyn Fn(&[u32], &mut Batch);

impl Expansion {
    /// Marks the values added since the last call as coming from `row`, and returns whether a batch
    /// is full.
    #[inline]
    pub(super) fn attribute(&mut self, row: usize) -> bool {
        self.parents.resize(self.values.len(), row as u32);
        self.values.len() >= BATCH
    }
}

impl Machine<'_> {
    pub(super) fn start_expansion(&mut self, batch: &Batch) -> Expansion {
        Expansion {
            parents: self.take_buffer(),
            values: self.take_buffer(),
            child: self.take_batch(batch.slots()),
        }
    }

    pub(super) fn flush(
        &mut self,
        expansion: &mut Expansion,
        batch: &Batch,
        bind: Bind<'_>,
        next: &mut Next<'_, '_>,
    ) -> Result<(), Stop> {
        let Expansion { parents, values, child } = expansion;
        for (parents, values) in parents.chunks(BATCH * 2).zip(values.chunks(BATCH * 2)) {
            child.gather(batch, next.carried, parents);
            bind(values, child);
            self.run(next.stages, child, next.sink)?;
        }
        parents.clear();
        values.clear();
        Ok(())
    }

    pub(super) fn finish_expansion(
        &mut self,
        mut expansion: Expansion,
        batch: &Batch,
        bind: Bind<'_>,
        next: &mut Next<'_, '_>,
    ) -> Result<(), Stop> {
        self.flush(&mut expansion, batch, bind, next)?;
        self.return_buffer(expansion.parents);
        self.return_buffer(expansion.values);
        self.return_batch(expansion.child);
        Ok(())
    }

    /// Binds the step's columns in place if every span is one row, as it is in a join on a key.
    pub(super) fn read_single_rows(&mut self, step: &RowsStep, batch: &mut Batch) -> bool {
        let (starts, ends) = (batch.column(step.span.start), batch.column(step.span.end));
        if step.reach.is_some()
            || !starts.iter().zip(ends).fold(true, |all, (start, end)| all & (end - start == 1))
        {
            return false;
        }
        let mut rows = self.take_buffer();
        rows.extend_from_slice(starts);
        bind_columns(step, &rows, batch);
        self.return_buffer(rows);
        true
    }

    pub(super) fn expand_rows(
        &mut self,
        step: &RowsStep,
        batch: &Batch,
        next: &mut Next<'_, '_>,
    ) -> Result<(), Stop> {
        let bind = |rows: &[u32], child: &mut Batch| bind_columns(step, rows, child);
        let mut expansion = self.start_expansion(batch);
        let (starts, ends) = (batch.column(step.span.start), batch.column(step.span.end));
        if let Some(reach) = &step.reach {
            let least = self.column(&reach.least, batch)?;
            for (row, (&start, &end)) in starts.iter().zip(ends).enumerate() {
                reach.maxima.rows_reaching(
                    Span { start, end },
                    least[row] ^ reach.bias,
                    &mut expansion.values,
                );
                if expansion.attribute(row) {
                    self.flush(&mut expansion, batch, &bind, next)?;
                }
            }
            self.return_buffer(least);
        } else {
            let mut cursor = (0, 0);
            while cursor.0 < batch.len {
                expansion.list_rows(starts, ends, &mut cursor);
                self.flush(&mut expansion, batch, &bind, next)?;
            }
        }
        self.finish_expansion(expansion, batch, &bind, next)
    }

    pub(super) fn expand_sets(
        &mut self,
        handles: &[SetHandle],
        slot: Slot,
        batch: &Batch,
        next: &mut Next<'_, '_>,
    ) -> Result<(), Stop> {
        let bind = |values: &[u32], child: &mut Batch| child.fill(slot, values.iter().copied());
        let mut expansion = self.start_expansion(batch);
        let context = self.context;
        let sets: SmallVec<[Sets<'_>; 4]> =
            handles.iter().map(|handle| context.sets(handle, batch)).collect();
        if sets.len() > 1
            && let Some(source) = small_throughout(&sets, batch.len)
        {
            self.intersect_together(&sets, source, batch.len, &mut expansion)?;
            return self.finish_expansion(expansion, batch, &bind, next);
        }
        let mut intersector = Intersector::default();
        for row in 0..batch.len {
            if let [only] = sets[..] {
                only.at(row).append_to(&mut expansion.values);
            } else {
                let work = intersector.intersect(&sets, row, batch.len, &mut expansion.values);
                self.tick(work)?;
            }
            if expansion.attribute(row) {
                self.flush(&mut expansion, batch, &bind, next)?;
            }
        }
        self.finish_expansion(expansion, batch, &bind, next)
    }

    /// Lists the values of `source` for all the rows, and then tests them against one other set
    /// after another, so that the searches of many rows overlap.
    fn intersect_together(
        &mut self,
        sets: &[Sets<'_>],
        source: usize,
        rows: usize,
        expansion: &mut Expansion,
    ) -> Result<(), Stop> {
        for row in 0..rows {
            sets[source].at(row).append_to(&mut expansion.values);
            expansion.attribute(row);
        }
        let Expansion { parents, values, .. } = expansion;
        let mut kept = self.take_buffer();
        for other in (0..sets.len()).filter(|&other| other != source) {
            self.tick(values.len())?;
            self.select_members(sets[other], |at| parents[at] as usize, values, &mut kept);
            for column in [&mut *parents, &mut *values] {
                kept.iter().enumerate().for_each(|(to, &from)| column[to] = column[from as usize]);
                column.truncate(kept.len());
            }
        }
        self.return_buffer(kept);
        Ok(())
    }
}

impl Expansion {
    /// Lists about a batch of the spans' rows. `cursor` is the span to go on with, and how many of
    /// its rows are done.
    fn list_rows(&mut self, starts: &[u32], ends: &[u32], cursor: &mut (usize, u32)) {
        /// Most spans are short. Always writing this many rows, of which the next span overwrites
        /// some, spares a loop whose length cannot be predicted.
        const STRIDE: usize = 4;
        let (mut span, mut done) = *cursor;
        let wanted: usize = starts[span..]
            .iter()
            .zip(&ends[span..])
            .take(BATCH)
            .map(|(start, end)| (end - start) as usize)
            .sum();
        let room = wanted.min(BATCH);
        self.values.resize(room + STRIDE, 0);
        self.parents.resize(room + STRIDE, 0);
        let (values, parents, mut len) = (&mut self.values[..], &mut self.parents[..], 0);
        while span < starts.len() && len < room {
            let (start, left) = (starts[span] + done, (ends[span] - starts[span] - done) as usize);
            let count = left.min(room - len);
            let mut offset = 0;
            loop {
                let first = start + offset as u32;
                values[len + offset..][..STRIDE].copy_from_slice(&[
                    first,
                    first + 1,
                    first + 2,
                    first + 3,
                ]);
                parents[len + offset..][..STRIDE].fill(span as u32);
                offset += STRIDE;
                if offset >= count {
                    break;
                }
            }
            len += count;
            (span, done) = if count == left { (span + 1, 0) } else { (span, done + count as u32) };
        }
        self.values.truncate(len);
        self.parents.truncate(len);
        *cursor = (span, done);
    }
}

fn bind_columns(step: &RowsStep, rows: &[u32], batch: &mut Batch) {
    let (values, width) = (step.index.rows().values(), step.index.rows().arity());
    for &(position, slot) in &step.binds {
        batch.fill(slot, rows.iter().map(|&row| values[row as usize * width + position]));
    }
}
