//! Turns a join order into steps, and builds the indexes that they read.

mod conditions;
mod goals;

use super::access::{Exclusion, Move, split_columns};
use super::describe::Describer;
use super::estimate::Statistics;
use super::problem::Problem;
use super::{
    Body, Condition, Driver, Filter, Goal, Keep, MapRef, Output, Plan, Planner, Query, RowsStep,
    Scalar, SetHandle, Slot, SpanSlots, Step, Task, Term, liveness, search,
};
use crate::eval::{Stop, Strategy};
use crate::store::{Frozen, Index};

pub(super) fn lower(
    planner: &mut Planner<'_>,
    query: &Query,
    task: Task<'_>,
) -> Result<Plan, Stop> {
    let describer = planner.describe.then(|| Describer::new(planner.program, query.rule));
    let mut shared = Shared {
        planner,
        query_slots: query.slots,
        slots: query.slots,
        copies: Vec::new(),
        describer,
    };
    let (mut lowering, cost) = Lowering::run(&mut shared, &query.body, task)?;
    let output = lowering.output(task);
    lowering.scan_in_order();
    let is_driver_distinct = lowering.is_driver_distinct;
    let Lowering { driver, steps, driver_len, .. } = lowering;
    let outputs = output.slots();
    let is_distinct = is_driver_distinct && liveness::keeps_rows_apart(&driver, &steps, &outputs);
    let has_effect = query.body.has_effect();
    let is_constant = task.outputs.iter().all(|term| term.slot().is_none());
    let mut stages = liveness::stages(steps, &outputs, task.is_exact);
    if !task.is_exact
        && task.given.is_none()
        && shared.planner.monitor.strategies().allows(Strategy::Projection)
    {
        // A growing relation finds its own duplicates.
        let is_collected = task.set_column.is_none();
        stages = liveness::project_early(&driver, stages, is_collected.then_some(&outputs));
    }
    Ok(Plan {
        rule: query.rule,
        driver,
        stages,
        output,
        copies: shared.copies,
        slots: shared.slots,
        has_effect,
        is_distinct,
        needs_one_row: is_constant
            && !has_effect
            && !query.body.conditions.iter().any(Condition::may_fail),
        cost_per_unit: cost / driver_len.max(1) as f64,
        description: shared.describer.map(Describer::into_lines).unwrap_or_default(),
    })
}

/// What a body shares with the aggregates inside it.
struct Shared<'a, 'p> {
    planner: &'a mut Planner<'p>,
    query_slots: usize,
    slots: usize,
    copies: Vec<MapRef>,
    describer: Option<Describer<'p>>,
}

struct Lowering<'s, 'a, 'p> {
    shared: &'s mut Shared<'a, 'p>,
    body: &'s Body,
    driver: Driver,
    driver_len: usize,
    is_driver_distinct: bool,
    steps: Vec<Step>,
    bound: Vec<bool>,
    /// The sets that each open slot lies in.
    open: Vec<(Slot, SetHandle)>,
    /// The greatest number of rows that is expected at the end, for planning aggregates.
    rows: f64,
}

impl<'s, 'a, 'p> Lowering<'s, 'a, 'p> {
    /// Orders and lowers `body`, and returns the estimated cost too.
    fn run(
        shared: &'s mut Shared<'a, 'p>,
        body: &'s Body,
        task: Task<'_>,
    ) -> Result<(Self, f64), Stop> {
        let statistics = Statistics { growing: shared.planner.growing, runs: shared.planner.runs };
        let schedule = search::best_schedule(
            &Problem::new(body, task, statistics, shared.planner.monitor.strategies()),
            shared.query_slots,
            shared.planner.monitor,
        )?;
        let mut bound = vec![false; shared.query_slots];
        task.given.iter().flat_map(|(given, _)| *given).for_each(|slot| bound[slot.index()] = true);
        let (steps, open, rows) = (Vec::new(), Vec::new(), schedule.rows.max(1.0));
        let mut lowering = Self {
            shared,
            body,
            driver: Driver::Unit,
            driver_len: 1,
            is_driver_distinct: false,
            steps,
            bound,
            open,
            rows,
        };
        for step in schedule.moves {
            if let Some(describer) = &mut lowering.shared.describer {
                let sets = |slot| lowering.open.iter().filter(|(open, _)| *open == slot).count();
                describer.describe(body, step, &lowering.bound, sets);
            }
            match step {
                Move::Visit(visit) => lowering.visit(visit),
                Move::Expand(slot) => lowering.expand(slot),
                Move::Merge(slot) => lowering.merge(slot),
                Move::Apply(index) => lowering.apply(&body.conditions[index])?,
            }
        }
        Ok((lowering, schedule.cost))
    }

