//! Takes out of a body what the keys and subsets of the schema make redundant.

use squid_dl_facts::Schema;

use super::is_subset;
use crate::rule::{Atom, Literal, Term, Var};

pub(super) fn atoms(body: &[Literal]) -> impl Iterator<Item = &Atom> {
    body.iter().filter_map(|literal| match literal {
        Literal::Atom(atom) => Some(atom),
        _ => None,
    })
}

pub(super) fn rename(literal: &mut Literal, renamed: &impl Fn(Var) -> Var) {
    let term = |term: &mut Term| match term {
        Term::Var(var) | Term::Length(var) => *var = renamed(*var),
        Term::Difference(a, b) => (*a, *b) = (renamed(*a), renamed(*b)),
        Term::Any | Term::Const(_) => {}
    };
    match literal {
        Literal::Atom(atom) => atom.terms.iter_mut().for_each(term),
        Literal::Match { var, .. } => *var = renamed(*var),
        Literal::Compare(left, _, right) => [left, right].into_iter().for_each(term),
        Literal::Not(body) | Literal::Count { body, .. } => {
            body.iter_mut().for_each(|inner| rename(inner, renamed))
        }
        Literal::AnyOf(bodies) => {
            bodies.iter_mut().flatten().for_each(|inner| rename(inner, renamed))
        }
    }
}

/// Makes one atom of those that read the same row. Variables from `first_local` on occur nowhere
/// else, and may be replaced: the result lists each with its replacement.
pub(super) fn merge_rows(
    body: &mut Vec<Literal>,
    schema: &Schema,
    first_local: Var,
) -> Vec<(Var, Var)> {
    let mut replaced = Vec::new();
    let mut later = 1;
    while later < body.len() {
        let merged = (0..later).find_map(|earlier| {
            Some((earlier, merge(&body[earlier], &body[later], schema, first_local)?))
        });
        let Some((earlier, (literal, replacements))) = merged else {
            later += 1;
            continue;
        };
        body[earlier] = literal;
        body.remove(later);
        for &(old, new) in &replacements {
            body.iter_mut()
                .for_each(|literal| rename(literal, &|var| if var == old { new } else { var }));
        }
        replaced.extend(replacements);
    }
    replaced
}

fn merge(
    earlier: &Literal,
    later: &Literal,
    schema: &Schema,
    first_local: Var,
) -> Option<(Literal, Vec<(Var, Var)>)> {
    let (Literal::Atom(first), Literal::Atom(second)) = (earlier, later) else {
        return (earlier == later).then(|| (earlier.clone(), Vec::new()));
    };
    let relation =
        schema.relation(&first.relation).filter(|_| first.relation == second.relation)?;
    let is_same_row = relation
        .key_column()
        .is_some_and(|key| first.terms[key] != Term::Any && first.terms[key] == second.terms[key]);
    let mut replacements = Vec::new();
    let term = |pair: (&Term, &Term)| match pair {
        (own, other) if own == other || *other == Term::Any => Some(own.clone()),
        (Term::Any, other) if is_same_row => Some(other.clone()),
        (&Term::Var(own), &Term::Var(other))
            if is_same_row && other >= first_local && replacements.is_empty() =>
        {
            replacements.push((other, own));
            Some(Term::Var(own))
        }
        _ => None,
    };
    let terms = first.terms.iter().zip(&second.terms).map(term).collect::<Option<_>>()?;
    Some((Literal::Atom(Atom { relation: first.relation.clone(), terms }), replacements))
}

/// Drops a kind that a narrower kind implies, or, except for what is sought, a foreign key.
pub(super) fn drop_implied_kinds(body: &mut Vec<Literal>, schema: &Schema) {
    let is_implied = |kind: &Atom, other: &Atom| {
        let ([term], Some(relation)) = (kind.terms.as_slice(), schema.relation(&other.relation))
        else {
            return false;
        };
        let mut columns = relation.columns.iter().zip(&other.terms).filter(|(_, own)| *own == term);
        columns.any(|(column, _)| match &column.references {
            _ if other.terms.len() == 1 => {
                other.relation != kind.relation
                    && is_subset(&other.relation, &kind.relation, schema)
            }
            Some(referenced) => is_subset(referenced, &kind.relation, schema),
            None => false,
        })
    };
    let mut position = 0;
    while position < body.len() {
        match &body[position] {
            Literal::Atom(kind)
                if atoms(body).any(|other| {
                    is_implied(kind, other) && (position > 0 || other.terms.len() == 1)
                }) =>
            {
                drop(body.remove(position));
            }
            _ => position += 1,
        }
    }
}
