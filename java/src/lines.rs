//! Between offsets in a text and its lines and columns, in logarithmic time however long a line is.

use std::ops::Range;

/// Where a text's lines start. Lines, columns and offsets count from 0, and columns count characters.
#[derive(Clone, Debug)]
pub(crate) struct Lines {
    /// A final line end opens one more line, which is empty.
    starts: Vec<usize>,
    continuations: Vec<Continuation>,
    length: usize,
}

/// A byte that continues a character, and so takes no column.
#[derive(Clone, Debug)]
struct Continuation {
    offset: usize,
    /// How many characters start before it.
    characters: usize,
}

impl Lines {
    /// As in Java, a line ends with LF, CRLF or CR.
    pub(crate) fn new(text: &str) -> Lines {
        let bytes = text.as_bytes();
        let ends_line = |&at: &usize| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n');
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes).filter(ends_line);
        let scanned = if text.is_ascii() { 0 } else { text.len() };
        let continuations = (0..scanned)
            .filter(|&offset| !text.is_char_boundary(offset))
            .enumerate()
            .map(|(earlier, offset)| Continuation { offset, characters: offset - earlier });
        Lines {
            starts: std::iter::once(0).chain(ends.map(|at| at + 1)).collect(),
            continuations: continuations.collect(),
            length: text.len(),
        }
    }

    /// The bytes of a line, with its ending. Beyond the last line, that is the end of the text.
    pub(crate) fn range(&self, line: usize) -> Range<usize> {
        let start = |line: usize| *self.starts.get(line).unwrap_or(&self.length);
        start(line)..start(line + 1)
    }

    pub(crate) fn line_at(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    /// The column of `offset`, which is on `line`.
    pub(crate) fn column(&self, line: usize, offset: usize) -> usize {
        self.characters_before(offset) - self.characters_before(self.starts[line])
    }

    /// The offset of a column, which may lie beyond the end of the line.
    pub(crate) fn offset(&self, line: usize, column: usize) -> usize {
        let character = self.characters_before(self.range(line).start).saturating_add(column);
        let continuations = self.continuations.partition_point(|byte| byte.characters <= character);
        character.saturating_add(continuations)
    }

    fn characters_before(&self, offset: usize) -> usize {
        offset - self.continuations.partition_point(|byte| byte.offset < offset)
    }
}
