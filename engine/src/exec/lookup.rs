//! The steps that look each row up: in an index, in a growing relation, or among the records.

use super::batch::select;
use super::driver::bind_keys;
use super::{Batch, Machine, Sets};
use crate::eval::Stop;
use crate::plan::{Bounds, Keep, Locate, MapRef, SetHandle, Slot};
use crate::store::{Index, MISSING, Span};

impl Machine<'_> {
    pub(super) fn locate(
        &mut self,
        locate: &Locate,
        batch: &mut Batch,
        carried: &[Slot],
    ) -> Result<(), Stop> {
        let Locate { index, key, bounds, keep, span } = locate;
        let mut spans = std::mem::take(&mut self.scratch.spans);
        match key.first() {
            Some(&first) => index.find_first(batch.column(first), &mut spans),
            None => {
                spans.clear();
                spans.resize(batch.len, index.all());
            }
        }
        for (position, &slot) in key.iter().enumerate().skip(1) {
            index.narrow_each(position, batch.column(slot), &mut spans);
        }
        let mut rows = self.take_buffer();
        if let Some(bounds) = bounds {
            self.narrow(index, bounds, batch, span.is_some(), &mut spans, &mut rows)?;
            self.rearrange(batch, carried, &rows);
        } else if *keep != Keep::All {
            select(batch.len, &mut rows, |row| spans[row].is_empty() == (*keep == Keep::Missing));
            if rows.len() < batch.len {
                self.rearrange(batch, carried, &rows);
                rows.iter().enumerate().for_each(|(kept, &row)| spans[kept] = spans[row as usize]);
            }
        }
        if let Some(slots) = span {
            let spans = &spans[..batch.len];
            batch.fill(slots.start, spans.iter().map(|span| span.start));
            batch.fill(slots.end, spans.iter().map(|span| span.end));
        }
        self.scratch.spans = spans;
        self.return_buffer(rows);
        Ok(())
    }

    /// Replaces `spans` by their parts within `bounds`, and lists in `rows` the row that each part
    /// belongs to. Indexes order words without sign, so a signed range across zero has two parts.
    fn narrow(
        &mut self,
        index: &Index,
        bounds: &Bounds,
        batch: &Batch,
        wants_all: bool,
        spans: &mut Vec<Span>,
        rows: &mut Vec<u32>,
    ) -> Result<(), Stop> {
        let widen = |word: u32| {
            if bounds.is_signed { i64::from(word as i32) } else { i64::from(word) }
        };
        let (least, most) = if bounds.is_signed {
            (i32::MIN.into(), i32::MAX.into())
        } else {
            (0, u32::MAX.into())
        };
        let mut limits = |limit: &Option<_>| {
            limit
                .as_ref()
                .map(|(value, is_strict)| Ok((self.column(value, batch)?, i64::from(*is_strict))))
                .transpose()
        };
        let (lower, upper): (Option<(Vec<u32>, i64)>, _) =
            (limits(&bounds.lower)?, limits(&bounds.upper)?);
        let mut parts = Vec::with_capacity(spans.len());
        for (row, &span) in spans.iter().enumerate() {
            let low = lower.as_ref().map_or(least, |(values, margin)| widen(values[row]) + margin);
            let high = upper.as_ref().map_or(most, |(values, margin)| widen(values[row]) - margin);
            for (low, high) in [(low.max(0), high), (low, high.min(-1))]
                .into_iter()
                .filter(|(low, high)| low <= high)
            {
                let part = index.narrow(span, bounds.position, low as u32, high as u32);
                if !part.is_empty() && (wants_all || rows.last() != Some(&(row as u32))) {
                    parts.push(part);
                    rows.push(row as u32);
                }
            }
        }
        *spans = parts;
        lower.into_iter().chain(upper).for_each(|(values, _)| self.return_buffer(values));
        Ok(())
    }

    pub(super) fn find(
        &mut self,
        map: MapRef,
        key: &[Slot],
        group: Slot,
        batch: &mut Batch,
        carried: &[Slot],
    ) {
        let map = self.context.map(map);
        let (mut buffer, mut groups, mut rows) =
            (self.take_buffer(), self.take_buffer(), self.take_buffer());
        let keys = batch.rows(key, &mut buffer);
        map.find_each(keys, batch.len, &mut groups);
        select(batch.len, &mut rows, |row| groups[row] != MISSING && !map.is_vacant(groups[row]));
        batch.fill(group, rows.iter().map(|&row| groups[row as usize]));
        self.keep(batch, carried, rows);
        self.return_buffer(groups);
        self.return_buffer(buffer);
    }

    pub(super) fn fetch(
        &mut self,
        map: MapRef,
        group: Slot,
        binds: &[(usize, Slot)],
        batch: &mut Batch,
        carried: &[Slot],
    ) {
        let map = self.context.map(map);
        let (mut groups, mut rows) = (self.take_buffer(), self.take_buffer());
        let found = batch.column(group);
        select(batch.len, &mut rows, |row| !map.is_vacant(found[row]));
        groups.extend(rows.iter().map(|&row| found[row as usize]));
        self.keep(batch, carried, rows);
        bind_keys(map, &groups, binds, batch);
        self.return_buffer(groups);
    }

    pub(super) fn keep_members(
        &mut self,
        set: &SetHandle,
        value: Slot,
        batch: &mut Batch,
        carried: &[Slot],
    ) {
        let mut rows = self.take_buffer();
        let (sets, values) = (self.context.sets(set, batch), batch.column(value));
        self.select_members(sets, |row| row, values, &mut rows);
        self.keep(batch, carried, rows);
    }

    /// Sets `kept` to the positions of the `values` that are in the set of their `row`.
    pub(super) fn select_members(
        &mut self,
        sets: Sets<'_>,
        row: impl Fn(usize) -> usize,
        values: &[u32],
        kept: &mut Vec<u32>,
    ) {
        let Sets::Sorted { index, position, starts, ends } = sets else {
            return select(values.len(), kept, |at| sets.at(row(at)).contains(values[at]));
        };
        let spans = &mut self.scratch.spans;
        spans.clear();
        spans.extend(
            (0..values.len()).map(row).map(|row| Span { start: starts[row], end: ends[row] }),
        );
        index.narrow_each(position, values, spans);
        select(values.len(), kept, |at| !spans[at].is_empty());
    }

    pub(super) fn unpack(
        &mut self,
        record: Slot,
        len: usize,
        binds: &[(usize, Slot)],
        batch: &mut Batch,
        carried: &[Slot],
    ) {
        let (mut fields, mut rows) = (self.take_buffer(), self.take_buffer());
        self.heap.records().warm(batch.column(record));
        for (row, &value) in batch.column(record).iter().enumerate() {
            if let Some(found) =
                self.heap.records().unpack(value).filter(|found| found.len() == len)
            {
                fields.extend_from_slice(found);
                rows.push(row as u32);
            }
        }
        self.keep(batch, carried, rows);
        for &(position, slot) in binds {
            batch.fill(slot, fields.chunks_exact(len).map(|record| record[position]));
        }
        self.return_buffer(fields);
    }

    pub(super) fn find_record(
        &mut self,
        fields: &[Slot],
        record: Slot,
        batch: &mut Batch,
        carried: &[Slot],
    ) {
        let (mut buffer, mut records, mut rows) =
            (self.take_buffer(), self.take_buffer(), self.take_buffer());
        let (values, width) = (batch.rows(fields, &mut buffer), fields.len());
        select(batch.len, &mut rows, |row| {
            let found = self.heap.records().find(&values[row * width..][..width]);
            records.extend(found);
            found.is_some()
        });
        self.keep(batch, carried, rows);
        batch.swap(record, &mut records);
        self.return_buffer(records);
        self.return_buffer(buffer);
    }
}
