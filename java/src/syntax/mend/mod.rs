//! Turning a sketch into Java.
//!
//! The parser's own recovery tends to join two lines that lack a semicolon into one wrong
//! statement, and drops what stands in the wrong place. So the text is mended first.

mod complete;
mod enclose;

use super::positions::Rewrite;

/// The ways to mend a text, in order. Each is kept only if the result parses better.
pub(super) const MENDS: [fn(&str) -> Rewrite; 4] = [
    complete::complete,
    enclose::statements_in_blocks,
    enclose::cases_in_switch,
    enclose::members_in_class,
];
