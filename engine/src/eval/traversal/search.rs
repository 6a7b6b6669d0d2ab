//! One thread's search through some blocks of a traversal.

use std::collections::VecDeque;
use std::ops::Range;

use super::seeds::PARTS_PER_BLOCK;
use super::{Transition, Traversal};
use crate::eval::Stop;
use crate::eval::monitor::Loan;
use crate::exec::{BATCH, Batch, Machine};
use crate::plan::{Member, Output};
use crate::store::{Keys, Row, by_width};

/// The parts that have reached a state, and those among them that have yet to go on from it.
#[derive(Clone, Copy, Default)]
struct Masks {
    reached: u64,
    waiting: u64,
}

/// The states of one relation in one block.
struct Frontier {
    states: Keys,
    masks: Vec<Masks>,
    /// The states with waiting parts, in the order in which they got them.
    queue: Vec<u32>,
}

impl Frontier {
    fn new(width: usize) -> Self {
        Self { states: Keys::new(width, 0), masks: Vec::new(), queue: Vec::new() }
    }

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

/// The rows of one relation. They are listed only if they are needed.
#[derive(Clone, Default)]
pub(super) struct Found {
    pub(super) count: u64,
    pub(super) rows: Vec<u32>,
}

pub(super) struct Search<'a> {
    traversal: &'a Traversal,
    /// By member.
    frontiers: Vec<Frontier>,
    /// The members whose queues are not empty.
    pending: VecDeque<Member>,
    /// The states that are being left, and the parts that leave each one of the present batch.
    current: Vec<u32>,
    leaving: Vec<u64>,
    /// The carried values of each part of the block.
    parts: Vec<&'a [u32]>,
}

impl<'a> Search<'a> {
    pub(super) fn new(traversal: &'a Traversal) -> Self {
        let frontier =
            |member| Frontier::new(traversal.shape.state_columns(Member(member)).count());
        Self {
            traversal,
            frontiers: (0..traversal.transitions.len()).map(frontier).collect(),
            pending: VecDeque::new(),
            current: Vec::new(),
            leaving: Vec::new(),
            parts: Vec::new(),
        }
    }

    /// Returns what the blocks hold of each member.
    pub(super) fn run(
        mut self,
        machine: &mut Machine<'_>,
        blocks: Range<usize>,
    ) -> Result<Vec<Found>, Stop> {
        let monitor = machine.context.monitor;
        let mut found = vec![Found::default(); self.frontiers.len()];
        for block in blocks {
            self.seed(block);
            let mut loan = monitor.loan();
            self.explore(machine, &mut loan)?;
            for (member, (frontier, found)) in self.frontiers.iter().zip(&mut found).enumerate() {
                let count: usize =
                    frontier.masks.iter().map(|masks| masks.reached.count_ones() as usize).sum();
                found.count += count as u64;
                monitor.count_rows(count);
                if self.traversal.keeps_rows[member] {
                    monitor.charge(count * self.traversal.shape.orders[member].len() * 4)?;
                    self.list_rows(Member(member), &mut found.rows);
                }
            }
        }
        Ok(found)
    }

    fn seed(&mut self, block: usize) {
        let Traversal { shape, seeds, .. } = self.traversal;
        for frontier in &mut self.frontiers {
            frontier.states.clear();
            frontier.masks.clear();
        }
        self.parts.clear();
        let (mut cursors, mut state) = (seeds.start_of(block).to_vec(), Row::new());
        for bit in 0..PARTS_PER_BLOCK {
            self.parts.extend(seeds.next_part(&mut cursors, |member, row| {
                state.clear();
                let values = row[..shape.passengers.start].iter().chain(&row[shape.carried..]);
                values.for_each(|&value| state.push(value));
                self.frontiers[member].reach(&state, 1 << bit);
            }));
        }
        let members = (0..self.frontiers.len()).map(Member);
        self.pending.extend(members.filter(|member| !self.frontiers[member.0].queue.is_empty()));
    }

    fn explore(&mut self, machine: &mut Machine<'_>, loan: &mut Loan<'_>) -> Result<(), Stop> {
        while let Some(member) = self.pending.pop_front() {
            self.current.clear();
            std::mem::swap(&mut self.current, &mut self.frontiers[member.0].queue);
            for start in (0..self.current.len()).step_by(BATCH) {
                self.leave(machine, member, start..self.current.len().min(start + BATCH))?;
                loan.raise_to(self.frontiers.iter().map(Frontier::bytes).sum())?;
            }
        }
        Ok(())
    }

    /// Takes every transition from some of the current states, which are those of `member`.
    fn leave(
        &mut self,
        machine: &mut Machine<'_>,
        member: Member,
        positions: Range<usize>,
    ) -> Result<(), Stop> {
        let Self { frontiers, pending, leaving, current, traversal, .. } = self;
        let (entries, monitor) = (&current[positions], machine.context.monitor);
        let masks = &mut frontiers[member.0].masks;
        leaving.clear();
        leaving.extend(
            entries.iter().map(|&entry| std::mem::take(&mut masks[entry as usize].waiting)),
        );
        for Transition { plan, target, inputs, origin } in &traversal.transitions[member.0] {
            let Output::Rows(outputs) = &plan.output else {
                unreachable!("a transition delivers rows")
            };
            let (started, mut derived) = (monitor.start_timing(), 0);
            let (mut batch, mut buffer) = (machine.take_batch(plan.slots), machine.take_buffer());
            let states = &frontiers[member.0].states;
            for (position, &slot) in inputs.iter().enumerate() {
                batch.fill(slot, entries.iter().map(|&entry| states.key(entry)[position]));
            }
            batch.fill(*origin, 0..entries.len() as u32);
            batch.len = entries.len();
            let frontier = &mut frontiers[target.0];
            let (width, was_idle) = (frontier.states.width(), frontier.queue.is_empty());
            machine.run(&plan.stages, &mut batch, &mut |_, next: &Batch| {
                let states = next.rows(&outputs[..width], &mut buffer);
                by_width!(width, |width| for (state, &origin) in
                    states.chunks_exact(width).zip(next.column(*origin))
                {
                    let new = frontier.reach(state, leaving[origin as usize]);
                    if started.is_some() {
                        derived += u64::from(new.count_ones());
                    }
                });
                Ok(())
            })?;
            if was_idle && !frontier.queue.is_empty() {
                pending.push_back(*target);
            }
            machine.return_batch(batch);
            machine.return_buffer(buffer);
            monitor.record(plan.rule, started, derived);
        }
        Ok(())
    }

    fn list_rows(&self, member: Member, rows: &mut Vec<u32>) {
        let (shape, frontier) = (&self.traversal.shape, &self.frontiers[member.0]);
        let order = &shape.orders[member.0];
        let mut row = Row::from_elem(0, order.len());
        for (entry, masks) in frontier.masks.iter().enumerate() {
            shape
                .state_columns(member)
                .zip(frontier.states.key(entry as u32))
                .for_each(|(column, &value)| row[column] = value);
            let mut parts = masks.reached;
            while parts != 0 {
                let part = self.parts[parts.trailing_zeros() as usize];
                shape.passengers.clone().for_each(|position| row[order[position]] = part[position]);
                by_width!(row.len(), |width| rows.extend_from_slice(&row[..width]));
                parts &= parts - 1;
            }
        }
    }
}
