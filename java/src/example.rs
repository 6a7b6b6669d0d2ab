//! Example files and their marks.

use std::path::Path;

use squid_dl_facts::{Diagnostic, Location, read_text};

use crate::syntax::{Token, TokenKind, tokens};

/// Java text in memory: a whole file, or a sketch that lacks semicolons, imports or a class.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    name: String,
    text: String,
}

/// The lines, from 1, that a `// Target` comment line points at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mark {
    /// The next line of code, or the comment's if another mark or the end comes first.
    pub line: u32,
    /// The line of a comment right after the mark, which may be what is meant instead.
    pub comment: Option<u32>,
}

impl Example {
    /// An example that messages and matches call `name`.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let mut text = text.into();
        if text.starts_with('\u{FEFF}') {
            text.remove(0);
        }
        Self { name: name.into(), text }
    }

    /// Reads a file in any of the encodings that sources may have.
    pub fn read(path: &Path) -> Result<Self, Diagnostic> {
        Ok(Self::new(path.display().to_string(), read_text(path)?))
    }

    /// The name that it was given.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The Java text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether any line is a mark.
    pub fn has_marks(&self) -> bool {
        tokens(&self.text).any(|token| token.starts_line && is_mark(token))
    }

    /// The marks, in order.
    ///
    /// # Errors
    /// If there is no mark, or a mark with nothing after it.
    pub fn marks(&self) -> Result<Vec<Mark>, Diagnostic> {
        let on_comment = |line| Mark { line, comment: Some(line) };
        let mut marks = Vec::new();
        let (mut waiting, mut comment) = (None, None);
        for token in tokens(&self.text) {
            if token.starts_line && is_mark(token) {
                marks.extend(comment.take().map(on_comment));
                waiting = Some(token);
            } else if token.kind == TokenKind::Comment {
                comment = comment.or(waiting.map(|_| token.line));
            } else if waiting.take().is_some() {
                marks.push(Mark { line: token.line, comment: comment.take() });
            }
        }
        marks.extend(comment.map(on_comment));
        match waiting.filter(|_| comment.is_none()) {
            Some(mark) => Err(Diagnostic::error("there is no code after this mark")
                .at(self.locate(Some(mark)))
                .with_help("a mark goes on the line above the code to find")),
            None if marks.is_empty() => Err(self.missing_mark()),
            None => Ok(marks),
        }
    }

    /// The line of each of the [`marks`](Self::marks).
    pub fn marked_lines(&self) -> Result<Vec<u32>, Diagnostic> {
        Ok(self.marks()?.iter().map(|mark| mark.line).collect())
    }

    fn missing_mark(&self) -> Diagnostic {
        let error = Diagnostic::error("the example has no mark");
        let near_miss = tokens(&self.text).find(|token| {
            token.kind == TokenKind::Comment && token.text.to_lowercase().contains("target")
        });
        let error = match near_miss {
            Some(_) => error.with_label(self.locate(near_miss), "this is not a mark"),
            None => error.at(self.locate(tokens(&self.text).next())),
        };
        error.with_help("put `// Target` on a line of its own above each piece of code to find")
    }

    fn locate(&self, token: Option<Token<'_>>) -> Location {
        Location::in_source(&self.name, &self.text, token.map_or(0..0, Token::range))
    }
}

fn is_mark(token: Token<'_>) -> bool {
    token.kind == TokenKind::Comment && token.text.strip_prefix("//").and_then(mark_text).is_some()
}

/// What follows the word, if a line comment with this text is a mark.
pub(crate) fn mark_text(comment: &str) -> Option<&str> {
    const MARK: &str = "target";
    let (word, rest) = comment.trim_start().split_at_checked(MARK.len())?;
    word.eq_ignore_ascii_case(MARK).then_some(rest)
}
