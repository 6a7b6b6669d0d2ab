//! Walks over the terms and atoms of any part of a rule.

use indexmap::IndexSet;

use super::ast::Name;
use super::clause::{Aggregate, Atom, Clause, Literal, LiteralKind, Rule, Term, TermKind};

/// Variables in the order of their first occurrence.
pub(crate) type Variables = IndexSet<Name, foldhash::fast::FixedState>;

/// Something made of terms. The *scope* of a node leaves out what is inside its aggregates.
pub(crate) trait Walk {
    /// Visits the outermost terms.
    fn roots<'a>(&'a self, visit: &mut dyn FnMut(&'a Term));

    fn roots_mut(&mut self, visit: &mut dyn FnMut(&mut Term));

    /// Visits each term in the scope, before its operands.
    fn walk_scope<'a>(&'a self, visit: &mut dyn FnMut(&'a Term)) {
        self.roots(&mut |term| {
            visit(term);
            term.operands().walk_scope(visit);
        });
    }

    /// Visits each term in the scope, after its operands, so that a replacement is not visited.
    fn walk_scope_mut(&mut self, visit: &mut dyn FnMut(&mut Term)) {
        self.roots_mut(&mut |term| {
            term.operands_mut().walk_scope_mut(visit);
            visit(term);
        });
    }

    /// Visits each term, also inside aggregates.
    fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Term)) {
        self.walk_scope(&mut |term| {
            visit(term);
            if let TermKind::Aggregate(aggregate) = &term.kind {
                aggregate.walk(visit);
            }
        });
    }

    fn walk_mut(&mut self, visit: &mut dyn FnMut(&mut Term)) {
        self.walk_scope_mut(&mut |term| {
            if let TermKind::Aggregate(aggregate) = &mut term.kind {
                aggregate.walk_mut(visit);
            }
            visit(term);
        });
    }

    /// The first term that passes `test`.
    fn find_term(&self, test: impl Fn(&Term) -> bool) -> Option<&Term> {
        let mut found = None;
        self.walk(&mut |term| found = found.or_else(|| test(term).then_some(term)));
        found
    }

    /// What a copy costs: about the number of terms. A long name counts as several.
    fn size(&self) -> usize {
        let mut size = 1;
        self.walk(&mut |term| {
            size += 1 + match &term.kind {
                TermKind::Variable(name) => name.len() / 32,
                TermKind::Aggregate(aggregate) => aggregate.body.len(),
                _ => 0,
            };
        });
        size
    }

    fn variables(&self) -> Variables {
        let mut variables = Variables::default();
        self.walk(&mut |term| variables.extend(term.as_variable().cloned()));
        variables
    }

    fn scope_variables(&self) -> Variables {
        let mut variables = Variables::default();
        self.walk_scope(&mut |term| variables.extend(term.as_variable().cloned()));
        variables
    }

    /// Replaces each variable for which `new_name` gives a name.
    fn rename(&mut self, new_name: &mut dyn FnMut(&Name) -> Option<Name>) {
        self.walk_mut(&mut |term| {
            let names = match &mut term.kind {
                TermKind::Variable(name) => std::slice::from_mut(name),
                TermKind::Aggregate(aggregate) => &mut aggregate.parameters[..],
                _ => &mut [],
            };
            for name in names {
                if let Some(new) = new_name(name) {
                    *name = new;
                }
            }
        });
    }
}

impl Walk for Term {
    fn roots<'a>(&'a self, visit: &mut dyn FnMut(&'a Term)) {
        visit(self);
    }

    fn roots_mut(&mut self, visit: &mut dyn FnMut(&mut Term)) {
        visit(self);
    }
}

impl<T: Walk> Walk for [T] {
    fn roots<'a>(&'a self, visit: &mut dyn FnMut(&'a Term)) {
        for item in self {
            item.roots(visit);
        }
    }

    fn roots_mut(&mut self, visit: &mut dyn FnMut(&mut Term)) {
        for item in self {
            item.roots_mut(visit);
        }
    }
}

