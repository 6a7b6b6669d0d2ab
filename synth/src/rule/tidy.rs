//! Brings a rule into the form that a person would write, without changing its meaning.
//!
//! Afterwards no two scopes share a local variable, a variable that is used once is `_`, and one
//! that is only tested for equality with a constant has become that constant.

use std::collections::BTreeMap;

use super::{Atom, Constant, Literal, Op, Rule, Term, TextMatch, Var};

pub(super) fn tidy(rule: &Rule) -> Rule {
    let mut renamer = Renamer::default();
    let mut scope = BTreeMap::new();
    let mut body = renamer.body(&rule.body, &mut scope);
    let head: Vec<Term> = rule.head.iter().map(|term| renamer.term(term, &mut scope)).collect();

    let mut uses = vec![0; renamer.originals.len()];
    for var in body.iter().flat_map(Literal::vars).chain(head.iter().filter_map(Term::var)) {
        uses[var.index()] += 1;
    }
    simplify(&mut body, &uses);

    let names = (0..).map(Var).zip(&renamer.originals);
    let names = names.filter_map(|(var, original)| Some((var, rule.names.get(original)?.clone())));
    Rule { head, body, names: names.collect() }
}

type Scope = BTreeMap<Var, Var>;

/// Numbers variables from zero, giving each scope its own.
#[derive(Default)]
struct Renamer {
    originals: Vec<Var>,
}

impl Renamer {
    fn var(&mut self, var: Var, scope: &mut Scope) -> Var {
        *scope.entry(var).or_insert_with(|| {
            self.originals.push(var);
            Var(self.originals.len() as u32 - 1)
        })
    }

    fn term(&mut self, term: &Term, scope: &mut Scope) -> Term {
        match term {
            Term::Var(var) => Term::Var(self.var(*var, scope)),
            Term::Length(var) => Term::Length(self.var(*var, scope)),
            Term::Difference(a, b) => Term::Difference(self.var(*a, scope), self.var(*b, scope)),
            Term::Any | Term::Const(_) => term.clone(),
        }
    }

    fn body(&mut self, body: &[Literal], scope: &mut Scope) -> Vec<Literal> {
        for atom in body.iter().filter(|literal| matches!(literal, Literal::Atom(_))) {
            for var in atom.vars() {
                self.var(var, scope);
            }
        }
        body.iter().map(|literal| self.literal(literal, scope)).collect()
    }

    fn literal(&mut self, literal: &Literal, scope: &mut Scope) -> Literal {
        match literal {
            Literal::Atom(Atom { relation, terms }) => Literal::Atom(Atom {
                relation: relation.clone(),
                terms: terms.iter().map(|term| self.term(term, scope)).collect(),
            }),
            Literal::Match { var, how, text } => {
                Literal::Match { var: self.var(*var, scope), how: *how, text: text.clone() }
            }
            Literal::Compare(left, op, right) => {
                Literal::Compare(self.term(left, scope), *op, self.term(right, scope))
            }
            Literal::Not(body) => Literal::Not(self.body(body, &mut scope.clone())),
            Literal::Count { counted, body, op, amount } => {
                let mut inner = scope.clone();
                let body = self.body(body, &mut inner);
                let counted = self.var(*counted, &mut inner);
                Literal::Count { counted, body, op: *op, amount: *amount }
            }
            Literal::AnyOf(bodies) => Literal::AnyOf(
                bodies.iter().map(|body| self.body(body, &mut scope.clone())).collect(),
            ),
        }
    }
}

fn simplify(body: &mut Vec<Literal>, uses: &[usize]) {
    let mut position = 0;
    while position < body.len() {
        let inlined = equality(&body[position]).filter(|(var, _)| uses[var.index()] == 2).and_then(
            |(var, constant)| {
                let place = atom_terms(body).find(|term| term.var() == Some(var))?;
                *place = Term::Const(constant);
                Some(())
            },
        );
        match inlined {
            Some(()) => drop(body.remove(position)),
            None => position += 1,
        }
    }
    for term in atom_terms(body) {
        if term.var().is_some_and(|var| uses[var.index()] == 1) {
            *term = Term::Any;
        }
    }
    drop_subsumed(body);
    for literal in body {
        match literal {
            Literal::Not(body) | Literal::Count { body, .. } => simplify(body, uses),
            Literal::AnyOf(bodies) => bodies.iter_mut().for_each(|body| simplify(body, uses)),
            _ => {}
        }
    }
}

/// Drops each atom that another says too, with no less in any column.
fn drop_subsumed(body: &mut Vec<Literal>) {
    for position in (0..body.len()).rev() {
        let Literal::Atom(weak) = &body[position] else { continue };
        let implies = |(other, literal): (usize, &Literal)| match literal {
            Literal::Atom(strong) if other != position && strong.relation == weak.relation => {
                weak.terms.iter().zip(&strong.terms).all(|(a, b)| *a == Term::Any || a == b)
            }
            _ => false,
        };
        if body.iter().enumerate().any(implies) {
            body.remove(position);
        }
    }
}

fn equality(literal: &Literal) -> Option<(Var, Constant)> {
    match literal {
        Literal::Match { var, how: TextMatch::Equal, text } => {
            Some((*var, Constant::Text(text.clone())))
        }
        Literal::Compare(Term::Var(var), Op::Eq, Term::Const(constant)) => {
            Some((*var, constant.clone()))
        }
        _ => None,
    }
}

fn atom_terms(body: &mut [Literal]) -> impl Iterator<Item = &mut Term> {
    body.iter_mut().flat_map(|literal| match literal {
        Literal::Atom(atom) => atom.terms.as_mut_slice(),
        _ => &mut [],
    })
}
