//! What a run must know of a program's rules before it starts.

use std::sync::Arc;

use crate::check::declarations::Catalog;
use crate::ir::{self, Operator};
use crate::pragmas::Pragmas;
use crate::syntax::ast::{Declarations, Relation};
use crate::syntax::clause::{Clause, Function, Term, TermKind};
use crate::syntax::walk::Walk;

pub(crate) struct Survey {
    /// Symbols to number before any input is read.
    pub(crate) first_symbols: Vec<Arc<str>>,
    /// Each use of a user's functor, with the relation whose rule it is in.
    pub(crate) calls: Vec<(ir::FunctorId, ir::RelationId)>,
    /// The relations that may be restricted to the rows that are asked for.
    pub(crate) magic: Vec<ir::RelationId>,
}

impl Survey {
    pub(crate) fn new(
        program: &Declarations,
        clauses: &[Clause],
        catalog: &Catalog<'_>,
        pragmas: &Pragmas,
    ) -> Self {
        Self {
            first_symbols: first_symbols(clauses),
            calls: calls(clauses, catalog),
            magic: magic_hints(program, clauses, pragmas),
        }
    }
}

/// The constants of a program that can see their numbers through `ord`, in about the order in which Soufflé
/// numbers them: by relation, and then as written.
fn first_symbols(clauses: &[Clause]) -> Vec<Arc<str>> {
    let mut symbols = Vec::new();
    if clauses
        .find_term(|term| matches!(term.kind, TermKind::Apply(Operator::Ord, _)))
        .is_none()
    {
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
            calls.push((
                catalog.functor_id(name),
                catalog.relation_id(&clause.head.relation),
            ));
        });
    }
    calls
}

/// There are none in a program that counts rows or rounds, since it would see the restriction.
fn magic_hints(
    program: &Declarations,
    clauses: &[Clause],
    pragmas: &Pragmas,
) -> Vec<ir::RelationId> {
    let is_hinted = |relation: &Relation| {
        let says = |qualifier, pragma| {
            relation.is(qualifier) || pragmas.lists(pragma, &relation.name.name)
        };
        says("magic", "magic-transform") && !says("no_magic", "magic-transform-exclude")
    };
    let hinted = (0..program.relations.len()).filter(|&index| is_hinted(&program.relations[index]));
    let hinted: Vec<_> = hinted.map(ir::RelationId::new).collect();
    let counts = |term: &Term| matches!(term.kind, TermKind::AutoIncrement | TermKind::Iteration);
    if hinted.is_empty() || clauses.find_term(counts).is_some() {
        Vec::new()
    } else {
        hinted
    }
}
