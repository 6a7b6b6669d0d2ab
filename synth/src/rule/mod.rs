//! Queries as the searches produce them, and their text as Datalog and as SQL.
//!
//! A search builds rules in any convenient shape. On the way out, `tidy` normalises each rule,
//! `names` names its variables, and `flat` turns nested bodies into helper relations.

mod ast;
mod comment;
mod datalog;
mod dot;
mod flat;
mod names;
mod reading;
mod sql;
#[cfg(test)]
mod tests;
mod tidy;
mod types;

pub use ast::Query;
pub(crate) use ast::{Atom, Constant, Literal, Op, Rule, Term, TextMatch, Var};
pub use comment::Notes;
pub(crate) use names::{singular, words};
