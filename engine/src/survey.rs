//! What a run must know of a program's rules before it starts.

use std::sync::Arc;

use foldhash::HashMap;

use crate::check::declarations::Catalog;
use crate::ir::{self, Operator};
use crate::pragmas::Pragmas;
use crate::syntax::ast::{Declarations, Relation};
use crate::syntax::clause::{Clause, Function, Term, TermKind};
use crate::syntax::walk::{Usage, Walk};

pub(crate) struct Survey {
    /// Symbols to number before any input is read.
    pub(crate) first_symbols: Vec<Arc<str>>,
    /// Each use of a user's functor, with the relation whose rule it is in.
    pub(crate) calls: Vec<(ir::FunctorId, ir::RelationId)>,
    /// The relations that may be restricted to the rows that are asked for.
    pub(crate) magic: Vec<ir::RelationId>,
    /// The derived relations that other relations' rules only test for emptiness.
    pub(crate) tested: Vec<ir::RelationId>,
    /// Whether results depend on the round in which a row is derived, and so on every rule of its stratum.
    pub(crate) sees_rounds: bool,
}

impl Survey {
    pub(crate) fn new(
        program: &Declarations,
        clauses: &[Clause],
        catalog: &Catalog<'_>,
        pragmas: &Pragmas,
    ) -> Self {
        let uses = |test: fn(&TermKind) -> bool| clauses.find_term(|it| test(&it.kind)).is_some();
        // `autoinc()` would show that rows are left out.
        let (magic, tested) = if uses(|kind| matches!(kind, TermKind::AutoIncrement)) {
            Default::default()
        } else {
            (magic_hints(program, pragmas), only_tested(program, clauses, catalog))
        };
        Self {
            first_symbols: first_symbols(clauses),
            calls: calls(clauses, catalog),
            magic,
            tested,
            sees_rounds: uses(|kind| matches!(kind, TermKind::Iteration)),
        }
    }
}

/// The constants of a program that can see their numbers through `ord`, in about the order in which Soufflé
/// numbers them: by relation, and then as written.
fn first_symbols(clauses: &[Clause]) -> Vec<Arc<str>> {
    let mut symbols = Vec::new();
    if clauses.find_term(|term| matches!(term.kind, TermKind::Apply(Operator::Ord, _))).is_none() {
        return symbols;
    }
    let mut ordered: Vec<_> = clauses.iter().collect();
    ordered.sort_by_key(|clause| &clause.head.relation.name);
    for clause in ordered {
        clause.walk(&mut |term| {
            if let TermKind::String(text) = &term.kind {
                symbols.push(text.clone());
            }
        });
    }
    symbols
}

fn calls(clauses: &[Clause], catalog: &Catalog<'_>) -> Vec<(ir::FunctorId, ir::RelationId)> {
    let mut calls = Vec::new();
    for clause in clauses {
        clause.walk(&mut |term| {
            let name = match (&term.kind, term.as_aggregate().map(|it| &it.function)) {
                (TermKind::Call(name, _), _) | (_, Some(Function::Fold(name, _))) => name,
                _ => return,
            };
            calls.push((catalog.functor_id(name), catalog.relation_id(&clause.head.relation)));
        });
    }
    calls
}

fn magic_hints(program: &Declarations, pragmas: &Pragmas) -> Vec<ir::RelationId> {
    let is_hinted = |relation: &Relation| {
        let says = |qualifier, pragma| {
            relation.is(qualifier) || pragmas.lists(pragma, &relation.name.name)
        };
        says("magic", "magic-transform") && !says("no_magic", "magic-transform-exclude")
    };
    let hinted = (0..program.relations.len()).filter(|&index| is_hinted(&program.relations[index]));
    hinted.map(ir::RelationId::new).collect()
}

fn only_tested(
    program: &Declarations,
    clauses: &[Clause],
    catalog: &Catalog<'_>,
) -> Vec<ir::RelationId> {
    if program.directives.iter().any(|it| it.size_limit().is_some()) {
        return Vec::new();
    }
    let [mut derived, mut tested, mut read] =
        [(); 3].map(|()| vec![false; program.relations.len()]);
    let mut occurrences: HashMap<&str, usize> = HashMap::default();
    for clause in clauses.iter().filter(|it| !it.is_fact()) {
        let head = catalog.relation_id(&clause.head.relation).index();
        derived[head] = true;
        read[head] |= clause.dominating.is_some();
        occurrences.clear();
        clause.walk(&mut |term| {
            if let Some(name) = term.as_variable() {
                *occurrences.entry(name).or_default() += 1;
            }
        });
        let is_free = |term: &Term| {
            term.is_wildcard() || term.as_variable().is_some_and(|it| occurrences[&**it] == 1)
        };
        clause.visit_atoms(&mut |atom, usage| {
            let used = catalog.relation_id(&atom.relation).index();
            if used != head {
                tested[used] |= !atom.arguments.is_empty();
                read[used] |= usage == Usage::Aggregated || !atom.arguments.iter().all(is_free);
            }
        });
    }
    let chosen = (0..read.len()).filter(|&it| derived[it] && tested[it] && !read[it]);
    chosen.map(ir::RelationId::new).collect()
}
