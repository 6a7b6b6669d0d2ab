//! Cuts a file into lines of C tokens, without its comments and line continuations.

use super::Fault;
use crate::source::{Source, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    Number,
    String,
    /// Any other character, or `##`.
    Mark,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    /// Its text in [`Spellings`].
    pub(super) spelling: Span,
    pub(super) origin: Span,
    /// Whether white space comes before it.
    pub(super) spaced: bool,
    pub(super) starts_line: bool,
    /// It named a macro inside that macro's own expansion, and is never expanded.
    pub(super) frozen: bool,
}

/// The text of all tokens, so that a token is cheap to copy.
#[derive(Default)]
pub(super) struct Spellings(String);

impl Spellings {
    pub(super) fn of(&self, token: Token) -> &str {
        &self.0[token.spelling.start as usize..token.spelling.end as usize]
    }

    /// A new token that stands where `place` does.
    pub(super) fn make(&mut self, kind: Kind, text: &str, place: Token) -> Token {
        let start = self.0.len();
        self.0.push_str(text);
        Token { kind, spelling: Span::new(start, self.0.len()), frozen: false, ..place }
    }

    /// The text of `tokens` with single spaces where there was white space.
    pub(super) fn join(&self, tokens: &[Token]) -> String {
        let mut text = String::new();
        for &token in tokens {
            if token.spaced && !text.is_empty() {
                text.push(' ');
            }
            text.push_str(self.of(token));
        }
        text
    }
}

pub(super) struct Scanner {
    /// What is left of the file, in [`Spellings`].
    position: usize,
    end: usize,
    /// From each of these positions on, the text comes from the paired place in the file.
    pieces: Vec<(usize, usize)>,
}

impl Scanner {
    pub(super) fn new(source: &Source, Spellings(text): &mut Spellings) -> Self {
        let position = text.len();
        let mut pieces = vec![(position, source.start)];
        let mut read = source.start;
        for line in source.text.split_inclusive('\n') {
            read += line.len();
            match line.trim_end_matches(['\n', '\r', ' ', '\t']).strip_suffix('\\') {
                Some(continued) => {
                    text.push_str(continued);
                    pieces.push((text.len(), read));
                }
                None => text.push_str(line),
            }
        }
        Self { position, end: text.len(), pieces }
    }

    /// The next line, or nothing at the end. Only in `active` text may a string hold a line break.
    pub(super) fn line(
        &mut self,
        spellings: &Spellings,
        active: bool,
    ) -> Result<Option<Vec<Token>>, Fault> {
        let mut line: Vec<Token> = Vec::new();
        let mut spaced = true;
        while self.position < self.end {
            let (start, rest) = (self.position, &spellings.0[self.position..self.end]);
            if rest.starts_with('\n') {
                self.position += 1;
                return Ok(Some(line));
            }
            if let Some(length) = self.blank(rest)? {
                self.position += length;
                spaced = true;
                continue;
            }
            let long_string = active
                && rest.starts_with('"')
                && line.first().is_none_or(|&first| spellings.of(first) != "#");
            let (kind, length) = token(rest, long_string);
            self.position += length;
            line.push(Token {
                kind,
                spelling: Span::new(start, self.position),
                origin: Span::new(self.origin(start), self.origin(self.position - 1) + 1),
                spaced: std::mem::take(&mut spaced),
                starts_line: line.is_empty(),
                frozen: false,
            });
        }
        Ok((!line.is_empty()).then_some(line))
    }

    /// The length of the white space or comment that `rest` starts with.
    fn blank(&self, rest: &str) -> Result<Option<usize>, Fault> {
        Ok(match rest.as_bytes() {
            [b' ' | b'\t' | b'\r' | 0x0B | 0x0C, ..] => Some(1),
            [b'/', b'/', ..] => Some(rest.find('\n').unwrap_or(rest.len())),
            [b'/', b'*', ..] => {
                let start = self.origin(self.position);
                let open = || Fault::new(Span::new(start, start + 2), "this comment has no end");
                Some(rest[2..].find("*/").ok_or_else(open)? + 4)
            }
            _ => None,
        })
    }

    fn origin(&self, position: usize) -> usize {
        let after = self.pieces.partition_point(|&(start, _)| start <= position);
        let (start, origin) = self.pieces[after - 1];
        origin + (position - start)
    }
}

/// The kind and length of the token that `text` starts with.
pub(super) fn token(text: &str, long_string: bool) -> (Kind, usize) {
    let bytes = text.as_bytes();
    let in_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    match bytes {
        [b'0'..=b'9', ..] => {
            let in_number = |&at: &usize| match bytes[at] {
                b'.' => bytes.get(at + 1).is_some_and(u8::is_ascii_digit),
                other => in_word(&other),
            };
            (Kind::Number, (0..bytes.len()).take_while(in_number).count())
        }
        [first, ..] if in_word(first) => {
            (Kind::Word, bytes.iter().take_while(|byte| in_word(byte)).count())
        }
        [b'"', ..] => (Kind::String, string_length(bytes, long_string)),
        [b'#', b'#', ..] => (Kind::Mark, 2),
        _ => (Kind::Mark, text.chars().next().map_or(0, char::len_utf8)),
    }
}

/// A string with no closing quote runs to the end, and the lexer reports it.
fn string_length(bytes: &[u8], may_break: bool) -> usize {
    let mut escaped = false;
    for (at, &byte) in bytes.iter().enumerate().skip(1) {
        match byte {
            b'\n' if !may_break => return at,
            b'"' if !escaped => return at + 1,
            _ => escaped = byte == b'\\' && !escaped,
        }
    }
    bytes.len()
}
