//! Defines and expands macros as C does, with `#`, `##` and `__VA_ARGS__`.

use std::cell::Cell;
use std::rc::Rc;

use foldhash::HashMap;
use squid_dl_facts::string_literal;

use super::scanner::{self, Kind, Spellings, Token};
use super::{Fault, macro_name};
use crate::limits;
use crate::report::counted;
use crate::source::{Sources, Span};

struct Macro {
    /// Absent if the macro is used without brackets.
    parameters: Option<Vec<String>>,
    /// Whether the last parameter takes all remaining arguments.
    variadic: bool,
    body: Vec<Token>,
    span: Span,
    /// A macro is not expanded inside its own expansion.
    expanding: Cell<bool>,
}

/// What is still to be read, last first.
enum Pending {
    Token(Token),
    EndOf(Rc<Macro>),
}

#[derive(Default)]
pub(super) struct Macros {
    pub(super) spellings: Spellings,
    defined: HashMap<String, Rc<Macro>>,
    produced: usize,
    depth: usize,
}

impl Macros {
    pub(super) fn is_defined(&self, name: Token) -> bool {
        self.defined.contains_key(self.spellings.of(name))
    }

    pub(super) fn undefine(&mut self, name: Token) {
        self.defined.remove(self.spellings.of(name));
    }

    /// Defines a macro from the tokens after `#define`. Returns the place of a different one that it replaces.
    pub(super) fn define(&mut self, line: &[Token], span: Span) -> Result<Option<Span>, Fault> {
        let name = macro_name(line, span)?;
        let (mut parameters, mut variadic, mut body) = (None, false, &line[1..]);
        if body.first().is_some_and(|&open| !open.spaced && self.is(open, "(")) {
            let malformed = || Fault::new(span, "expected parameters such as `(a, b)`");
            let close = body.iter().position(|&token| self.is(token, ")")).ok_or_else(malformed)?;
            let list = self.spellings.join(&body[1..close]);
            variadic = list.ends_with("...");
            parameters = Some(parameter_names(&list).ok_or_else(malformed)?);
            body = &body[close + 1..];
        }
        if let Some(edge) =
            [body.first(), body.last()].into_iter().flatten().find(|&&t| self.is(t, "##"))
        {
            return Err(Fault::new(edge.origin, "`##` needs a token on each side"));
        }
        let new = Rc::new(Macro {
            parameters,
            variadic,
            body: body.to_vec(),
            span,
            expanding: Cell::new(false),
        });
        let earlier = self.defined.insert(self.spellings.of(name).to_owned(), new.clone());
        let differs = |old: &Rc<Macro>| {
            old.parameters != new.parameters
                || self.spellings.join(&old.body) != self.spellings.join(&new.body)
        };
        Ok(earlier.filter(differs).map(|old| old.span))
    }

    pub(super) fn expand(
        &mut self,
        text: Vec<Token>,
        sources: &Sources,
    ) -> Result<Vec<Token>, Fault> {
        let mut output = Vec::with_capacity(text.len());
        let mut pending: Vec<Pending> = text.into_iter().rev().map(Pending::Token).collect();
        while let Some(token) = self.next(&mut pending) {
            let Some(called) = self.called(token, &pending) else {
                output.push(self.built_in(token, sources).unwrap_or(token));
                continue;
            };
            let arguments = self.arguments(&called, token, &mut pending)?;
            let mut replacement = self.substitute(&called, token, &arguments, sources)?;
            if let Some(first) = replacement.first_mut() {
                (first.spaced, first.starts_line) = (token.spaced, token.starts_line);
            }
            called.expanding.set(true);
            pending.push(Pending::EndOf(called));
            pending.extend(replacement.into_iter().rev().map(Pending::Token));
        }
        Ok(output)
    }

