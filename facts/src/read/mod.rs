//! Reading a fact file into a table.
//!
//! The file streams through in blocks of whole lines. Each block is cut into chunks that are
//! parsed in parallel against the symbols known so far; the new symbols are then interned in file
//! order, so that their numbers do not depend on the number of threads.

mod advice;
mod chunk;
mod fields;
mod source;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use rayon::prelude::*;

use self::advice::Place;
use self::chunk::{BATCH_FIELDS, Chunk, Layout, Oddity};
use self::source::Blocks;
use crate::{Diagnostic, Relation, Symbols, Table, Value, find_fact_file};

/// Bytes that one thread parses at a time.
const CHUNK_BYTES: usize = 1 << 17;

/// Reads fact files in the dialect of a relation, as people save them: plain or gzipped, with a
/// byte-order mark, in UTF-16, with any line ends and with blank lines.
pub struct FactReader<'a> {
    layout: Layout<'a>,
    custom: Option<Parser<'a>>,
    warnings: Vec<Diagnostic>,
}

type Parser<'a> = Box<dyn FnMut(usize, &[u8], &mut Symbols) -> Result<Value, String> + 'a>;

/// How far one file has been read.
struct Progress<'a> {
    name: &'a str,
    lines: usize,
    rows: usize,
    values: Vec<Value>,
    reported: Vec<Oddity>,
}

impl<'a> FactReader<'a> {
    /// A reader for rows of `relation`.
    pub fn new(relation: &'a Relation) -> Self {
        Self { layout: Layout::new(relation), custom: None, warnings: Vec::new() }
    }

    /// Has `parse` read the fields of `columns`, for types that this crate does not know.
    /// It is given the column and the text, and returns the value or what is wrong with the text.
    #[must_use]
    pub fn with_parser(
        mut self,
        columns: impl IntoIterator<Item = usize>,
        parse: impl FnMut(usize, &[u8], &mut Symbols) -> Result<Value, String> + 'a,
    ) -> Self {
        columns.into_iter().for_each(|column| self.layout.make_custom(column));
        self.custom = Some(Box::new(parse));
        self
    }

    /// Reads the file that [`find_fact_file`] finds for `path`.
    pub fn read_file(&mut self, path: &Path, symbols: &mut Symbols) -> Result<Table, Diagnostic> {
        let path = find_fact_file(path)?;
        let file = File::open(&path).map_err(|error| Diagnostic::io("read", &path, &error))?;
        self.read(&path.display().to_string(), file, symbols)
    }

    /// Reads `input` to its end, calling it `name` in messages.
    pub fn read(
        &mut self,
        name: &str,
        input: impl Read,
        symbols: &mut Symbols,
    ) -> Result<Table, Diagnostic> {
        let failure = |error| Diagnostic::io("read", Path::new(name), &error);
        self.layout.validate(name)?;
        let dialect = &self.layout.relation.dialect;
        let mut blocks = Blocks::open(Box::new(input), dialect.rfc4180).map_err(failure)?;
        let mut progress =
            Progress { name, lines: 0, rows: 0, values: Vec::new(), reported: Vec::new() };
        while let Some(mut block) = blocks.next().map_err(failure)? {
            if progress.lines == 0 && dialect.headers {
                block = &block[memchr::memchr(b'\n', block).map_or(block.len(), |end| end + 1)..];
                progress.lines = 1;
            } else if progress.lines == 0 {
                self.warnings.extend(advice::first_line(&self.layout, name, block));
            }
            for chunk in parse_block(&self.layout, block, symbols) {
                self.absorb(chunk, &mut progress, symbols)?;
            }
        }
        let mut table = Table::from_values(self.layout.relation.arity(), progress.values);
        if table.arity() == 0 && progress.rows > 0 {
            table.push(&[]);
        }
        Ok(table)
    }

    /// What was odd about the files read so far, once for each file and kind of oddity.
    pub fn into_warnings(self) -> Vec<Diagnostic> {
        self.warnings
    }

    /// Completes the rows of `chunk` with the fields that had to wait, and appends them.
    fn absorb(
        &mut self,
        mut chunk: Chunk<'_>,
        progress: &mut Progress<'_>,
        symbols: &mut Symbols,
    ) -> Result<(), Diagnostic> {
        let place = Place {
            name: progress.name,
            text: chunk.text,
            lines_before: progress.lines,
            is_first_row: progress.rows + chunk.rows == 0,
        };
        for (position, field) in chunk.waiting.iter().enumerate() {
            if position.is_multiple_of(BATCH_FIELDS) {
                let batch = chunk.waiting[position..].iter().take(BATCH_FIELDS);
                symbols.warm(batch.filter_map(|field| field.hash));
            }
            chunk.values[field.cell] = match (field.hash, &mut self.custom) {
                (None, Some(parse)) => {
                    let column = field.cell % self.layout.relation.arity();
                    parse(column, &field.text, symbols).map_err(|reason| {
                        advice::bad_custom_field(&self.layout, &place, field, column, &reason)
                    })?
                }
                (Some(hash), _) => symbols.intern_hashed(&field.text, hash),
                (None, None) => symbols.intern(&field.text),
            };
        }
        if let Some(fault) = &chunk.fault {
            return Err(advice::error(&self.layout, &place, fault));
        }
        for (oddity, span) in chunk.oddities {
            if !progress.reported.contains(&oddity) {
                progress.reported.push(oddity);
                self.warnings.push(advice::warning(&self.layout, &place, oddity, span));
            }
        }
        progress.values.extend_from_slice(&chunk.values);
        progress.rows += chunk.rows;
        progress.lines += chunk.lines;
        Ok(())
    }
}

/// The most tab-separated fields in the first rows of a fact file; `None` if it has no rows.
pub fn fact_file_width(path: &Path) -> Result<Option<usize>, Diagnostic> {
    Ok(first_lines(path)?.iter().map(|line| line.split('\t').count()).max())
}

/// The lines in the first block of a fact file, but for blank ones.
pub(crate) fn first_lines(path: &Path) -> Result<Vec<String>, Diagnostic> {
    let path = find_fact_file(path)?;
    let failure = |error| Diagnostic::io("read", &path, &error);
    let file = File::open(&path).map_err(failure)?;
    let mut blocks = Blocks::open(Box::new(file), false).map_err(failure)?;
    let text = String::from_utf8_lossy(blocks.next().map_err(failure)?.unwrap_or_default());
    Ok(text.lines().filter(|line| !line.is_empty()).map(str::to_owned).collect())
}

fn parse_block<'t>(layout: &Layout<'_>, block: &'t [u8], symbols: &Symbols) -> Vec<Chunk<'t>> {
    // A line break inside quotes ends no row, so such a block cannot be cut at any line.
    let has_quotes = layout.relation.dialect.rfc4180 && memchr::memchr(b'"', block).is_some();
    if has_quotes || block.len() <= 2 * CHUNK_BYTES {
        return vec![Chunk::parse(layout, block, symbols)];
    }
    let mut texts = Vec::new();
    let mut rest = block;
    while !rest.is_empty() {
        let newline = rest.get(CHUNK_BYTES..).and_then(|tail| memchr::memchr(b'\n', tail));
        let text;
        (text, rest) = rest.split_at(newline.map_or(rest.len(), |at| CHUNK_BYTES + at + 1));
        texts.push(text);
    }
    texts.into_par_iter().map(|text| Chunk::parse(layout, text, symbols)).collect()
}
