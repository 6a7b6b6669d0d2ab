//! Finds the ways in which a pattern lies in the facts.
//!
//! The search asks millions of small questions, such as "does this rule give this tuple?", and
//! stops at the first answer; planning each as a program for the engine would cost more than
//! answering it. So this is a constraint solver: it takes the join with the fewest rows next, and
//! after a dead end jumps back to the latest choice that had a part in it.

use smallvec::{SmallVec, smallvec};

use super::meter::{Halt, Meter};
use super::pattern::{Join, Pattern};
use super::world::{Node, RowId, Tuple, World, agrees};
use crate::rule::Var;

/// Up to this many rows, a join with several bound variables is sized by looking at them.
const COUNTED_ROWS: usize = 16;

/// A value for each variable.
pub(super) type Binding = SmallVec<[Node; 24]>;

/// A set of depths in the search. All from the last bit on share that bit.
type Choices = u128;

/// Receives the matches of a pattern.
pub(super) trait Visitor {
    /// Whether to look for a match with these values of the distinguished variables.
    fn wants(&mut self, _binding: &[Node]) -> bool {
        true
    }

    /// Takes a match, and says whether to go on.
    fn take(&mut self, binding: &[Node]) -> bool;
}

impl<F: FnMut(&[Node]) -> bool> Visitor for F {
    fn take(&mut self, binding: &[Node]) -> bool {
        self(binding)
    }
}

enum Outcome {
    Stopped,
    /// There are no more matches unless one of these choices changes.
    Exhausted(Choices),
}

pub(super) struct Matcher<'a> {
    world: &'a World<'a>,
    meter: &'a Meter<'a>,
    pattern: &'a Pattern,
    binding: Binding,
    /// The depth at which each variable was bound, from 1; 0 for those given at the start.
    depths: SmallVec<[u16; 24]>,
    is_matched: SmallVec<[bool; 24]>,
    distinguished: &'a [Var],
    preferred: &'a [RowId],
}

impl<'a> Matcher<'a> {
    pub(super) fn new(pattern: &'a Pattern, world: &'a World<'a>, meter: &'a Meter<'a>) -> Self {
        Self {
            world,
            meter,
            pattern,
            binding: smallvec![Node::NONE; pattern.var_count],
            depths: smallvec![0; pattern.var_count],
            is_matched: smallvec![false; pattern.joins.len()],
            distinguished: &[],
            preferred: &[],
        }
    }

    /// Goes on after a match to those that differ in `vars`. By default there is one match at most.
    pub(super) fn distinguishing(self, vars: &'a [Var]) -> Self {
        Self { distinguished: vars, ..self }
    }

    /// Tries `rows[i]` first for join `i`.
    pub(super) fn preferring(self, rows: &'a [RowId]) -> Self {
        Self { preferred: rows, ..self }
    }

    /// Whether the pattern gives `tuple`.
    pub(super) fn derives(&mut self, tuple: &[Node]) -> Result<bool, Halt> {
        self.visit(tuple, &mut |_: &[Node]| false)
    }

    /// Shows `visitor` the matches whose head starts with `tuple`, and says whether it stopped.
    pub(super) fn visit(
        &mut self,
        tuple: &[Node],
        visitor: &mut impl Visitor,
    ) -> Result<bool, Halt> {
        self.binding.fill(Node::NONE);
        self.depths.fill(0);
        self.is_matched.fill(false);
        if !self.bind(&self.pattern.head, tuple, 0) || self.failed_test(0).is_some() {
            return self.meter.spend(1).map(|()| false);
        }
        Ok(matches!(self.descend(1, false, visitor)?, Outcome::Stopped))
    }

