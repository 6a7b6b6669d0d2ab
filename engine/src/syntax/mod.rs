//! From text to a syntax tree.

pub(crate) mod ast;
pub(crate) mod clause;
mod lexer;
mod nesting;
mod number;
mod parser;
pub(crate) mod print;
mod token;
pub(crate) mod walk;

pub(crate) use lexer::{tokenize, unquote};
pub(crate) use nesting::Nesting;
pub(crate) use number::Number;
pub(crate) use parser::parse;
pub(crate) use token::Token;
