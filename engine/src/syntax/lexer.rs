//! Cuts text into tokens, follows `.include` and `.once`, and drops comments and annotations.

use std::path::PathBuf;

use super::Number;
use super::token::{DIRECTIVES, Kind, PUNCTUATION, RESERVED, Token};
use crate::limits;
use crate::preprocess::Expanded;
use crate::report::{Report, Stopped};
use crate::source::{Includes, Source, Sources, Span, too_large};

/// The tokens of `main`, or of `expanded` if it was preprocessed. The last is [`Kind::End`].
pub(crate) fn tokenize(
    main: &Source,
    expanded: Option<&Expanded>,
    includes: &Includes<'_>,
    sources: &mut Sources,
    report: &mut Report,
) -> Result<Vec<Token>, Stopped> {
    let tokens = Vec::with_capacity(main.text.len().min(1 << 16) / 2);
    let (once, chain) = (Vec::new(), Vec::new());
    let mut lexer = Lexer { includes, sources, report, tokens, once, chain };
    lexer.read(Cursor::new(main, expanded))?;
    let end = lexer.tokens.last().map_or(main.start as u32, |last| last.span.end);
    lexer.tokens.push(Token { kind: Kind::End, span: Span { start: end, end }, starts_line: true });
    Ok(lexer.tokens)
}

struct Lexer<'a> {
    includes: &'a Includes<'a>,
    sources: &'a mut Sources,
    report: &'a mut Report,
    tokens: Vec<Token>,
    /// The file and line of each `.once` that was passed.
    once: Vec<(Option<PathBuf>, u32)>,
    /// The `.include` directives that led to the current file.
    chain: Vec<Span>,
}

impl Lexer<'_> {
    fn read(&mut self, mut cursor: Cursor<'_>) -> Result<(), Stopped> {
        // The file whose rest a `.once` skips. Preprocessed text goes on with the file that included it.
        let mut skipped: Option<Span> = None;
        while let Some(mut token) = cursor.next(self.report) {
            if skipped.is_some_and(|once| !self.precedes_file(token.span, once)) {
                continue;
            }
            skipped = None;
            if self.tokens.len() >= limits::TOKENS {
                self.report.add(token.span, too_large());
                return Err(Stopped);
            }
            match &token.kind {
                Kind::Fixed(".include") => self.include(token.span, &mut cursor)?,
                Kind::Fixed(".once") => skipped = self.once(token.span),
                Kind::Fixed("@") if cursor.starts_annotation() => {
                    cursor.skip_annotation(token.span, self.report);
                }
                Kind::Name(name) if name.starts_with("__") => {
                    token.kind = self.built_in(name, token.span).unwrap_or(token.kind);
                    self.tokens.push(token);
                }
                _ => self.tokens.push(token),
            }
        }
        Ok(())
    }

    /// Whether `span` is in a file that was opened before the one that holds `other`.
    fn precedes_file(&self, span: Span, other: Span) -> bool {
        (span.start as usize) < self.sources.file(other).start
    }

    fn include(&mut self, directive: Span, cursor: &mut Cursor<'_>) -> Result<(), Stopped> {
        let Some(Token { kind: Kind::String(name), span, .. }) = cursor.next(self.report) else {
            self.report.error(directive, "`.include` needs a file name in quotes");
            return Err(Stopped);
        };
        let source = self.includes.read(&name, span, self.chain.len(), self.sources);
        let source = source.map_err(|error| {
            self.report.add(directive.to(span), error);
            Stopped
        })?;
        self.chain.push(directive);
        self.read(Cursor::new(&source, None))?;
        self.chain.pop();
        Ok(())
    }

    /// Gives `span` back if this `.once` was passed before.
    fn once(&mut self, span: Span) -> Option<Span> {
        let place = (self.sources.file(span).identity(), self.sources.location(span).line);
        if self.once.contains(&place) {
            return Some(span);
        }
        self.once.push(place);
        None
    }

    fn built_in(&self, name: &str, span: Span) -> Option<Kind> {
        Some(match name {
            "__FILE__" => Kind::String(self.sources.file(span).name.clone()),
            "__LINE__" => Kind::Number(Number::Integer(self.sources.location(span).line.into())),
            "__INCL__" => {
                let places = self.chain.iter().rev().map(|&span| self.sources.location(span));
                let places: Vec<_> = places.map(|at| format!("{}:{}", at.file, at.line)).collect();
                Kind::String(places.join(";").into())
            }
            _ => return None,
        })
    }
}

