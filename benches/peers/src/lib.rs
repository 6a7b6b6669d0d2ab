//! The programs of `bench-data/workloads`, written by hand for Ascent and datafrog.
//!
//! They are the peers of the engine benchmark and the oracles of a differential test, so they
//! must not use any squid-dl crate.

mod job;
mod with_ascent;
mod with_datafrog;

pub use job::{Job, Outcome};

/// A workload, compiled for one peer.
pub type Solver = fn(&mut Job);

/// The peers' names.
pub const PEERS: [&str; 3] = ["ascent", "ascent-parallel", "datafrog"];

/// The solver of `workload` for `peer`, if one is written.
pub fn solver(peer: &str, workload: &str) -> Option<Solver> {
    match peer {
        "ascent" => with_ascent::serial::solver(workload),
        "ascent-parallel" => with_ascent::parallel::solver(workload),
        "datafrog" => with_datafrog::solver(workload),
        _ => None,
    }
}
