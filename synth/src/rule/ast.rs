//! The parts of a query.

use std::collections::{BTreeMap, BTreeSet};

use squid_dl_facts::Column;

/// A union of rules that derives one relation from the relations of a schema.
#[derive(Clone, Debug, PartialEq)]
pub struct Query {
    pub(crate) name: String,
    pub(crate) columns: Vec<Column>,
    pub(crate) rules: Vec<Rule>,
}

impl Query {
    pub(crate) fn new(name: impl Into<String>, columns: Vec<Column>, rules: Vec<Rule>) -> Self {
        Self { name: name.into(), columns, rules }
    }

    /// The name of the relation that the query derives.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The columns of that relation.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The names of the schema's relations that the query reads, in alphabetical order.
    pub fn inputs(&self) -> Vec<&str> {
        let mut names = BTreeSet::new();
        for literal in self.rules.iter().flat_map(|rule| &rule.body) {
            literal.visit(&mut |part| {
                if let Literal::Atom(atom) = part {
                    names.insert(atom.relation.as_str());
                }
            });
        }
        names.into_iter().collect()
    }
}

/// `head :- body`. The atoms directly in the body bind every variable of the head.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Rule {
    pub(crate) head: Vec<Term>,
    pub(crate) body: Vec<Literal>,
    /// Names to prefer to those that the columns suggest.
    pub(crate) names: BTreeMap<Var, String>,
}

impl Rule {
    pub(crate) fn new(head: Vec<Term>, body: Vec<Literal>) -> Self {
        Self { head, body, names: BTreeMap::new() }
    }
}

/// A variable of one rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Var(pub(crate) u32);

impl Var {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Term {
    Var(Var),
    Any,
    Const(Constant),
    /// The number of bytes in a symbol. This and the next stand in comparisons only.
    Length(Var),
    /// The first number minus the second.
    Difference(Var, Var),
}

impl Term {
    pub(crate) fn var(&self) -> Option<Var> {
        match self {
            Self::Var(var) => Some(*var),
            _ => None,
        }
    }

    /// Every occurrence of a variable.
    pub(crate) fn vars(&self) -> Vec<Var> {
        match self {
            Self::Var(var) | Self::Length(var) => vec![*var],
            Self::Difference(left, right) => vec![*left, *right],
            Self::Any | Self::Const(_) => Vec::new(),
        }
    }
}

/// A literal value. Programs are UTF-8, so other bytes cannot be a constant; floats are finite.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Constant {
    Text(String),
    Number(i32),
    Unsigned(u32),
    Float(f32),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Atom {
    pub(crate) relation: String,
    pub(crate) terms: Vec<Term>,
}

/// One condition of a body.
///
/// A variable belongs to the outermost body that has it directly in an atom. So one that no
/// enclosing body binds is local to the nested body, where an atom must bind it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Literal {
    Atom(Atom),
    /// The symbol in `var` equals, starts with, ends with or contains `text`.
    Match {
        var: Var,
        how: TextMatch,
        text: String,
    },
    Compare(Term, Op, Term),
    /// The nested body has no solution.
    Not(Vec<Literal>),
    /// Compares the number of distinct values of the local `counted` with `amount`.
    Count {
        counted: Var,
        body: Vec<Literal>,
        op: Op,
        amount: u32,
    },
    /// One of the nested bodies has a solution.
    AnyOf(Vec<Vec<Literal>>),
}

impl Literal {
    /// The bodies nested directly in this literal.
    pub(crate) fn bodies(&self) -> &[Vec<Literal>] {
        match self {
            Self::Not(body) | Self::Count { body, .. } => std::slice::from_ref(body),
            Self::AnyOf(bodies) => bodies,
            _ => &[],
        }
    }

    /// Calls `visit` on this literal and on all that are nested in it.
    pub(crate) fn visit<'a>(&'a self, visit: &mut impl FnMut(&'a Literal)) {
        visit(self);
        for literal in self.bodies().iter().flatten() {
            literal.visit(visit);
        }
    }

    /// Every occurrence of a variable, at any depth.
    pub(crate) fn vars(&self) -> Vec<Var> {
        let mut vars = Vec::new();
        self.visit(&mut |literal| match literal {
            Self::Atom(atom) => vars.extend(atom.terms.iter().filter_map(Term::var)),
            Self::Match { var, .. } | Self::Count { counted: var, .. } => vars.push(*var),
            Self::Compare(left, _, right) => vars.extend([left.vars(), right.vars()].concat()),
            Self::Not(_) | Self::AnyOf(_) => {}
        });
        vars
    }
}

/// The paper's four string constraints, strongest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum TextMatch {
    Equal,
    Prefix,
    Suffix,
    Contains,
}

impl TextMatch {
    /// Whether `value` equals, starts with, ends with or contains `text`.
    pub(crate) fn holds(self, value: &[u8], text: &[u8]) -> bool {
        match self {
            Self::Equal => value == text,
            Self::Prefix => value.starts_with(text),
            Self::Suffix => value.ends_with(text),
            Self::Contains => text.is_empty() || value.windows(text.len()).any(|part| part == text),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Op {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

impl Op {
    pub(crate) fn holds<T: PartialOrd>(self, left: T, right: T) -> bool {
        match self {
            Self::Eq => left == right,
            Self::Ne => left != right,
            Self::Lt => left < right,
            Self::Le => left <= right,
            Self::Gt => left > right,
            Self::Ge => left >= right,
        }
    }

    pub(crate) fn negated(self) -> Self {
        match self {
            Self::Eq => Self::Ne,
            Self::Ne => Self::Eq,
            Self::Lt => Self::Ge,
            Self::Le => Self::Gt,
            Self::Gt => Self::Le,
            Self::Ge => Self::Lt,
        }
    }

    /// The operator as Datalog spells it.
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Eq => "=",
            Self::Ne => "!=",
            Self::Lt => "<",
            Self::Le => "<=",
            Self::Gt => ">",
            Self::Ge => ">=",
        }
    }
}
