//! What a synthesis gives back: each query as a program, a reading and a picture, with warnings.

mod candidate;
mod drawing;
mod lower;
mod reading;
mod simplify;
mod synthesis;

use std::sync::Arc;

use squid_dl_facts::Schema;

pub use candidate::{Candidate, QuerySize};
pub use drawing::{GraphEdge, GraphNode, QueryGraph};
pub use synthesis::{SizeCount, Statistics, Synthesis, Warning};

use crate::Vocabulary;

/// What a query outputs.
#[derive(Clone, Debug)]
pub(crate) enum Head {
    /// The entity, as `found`.
    Entity,
    /// The row of `relation` that has the entity as its key.
    Rows { relation: String, name: String },
}

/// Turns the states of a search into results.
pub(crate) struct Writer<'a> {
    pub(crate) vocabulary: &'a Vocabulary,
    pub(crate) schema: &'a Arc<Schema>,
    pub(crate) sentence: Option<&'a str>,
    pub(crate) head: &'a Head,
}

/// Whether every row of the relation `narrow` is a row of `wide`.
fn is_subset(narrow: &str, wide: &str, schema: &Schema) -> bool {
    let parents = schema.relation(narrow).map_or(&[][..], |relation| &relation.subset_of);
    narrow == wide || parents.iter().any(|parent| is_subset(parent, wide, schema))
}
