//! From a rule to the steps that evaluate it.
//!
//! [`normalize`] flattens a rule into a [`Query`] over slots. [`Planner`] orders the query by the
//! sizes that the relations have at that moment, and lowers the order to a [`Plan`], building the
//! indexes that it reads.

mod access;
mod cycles;
mod describe;
mod estimate;
mod liveness;
mod lower;
mod normalize;
mod problem;
mod query;
mod refine;
mod schedule;
mod search;
mod step;

pub(crate) use cycles::project_cycles;
pub(crate) use normalize::{Detail, Stored, constant, normalize};
pub(crate) use problem::deferrable;
pub(crate) use query::{
    Body, Condition, Filter, FoldKind, Goal, Member, Query, Scalar, Slot, Source, Term,
};
pub(crate) use step::{
    Bounds, Driver, FoldStep, Keep, Locate, MapRef, Output, Plan, Reach, RowsStep, SetHandle,
    SpanSlots, Stage, StateId, Step,
};

use crate::eval::{Monitor, Stop};
use crate::ir::Program;
use crate::store::Growing;

/// Plans queries against the present state of the relations.
pub(crate) struct Planner<'a> {
    pub(crate) program: &'a Program,
    /// The relations of the stratum under way, by [`Member`].
    pub(crate) growing: &'a mut [Growing],
    /// Can stop the planning of a huge rule.
    pub(crate) monitor: &'a Monitor<'a>,
    /// How many times a plan is expected to run, and so to share the cost of its indexes.
    pub(crate) runs: f64,
    /// Whether to fill in [`Plan::description`].
    pub(crate) describe: bool,
}

/// What a plan starts from and must deliver.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    /// The slots that the caller fills, and about how many rows it will give. Otherwise the plan
    /// has a [`Driver`].
    pub(crate) given: Option<(&'a [Slot], f64)>,
    pub(crate) outputs: &'a [Term],
    /// The position in `outputs` whose values may be delivered as whole sets.
    pub(crate) set_column: Option<usize>,
    /// Whether each binding of the body's slots must be delivered exactly once.
    pub(crate) is_exact: bool,
}

impl Task<'_> {
    /// To deliver the head of `query` as rows.
    pub(crate) fn rows(query: &Query) -> Task<'_> {
        Task { given: None, outputs: &query.head, set_column: None, is_exact: query.is_exact }
    }
}

impl Planner<'_> {
    pub(crate) fn plan(&mut self, query: &Query, task: Task<'_>) -> Result<Plan, Stop> {
        lower::lower(self, query, task)
    }
}
