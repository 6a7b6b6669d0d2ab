//! Parsing a run of whole rows, with no access to anything that another thread changes.

use std::borrow::Cow;
use std::ops::Range;

use super::fields::{BadQuote, Field, split_row};
use crate::symbols::TextHash;
use crate::{Diagnostic, Primitive, Relation, Symbols, Value, number};

/// Symbols whose searches overlap: enough to keep the memory busy, few enough to stay in the cache.
pub(super) const BATCH_FIELDS: usize = 128;

/// Which field fills each column, and how it is read.
pub(super) struct Layout<'a> {
    pub(super) relation: &'a Relation,
    /// For each column, the position of its field in a row.
    pub(super) sources: Vec<usize>,
    /// For each column, its type; `None` where the caller parses it.
    pub(super) types: Vec<Option<Primitive>>,
    /// The number of fields that a row needs.
    pub(super) width: usize,
}

impl<'a> Layout<'a> {
    pub(super) fn new(relation: &'a Relation) -> Self {
        let mut sources =
            relation.dialect.columns.clone().unwrap_or_else(|| (0..relation.arity()).collect());
        sources.truncate(relation.arity());
        Self {
            relation,
            width: sources.iter().max().map_or(0, |last| last.saturating_add(1)),
            sources,
            types: relation.columns.iter().map(|column| Some(column.primitive)).collect(),
        }
    }

    pub(super) fn make_custom(&mut self, column: usize) {
        self.types[column] = None;
    }

    /// Refuses a dialect that no file could be read in.
    pub(super) fn validate(&self, file: &str) -> Result<(), Diagnostic> {
        let Relation { name, dialect, .. } = self.relation;
        let reason = if dialect.delimiter.is_empty() || dialect.delimiter.contains('\n') {
            "the delimiter is empty or holds a line break".to_owned()
        } else if dialect.rfc4180 && dialect.delimiter.contains('"') {
            "under RFC 4180 the delimiter cannot hold a quote".to_owned()
        } else if self.sources.len() < self.types.len() {
            format!("`columns` names {} of its {} columns", self.sources.len(), self.types.len())
        } else {
            return Ok(());
        };
        Err(Diagnostic::error(format!("cannot read `{name}` from {file}: {reason}")))
    }

    fn is_one_symbol(&self) -> bool {
        self.width == 1 && self.types == [Some(Primitive::Symbol)]
    }

    /// Whether a row is just short numbers and single-byte delimiters, unless something is wrong.
    fn is_plain_integers(&self) -> bool {
        let dialect = &self.relation.dialect;
        let is_integer =
            |t: &Option<Primitive>| matches!(t, Some(Primitive::Number | Primitive::Unsigned));
        self.width > 0
            && dialect.columns.is_none()
            && matches!(dialect.delimiter.as_bytes(), [byte] if !byte.is_ascii_digit())
            && self.types.iter().all(is_integer)
    }
}

/// Something that is read as Soufflé reads it, but that the user may not have meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Oddity {
    SurplusColumns,
    EmptySymbol,
    NotUtf8,
}

/// Why a row cannot be read.
pub(super) enum Fault {
    TooFewFields { found: usize, row: Range<usize> },
    Number { column: usize, span: Range<usize>, fault: number::Fault },
    Quote(BadQuote),
}

/// A field whose value needs the symbol table, or the caller's parser.
#[derive(Clone)]
pub(super) struct Waiting<'t> {
    pub(super) cell: usize,
    pub(super) start: usize,
    pub(super) text: Cow<'t, [u8]>,
    /// `None` for the caller's parser.
    pub(super) hash: Option<TextHash>,
}

/// The rows of a run of text, up to the first one that is wrong.
pub(super) struct Chunk<'t> {
    pub(super) text: &'t [u8],
    pub(super) values: Vec<Value>,
    pub(super) waiting: Vec<Waiting<'t>>,
    pub(super) rows: usize,
    pub(super) lines: usize,
    pub(super) oddities: Vec<(Oddity, Range<usize>)>,
    pub(super) fault: Option<Fault>,
}

impl<'t> Chunk<'t> {
    pub(super) fn parse(layout: &Layout<'_>, text: &'t [u8], symbols: &Symbols) -> Self {
        let lines = memchr::memchr_iter(b'\n', text).count();
        let mut chunk = Self {
            text,
            values: Vec::with_capacity(((lines + 1) * layout.types.len()).min(text.len())),
            waiting: Vec::new(),
            rows: 0,
            lines,
            oddities: Vec::new(),
            fault: None,
        };
        if let Err(error) = str::from_utf8(text) {
            chunk.note(Oddity::NotUtf8, error.valid_up_to()..error.valid_up_to() + 1);
        }
        chunk.fault = chunk.parse_rows(layout).err();
        chunk.fill_known_symbols(symbols);
        chunk
    }

