//! Cuts large relations down before they are joined.
//!
//! Scanning a table costs about a tenth as much as sorting it into an index. So each large atom is
//! first scanned for its constants and for the values that smaller atoms leave its variables, and
//! only what is left is indexed. Going from the smallest atom to the largest passes one selective
//! constant along a whole chain of joins.

use std::sync::Arc;

use rayon::prelude::*;
use squid_dl_facts::Table;

use super::evaluator::Evaluator;
use super::{Halt, Strategy};
use crate::ir::Comparison;
use crate::plan::{Body, Condition, Filter, Goal, Query, Scalar, Slot, Source, Term};
use crate::store::{Frozen, PARALLEL_ROWS, Set, SetRef, sorted_distinct};

/// Smaller relations are indexed as they are.
pub(super) const LARGE: usize = 2048;
/// A relation is copied only if about this share of it or less would be left.
const SELECTIVE: f64 = 0.4;
/// After this many scans for values, a relation is evidently worth its indexes.
const MOST_SCANS: u32 = 16;
const SAMPLE: usize = 128;

/// By slot, a set that holds all the values that the slot can take.
type Domains = Vec<Option<Arc<Set>>>;

/// What a row must have in some of its columns.
#[derive(Default)]
struct Selection<'a> {
    constants: Vec<(usize, u32)>,
    sets: Vec<(usize, SetRef<'a>)>,
}

