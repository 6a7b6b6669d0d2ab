//! Evaluates the integer expression of an `#if`.

use super::macros::Macros;
use super::scanner::{Kind, Spellings, Token};
use super::{Fault, macro_name};
use crate::limits;
use crate::source::{Sources, Span};

/// C's binary operators with their precedence. Each stands before those that it starts with.
const OPERATORS: [(&str, u8); 18] = [
    ("||", 1),
    ("&&", 2),
    ("==", 6),
    ("!=", 6),
    ("<<", 8),
    (">>", 8),
    ("<=", 7),
    (">=", 7),
    ("|", 3),
    ("^", 4),
    ("&", 5),
    ("<", 7),
    (">", 7),
    ("+", 9),
    ("-", 9),
    ("*", 10),
    ("/", 10),
    ("%", 10),
];

pub(super) fn evaluate(
    tokens: &[Token],
    span: Span,
    macros: &mut Macros,
    sources: &Sources,
) -> Result<bool, Fault> {
    let tokens = replace_defined(tokens, span, macros)?;
    let tokens = macros.expand(tokens, sources)?;
    let mut reader = Reader { tokens: &tokens, spellings: &macros.spellings, span };
    let value = reader.conditional(0)?;
    if !reader.tokens.is_empty() {
        return Err(reader.expected("an operator"));
    }
    value.map(|value| value != 0).ok_or_else(|| Fault::new(span, "this condition divides by zero"))
}

/// Replaces `defined X` and `defined(X)` by 1 or 0, before `X` can be expanded.
fn replace_defined(
    mut tokens: &[Token],
    span: Span,
    macros: &mut Macros,
) -> Result<Vec<Token>, Fault> {
    let mut replaced = Vec::new();
    while let Some(&token) = tokens.split_off_first() {
        if macros.spellings.of(token) != "defined" {
            replaced.push(token);
            continue;
        }
        let is = |at: usize, text| tokens.get(at).is_some_and(|&t| macros.spellings.of(t) == text);
        let (name, length) = if is(0, "(") && is(2, ")") { (1, 3) } else { (0, 1) };
        let digit = if macros.is_defined(macro_name(&tokens[name..], span)?) { "1" } else { "0" };
        replaced.push(macros.spellings.make(Kind::Number, digit, token));
        tokens = &tokens[length..];
    }
    Ok(replaced)
}

/// No value stands for a division by zero, which only matters if its result is needed.
type Value = Option<i64>;

struct Reader<'a> {
    tokens: &'a [Token],
    spellings: &'a Spellings,
    span: Span,
}

impl Reader<'_> {
    fn conditional(&mut self, depth: usize) -> Result<Value, Fault> {
        let test = self.binary(1, depth)?;
        if !self.eat("?") {
            return Ok(test);
        }
        let then = self.conditional(depth + 1)?;
        self.expect(":")?;
        let otherwise = self.conditional(depth + 1)?;
        Ok(test.and_then(|test| if test != 0 { then } else { otherwise }))
    }

    fn binary(&mut self, loosest: u8, depth: usize) -> Result<Value, Fault> {
        let mut left = self.unary(depth)?;
        while let Some(&(operator, precedence)) = OPERATORS.iter().find(|(text, _)| self.sees(text))
            && precedence >= loosest
        {
            self.eat(operator);
            let right = self.binary(precedence + 1, depth + 1)?;
            left = left.and_then(|left| apply(operator, left, right));
        }
        Ok(left)
    }

    fn unary(&mut self, depth: usize) -> Result<Value, Fault> {
        if depth > limits::MACRO_DEPTH {
            let message = format!("this condition nests more than {} deep", limits::MACRO_DEPTH);
            return Err(Fault::new(self.span, message));
        }
        if let Some(operator) = ["!", "-", "~", "+"].into_iter().find(|text| self.eat(text)) {
            return Ok(self.unary(depth + 1)?.map(|value| match operator {
                "!" => i64::from(value == 0),
                "-" => value.wrapping_neg(),
                "~" => !value,
                _ => value,
            }));
        }
        if self.eat("(") {
            let value = self.conditional(depth + 1)?;
            return self.expect(")").map(|()| value);
        }
        let value = self.tokens.first().and_then(|&token| match token.kind {
            Kind::Word => Some(0),
            Kind::Number => integer(self.spellings.of(token)),
            Kind::String | Kind::Mark => None,
        });
        let value = value.ok_or_else(|| self.expected("an integer"))?;
        self.tokens = &self.tokens[1..];
        Ok(Some(value))
    }

    /// Whether the next tokens spell `text`, one character each.
    fn sees(&self, text: &str) -> bool {
        self.tokens.get(..text.len()).is_some_and(|tokens| self.spellings.join(tokens) == text)
    }

    fn eat(&mut self, text: &str) -> bool {
        let seen = self.sees(text);
        if seen {
            self.tokens = &self.tokens[text.len()..];
        }
        seen
    }

    fn expect(&mut self, text: &str) -> Result<(), Fault> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    fn expected(&self, what: &str) -> Fault {
        let span = self.tokens.first().map_or(self.span, |token| token.origin);
        Fault::new(span, format!("expected {what} in this condition"))
    }
}

fn apply(operator: &str, left: i64, right: Value) -> Value {
    Some(match operator {
        "||" => i64::from(left != 0 || right? != 0),
        "&&" => i64::from(left != 0 && right? != 0),
        "==" => i64::from(left == right?),
        "!=" => i64::from(left != right?),
        "<=" => i64::from(left <= right?),
        ">=" => i64::from(left >= right?),
        "<" => i64::from(left < right?),
        ">" => i64::from(left > right?),
        "<<" => left.wrapping_shl(right? as u32),
        ">>" => left.wrapping_shr(right? as u32),
        "|" => left | right?,
        "^" => left ^ right?,
        "&" => left & right?,
        "+" => left.wrapping_add(right?),
        "-" => left.wrapping_sub(right?),
        "*" => left.wrapping_mul(right?),
        "/" => left.checked_div(right?)?,
        _ => left.checked_rem(right?)?,
    })
}

fn integer(text: &str) -> Option<i64> {
    let text = text.trim_end_matches(['u', 'U', 'l', 'L']);
    let (digits, radix) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&text[2..], 16),
        [b'0', b'b' | b'B', ..] => (&text[2..], 2),
        [b'0', ..] => (text, 8),
        _ => (text, 10),
    };
    u64::from_str_radix(digits, radix).ok().map(|value| value as i64)
}
