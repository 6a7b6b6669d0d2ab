//! Linear recursion, split by the columns that never change in it.
//!
//! Rows that differ in such a *carried* column never meet, so each value of those columns is a
//! separate *part*: a small search that stays in cache and needs no other thread. A carried column
//! that the rules do not even look at is a *passenger*. Parts are searched 64 at a time, each as
//! one bit of a mask on the row without its passengers, so parts that reach the same row go on from
//! it together.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use squid_dl_facts::Table;

use super::evaluator::{Evaluator, Finished};
use super::stratum::Seeded;
use super::{Halt, Stop, Strategy};
use crate::exec::{BATCH, Batch, Chore, Machine};
use crate::plan::{Condition, Filter, Goal, Output, Plan, Query, Scalar, Slot, Task, Term};
use crate::store::{Frozen, Keys, Row, by_width, sorted_distinct};

/// With fewer parts than this, threads are better used within the rounds of one search.
const FEWEST_PARTS: usize = 16;
const PARTS_PER_BLOCK: usize = u64::BITS as usize;

/// The roles of a relation's columns.
struct Shape {
    /// The carried columns, those that are not passengers first, and then the others. Seeds are
    /// sorted in this order.
    order: Vec<usize>,
    carried: usize,
    /// The positions in `order` of the passengers.
    passengers: Range<usize>,
}

impl Shape {
    fn of(queries: &[Query], width: usize) -> Option<Self> {
        let (mut is_carried, mut is_passenger) = (vec![true; width], vec![true; width]);
        for query in queries {
            let mut growing = query.body.goals.iter().filter(|goal| goal.member().is_some());
            let (Some(goal), None) = (growing.next(), growing.next()) else {
                return None;
            };
            let occurrences = query.occurrences();
            for (column, (&head, &term)) in query.head.iter().zip(&goal.terms).enumerate() {
                is_carried[column] &= head == term;
                is_passenger[column] &=
                    head == term && head.slot().is_some_and(|slot| occurrences[slot.index()] == 2);
            }
        }
        let mut order: Vec<usize> = (0..width).collect();
        order.sort_by_key(|&column| (!is_carried[column], is_passenger[column]));
        let count = |flags: Vec<bool>| flags.into_iter().filter(|&flag| flag).count();
        let (carried, passengers) = (count(is_carried), count(is_passenger));
        (carried < width).then_some(Self {
            order,
            carried,
            passengers: carried - passengers..carried,
        })
    }

    /// The columns of a row without its passengers.
    fn state_columns(&self) -> impl Iterator<Item = usize> {
        self.order[..self.passengers.start].iter().chain(&self.order[self.carried..]).copied()
    }
}

/// A rule without its recursive atom: a function from a state to the next ones.
struct Transition {
    plan: Plan,
    /// Receive the columns of a state.
    inputs: Vec<Slot>,
    /// Holds the position of that state in its batch.
    origin: Slot,
}

struct Traversal {
    shape: Shape,
    transitions: Vec<Transition>,
    /// With their columns in the shape's order.
    seeds: Table,
    /// The first seed of each block, and then the number of seeds.
    blocks: Vec<usize>,
    keeps_rows: bool,
}

