//! Why a row holds.

use std::fmt;

/// A proof of one row: the rule that derives it, and under that a proof of each premise.
///
/// It prints as an indented tree. A row that is needed twice is proved once.
#[derive(Clone, Debug, Default)]
pub struct Derivation {
    /// In the order of printing. A proof may be deeper than any stack.
    pub(super) lines: Vec<Line>,
}

#[derive(Clone, Debug)]
pub(super) struct Line {
    pub(super) depth: usize,
    pub(super) literal: String,
    pub(super) reason: String,
}

/// Deeper lines give their depth as a number, so that a long chain does not run off the page.
const MOST_INDENTS: usize = 32;

impl fmt::Display for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Line { depth, literal, reason } in &self.lines {
            write!(f, "{:1$}", "", 2 * MOST_INDENTS.min(*depth))?;
            if *depth > MOST_INDENTS {
                write!(f, "[{depth}] ")?;
            }
            writeln!(f, "{literal}  // {reason}")?;
        }
        Ok(())
    }
}