    fn next(&self, pending: &mut Vec<Pending>) -> Option<Token> {
        loop {
            match pending.pop()? {
                Pending::EndOf(finished) => finished.expanding.set(false),
                Pending::Token(mut token) => {
                    token.frozen |= self.named(token).is_some_and(|named| named.expanding.get());
                    return Some(token);
                }
            }
        }
    }

    fn named(&self, token: Token) -> Option<&Rc<Macro>> {
        (token.kind == Kind::Word).then(|| self.defined.get(self.spellings.of(token)))?
    }

    /// The macro whose use starts with `token`. One with parameters is only used if a bracket follows.
    fn called(&self, token: Token, pending: &[Pending]) -> Option<Rc<Macro>> {
        let named = self.named(token).filter(|_| !token.frozen)?;
        let mut following = pending.iter().rev().filter_map(|item| match item {
            Pending::Token(token) => Some(*token),
            Pending::EndOf(_) => None,
        });
        (named.parameters.is_none() || self.is(following.next()?, "(")).then(|| named.clone())
    }

    fn built_in(&mut self, token: Token, sources: &Sources) -> Option<Token> {
        let (kind, text) = match self.spellings.of(token) {
            "__LINE__" => (Kind::Number, sources.location(token.origin).line.to_string()),
            "__FILE__" => (Kind::String, string_literal(&sources.file(token.origin).name)),
            _ => return None,
        };
        Some(self.spellings.make(kind, &text, token))
    }

    fn arguments(
        &mut self,
        called: &Macro,
        name: Token,
        pending: &mut Vec<Pending>,
    ) -> Result<Vec<Vec<Token>>, Fault> {
        let Some(parameters) = &called.parameters else {
            return Ok(Vec::new());
        };
        let (mut arguments, mut current) = (Vec::new(), Vec::new());
        let mut depth = 0;
        self.next(pending);
        loop {
            let unclosed = || Fault::new(name.origin, "the arguments of this macro have no `)`");
            let token = self.next(pending).ok_or_else(unclosed)?;
            let in_rest = called.variadic && arguments.len() + 1 == parameters.len();
            match self.spellings.of(token) {
                ")" if depth == 0 => break,
                "," if depth == 0 && !in_rest => {
                    arguments.push(std::mem::take(&mut current));
                    continue;
                }
                "(" => depth += 1,
                ")" => depth -= 1,
                _ => {}
            }
            self.spend(&[token], name)?;
            current.push(Token { starts_line: false, ..token });
        }
        if !(current.is_empty() && arguments.is_empty() && parameters.is_empty()) {
            arguments.push(current);
        }
        if called.variadic && arguments.len() + 1 == parameters.len() {
            arguments.push(Vec::new());
        }
        if arguments.len() != parameters.len() {
            let (text, wanted) = (self.spellings.of(name), counted(parameters.len(), "argument"));
            let message = format!("the macro `{text}` takes {wanted}, not {}", arguments.len());
            return Err(Fault::new(name.origin, message));
        }
        Ok(arguments)
    }

    /// The body of `called` with its parameters replaced, and `#` and `##` applied.
    fn substitute(
        &mut self,
        called: &Macro,
        name: Token,
        arguments: &[Vec<Token>],
        sources: &Sources,
    ) -> Result<Vec<Token>, Fault> {
        let mut expanded: Vec<Option<Vec<Token>>> = vec![None; arguments.len()];
        let mut result: Vec<Token> = Vec::new();
        // Where the left side of a `##` starts: it may be an empty argument.
        let mut left = 0;
        let mut pasting = false;
        let mut body = called.body.iter().map(|&t| Token { origin: name.origin, ..t }).peekable();
        while let Some(token) = body.next() {
            if self.is(token, "##") {
                pasting = true;
                continue;
            }
            let following = body.peek().copied();
            let raw = pasting || following.is_some_and(|next| self.is(next, "##"));
            let quoted = following.filter(|_| self.is(token, "#"));
            let parameter = self.parameter(called, token);
            let mut piece = match (quoted.and_then(|next| self.parameter(called, next)), parameter)
            {
                (Some(index), _) => {
                    body.next();
                    let text = string_literal(&self.spellings.join(&arguments[index]));
                    vec![self.spellings.make(Kind::String, &text, token)]
                }
                (_, Some(index)) if raw => arguments[index].clone(),
                (_, Some(index)) => match &mut expanded[index] {
                    Some(known) => known.clone(),
                    slot => {
                        slot.insert(self.expand_argument(&arguments[index], name, sources)?).clone()
                    }
                },
                _ => vec![token],
            };
            self.spend(&piece, name)?;
            if let Some(first) = piece.first_mut() {
                first.spaced = token.spaced;
            }
            if !std::mem::take(&mut pasting) {
                left = result.len();
            } else if result.len() > left {
                let is_rest = called.variadic && parameter == Some(arguments.len() - 1);
                self.paste(&mut result, &mut piece, is_rest, name)?;
                left = left.min(result.len());
            }
            result.append(&mut piece);
        }
        Ok(result)
    }

