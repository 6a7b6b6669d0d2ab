//! A rough lexer, for text that may not parse: it finds marks, and the places to mend a sketch.

use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum TokenKind {
    /// An identifier or a keyword.
    Word,
    Literal,
    /// `->`, `++`, `--`, `==` and the like, `...`, or any one other character.
    Symbol,
    Comment,
}

#[derive(Clone, Copy)]
pub(crate) struct Token<'t> {
    pub(crate) kind: TokenKind,
    pub(crate) text: &'t str,
    pub(crate) start: usize,
    /// Whether only space stands before it on its line.
    pub(crate) starts_line: bool,
    /// The line on which it starts, from 1.
    pub(crate) line: u32,
}

impl Token<'_> {
    pub(crate) fn range(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }
}

pub(crate) fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    let (mut offset, mut line) = (0, 1);
    std::iter::from_fn(move || {
        let rest = text[offset..].trim_ascii_start();
        let start = text.len() - rest.len();
        let breaks = line_breaks(&text[offset..start]);
        let (kind, length) = measure(rest)?;
        let starts_line = breaks > 0 || offset == 0;
        let token = Token { kind, text: &rest[..length], start, starts_line, line: line + breaks };
        (offset, line) = (start + length, token.line + line_breaks(token.text));
        Some(token)
    })
}

fn line_breaks(text: &str) -> u32 {
    (text.matches(['\n', '\r']).count() - text.matches("\r\n").count()) as u32
}

/// The kind and length of the token that starts `text`.
fn measure(text: &str) -> Option<(TokenKind, usize)> {
    const LONG_SYMBOLS: [&str; 8] = ["...", "->", "++", "--", "==", "!=", "<=", ">="];
    let first = text.chars().next()?;
    let in_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '$');
    let until = |end: Option<usize>| end.unwrap_or(text.len());
    Some(match first {
        '/' if text.starts_with("//") => (TokenKind::Comment, until(text.find(['\n', '\r']))),
        '/' if text.starts_with("/*") => {
            (TokenKind::Comment, until(text[2..].find("*/").map(|at| at + 4)))
        }
        '"' if text.starts_with("\"\"\"") => (TokenKind::Literal, quoted_length(text, 3)),
        '"' | '\'' => (TokenKind::Literal, quoted_length(text, 1)),
        '0'..='9' => (TokenKind::Literal, until(text.find(|c| !in_word(c) && c != '.'))),
        _ if in_word(first) => (TokenKind::Word, until(text.find(|c| !in_word(c)))),
        _ => {
            let long = LONG_SYMBOLS.iter().find(|symbol| text.starts_with(**symbol));
            (TokenKind::Symbol, long.map_or(first.len_utf8(), |symbol| symbol.len()))
        }
    })
}

/// The length of a literal that opens with `quotes` quotes. An unclosed string ends with its line.
fn quoted_length(text: &str, quotes: usize) -> usize {
    let bytes = text.as_bytes();
    let mut at = quotes;
    while let Some(&byte) = bytes.get(at) {
        if bytes[at..].starts_with(&bytes[..quotes]) {
            return at + quotes;
        }
        if quotes == 1 && matches!(byte, b'\n' | b'\r') {
            return at;
        }
        at += if byte == b'\\' { 2 } else { 1 };
    }
    text.len()
}
