//! Writing a table as a fact file.

use std::io::{self, Write};
use std::ops::Range;

use rayon::prelude::*;

use crate::{Diagnostic, Primitive, Relation, Symbols, Table, Value};

/// Rows that one thread formats at a time.
const CHUNK_ROWS: usize = 1 << 14;

/// Formats rows in the dialect of their relation, on all cores.
pub struct FactWriter<'a> {
    relation: &'a Relation,
    symbols: &'a Symbols,
    custom: Vec<Option<Formatter<'a>>>,
    quote_all_text: bool,
}

type Formatter<'a> = Box<dyn Fn(Value, &mut Vec<u8>) + Sync + 'a>;

impl<'a> FactWriter<'a> {
    /// A writer for rows of `relation` whose text is in `symbols`.
    pub fn new(relation: &'a Relation, symbols: &'a Symbols) -> Self {
        let custom = relation.columns.iter().map(|_| None).collect();
        Self { relation, symbols, custom, quote_all_text: false }
    }

    /// Has `format` spell the values of `column`, for types that this crate does not know.
    #[must_use]
    pub fn with_formatter(
        mut self,
        column: usize,
        format: impl Fn(Value, &mut Vec<u8>) + Sync + 'a,
    ) -> Self {
        self.custom[column] = Some(Box::new(format));
        self
    }

    /// Under RFC 4180, quotes every field that is not a number, and not only those that need it.
    #[must_use]
    pub fn quoting_all_text(mut self) -> Self {
        self.quote_all_text = true;
        self
    }

    /// Writes the header, if the dialect has one, and the rows.
    pub fn write(&self, table: &Table, out: &mut dyn Write) -> io::Result<()> {
        self.write_header(out)?;
        self.write_rows(table, out)
    }

    /// Writes the columns' names, if the dialect has a header.
    pub fn write_header(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.relation.dialect.headers {
            let names: Vec<&str> = self.relation.columns.iter().map(|c| c.name.as_str()).collect();
            writeln!(out, "{}", names.join(&self.relation.dialect.delimiter))?;
        }
        Ok(())
    }

    /// Writes the rows alone.
    pub fn write_rows(&self, table: &Table, out: &mut dyn Write) -> io::Result<()> {
        if table.len() <= CHUNK_ROWS {
            return out.write_all(&self.format_rows(table, 0..table.len()));
        }
        let starts: Vec<usize> = (0..table.len()).step_by(CHUNK_ROWS).collect();
        for wave in starts.chunks(8 * rayon::current_num_threads()) {
            let format = |&start: &usize| {
                self.format_rows(table, start..table.len().min(start + CHUNK_ROWS))
            };
            let texts: Vec<Vec<u8>> = wave.par_iter().map(format).collect();
            texts.iter().try_for_each(|text| out.write_all(text))?;
        }
        Ok(())
    }

    /// An error about the first symbol that would not read back as it is, for want of quoting.
    pub fn find_unreadable(&self, table: &Table) -> Option<Diagnostic> {
        if self.relation.dialect.rfc4180 {
            return None;
        }
        let columns = self.relation.columns.iter().enumerate();
        columns.filter(|&(position, _)| self.is_symbol(position)).find_map(|(position, column)| {
            let mut symbols = table.rows().map(|row| row[position]);
            let symbol = symbols.find(|&s| self.breaks_row(self.symbols.bytes(s)))?;
            let message = format!(
                "the value {:?} in column `{}` of `{}` holds a delimiter or a line break",
                self.symbols.text(symbol),
                column.name,
                self.relation.name
            );
            let help = "it will read back unchanged only if the relation has `rfc4180=true`";
            Some(Diagnostic::error(message).with_help(help))
        })
    }

    fn is_symbol(&self, position: usize) -> bool {
        self.custom[position].is_none()
            && self.relation.columns[position].primitive == Primitive::Symbol
    }

    fn breaks_row(&self, text: &[u8]) -> bool {
        match self.relation.dialect.delimiter.as_bytes() {
            [] => false,
            &[delimiter] => memchr::memchr3(delimiter, b'\n', b'\r', text).is_some(),
            delimiter => {
                memchr::memchr2(b'\n', b'\r', text).is_some()
                    || memchr::memmem::find(text, delimiter).is_some()
            }
        }
    }

    fn format_rows(&self, table: &Table, rows: Range<usize>) -> Vec<u8> {
        let mut out = Vec::with_capacity(rows.len() * (8 * table.arity() + 1));
        for row in rows.map(|index| table.row(index)) {
            for (position, &value) in row.iter().enumerate() {
                if position > 0 {
                    out.extend_from_slice(self.relation.dialect.delimiter.as_bytes());
                }
                self.format_field(position, value, &mut out);
            }
            out.extend_from_slice(if row.is_empty() { b"()\n" } else { b"\n" });
        }
        out
    }

    fn format_field(&self, position: usize, value: Value, out: &mut Vec<u8>) {
        let start = out.len();
        let primitive = self.relation.columns[position].primitive;
        match &self.custom[position] {
            Some(format) => format(value, out),
            None => primitive.format(value, self.symbols, out),
        }
        let is_text = primitive == Primitive::Symbol || self.custom[position].is_some();
        if self.relation.dialect.rfc4180 && is_text && self.needs_quotes(&out[start..]) {
            let text = out.split_off(start);
            out.push(b'"');
            for byte in text {
                out.extend(std::iter::repeat_n(byte, if byte == b'"' { 2 } else { 1 }));
            }
            out.push(b'"');
        }
    }

    /// Unquoted, a blank field could make a blank line, and odd bytes could make the file pass for
    /// UTF-16 or an archive.
    fn needs_quotes(&self, text: &[u8]) -> bool {
        self.quote_all_text
            || text.trim_ascii().is_empty()
            || memchr::memchr2(b'"', 0, text).is_some()
            || !matches!(text[0], b' '..=b'~')
            || self.breaks_row(text)
    }
}
