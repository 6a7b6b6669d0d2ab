//! Linear recursion, split by the columns that never change in it.
//!
//! Rows that differ in such a *carried* column never meet, so each value of those columns is a
//! separate *part*: a small search that stays in cache and needs no other thread. A carried column
//! that the rules do not even look at is a *passenger*. Parts are searched 64 at a time, each as
//! one bit of a mask on the row without its passengers, so parts that reach the same row go on from
//! it together. The recursion may go through several relations.

mod search;
mod seeds;
mod shape;

use std::sync::{Arc, Mutex, PoisonError};

use squid_dl_facts::Table;

use self::search::{Found, Search};
use self::seeds::{PARTS_PER_BLOCK, Seeds};
use self::shape::{Link, Shape};
use super::evaluator::{Evaluator, Finished};
use super::stratum::Seeded;
use super::{Halt, Strategy};
use crate::exec::{BATCH, Chore};
use crate::ir::RuleId;
use crate::plan::{Condition, Filter, Member, Plan, Query, Scalar, Slot, Task, Term};
use crate::store::{Frozen, sorted_distinct};

/// With fewer parts than this, threads are better used within the rounds of one search.
const FEWEST_PARTS: usize = 16;

/// A rule without its recursive atom: a function from a state to the next ones.
struct Transition {
    plan: Plan,
    target: Member,
    /// Receive the columns of a state.
    inputs: Vec<Slot>,
    /// Holds the position of that state in its batch.
    origin: Slot,
}

struct Traversal {
    shape: Shape,
    seeds: Seeds,
    /// By the member whose states they leave.
    transitions: Vec<Vec<Transition>>,
    /// By member, whether more than its size is needed.
    keeps_rows: Vec<bool>,
}

impl Evaluator<'_> {
    /// Finishes `relations` and returns true, if their recursion is linear and falls into enough
    /// parts.
    pub(super) fn try_traversal(
        &mut self,
        relations: &[Seeded],
        queries: &[Query],
    ) -> Result<bool, Halt> {
        let Some(traversal) = self.plan_traversal(relations, queries)? else { return Ok(false) };
        self.monitor.watch(relations[0].id, 0, 0);
        let mut shares = self.search(&traversal, queries[0].rule)?;
        drop(traversal);
        for (member, relation) in relations.iter().enumerate() {
            let count: u64 = shares.iter().map(|share| share[member].count).sum();
            self.finished[relation.id.index()] = Some(if self.needs_rows(relation.id) {
                let width = relation.rows.arity();
                let mut values = Vec::with_capacity(count as usize * width);
                for share in &mut shares {
                    values.extend(std::mem::take(&mut share[member].rows));
                }
                Finished::Rows(Arc::new(Frozen::from_distinct(Table::from_values(width, values))))
            } else {
                Finished::Counted(count)
            });
        }
        Ok(true)
    }

    fn plan_traversal(
        &mut self,
        relations: &[Seeded],
        queries: &[Query],
    ) -> Result<Option<Traversal>, Halt> {
        let strategies = self.strategies();
        let is_forced = strategies.forces(Strategy::Traversal);
        if queries.is_empty() || !strategies.allows(Strategy::Traversal) {
            return Ok(None);
        }
        let link = |query| Link::new(query, Seeded::head_of(query, relations, self.program));
        let Some(links) = queries.iter().map(link).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let widths: Vec<usize> = relations.iter().map(|relation| relation.rows.arity()).collect();
        let Some(shape) = Shape::of(&links, &widths).filter(|shape| shape.carried > 0 || is_forced)
        else {
            return Ok(None);
        };
        let tables = relations.iter().zip(&shape.orders);
        let tables = tables.map(|(relation, order)| sorted_distinct(&relation.rows, order));
        let seeds = Seeds::new(tables.collect(), shape.carried);
        if seeds.parts() < FEWEST_PARTS && !is_forced {
            return Ok(None);
        }
        self.note(1, |program| {
            let columns = &program.relation(relations[0].id).columns;
            let names = shape.orders[0][..shape.carried]
                .iter()
                .filter_map(|&column| Some(&*columns.get(column)?.name));
            format!(
                "a separate search for each ({}), {PARTS_PER_BLOCK} at a time",
                names.collect::<Vec<_>>().join(", ")
            )
        });
        let mut transitions: Vec<Vec<Transition>> = relations.iter().map(|_| Vec::new()).collect();
        for link in links {
            transitions[link.source.0].push(self.transition(link, &shape, seeds.len())?);
        }
        let keeps_rows = relations.iter().map(|relation| self.needs_rows(relation.id)).collect();
        Ok(Some(Traversal { shape, seeds, transitions, keeps_rows }))
    }

    fn transition(
        &mut self,
        link: Link<'_>,
        shape: &Shape,
        seeds: usize,
    ) -> Result<Transition, Halt> {
        let mut query = link.query.clone();
        query.body.goals.retain(|goal| goal.member().is_none());
        let inputs: Vec<Slot> = shape
            .state_columns(link.source)
            .map(|column| receive(&mut query, link.goal.terms[column]))
            .collect();
        let origin = query.fresh_slot();
        let outputs: Vec<Term> = shape
            .state_columns(link.target)
            .map(|column| query.head[column])
            .chain([Term::Slot(origin)])
            .collect();
        let given = [&inputs[..], &[origin]].concat();
        let task = Task {
            given: Some((&given, BATCH as f64)),
            outputs: &outputs,
            set_column: None,
            is_exact: false,
        };
        let plan = self.plan(&query, task, &mut [], 16.0 + seeds as f64 / 16.0)?;
        self.note_rule(query.rule);
        self.note_steps(&plan);
        Ok(Transition { plan, target: link.target, inputs, origin })
    }

    /// What each share of the blocks holds of each member, in the order of the blocks.
    fn search(&mut self, traversal: &Traversal, rule: RuleId) -> Result<Vec<Vec<Found>>, Halt> {
        let shares = Mutex::new(Vec::new());
        let chore =
            Chore { rule, units: traversal.seeds.blocks().len(), grain: 1, has_effect: false };
        self.crew.share(
            self.context(&[], 0),
            &mut self.values,
            &[chore],
            &|machine, _, _, blocks| {
                let found = Search::new(traversal).run(machine, blocks.clone())?;
                shares.lock().unwrap_or_else(PoisonError::into_inner).push((blocks.start, found));
                Ok(())
            },
        )?;
        let mut shares = shares.into_inner().unwrap_or_else(PoisonError::into_inner);
        shares.sort_by_key(|(block, _)| *block);
        Ok(shares.into_iter().map(|(_, found)| found).collect())
    }
}

/// A slot for a given value that must match `term`.
pub(super) fn receive(query: &mut Query, term: Term) -> Slot {
    term.slot().unwrap_or_else(|| {
        let slot = query.fresh_slot();
        if let Term::Constant(value) = term {
            query.body.conditions.push(Condition::Filter(Filter::equal(
                Scalar::Slot(slot),
                Scalar::Constant(value),
            )));
        }
        slot
    })
}