impl Walk for Literal {
    fn roots<'a>(&'a self, visit: &mut dyn FnMut(&'a Term)) {
        match &self.kind {
            LiteralKind::Atom(atom) | LiteralKind::Negation(atom) => atom.roots(visit),
            LiteralKind::Compare(_, operands) | LiteralKind::Test { operands, .. } => {
                operands.roots(visit);
            }
            LiteralKind::Or(alternatives) => alternatives.iter().for_each(|body| body.roots(visit)),
            LiteralKind::Truth(_) => {}
        }
    }

    fn roots_mut(&mut self, visit: &mut dyn FnMut(&mut Term)) {
        match &mut self.kind {
            LiteralKind::Atom(atom) | LiteralKind::Negation(atom) => atom.roots_mut(visit),
            LiteralKind::Compare(_, operands) | LiteralKind::Test { operands, .. } => {
                operands.roots_mut(visit);
            }
            LiteralKind::Or(alternatives) => {
                alternatives.iter_mut().for_each(|body| body.roots_mut(visit));
            }
            LiteralKind::Truth(_) => {}
        }
    }
}

/// Walks a node through its fields.
macro_rules! walk_fields {
    ($node:ty: $($field:ident),+) => {
        impl Walk for $node {
            fn roots<'a>(&'a self, visit: &mut dyn FnMut(&'a Term)) {
                $(self.$field.roots(visit);)+
            }

            fn roots_mut(&mut self, visit: &mut dyn FnMut(&mut Term)) {
                $(self.$field.roots_mut(visit);)+
            }
        }
    };
}

impl<T: Walk> Walk for Option<T> {
    fn roots<'a>(&'a self, visit: &mut dyn FnMut(&'a Term)) {
        self.as_slice().roots(visit);
    }

    fn roots_mut(&mut self, visit: &mut dyn FnMut(&mut Term)) {
        self.as_mut_slice().roots_mut(visit);
    }
}

walk_fields!(Atom: arguments);
walk_fields!(Aggregate: target, body);
walk_fields!(Clause: head, dominating, body);
walk_fields!(Rule: heads, dominating, body);

/// How a rule's body uses a relation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Usage {
    Positive,
    Negated,
    /// Inside an aggregate, negated or not.
    Aggregated,
}

impl Clause {
    /// A head with a range or an aggregate makes a rule, even without a body.
    pub(crate) fn is_fact(&self) -> bool {
        self.body.is_empty()
            && self.dominating.is_none()
            && self.find_term(Term::is_generator).is_none()
    }

    /// Visits each atom that the clause reads.
    pub(crate) fn visit_atoms<'a>(&'a self, visit: &mut dyn FnMut(&'a Atom, Usage)) {
        for literal in &self.body {
            match &literal.kind {
                LiteralKind::Atom(atom) => visit(atom, Usage::Positive),
                LiteralKind::Negation(atom) => visit(atom, Usage::Negated),
                _ => {}
            }
        }
        self.walk(&mut |term| {
            for literal in term.as_aggregate().iter().flat_map(|aggregate| &aggregate.body) {
                if let LiteralKind::Atom(atom) | LiteralKind::Negation(atom) = &literal.kind {
                    visit(atom, Usage::Aggregated);
                }
            }
        });
    }
}

impl Rule {
    /// Visits each atom, in heads too.
    pub(crate) fn visit_atoms_mut(&mut self, visit: &mut dyn FnMut(&mut Atom)) {
        fn in_body(body: &mut [Literal], visit: &mut dyn FnMut(&mut Atom)) {
            for literal in body {
                match &mut literal.kind {
                    LiteralKind::Atom(atom) | LiteralKind::Negation(atom) => visit(atom),
                    LiteralKind::Or(bodies) => {
                        bodies.iter_mut().for_each(|body| in_body(body, visit))
                    }
                    _ => {}
                }
            }
        }
        self.heads.iter_mut().chain(&mut self.dominating).for_each(&mut *visit);
        in_body(&mut self.body, visit);
        self.walk_mut(&mut |term| {
            if let TermKind::Aggregate(aggregate) = &mut term.kind {
                in_body(&mut aggregate.body, visit);
            }
        });
    }
}

/// The number of literals and terms in `body`.
pub(crate) fn body_size(body: &[Literal]) -> usize {
    let nested = |literal: &Literal| match &literal.kind {
        LiteralKind::Or(bodies) => bodies.iter().map(|body| body_size(body)).sum(),
        _ => literal.size(),
    };
    1 + body.iter().map(nested).sum::<usize>()
}
