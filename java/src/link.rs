//! Joining the records of many files into tables.
//!
//! Each file's nodes take the next run of numbers. External entities come after all files, in the
//! order in which they are first mentioned. So numbers depend on the sources alone: not on the
//! index, the threads or the relations that are wanted.

use std::ops::Range;

use foldhash::HashMap;
use rayon::prelude::*;
use squid_dl_facts::{Symbols, Table, Value};

use crate::record::{Decoded, Entity, Link, Reader, RowDecoder, Section};
use crate::schema::{Domain, TableId};
use crate::store::{Damaged, StoredFile};

/// What stands for a declaration that has no node. Rows that mention one are dropped.
const NOWHERE: Value = Value::MAX;

pub(crate) struct Linked {
    pub(crate) files: Vec<StoredFile>,
    /// The first number of each file, and the one after the last file's last.
    starts: Vec<Value>,
    /// By file, the number of each entity.
    entities: Vec<Vec<Value>>,
    /// The description of each external entity: a file, and a range of that file's descriptions.
    descriptions: Vec<(usize, Range<usize>)>,
}

impl Linked {
    pub(crate) fn new(files: Vec<StoredFile>) -> Result<Linked, Damaged> {
        let mut starts = vec![0];
        for file in &files {
            starts.push(
                Value::checked_add(starts[starts.len() - 1], file.info.node_count)
                    .ok_or(Damaged)?,
            );
        }
        let mut declarations = HashMap::default();
        for (file, &start) in files.iter().zip(&starts) {
            declarations.insert(file.info.key, declaration_numbers(file, start)?);
        }
        let (mut externals, mut descriptions) = (HashMap::default(), Vec::new());
        let mut entities = Vec::with_capacity(files.len());
        for (position, file) in files.iter().enumerate() {
            let mut offset = 0;
            let number = |entity| match entity {
                Entity::Source { file, ordinal } => {
                    let number =
                        declarations.get(&file).and_then(|numbers| numbers.get(ordinal as usize));
                    number.copied().unwrap_or(NOWHERE)
                }
                Entity::External { key, size } => {
                    let description = offset..offset + size as usize;
                    offset = description.end;
                    *externals.entry(key).or_insert_with(|| {
                        descriptions.push((position, description));
                        starts[files.len()].saturating_add(descriptions.len() as Value - 1)
                    })
                }
            };
            entities
                .push(Entity::decode_all(file.section(Section::ENTITIES)?).map(number).collect());
        }
        Ok(Linked { files, starts, entities, descriptions })
    }

    /// The numbers of a file's nodes.
    pub(crate) fn nodes_of(&self, file: usize) -> Range<Value> {
        self.starts[file]..self.starts[file + 1]
    }

    pub(crate) fn file_of(&self, node: Value) -> Option<usize> {
        Some(self.starts.partition_point(|&start| start <= node) - 1)
            .filter(|&file| file < self.files.len())
    }

    /// The rows of each of `wanted`. Tables without text are filled in parallel beside the others.
    pub(crate) fn tables(
        &self,
        wanted: &[TableId],
        symbols: &mut Symbols,
    ) -> Result<Vec<(TableId, Table)>, Damaged> {
        let mut rows: Vec<Rows> = wanted.iter().map(|&table| Rows::new(table)).collect();
        let (mut with_text, plain): (Vec<_>, Vec<_>) =
            rows.iter_mut().partition(|rows| rows.domains.contains(&Domain::Text));
        let (first, second) = rayon::join(
            || self.fill(&mut with_text, symbols),
            || {
                plain
                    .into_par_iter()
                    .try_for_each(|rows| self.fill(&mut [rows], &mut Symbols::new()))
            },
        );
        first.and(second)?;
        self.describe(&mut rows, symbols)?;
        Ok(rows.into_iter().map(|rows| (rows.table, rows.finish())).collect())
    }

    /// One file's own rows of a table.
    pub(crate) fn table_of(
        &self,
        file: usize,
        table: TableId,
        symbols: &mut Symbols,
    ) -> Result<Table, Damaged> {
        let mut rows = Rows::new(table);
        self.reader(file, symbols).section(&mut rows)?;
        Ok(rows.finish())
    }

    fn fill(&self, tables: &mut [&mut Rows], symbols: &mut Symbols) -> Result<(), Damaged> {
        for rows in tables.iter_mut() {
            // A cell takes at least a byte, and what is reserved but not touched costs nothing.
            let sizes =
                self.files.iter().map(|file| Ok(file.section(Section::of(rows.table))?.len()));
            rows.values.reserve(sizes.sum::<Result<usize, Damaged>>()?);
        }
        (0..self.files.len()).try_for_each(|file| {
            let mut reader = self.reader(file, symbols);
            tables.iter_mut().try_for_each(|rows| reader.section(rows))
        })
    }

