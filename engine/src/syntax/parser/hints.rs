//! Recognises the habits of other languages behind a syntax error.

use super::Parser;
use crate::syntax::token::{Kind, Token};

impl Parser<'_> {
    /// What to write instead, if the unexpected next token is part of a well-known slip.
    pub(super) fn hint(&self) -> Option<&'static str> {
        let found = self.peek(0);
        let before = self.position.checked_sub(1).map(|at| &self.tokens[at]);
        let touching = before.filter(|it| it.span.end == found.span.start);
        let follows_number = touching.is_some_and(|it| matches!(it.kind, Kind::Number(_)));
        let after = self.peek(1);
        Some(match [before.map_or("", spelling), spelling(found), spelling(after)] {
            ["not", ..] => "negation is written `!`",
            [_, "and" | "AND", _] => "\"and\" is written `,`",
            [_, "or" | "OR" | "|", _] => "\"or\" is written `;`",
            [")", "<", "-"] | [")", ":", "="] => "a rule is written `head :- body.`",
            ["<", ">", _] => "\"not equal\" is written `!=`",
            ["=", "<", _] => "\"at most\" is written `<=`",
            [_, "%", _] | [_, "-", "-"] if found.starts_line => "a comment starts with `//`",
            [_, word, _] if follows_number && word.starts_with(['e', 'E']) => {
                "a float has no exponent: write its digits out, or use `to_float(\"1e9\")`"
            }
            [_, ".", _] if matches!(after.kind, Kind::Number(_)) => {
                "a float needs a digit on each side of its point"
            }
            _ => return None,
        })
    }
}

fn spelling(token: &Token) -> &str {
    match &token.kind {
        Kind::Name(name) => name,
        _ => token.fixed(),
    }
}