    fn fill_known_symbols(&mut self, symbols: &Symbols) {
        let mut unknown = Vec::new();
        for batch in self.waiting.chunks(BATCH_FIELDS) {
            symbols.warm(batch.iter().filter_map(|field| field.hash));
            for field in batch {
                match field.hash.and_then(|hash| symbols.find_hashed(&field.text, hash)) {
                    Some(known) => self.values[field.cell] = known,
                    None => unknown.push(field.clone()),
                }
            }
        }
        self.waiting = unknown;
    }

    fn parse_rows(&mut self, layout: &Layout<'_>) -> Result<(), Fault> {
        let dialect = &layout.relation.dialect;
        let plain_integers = layout.is_plain_integers();
        let mut fields = Vec::new();
        let mut at = 0;
        while at < self.text.len() {
            if plain_integers
                && let Some(next) =
                    self.integer_row(at, layout.width, dialect.delimiter.as_bytes()[0])
            {
                at = next;
                continue;
            }
            at = split_row(dialect, self.text, at, &mut fields).map_err(Fault::Quote)?;
            self.add_row(layout, &fields)?;
        }
        Ok(())
    }

    /// The common row, read in one pass. Anything unusual is left to the general path.
    #[inline]
    fn integer_row(&mut self, mut at: usize, width: usize, delimiter: u8) -> Option<usize> {
        const SAFE_DIGITS: usize = 9;
        let row_start = self.values.len();
        for column in 1..=width {
            let (start, mut value): (usize, Value) = (at, 0);
            while let Some(digit) = self.text.get(at).filter(|byte| byte.is_ascii_digit()) {
                value = value.wrapping_mul(10).wrapping_add(Value::from(digit - b'0'));
                at += 1;
            }
            let end = if column == width { b'\n' } else { delimiter };
            if !(1..=SAFE_DIGITS).contains(&(at - start)) || self.text.get(at) != Some(&end) {
                self.values.truncate(row_start);
                return None;
            }
            self.values.push(value);
            at += 1;
        }
        self.rows += 1;
        Some(at)
    }

    fn add_row(&mut self, layout: &Layout<'_>, fields: &[Field]) -> Result<(), Fault> {
        let row = fields[0].span.start..fields[fields.len() - 1].span.end;
        if layout.width > 0 && self.text[row.clone()].iter().all(u8::is_ascii_whitespace) {
            let could_be_symbols = fields.len() >= layout.width
                && layout.types.iter().all(|&t| t == Some(Primitive::Symbol));
            if !could_be_symbols {
                return Ok(());
            }
            if layout.is_one_symbol() && row.is_empty() {
                self.note(Oddity::EmptySymbol, row.clone());
            }
        }
        if fields.len() < layout.width {
            return Err(Fault::TooFewFields { found: fields.len(), row });
        }
        if fields.len() > layout.width
            && layout.width > 0
            && layout.relation.dialect.columns.is_none()
        {
            self.note(Oddity::SurplusColumns, fields[layout.width].span.start..row.end);
        }
        for (column, (&source, &primitive)) in layout.sources.iter().zip(&layout.types).enumerate()
        {
            let field = &fields[source];
            let value = self.read_field(field, primitive).map_err(|fault| Fault::Number {
                column,
                span: field.span.clone(),
                fault,
            })?;
            self.values.push(value);
        }
        self.rows += 1;
        Ok(())
    }

    #[inline]
    fn read_field(
        &mut self,
        field: &Field,
        primitive: Option<Primitive>,
    ) -> Result<Value, number::Fault> {
        let text = field.content(self.text);
        let hash = match primitive {
            Some(Primitive::Symbol) => Some(TextHash::of(&text)),
            Some(numeric) => return number::parse(numeric, &text),
            None => None,
        };
        self.waiting.push(Waiting { cell: self.values.len(), start: field.span.start, text, hash });
        Ok(Value::default())
    }

    fn note(&mut self, oddity: Oddity, span: Range<usize>) {
        if self.oddities.iter().all(|(noted, _)| *noted != oddity) {
            self.oddities.push((oddity, span));
        }
    }
}
