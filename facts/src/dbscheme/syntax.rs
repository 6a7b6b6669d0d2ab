//! The text of a `.dbscheme` as a list of tables, unions and cases.

use std::ops::Range;

use crate::{Diagnostic, Location};

/// A word, an `@type`, a number or one punctuation mark. The end of the text is an empty token.
#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) text: &'a str,
    start: usize,
    /// The documentation comment before it.
    pub(super) doc: &'a str,
}

#[derive(Default)]
pub(super) struct Scheme<'a> {
    pub(super) tables: Vec<TableEntry<'a>>,
    /// Each union with its members.
    pub(super) unions: Vec<(Token<'a>, Vec<Token<'a>>)>,
    pub(super) cases: Vec<CaseEntry<'a>>,
}

pub(super) struct TableEntry<'a> {
    pub(super) name: Token<'a>,
    pub(super) doc: &'a str,
    pub(super) keysets: Vec<Vec<Token<'a>>>,
    pub(super) columns: Vec<ColumnEntry<'a>>,
}

pub(super) struct ColumnEntry<'a> {
    pub(super) name: Token<'a>,
    pub(super) ty: Token<'a>,
    pub(super) is_unique: bool,
    /// Whether the column refers to entities rather than defining them.
    pub(super) is_ref: bool,
}

/// `case @base.column of 1 = @one | 2 = @two`
pub(super) struct CaseEntry<'a> {
    pub(super) base: Token<'a>,
    pub(super) column: Token<'a>,
    pub(super) branches: Vec<(i32, Token<'a>)>,
}

#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub(super) name: &'a str,
    pub(super) text: &'a str,
}

impl Source<'_> {
    pub(super) fn error(&self, token: Token, message: impl Into<String>) -> Diagnostic {
        self.error_in(token.start..token.start + token.text.len(), message)
    }

    fn error_in(&self, span: Range<usize>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(Location::in_source(self.name, self.text, span))
    }
}

/// A table's name must be a file's too, and every name must fit the engine's limit.
const LONGEST_NAME: usize = 240;

type Result<T> = std::result::Result<T, Diagnostic>;

pub(super) fn parse(source: Source<'_>) -> Result<Scheme<'_>> {
    let mut parser = Parser { source, next: Token { text: "", start: 0, doc: "" } };
    parser.advance()?;
    let mut scheme = Scheme::default();
    while !parser.next.text.is_empty() {
        match parser.next.text {
            "case" => scheme.cases.push(parser.case()?),
            text if text.starts_with('@') => scheme.unions.push(parser.union()?),
            _ => scheme.tables.push(parser.table()?),
        }
        parser.accept(";")?;
    }
    Ok(scheme)
}

struct Parser<'a> {
    source: Source<'a>,
    next: Token<'a>,
}

impl<'a> Parser<'a> {
    fn table(&mut self) -> Result<TableEntry<'a>> {
        let (doc, mut keysets) = (self.next.doc, Vec::new());
        while self.accept("#")? {
            let annotation = self.word("an annotation such as `keyset`")?;
            if self.accept("[")? {
                let columns = self.separated(",", |parser| parser.word("a column"))?;
                self.expect("]")?;
                keysets.extend((annotation.text == "keyset").then_some(columns));
            }
        }
        let name = self.word("a table, a union or a `case`")?;
        self.expect("(")?;
        let columns = self.separated(",", Self::column)?;
        self.expect(")")?;
        Ok(TableEntry { name, doc, keysets, columns })
    }

    fn column(&mut self) -> Result<ColumnEntry<'a>> {
        let is_unique = self.accept("unique")?;
        self.word("a representation such as `int` or `string`")?;
        if self.accept("(")? {
            self.number()?;
            self.expect(")")?;
        }
        let name = self.word("the column's name")?;
        self.expect(":")?;
        let ty = if self.next.text.starts_with('@') {
            self.entity_type()?
        } else {
            self.word("a type")?
        };
        Ok(ColumnEntry { name, ty, is_unique, is_ref: self.accept("ref")? })
    }

    fn union(&mut self) -> Result<(Token<'a>, Vec<Token<'a>>)> {
        let name = self.entity_type()?;
        self.expect("=")?;
        Ok((name, self.separated("|", Self::entity_type)?))
    }

    fn case(&mut self) -> Result<CaseEntry<'a>> {
        self.expect("case")?;
        let base = self.entity_type()?;
        self.expect(".")?;
        let column = self.word("a column")?;
        self.expect("of")?;
        self.accept("|")?;
        let branches = self.separated("|", |parser| {
            let number = parser.number()?;
            parser.expect("=")?;
            Ok((number, parser.entity_type()?))
        })?;
        Ok(CaseEntry { base, column, branches })
    }

    fn separated<T>(
        &mut self,
        mark: &str,
        item: impl Fn(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.accept(mark)? {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn word(&mut self, what: &str) -> Result<Token<'a>> {
        self.take_if(is_word(self.next.text), what)
    }

    fn entity_type(&mut self) -> Result<Token<'a>> {
        self.take_if(self.next.text.strip_prefix('@').is_some_and(is_word), "an `@type`")
    }

    fn number(&mut self) -> Result<i32> {
        let number = self.next.text.parse();
        self.take_if(number.is_ok(), "a 32-bit number").map(|_| number.unwrap_or_default())
    }

    fn expect(&mut self, text: &str) -> Result<()> {
        self.take_if(self.next.text == text, &format!("`{text}`")).map(drop)
    }

    fn accept(&mut self, text: &str) -> Result<bool> {
        if self.next.text == text { self.advance().map(|_| true) } else { Ok(false) }
    }

    fn take_if(&mut self, is_right: bool, expected: &str) -> Result<Token<'a>> {
        let found = match self.next.text {
            _ if is_right => return self.advance(),
            "" => "the end of the file".to_owned(),
            text => format!("`{}`", text.escape_debug()),
        };
        Err(self.source.error(self.next, format!("expected {expected}, but found {found}")))
    }

    /// Returns the next token, and reads the one after it.
    fn advance(&mut self) -> Result<Token<'a>> {
        let text = self.source.text;
        let (mut rest, mut doc) = (text[self.next.start + self.next.text.len()..].trim_start(), "");
        loop {
            let start = text.len() - rest.len();
            rest = if let Some(comment) = rest.strip_prefix("//") {
                comment.split_once('\n').map_or("", |(_, after)| after)
            } else if let Some(comment) = rest.strip_prefix("/*") {
                let unclosed = || self.source.error_in(start..start + 2, "this comment never ends");
                let (inside, after) = comment.split_once("*/").ok_or_else(unclosed)?;
                doc = inside.strip_prefix('*').unwrap_or(doc);
                after
            } else {
                let token = Token { text: &rest[..token_length(rest)], start, doc };
                if token.text.len() > LONGEST_NAME {
                    let message = format!("this name is longer than {LONGEST_NAME} bytes");
                    return Err(self.source.error_in(start..start + 1, message));
                }
                return Ok(std::mem::replace(&mut self.next, token));
            }
            .trim_start();
        }
    }
}

fn token_length(text: &str) -> usize {
    match text.chars().next() {
        Some(first) if is_word_part(first) || matches!(first, '@' | '-') => {
            text[1..].find(|c| !is_word_part(c)).map_or(text.len(), |length| 1 + length)
        }
        first => first.map_or(0, char::len_utf8),
    }
}

fn is_word_part(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

fn is_word(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
}
