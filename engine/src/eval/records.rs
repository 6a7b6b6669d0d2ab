//! The table of interned records.

use std::hash::BuildHasher;
use std::hint::black_box;

use foldhash::fast::FixedState;

use crate::store::{CACHED_WORDS, warm};

/// Interned records of any length. Equal fields give equal values, and 0 is `nil`.
#[derive(Clone, Debug, Default)]
pub struct Records {
    fields: Vec<u32>,
    /// Where each record's fields end.
    ends: Vec<usize>,
    /// A hash table with linear probing, at most half full. A vacant slot holds `nil`.
    slots: Vec<Slot>,
}

/// With the hash beside the value, neither a failed search nor growing the table reads a record.
#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    hash: u32,
    value: u32,
}

impl Records {
    /// The value of `nil`.
    pub const NIL: u32 = 0;

    /// The value of the record with these fields.
    pub fn pack(&mut self, record: &[u32]) -> u32 {
        self.pack_hashed(record, hash(record))
    }

    /// The value of the record with these fields, if it was ever packed.
    pub fn find(&self, record: &[u32]) -> Option<u32> {
        self.search(record, hash(record)).ok()
    }

    /// The fields of a record, or nothing for `nil` and for a word that is no record.
    pub fn unpack(&self, value: u32) -> Option<&[u32]> {
        let index = (value as usize).checked_sub(1)?;
        let end = *self.ends.get(index)?;
        Some(&self.fields[if index == 0 { 0 } else { self.ends[index - 1] }..end])
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    /// Sets `values` to those of the records in `fields`, which have `width` fields each. Each
    /// step of the searches has a loop of its own, whose cache misses overlap.
    pub(crate) fn pack_each(&mut self, fields: &[u32], width: usize, values: &mut Vec<u32>) {
        let mask = self.slots.len().saturating_sub(1);
        let first = |hash: u32| self.slots.get(hash as usize & mask).copied().unwrap_or_default();
        let hashes: Vec<u32> = fields.chunks_exact(width).map(hash).collect();
        values.clear();
        values.extend(hashes.iter().map(|&hash| {
            let slot = first(hash);
            slot.value * u32::from(slot.hash == hash)
        }));
        self.warm(values);
        for ((value, record), hash) in values.iter_mut().zip(fields.chunks_exact(width)).zip(hashes)
        {
            *value = self.pack_hashed(record, hash);
        }
    }

    /// Brings the records of `values`, which may be any words, into cache.
    pub(crate) fn warm(&self, values: &[u32]) {
        if self.fields.len() < CACHED_WORDS {
            return;
        }
        let end = |value: &u32| *self.ends.get(value.saturating_sub(1) as usize).unwrap_or(&0);
        black_box(values.iter().fold(0, |sum, value| sum ^ end(value)));
        warm(&self.fields, values.iter().map(|value| end(value).saturating_sub(1)));
    }

    fn pack_hashed(&mut self, record: &[u32], hash: u32) -> u32 {
        if self.len() * 2 >= self.slots.len() {
            self.grow();
        }
        self.search(record, hash).unwrap_or_else(|vacancy| {
            self.fields.extend_from_slice(record);
            self.ends.push(self.fields.len());
            let value = self.len() as u32;
            self.slots[vacancy] = Slot { hash, value };
            value
        })
    }

    /// The value of `record`, or else the slot where it belongs.
    fn search(&self, record: &[u32], hash: u32) -> Result<u32, usize> {
        let mask = self.slots.len().checked_sub(1).ok_or(0usize)?;
        let mut position = hash as usize & mask;
        loop {
            let slot = self.slots[position];
            if slot.value == Self::NIL {
                return Err(position);
            } else if slot.hash == hash && self.unpack(slot.value) == Some(record) {
                return Ok(slot.value);
            }
            position = (position + 1) & mask;
        }
    }

    #[cold]
    fn grow(&mut self) {
        let mask = (self.slots.len() * 2).max(16) - 1;
        let old = std::mem::replace(&mut self.slots, vec![Slot::default(); mask + 1]);
        for slot in old.into_iter().filter(|slot| slot.value != Self::NIL) {
            let mut position = slot.hash as usize & mask;
            while self.slots[position].value != Self::NIL {
                position = (position + 1) & mask;
            }
            self.slots[position] = slot;
        }
    }
}

fn hash(record: &[u32]) -> u32 {
    (FixedState::default().hash_one(record) >> 32) as u32
}
