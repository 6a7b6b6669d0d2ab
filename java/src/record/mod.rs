//! The facts of one file, in a form that does not depend on any other file's numbering.
//!
//! A [`Record`] has a section for each relation, and a few that tie it to the rest of the project.
//! Its own nodes are numbered from 0. Everything else is an [`Entity`]: a declaration in another
//! file, named by that file and its ordinal, or a library's class or member, named by a hash and
//! described in full. So a record stays valid while other files' bodies change, and linking
//! records is all that a search must do with an index.

mod coding;
mod recorder;

pub(crate) use coding::{Decoded, Reader, RowDecoder, push_varint};
pub(crate) use recorder::{Cell, Recorder};

use crate::schema::TableId;

/// A part of a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Section(pub(crate) usize);

impl Section {
    /// The short texts that rows mention by number.
    pub(crate) const WORDS: Section = Section(TableId::COUNT);
    /// The entities that rows mention by number.
    pub(crate) const ENTITIES: Section = Section(TableId::COUNT + 1);
    /// The rows about each external entity, each after the number of its table.
    pub(crate) const DESCRIPTIONS: Section = Section(TableId::COUNT + 2);
    /// For each ordinal of the file's outline, one more than its node's number, or 0.
    pub(crate) const DECLARATIONS: Section = Section(TableId::COUNT + 3);
    pub(crate) const OUTLINE: Section = Section(TableId::COUNT + 4);
    pub(crate) const DEPENDENCIES: Section = Section(TableId::COUNT + 5);
    pub(crate) const COUNT: usize = TableId::COUNT + 6;

    pub(crate) fn all() -> impl Iterator<Item = Section> {
        (0..Section::COUNT).map(Section)
    }

    pub(crate) fn of(table: impl Into<TableId>) -> Section {
        Section(table.into().0)
    }
}

/// A node, as a record's rows mention it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Link {
    Own(u32),
    Entity(u32),
}

/// A node that is not in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Entity {
    Source {
        file: u64,
        ordinal: u32,
    },
    /// `size` is the length of its description.
    External {
        key: u64,
        size: u32,
    },
}

impl Entity {
    fn encode(self, out: &mut Vec<u8>) {
        let (hash, tagged) = match self {
            Entity::Source { file, ordinal } => (file, u64::from(ordinal) << 1),
            Entity::External { key, size } => (key, u64::from(size) << 1 | 1),
        };
        out.extend(hash.to_le_bytes());
        push_varint(out, tagged);
    }

    pub(crate) fn decode_all(section: &[u8]) -> impl Iterator<Item = Entity> {
        let mut reader = Reader::new(section);
        std::iter::from_fn(move || {
            let hash = u64::from_le_bytes(reader.take(8).try_into().ok()?);
            let tagged = reader.varint();
            let number = (tagged >> 1) as u32;
            Some(match tagged & 1 {
                0 => Entity::Source { file: hash, ordinal: number },
                _ => Entity::External { key: hash, size: number },
            })
        })
    }
}

/// The sections of one file, one after the other. The default has no rows.
#[derive(Default)]
pub(crate) struct Record {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Record {
    pub(crate) fn section(&self, section: Section) -> &[u8] {
        let end = |section: usize| self.ends.get(section).copied().unwrap_or(0);
        &self.bytes[section.0.checked_sub(1).map_or(0, end)..end(section.0)]
    }
}