impl Evaluator<'_> {
    /// Finishes `relation` and returns true, if its recursion is linear and falls into enough
    /// parts.
    pub(super) fn try_traversal(
        &mut self,
        relation: &Seeded,
        queries: &[Query],
    ) -> Result<bool, Halt> {
        let (strategies, width) = (self.strategies(), relation.rows.arity());
        let is_forced = strategies.forces(Strategy::Traversal);
        let shape = Shape::of(queries, width).filter(|shape| {
            strategies.allows(Strategy::Traversal) && (shape.carried > 0 || is_forced)
        });
        let Some(shape) = shape else { return Ok(false) };
        let seeds = sorted_distinct(&relation.rows, &shape.order);
        let starts_part = |&row: &usize| {
            row == 0
                || (0..shape.carried)
                    .any(|column| seeds.row(row)[column] != seeds.row(row - 1)[column])
        };
        if (0..seeds.len()).filter(starts_part).nth(FEWEST_PARTS - 1).is_none() && !is_forced {
            return Ok(false);
        }
        let blocks: Vec<usize> = (0..seeds.len())
            .filter(starts_part)
            .step_by(PARTS_PER_BLOCK)
            .chain([seeds.len()])
            .collect();
        self.note(1, |program| {
            let columns = &program.relation(relation.id).columns;
            let names = shape.order[..shape.carried]
                .iter()
                .filter_map(|&column| Some(&*columns.get(column)?.name));
            format!(
                "a separate search for each ({}), {PARTS_PER_BLOCK} at a time",
                names.collect::<Vec<_>>().join(", ")
            )
        });
        let transitions = queries
            .iter()
            .map(|query| self.transition(query, &shape, seeds.len()))
            .collect::<Result<_, _>>()?;
        let traversal = Traversal {
            shape,
            transitions,
            seeds,
            blocks,
            keeps_rows: self.needs_rows(relation.id),
        };

        self.monitor.watch(relation.id, 0, 0);
        let results = Mutex::new(Vec::new());
        let chore = Chore {
            rule: queries[0].rule,
            units: traversal.blocks.len() - 1,
            grain: 1,
            has_effect: false,
        };
        self.crew.share(
            self.context(&[], 0),
            &mut self.values,
            &[chore],
            &|machine, _, _, blocks| {
                let mut search = Search::new(&traversal);
                blocks.clone().try_for_each(|block| search.run_block(machine, block))?;
                results.lock().unwrap_or_else(PoisonError::into_inner).push((
                    blocks.start,
                    search.count,
                    search.rows,
                ));
                Ok(())
            },
        )?;

        let mut results = results.into_inner().unwrap_or_else(PoisonError::into_inner);
        let count: u64 = results.iter().map(|(_, count, _)| count).sum();
        self.finished[relation.id.index()] = Some(if traversal.keeps_rows {
            drop(traversal);
            results.sort_by_key(|(block, ..)| *block);
            let mut values = Vec::with_capacity(count as usize * width);
            results.into_iter().for_each(|(.., rows)| values.extend(rows));
            Finished::Rows(Arc::new(Frozen::from_distinct(Table::from_values(width, values))))
        } else {
            Finished::Counted(count)
        });
        Ok(true)
    }

    fn transition(
        &mut self,
        query: &Query,
        shape: &Shape,
        seeds: usize,
    ) -> Result<Transition, Halt> {
        let mut query = query.clone();
        let recursive: Vec<Goal> =
            query.body.goals.extract_if(.., |goal| goal.member().is_some()).collect();
        let inputs: Vec<Slot> = shape
            .state_columns()
            .map(|column| receive(&mut query, recursive[0].terms[column]))
            .collect();
        let origin = query.fresh_slot();
        let outputs: Vec<Term> = shape
            .state_columns()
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
        Ok(Transition { plan, inputs, origin })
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

/// The parts that have reached a state, and those among them that have yet to go on from it.
#[derive(Clone, Copy, Default)]
struct Masks {
    reached: u64,
    waiting: u64,
}

/// The states of one block.
struct Frontier {
    states: Keys,
    masks: Vec<Masks>,
    /// The states with waiting parts, in the order in which they got them.
    queue: Vec<u32>,
}

impl Frontier {
    /// Returns the parts that are new to the state.
    #[inline(always)]
    fn reach(&mut self, state: &[u32], parts: u64) -> u64 {
        let (entry, is_new) = self.states.insert(state);
        if is_new {
            self.masks.push(Masks { reached: parts, waiting: parts });
            self.queue.push(entry);
            return parts;
        }
        let masks = &mut self.masks[entry as usize];
        let new = parts & !masks.reached;
        if new != 0 && masks.waiting == 0 {
            self.queue.push(entry);
        }
        masks.reached |= new;
        masks.waiting |= new;
        new
    }

    fn bytes(&self) -> usize {
        self.states.bytes() + self.masks.capacity() * size_of::<Masks>()
    }
}

/// One thread's search through some blocks.
struct Search<'a> {
    traversal: &'a Traversal,
    frontier: Frontier,
    /// The states that are being left, and the parts that leave each one of the present batch.
    current: Vec<u32>,
    leaving: Vec<u64>,
    /// The first seed of each part of the block.
    parts: Vec<usize>,
    count: u64,
    rows: Vec<u32>,
}

impl<'a> Search<'a> {
    fn new(traversal: &'a Traversal) -> Self {
        let frontier = Frontier {
            states: Keys::new(traversal.shape.state_columns().count(), 0),
            masks: Vec::new(),
            queue: Vec::new(),
        };
        Self {
            traversal,
            frontier,
            current: Vec::new(),
            leaving: Vec::new(),
            parts: Vec::new(),
            count: 0,
            rows: Vec::new(),
        }
    }

