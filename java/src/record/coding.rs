//! Rows as bytes.
//!
//! A cell is a varint whose low bit picks one of two forms. A number or an own node is the
//! difference from the cell above it, which is mostly one byte; an entity is its index. A text is
//! the index of a word, or a length with the bytes after it.

use super::{Cell, Link};
use crate::schema::Domain;

/// The most columns in a relation.
const MAX_ARITY: usize = 6;

#[inline]
pub(crate) fn push_varint(out: &mut Vec<u8>, mut value: u64) {
    while value >= 0x80 {
        out.push(value as u8 | 0x80);
        value >>= 7;
    }
    out.push(value as u8);
}

/// Reads bytes that may be damaged: past their end it gives zeros and empty slices.
pub(crate) struct Reader<'b>(&'b [u8]);

impl<'b> Reader<'b> {
    pub(crate) fn new(bytes: &'b [u8]) -> Self {
        Reader(bytes)
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub(crate) fn varint(&mut self) -> u64 {
        let (mut value, mut shift) = (0, 0u32);
        while let Some((&byte, rest)) = self.0.split_first() {
            self.0 = rest;
            value |= u64::from(byte & 0x7F).wrapping_shl(shift);
            if byte < 0x80 {
                break;
            }
            shift = shift.wrapping_add(7);
        }
        value
    }

    pub(crate) fn take(&mut self, length: usize) -> &'b [u8] {
        let (taken, rest) = self.0.split_at(length.min(self.0.len()));
        self.0 = rest;
        taken
    }

    /// The rest as a list of slices, each after its length.
    pub(crate) fn slices(mut self) -> impl Iterator<Item = &'b [u8]> {
        std::iter::from_fn(move || {
            let length = (!self.is_empty()).then(|| self.varint())?;
            Some(self.take(length as usize))
        })
    }
}

/// Appends rows to one section.
#[derive(Clone, Default)]
pub(super) struct RowEncoder {
    pub(super) bytes: Vec<u8>,
    above: [u32; MAX_ARITY],
}

impl RowEncoder {
    /// Makes the next row readable without those before it.
    pub(super) fn restart(&mut self) {
        self.above = [0; MAX_ARITY];
    }

    #[inline]
    pub(super) fn push(&mut self, row: &[Cell<'_>], mut word: impl FnMut(&'static str) -> u32) {
        for (&cell, above) in row.iter().zip(&mut self.above) {
            let mut difference = |value: u32| {
                let difference = value.wrapping_sub(std::mem::replace(above, value)) as i32;
                u64::from((difference << 1 ^ difference >> 31) as u32) << 1
            };
            let tagged = match cell {
                Cell::Node(Link::Own(value)) | Cell::Number(value) => difference(value),
                Cell::Node(Link::Entity(index)) => u64::from(index) << 1 | 1,
                Cell::Word(text) => u64::from(word(text)) << 1,
                Cell::Text(text) => (text.len() as u64) << 1 | 1,
            };
            push_varint(&mut self.bytes, tagged);
            if let Cell::Text(text) = cell {
                self.bytes.extend_from_slice(text.as_bytes());
            }
        }
    }
}

/// A cell as it is stored.
#[derive(Clone, Copy)]
pub(crate) enum Decoded<'b> {
    Node(Link),
    Number(u32),
    Word(u32),
    Text(&'b [u8]),
}

/// Reads the rows of one section, cell by cell.
#[derive(Default)]
pub(crate) struct RowDecoder {
    above: [u32; MAX_ARITY],
}

impl RowDecoder {
    #[inline]
    pub(crate) fn cell<'b>(
        &mut self,
        reader: &mut Reader<'b>,
        column: usize,
        domain: Domain,
    ) -> Decoded<'b> {
        let tagged = reader.varint();
        let (payload, is_second_form) = ((tagged >> 1) as u32, tagged & 1 == 1);
        let mut sum = || {
            let difference = payload >> 1 ^ (payload & 1).wrapping_neg();
            self.above[column] = self.above[column].wrapping_add(difference);
            self.above[column]
        };
        match (domain, is_second_form) {
            (Domain::Nodes(_), false) => Decoded::Node(Link::Own(sum())),
            (Domain::Nodes(_), true) => Decoded::Node(Link::Entity(payload)),
            (Domain::Number, _) => Decoded::Number(sum()),
            (Domain::Text, false) => Decoded::Word(payload),
            (Domain::Text, true) => Decoded::Text(reader.take(payload as usize)),
        }
    }
}
