//! Expresses lattice columns by rules and subsumption. With `.decl r(k: symbol, v: L<>)`:
//!
//! ```text
//! r(k, @lub(a, b)) :- r(k, a), r(k, b).
//! r(k, a) <= r(k, b) :- @lub(a, b) = b.
//! ```
//!
//! A variable that a body joins on lattice columns becomes the greatest lower bound of their values, which
//! must not be `Bottom`.

use foldhash::HashMap;
use indexmap::IndexMap;

use crate::Warning;
use crate::ir::Comparison;
use crate::report::Report;
use crate::syntax::ast::{Declarations, Ident, Lattice, Name, Relation};
use crate::syntax::clause::{Atom, Clause, FreshNames, Literal, LiteralKind, Term, TermKind};

const KEYS: [&str; 4] = ["Bottom", "Top", "Lub", "Glb"];

/// The lattice of each column of a relation.
type Columns<'a> = Vec<Option<&'a Lattice>>;

pub(crate) fn lower(
    program: &Declarations,
    clauses: &mut Vec<Clause>,
    fresh: &mut FreshNames,
    report: &mut Report,
) {
    let mut lattices: HashMap<&str, &Lattice> = HashMap::default();
    for lattice in &program.lattices {
        check(lattice, report);
        if let Some(other) = lattices.insert(&lattice.ty.name, lattice) {
            report
                .error(lattice.ty.span, format!("the lattice `{}` is declared twice", lattice.ty))
                .related(other.ty.span, "the other declaration");
        }
    }
    let relations = program.relations.iter().filter(|it| it.columns.iter().any(|c| c.is_lattice));
    let relations: Vec<_> = relations.map(|it| (it, columns(it, &lattices, report))).collect();
    if relations.is_empty() {
        return;
    }
    let by_name = relations.iter().map(|(it, columns)| (&*it.name.name, columns)).collect();
    for clause in clauses.iter_mut() {
        meet_joined_values(clause, &by_name, fresh, report);
    }
    for (relation, columns) in &relations {
        clauses.extend(merging_rules(&relation.name, columns));
    }
}

fn check(lattice: &Lattice, report: &mut Report) {
    let ty = &lattice.ty;
    for (key, term) in &lattice.entries {
        if !KEYS.contains(&&*key.name) {
            report.error(key.span, format!("a lattice has no `{key}`")).suggest(&key.name, KEYS);
        } else if matches!(&*key.name, "Lub" | "Glb") && operation(lattice, &key.name).is_none() {
            report
                .error(term.span, format!("`{key}` must be a declared functor"))
                .help(format!("write `{key} -> @name(_, _)`"));
        }
    }
    if lattice.entry("Lub").is_none() {
        report.error(ty.span, format!("the lattice `{ty}` has no `Lub`"));
    }
    for key in ["Glb", "Bottom"].into_iter().filter(|key| lattice.entry(key).is_none()) {
        report.warn(
            Warning::IncompleteLattice,
            ty.span,
            format!("the lattice `{ty}` has no `{key}`"),
        );
    }
}

fn columns<'a>(
    relation: &Relation,
    lattices: &HashMap<&str, &'a Lattice>,
    report: &mut Report,
) -> Columns<'a> {
    for pair in relation.columns.windows(2).filter(|pair| pair[0].is_lattice && !pair[1].is_lattice)
    {
        report.error(pair[0].span(), "lattice columns must come after all others");
    }
    let mut columns = Vec::new();
    for column in &relation.columns {
        let lattice = lattices.get(&*column.ty.name).copied().filter(|_| column.is_lattice);
        if column.is_lattice && lattice.is_none() {
            report.error(column.span(), format!("the type `{}` has no `.lattice`", column.ty));
        }
        columns.push(lattice);
    }
    columns
}

fn operation<'a>(lattice: &'a Lattice, key: &str) -> Option<&'a Ident> {
    match &lattice.entry(key)?.kind {
        TermKind::Call(functor, _) => Some(functor),
        _ => None,
    }
}

fn call(functor: &Ident, left: Term, right: Term) -> Term {
    Term::new(TermKind::Call(functor.clone(), vec![left, right]), functor.span)
}

fn merging_rules(relation: &Ident, columns: &Columns<'_>) -> [Clause; 2] {
    let span = relation.span;
    let empty = || Atom { relation: relation.clone(), arguments: Vec::new(), span };
    let (mut lower, mut upper, mut merged) = (empty(), empty(), empty());
    let mut ordered = Vec::new();
    for (index, lattice) in columns.iter().enumerate() {
        let variable = |letter| Term::variable(format!("{letter}{index}").into(), span);
        lower.arguments.push(variable('a'));
        let Some(lub) = lattice.and_then(|lattice| operation(lattice, "Lub")) else {
            upper.arguments.push(variable('a'));
            merged.arguments.push(variable('a'));
            continue;
        };
        let bound = call(lub, variable('a'), variable('b'));
        upper.arguments.push(variable('b'));
        merged.arguments.push(bound.clone());
        ordered.push(Literal::equality(bound, variable('b'), span));
    }
    let pair = vec![Literal::positive(lower.clone()), Literal::positive(upper.clone())];
    [Clause::new(merged, pair), Clause { dominating: Some(upper), ..Clause::new(lower, ordered) }]
}

fn meet_joined_values(
    clause: &mut Clause,
    relations: &HashMap<&str, &Columns<'_>>,
    fresh: &mut FreshNames,
    report: &mut Report,
) {
    if clause.dominating.is_some() && relations.contains_key(&*clause.head.relation.name) {
        report.error(clause.head.span, "a relation with lattice columns cannot have a subsumption");
    }
    let mut places: IndexMap<Name, (&Lattice, Vec<&mut Term>)> = IndexMap::new();
    for literal in &mut clause.body {
        let LiteralKind::Atom(atom) = &mut literal.kind else {
            continue;
        };
        let Some(&columns) = relations.get(&*atom.relation.name) else {
            continue;
        };
        for (argument, lattice) in atom.arguments.iter_mut().zip(columns) {
            if let (Some(name), Some(lattice)) = (argument.as_variable(), lattice) {
                places.entry(name.clone()).or_insert((lattice, Vec::new())).1.push(argument);
            }
        }
    }
    let mut added = Vec::new();
    for (name, (lattice, terms)) in places.into_iter().filter(|(_, (_, terms))| terms.len() > 1) {
        let Some(glb) = operation(lattice, "Glb") else {
            continue;
        };
        let span = terms[0].span;
        let mut meet: Option<Term> = None;
        for term in terms {
            term.kind = TermKind::Variable(fresh.like(&name));
            meet = Some(match meet {
                None => term.clone(),
                Some(earlier) => {
                    let both = Term::variable(fresh.like(&name), span);
                    added.push(Literal::equality(
                        both.clone(),
                        call(glb, earlier, term.clone()),
                        span,
                    ));
                    both
                }
            });
        }
        let variable = Term::variable(name, span);
        added.extend(meet.map(|meet| Literal::equality(variable.clone(), meet, span)));
        let bottom = lattice.entry("Bottom").cloned();
        added.extend(bottom.map(|it| Literal::compare(Comparison::NotEqual, variable, it, span)));
    }
    clause.body.extend(added);
}
