//! Java text to a compact syntax tree.
//!
//! The tree holds what people mean rather than what the grammar produces: parentheses and
//! punctuation are gone, each variable is one node with its whole type, and every child has a role.

mod flags;
mod kind;
mod operator;
mod tree;

pub(crate) use flags::Flags;
pub(crate) use kind::{Kind, Role};
pub(crate) use operator::Operator;
pub(crate) use tree::{Node, NodeId, Point, Tree};
