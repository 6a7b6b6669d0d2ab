//! A query in plain English, for schemas that come with no vocabulary.

use std::collections::BTreeMap;

use squid_dl_facts::Schema;

use super::tidy::tidy;
use super::{Atom, Literal, Op, Query, Term, TextMatch, Var, names, words};

impl Query {
    /// Reads the rules out, with the names that their variables have in Datalog.
    pub(crate) fn reading(&self, schema: &Schema) -> String {
        let mut reading = String::new();
        let mut last_head = String::new();
        for rule in self.rules.iter().map(tidy) {
            let reader = Reader { schema, names: names::variables(&rule, &self.columns, schema) };
            let head = format!("{}({})", self.name, reader.terms(&rule.head).join(", "));
            reading += &match (reading.is_empty(), head == last_head) {
                (true, _) => format!("{head} holds when "),
                (false, true) => "; or when ".to_owned(),
                (false, false) => format!("; also, {head} holds when "),
            };
            reading += &reader.body(&rule.body);
            last_head = head;
        }
        reading + "."
    }
}

pub(super) struct Reader<'a> {
    pub(super) schema: &'a Schema,
    pub(super) names: BTreeMap<Var, String>,
}

impl Reader<'_> {
    fn body(&self, body: &[Literal]) -> String {
        let parts: Vec<String> = body.iter().map(|literal| self.literal(literal, true)).collect();
        match parts.split_last() {
            Some((last, earlier @ [_, ..])) => format!("{}, and {last}", earlier.join(", ")),
            _ => parts.concat(),
        }
    }

    pub(super) fn literal(&self, literal: &Literal, holds: bool) -> String {
        match literal {
            Literal::Atom(atom) => self.atom(atom, holds),
            Literal::Match { var, how, text } => {
                let verbs = match how {
                    TextMatch::Equal => ["is not", "is"],
                    TextMatch::Prefix => ["does not start with", "starts with"],
                    TextMatch::Suffix => ["does not end with", "ends with"],
                    TextMatch::Contains => ["does not contain", "contains"],
                };
                let text = squid_dl_facts::string_literal(text);
                format!("{} {} {text}", self.names[var], verbs[usize::from(holds)])
            }
            Literal::Compare(left, op, right) => {
                let op = if holds { *op } else { op.negated() };
                format!("{} {} {}", self.term(left), comparison(op), self.term(right))
            }
            Literal::Not(body) if let [only] = body.as_slice() => self.literal(only, !holds),
            _ if !holds => format!("it is false that {}", self.literal(literal, true)),
            Literal::Not(body) => format!("it is false that ({})", self.body(body)),
            Literal::Count { counted, body, op, amount } => {
                let (name, body) = (&self.names[counted], self.body(body));
                format!("the number of {name} for which ({body}) {} {amount}", comparison(*op))
            }
            Literal::AnyOf(bodies) => {
                let bodies: Vec<String> = bodies.iter().map(|body| self.body(body)).collect();
                format!("either {}", bodies.join(" or "))
            }
        }
    }

    fn atom(&self, atom: &Atom, holds: bool) -> String {
        let (name, terms) = (&atom.relation, self.terms(&atom.terms));
        let [is, has, article, relates] = if holds {
            ["is", "has", "a", "relates"]
        } else {
            ["is not", "has no", "no", "does not relate"]
        };
        let spelled = words(name);
        let verb = match spelled.split_first() {
            Some((verb, rest @ [_, ..])) if verb == "is" => {
                Some(format!("{is} {}", rest.join(" ")))
            }
            Some((verb, rest @ [_, ..])) if verb == "has" => {
                Some(format!("{has} {}", rest.join(" ")))
            }
            _ => None,
        };
        let columns = self.schema.relation(name).map_or(&[][..], |relation| &relation.columns);
        let is_named = columns.iter().all(|column| words(&column.name).concat().len() > 1);
        match (terms.as_slice(), verb) {
            ([only], Some(verb)) => format!("{only} {verb}"),
            ([only], None) => format!("{only} {is} in {name}"),
            ([subject, object], Some(verb)) => format!("{subject} {verb} {object}"),
            ([from, to], None) => format!("{name} {relates} {from} to {to}"),
            _ if is_named => {
                let cells = columns
                    .iter()
                    .zip(&terms)
                    .zip(&atom.terms)
                    .filter(|(_, term)| **term != Term::Any);
                let cell = |((column, term), _): ((&squid_dl_facts::Column, &String), _)| {
                    match column.name == *term {
                        true => format!("this {term}"),
                        false => format!("{} = {term}", column.name),
                    }
                };
                format!(
                    "{name} has {article} row with ({})",
                    cells.map(cell).collect::<Vec<_>>().join(", ")
                )
            }
            _ => format!("{name} has {article} row ({})", terms.join(", ")),
        }
    }

    fn terms(&self, terms: &[Term]) -> Vec<String> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    pub(super) fn term(&self, term: &Term) -> String {
        match term {
            Term::Var(var) => self.names[var].clone(),
            Term::Any => "anything".to_owned(),
            Term::Const(constant) => constant.to_string(),
            Term::Length(var) => format!("the length of {}", self.names[var]),
            Term::Difference(a, b) => format!("{} minus {}", self.names[a], self.names[b]),
        }
    }
}

fn comparison(op: Op) -> &'static str {
    match op {
        Op::Eq => "is",
        Op::Ne => "is not",
        Op::Lt => "is less than",
        Op::Le => "is at most",
        Op::Gt => "is more than",
        Op::Ge => "is at least",
    }
}