    fn descend(
        &mut self,
        depth: u16,
        is_wanted: bool,
        visitor: &mut impl Visitor,
    ) -> Result<Outcome, Halt> {
        let is_settled = is_wanted || self.distinguished.iter().all(|&var| self.is_bound(var));
        if is_settled && !is_wanted && !visitor.wants(&self.binding) {
            return Ok(Outcome::Exhausted(self.choices(self.distinguished)));
        }
        self.meter.spend(2 + self.pattern.joins.len() - usize::from(depth - 1))?;
        let Some((position, rows)) = self.next_join(is_settled) else {
            return Ok(match visitor.take(&self.binding) {
                true => Outcome::Exhausted(self.choices(self.distinguished)),
                false => Outcome::Stopped,
            });
        };
        let Join { table, vars } = &self.pattern.joins[position];
        let preferred = self.preferred.get(position).copied();
        let all = (0..rows.map_or(self.world.row_count(*table), |_| 0) as u32).map(RowId);
        let others = rows.unwrap_or_default().iter().copied().chain(all);

        let mut blamed = self.choices(vars);
        self.is_matched[position] = true;
        for row in preferred.into_iter().chain(others.filter(|&row| Some(row) != preferred)) {
            self.meter.spend(1)?;
            let causes = if !self.bind(vars, self.world.row(*table, row), depth) {
                bit(depth)
            } else if let Some(causes) = self.failed_test(depth) {
                causes
            } else {
                match self.descend(depth + 1, is_settled, visitor)? {
                    Outcome::Stopped => return Ok(Outcome::Stopped),
                    Outcome::Exhausted(causes) => causes,
                }
            };
            self.unbind(vars, depth);
            if causes & bit(depth) == 0 {
                blamed = causes;
                break;
            }
            blamed |= causes;
        }
        self.is_matched[position] = false;
        let is_shared = bit(depth - 1) == bit(depth);
        Ok(Outcome::Exhausted(if is_shared { blamed } else { blamed & !bit(depth) }))
    }

    /// The open join that is likeliest to fail, with its rows if a bound variable narrows them.
    fn next_join(&self, is_settled: bool) -> Option<(usize, Option<&'a [RowId]>)> {
        let mut best = None;
        let mut least = usize::MAX;
        for (position, Join { table, vars }) in self.pattern.joins.iter().enumerate() {
            if self.is_matched[position] {
                continue;
            }
            let probe = || vars.iter().map(|var| self.binding[var.index()]);
            let rows = self.world.rows_like(*table, probe());
            let bound = probe().filter(|&node| node != Node::NONE).count();
            let mut size = match rows {
                None => self.world.row_count(*table),
                Some(rows) if bound == vars.len() => rows.len().min(1),
                Some(rows) if bound > 1 && (2..=COUNTED_ROWS).contains(&rows.len()) => {
                    let probe: Tuple = probe().collect();
                    rows.iter().filter(|&&row| agrees(&probe, self.world.row(*table, row))).count()
                }
                Some(rows) => rows.len(),
            };
            // Until the distinguished variables are bound, other choices only repeat answers.
            let settles = |var: &Var| !self.is_bound(*var) && self.distinguished.contains(var);
            if !is_settled && size > 1 && !vars.iter().any(settles) {
                size *= 4;
            }
            if size < least {
                (best, least) = (Some((position, rows)), size);
            }
            if size == 0 {
                break;
            }
        }
        best
    }

    fn is_bound(&self, var: Var) -> bool {
        self.binding[var.index()] != Node::NONE
    }

    fn bind(&mut self, vars: &[Var], row: &[Node], depth: u16) -> bool {
        vars.iter().zip(row).all(|(var, &node)| {
            if !self.is_bound(*var) {
                (self.binding[var.index()], self.depths[var.index()]) = (node, depth);
            }
            self.binding[var.index()] == node
        })
    }

    fn unbind(&mut self, vars: &[Var], depth: u16) {
        for var in vars {
            if self.depths[var.index()] == depth {
                (self.binding[var.index()], self.depths[var.index()]) = (Node::NONE, 0);
            }
        }
    }

    /// The choices behind a test that got its last variable at `depth`, and fails.
    fn failed_test(&self, depth: u16) -> Option<Choices> {
        let is_due = |vars: &[Var]| {
            vars.iter().all(|&var| self.is_bound(var))
                && vars.iter().any(|var| self.depths[var.index()] == depth)
        };
        let mut due = self.pattern.tests.iter().filter(|test| is_due(&test.vars));
        due.find(|test| !test.holds(&self.binding, self.world)).map(|test| self.choices(&test.vars))
    }

    fn choices(&self, vars: &[Var]) -> Choices {
        vars.iter().fold(0, |choices, var| choices | bit(self.depths[var.index()]))
    }
}

fn bit(depth: u16) -> Choices {
    1 << u32::from(depth).min(Choices::BITS - 1)
}
