//! The steps that read a goal.

use std::sync::Arc;

use super::{Lowering, position};
use crate::plan::access::{Columns, Limit, RangeUse, Visit, split_columns};
use crate::plan::{
    Bounds, Driver, Goal, Keep, Locate, MapRef, Member, Reach, RowsStep, Scalar, SetHandle, Slot,
    Source, SpanSlots, Step, Term,
};
use crate::store::{Age, Frozen, Index, Maxima};

impl<'s> Lowering<'s, '_, '_> {
    pub(super) fn visit(&mut self, visit: Visit) {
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
        // Where each row takes a number, no row may come twice, and the numbers should follow the
        // order of the rows.
        let is_counted = self.body.any_scalar(&|scalar| *scalar == Scalar::AutoIncrement);
        let table = if is_counted { frozen.sorted() } else { frozen.table().clone() };
        self.driver_len = table.len();
        self.is_driver_distinct = frozen.is_distinct();
        let (binds, checks) = self.binds(goal.terms.iter().copied());
        self.driver = Driver::Table { table, binds };
        self.steps.extend(checks);
    }

    /// Lets the driver scan a sorted index if the plan needs one anyway, so that consecutive rows
    /// share their keys.
    pub(super) fn scan_in_order(&mut self) {
        let Driver::Table { table, binds } = &mut self.driver else {
            return;
        };
        let mut sources = self.body.goals.iter().filter_map(Goal::frozen);
        if let Some(index) = sources
            .find(|frozen| Arc::ptr_eq(frozen.table(), table))
            .and_then(|frozen| frozen.whole_index())
        {
            binds.iter_mut().for_each(|(column, _)| *column = position(&index, *column));
            *table = index.rows().clone();
            self.is_driver_distinct = true;
        }
    }

    fn probe_index(&mut self, goal: &Goal, frozen: &Frozen, visit: Visit) {
        let (key, unbound) = split_columns(goal, |slot| self.bound[slot.index()]);
        let ordered = visit.range.map(|range| range.column);
        let rest: Columns =
            unbound.iter().copied().filter(|&column| Some(column) != ordered).collect();
        let index = frozen.index(&key, ordered, &rest);
        let bounds = visit.range.map(|range| self.bounds(goal, range, &index));
        let span = (!unbound.is_empty()).then(|| self.fresh_span());
        self.locate(goal, &index, key.len(), bounds, Keep::Found, span);
        let Some(span) = span else { return };
        if let Some(slot) = visit.opens {
            self.open.push((
                slot,
                SetHandle::Sorted { position: position(&index, unbound[0]), index, span },
            ));
        } else {
            let bind =
                |&column: &usize| Some((position(&index, column), goal.terms[column].slot()?));
            let binds = unbound.iter().filter_map(bind).collect();
            let reach = visit.range.and_then(|range| self.reach(goal, range, &index));
            self.steps.push(Step::Rows(RowsStep { index, span, binds, reach }));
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
        Bounds { position: position(index, range.column), is_signed, lower, upper }
    }

    fn reach(&self, goal: &Goal, range: RangeUse, index: &Index) -> Option<Reach> {
        let (column, condition) = range.reach?;
        let limit = self.limit(goal, column, condition)?;
        let (bias, position) = (u32::from(limit.is_signed) << 31, position(index, column));
        let maxima = Maxima::new(index.rows().rows().map(|row| row[position] ^ bias).collect());
        Some(Reach { maxima, least: limit.value.clone(), bias })
    }

    pub(super) fn locate(
        &mut self,
        goal: &Goal,
        index: &Arc<Index>,
        keys: usize,
        bounds: Option<Bounds>,
        keep: Keep,
        span: Option<SpanSlots>,
    ) {
        let key = self.slots_for(index.columns()[..keys].iter().map(|&column| goal.terms[column]));
        self.steps.push(Step::Locate(Locate { index: index.clone(), key, bounds, keep, span }));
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
            self.driver = Driver::Groups { map, binds, group, value: None };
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
        let known: Vec<usize> =
            (0..terms.len()).filter(|&position| is_known(terms[position])).collect();
        let unknown = (0..terms.len()).filter(|position| !known.contains(position));
        let binds =
            unknown.filter_map(|position| Some((position, terms[position].slot()?))).collect();
        let key = self.slots_for(known.iter().map(|&position| terms[position]));
        if known.len() == terms.len() {
            return self.steps.push(Step::Find { map, key, group });
        }
        let index = MapRef {
            id: self.shared.planner.growing[map.member.0].require_index(map.id, known),
            ..map
        };
        let entry = self.fresh();
        self.steps.push(Step::Find { map: index, key, group: entry });
        self.steps.push(Step::Expand {
            sets: vec![SetHandle::Group { map: index, group: entry }],
            slot: group,
        });
        self.steps.push(Step::Fetch { map, group, binds });
    }
}
