//! The C preprocessor: `#include`, `#define` and `#if`, from text to text.
//!
//! Its output remembers where each piece was written, so that later errors name the original file and line.
//! What a macro's body produces is placed at the macro's use.

mod condition;
mod macros;
mod scanner;

use std::path::PathBuf;

use squid_dl_facts::Diagnostic;

use self::macros::Macros;
use self::scanner::{Kind, Scanner, Spellings, Token};
use crate::report::{Report, Stopped};
use crate::source::{Includes, Source, Sources, Span, too_large};
use crate::{Warning, limits};

/// The one predefined macro: the width of a value, in bits.
const DOMAIN_SIZE: (&str, &str) = ("RAM_DOMAIN_SIZE", "32");

/// Text for the lexer, with the origin of each piece.
#[derive(Default)]
pub(crate) struct Expanded {
    pub(crate) text: String,
    /// Where each token starts in `text`, and where it was written.
    origins: Vec<(usize, Span)>,
}

impl Expanded {
    /// Where the bytes from `start` to `end` were written.
    pub(crate) fn origin(&self, start: usize, end: usize) -> Span {
        let piece = |offset: usize| {
            let after = self.origins.partition_point(|&(start, _)| start <= offset);
            self.origins.get(after.saturating_sub(1)).map_or_else(Span::default, |&(_, span)| span)
        };
        piece(start).to(piece(end.saturating_sub(1).max(start)))
    }

    fn push(&mut self, token: Token, spelling: &str) {
        let in_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let fuses = (self.text.ends_with(in_word) && spelling.starts_with(in_word))
            || (self.text.ends_with('/') && spelling.starts_with(['/', '*']));
        if token.starts_line && !self.text.is_empty() {
            self.text.push('\n');
        } else if token.spaced || fuses {
            self.text.push(' ');
        }
        self.origins.push((self.text.len(), token.origin));
        self.text.push_str(spelling);
    }
}

/// Whether preprocessing could change `text` when no macro is given.
pub(crate) fn is_needed(text: &str) -> bool {
    ["#", "\\\n", "\\\r", DOMAIN_SIZE.0].iter().any(|mark| text.contains(mark))
}

/// Preprocesses `main`, with the macros `defined` as names and bodies.
pub(crate) fn run(
    main: &Source,
    defined: &[(String, String)],
    includes: &Includes<'_>,
    sources: &mut Sources,
    report: &mut Report,
) -> Result<Expanded, Stopped> {
    let mut preprocessor = Preprocessor {
        includes,
        sources,
        report,
        macros: Macros::default(),
        once: Vec::new(),
        output: Expanded::default(),
    };
    let defined = defined.iter().map(|(name, body)| (name.as_str(), body.as_str()));
    let outcome = std::iter::once(DOMAIN_SIZE)
        .chain(defined)
        .try_for_each(|(name, body)| preprocessor.predefine(name, body))
        .and_then(|()| preprocessor.file(main, 0));
    let output = preprocessor.output;
    outcome.map(|()| output).map_err(|fault| {
        report.add(fault.span, *fault.diagnostic);
        Stopped
    })
}

/// The error that ends preprocessing.
struct Fault {
    span: Span,
    diagnostic: Box<Diagnostic>,
}

impl Fault {
    fn new(span: Span, message: impl Into<String>) -> Self {
        Self::from(span, Diagnostic::error(message))
    }

    fn from(span: Span, diagnostic: Diagnostic) -> Self {
        Self { span, diagnostic: Box::new(diagnostic) }
    }
}

/// An `#if` whose `#endif` is still to come.
struct Conditional {
    span: Span,
    /// Whether the current branch is kept.
    active: bool,
    /// Whether no later branch can be kept.
    decided: bool,
    in_else: bool,
}

struct Preprocessor<'a> {
    includes: &'a Includes<'a>,
    sources: &'a mut Sources,
    report: &'a mut Report,
    macros: Macros,
    /// The files that said `#pragma once`.
    once: Vec<PathBuf>,
    output: Expanded,
}

