//! Flattens a query into the program that the Datalog and SQL writers print.
//!
//! Datalog negates single atoms only, and SQL engines differ in how deeply they correlate
//! subqueries. So a nested body under a negation or a count becomes a helper relation.

use std::collections::{BTreeMap, BTreeSet};

use squid_dl_facts::{Column, Relation, Schema};

use super::names;
use super::tidy::tidy;
use super::{Atom, Literal, Op, Query, Rule, Term, TextMatch, Var};

pub(super) struct Program {
    /// The query's schema, and the derived relations.
    pub(super) schema: Schema,
    pub(super) inputs: Vec<String>,
    /// Helpers before their users, and the query's own relation last.
    pub(super) derived: Vec<(String, Vec<Clause>)>,
}

pub(super) struct Clause {
    pub(super) head: Vec<Term>,
    pub(super) body: Vec<Goal>,
    pub(super) names: BTreeMap<Var, String>,
}

impl Clause {
    /// `names` may hold those of other clauses too.
    fn new(head: Vec<Term>, body: Vec<Goal>, names: &BTreeMap<Var, String>) -> Self {
        let own = head.iter().flat_map(Term::vars).chain(body.iter().flat_map(Goal::vars));
        let names = names::among(&own.collect(), names);
        Self { head, body, names }
    }
}

#[derive(Clone)]
pub(super) enum Goal {
    Holds(Atom),
    Fails(Atom),
    Match {
        var: Var,
        how: TextMatch,
        text: String,
        negated: bool,
    },
    Compare(Term, Op, Term),
    /// Counts the rows that match an atom. They differ in column `counted`, which is `_`.
    Count {
        rows: Atom,
        counted: usize,
        op: Op,
        amount: u32,
    },
    AnyOf(Vec<Vec<Goal>>),
}

impl Goal {
    fn vars(&self) -> Vec<Var> {
        match self {
            Self::Holds(atom) | Self::Fails(atom) | Self::Count { rows: atom, .. } => {
                vars(atom).collect()
            }
            Self::Match { var, .. } => vec![*var],
            Self::Compare(left, _, right) => [left.vars(), right.vars()].concat(),
            Self::AnyOf(bodies) => bodies.iter().flatten().flat_map(Self::vars).collect(),
        }
    }
}

impl Program {
    pub(super) fn new(query: &Query, schema: &Schema) -> Self {
        let inputs = query.inputs().into_iter().map(str::to_owned).collect();
        let mut program = Self { schema: schema.clone(), inputs, derived: Vec::new() };
        let Query { name, columns, rules } = query;
        program.schema.add_relation(Relation::new(name, columns.clone()));
        let clauses = rules.iter().map(|rule| program.clause(rule, columns)).collect();
        program.derived.push((name.clone(), clauses));
        program
    }

    fn clause(&mut self, rule: &Rule, columns: &[Column]) -> Clause {
        let rule = tidy(rule);
        let names = names::variables(&rule, columns, &self.schema);
        let body = Flattener { program: self, names: &names }.body(&rule.body, &[]);
        Clause::new(rule.head, body, &names)
    }

    pub(super) fn relation(&self, name: &str) -> &Relation {
        self.schema.relation(name).expect("a query uses the relations of its schema")
    }

    /// The column of the narrowest type among those in which `atoms` have `var`.
    pub(super) fn narrowest<'a>(
        &self,
        var: Var,
        atoms: impl IntoIterator<Item = &'a Atom>,
    ) -> Option<&Column> {
        let places =
            atoms.into_iter().flat_map(|a| a.terms.iter().zip(&self.relation(&a.relation).columns));
        let columns = places.filter(|(term, _)| term.var() == Some(var)).map(|(_, column)| column);
        columns.reduce(|best, column| {
            if self.schema.is_subtype(&best.type_name, &column.type_name) { best } else { column }
        })
    }
}

struct Flattener<'a> {
    program: &'a mut Program,
    names: &'a BTreeMap<Var, String>,
}

