//! Places in source files, and the text found there.

use std::fmt;
use std::ops::Range;
use std::path::Path;

use serde::{Deserialize, Serialize};
use squid_dl_facts::{Diagnostic, Location, read_text};
use squid_dl_java::Construct;

/// Lines and columns count from 1, columns in characters. The end is just past the last one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Span {
    pub(crate) line: u32,
    pub(crate) column: u32,
    pub(crate) end_line: u32,
    pub(crate) end_column: u32,
}

impl Span {
    pub(crate) fn contains(self, other: Self) -> bool {
        (self.line, self.column) <= (other.line, other.column)
            && (other.end_line, other.end_column) <= (self.end_line, self.end_column)
    }
}

/// A construct of a source file. Places sort as a reader meets them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Place {
    pub(crate) path: String,
    #[serde(flatten)]
    pub(crate) span: Span,
    pub(crate) kind: String,
}

impl From<&Construct<'_>> for Span {
    fn from(construct: &Construct) -> Self {
        Self {
            line: construct.line,
            column: construct.column,
            end_line: construct.end_line,
            end_column: construct.end_column,
        }
    }
}

impl From<Construct<'_>> for Place {
    fn from(construct: Construct) -> Self {
        Self {
            path: construct.path.to_owned(),
            span: Span::from(&construct),
            kind: construct.kind.to_owned(),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.path, self.span.line, self.span.column)
    }
}

/// A file's text, indexed by line. Positions beyond it are clamped, since facts may be stale.
pub(crate) struct SourceText {
    text: String,
    line_starts: Vec<usize>,
}

impl SourceText {
    pub(crate) fn new(text: String) -> Self {
        let bytes = text.as_bytes();
        // Java also ends a line with a lone carriage return.
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|&at| !bytes[at..].starts_with(b"\r\n"))
            .map(|at| at + 1)
            .filter(|&start| start < bytes.len());
        let line_starts = std::iter::once(0).chain(ends).collect();
        Self { text, line_starts }
    }

    pub(crate) fn read(path: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        read_text(path.as_ref()).map(Self::new)
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn line_count(&self) -> u32 {
        self.line_starts.len() as u32
    }

    /// The bytes of a line, without its ending.
    pub(crate) fn line_range(&self, line: u32) -> Range<usize> {
        let start_of = |index: usize| *self.line_starts.get(index).unwrap_or(&self.text.len());
        let index = line.saturating_sub(1) as usize;
        let (start, next) = (start_of(index), start_of(index + 1));
        start..start + self.text[start..next].trim_end_matches(['\n', '\r']).len()
    }

    pub(crate) fn line(&self, line: u32) -> &str {
        &self.text[self.line_range(line)]
    }

    fn offset(&self, line: u32, column: u32) -> usize {
        let range = self.line_range(line);
        let mut characters = self.text[range.clone()].char_indices();
        let found = characters.nth(column.saturating_sub(1) as usize);
        found.map_or(range.end, |(offset, _)| range.start + offset)
    }

    /// The bytes of a span.
    pub(crate) fn range(&self, span: Span) -> Range<usize> {
        let start = self.offset(span.line, span.column);
        start..self.offset(span.end_line, span.end_column).max(start)
    }

    pub(crate) fn slice(&self, span: Span) -> &str {
        &self.text[self.range(span)]
    }

    /// The span of some bytes.
    pub(crate) fn span(&self, range: Range<usize>) -> Span {
        let position = |offset: usize| {
            let line = self.line_starts.partition_point(|&start| start <= offset);
            let before = &self.text[self.line_starts[line - 1]..offset];
            (line as u32, before.chars().count() as u32 + 1)
        };
        let ((line, column), (end_line, end_column)) = (position(range.start), position(range.end));
        Span {
            line,
            column,
            end_line,
            end_column,
        }
    }

    /// The first line of a construct that says what it is: a declaration may open with annotations.
    pub(crate) fn headline(&self, span: Span) -> u32 {
        let first = self.slice(span).lines().next().unwrap_or_default();
        if !is_annotation(first) {
            return span.line;
        }
        (span.line + 1..=span.end_line.min(self.line_count()))
            .find(|&line| !is_annotation(self.line(line)))
            .unwrap_or(span.line)
    }

    /// A place as a diagnostic shows it.
    pub(crate) fn location(&self, place: &Place) -> Location {
        let number = self.headline(place.span);
        let (line, range) = (self.line_range(number), self.range(place.span));
        let text = &self.text[line.clone()];
        let indent = text.len() - text.trim_start().len();
        let marked = range.start.saturating_sub(line.start).max(indent)
            ..range.end.min(line.end).saturating_sub(line.start);
        Location::in_line(&place.path, number as usize, text, marked)
    }
}

/// Whether a line holds one annotation and nothing else.
fn is_annotation(line: &str) -> bool {
    let line = line.trim();
    let name = line.split('(').next().unwrap_or_default();
    line.starts_with('@') && !name.contains(' ') && (name == line || line.ends_with(')'))
}

/// A kind of construct as prose, such as "method call".
pub(crate) fn spoken(kind: &str) -> String {
    kind.replace('_', " ")
}
