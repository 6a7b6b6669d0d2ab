//! The checks that depend on recursion: stratification, `autoinc()` and `.plan`.

use std::collections::VecDeque;

use foldhash::HashMap;

use super::declarations::{Catalog, filled_relations};
use crate::ir::{self, DirectiveKind};
use crate::report::{Report, counted};
use crate::syntax::ast::Directive;
use crate::syntax::clause::{Atom, Clause, Literal, Order, TermKind};
use crate::syntax::walk::{Usage, Walk};

/// How many steps of a cycle an error shows.
const STEPS_SHOWN: usize = 6;

/// Which relation's rules read which.
pub(crate) struct Graph<'a> {
    catalog: &'a Catalog<'a>,
    /// For each relation, those that it reads.
    pub(super) reads: Vec<Vec<usize>>,
    /// The atom behind each entry of `reads`.
    atoms: Vec<Vec<(&'a Atom, Usage)>>,
    stratum: Vec<usize>,
}

impl<'a> Graph<'a> {
    pub(crate) fn new(clauses: &'a [Clause], catalog: &'a Catalog<'a>) -> Self {
        let count = catalog.relations.len();
        let (mut reads, mut atoms) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for clause in clauses {
            let Some(head) = catalog.position(&clause.head.relation) else {
                continue;
            };
            clause.visit_atoms(&mut |atom, usage| {
                if let Some(read) = catalog.position(&atom.relation) {
                    reads[head].push(read);
                    atoms[head].push((atom, usage));
                }
            });
        }
        let mut stratum = vec![0; count];
        for (index, members) in ir::components(&reads).iter().enumerate() {
            members.iter().for_each(|&member| stratum[member] = index);
        }
        Self { catalog, reads, atoms, stratum }
    }

    /// Reports one cycle through a negation or an aggregate for each group of relations that has any.
    pub(crate) fn check_stratification(&self, report: &mut Report) {
        let mut reported = vec![false; self.reads.len()];
        for (head, reads) in self.reads.iter().enumerate() {
            for (&read, &(atom, usage)) in reads.iter().zip(&self.atoms[head]) {
                let stratum = self.stratum[head];
                if usage != Usage::Positive && self.stratum[read] == stratum && !reported[stratum] {
                    reported[stratum] = true;
                    self.report_cycle(head, read, atom, usage, report);
                }
            }
        }
    }

    fn report_cycle(
        &self,
        head: usize,
        read: usize,
        atom: &Atom,
        usage: Usage,
        report: &mut Report,
    ) {
        let name = |relation: usize| &*self.catalog.relations[relation].name.name;
        let (through, verb) = match usage {
            Usage::Negated => ("a negation", "negates"),
            _ => ("an aggregate", "aggregates over"),
        };
        let problem = report
            .error(atom.span, format!("`{}` depends on itself through {through}", name(head)));
        problem.remark(format!("`{}` {verb} `{}`", name(head), name(read)));
        let mut cycle = vec![name(head), name(read)];
        for (index, (from, step)) in self.path(read, head).into_iter().enumerate() {
            cycle.push(&step.relation.name);
            if index < STEPS_SHOWN {
                problem.related(step.span, format!("`{}` reads `{}`", name(from), step.relation));
            }
        }
        problem
            .note(format!("the cycle is {}", cycle.join(" -> ")))
            .help(format!("`{}` must be complete before it is used in {through}", name(read)));
    }

    /// A shortest path inside one stratum, as the relation and the atom of each step.
    fn path(&self, from: usize, to: usize) -> Vec<(usize, &'a Atom)> {
        let mut reached_by: HashMap<usize, (usize, &Atom)> = HashMap::default();
        let mut queue = VecDeque::from([from]);
        while let Some(current) = queue.pop_front() {
            for (&next, &(atom, _)) in self.reads[current].iter().zip(&self.atoms[current]) {
                if next != from
                    && self.stratum[next] == self.stratum[from]
                    && !reached_by.contains_key(&next)
                {
                    reached_by.insert(next, (current, atom));
                    queue.push_back(next);
                }
            }
        }
        let steps =
            std::iter::successors(reached_by.get(&to), |(previous, _)| reached_by.get(previous));
        let mut steps: Vec<_> = steps.copied().collect();
        steps.reverse();
        steps
    }

    fn recursive_atoms(&self, clause: &Clause) -> usize {
        let stratum =
            |atom: &Atom| self.catalog.position(&atom.relation).map(|it| self.stratum[it]);
        let atoms = clause.body.iter().filter_map(Literal::as_positive);
        atoms
            .filter(|atom| stratum(atom).is_some_and(|it| Some(it) == stratum(&clause.head)))
            .count()
    }

    pub(crate) fn check_counters(&self, clauses: &[Clause], report: &mut Report) {
        for clause in clauses {
            if let Some(counter) =
                clause.find_term(|term| matches!(term.kind, TermKind::AutoIncrement))
                && self.recursive_atoms(clause) > 0
            {
                report
                    .error(counter.span, "a recursive rule cannot use `autoinc()`")
                    .note("each round would derive new rows, without end");
            }
        }
    }

    /// Plans change nothing here, but those that Soufflé would reject are still errors. It never sees those
    /// of rules that no output needs, that read a relation which nothing fills, or that inlining has rewritten.
    pub(crate) fn check_plans(
        &self,
        clauses: &[Clause],
        directives: &[Directive],
        report: &mut Report,
    ) {
        if clauses.iter().all(|clause| clause.plan.is_empty()) {
            return;
        }
        let needed = self.needed(directives);
        let filled = filled_relations(directives, clauses);
        let is_inline =
            |atom: &Atom| self.catalog.relation(&atom.relation).is_some_and(|it| it.is("inline"));
        for clause in clauses {
            let atoms = || clause.body.iter().filter_map(Literal::as_positive);
            let is_needed =
                self.catalog.position(&clause.head.relation).is_some_and(|it| needed[it]);
            let may_fire = atoms().all(|atom| filled.contains(&*atom.relation.name));
            if is_needed && may_fire && !atoms().chain([&clause.head]).any(is_inline) {
                let heads = if clause.dominating.is_some() { 2 } else { 0 };
                let versions = heads + self.recursive_atoms(clause);
                clause.plan.iter().for_each(|order| {
                    check_order(order, heads + atoms().count(), versions, report)
                });
            }
        }
    }

    fn needed(&self, directives: &[Directive]) -> Vec<bool> {
        let outputs =
            directives.iter().filter(|it| it.io.is_some_and(|io| io != DirectiveKind::Input));
        let mut pending: Vec<_> =
            outputs.filter_map(|it| self.catalog.position(&it.relation)).collect();
        let mut needed = vec![false; self.reads.len()];
        while let Some(relation) = pending.pop() {
            if !std::mem::replace(&mut needed[relation], true) {
                pending.extend(&self.reads[relation]);
            }
        }
        needed
    }
}

fn check_order(order: &Order, atoms: usize, versions: usize, report: &mut Report) {
    let mut positions = order.positions.clone();
    positions.sort_unstable();
    let fault = if versions == 0 {
        "only a recursive rule can have a plan".to_owned()
    } else if order.version >= versions as i64 {
        format!(
            "there is no version {}: the rule has {}, counted from 0",
            order.version,
            counted(versions, "version")
        )
    } else if !positions.into_iter().eq(1..=atoms as i64) {
        format!("this order must name each of the atoms 1 to {atoms} once")
    } else {
        return;
    };
    report
        .error(order.span, fault)
        .help("plans may be left out, since join orders are chosen from the data");
}
