//! Turns a join order into steps, and builds the indexes that they read.

use std::sync::{Arc, RwLock};

use super::access::{Columns, Exclusion, Limit, Move, RangeUse, Visit, split_columns};
use super::describe::Describer;
use super::estimate::Statistics;
use super::problem::Problem;
use super::query::Fold;
use super::{
    Body, Bounds, Condition, Driver, Filter, FoldKind, FoldStep, Goal, Keep, Locate, MapRef,
    Member, Output, Plan, Planner, Query, Reach, RowsStep, Scalar, SetHandle, Slot, Source,
    SpanSlots, Step, Task, Term, liveness, search,
};
use crate::eval::{Stop, Strategy};
use crate::ir::Primitive;
use crate::store::{Age, Frozen, Index, Keys, Maxima};

pub(super) fn lower(
    planner: &mut Planner<'_>,
    query: &Query,
    task: Task<'_>,
) -> Result<Plan, Stop> {
    let describer = planner
        .describe
        .then(|| Describer::new(planner.program, query.rule));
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
    let Lowering {
        driver,
        steps,
        driver_len,
        ..
    } = lowering;
    let outputs = output.slots();
    let is_distinct = is_driver_distinct && liveness::keeps_rows_apart(&driver, &steps, &outputs);
    let has_effect = query.body.has_effect();
    let is_constant = task.outputs.iter().all(|term| term.slot().is_none());
    let mut stages = liveness::stages(steps, &outputs, task.is_exact);
    if !task.is_exact
        && task.given.is_none()
        && shared
            .planner
            .monitor
            .strategies()
            .allows(Strategy::Projection)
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
        description: shared
            .describer
            .map(Describer::into_lines)
            .unwrap_or_default(),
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
        let statistics = Statistics {
            growing: shared.planner.growing,
            runs: shared.planner.runs,
        };
        let schedule = search::best_schedule(
            &Problem::new(body, task, statistics, shared.planner.monitor.strategies()),
            shared.query_slots,
            shared.planner.monitor,
        )?;
        let mut bound = vec![false; shared.query_slots];
        task.given
            .iter()
            .flat_map(|(given, _)| *given)
            .for_each(|slot| bound[slot.index()] = true);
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
                let sets = |slot| {
                    lowering
                        .open
                        .iter()
                        .filter(|(open, _)| *open == slot)
                        .count()
                };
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
        let key = self.slots_for(
            task.outputs
                .iter()
                .copied()
                .filter(|&term| term != Term::Slot(open)),
        );
        let exclusions = self
            .body
            .conditions
            .iter()
            .filter(|condition| condition.mentions(open));
        if let Some(describer) = &mut self.shared.describer {
            describer.describe_sets(open, exclusions.clone());
        }
        let exclude = exclusions.filter_map(|condition| Exclusion::of(open, condition));
        let exclude = exclude
            .map(|exclusion| self.exclusion(open, exclusion))
            .collect();
        Output::Sets {
            key,
            include: self.take_sets(open),
            exclude,
        }
    }

    fn exclusion(&mut self, open: Slot, exclusion: Exclusion<'_>) -> SetHandle {
        match exclusion {
            Exclusion::Value(term) => SetHandle::Single(self.slot_for(term)),
            Exclusion::Rows(goal) => {
                let (key, rest) = split_columns(goal, |slot| slot != open);
                let index = absent_source(goal).index(&key, None, &rest);
                let span = self.fresh_span();
                self.locate(goal, &index, key.len(), None, Keep::All, Some(span));
                SetHandle::Sorted {
                    position: position(&index, rest[0]),
                    index,
                    span,
                }
            }
        }
    }

    fn visit(&mut self, visit: Visit) {
        let goal = &self.body.goals[visit.goal];
        match &goal.source {
            Source::Frozen(frozen) if visit.drives => self.scan_table(goal, frozen),
            Source::Frozen(frozen) => self.probe_index(goal, frozen, visit),
            Source::Growing(member, age) => self.read_groups(goal, *member, *age, visit),
        }
        goal.slots()
            .filter(|&slot| Some(slot) != visit.opens)
            .for_each(|slot| self.bound[slot.index()] = true);
    }

    fn scan_table(&mut self, goal: &Goal, frozen: &Frozen) {
        // Where each row takes a number, no row may come twice, and the numbers should follow the order of the rows.
        let is_counted = self
            .body
            .any_scalar(&|scalar| *scalar == Scalar::AutoIncrement);
        let table = if is_counted {
            frozen.sorted()
        } else {
            frozen.table().clone()
        };
        self.driver_len = table.len();
        self.is_driver_distinct = frozen.is_distinct();
        let (binds, checks) = self.binds(goal.terms.iter().copied());
        self.driver = Driver::Table { table, binds };
        self.steps.extend(checks);
    }

    /// Lets the driver scan a sorted index if the plan needs one anyway, so that consecutive rows share their keys.
    fn scan_in_order(&mut self) {
        let Driver::Table { table, binds } = &mut self.driver else {
            return;
        };
        let mut sources = self.body.goals.iter().filter_map(Goal::frozen);
        if let Some(index) = sources
            .find(|frozen| Arc::ptr_eq(frozen.table(), table))
            .and_then(|frozen| frozen.whole_index())
        {
            binds
                .iter_mut()
                .for_each(|(column, _)| *column = position(&index, *column));
            *table = index.rows().clone();
            self.is_driver_distinct = true;
        }
    }

    fn probe_index(&mut self, goal: &Goal, frozen: &Frozen, visit: Visit) {
        let (key, unbound) = split_columns(goal, |slot| self.bound[slot.index()]);
        let ordered = visit.range.map(|range| range.column);
        let rest: Columns = unbound
            .iter()
            .copied()
            .filter(|&column| Some(column) != ordered)
            .collect();
        let index = frozen.index(&key, ordered, &rest);
        let bounds = visit.range.map(|range| self.bounds(goal, range, &index));
        let span = (!unbound.is_empty()).then(|| self.fresh_span());
        self.locate(goal, &index, key.len(), bounds, Keep::Found, span);
        let Some(span) = span else { return };
        if let Some(slot) = visit.opens {
            self.open.push((
                slot,
                SetHandle::Sorted {
                    position: position(&index, unbound[0]),
                    index,
                    span,
                },
            ));
        } else {
            let bind =
                |&column: &usize| Some((position(&index, column), goal.terms[column].slot()?));
            let binds = unbound.iter().filter_map(bind).collect();
            let reach = visit
                .range
                .and_then(|range| self.reach(goal, range, &index));
            self.steps.push(Step::Rows(RowsStep {
                index,
                span,
                binds,
                reach,
            }));
        }
    }

    fn limit(&self, goal: &Goal, column: usize, condition: usize) -> Option<Limit<'s>> {
        Limit::on(goal.terms[column].slot()?, &self.body.conditions[condition])
    }

    fn bounds(&self, goal: &Goal, range: RangeUse, index: &Index) -> Bounds {
        let [lower, upper] =
            [range.lower, range.upper].map(|condition| self.limit(goal, range.column, condition?));
        let is_signed = lower.iter().chain(&upper).any(|limit| limit.is_signed);
        let [lower, upper] =
            [lower, upper].map(|limit| limit.map(|limit| (limit.value.clone(), limit.is_strict)));
        Bounds {
            position: position(index, range.column),
            is_signed,
            lower,
            upper,
        }
    }

    fn reach(&self, goal: &Goal, range: RangeUse, index: &Index) -> Option<Reach> {
        let (column, condition) = range.reach?;
        let limit = self.limit(goal, column, condition)?;
        let (bias, position) = (u32::from(limit.is_signed) << 31, position(index, column));
        let maxima = Maxima::new(
            index
                .rows()
                .rows()
                .map(|row| row[position] ^ bias)
                .collect(),
        );
        Some(Reach {
            maxima,
            least: limit.value.clone(),
            bias,
        })
    }

    fn locate(
        &mut self,
        goal: &Goal,
        index: &Arc<Index>,
        keys: usize,
        bounds: Option<Bounds>,
        keep: Keep,
        span: Option<SpanSlots>,
    ) {
        let key = self.slots_for(
            index.columns()[..keys]
                .iter()
                .map(|&column| goal.terms[column]),
        );
        self.steps.push(Step::Locate(Locate {
            index: index.clone(),
            key,
            bounds,
            keep,
            span,
        }));
    }

    fn read_groups(&mut self, goal: &Goal, member: Member, age: Age, visit: Visit) {
        let map = MapRef {
            member,
            id: self.shared.planner.growing[member.0].require_copy(age, visit.set_column),
        };
        self.shared.copies.push(map);
        let mut key = goal.terms.clone();
        let value = key.remove(visit.set_column);
        let group = self.fresh();
        if visit.drives {
            self.driver_len = self.shared.planner.growing[member.0].map(map.id).groups() as usize;
            let (binds, checks) = self.binds(key.into_iter());
            self.driver = Driver::Groups {
                map,
                binds,
                group,
                value: None,
            };
            self.steps.extend(checks);
        } else {
            self.find_groups(map, &key, group);
        }
        let set = SetHandle::Group { map, group };
        if let Some(slot) = visit.opens {
            self.open.push((slot, set));
        } else if value != Term::Any {
            let value = self.slot_for(value);
            self.steps.push(Step::Member { set, value });
        }
    }

    /// Binds `group` to each group of `map` whose key matches `terms`.
    fn find_groups(&mut self, map: MapRef, terms: &[Term], group: Slot) {
        let is_known = |term: Term| {
            term != Term::Any && term.slot().is_none_or(|slot| self.bound[slot.index()])
        };
        let known: Vec<usize> = (0..terms.len())
            .filter(|&position| is_known(terms[position]))
            .collect();
        let unknown = (0..terms.len()).filter(|position| !known.contains(position));
        let binds = unknown
            .filter_map(|position| Some((position, terms[position].slot()?)))
            .collect();
        let key = self.slots_for(known.iter().map(|&position| terms[position]));
        if known.len() == terms.len() {
            return self.steps.push(Step::Find { map, key, group });
        }
        let index = MapRef {
            id: self.shared.planner.growing[map.member.0].require_index(map.id, known),
            ..map
        };
        let entry = self.fresh();
        self.steps.push(Step::Find {
            map: index,
            key,
            group: entry,
        });
        self.steps.push(Step::Expand {
            sets: vec![SetHandle::Group {
                map: index,
                group: entry,
            }],
            slot: group,
        });
        self.steps.push(Step::Fetch { map, group, binds });
    }

    fn expand(&mut self, slot: Slot) {
        self.bound[slot.index()] = true;
        let sets = self.take_sets(slot);
        match (&sets[..], &mut self.driver) {
            (
                [
                    SetHandle::Sorted {
                        index,
                        position,
                        span,
                    },
                ],
                _,
            ) => {
                self.steps.push(Step::Rows(RowsStep {
                    index: index.clone(),
                    span: *span,
                    binds: vec![(*position, slot)],
                    reach: None,
                }));
            }
            // A driver that lists the values itself can share one large set among threads.
            (
                [_],
                Driver::Groups {
                    map,
                    value: value @ None,
                    ..
                },
            ) if self.steps.is_empty() => {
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
        self.open
            .extract_if(.., |(open, _)| *open == slot)
            .map(|(_, set)| set)
            .collect()
    }

    fn apply(&mut self, condition: &Condition) -> Result<(), Stop> {
        match condition {
            Condition::Filter(filter) => self.steps.push(Step::Filter(filter.clone())),
            Condition::Absent(goal) => {
                let (key, _) = split_columns(goal, |_| true);
                self.locate(
                    goal,
                    &absent_source(goal).index(&key, None, &[]),
                    key.len(),
                    None,
                    Keep::Missing,
                    None,
                );
            }
            Condition::Assign { slot, value } => self.assign(*slot, value.clone()),
            Condition::Record { record, fields, .. } if self.bound[record.index()] => {
                let (binds, checks) = self.binds(fields.iter().copied());
                self.steps.push(Step::Unpack {
                    record: *record,
                    len: fields.len(),
                    binds,
                });
                self.steps.extend(checks);
            }
            Condition::Record {
                record,
                fields,
                create: true,
            } => {
                self.assign(
                    *record,
                    Scalar::Pack(fields.iter().map(|&field| field.into()).collect()),
                );
            }
            Condition::Record { record, fields, .. } => {
                let fields = self.slots_for(fields.iter().copied());
                self.steps.push(Step::FindRecord {
                    fields,
                    record: *record,
                });
            }
            Condition::Range { result, ty, bounds } => {
                let is_test = self.bound[result.index()];
                self.steps.push(Step::Range {
                    slot: *result,
                    ty: *ty,
                    bounds: bounds.clone(),
                    is_test,
                });
            }
            Condition::Fold(fold) => {
                let (binds, checks) = self.binds([Term::Slot(fold.result)].into_iter());
                let step = self.fold(fold, binds[0].1)?;
                self.steps.push(Step::Fold(Box::new(step)));
                self.steps.extend(checks);
            }
        }
        condition.visit_slots(&mut |slot| self.bound[slot.index()] = true);
        Ok(())
    }

    fn assign(&mut self, slot: Slot, value: Scalar) {
        let is_test = self.bound[slot.index()];
        self.steps.push(if is_test {
            Step::Filter(Filter::equal(Scalar::Slot(slot), value))
        } else {
            Step::Compute { slot, value }
        });
    }

    fn fold(&mut self, fold: &Fold, result: Slot) -> Result<FoldStep, Stop> {
        let given: Vec<Slot> = fold
            .parameters
            .iter()
            .copied()
            .chain([fold.group])
            .collect();
        let outputs = [Term::Slot(fold.group), fold.value];
        let task = Task {
            given: Some((&given, self.rows)),
            outputs: &outputs,
            set_column: None,
            is_exact: true,
        };
        self.shared.describer.iter_mut().for_each(Describer::enter);
        let (mut inner, _) = Lowering::run(self.shared, &fold.body, task)?;
        let whole_set = inner.take_final_set(fold);
        let value =
            (fold.value != Term::Any && whole_set.is_none()).then(|| inner.slot_for(fold.value));
        let mut outputs: Vec<Slot> = value.into_iter().chain([fold.group]).collect();
        whole_set
            .iter()
            .for_each(|set| set.visit_reads(&mut |slot| outputs.push(slot)));
        let stages = liveness::stages(inner.steps, &outputs, true);
        self.shared.describer.iter_mut().for_each(Describer::leave);
        let Fold {
            kind,
            ty,
            parameters,
            group,
            ..
        } = fold;
        let memo = RwLock::new(Keys::new(parameters.len(), 2));
        Ok(FoldStep {
            result,
            kind: kind.clone(),
            ty: *ty,
            parameters: parameters.clone(),
            group: *group,
            stages,
            value,
            whole_set,
            memo,
        })
    }

    /// Takes back a last step that lists rows only for them to be counted, or for the least or greatest to be found.
    fn take_final_set(&mut self, fold: &Fold) -> Option<SetHandle> {
        let Some(Step::Rows(RowsStep {
            index,
            span,
            binds,
            reach: None,
        })) = self.steps.last()
        else {
            return None;
        };
        let (position, slot) = *binds.first()?;
        let is_extreme = matches!(fold.kind, FoldKind::Min | FoldKind::Max)
            && matches!(fold.ty, Primitive::Number | Primitive::Unsigned);
        let is_sorted_value = binds.len() == 1 && fold.value == Term::Slot(slot);
        let set = SetHandle::Sorted {
            index: index.clone(),
            position,
            span: *span,
        };
        (matches!(fold.kind, FoldKind::Count) || (is_extreme && is_sorted_value)).then(|| {
            self.steps.pop();
            set
        })
    }

    /// The slots that receive the values at the positions of `terms`, and the steps that then compare those values
    /// with what was already known.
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
                    checks.push(Step::Filter(Filter::equal(
                        Scalar::Slot(found),
                        term.into(),
                    )));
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
            self.steps.push(Step::Compute {
                slot,
                value: term.into(),
            });
            slot
        })
    }

    fn fresh_span(&mut self) -> SpanSlots {
        SpanSlots {
            start: self.fresh(),
            end: self.fresh(),
        }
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
    goal.frozen()
        .expect("only frozen relations are negated directly")
}
