//! From offsets in the text that was parsed back to lines and columns in the user's file.

use std::cell::Cell;
use std::ops::Range;

use super::Point;
use crate::lines::Lines;

/// A copy of a text with some stretches replaced, which remembers where everything came from.
#[derive(Default)]
pub(super) struct Rewrite {
    pub(super) text: String,
    pub(super) origins: Origins,
}

/// Each replacement's range in the new text and in the old, in order.
#[derive(Default)]
pub(super) struct Origins(Vec<(Range<usize>, Range<usize>)>);

impl Rewrite {
    /// Applies `edits`, which must be in order and must not overlap.
    pub(super) fn new<S: AsRef<str>>(
        old: &str,
        edits: impl IntoIterator<Item = (Range<usize>, S)>,
    ) -> Rewrite {
        let mut rewrite = Rewrite::default();
        let mut copied = 0;
        for (range, replacement) in edits {
            rewrite.text += &old[copied..range.start];
            let start = rewrite.text.len();
            rewrite.text += replacement.as_ref();
            copied = range.end;
            rewrite.origins.0.push((start..rewrite.text.len(), range));
        }
        rewrite.text += &old[copied..];
        rewrite
    }
}

impl Origins {
    fn of(&self, offset: usize) -> usize {
        let before = self.0.partition_point(|(new, _)| new.start <= offset);
        match self.0[..before].last() {
            Some((new, old)) if offset < new.end => old.start,
            Some((new, old)) => old.end + (offset - new.end),
            None => offset,
        }
    }
}

/// The lines of a file, and the rewrites that its text went through before it was parsed.
pub(super) struct Positions {
    lines: Lines,
    rewrites: Vec<Origins>,
    /// The line last asked for, which is usually asked for again.
    recent: Cell<usize>,
}

impl Positions {
    pub(super) fn new(text: &str) -> Positions {
        Positions { lines: Lines::new(text), rewrites: Vec::new(), recent: Cell::new(0) }
    }

    /// From now on, offsets are in the rewritten text.
    pub(super) fn follow(&mut self, origins: Origins) {
        self.rewrites.push(origins);
    }

    pub(super) fn point(&self, offset: usize) -> Point {
        let offset = self.rewrites.iter().rev().fold(offset, |offset, origins| origins.of(offset));
        if !self.lines.range(self.recent.get()).contains(&offset) {
            self.recent.set(self.lines.line_at(offset));
        }
        let line = self.recent.get();
        Point { line: line as u32 + 1, column: self.lines.column(line, offset) as u32 + 1 }
    }
}
