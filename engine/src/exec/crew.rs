//! Shares work among threads. Work starts on the calling thread, and others join only once it has
//! proved large.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use rayon::prelude::*;
use smallvec::SmallVec;
use squid_dl_facts::Table;

use super::{BATCH, Collected, Context, Heap, Machine, Scratch, Values};
use crate::eval::{Halt, Stop, Strategy};
use crate::ir::RuleId;
use crate::plan::{Member, Plan};
use crate::store::{Age, Growing, SetMap};

/// A plan, and where its output goes.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub(crate) plan: &'a Plan,
    pub(crate) target: Target,
}

#[derive(Clone, Copy)]
pub(crate) enum Target {
    /// To [`Crew::take_rows`].
    Rows,
    /// To [`Crew::take_count`].
    Count,
    /// To [`Crew::gather_fresh`].
    Growing(Member),
}

/// Some units of work that can be done in any order.
#[derive(Clone, Copy)]
pub(crate) struct Chore {
    pub(crate) rule: RuleId,
    pub(crate) units: usize,
    /// The fewest units that are worth doing together.
    pub(crate) grain: usize,
    pub(crate) has_effect: bool,
}

/// Does a range of the units of the chore at a position.
type Work<'a> =
    dyn Fn(&mut Machine<'_>, &mut Collected, usize, Range<usize>) -> Result<(), Stop> + Sync + 'a;

/// The work that is done alone before other threads are woken: a few times what waking them costs.
const SOLO_TICKS: u64 = 40_000;
/// The estimated nanoseconds in the smallest share of a job.
const GRAIN_COST: f64 = 40_000.0;
/// Shares for each worker, so that uneven ones even out.
const SHARES: usize = 48;
/// The number of workers when that must not depend on the machine.
const FIXED_WORKERS: usize = 4;

#[derive(Default)]
struct Worker {
    scratch: Scratch,
    collected: Collected,
    warnings: Vec<(RuleId, String)>,
    /// The chore that `scratch` remembers rows of.
    chore: Option<usize>,
}

/// The workers of one evaluation.
pub(crate) struct Crew {
    workers: Vec<Worker>,
    /// Whether each worker must get the same shares in every run, whatever the number of threads.
    /// Growing relations then hold their rows in the same order too, which a rule with effects can
    /// observe.
    pub(crate) is_repeatable: bool,
}

impl Crew {
    pub(crate) fn new() -> Self {
        Self { workers: vec![Worker::default()], is_repeatable: false }
    }

    /// Gets ready to derive rows of these relations, and frees what was held for others.
    pub(crate) fn prepare(&mut self, growing: &[Growing]) {
        for worker in &mut self.workers {
            worker.collected.fresh =
                growing.iter().map(|relation| relation.primary(Age::All).empty_like()).collect();
        }
    }

    pub(crate) fn machine<'a>(&'a mut self, context: Context<'a>, heap: Heap<'a>) -> Machine<'a> {
        Machine::new(context, heap, &mut self.workers[0].scratch)
    }

    pub(crate) fn run(
        &mut self,
        context: Context<'_>,
        values: &mut Values<'_>,
        jobs: &[Job<'_>],
    ) -> Result<(), Halt> {
        let chore = |job: &Job<'_>| {
            let (units, rows_per_unit) = context.units(&job.plan.driver);
            let rows = ((GRAIN_COST / job.plan.cost_per_unit) as usize).min(BATCH * 2);
            let grain = if rows_per_unit > 1 { rows / rows_per_unit } else { rows };
            Chore {
                rule: job.plan.rule,
                units,
                grain: grain.max(1),
                has_effect: job.plan.has_effect,
            }
        };
        let chores: SmallVec<[Chore; 8]> = jobs.iter().map(chore).collect();
        let is_satisfied: SmallVec<[AtomicBool; 8]> =
            jobs.iter().map(|_| AtomicBool::new(false)).collect();
        self.share(context, values, &chores, &|machine, collected, position, units| {
            if is_satisfied[position].load(Ordering::Relaxed) {
                return Ok(());
            }
            let Job { plan, target } = jobs[position];
            let (started, mut rows) = (context.monitor.start_timing(), 0);
            let outcome = machine.drive(plan, units, &mut |machine, batch| {
                let kept = collected.accept(machine, batch, &plan.output, target)?;
                context.monitor.count_rows(kept);
                rows += kept;
                if plan.needs_one_row { Err(Stop::Satisfied) } else { Ok(()) }
            });
            context.monitor.record(plan.rule, started, rows as u64);
            if let Err(Stop::Satisfied) = outcome {
                is_satisfied[position].store(true, Ordering::Relaxed);
                return Ok(());
            }
            outcome
        })
    }

    /// Does every unit of every chore. Those with effects come first, in order, on this thread.
    pub(crate) fn share(
        &mut self,
        context: Context<'_>,
        values: &mut Values<'_>,
        chores: &[Chore],
        work: &Work<'_>,
    ) -> Result<(), Halt> {
        let strategies = context.monitor.strategies();
        let is_forced = strategies.forces(Strategy::Parallel);
        let first = &mut self.workers[0];
        first.chore = None;
        for (position, chore) in chores.iter().enumerate().filter(|(_, chore)| chore.has_effect) {
            first.work(context, values.exclusive(), chores, (position, 0..chore.units), work)?;
        }
        let solo_until = match strategies.allows(Strategy::Parallel) {
            true if is_forced => 0,
            true => first.scratch.ticks + SOLO_TICKS,
            false => u64::MAX,
        };
        let mut left = Vec::new();
        for (position, chore) in chores.iter().enumerate().filter(|(_, chore)| !chore.has_effect) {
            let mut done = 0;
            while done < chore.units && first.scratch.ticks < solo_until {
                let end = chore.units.min(done + chore.grain);
                first.work(context, values.shared(), chores, (position, done..end), work)?;
                done = end;
            }
            if done < chore.units {
                left.push((position, done..chore.units));
            }
        }
        if left.is_empty() {
            return Ok(());
        }
        let workers = if self.is_repeatable || is_forced {
            FIXED_WORKERS
        } else {
            rayon::current_num_threads()
        };
        let split = |(position, units): (usize, Range<usize>)| {
            let size = units.len().div_ceil(workers * SHARES).max(if is_forced {
                1
            } else {
                chores[position].grain
            });
            units
                .clone()
                .step_by(size)
                .map(move |start| (position, start..units.end.min(start + size)))
        };
        let shares: Vec<_> = left.into_iter().flat_map(split).collect();
        self.hire(workers);
        let is_fixed = self.is_repeatable || is_forced;
        let (claimed, has_failed) = (AtomicUsize::new(0), AtomicBool::new(false));
        let values = &*values;
        let failures =
            self.workers[..workers].par_iter_mut().enumerate().filter_map(|(number, worker)| {
                let mut turns = (number..).step_by(workers);
                worker.chore = None;
                // A share that was handed out is finished even so, which makes the first failure
                // the one reported.
                while is_fixed || !has_failed.load(Ordering::Relaxed) {
                    let turn = if is_fixed {
                        turns.next()?
                    } else {
                        claimed.fetch_add(1, Ordering::Relaxed)
                    };
                    if let Err(halt) = worker.work(
                        context,
                        values.shared(),
                        chores,
                        shares.get(turn)?.clone(),
                        work,
                    ) {
                        has_failed.store(true, Ordering::Relaxed);
                        return Some((turn, halt));
                    }
                }
                None
            });
        failures.min_by_key(|(turn, _)| *turn).map_or(Ok(()), |(_, halt)| Err(halt))
    }

    /// The number of words that [`take_rows`](Self::take_rows) would give.
    pub(crate) fn rows_held(&self) -> usize {
        self.workers.iter().map(|worker| worker.collected.rows.len()).sum()
    }

    /// The number of rows that jobs have delivered to be counted.
    pub(crate) fn take_count(&mut self) -> u64 {
        self.workers.iter_mut().map(|worker| std::mem::take(&mut worker.collected.count)).sum()
    }

    /// The rows that jobs have delivered as rows, in no fixed order.
    pub(crate) fn take_rows(&mut self, arity: usize) -> Table {
        let mut rows = Vec::new();
        for worker in &mut self.workers {
            let fresh = std::mem::take(&mut worker.collected.fresh);
            let mut own =
                std::mem::replace(&mut worker.collected, Collected::with_fresh(fresh)).rows;
            if own.capacity() > rows.capacity() {
                std::mem::swap(&mut own, &mut rows);
            }
            rows.extend_from_slice(&own);
        }
        Table::from_values(arity, rows)
    }

    /// The rows that are new in this round, by member. The caller empties them.
    pub(crate) fn gather_fresh(&mut self) -> &mut [SetMap] {
        let (first, others) = self.workers.split_first_mut().expect("there is always a worker");
        for other in others {
            for (all, own) in first
                .collected
                .fresh
                .iter_mut()
                .zip(&mut other.collected.fresh)
                .filter(|(_, own)| !own.is_empty())
            {
                if own.groups() > all.groups() {
                    std::mem::swap(all, own);
                }
                all.absorb(own);
                own.clear();
            }
        }
        &mut first.collected.fresh
    }

    pub(crate) fn adopt_warnings(&mut self, other: Crew) {
        self.workers[0].warnings.extend(other.into_warnings());
    }

    /// The distinct warnings, in order.
    pub(crate) fn into_warnings(self) -> Vec<(RuleId, String)> {
        let mut warnings: Vec<_> =
            self.workers.into_iter().flat_map(|worker| worker.warnings).collect();
        warnings.sort();
        warnings.dedup_by(|a, b| a == b);
        warnings
    }

    fn hire(&mut self, workers: usize) {
        while self.workers.len() < workers {
            let collected = Collected::with_fresh(
                self.workers[0].collected.fresh.iter().map(SetMap::empty_like).collect(),
            );
            self.workers.push(Worker { collected, ..Worker::default() });
        }
    }
}

impl Worker {
    fn work(
        &mut self,
        context: Context<'_>,
        heap: Heap<'_>,
        chores: &[Chore],
        (position, units): (usize, Range<usize>),
        work: &Work<'_>,
    ) -> Result<(), Halt> {
        if self.chore.replace(position) != Some(position) {
            self.scratch.recent.clear();
        }
        let rule = chores[position].rule;
        let result = work(
            &mut Machine::new(context, heap, &mut self.scratch),
            &mut self.collected,
            position,
            units,
        );
        for text in self.scratch.warnings.drain(..) {
            let warning = (rule, text);
            if self.warnings.last() != Some(&warning) {
                self.warnings.push(warning);
            }
        }
        result.map_err(|stop| Halt { rule: Some(rule), stop })
    }
}
