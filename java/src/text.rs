//! The text of a source file, for showing the constructs that are written in it.

use std::ops::Range;
use std::path::Path;

use serde::{Deserialize, Serialize};
use squid_dl_facts::{Diagnostic, Location, read_text};

use crate::lines::Lines;
use crate::syntax::{TokenKind, tokens};

/// A stretch of a file. Lines and columns count from 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Span {
    /// The line of the first character.
    pub line: u32,
    /// The column of the first character.
    pub column: u32,
    /// The line of the last character.
    pub end_line: u32,
    /// The column after the last character.
    pub end_column: u32,
}

impl Span {
    /// Whether all of `other` lies in this.
    pub fn contains(self, other: Self) -> bool {
        (self.line, self.column) <= (other.line, other.column)
            && (other.end_line, other.end_column) <= (self.end_line, self.end_column)
    }
}

/// A file's text, indexed by line. Positions beyond it are clamped, since facts may be stale.
#[derive(Clone, Debug)]
pub struct SourceText {
    text: String,
    lines: Lines,
}

impl SourceText {
    /// Indexes a text whose lines end with LF, CRLF or CR.
    pub fn new(text: impl Into<String>) -> Self {
        let text = text.into();
        let lines = Lines::new(&text);
        Self { text, lines }
    }

    /// Reads a file in any of the encodings that sources may have.
    pub fn read(path: &Path) -> Result<Self, Diagnostic> {
        read_text(path).map(Self::new)
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The number of the last line.
    pub fn line_count(&self) -> u32 {
        self.lines.line_at(self.text.len().saturating_sub(1)) as u32 + 1
    }

    /// The bytes of a line, without its ending.
    pub fn line_range(&self, line: u32) -> Range<usize> {
        let Range { start, end } = self.lines.range(index(line));
        start..start + self.text[start..end].trim_end_matches(['\n', '\r']).len()
    }

    /// The text of a line, without its ending.
    pub fn line(&self, line: u32) -> &str {
        &self.text[self.line_range(line)]
    }

    /// The bytes of a span.
    pub fn range(&self, span: Span) -> Range<usize> {
        let offset = |line, column| {
            (self.lines.offset(index(line), index(column))).min(self.line_range(line).end)
        };
        let start = offset(span.line, span.column);
        start..offset(span.end_line, span.end_column).max(start)
    }

    /// The text of a span.
    pub fn slice(&self, span: Span) -> &str {
        &self.text[self.range(span)]
    }

    pub(crate) fn span(&self, range: Range<usize>) -> Span {
        let point = |offset| {
            let line = self.lines.line_at(offset);
            (line as u32 + 1, self.lines.column(line, offset) as u32 + 1)
        };
        let ((line, column), (end_line, end_column)) = (point(range.start), point(range.end));
        Span { line, column, end_line, end_column }
    }

    /// The line that says what a construct is: its first, or the first after its annotations.
    pub fn headline(&self, span: Span) -> u32 {
        span.line.saturating_add(lines_of_annotations(self.slice(span)))
    }

    /// A construct's [headline](Self::headline), as a diagnostic about the file `path` shows it.
    pub fn location(&self, path: &str, span: Span) -> Location {
        let number = self.headline(span);
        let (line, range) = (self.line_range(number), self.range(span));
        let text = &self.text[line.clone()];
        let indent = text.len() - text.trim_start().len();
        let marked = range.start.saturating_sub(line.start).max(indent)
            ..range.end.min(line.end).saturating_sub(line.start);
        Location::in_line(path, number as usize, text, marked)
    }
}

fn index(number: u32) -> usize {
    number.saturating_sub(1) as usize
}

/// How many lines of `code` come before whatever its opening annotations are about.
fn lines_of_annotations(code: &str) -> u32 {
    if !code.starts_with('@') {
        return 0;
    }
    let (mut depth, mut expects_name) = (0_usize, false);
    for token in tokens(code).filter(|token| token.kind != TokenKind::Comment) {
        match token.text {
            "(" => depth += 1,
            ")" => depth = depth.saturating_sub(1),
            _ if depth > 0 => {}
            "@" | "." => expects_name = true,
            name if expects_name && name != "interface" => expects_name = false,
            _ => return token.line - 1,
        }
    }
    0
}
