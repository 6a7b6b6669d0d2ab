//! Checks the names and arities in a clause, where it has `_`, and the form of a subsumption.

use super::declarations::{Catalog, check_arity};
use crate::ir::Comparison;
use crate::report::Report;
use crate::syntax::ast::Ident;
use crate::syntax::clause::{Atom, Clause, Function, Literal, LiteralKind, Term, TermKind};
use crate::syntax::walk::Walk;

pub(crate) fn check(clause: &Clause, catalog: &Catalog<'_>, report: &mut Report) {
    let mut checker = Checker { catalog, report };
    checker.atom(&clause.head);
    clause.visit_atoms(&mut |atom, _| checker.atom(atom));
    clause.walk(&mut |term| checker.term(term));
    clause.body.iter().for_each(|literal| checker.wildcards(literal));
    match &clause.dominating {
        Some(dominating) => checker.subsumption(&clause.head, dominating),
        None => checker.forbid_wildcards(&clause.head, "the head of a rule needs a value"),
    }
    if clause.is_fact() {
        check_fact(&clause.head, report);
    }
}

/// A fact must be constant, even that of an inline relation.
fn check_fact(fact: &Atom, report: &mut Report) {
    fact.walk(&mut |term| match &term.kind {
        TermKind::Variable(name) => {
            report
                .error(term.span, format!("a fact cannot have the variable `{name}`"))
                .help(format!("a symbol is written `\"{name}\"`"));
        }
        TermKind::AutoIncrement | TermKind::Iteration => {
            report.error(term.span, format!("a fact cannot use `{term}`, which is not constant"));
        }
        _ => {}
    });
}

struct Checker<'a> {
    catalog: &'a Catalog<'a>,
    report: &'a mut Report,
}

impl Checker<'_> {
    fn atom(&mut self, atom: &Atom) {
        if let Some(relation) = self.catalog.lookup_relation(&atom.relation, self.report) {
            let declared = (&relation.name, relation.columns.len());
            check_arity(&atom.relation, atom.arguments.len(), declared, atom.span, self.report);
        }
    }

    fn term(&mut self, term: &Term) {
        let types = &self.catalog.types;
        match &term.kind {
            TermKind::Cast(_, ty) => _ = types.lookup(ty, self.report),
            TermKind::Call(name, arguments) => self.call(name, arguments.len(), term),
            TermKind::Branch(name, fields) => match types.branches.get(&*name.name) {
                Some(info) => {
                    let declared = (&info.branch.name, info.branch.fields.len());
                    check_arity(name, fields.len(), declared, term.span, self.report);
                }
                None => {
                    self.report
                        .error(name.span, format!("no type has a branch `{name}`"))
                        .suggest(&name.name, types.branches.keys().copied());
                }
            },
            TermKind::Aggregate(aggregate) => {
                if let Function::Fold(name, _) = &aggregate.function {
                    self.call(name, 2, term);
                }
                aggregate.body.iter().for_each(|literal| self.wildcards(literal));
                self.forbid_wildcards(aggregate.target.as_slice(), "an aggregate needs a value");
            }
            _ => {}
        }
    }

    fn call(&mut self, name: &Ident, arguments: usize, term: &Term) {
        let Some(functor) = self.catalog.functors.get(&*name.name) else {
            self.report
                .error(name.span, format!("there is no functor `{name}`"))
                .remark("this has no `.functor`")
                .suggest(&name.name, self.catalog.functors.keys().copied());
            return;
        };
        check_arity(
            name,
            arguments,
            (&functor.name, functor.parameters.len()),
            term.span,
            self.report,
        );
    }

    fn subsumption(&mut self, head: &Atom, dominating: &Atom) {
        self.atom(dominating);
        head.arguments.iter().chain(&dominating.arguments).for_each(|term| self.pattern(term));
        let name = &head.relation;
        let representation = self.catalog.relation(name).and_then(|relation| {
            ["btree", "brie", "eqrel"]
                .into_iter()
                .find(|it| relation.is(it))
                .map(|it| (relation, it))
        });
        if name.name != dominating.relation.name {
            let message = format!(
                "a subsumption compares rows of one relation, not of `{name}` and `{}`",
                dominating.relation
            );
            self.report.error(head.span.to(dominating.span), message);
        } else if let Some((relation, qualifier)) = representation {
            self.report
                .error(
                    relation.name.span,
                    format!("`{name}` has a subsumption, and cannot be `{qualifier}`"),
                )
                .related(head.span, "the subsumption");
        } else if let Some(relation) =
            self.catalog.relation(name).filter(|it| it.columns.is_empty())
        {
            self.report
                .error(relation.name.span, format!("`{name}` has a subsumption, but no columns"))
                .related(head.span, "the subsumption");
        }
    }

    fn wildcards(&mut self, literal: &Literal) {
        match &literal.kind {
            LiteralKind::Atom(atom) => atom.arguments.iter().for_each(|term| self.pattern(term)),
            LiteralKind::Negation(atom) => {
                for term in atom.arguments.iter().filter(|term| !term.is_wildcard()) {
                    self.forbid_wildcards(term, "in a negation it can only be a whole argument");
                }
            }
            LiteralKind::Compare(Comparison::Equal, [left, right]) => {
                for (term, other) in [(left, right), (right, left)] {
                    if term.is_wildcard() && !other.is_pattern() && !other.is_generator() {
                        self.forbid_wildcards(term, "a comparison needs two values");
                    }
                    self.pattern(term);
                }
            }
            _ => self.forbid_wildcards(literal, "a constraint needs two values"),
        }
    }

    /// Checks a term that is matched against a value.
    fn pattern(&mut self, term: &Term) {
        if term.is_pattern() {
            term.operands().iter().for_each(|operand| self.pattern(operand));
        } else {
            self.forbid_wildcards(term.operands(), "a functor needs a value");
        }
    }

    fn forbid_wildcards(&mut self, node: &(impl Walk + ?Sized), reason: &str) {
        node.walk_scope(&mut |term| {
            if term.is_wildcard() {
                self.report.error(term.span, format!("`_` cannot stand here: {reason}"));
            }
        });
    }
}
