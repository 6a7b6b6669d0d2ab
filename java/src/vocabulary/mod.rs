//! The words that programmers use for the relations of the schema.

/// Java's vocabulary, in the format that `squid_dl_synth::Vocabulary::parse` reads: the kinds,
/// edges and attributes that a synthesized query can use, each with its Datalog and its words.
pub const VOCABULARY: &str = concat!(
    include_str!("structure.yaml"),
    include_str!("types.yaml"),
    include_str!("declarations.yaml"),
    include_str!("statements.yaml"),
    include_str!("expressions.yaml"),
);
