//! Evaluates a core program, stratum by stratum. `docs/engine.md` explains the strategies and when
//! each is chosen.

mod choice;
mod derivation;
mod detach;
mod dominance;
mod evaluator;
mod explain;
mod fixpoint;
mod layout;
mod monitor;
mod profile;
mod records;
mod reduce;
mod strategy;
mod stratum;
mod traversal;
mod version;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use squid_dl_facts::{Symbols, Table};

pub use derivation::Derivation;
pub use monitor::Progress;
pub(crate) use monitor::{Halt, Monitor, Stop};
pub use profile::{Profile, RuleProfile};
pub use records::Records;
pub use strategy::{Strategies, Strategy, Use};

use crate::ir::{Location, Program, RelationId, RuleId};

/// Computes a functor's result from the words of its arguments.
pub(crate) type UserFunctor =
    Arc<dyn Fn(&[u32], &mut Symbols, &mut Records) -> Result<u32, String> + Send + Sync>;

pub(crate) type ProgressCallback = Arc<dyn Fn(&Progress) + Send + Sync>;

/// What the caller wants to know of a relation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Demand {
    #[default]
    Nothing,
    Size,
    Rows,
}

pub(crate) struct Request<'a> {
    /// By relation.
    pub(crate) demand: &'a [Demand],
    /// By functor.
    pub(crate) functors: &'a [UserFunctor],
    /// A row to find the derivation of.
    pub(crate) explain: Option<(RelationId, Vec<u32>)>,
    pub(crate) settings: &'a Settings,
}

#[derive(Clone, Default)]
pub(crate) struct Settings {
    pub(crate) timeout: Option<Duration>,
    /// In bytes.
    pub(crate) max_memory: Option<usize>,
    pub(crate) cancel: Option<Arc<AtomicBool>>,
    pub(crate) progress: Option<ProgressCallback>,
    pub(crate) profile: bool,
    pub(crate) plan: bool,
    pub(crate) strategies: Strategies,
}

#[derive(Debug)]
pub(crate) struct Evaluation {
    /// By relation, for those in demand.
    pub(crate) sizes: Vec<Option<u64>>,
    /// By relation, for those whose rows are in demand: distinct rows, in ascending order of their
    /// words.
    pub(crate) tables: Vec<Option<Arc<Table>>>,
    pub(crate) warnings: Vec<(RuleId, String)>,
    pub(crate) profile: Option<Profile>,
    /// The plans that ran, as text.
    pub(crate) plan: Option<String>,
    /// Absent if the row does not hold.
    pub(crate) derivation: Option<Derivation>,
}

#[derive(Debug)]
pub(crate) struct Failure {
    pub(crate) kind: FailureKind,
    pub(crate) message: String,
    pub(crate) location: Option<Location>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FailureKind {
    Rule,
    Cancelled,
    Timeout,
    MemoryLimit,
}

/// Computes the relations in demand, from `inputs` by relation, on the current thread pool.
pub(crate) fn evaluate(
    program: &Program,
    inputs: Vec<Option<Arc<Table>>>,
    symbols: &mut Symbols,
    records: &mut Records,
    request: &Request<'_>,
) -> Result<Evaluation, Failure> {
    let monitor = Monitor::new(program, request.settings);
    let values = crate::exec::Values { symbols, records, counter: 0 };
    evaluator::Evaluator::new(program, inputs, values, request, &monitor)
        .run()
        .map_err(|halt| monitor.failure(halt))
}
