//! Synthesis of Datalog queries from examples and a sentence.
//!
//! A [`Synthesizer`] takes a database, a [`Vocabulary`] for its schema, some [`Examples`] and a
//! sentence. It finds the query that separates the examples and says most of the sentence in the
//! simplest way, by the algorithm of *Synthesizing Conjunctive Queries for Code Search* (ECOOP 2023)
//! extended with negation, counts and alternatives.
//!
//! ```
//! use squid_dl_facts::{Column, Database, Relation, Schema};
//! use squid_dl_synth::{Examples, Synthesizer, Vocabulary};
//!
//! let mut schema = Schema::new();
//! let columns = [Column::number("id"), Column::symbol("title"), Column::number("pages")];
//! schema.add_relation(Relation::new("books", columns).with_key([0]));
//! let mut database = Database::new(schema);
//! database.insert("books", &[1.into(), "Salt".into(), 480.into()])?;
//! database.insert("books", &[2.into(), "Rain".into(), 90.into()])?;
//!
//! let vocabulary = Vocabulary::from_schema(database.schema(), &[]);
//! let synthesis = Synthesizer::new(&database, &vocabulary)
//!     .sentence("Books with more than 300 pages")
//!     .rows_of("books", "long_books")
//!     .run(Examples::new().positive([1]).negative([2]))?;
//! assert!(synthesis.best().datalog().contains("pages > 300"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`task`] reads and writes task files, and [`rule`] writes queries as Datalog and SQL. This crate
//! must not know about Java or any other language: all that it knows of one is in the vocabulary.

pub mod baseline;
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
