//! The checks that a program must pass. Each reports all that it finds and lets the others go on.

pub(crate) mod clauses;
pub(crate) mod declarations;
pub(crate) mod dependencies;
pub(crate) mod grounding;
pub(crate) mod inference;
pub(crate) mod inlining;
pub(crate) mod lints;
mod types;
