//! A batch of rows, stored by column, and the operations that drop or repeat its rows.

use std::sync::Arc;

use super::Machine;
use crate::plan::Slot;
use crate::store::Unions;

/// The number of rows at which a batch is sent on: enough to spread the cost of a step, few enough
/// to stay in cache.
pub(crate) const BATCH: usize = 512;

/// Only the columns of live slots mean anything.
#[derive(Debug, Default)]
pub(crate) struct Batch {
    columns: Vec<Vec<u32>>,
    pub(crate) len: usize,
    /// The sets that the last [`Step::Merge`](crate::plan::Step::Merge) made.
    pub(super) unions: Option<Arc<Unions>>,
}

impl Batch {
    pub(super) fn reset(&mut self, slots: usize) {
        if self.columns.len() < slots {
            self.columns.resize_with(slots, Vec::new);
        }
        self.len = 0;
    }

    pub(super) fn slots(&self) -> usize {
        self.columns.len()
    }

    #[inline]
    pub(crate) fn column(&self, slot: Slot) -> &[u32] {
        &self.columns[slot.index()][..self.len]
    }

    #[inline]
    pub(crate) fn fill(&mut self, slot: Slot, values: impl Iterator<Item = u32>) {
        let column = &mut self.columns[slot.index()];
        column.clear();
        column.extend(values);
    }

    /// Makes `values` the column of `slot`, and leaves the old column in its place.
    #[inline]
    pub(super) fn swap(&mut self, slot: Slot, values: &mut Vec<u32>) {
        std::mem::swap(&mut self.columns[slot.index()], values);
    }

    /// Appends the values of `slots`, row after row.
    pub(super) fn append_rows(&self, slots: &[Slot], out: &mut Vec<u32>) {
        let start = out.len();
        out.resize(start + self.len * slots.len(), 0);
        if let &[first, second] = slots {
            let pairs = self.column(first).iter().zip(self.column(second));
            return out[start..]
                .as_chunks_mut()
                .0
                .iter_mut()
                .zip(pairs)
                .for_each(|(row, (&a, &b))| *row = [a, b]);
        }
        for (position, &slot) in slots.iter().enumerate() {
            let rows = out[start..].chunks_exact_mut(slots.len());
            rows.zip(self.column(slot)).for_each(|(row, &value)| row[position] = value);
        }
    }

    /// The values of `slots`, row after row.
    #[inline]
    pub(crate) fn rows<'a>(&'a self, slots: &[Slot], buffer: &'a mut Vec<u32>) -> &'a [u32] {
        if let &[slot] = slots {
            return self.column(slot);
        }
        buffer.clear();
        self.append_rows(slots, buffer);
        buffer
    }

    /// Becomes the given rows of `other`.
    #[inline]
    pub(super) fn gather(&mut self, other: &Batch, slots: &[Slot], rows: &[u32]) {
        for &slot in slots {
            let column = other.column(slot);
            self.fill(slot, rows.iter().map(|&row| column[row as usize]));
        }
        self.len = rows.len();
        self.unions.clone_from(&other.unions);
    }
}

/// Sets `rows` to the numbers below `len` that pass `test`, without a branch.
#[inline(always)]
pub(super) fn select(len: usize, rows: &mut Vec<u32>, mut test: impl FnMut(usize) -> bool) {
    rows.resize(len, 0);
    let (places, mut kept) = (&mut rows[..], 0);
    for row in 0..len {
        places[kept] = row as u32;
        kept += usize::from(test(row));
    }
    rows.truncate(kept);
}

impl Machine<'_> {
    /// Keeps the given rows, which ascend and do not repeat, and takes the buffer back.
    #[inline]
    pub(super) fn keep(&mut self, batch: &mut Batch, carried: &[Slot], rows: Vec<u32>) {
        if rows.len() < batch.len {
            self.rearrange(batch, carried, &rows);
        }
        self.return_buffer(rows);
    }

    /// Makes the batch its own rows in the given order.
    pub(super) fn rearrange(&mut self, batch: &mut Batch, carried: &[Slot], rows: &[u32]) {
        let mut buffer = self.take_buffer();
        for &slot in carried {
            let column = batch.column(slot);
            buffer.clear();
            buffer.extend(rows.iter().map(|&row| column[row as usize]));
            batch.swap(slot, &mut buffer);
        }
        batch.len = rows.len();
        self.return_buffer(buffer);
    }
}
