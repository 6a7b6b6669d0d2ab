//! Synthesis of Datalog queries from examples and a sentence.

mod suffix_automaton;
pub mod rule;
pub mod task;
