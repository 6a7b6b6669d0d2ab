//! A recursive-descent parser. After an error it resumes at the next declaration or rule.

mod declarations;
mod hints;
mod rules;
mod terms;

use super::ast::{Block, Ident, Program};
use super::nesting::{Group, Nesting};
use super::token::{DIRECTIVES, Kind, RESERVED, Token};
use crate::report::{Problem, Report, Stopped};
use crate::source::Span;

type Parsed<T> = Result<T, Stopped>;

pub(crate) fn parse(tokens: &[Token], nesting: &Nesting, report: &mut Report) -> Parsed<Program> {
    let mut parser = Parser {
        tokens,
        groups: &nesting.groups,
        position: 0,
        report,
        program: Program::default(),
        component_depth: 0,
        aggregate_depth: 0,
    };
    parser.program.block = parser.block(&mut Vec::new());
    parser.report.checkpoint().map(|()| parser.program)
}

struct Parser<'a> {
    tokens: &'a [Token],
    groups: &'a [Group],
    position: usize,
    report: &'a mut Report,
    program: Program,
    component_depth: usize,
    aggregate_depth: usize,
}

impl<'a> Parser<'a> {
    /// Reads items up to the end of the program, or to the `}` of a component.
    fn block(&mut self, overrides: &mut Vec<Ident>) -> Block {
        let mut block = Block::default();
        while !self.at_end_of_block() {
            let start = self.position;
            if self.item(&mut block, overrides).is_err() {
                self.recover(start);
            }
        }
        block
    }

    fn at_end_of_block(&self) -> bool {
        self.peek(0).kind == Kind::End || (self.component_depth > 0 && self.at("}"))
    }

    /// Skips the rest of the item that began at `start`.
    fn recover(&mut self, start: usize) {
        let failed = self.position;
        self.position = start;
        // A rule ends with its dot. Anything else ends at the latest before a line that starts with an atom.
        let in_rule = self.at_name(0);
        while self.peek(0).kind != Kind::End {
            if self.at("{") {
                self.position = self.position.max(self.groups[self.position].close as usize);
            }
            let passed = self.advance();
            let next = self.peek(0);
            let follows_end = passed.fixed() == "." || (!in_rule && self.peek(1).fixed() == "(");
            let starts_item = (DIRECTIVES.contains(&next.fixed()) && next.fixed() != ".plan")
                || (next.starts_line && self.at_name(0) && follows_end);
            if self.position >= failed && (starts_item || self.at_end_of_block()) {
                return;
            }
        }
    }

    fn peek(&self, ahead: usize) -> &'a Token {
        &self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    fn advance(&mut self) -> &'a Token {
        let token = self.peek(0);
        self.position = (self.position + 1).min(self.tokens.len() - 1);
        token
    }

    fn at(&self, text: &str) -> bool {
        self.peek(0).fixed() == text
    }

    fn at_name(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead).kind, Kind::Name(_))
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        self.position += usize::from(found);
        found
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { self.expected(&format!("`{text}`")) }
    }

    /// From `start` to the end of the last token that was read.
    fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.position.saturating_sub(1)].span)
    }

    fn expected<T>(&mut self, what: &str) -> Parsed<T> {
        self.complain(what);
        Err(Stopped)
    }

    /// Reports that the next token is not `what`, unless the lexer has reported that token.
    fn complain(&mut self, what: &str) -> Option<&mut Problem> {
        let found = self.peek(0);
        if found.kind == Kind::Invalid {
            return None;
        }
        let hint = self.hint();
        let problem =
            self.report.error(found.span, format!("expected {what}, but found {}", found.kind));
        if let Some(hint) = hint {
            return Some(problem.help(hint));
        }
        // What is missing at the end of a line is noticed at the start of the next.
        if found.starts_line && found.kind != Kind::End && self.position > 0 && what.contains('`') {
            problem.related(
                self.tokens[self.position - 1].span,
                "something may be missing after this",
            );
        }
        Some(problem)
    }

    fn name(&mut self, what: &str) -> Parsed<Ident> {
        let token = self.peek(0);
        match &token.kind {
            Kind::Name(name) => {
                self.advance();
                Ok(Ident { name: name.clone(), span: token.span })
            }
            _ => self.expected_name(what),
        }
    }

    fn expected_name<T>(&mut self, what: &str) -> Parsed<T> {
        let word = self.peek(0).fixed();
        if let Some(problem) = self.complain(what)
            && RESERVED[1..].contains(&word)
        {
            problem.help(format!(
                "`{word}` is a reserved word: choose another name, such as `{word}_`"
            ));
        }
        Err(Stopped)
    }

    /// `a.b.c`
    fn qualified_name(&mut self, what: &str) -> Parsed<Ident> {
        let first = self.name(what)?;
        if !self.at(".") {
            return Ok(first);
        }
        let mut name = first.name.to_string();
        while self.at(".")
            && let Kind::Name(part) = &self.peek(1).kind
        {
            name.extend([".", part]);
            self.position += 2;
        }
        Ok(Ident { name: name.into(), span: self.since(first.span) })
    }

    /// One or more items with `separator` between them.
    fn separated<T>(
        &mut self,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Any number of items with commas between them, in brackets.
    fn list<T>(
        &mut self,
        [open, close]: [&str; 2],
        item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.expect(open)?;
        let items = if self.at(close) { Vec::new() } else { self.separated(",", item)? };
        if self.eat(close) { Ok(items) } else { self.expected(&format!("`,` or `{close}`")) }
    }
}