    fn output(&mut self, task: Task<'_>) -> Output {
        let Some(&(open, _)) = self.open.first() else {
            return Output::Rows(self.slots_for(task.outputs.iter().copied()));
        };
        let key =
            self.slots_for(task.outputs.iter().copied().filter(|&term| term != Term::Slot(open)));
        let exclusions = self.body.conditions.iter().filter(|condition| condition.mentions(open));
        if let Some(describer) = &mut self.shared.describer {
            describer.describe_sets(open, exclusions.clone());
        }
        let exclude = exclusions.filter_map(|condition| Exclusion::of(open, condition));
        let exclude = exclude.map(|exclusion| self.exclusion(open, exclusion)).collect();
        Output::Sets { key, include: self.take_sets(open), exclude }
    }

    fn exclusion(&mut self, open: Slot, exclusion: Exclusion<'_>) -> SetHandle {
        match exclusion {
            Exclusion::Value(term) => SetHandle::Single(self.slot_for(term)),
            Exclusion::Rows(goal) => {
                let (key, rest) = split_columns(goal, |slot| slot != open);
                let index = absent_source(goal).index(&key, None, &rest);
                let span = self.fresh_span();
                self.locate(goal, &index, key.len(), None, Keep::All, Some(span));
                SetHandle::Sorted { position: position(&index, rest[0]), index, span }
            }
        }
    }

    fn expand(&mut self, slot: Slot) {
        self.bound[slot.index()] = true;
        let sets = self.take_sets(slot);
        match (&sets[..], &mut self.driver) {
            ([SetHandle::Sorted { index, position, span }], _) => {
                self.steps.push(Step::Rows(RowsStep {
                    index: index.clone(),
                    span: *span,
                    binds: vec![(*position, slot)],
                    reach: None,
                }));
            }
            // A driver that lists the values itself can share one large set among threads.
            ([_], Driver::Groups { map, value: value @ None, .. }) if self.steps.is_empty() => {
                self.driver_len = self.shared.planner.growing[map.member.0].map(map.id).len();
                *value = Some(slot);
            }
            _ => self.steps.push(Step::Expand { sets, slot }),
        }
    }

    fn merge(&mut self, slot: Slot) {
        let union = self.fresh();
        let set = self.take_sets(slot).pop().expect("an open slot has a set");
        self.steps.push(Step::Merge { set, union });
        self.open.push((slot, SetHandle::Union(union)));
    }

    fn take_sets(&mut self, slot: Slot) -> Vec<SetHandle> {
        self.open.extract_if(.., |(open, _)| *open == slot).map(|(_, set)| set).collect()
    }

    /// The slots that receive the values at the positions of `terms`, and the steps that then
    /// compare those values with what was already known.
    fn binds(&mut self, terms: impl Iterator<Item = Term>) -> (Vec<(usize, Slot)>, Vec<Step>) {
        let (mut binds, mut checks) = (Vec::new(), Vec::new());
        for (position, term) in terms.enumerate() {
            match term {
                Term::Any => {}
                Term::Slot(slot) if !std::mem::replace(&mut self.bound[slot.index()], true) => {
                    binds.push((position, slot))
                }
                _ => {
                    let found = self.fresh();
                    binds.push((position, found));
                    checks.push(Step::Filter(Filter::equal(Scalar::Slot(found), term.into())));
                }
            }
        }
        (binds, checks)
    }

    fn slots_for(&mut self, terms: impl Iterator<Item = Term>) -> Vec<Slot> {
        terms.map(|term| self.slot_for(term)).collect()
    }

    fn slot_for(&mut self, term: Term) -> Slot {
        term.slot().unwrap_or_else(|| {
            let slot = self.fresh();
            self.steps.push(Step::Compute { slot, value: term.into() });
            slot
        })
    }

    fn fresh_span(&mut self) -> SpanSlots {
        SpanSlots { start: self.fresh(), end: self.fresh() }
    }

    fn fresh(&mut self) -> Slot {
        self.shared.slots += 1;
        Slot(self.shared.slots as u32 - 1)
    }
}

fn position(index: &Index, column: usize) -> usize {
    index
        .columns()
        .iter()
        .position(|&other| other == column)
        .expect("the index has the columns that it was asked for")
}

fn absent_source(goal: &Goal) -> &Frozen {
    goal.frozen().expect("only frozen relations are negated directly")
}
