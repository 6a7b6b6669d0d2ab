//! The cost model: how many rows a visit gives, and about how many nanoseconds it takes.

use super::access::{Columns, Visit};
use super::{Goal, Source};
use crate::store::{Age, Frozen, Growing};

/// To make a row of a batch.
pub(super) const ROW: f64 = 2.0;
/// To test a value against a set, or to evaluate a condition.
pub(super) const TEST: f64 = 3.0;
/// To deliver a row.
pub(super) const OUTPUT: f64 = 12.0;
/// To deliver a value as part of a set, compared with delivering it as a row.
pub(super) const SET_DISCOUNT: f64 = 0.08;
const SORT: f64 = 16.0;
const COPY: f64 = 3.0;
const REGROUP: f64 = 30.0;

/// What a visit does to each incoming row.
pub(super) struct Estimate {
    /// The number of rows that it becomes, not counting the values of an open slot.
    pub(super) rows: f64,
    /// The size of the set that the open slot lies in.
    pub(super) set_size: f64,
    pub(super) cost_per_row: f64,
    /// The cost that does not depend on the incoming rows.
    pub(super) setup: f64,
}

/// The sizes of relations at the time of planning.
#[derive(Clone, Copy)]
pub(super) struct Statistics<'a> {
    pub(super) growing: &'a [Growing],
    pub(super) runs: f64,
}

/// A visit with what is known about its columns.
pub(super) struct Probe<'a> {
    pub(super) goal: &'a Goal,
    pub(super) visit: Visit,
    pub(super) key: &'a Columns,
    pub(super) unbound: &'a Columns,
    /// The chance that an incoming key is among the goal's at all.
    pub(super) containment: f64,
}

impl Statistics<'_> {
    pub(super) fn len(&self, goal: &Goal) -> f64 {
        match &goal.source {
            Source::Frozen(frozen) => frozen.len().max(1) as f64,
            Source::Growing(member, age) => self.growing[member.0].len(*age).max(1) as f64,
        }
    }

    pub(super) fn diversity(&self, goal: &Goal, column: usize) -> f64 {
        match &goal.source {
            Source::Frozen(frozen) => frozen.diversity(column),
            Source::Growing(member, _) => self.growing[member.0].diversity(column),
        }
    }

    /// What reading a goal is likely to cost wherever it comes in the order.
    pub(super) fn unavoidable(&self, goal: &Goal) -> f64 {
        match goal.source {
            Source::Frozen(_) => self.len(goal) * SORT / 2.0 / self.runs,
            Source::Growing(_, Age::New) => self.len(goal) * ROW,
            Source::Growing(_, Age::All) => 0.0,
        }
    }

    pub(super) fn estimate(&self, probe: &Probe<'_>) -> Estimate {
        match &probe.goal.source {
            Source::Frozen(frozen) => self.frozen(probe, frozen),
            Source::Growing(member, age) => self.growing(probe, &self.growing[member.0], *age),
        }
    }

    /// The number of distinct combinations in some columns, if they are independent.
    fn combinations(&self, goal: &Goal, columns: impl IntoIterator<Item = usize>) -> f64 {
        columns
            .into_iter()
            .map(|column| self.diversity(goal, column))
            .product::<f64>()
            .min(self.len(goal))
    }

    fn frozen(&self, probe: &Probe<'_>, frozen: &Frozen) -> Estimate {
        let Probe { goal, visit, key, unbound, containment } = *probe;
        let len = self.len(goal);
        let mut matches = len / self.combinations(goal, key.iter().copied());
        if visit.drives {
            return Estimate { rows: matches, set_size: 1.0, cost_per_row: len * ROW, setup: 0.0 };
        }
        if key.len() + unbound.len() < goal.terms.len() {
            matches = matches.min(self.combinations(goal, unbound.iter().copied()));
        }
        let mut cost_per_row = lookup(len) + TEST * key.len().saturating_sub(1) as f64;
        if let Some(range) = visit.range {
            cost_per_row += TEST * matches.log2();
            // Nothing is known of an interval's length. Most are short.
            matches = if range.is_two_sided() { matches.powf(0.2) } else { matches * 0.4 };
        }
        let ordered = visit.range.map(|range| range.column);
        let rest: Columns =
            unbound.iter().copied().filter(|&column| Some(column) != ordered).collect();
        let build = if frozen.has_index(key, ordered, &rest) {
            0.0
        } else if key.iter().copied().chain(ordered).any(|column| frozen.looks_sorted_on(column)) {
            COPY
        } else {
            SORT
        };
        let (rows, set_size) = match visit.opens {
            Some(_) => (containment * matches.min(1.0), matches.max(1.0)),
            None => (containment * matches, 1.0),
        };
        Estimate {
            rows,
            set_size,
            cost_per_row: cost_per_row + rows * ROW,
            setup: build * len / self.runs,
        }
    }

    fn growing(&self, probe: &Probe<'_>, relation: &Growing, age: Age) -> Estimate {
        let Probe { goal, visit, key, containment, .. } = *probe;
        let len = self.len(goal);
        let others = || (0..goal.terms.len()).filter(|&column| column != visit.set_column);
        let (groups, mut setup) = match relation.find_copy(age, visit.set_column) {
            Some(copy) => (f64::from(relation.map(copy).groups().max(1)), 0.0),
            None => {
                let backlog = if age == Age::All { len / self.runs } else { 0.0 };
                (
                    self.combinations(goal, others()),
                    (backlog + relation.len(Age::New) as f64 + 8.0) * REGROUP,
                )
            }
        };
        let known = || others().filter(|column| key.contains(column));
        let keys = self.combinations(goal, known()).min(groups);
        let is_direct = known().count() == others().count();
        let found = if is_direct { 1.0 } else { groups / keys };
        // An incoming key need not be among the few that are new.
        let among_new = keys
            / known()
                .map(|column| self.diversity(goal, column))
                .product::<f64>()
                .min(relation.len(Age::All) as f64)
                .max(keys);
        let rows = found * containment * if age == Age::New { among_new } else { 1.0 };
        // Large sets are met more often than their number suggests.
        let typical =
            if visit.drives { groups } else { self.combinations(goal, others()).min(groups) };
        let set_size = (len / typical).max(1.0);
        let cost_per_row = match (visit.drives, is_direct) {
            (true, _) => groups * ROW,
            (false, true) => lookup(groups),
            (false, false) => {
                setup += if age == Age::New {
                    groups * REGROUP
                } else {
                    groups * REGROUP / self.runs / 4.0
                };
                lookup(groups) + rows * lookup(groups)
            }
        };
        if key.contains(&visit.set_column) {
            let hits = (set_size / self.diversity(goal, visit.set_column)).min(1.0);
            let scanned = if visit.drives { groups } else { rows };
            return Estimate {
                rows: rows * hits,
                set_size: 1.0,
                cost_per_row: cost_per_row + scanned * TEST,
                setup,
            };
        }
        Estimate { rows, set_size, cost_per_row, setup }
    }
}

/// To find a key among `len`, which is slower once they are out of the nearest caches.
fn lookup(len: f64) -> f64 {
    if len < 50_000.0 { 4.0 } else { 8.0 }
}