    /// Joins the last token of `left` and the first of `right`.
    fn paste(
        &mut self,
        left: &mut Vec<Token>,
        right: &mut [Token],
        right_is_rest: bool,
        name: Token,
    ) -> Result<(), Fault> {
        let last = left[left.len() - 1];
        match right.first_mut() {
            // As in GCC, `, ## __VA_ARGS__` loses its comma when there are no further arguments.
            None if right_is_rest && self.is(last, ",") => _ = left.pop(),
            None => {}
            Some(first) => {
                let text = [self.spellings.of(last), self.spellings.of(*first)].concat();
                match scanner::token(&text, false) {
                    (kind, length) if length == text.len() => {
                        left.pop();
                        *first = self.spellings.make(kind, &text, last);
                        self.spend(&[*first], name)?;
                    }
                    // Not one token to C, but `?` and `x` or `a.` and `b` still make one name in Datalog.
                    _ => first.spaced = false,
                }
            }
        }
        Ok(())
    }

    fn expand_argument(
        &mut self,
        argument: &[Token],
        name: Token,
        sources: &Sources,
    ) -> Result<Vec<Token>, Fault> {
        if self.depth >= limits::MACRO_DEPTH {
            let message = format!("macro calls nest more than {} deep", limits::MACRO_DEPTH);
            return Err(Fault::new(name.origin, message));
        }
        self.depth += 1;
        let expanded = self.expand(argument.to_vec(), sources);
        self.depth -= 1;
        expanded
    }

    fn spend(&mut self, tokens: &[Token], name: Token) -> Result<(), Fault> {
        let weight = |&token: &Token| 1 + self.spellings.of(token).len() / 32;
        self.produced += tokens.iter().map(weight).sum::<usize>().max(1);
        if self.produced > limits::MACRO_TOKENS {
            let message = format!("macros expand to more than {} tokens", limits::MACRO_TOKENS);
            return Err(Fault::new(name.origin, message));
        }
        Ok(())
    }

    fn parameter(&self, called: &Macro, token: Token) -> Option<usize> {
        called.parameters.as_ref()?.iter().position(|parameter| self.is(token, parameter))
    }

    fn is(&self, token: Token, text: &str) -> bool {
        self.spellings.of(token) == text
    }
}

/// The names in a list such as `a, b, ...`.
fn parameter_names(list: &str) -> Option<Vec<String>> {
    if list.is_empty() {
        return Some(Vec::new());
    }
    let named = list.strip_suffix("...").map(str::trim_end);
    let list = match named {
        Some(before) if before.is_empty() || before.ends_with(',') => {
            format!("{before}__VA_ARGS__")
        }
        _ => named.unwrap_or(list).to_owned(),
    };
    let name = |name: &str| {
        (scanner::token(name, false) == (Kind::Word, name.len())).then(|| name.to_owned())
    };
    list.split(',').map(str::trim).map(name).collect()
}
