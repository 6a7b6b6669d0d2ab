//! The programs under test, and their text.

use std::collections::BTreeSet;
use std::fmt;

pub(crate) type Rows = BTreeSet<Vec<i32>>;

pub(crate) struct Case {
    pub(crate) relations: Vec<Relation>,
    pub(crate) rules: Vec<Rule>,
}

pub(crate) struct Relation {
    pub(crate) arity: usize,
    /// Rules may negate and aggregate only relations of a lower level.
    pub(crate) level: usize,
    pub(crate) kind: Kind,
    pub(crate) facts: Rows,
    pub(crate) is_input: bool,
    pub(crate) is_output: bool,
    pub(crate) is_counted: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Plain,
    Equivalence,
    /// Keeps the least last column for each value of the others, by subsumption.
    Least,
}

pub(crate) struct Rule {
    pub(crate) head: Atom,
    /// In an order that binds each variable before it is needed.
    pub(crate) body: Vec<Literal>,
    /// The order in which the body is written.
    pub(crate) written_order: Vec<usize>,
}

#[derive(Clone)]
pub(crate) struct Atom {
    pub(crate) relation: usize,
    pub(crate) terms: Vec<Term>,
}

#[derive(Clone)]
pub(crate) enum Term {
    Variable(usize),
    Constant(i32),
    Wildcard,
    /// `(a + b) % modulus`, which keeps recursion finite.
    Sum(usize, usize, i32),
}

pub(crate) enum Literal {
    Atom(Atom),
    Negation(Atom),
    Compare(Term, &'static str, Term),
    Assign(usize, Term),
    Either(Atom, Atom),
    Aggregate { result: usize, fold: &'static str, target: usize, body: Vec<Literal> },
}

fn list<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Term::Variable(variable) => write!(f, "v{variable}"),
            Term::Constant(number) => write!(f, "{number}"),
            Term::Wildcard => write!(f, "_"),
            Term::Sum(a, b, modulus) => write!(f, "(v{a} + v{b}) % {modulus}"),
        }
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "r{}({})", self.relation, list(&self.terms))
    }
}

impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Literal::Atom(atom) => write!(f, "{atom}"),
            Literal::Negation(atom) => write!(f, "!{atom}"),
            Literal::Compare(left, operator, right) => write!(f, "{left} {operator} {right}"),
            Literal::Assign(variable, term) => write!(f, "v{variable} = {term}"),
            Literal::Either(left, right) => write!(f, "({left}; {right})"),
            Literal::Aggregate { result, fold: "count", body, .. } => {
                write!(f, "v{result} = count : {{ {} }}", list(body))
            }
            Literal::Aggregate { result, fold, target, body } => {
                write!(f, "v{result} = {fold} v{target} : {{ {} }}", list(body))
            }
        }
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, relation) in self.relations.iter().enumerate() {
            let columns = list((0..relation.arity).map(|column| format!("c{column}: number")));
            let qualifier = if relation.kind == Kind::Equivalence { " eqrel" } else { "" };
            writeln!(f, ".decl r{index}({columns}){qualifier}")?;
            if relation.is_input {
                writeln!(f, ".input r{index} // {:?}", relation.facts)?;
            }
            if relation.is_output {
                writeln!(f, ".output r{index}")?;
            } else if relation.is_counted {
                writeln!(f, ".printsize r{index}")?;
            }
            if relation.kind == Kind::Least {
                let key: String =
                    (1..relation.arity).map(|column| format!("k{column}, ")).collect();
                writeln!(f, "r{index}({key}more) <= r{index}({key}less) :- less < more.")?;
            }
        }
        for rule in &self.rules {
            let body = list(rule.written_order.iter().map(|&position| &rule.body[position]));
            writeln!(f, "{} :- {body}.", rule.head)?;
        }
        Ok(())
    }
}
