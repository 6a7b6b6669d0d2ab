//! Java text to a compact syntax tree.
//!
//! The tree holds what people mean rather than what the grammar produces: parentheses and
//! punctuation are gone, each variable is one node with its whole type, and every child has a role.
//! Broken text gives a tree too, of whatever could be mended or salvaged.

mod casts;
mod escapes;
mod flags;
mod kind;
mod lower;
mod mend;
mod operator;
mod positions;
mod raw;
mod tokens;
mod tree;

use std::borrow::Cow;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::stack::with_stack_for;
pub(crate) use flags::Flags;
pub(crate) use kind::{Kind, Role};
pub(crate) use operator::Operator;
use positions::Positions;
use raw::RawTree;
pub(crate) use tokens::{Token, TokenKind, tokens};
pub(crate) use tree::{Node, NodeId, Point, Tree};

/// The most bytes in a file. The parser needs up to a hundred times as much memory.
pub(crate) const MAX_BYTES: usize = 32 << 20;
/// The most levels of nesting. Each term of `a + b + c + ...` is a level.
const MAX_DEPTH: usize = 100_000;
/// A text with more bytes than this that do not parse is no sketch, and each mend would parse it again.
const MOST_DAMAGE_MENDED: usize = 32 << 10;
/// The name of the class that is put around a sketch's members, and never shown.
const SKETCH_CLASS: &str = "$Sketch$";

/// Why a text gave no tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Refusal {
    TooLarge,
    TooDeep,
    NotJava,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Refusal::TooLarge => write!(f, "it is larger than {} MiB", MAX_BYTES >> 20),
            Refusal::TooDeep => write!(f, "it is nested more than {MAX_DEPTH} levels deep"),
            Refusal::NotJava => f.write_str("too little of it is Java"),
        }
    }
}

pub(crate) fn parse(source: &str) -> Result<Tree, Refusal> {
    if source.len() > MAX_BYTES {
        return Err(Refusal::TooLarge);
    }
    if is_binary(source) {
        return Err(Refusal::NotJava);
    }
    let mut positions = Positions::new(source);
    let mut text = Cow::Borrowed(source);
    if let Some(translated) = escapes::translate(source) {
        positions.follow(translated.origins);
        text = Cow::Owned(translated.text);
    }
    let mut raw = RawTree::parse(&text)?;
    for mend in mend::MENDS {
        if raw.errors.is_empty() || raw.damage() > MOST_DAMAGE_MENDED {
            break;
        }
        let mended = mend(&text);
        if mended.text != text
            && let Ok(better) = RawTree::parse(&mended.text)
            && better.damage() < raw.damage()
        {
            positions.follow(mended.origins);
            (text, raw) = (Cow::Owned(mended.text), better);
        }
    }
    if let Some(corrected) = casts::disambiguate(&raw, &text) {
        positions.follow(corrected.origins);
        raw = RawTree::parse(&corrected.text)?;
        text = Cow::Owned(corrected.text);
    }
    with_stack_for(raw.depth, move || lower::lower(&raw, &text, &positions)).ok_or(Refusal::TooDeep)
}

/// Whether the text starts with as many control characters as only binary data has.
fn is_binary(text: &str) -> bool {
    let start = text.bytes().take(4096);
    start.filter(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace()).count() > 64
}
