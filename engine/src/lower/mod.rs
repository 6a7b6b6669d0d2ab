//! The lowerings. Each removes one feature of the language, and [`core`] translates what is left.

pub(crate) mod components;
pub(crate) mod core;
pub(crate) mod debug_delta;
pub(crate) mod disjunction;
pub(crate) mod inline;
pub(crate) mod lattices;
pub(crate) mod magic;
pub(crate) mod prune;
pub(crate) mod records;
pub(crate) mod scopes;
