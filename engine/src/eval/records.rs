//! The table of interned records.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use hashbrown::HashTable;

/// Interned records of any length. Equal fields give equal values, and 0 is `nil`.
#[derive(Clone, Debug, Default)]
pub struct Records {
    fields: Vec<u32>,
    /// Where each record's fields end.
    ends: Vec<usize>,
    values: HashTable<u32>,
}

impl Records {
    /// The value of `nil`.
    pub const NIL: u32 = 0;

    /// The value of the record with these fields.
    pub fn pack(&mut self, record: &[u32]) -> u32 {
        if let Some(value) = self.find(record) {
            return value;
        }
        self.fields.extend_from_slice(record);
        self.ends.push(self.fields.len());
        let value = self.ends.len() as u32;
        let Self { fields, ends, values } = self;
        values.insert_unique(hash(record), value, |&other| hash(slice(fields, ends, other)));
        value
    }

    /// The value of the record with these fields, if it was ever packed.
    pub fn find(&self, record: &[u32]) -> Option<u32> {
        self.values
            .find(hash(record), |&value| slice(&self.fields, &self.ends, value) == record)
            .copied()
    }

    /// The fields of a record, or nothing for `nil` and for a word that is no record.
    pub fn unpack(&self, value: u32) -> Option<&[u32]> {
        (1..=self.ends.len())
            .contains(&(value as usize))
            .then(|| slice(&self.fields, &self.ends, value))
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }
}

fn slice<'a>(fields: &'a [u32], ends: &[usize], value: u32) -> &'a [u32] {
    let index = value as usize - 1;
    let start = if index == 0 { 0 } else { ends[index - 1] };
    &fields[start..ends[index]]
}

fn hash(record: &[u32]) -> u64 {
    FixedState::default().hash_one(record)
}
