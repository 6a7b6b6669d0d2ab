//! Turns a pattern into a rule that the writers can print.

use std::cmp::Reverse;

use squid_dl_facts::Primitive;

use super::pattern::{Check, Join, Pattern, Test, Vars};
use super::world::World;
use crate::rule::{Atom, Constant, Literal, Rule, Term, Var};

impl Pattern {
    pub(super) fn to_rule(&self, world: &World) -> Rule {
        let terms = |vars: &Vars| vars.iter().copied().map(Term::Var).collect();
        let joins = self.reading_order().into_iter().map(|join| {
            let relation = world.relation(join.table).name.clone();
            Literal::Atom(Atom { relation, terms: terms(&join.vars) })
        });
        let tests = self.tests.iter().map(|test| self.literal(test, world));
        Rule::new(terms(&self.head), joins.chain(tests).collect())
    }

    /// The joins as a walk from the head's first variable: each follows on from the latest
    /// variable that it can, and those that bring in no new one come as early as they can.
    fn reading_order(&self) -> Vec<&Join> {
        let (mut rest, mut order): (Vec<&Join>, Vec<&Join>) = (self.joins.iter().collect(), vec![]);
        let mut met = vec![self.head[0]];
        let rank = |join: &Join, met: &[Var]| {
            let latest = met.iter().rposition(|var| join.vars.contains(var));
            let is_new = |var: &&Var| !met.contains(var) && self.places(**var).count() > 1;
            let outputs = join.vars.iter().filter(|var| self.head.contains(var)).count();
            let is_test = met.len() > 1 && join.vars.iter().find(is_new).is_none();
            Reverse((latest.is_some(), is_test, latest, outputs))
        };
        while let Some(next) = (0..rest.len()).min_by_key(|&at| rank(rest[at], &met)) {
            let join = rest.remove(next);
            let new: Vec<Var> =
                join.vars.iter().copied().filter(|var| !met.contains(var)).collect();
            met.extend(new);
            order.push(join);
        }
        order
    }

    fn literal(&self, test: &Test, world: &World) -> Literal {
        let var = test.vars[0];
        match &test.check {
            Check::Absent(table, given) => {
                let mut vars = test.vars.iter().copied().map(Term::Var);
                let term =
                    |&given: &bool| given.then(|| vars.next()).flatten().unwrap_or(Term::Any);
                let relation = world.relation(*table).name.clone();
                Literal::Not(vec![Literal::Atom(Atom {
                    relation,
                    terms: given.iter().map(term).collect(),
                })])
            }
            Check::Compare(op) => Literal::Compare(Term::Var(var), *op, Term::Var(test.vars[1])),
            Check::Amount { op, bits, .. } => {
                let amount = f64::from_bits(*bits);
                let constant = match self.primitive(var, world) {
                    Some(Primitive::Unsigned) => Constant::Unsigned(amount as u32),
                    Some(Primitive::Float) => Constant::Float(amount as f32),
                    _ => Constant::Number(amount as i32),
                };
                Literal::Compare(Term::Var(var), *op, Term::Const(constant))
            }
            Check::Text { how, text, negated, .. } => {
                let test = Literal::Match { var, how: *how, text: text.clone() };
                if *negated { Literal::Not(vec![test]) } else { test }
            }
        }
    }
}
