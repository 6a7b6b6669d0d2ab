//! The definition of stratified Datalog, run as it reads: nested loops, until nothing changes.

use std::cell::Cell;
use std::collections::BTreeMap;

use crate::model::{Atom, Case, Kind, Literal, Rows, Term};

/// A case that needs more row visits than this is passed over, to keep the test quick.
const BUDGET: usize = 1_000_000;

type Binding = [Option<i32>; 32];

struct Facts {
    relations: Vec<Rows>,
    visits: Cell<usize>,
}

pub(crate) fn evaluate(case: &Case) -> Option<Vec<Rows>> {
    let relations = case.relations.iter().map(|relation| relation.facts.clone()).collect();
    let mut facts = Facts { relations, visits: Cell::new(0) };
    for level in 0..=case.relations.iter().map(|relation| relation.level).max()? {
        loop {
            let mut next = facts.relations.clone();
            for rule in
                case.rules.iter().filter(|rule| case.relations[rule.head.relation].level == level)
            {
                for binding in facts.solve(&rule.body, [None; 32]) {
                    let row = rule.head.terms.iter().map(|term| value(term, &binding).unwrap());
                    next[rule.head.relation].insert(row.collect());
                }
            }
            for (relation, rows) in case.relations.iter().zip(&mut next) {
                match relation.kind {
                    Kind::Plain => {}
                    Kind::Equivalence => *rows = equivalence(rows),
                    Kind::Least => *rows = least(rows),
                }
            }
            if facts.visits.get() > BUDGET {
                return None;
            }
            if std::mem::replace(&mut facts.relations, next) == facts.relations {
                break;
            }
        }
    }
    Some(facts.relations)
}

impl Facts {
    fn solve(&self, body: &[Literal], start: Binding) -> Vec<Binding> {
        body.iter().fold(vec![start], |bindings, literal| {
            bindings.into_iter().flat_map(|binding| self.extend(literal, binding)).collect()
        })
    }

    fn extend(&self, literal: &Literal, binding: Binding) -> Vec<Binding> {
        let only_if = |holds: bool| if holds { vec![binding] } else { Vec::new() };
        let with = |variable: usize, value: Option<i32>| {
            let mut extended = binding;
            extended[variable] = value;
            Vec::from_iter(value.map(|_| extended))
        };
        match literal {
            Literal::Atom(atom) => self.matches(atom, binding),
            Literal::Negation(atom) => only_if(self.matches(atom, binding).is_empty()),
            Literal::Either(left, right) => {
                [self.matches(left, binding), self.matches(right, binding)].concat()
            }
            Literal::Assign(variable, term) => with(*variable, value(term, &binding)),
            Literal::Compare(left, operator, right) => {
                let (left, right) = (value(left, &binding), value(right, &binding));
                only_if(match *operator {
                    "=" => left == right,
                    "!=" => left != right,
                    "<" => left < right,
                    "<=" => left <= right,
                    ">" => left > right,
                    _ => left >= right,
                })
            }
            Literal::Aggregate { result, fold, target, body } => {
                let solutions = self.solve(body, binding);
                let targets = solutions.iter().filter_map(|solution| solution[*target]);
                let folded = match *fold {
                    "count" => Some(solutions.len() as i32),
                    "sum" => Some(targets.fold(0, i32::wrapping_add)),
                    "min" => targets.min(),
                    _ => targets.max(),
                };
                with(*result, folded)
            }
        }
    }

    fn matches(&self, atom: &Atom, binding: Binding) -> Vec<Binding> {
        let rows = &self.relations[atom.relation];
        self.visits.set(self.visits.get() + rows.len());
        if self.visits.get() > BUDGET {
            return Vec::new();
        }
        let unify = |row: &Vec<i32>| {
            let mut binding = binding;
            for (term, &cell) in atom.terms.iter().zip(row) {
                match (term, value(term, &binding)) {
                    (_, Some(known)) if known != cell => return None,
                    (Term::Variable(variable), None) => binding[*variable] = Some(cell),
                    _ => {}
                }
            }
            Some(binding)
        };
        rows.iter().filter_map(unify).collect()
    }
}

fn value(term: &Term, binding: &Binding) -> Option<i32> {
    match *term {
        Term::Variable(variable) => binding[variable],
        Term::Constant(number) => Some(number),
        Term::Wildcard => None,
        Term::Sum(a, b, modulus) => Some(binding[a]?.wrapping_add(binding[b]?) % modulus),
    }
}

fn equivalence(pairs: &Rows) -> Rows {
    let mut class: BTreeMap<i32, i32> =
        pairs.iter().flatten().map(|&member| (member, member)).collect();
    for pair in pairs {
        let (merged, kept) = (class[&pair[0]], class[&pair[1]]);
        class.values_mut().filter(|name| **name == merged).for_each(|name| *name = kept);
    }
    let fellows = |(&a, name)| {
        class.iter().filter(move |(_, other)| *other == name).map(move |(&b, _)| vec![a, b])
    };
    class.iter().flat_map(fellows).collect()
}

/// Rows are sorted, so the first with each key is its least.
fn least(rows: &Rows) -> Rows {
    let mut rows: Vec<Vec<i32>> = rows.iter().cloned().collect();
    rows.dedup_by(|a, b| a[..a.len() - 1] == b[..b.len() - 1]);
    rows.into_iter().collect()
}