impl Evaluator<'_> {
    pub(super) fn reduce(&mut self, query: &mut Query) -> Result<(), Halt> {
        if !self.strategies().allows(Strategy::Reduction)
            || !self.reads_large(&query.body, &|_| true)
            || query.body.never_holds()
        {
            return Ok(());
        }
        let mut body = std::mem::take(&mut query.body);
        self.reduce_body(query, &mut body, vec![None; query.slots])?;
        query.body = body;
        Ok(())
    }

    fn reduce_body(
        &mut self,
        query: &Query,
        body: &mut Body,
        mut domains: Domains,
    ) -> Result<(), Halt> {
        let mut left: Vec<usize> =
            (0..body.goals.len()).filter(|&goal| body.goals[goal].frozen().is_some()).collect();
        let expected = |body: &Body, goal: usize, domains: &Domains| {
            let tests = body
                .conditions
                .iter()
                .filter(|condition| is_local(condition, &body.goals[goal]))
                .count();
            expected_rows(&body.goals[goal], domains) * 0.2f64.powi(tests as i32)
        };
        let mut sizes: Vec<f64> =
            (0..body.goals.len()).map(|goal| expected(body, goal, &domains)).collect();
        while let Some(position) =
            (0..left.len()).min_by(|&a, &b| sizes[left[a]].total_cmp(&sizes[left[b]]))
        {
            let goal = left.remove(position);
            self.select(&mut body.goals[goal], &domains);
            let is_joined = body.goals.len() > 1
                || !body.conditions.iter().all(|condition| is_local(condition, &body.goals[goal]));
            if is_joined {
                self.apply_local_tests(query, body, goal)?;
            }
            self.publish(body, goal, &left, &mut domains);
            let shares_slot = |other: &&usize| {
                body.goals[**other].slots().any(|slot| body.goals[goal].column_of(slot).is_some())
            };
            left.iter()
                .filter(shares_slot)
                .for_each(|&other| sizes[other] = expected(body, other, &domains));
        }
        for condition in &mut body.conditions {
            match condition {
                Condition::Absent(goal) => self.select(goal, &domains),
                Condition::Fold(fold) => {
                    self.reduce_body(query, &mut fold.body, domains.clone())?
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn is_large(&self, goal: &Goal) -> bool {
        goal.frozen().is_some_and(|frozen| {
            frozen.len() >= LARGE || self.strategies().forces(Strategy::Reduction)
        })
    }

    /// Whether some large goal, negated or not and at any depth, passes `test`.
    fn reads_large(&self, body: &Body, test: &dyn Fn(&Goal) -> bool) -> bool {
        body.goals.iter().any(|goal| self.is_large(goal) && test(goal))
            || self.conditions_read_large(body, test)
    }

    fn conditions_read_large(&self, body: &Body, test: &dyn Fn(&Goal) -> bool) -> bool {
        body.conditions.iter().any(|condition| match condition {
            Condition::Absent(goal) => self.is_large(goal) && test(goal),
            Condition::Fold(fold) => self.reads_large(&fold.body, test),
            _ => false,
        })
    }

    /// Makes `goal` read only the rows that have its constants and fit `domains`, if those are few.
    fn select(&mut self, goal: &mut Goal, domains: &Domains) {
        let Some(frozen) = goal.frozen().filter(|_| self.is_large(goal)) else {
            return;
        };
        let selection = Selection::new(goal, domains);
        let is_worthwhile = match (selection.constants.is_empty(), selection.sets.is_empty()) {
            (true, true) => false,
            _ if self.strategies().forces(Strategy::Reduction) => true,
            (true, false) => {
                selection.share(frozen.table()) <= SELECTIVE && frozen.count_scan() < MOST_SCANS
            }
            (false, _) => selection.share(frozen.table()) <= SELECTIVE,
        };
        if is_worthwhile {
            let rows = selection.apply(frozen.table());
            goal.terms
                .iter_mut()
                .filter(|term| term.slot().is_none())
                .for_each(|term| *term = Term::Any);
            self.replace_rows(goal, Frozen::new(Arc::new(rows)), "select");
        }
    }

    /// Runs the tests that concern only one goal on that goal's rows, and takes them out of the
    /// body.
    fn apply_local_tests(
        &mut self,
        query: &Query,
        body: &mut Body,
        goal: usize,
    ) -> Result<(), Halt> {
        let Body { goals, conditions } = body;
        let goal = &mut goals[goal];
        if goal.slots().next().is_none()
            || !conditions.iter().any(|condition| is_local(condition, goal))
        {
            return Ok(());
        }
        let tests = conditions.extract_if(.., |condition| is_local(condition, goal)).collect();
        let head = goal
            .terms
            .iter()
            .map(|&term| if term == Term::Any { Term::Constant(0) } else { term })
            .collect();
        let local = Query {
            head,
            body: Body { goals: vec![goal.clone()], conditions: tests },
            is_exact: false,
            ..*query
        };
        let rows = self.evaluate_aside(&local)?;
        self.replace_rows(
            goal,
            Frozen::from_sorted(sorted_distinct(&rows, &Vec::from_iter(0..rows.arity()))),
            "test, and keep",
        );
        Ok(())
    }

    fn replace_rows(&mut self, goal: &mut Goal, rows: Frozen, verb: &str) {
        self.note(2, |program| {
            format!(
                "{verb} {} of the {} rows of {}",
                rows.len(),
                frozen_len(goal),
                program.relation(goal.relation).name
            )
        });
        goal.source = Source::Frozen(Arc::new(rows));
    }

    /// Records the values that a goal leaves its slots, where that could cut down a much larger
    /// goal.
    fn publish(&self, body: &Body, goal: usize, left: &[usize], domains: &mut Domains) {
        let goal = &body.goals[goal];
        let Some(frozen) = goal.frozen() else { return };
        let is_forced = self.strategies().forces(Strategy::Reduction);
        for (column, slot) in
            goal.terms.iter().enumerate().filter_map(|(column, term)| Some((column, term.slot()?)))
        {
            let could_gain = |other: &Goal| {
                other.column_of(slot).is_some()
                    && (is_forced || frozen_len(other) >= frozen.len() * 2)
            };
            let mut others = left.iter().map(|&other| &body.goals[other]);
            if others.any(|other| self.is_large(other) && could_gain(other))
                || self.conditions_read_large(body, &could_gain)
            {
                let selection = Selection::new(goal, domains);
                let values: Vec<u32> = frozen
                    .table()
                    .rows()
                    .filter(|row| selection.admits(row))
                    .map(|row| row[column])
                    .collect();
                domains[slot.index()] =
                    Some(Arc::new(Set::for_lookups(&values, (1 << 21).max(values.len() * 16))));
            }
        }
    }
}

fn frozen_len(goal: &Goal) -> usize {
    goal.frozen().map_or(0, |frozen| frozen.len())
}

fn expected_rows(goal: &Goal, domains: &Domains) -> f64 {
    goal.frozen().map_or(0.0, |frozen| {
        frozen.len() as f64 * Selection::new(goal, domains).share(frozen.table())
    })
}

/// Whether `condition` is a test that needs only the slots of `goal`, is likely to drop most rows,
/// and cannot fail.
fn is_local(condition: &Condition, goal: &Goal) -> bool {
    let is_selective = match condition {
        Condition::Filter(Filter::Test { negated, .. }) => !negated,
        Condition::Filter(Filter::Compare { comparison, operands, .. }) => {
            *comparison == Comparison::Equal
                || (*comparison != Comparison::NotEqual
                    && operands.iter().any(|operand| matches!(operand, Scalar::Constant(_))))
        }
        _ => false,
    };
    let mut is_within = true;
    condition.visit_slots(&mut |slot: Slot| is_within &= goal.column_of(slot).is_some());
    is_selective
        && is_within
        && !condition.may_fail()
        && !condition
            .any_scalar(&|scalar| matches!(scalar, Scalar::Iteration | Scalar::AutoIncrement))
}

impl<'a> Selection<'a> {
    fn new(goal: &Goal, domains: &'a Domains) -> Self {
        let mut selection = Self::default();
        for (column, term) in goal.terms.iter().enumerate() {
            match *term {
                Term::Constant(value) => selection.constants.push((column, value)),
                Term::Slot(slot) => selection
                    .sets
                    .extend(domains[slot.index()].as_ref().map(|set| (column, set.view()))),
                Term::Any => {}
            }
        }
        selection
    }

    #[inline]
    fn admits(&self, row: &[u32]) -> bool {
        self.constants.iter().all(|&(column, value)| row[column] == value)
            && self.sets.iter().all(|&(column, set)| set.contains(row[column]))
    }

    /// About what share of the rows it admits.
    fn share(&self, table: &Table) -> f64 {
        if self.constants.is_empty() && self.sets.is_empty() {
            return 1.0;
        }
        let sample = table.rows().step_by((table.len() / SAMPLE) | 1);
        let size = sample.len() as f64;
        (sample.filter(|row| self.admits(row)).count() as f64 + 0.25) / (size + 0.25)
    }

    fn apply(&self, table: &Table) -> Table {
        let arity = table.arity();
        let values = match table.len() {
            ..PARALLEL_ROWS => self.scan(table.values(), arity),
            _ => table
                .values()
                .par_chunks(PARALLEL_ROWS * arity)
                .map(|chunk| self.scan(chunk, arity))
                .collect::<Vec<_>>()
                .concat(),
        };
        Table::from_values(arity, values)
    }

    /// The first check, which rejects most rows, gets a loop of its own.
    fn scan(&self, values: &[u32], arity: usize) -> Vec<u32> {
        let (rows, mut kept) = (values.chunks_exact(arity), Vec::new());
        let keep = |row: &[u32]| {
            if self.admits(row) {
                kept.extend_from_slice(row);
            }
        };
        match (self.constants.first(), self.sets.iter().min_by_key(|(_, set)| set.len())) {
            (Some(&(column, value)), _) => rows.filter(|row| row[column] == value).for_each(keep),
            (_, Some(&(column, set @ SetRef::Bits { .. }))) => {
                rows.filter(|row| set.contains(row[column])).for_each(keep)
            }
            _ => rows.for_each(keep),
        }
        kept
    }
}