    /// Adds the rows about external entities.
    fn describe(&self, wanted: &mut [Rows], symbols: &mut Symbols) -> Result<(), Damaged> {
        let domains: Vec<Vec<Domain>> =
            (0..TableId::COUNT).map(|table| TableId(table).domains()).collect();
        let mut targets: Vec<Option<&mut Rows>> = domains.iter().map(|_| None).collect();
        for rows in wanted {
            let table = rows.table.0;
            targets[table] = Some(rows);
        }
        for run in self.descriptions.chunk_by(|a, b| a.0 == b.0) {
            let mut reader = self.reader(run[0].0, symbols);
            let section = reader.file.section(Section::DESCRIPTIONS)?;
            for (_, range) in run {
                let mut bytes = Reader::new(section.get(range.clone()).ok_or(Damaged)?);
                while !bytes.is_empty() {
                    let (table, mut decoder) = (bytes.varint() as usize, RowDecoder::default());
                    match targets.get_mut(table).ok_or(Damaged)? {
                        Some(rows) => reader.row(&mut bytes, &mut decoder, rows)?,
                        None => domains[table].iter().enumerate().for_each(|(column, &domain)| {
                            _ = decoder.cell(&mut bytes, column, domain)
                        }),
                    }
                }
            }
        }
        Ok(())
    }

    fn reader<'l>(&'l self, file: usize, symbols: &'l mut Symbols) -> FileReader<'l> {
        FileReader {
            file: &self.files[file],
            start: self.starts[file],
            entities: &self.entities[file],
            words: Vec::new(),
            symbols,
        }
    }
}

/// By ordinal, the numbers of the declarations in a file's outline.
fn declaration_numbers(file: &StoredFile, start: Value) -> Result<Vec<Value>, Damaged> {
    let mut reader = Reader::new(file.section(Section::DECLARATIONS)?);
    let stored = std::iter::from_fn(|| (!reader.is_empty()).then(|| reader.varint() as Value));
    Ok(stored
        .map(|number| number.checked_sub(1).map_or(NOWHERE, |own| start.saturating_add(own)))
        .collect())
}

/// A table that is being filled.
struct Rows {
    table: TableId,
    domains: Vec<Domain>,
    values: Vec<Value>,
}

impl Rows {
    fn new(table: TableId) -> Rows {
        Rows { table, domains: table.domains(), values: Vec::new() }
    }

    fn finish(self) -> Table {
        Table::from_values(self.domains.len(), self.values)
    }
}

/// Turns one file's cells into values.
struct FileReader<'l> {
    file: &'l StoredFile,
    start: Value,
    entities: &'l [Value],
    /// The file's words, once one is needed, each with its symbol once that is needed.
    words: Vec<(&'l [u8], Option<Value>)>,
    symbols: &'l mut Symbols,
}

impl FileReader<'_> {
    fn section(&mut self, rows: &mut Rows) -> Result<(), Damaged> {
        let mut bytes = Reader::new(self.file.section(Section::of(rows.table))?);
        let mut decoder = RowDecoder::default();
        while !bytes.is_empty() {
            self.row(&mut bytes, &mut decoder, rows)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn row(
        &mut self,
        bytes: &mut Reader<'_>,
        decoder: &mut RowDecoder,
        rows: &mut Rows,
    ) -> Result<(), Damaged> {
        let mut dangles = false;
        for (column, &domain) in rows.domains.iter().enumerate() {
            rows.values.push(match decoder.cell(bytes, column, domain) {
                Decoded::Node(Link::Own(number)) => self.start.wrapping_add(number),
                Decoded::Node(Link::Entity(index)) => {
                    let number = *self.entities.get(index as usize).ok_or(Damaged)?;
                    dangles |= number == NOWHERE;
                    number
                }
                Decoded::Number(number) => number,
                Decoded::Word(index) => self.word(index)?,
                Decoded::Text(text) => self.symbols.intern(text),
            });
        }
        if dangles {
            rows.values.truncate(rows.values.len() - rows.domains.len());
        }
        Ok(())
    }

    #[inline]
    fn word(&mut self, index: u32) -> Result<Value, Damaged> {
        if self.words.is_empty() {
            self.words.extend(
                Reader::new(self.file.section(Section::WORDS)?).slices().map(|text| (text, None)),
            );
        }
        let (text, symbol) = self.words.get_mut(index as usize).ok_or(Damaged)?;
        Ok(*symbol.get_or_insert_with(|| self.symbols.intern(*text)))
    }
}
