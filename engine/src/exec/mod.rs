//! Runs plans. Rows move through the steps in batches, column by column, so that interpreting a
//! step costs little for each row and the cache misses of many rows overlap.

mod arithmetic;
mod batch;
mod collect;
mod crew;
mod distinct;
mod driver;
mod expand;
mod filter;
mod fold;
mod heap;
mod intersect;
mod lookup;
mod merge;
mod pattern;
mod range;
mod scalar;
mod text;

pub(crate) use batch::{BATCH, Batch};
pub(crate) use collect::Collected;
pub(crate) use crew::{Chore, Crew, Job, Target};
pub(crate) use heap::{Heap, Values};

use std::sync::Arc;

use crate::eval::{Monitor, Stop, UserFunctor};
use crate::ir::Program;
use crate::plan::{MapRef, SetHandle, Stage, Step};
use crate::store::{Accumulator, Growing, Index, Remainder, SetMap, SetRef, Span, Unions};

/// What all threads read while plans run.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) program: &'a Program,
    pub(crate) functors: &'a [UserFunctor],
    pub(crate) monitor: &'a Monitor<'a>,
    pub(crate) growing: &'a [Growing],
    /// The value of `recursive_iteration_cnt()`.
    pub(crate) iteration: u32,
}

impl<'a> Context<'a> {
    #[inline]
    fn map(&self, map: MapRef) -> &'a SetMap {
        self.growing[map.member.0].map(map.id)
    }

    /// Resolves a handle once for a whole batch.
    fn sets<'b>(&self, handle: &'b SetHandle, batch: &'b Batch) -> Sets<'b>
    where
        'a: 'b,
    {
        match handle {
            SetHandle::Sorted { index, position, span } => Sets::Sorted {
                index,
                position: *position,
                starts: batch.column(span.start),
                ends: batch.column(span.end),
            },
            SetHandle::Group { map, group } => {
                Sets::Groups { map: self.map(*map), groups: batch.column(*group) }
            }
            SetHandle::Union(slot) => Sets::Unions {
                unions: batch.unions.as_ref().expect("a merge came before"),
                numbers: batch.column(*slot),
            },
            SetHandle::Single(slot) => Sets::Singles(batch.column(*slot)),
        }
        .warmed()
    }
}

/// A set for each row of a batch.
#[derive(Clone, Copy)]
enum Sets<'a> {
    Sorted { index: &'a Index, position: usize, starts: &'a [u32], ends: &'a [u32] },
    Groups { map: &'a SetMap, groups: &'a [u32] },
    Unions { unions: &'a Unions, numbers: &'a [u32] },
    Singles(&'a [u32]),
}

impl<'a> Sets<'a> {
    /// Brings the start of each set into cache, in a loop whose misses overlap.
    fn warmed(self) -> Self {
        match self {
            Self::Sorted { index, starts, .. } => index.warm(starts),
            Self::Groups { map, groups } => map.warm(groups),
            Self::Unions { .. } | Self::Singles(_) => {}
        }
        self
    }

    #[inline(always)]
    fn at(self, row: usize) -> SetRef<'a> {
        match self {
            Self::Sorted { index, position, starts, ends } => {
                SetRef::Sorted(index.column(Span { start: starts[row], end: ends[row] }, position))
            }
            Self::Groups { map, groups } => map.set(groups[row]),
            Self::Unions { unions, numbers } => unions.get(numbers[row]),
            Self::Singles(values) => SetRef::List(&values[row..=row]),
        }
    }
}

/// Receives the batches that come through all the steps.
pub(crate) type Sink<'s> = dyn FnMut(&mut Machine<'_>, &Batch) -> Result<(), Stop> + 's;

/// One thread's buffers and caches, which outlive any one plan.
#[derive(Default)]
pub(crate) struct Scratch {
    batches: Vec<Batch>,
    buffers: Vec<Vec<u32>>,
    spans: Vec<Span>,
    remainder: Remainder,
    accumulator: Accumulator,
    /// Those that no batch shares are free.
    unions: Vec<Arc<Unions>>,
    recent: Vec<distinct::Recent>,
    patterns: pattern::Patterns,
    warnings: Vec<String>,
    /// A measure of the work done: about one for each row at each step.
    ticks: u64,
    next_check: u64,
}

