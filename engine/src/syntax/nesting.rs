//! Measures how deeply tokens nest, before anything recurses over them.

use super::token::{Token, binary_operator};
use crate::limits;
use crate::report::{Report, Stopped};

/// What follows an opening bracket.
#[derive(Clone, Copy, Default)]
pub(super) struct Group {
    /// The index of the closing token, or 0 if there is none.
    pub(super) close: u32,
    /// Whether a comma stands directly inside.
    pub(super) is_list: bool,
}

/// The bracket structure of a program.
pub(crate) struct Nesting {
    /// By token.
    pub(super) groups: Vec<Group>,
    /// No tree that is parsed from the tokens is deeper.
    pub(crate) depth: usize,
}

/// A bracket that is open, or the program itself.
#[derive(Default)]
struct Level {
    open: usize,
    /// The operators since the last separator. Each may put what came before it one level down.
    operators: usize,
    /// The deepest bracket since the last separator.
    inner: usize,
    deepest: usize,
    /// A fold has a comma of its own, which does not end the term.
    in_fold: bool,
}

impl Level {
    fn depth(&self) -> usize {
        self.deepest.max(self.operators + self.inner)
    }

    fn separate(&mut self) {
        *self = Self { open: self.open, deepest: self.depth(), ..Self::default() };
    }
}

impl Nesting {
    pub(crate) fn measure(tokens: &[Token], report: &mut Report) -> Result<Self, Stopped> {
        let mut groups = vec![Group::default(); tokens.len()];
        let (mut level, mut outer) = (Level::default(), Vec::new());
        // The operators of the outer levels, which count even if their brackets are never closed.
        let (mut above, mut depth) = (0, 0);
        for (index, token) in tokens.iter().enumerate() {
            match token.fixed() {
                "(" | "[" | "{" => {
                    above += level.operators + 1;
                    outer.push(std::mem::replace(
                        &mut level,
                        Level { open: index, ..Level::default() },
                    ));
                }
                ")" | "]" | "}" if let Some(parent) = outer.pop() => {
                    let closed = std::mem::replace(&mut level, parent);
                    above -= level.operators + 1;
                    groups[closed.open].close = index as u32;
                    level.inner = level.inner.max(closed.depth() + 1);
                }
                "," if level.in_fold => {}
                "," => {
                    groups[level.open].is_list |= !outer.is_empty();
                    level.separate();
                }
                // Any other dot may be part of a qualified name inside a term.
                "." if index > 0 && tokens[index - 1].fixed() == ")" => level.separate(),
                ";" | ":-" | "=" | "!=" | "<" | "<=" | ">" | ">=" => level.separate(),
                "bnot" | "lnot" | "min" | "max" | "sum" | "mean" | "count" | "@@" => {
                    level.operators += 1;
                    level.in_fold |= token.fixed() == "@@";
                }
                other => level.operators += usize::from(binary_operator(other).is_some()),
            }
            depth = depth.max(above + level.depth());
            if depth > limits::TERM_DEPTH {
                let limit = limits::TERM_DEPTH;
                report
                    .error(
                        token.span,
                        format!("brackets and operators nest more than {limit} deep"),
                    )
                    .help("name a part of the term with a variable");
                return Err(Stopped);
            }
        }
        Ok(Self { groups, depth })
    }
}
