//! Evaluating queries on code or facts, which `search` and the workbench have in common.

mod corpus;
mod doubt;
mod findings;
mod query;

pub(crate) use corpus::{Corpus, Limits, is_node_type};
pub(crate) use doubt::{Contest, Doubt, Subject, USUAL_RIVALS};
pub(crate) use findings::{Findings, Match, OutputId, Rows, by_file};
pub(crate) use query::{Query, SYNTHESIZED, name_of};