/// Runs steps on one thread.
pub(crate) struct Machine<'a> {
    pub(crate) context: Context<'a>,
    heap: Heap<'a>,
    scratch: &'a mut Scratch,
}

/// How much work passes between looks at the clock and the cancellation flag.
const TICKS_PER_CHECK: u64 = 1 << 16;
/// The cost of a step for a batch of any size.
const TICKS_PER_STEP: usize = 8;

impl<'a> Machine<'a> {
    pub(crate) fn new(context: Context<'a>, heap: Heap<'a>, scratch: &'a mut Scratch) -> Self {
        Self { context, heap, scratch }
    }

    /// Sends `batch` through `stages` into `sink`. The batch's contents are spent.
    pub(crate) fn run(
        &mut self,
        stages: &[Stage],
        batch: &mut Batch,
        sink: &mut Sink<'_>,
    ) -> Result<(), Stop> {
        for (position, Stage { step, carried }) in stages.iter().enumerate() {
            if batch.len == 0 {
                return Ok(());
            }
            self.tick(batch.len + TICKS_PER_STEP)?;
            let mut next = expand::Next { carried, stages: &stages[position + 1..], sink };
            match step {
                Step::Compute { slot, value } => self.compute(*slot, value, batch)?,
                Step::Filter(filter) => self.filter(filter, batch, carried)?,
                Step::Locate(locate) => self.locate(locate, batch, carried)?,
                Step::Rows(rows) if self.read_single_rows(rows, batch) => {}
                Step::Rows(rows) => return self.expand_rows(rows, batch, &mut next),
                Step::Find { map, key, group } => self.find(*map, key, *group, batch, carried),
                Step::Fetch { map, group, binds } => {
                    self.fetch(*map, *group, binds, batch, carried)
                }
                Step::Expand { sets, slot } => {
                    return self.expand_sets(sets, *slot, batch, &mut next);
                }
                Step::Member { set, value } => self.keep_members(set, *value, batch, carried),
                Step::Unpack { record, len, binds } => {
                    self.unpack(*record, *len, binds, batch, carried)
                }
                Step::FindRecord { fields, record } => {
                    self.find_record(fields, *record, batch, carried)
                }
                Step::Range { slot, ty, bounds, is_test: true } => {
                    self.keep_in_range(*slot, *ty, bounds, batch, carried)?
                }
                Step::Range { slot, ty, bounds, .. } => {
                    return self.expand_range(*slot, *ty, bounds, batch, &mut next);
                }
                Step::Merge { set, union } => {
                    self.scratch.ticks += self.merge(set, *union, batch, carried) as u64
                }
                Step::Fold(fold) => self.fold(fold, batch, carried)?,
                Step::Distinct(state) => self.drop_repeats(*state, batch, carried),
            }
        }
        if batch.len == 0 {
            return Ok(());
        }
        self.tick(batch.len * 2 + TICKS_PER_STEP)?;
        sink(self, batch)
    }

    #[inline]
    fn tick(&mut self, work: usize) -> Result<(), Stop> {
        self.scratch.ticks += work as u64;
        if self.scratch.ticks < self.scratch.next_check {
            return Ok(());
        }
        self.scratch.next_check = self.scratch.ticks + TICKS_PER_CHECK;
        self.context.monitor.check()
    }

    /// An empty batch with room for `slots` columns.
    pub(crate) fn take_batch(&mut self, slots: usize) -> Batch {
        let mut batch = self.scratch.batches.pop().unwrap_or_default();
        batch.reset(slots);
        batch
    }

    pub(crate) fn return_batch(&mut self, mut batch: Batch) {
        batch.unions = None;
        self.scratch.batches.push(batch);
    }

    /// An empty buffer.
    #[inline]
    pub(crate) fn take_buffer(&mut self) -> Vec<u32> {
        self.scratch.buffers.pop().unwrap_or_default()
    }

    #[inline]
    pub(crate) fn return_buffer(&mut self, mut buffer: Vec<u32>) {
        buffer.clear();
        self.scratch.buffers.push(buffer);
    }
}