/// A position in one text.
struct Cursor<'a> {
    text: &'a str,
    position: usize,
    source: &'a Source,
    expanded: Option<&'a Expanded>,
}

impl<'a> Cursor<'a> {
    fn new(source: &'a Source, expanded: Option<&'a Expanded>) -> Self {
        let text = expanded.map_or(&source.text, |expanded| &expanded.text);
        Self { text, position: 0, source, expanded }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn span(&self, start: usize, end: usize) -> Span {
        match self.expanded {
            Some(expanded) => expanded.origin(start, end),
            None => Span::new(self.source.start + start, self.source.start + end),
        }
    }

    fn next(&mut self, report: &mut Report) -> Option<Token> {
        let starts_line = self.skip_blanks(report);
        let start = self.position;
        let kind = match self.rest().as_bytes().first()? {
            b'0'..=b'9' => self.number(report),
            b'"' => self.string(report),
            &byte if is_in_name(byte) => self.word(report),
            _ => self.punctuation(report),
        };
        Some(Token { kind, span: self.span(start, self.position), starts_line })
    }

    /// Skips white space and comments, and says whether a line ended among them.
    fn skip_blanks(&mut self, report: &mut Report) -> bool {
        let mut new_line = self.position == 0;
        loop {
            let rest = self.rest();
            self.position += match rest.as_bytes() {
                [b' ' | b'\t' | b'\r' | 0x0B | 0x0C, ..] => 1,
                [b'\n', ..] => {
                    new_line = true;
                    1
                }
                [b'/', b'/', ..] => rest.find('\n').unwrap_or(rest.len()),
                [b'#', ..] if self.expanded.is_none() => rest.find('\n').unwrap_or(rest.len()),
                [b'/', b'*', ..] => rest[2..].find("*/").map(|end| end + 4).unwrap_or_else(|| {
                    report.error(
                        self.span(self.position, self.position + 2),
                        "this comment has no end",
                    );
                    rest.len()
                }),
                _ => return new_line,
            };
        }
    }

    fn word(&mut self, report: &mut Report) -> Kind {
        let rest = self.rest();
        let mut word = &rest[..name_length(rest)];
        if word == "choice" && rest.starts_with("choice-domain") {
            word = "choice-domain";
        }
        self.position += word.len();
        if word.len() > limits::NAME_BYTES {
            let message = format!("this name is longer than {} bytes", limits::NAME_BYTES);
            report.error(self.span(self.position - word.len(), self.position), message);
        }
        match RESERVED.binary_search(&word) {
            Ok(index) => Kind::Fixed(RESERVED[index]),
            Err(_) => Kind::Name(word.into()),
        }
    }

    fn number(&mut self, report: &mut Report) -> Kind {
        let (number, length) = Number::scan(self.rest());
        self.position += length;
        number.map(Kind::Number).unwrap_or_else(|message| {
            report.error(self.span(self.position - length, self.position), message);
            Kind::Invalid
        })
    }

    fn string(&mut self, report: &mut Report) -> Kind {
        let start = self.position;
        let mut value = String::new();
        self.position += 1;
        while let Some(stop) = self.rest().find(['"', '\\', '\r']) {
            value.push_str(&self.rest()[..stop]);
            self.position += stop + 1;
            match self.text.as_bytes()[self.position - 1] {
                b'"' => return Kind::String(value.into()),
                b'\\' => value.extend(self.escape(report)),
                _ if self.rest().starts_with('\n') => {}
                _ => value.push('\r'),
            }
        }
        self.position = self.text.len();
        report.error(self.span(start, start + 1), "this string has no closing quote");
        Kind::Invalid
    }

    /// Reads what follows a backslash.
    fn escape(&mut self, report: &mut Report) -> Option<char> {
        let (start, letter) = (self.position - 1, self.rest().chars().next()?);
        self.position += letter.len_utf8();
        let meant = escaped(letter);
        if meant.is_none() {
            let (span, shown) = (self.span(start, self.position), letter.escape_debug());
            report
                .error(span, format!("there is no escape `\\{shown}`"))
                .help(format!("for a backslash, as in a regular expression, write `\\\\{shown}`"));
        }
        meant
    }

    fn punctuation(&mut self, report: &mut Report) -> Kind {
        let rest = self.rest();
        let plain = || PUNCTUATION.iter().copied().find(|mark| rest.starts_with(mark));
        if let Some(text) = directive(rest).or_else(plain) {
            self.position += text.len();
            return Kind::Fixed(text);
        }
        let (start, odd) = (self.position, rest.chars().next().unwrap_or_default());
        self.position += odd.len_utf8();
        let message = match odd {
            '!'..='~' => format!("unexpected character `{odd}`"),
            _ => format!("unexpected character `{}`", odd.escape_debug()),
        };
        let problem = report.error(self.span(start, self.position), message);
        match odd {
            '“' | '”' | '‘' | '’' | '\'' => {
                _ = problem.help("write strings between plain `\"` quotes")
            }
            '\\' | '~' | '¬' => _ = problem.help("negation is written `!`"),
            '&' => _ = problem.help("write `,` for \"and\", or `band` for the bitwise operator"),
            _ if odd.is_whitespace() => _ = problem.help("replace it with a plain space"),
            _ => {}
        }
        Kind::Invalid
    }

    fn starts_annotation(&self) -> bool {
        self.rest().starts_with('[') || self.rest().starts_with("![")
    }

    /// Skips the rest of `@[...]` or `@![...]`, which mean nothing to evaluation.
    fn skip_annotation(&mut self, at: Span, report: &mut Report) {
        let mut depth = 0;
        while let Some(token) = self.next(report) {
            match token.fixed() {
                "[" => depth += 1,
                "]" if depth == 1 => return,
                "]" => depth -= 1,
                _ => {}
            }
        }
        report.error(at, "this annotation has no `]`");
    }
}

/// The directive that `text` starts with. A blank must follow, so that `graph.type(x)` stays an atom.
fn directive(text: &str) -> Option<&'static str> {
    let (word, after) = text.split_at(1 + name_length(text.strip_prefix('.')?));
    let apart =
        after.is_empty() || after.starts_with([' ', '\t', '\r', '\n', '\x0B', '\x0C', '"', '/']);
    DIRECTIVES.iter().copied().find(|&directive| apart && directive == word)
}

fn is_in_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'?'
}

fn name_length(text: &str) -> usize {
    text.bytes().take_while(|&byte| is_in_name(byte)).count()
}

/// The character that a backslash and `letter` stand for.
fn escaped(letter: char) -> Option<char> {
    Some(match letter {
        '"' | '\'' | '\\' => letter,
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0C',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\x0B',
        _ => return None,
    })
}

/// The value of `literal`, if it is a well-formed string in quotes.
pub(crate) fn unquote(literal: &str) -> Option<String> {
    let mut characters = literal.strip_prefix('"')?.strip_suffix('"')?.chars();
    let mut value = String::new();
    while let Some(character) = characters.next() {
        value.push(if character == '\\' { escaped(characters.next()?)? } else { character });
    }
    Some(value)
}