impl Flattener<'_> {
    /// `enclosing` holds the atoms of the bodies around this one.
    fn body(&mut self, body: &[Literal], enclosing: &[&Atom]) -> Vec<Goal> {
        let scope: Vec<&Atom> = enclosing.iter().copied().chain(atoms(body)).collect();
        body.iter().map(|literal| self.literal(literal, &scope)).collect()
    }

    fn literal(&mut self, literal: &Literal, scope: &[&Atom]) -> Goal {
        match literal {
            Literal::Atom(atom) => Goal::Holds(atom.clone()),
            Literal::Match { var, how, text } => {
                Goal::Match { var: *var, how: *how, text: text.clone(), negated: false }
            }
            Literal::Compare(left, op, right) => Goal::Compare(left.clone(), *op, right.clone()),
            Literal::Not(body) => self.negation(body, scope),
            Literal::Count { counted, body, op, amount } => {
                let mut rows = self.counted_rows(*counted, body, scope);
                let counted = rows.terms.iter().position(|term| term.var() == Some(*counted));
                let counted = counted.expect("an atom binds the counted variable");
                rows.terms[counted] = Term::Any;
                Goal::Count { rows, counted, op: *op, amount: *amount }
            }
            Literal::AnyOf(bodies) => {
                Goal::AnyOf(bodies.iter().map(|body| self.body(body, scope)).collect())
            }
        }
    }

    fn negation(&mut self, body: &[Literal], scope: &[&Atom]) -> Goal {
        match body {
            [Literal::Atom(atom)] if vars(atom).all(|var| binds(scope, var)) => {
                Goal::Fails(atom.clone())
            }
            [Literal::Match { var, how, text }] => {
                Goal::Match { var: *var, how: *how, text: text.clone(), negated: true }
            }
            [Literal::Compare(left, op, right)] => {
                Goal::Compare(left.clone(), op.negated(), right.clone())
            }
            _ => Goal::Fails(self.helper(body, None, scope)),
        }
    }

    /// An atom with one row for each value of `counted`.
    fn counted_rows(&mut self, counted: Var, body: &[Literal], scope: &[&Atom]) -> Atom {
        if let [Literal::Atom(atom)] = body
            && !atom.terms.contains(&Term::Any)
            && vars(atom).filter(|&var| !binds(scope, var)).eq([counted])
        {
            return atom.clone();
        }
        self.helper(body, Some(counted), scope)
    }

    /// Declares a relation over the variables that `body` shares with `scope`, and `counted`.
    fn helper(&mut self, body: &[Literal], counted: Option<Var>, scope: &[&Atom]) -> Atom {
        let used: BTreeSet<Var> = body.iter().flat_map(Literal::vars).collect();
        let (shared, local): (Vec<Var>, Vec<Var>) = used.iter().partition(|&&v| binds(scope, v));
        let mut whole = binders(&shared, body, scope);
        whole.extend_from_slice(body);

        let head: Vec<Var> = shared.into_iter().chain(counted).collect();
        let column_names = names::among(&head.iter().copied().collect(), self.names);
        let column = |&var: &Var| {
            let source = self.program.narrowest(var, atoms(&whole));
            let source = source.expect("the body or a binder binds each column of a helper");
            Column::new(&column_names[&var], &source.type_name, source.primitive)
        };
        let columns: Vec<Column> = head.iter().map(column).collect();
        let uses =
            |var: &&Var| body.iter().flat_map(Literal::vars).filter(|other| other == *var).count();
        let subject = counted.or(local.iter().rev().max_by_key(uses).copied());
        let subject = subject.map(|var| self.names[&var].as_str());
        let name = names::helper(body, subject, &self.program.schema);
        self.program.schema.add_relation(Relation::new(&name, columns));

        let head: Vec<Term> = head.into_iter().map(Term::Var).collect();
        let body = self.body(&whole, &[]);
        let clause = Clause::new(head.clone(), body, self.names);
        self.program.derived.push((name.clone(), vec![clause]));
        Atom { relation: name, terms: head }
    }
}

/// The atoms of `scope` that a helper must repeat, because `body` uses variables of `shared` only
/// in tests. Atoms that link the shared variables stay too, or the helper would be a cross product.
fn binders(shared: &[Var], body: &[Literal], scope: &[&Atom]) -> Vec<Literal> {
    let own: Vec<&Atom> = atoms(body).collect();
    let grounded = |kept: &[&Atom]| shared.iter().all(|&v| binds(&own, v) || binds(kept, v));
    if grounded(&[]) {
        return Vec::new();
    }
    let mut kept = scope.to_vec();
    let groups = group_count(shared, &kept);
    for position in (0..kept.len()).rev() {
        let atom = kept.remove(position);
        if !grounded(&kept) || group_count(shared, &kept) > groups {
            kept.insert(position, atom);
        }
    }
    let uses = |var| kept.iter().flat_map(|atom| vars(atom)).filter(|&v| v == var).count();
    let blank = |term: &Term| match term.var() {
        Some(var) if !shared.contains(&var) && uses(var) == 1 => Term::Any,
        _ => term.clone(),
    };
    let copy = |atom: &&Atom| {
        let terms = atom.terms.iter().map(blank).collect();
        Literal::Atom(Atom { relation: atom.relation.clone(), terms })
    };
    kept.iter().map(copy).collect()
}

/// Into how many groups `atoms` link the variables of `among`.
fn group_count(among: &[Var], atoms: &[&Atom]) -> usize {
    let mut reached = BTreeSet::new();
    let mut groups = 0;
    for &start in among {
        groups += usize::from(!reached.contains(&start));
        let mut pending = vec![start];
        while let Some(var) = pending.pop() {
            if reached.insert(var) {
                let touching = atoms.iter().filter(|atom| vars(atom).any(|v| v == var));
                pending.extend(touching.flat_map(|atom| vars(atom)));
            }
        }
    }
    groups
}

pub(super) fn atoms(body: &[Literal]) -> impl Iterator<Item = &Atom> {
    body.iter().filter_map(|literal| match literal {
        Literal::Atom(atom) => Some(atom),
        _ => None,
    })
}

fn vars(atom: &Atom) -> impl Iterator<Item = Var> {
    atom.terms.iter().filter_map(Term::var)
}

fn binds(scope: &[&Atom], var: Var) -> bool {
    scope.iter().any(|atom| vars(atom).any(|bound| bound == var))
}
