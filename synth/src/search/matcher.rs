//! Decides whether an entity matches a pattern, which may be unfinished.
//!
//! This is what prunes the search; the engine has the last word on finished candidates.

use std::cell::Cell;

use squid_dl_facts::Value;

use crate::graph::Graph;
use crate::pattern::{Condition, MAX_VARIABLES, Mode, Pattern, ScopeId, Test, VarId};
use crate::rule::Op;
use crate::sentence::Group;

/// The variables that a failure depends on. Trying other values for the rest would not help.
type Conflict = u64;
type Outcome = Result<(), Conflict>;
type Bindings = [Value; MAX_VARIABLES];

/// How many bindings one entity may try. Only patterns over hubs of large databases get near it.
const MAX_BINDINGS: u32 = 2_000_000;

pub(super) struct Matcher<'a> {
    graph: &'a Graph<'a>,
    pattern: &'a Pattern,
    groups: &'a [Group],
    /// How many mentions the pattern has dealt with. A scope that later ones can add to is given
    /// the benefit of the doubt.
    stage: usize,
    pinned: Option<(VarId, Value)>,
    fuel: Cell<u32>,
}

impl<'a> Matcher<'a> {
    pub(super) fn new(
        graph: &'a Graph<'a>,
        pattern: &'a Pattern,
        groups: &'a [Group],
        stage: usize,
    ) -> Self {
        Self { graph, pattern, groups, stage, pinned: None, fuel: Cell::new(0) }
    }

    pub(super) fn finished(graph: &'a Graph<'a>, pattern: &'a Pattern) -> Self {
        Self::new(graph, pattern, &[], usize::MAX)
    }

    /// Allows only `value` for `var`.
    pub(super) fn pin(&mut self, var: VarId, value: Value) {
        self.pinned = Some((var, value));
    }

    pub(super) fn matches(&self, entity: Value) -> bool {
        self.fuel.set(MAX_BINDINGS);
        self.exists(ScopeId::TOP, &mut [entity; MAX_VARIABLES])
    }

    fn exists(&self, scope: ScopeId, bindings: &mut Bindings) -> bool {
        self.solve(scope, &self.pattern.conditions, bindings, &mut |_| Ok(())).is_ok()
    }

    /// Backtracks over the `conditions` of `scope`, until `accept` takes a solution.
    fn solve(
        &self,
        scope: ScopeId,
        conditions: &[Condition],
        bindings: &mut Bindings,
        accept: &mut dyn FnMut(&mut Bindings) -> Outcome,
    ) -> Outcome {
        for (position, condition) in conditions.iter().enumerate().filter(|(_, c)| c.scope == scope)
        {
            let Test::Edge(step, var) = condition.test else {
                self.test(condition, bindings)?;
                continue;
            };
            let mut conflict = condition.var.bit();
            for &target in self.graph.targets(bindings[condition.var.index()], step).iter() {
                if self.pinned.is_some_and(|(pinned, value)| pinned == var && value != target) {
                    continue;
                }
                self.fuel.set(self.fuel.get().checked_sub(1).ok_or(0 as Conflict)?);
                bindings[var.index()] = target;
                match self.solve(scope, &conditions[position + 1..], bindings, accept) {
                    Err(causes) if causes & var.bit() != 0 => conflict |= causes & !var.bit(),
                    settled => return settled,
                }
            }
            return Err(conflict);
        }
        accept(bindings)
    }

    fn test(&self, condition: &Condition, bindings: &mut Bindings) -> Outcome {
        let entity = bindings[condition.var.index()];
        let (holds, others) = match condition.test {
            Test::Join(step, other) => {
                let targets = self.graph.targets(entity, step);
                (targets.binary_search(&bindings[other.index()]).is_ok(), other.bit())
            }
            Test::Same(other) => (entity == bindings[other.index()], other.bit()),
            Test::Other(other) => (entity != bindings[other.index()], other.bit()),
            Test::Scope(scope) => {
                (self.scope_holds(scope, bindings), self.pattern.scope(scope).uses)
            }
            ref test => (passes(self.graph, entity, test), 0),
        };
        if holds { Ok(()) } else { Err(condition.var.bit() | others) }
    }

    fn scope_holds(&self, id: ScopeId, bindings: &mut Bindings) -> bool {
        let scope = self.pattern.scope(id);
        let group = scope.group.and_then(|group| self.groups.get(group.0));
        let is_open = group.is_some_and(|group| group.last.0 >= self.stage);
        match scope.mode {
            Mode::Exists => self.exists(id, bindings),
            Mode::Not => is_open || !self.exists(id, bindings),
            Mode::Any => {
                is_open || self.pattern.nested(id).any(|branch| self.exists(branch, bindings))
            }
            Mode::Count(var, op, amount) => {
                let count = self.count(id, var, amount, bindings);
                // Further conditions can only lower the count.
                let can_fall_to_it = op != Op::Gt && op != Op::Ge && count > amount || op == Op::Ne;
                op.holds(count, amount) || is_open && (can_fall_to_it || op == Op::Lt)
            }
            Mode::All => self.all(id, bindings),
            // `all` tests it, once the conditions around it have a solution.
            Mode::Then => true,
        }
    }

    /// The number of values of `var`, or any number above `enough`.
    fn count(&self, scope: ScopeId, var: VarId, enough: u32, bindings: &mut Bindings) -> u32 {
        let mut seen = std::collections::BTreeSet::new();
        let _ = self.solve(scope, &self.pattern.conditions, bindings, &mut |bindings| {
            seen.insert(bindings[var.index()]);
            if seen.len() > enough as usize { Ok(()) } else { Err(var.bit()) }
        });
        seen.len() as u32
    }

    fn all(&self, scope: ScopeId, bindings: &mut Bindings) -> bool {
        let then = self.pattern.nested(scope).find(|&id| self.pattern.scope(id).mode == Mode::Then);
        let mut is_inhabited = false;
        let counterexample =
            self.solve(scope, &self.pattern.conditions, bindings, &mut |bindings| {
                is_inhabited = true;
                match then {
                    Some(then) if !self.exists(then, bindings) => Ok(()),
                    _ => Err(self.pattern.scope(scope).uses),
                }
            });
        is_inhabited && counterexample.is_err()
    }
}

/// Whether `entity` passes a test that involves no other variable. Other tests pass.
pub(super) fn passes(graph: &Graph, entity: Value, test: &Test) -> bool {
    match test {
        Test::Kind(kind) => graph.is(entity, *kind),
        Test::Has(attribute) => !graph.values(entity, *attribute).is_empty(),
        Test::Text(attribute, how, spellings) => {
            graph.values(entity, *attribute).iter().any(|&symbol| {
                spellings.iter().any(|text| how.holds(graph.text(symbol), text.as_bytes()))
            })
        }
        Test::Compare(measure, op, number) => {
            graph.values(entity, *measure).iter().any(|&value| op.holds(value as i32, *number))
        }
        _ => true,
    }
}
