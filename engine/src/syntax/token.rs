//! The tokens of Datalog.

use std::fmt;
use std::sync::Arc;

use super::Number;
use super::ast::Name;
use crate::ir::Operator;
use crate::source::Span;

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub(super) kind: Kind,
    pub(super) span: Span,
    /// Whether it is the first on its line, where parsing may resume after an error.
    pub(super) starts_line: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    Name(Name),
    /// Punctuation, a reserved word, or a directive such as `.decl`.
    Fixed(&'static str),
    Number(Number),
    String(Arc<str>),
    /// Text that the lexer has already reported.
    Invalid,
    End,
}

impl Token {
    /// The text of a fixed token, and "" for any other.
    pub(super) fn fixed(&self) -> &'static str {
        match self.kind {
            Kind::Fixed(text) => text,
            _ => "",
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => write!(f, "`{name}`"),
            Self::Fixed(text) => write!(f, "`{text}`"),
            Self::Number(number) => write!(f, "`{number}`"),
            Self::String(_) => f.write_str("a string"),
            Self::Invalid => f.write_str("invalid text"),
            Self::End => f.write_str("the end of the program"),
        }
    }
}

/// Words that cannot be names, in sorted order.
#[rustfmt::skip]
pub(super) const RESERVED: &[&str] = &[
    "_", "as", "autoinc", "band", "bnot", "bor", "brie", "bshl", "bshr", "bshru", "btree",
    "btree_delete", "bxor", "cat", "choice-domain", "contains", "count", "debug_delta", "eqrel",
    "false", "inline", "input", "land", "lnot", "lor", "lxor", "magic", "match", "max", "mean",
    "min", "nil", "no_inline", "no_magic", "ord", "output", "overridable", "printsize", "range",
    "recursive_iteration_cnt", "stateful", "strlen", "substr", "sum", "to_float", "to_number",
    "to_string", "to_unsigned", "true",
];

#[rustfmt::skip]
pub(super) const DIRECTIVES: &[&str] = &[
    ".decl", ".type", ".input", ".output", ".printsize", ".limitsize", ".comp", ".init",
    ".override", ".functor", ".pragma", ".plan", ".lattice", ".include", ".once", ".number_type",
    ".symbol_type",
];

/// Each stands before those that it starts with, and the commonest come first.
#[rustfmt::skip]
pub(super) const PUNCTUATION: &[&str] = &[
    ",", "(", ")", ".", ":-", ":", "=", "!=", "!", "<:", "<=", "<", ">=", ">", "[", "]", "{", "}",
    ";", "|", "->", "-", "+", "*", "/", "%", "^", "$", "@@", "@",
];

/// The precedence of `-`, `bnot` and `lnot`, which only `^` exceeds.
pub(super) const UNARY: u8 = 10;

/// The binary operator that `text` stands for, and its precedence.
pub(super) fn binary_operator(text: &str) -> Option<(Operator, u8)> {
    Some(match text {
        "lor" => (Operator::LogicalOr, 1),
        "lxor" => (Operator::LogicalXor, 2),
        "land" => (Operator::LogicalAnd, 3),
        "bor" => (Operator::BitOr, 4),
        "bxor" => (Operator::BitXor, 5),
        "band" => (Operator::BitAnd, 6),
        "bshl" => (Operator::ShiftLeft, 7),
        "bshr" => (Operator::ShiftRight, 7),
        "bshru" => (Operator::ShiftRightUnsigned, 7),
        "+" => (Operator::Add, 8),
        "-" => (Operator::Subtract, 8),
        "*" => (Operator::Multiply, 9),
        "/" => (Operator::Divide, 9),
        "%" => (Operator::Remainder, 9),
        "^" => (Operator::Power, UNARY + 1),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::RESERVED;

    #[test]
    fn writers_of_programs_know_every_reserved_word() {
        assert!(RESERVED.is_sorted());
        assert!(
            RESERVED.iter().all(|word| word.contains('-') || squid_dl_facts::is_reserved(word))
        );
    }
}