impl Preprocessor<'_> {
    fn predefine(&mut self, name: &str, body: &str) -> Result<(), Fault> {
        let source = self
            .sources
            .add("<macros>", None, format!("{name} {body}"))
            .map_err(|error| Fault::from(Span::default(), error))?;
        let mut scanner = Scanner::new(&source, &mut self.macros.spellings);
        let line = scanner.line(&self.macros.spellings, false)?.unwrap_or_default();
        self.macros.define(&line, Span::new(source.start, source.start)).map(|_| ())
    }

    fn file(&mut self, source: &Source, depth: usize) -> Result<(), Fault> {
        let mut scanner = Scanner::new(source, &mut self.macros.spellings);
        let mut open: Vec<Conditional> = Vec::new();
        // Lines wait here until a directive follows, because a macro's arguments may span several.
        let mut text = Vec::new();
        loop {
            let active = open.last().is_none_or(|conditional| conditional.active);
            let Some(line) = scanner.line(&self.macros.spellings, active)? else {
                break;
            };
            if line.first().is_some_and(|&first| self.spelling(first) == "#") {
                self.emit(std::mem::take(&mut text))?;
                let span = line[0].origin.to(line[line.len() - 1].origin);
                let Some((&name, rest)) = line[1..].split_first() else {
                    continue;
                };
                if !self.conditional(name, rest, span, &mut open)? && active {
                    self.directive(name, rest, span, depth)?;
                }
            } else if let (true, Some(last)) = (active, line.last()) {
                if self.output.origins.len() + text.len() + line.len() > limits::TOKENS {
                    return Err(Fault::from(last.origin, too_large()));
                }
                text.extend(line);
            }
        }
        self.emit(text)?;
        match open.pop() {
            Some(conditional) => Err(Fault::new(conditional.span, "this `#if` has no `#endif`")),
            None => Ok(()),
        }
    }

    fn emit(&mut self, text: Vec<Token>) -> Result<(), Fault> {
        for token in self.macros.expand(text, self.sources)? {
            self.output.push(token, self.macros.spellings.of(token));
        }
        Ok(())
    }

    /// Follows the directive if it is of the `#if` family, and says whether it is.
    fn conditional(
        &mut self,
        name: Token,
        rest: &[Token],
        span: Span,
        open: &mut Vec<Conditional>,
    ) -> Result<bool, Fault> {
        let name = self.spelling(name).to_owned();
        let unopened = || Fault::new(span, format!("this `#{name}` has no `#if`"));
        match name.as_str() {
            "if" | "ifdef" | "ifndef" => {
                let reached = open.last().is_none_or(|outer| outer.active);
                let active = reached && self.holds(&name, rest, span)?;
                open.push(Conditional {
                    span,
                    active,
                    decided: active || !reached,
                    in_else: false,
                });
            }
            "elif" | "elifdef" | "elifndef" | "else" => {
                let current = open.last_mut().ok_or_else(unopened)?;
                if current.in_else {
                    return Err(Fault::new(span, format!("this `#{name}` comes after `#else`")));
                }
                current.in_else = name == "else";
                current.active =
                    !current.decided && (current.in_else || self.holds(&name[2..], rest, span)?);
                current.decided |= current.active;
            }
            "endif" => _ = open.pop().ok_or_else(unopened)?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn holds(&mut self, directive: &str, rest: &[Token], span: Span) -> Result<bool, Fault> {
        if directive == "if" {
            return condition::evaluate(rest, span, &mut self.macros, self.sources);
        }
        Ok(self.macros.is_defined(macro_name(rest, span)?) == (directive == "ifdef"))
    }

    fn directive(
        &mut self,
        name: Token,
        rest: &[Token],
        span: Span,
        depth: usize,
    ) -> Result<(), Fault> {
        match self.spelling(name) {
            "define" => {
                if let Some(earlier) = self.macros.define(rest, span)? {
                    let message =
                        format!("the macro `{}` is defined again", self.spelling(rest[0]));
                    let problem = self.report.warn(Warning::Preprocessor, span, message);
                    problem.related(earlier, "the earlier definition");
                }
            }
            "undef" => self.macros.undefine(macro_name(rest, span)?),
            "include" => self.include(rest, span, depth)?,
            "error" => return Err(Fault::new(span, self.macros.spellings.join(rest))),
            "warning" => {
                self.report.warn(Warning::Preprocessor, span, self.macros.spellings.join(rest));
            }
            "pragma" if rest.first().is_some_and(|&word| self.spelling(word) == "once") => {
                self.once.extend(self.sources.file(span).identity());
            }
            "pragma" | "line" | "ident" => {}
            _ if name.kind == Kind::Number => {}
            unknown => {
                let error = Diagnostic::error(format!("there is no directive `#{unknown}`"))
                    .with_help("a comment starts with `//`");
                return Err(Fault::from(span, error));
            }
        }
        Ok(())
    }

    fn include(&mut self, rest: &[Token], span: Span, depth: usize) -> Result<(), Fault> {
        let operand = match rest.first() {
            Some(first) if first.kind == Kind::Word => {
                self.macros.expand(rest.to_vec(), self.sources)?
            }
            _ => rest.to_vec(),
        };
        let operand = self.macros.spellings.join(&operand);
        let between = |open, close| Some(operand.strip_prefix(open)?.split_once(close)?.0);
        let name = between('"', '"')
            .or_else(|| between('<', '>'))
            .ok_or_else(|| Fault::new(span, "`#include` needs a file name in quotes"))?;
        let source = self
            .includes
            .read(name, span, depth, self.sources)
            .map_err(|error| Fault::from(span, error))?;
        if !self.once.is_empty() && source.identity().is_some_and(|id| self.once.contains(&id)) {
            return Ok(());
        }
        self.file(&source, depth + 1)
    }

    fn spelling(&self, token: Token) -> &str {
        Spellings::of(&self.macros.spellings, token)
    }
}

fn macro_name(tokens: &[Token], directive: Span) -> Result<Token, Fault> {
    let name = tokens.first().copied().filter(|name| name.kind == Kind::Word);
    name.ok_or_else(|| Fault::new(directive, "expected the name of a macro"))
}
