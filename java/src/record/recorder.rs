//! Building a record row by row.

use foldhash::HashMap;

use super::coding::{RowEncoder, push_varint};
use super::{Entity, Link, Record, Section};
use crate::name::Name;
use crate::schema::TableId;

/// A value for a row.
#[derive(Clone, Copy)]
pub(crate) enum Cell<'t> {
    Node(Link),
    Number(u32),
    /// A text that is likely to come again, and so is stored once for the file.
    Word(&'static str),
    Text(&'t str),
}

impl From<Link> for Cell<'_> {
    fn from(link: Link) -> Self {
        Cell::Node(link)
    }
}

impl From<Name> for Cell<'_> {
    fn from(name: Name) -> Self {
        Cell::Word(name.as_str())
    }
}

pub(crate) struct Recorder {
    sections: Vec<RowEncoder>,
    word_numbers: HashMap<&'static str, u32>,
    words: Vec<u8>,
    /// Set once the file's own rows are done: how much of the descriptions belongs to an entity.
    described: Option<usize>,
}

impl Recorder {
    pub(crate) fn new() -> Recorder {
        Recorder {
            sections: vec![RowEncoder::default(); Section::COUNT],
            word_numbers: HashMap::default(),
            words: Vec::new(),
            described: None,
        }
    }

    #[inline]
    pub(crate) fn row(&mut self, table: impl Into<TableId>, row: &[Cell<'_>]) {
        let table = table.into();
        let section = match self.described {
            None => &mut self.sections[table.0],
            Some(_) => {
                let section = &mut self.sections[Section::DESCRIPTIONS.0];
                push_varint(&mut section.bytes, table.0 as u64);
                section.restart();
                section
            }
        };
        section.push(row, |word| {
            let next = self.word_numbers.len() as u32;
            *self.word_numbers.entry(word).or_insert_with(|| {
                push_varint(&mut self.words, word.len() as u64);
                self.words.extend_from_slice(word.as_bytes());
                next
            })
        });
    }

    /// Ends the file's own rows. From now on, rows describe the next external entity.
    pub(crate) fn begin_entities(&mut self) {
        self.described = Some(0);
    }

    pub(crate) fn add_source_entity(&mut self, file: u64, ordinal: u32) {
        Entity::Source { file, ordinal }.encode(self.bytes(Section::ENTITIES));
    }

    /// Adds the entity that the rows since the last one describe.
    pub(crate) fn add_external_entity(&mut self, key: u64) {
        let end = self.bytes(Section::DESCRIPTIONS).len();
        let size = (end - self.described.replace(end).unwrap_or(0)) as u32;
        Entity::External { key, size }.encode(self.bytes(Section::ENTITIES));
    }

    /// A section that holds no rows.
    pub(crate) fn bytes(&mut self, section: Section) -> &mut Vec<u8> {
        &mut self.sections[section.0].bytes
    }

    pub(crate) fn finish(mut self) -> Record {
        self.sections[Section::WORDS.0].bytes = self.words;
        let mut bytes =
            Vec::with_capacity(self.sections.iter().map(|section| section.bytes.len()).sum());
        let append = |section: &RowEncoder| {
            bytes.extend_from_slice(&section.bytes);
            bytes.len()
        };
        let ends = self.sections.iter().map(append).collect();
        Record { bytes, ends }
    }
}
