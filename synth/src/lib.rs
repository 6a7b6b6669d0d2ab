//! Synthesis of Datalog queries from examples and a sentence.

mod examples;
mod failure;
mod graph;
mod options;
mod output;
mod pattern;
mod ranking;
pub mod relational;
pub mod rule;
mod search;
mod sentence;
mod suffix_automaton;
mod synthesizer;
pub mod task;
mod vocabulary;

pub use examples::Examples;
pub use failure::Failure;
pub use options::{Options, Ranking};
pub use output::{
    Candidate, GraphEdge, GraphNode, QueryGraph, QuerySize, SizeCount, Statistics, Synthesis,
    Warning,
};
pub use synthesizer::Synthesizer;
pub use vocabulary::Vocabulary;