    fn run_block(&mut self, machine: &mut Machine<'_>, block: usize) -> Result<(), Stop> {
        let monitor = machine.context.monitor;
        self.seed(block);
        let mut loan = monitor.loan();
        while !self.frontier.queue.is_empty() {
            self.current.clear();
            std::mem::swap(&mut self.current, &mut self.frontier.queue);
            for start in (0..self.current.len()).step_by(BATCH) {
                self.leave(machine, start..self.current.len().min(start + BATCH))?;
                loan.raise_to(self.frontier.bytes())?;
            }
        }
        let count: usize =
            self.frontier.masks.iter().map(|masks| masks.reached.count_ones() as usize).sum();
        self.count += count as u64;
        monitor.count_rows(count);
        if self.traversal.keeps_rows {
            monitor.charge(count * self.traversal.seeds.arity() * 4)?;
            self.list_rows();
        }
        Ok(())
    }

    fn seed(&mut self, block: usize) {
        let Traversal { shape, seeds, blocks, .. } = self.traversal;
        self.frontier.states.clear();
        self.frontier.masks.clear();
        self.parts.clear();
        let mut state = Row::from_elem(0, self.frontier.states.width());
        for seed in blocks[block]..blocks[block + 1] {
            let row = seeds.row(seed);
            if self.parts.last().is_none_or(|&first| {
                (0..shape.carried).any(|column| seeds.row(first)[column] != row[column])
            }) {
                self.parts.push(seed);
            }
            let values = row[..shape.passengers.start].iter().chain(&row[shape.carried..]);
            state.iter_mut().zip(values).for_each(|(word, &value)| *word = value);
            self.frontier.reach(&state, 1 << (self.parts.len() - 1));
        }
    }

    /// Takes every transition from some of the current states.
    fn leave(&mut self, machine: &mut Machine<'_>, positions: Range<usize>) -> Result<(), Stop> {
        let Self { frontier, leaving, current, traversal, .. } = self;
        let (entries, monitor) = (&current[positions], machine.context.monitor);
        leaving.clear();
        leaving.extend(
            entries
                .iter()
                .map(|&entry| std::mem::take(&mut frontier.masks[entry as usize].waiting)),
        );
        for Transition { plan, inputs, origin } in &traversal.transitions {
            let Output::Rows(outputs) = &plan.output else {
                unreachable!("a transition delivers rows")
            };
            let (started, mut derived) = (monitor.start_timing(), 0);
            let (mut batch, mut buffer) = (machine.take_batch(plan.slots), machine.take_buffer());
            for (position, &slot) in inputs.iter().enumerate() {
                batch.fill(slot, entries.iter().map(|&entry| frontier.states.key(entry)[position]));
            }
            batch.fill(*origin, 0..entries.len() as u32);
            batch.len = entries.len();
            machine.run(&plan.stages, &mut batch, &mut |_, next: &Batch| {
                let states = next.rows(&outputs[..inputs.len()], &mut buffer);
                by_width!(inputs.len(), |width| for (state, &origin) in
                    states.chunks_exact(width).zip(next.column(*origin))
                {
                    let new = frontier.reach(state, leaving[origin as usize]);
                    if started.is_some() {
                        derived += u64::from(new.count_ones());
                    }
                });
                Ok(())
            })?;
            machine.return_batch(batch);
            machine.return_buffer(buffer);
            monitor.record(plan.rule, started, derived);
        }
        Ok(())
    }

    fn list_rows(&mut self) {
        let Traversal { shape, seeds, .. } = self.traversal;
        let mut row = Row::from_elem(0, seeds.arity());
        for (entry, masks) in self.frontier.masks.iter().enumerate() {
            shape
                .state_columns()
                .zip(self.frontier.states.key(entry as u32))
                .for_each(|(column, &value)| row[column] = value);
            let mut parts = masks.reached;
            while parts != 0 {
                let seed = seeds.row(self.parts[parts.trailing_zeros() as usize]);
                shape
                    .passengers
                    .clone()
                    .for_each(|position| row[shape.order[position]] = seed[position]);
                by_width!(row.len(), |width| self.rows.extend_from_slice(&row[..width]));
                parts &= parts - 1;
            }
        }
    }
}
