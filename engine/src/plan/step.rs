//! The plan of a query: a source of batches, the steps that each batch goes through, and what comes
//! out.

use std::sync::{Arc, RwLock};

use squid_dl_facts::Table;

use super::{Filter, FoldKind, Member, Scalar, Slot};
use crate::ir::{Primitive, RuleId};
use crate::store::{Index, Keys, MapId, Maxima};

#[derive(Debug)]
pub(crate) struct Plan {
    pub(crate) rule: RuleId,
    pub(crate) driver: Driver,
    pub(crate) stages: Vec<Stage>,
    pub(crate) output: Output,
    /// The copies of growing relations that the plan reads.
    pub(crate) copies: Vec<MapRef>,
    /// The number of columns in a batch.
    pub(crate) slots: usize,
    /// Whether the plan must run alone, with the right to make symbols and records.
    pub(crate) has_effect: bool,
    /// Whether no row is delivered twice.
    pub(crate) is_distinct: bool,
    /// Whether all its rows are the same, so that it may stop at the first.
    pub(crate) needs_one_row: bool,
    /// The estimated work, in nanoseconds, for each row or group of the driver.
    pub(crate) cost_per_unit: f64,
    /// A line for each move, if the planner was asked for them.
    pub(crate) description: Vec<String>,
}

/// Where the first batches come from. Its rows or groups are what threads share out.
#[derive(Debug)]
pub(crate) enum Driver {
    /// One row that binds nothing, or the rows that the caller gives.
    Unit,
    Table {
        table: Arc<Table>,
        binds: Vec<(usize, Slot)>,
    },
    /// A row for each group, or for each value of each group if `value` is set.
    Groups {
        map: MapRef,
        binds: Vec<(usize, Slot)>,
        group: Slot,
        value: Option<Slot>,
    },
}

#[derive(Debug)]
pub(crate) enum Output {
    Rows(Vec<Slot>),
    /// Under `key`, the values that are in all of `include` and in none of `exclude`.
    Sets {
        key: Vec<Slot>,
        include: Vec<SetHandle>,
        exclude: Vec<SetHandle>,
    },
}

#[derive(Debug)]
pub(crate) struct Stage {
    pub(crate) step: Step,
    /// The slots from earlier steps that later ones read.
    pub(crate) carried: Vec<Slot>,
}

#[derive(Debug)]
pub(crate) enum Step {
    Compute {
        slot: Slot,
        value: Scalar,
    },
    Filter(Filter),
    Locate(Locate),
    Rows(RowsStep),
    /// Looks up the group of `key`, and drops the row if there is none or it is empty.
    Find {
        map: MapRef,
        key: Vec<Slot>,
        group: Slot,
    },
    /// Binds positions of a group's key, and drops the row if the group is empty.
    Fetch {
        map: MapRef,
        group: Slot,
        binds: Vec<(usize, Slot)>,
    },
    /// A row for each value in the intersection of `sets`.
    Expand {
        sets: Vec<SetHandle>,
        slot: Slot,
    },
    /// Keeps the rows whose `value` is in `set`.
    Member {
        set: SetHandle,
        value: Slot,
    },
    Unpack {
        record: Slot,
        len: usize,
        binds: Vec<(usize, Slot)>,
    },
    /// Keeps the rows whose fields make a known record.
    FindRecord {
        fields: Vec<Slot>,
        record: Slot,
    },
    /// A row for each value of the range, or if `is_test`, keeps the rows whose `slot` is in it.
    Range {
        slot: Slot,
        ty: Primitive,
        bounds: Vec<Scalar>,
        is_test: bool,
    },
    /// Makes one row of consecutive rows that have the same carried slots, with the union of their
    /// sets.
    Merge {
        set: SetHandle,
        union: Slot,
    },
    Fold(Box<FoldStep>),
    /// Drops some of the rows whose carried slots were seen before in this run.
    Distinct(StateId),
}

/// Finds the rows of an index that have a key.
#[derive(Debug)]
pub(crate) struct Locate {
    pub(crate) index: Arc<Index>,
    pub(crate) key: Vec<Slot>,
    pub(crate) bounds: Option<Bounds>,
    pub(crate) keep: Keep,
    pub(crate) span: Option<SpanSlots>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keep {
    Found,
    Missing,
    All,
}

/// Limits on the value at one position of an index, each with whether it is strict.
#[derive(Debug)]
pub(crate) struct Bounds {
    pub(crate) position: usize,
    pub(crate) is_signed: bool,
    pub(crate) lower: Option<(Scalar, bool)>,
    pub(crate) upper: Option<(Scalar, bool)>,
}

/// The two slots that hold a range of an index's rows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SpanSlots {
    pub(crate) start: Slot,
    pub(crate) end: Slot,
}

/// A row for each row of a span.
#[derive(Debug)]
pub(crate) struct RowsStep {
    pub(crate) index: Arc<Index>,
    pub(crate) span: SpanSlots,
    pub(crate) binds: Vec<(usize, Slot)>,
    pub(crate) reach: Option<Reach>,
}

/// Skips the rows whose value in one column is below `least`. Both are offset by `bias`, so that
/// they compare as words.
#[derive(Debug)]
pub(crate) struct Reach {
    pub(crate) maxima: Maxima,
    pub(crate) least: Scalar,
    pub(crate) bias: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct MapRef {
    pub(crate) member: Member,
    pub(crate) id: MapId,
}

/// Says where each row of a batch finds its set.
#[derive(Clone, Debug)]
pub(crate) enum SetHandle {
    Sorted {
        index: Arc<Index>,
        position: usize,
        span: SpanSlots,
    },
    Group {
        map: MapRef,
        group: Slot,
    },
    /// The number of a set that [`Step::Merge`] made.
    Union(Slot),
    /// The one value of a slot.
    Single(Slot),
}

#[derive(Debug)]
pub(crate) struct FoldStep {
    pub(crate) result: Slot,
    pub(crate) kind: FoldKind,
    pub(crate) ty: Primitive,
    pub(crate) parameters: Vec<Slot>,
    pub(crate) group: Slot,
    pub(crate) stages: Vec<Stage>,
    pub(crate) value: Option<Slot>,
    /// If set, each row of the body stands for this whole set of values, which need not be listed.
    pub(crate) whole_set: Option<SetHandle>,
    /// For the parameters seen so far, whether there is a result, and the result.
    pub(crate) memo: RwLock<Keys>,
}

/// Names what a [`Step::Distinct`] remembers between batches. It is unique within a plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct StateId(pub(crate) usize);
