//! Splits equations between records into equations between their fields, so that values flow both ways.
//!
//! ```text
//! [x, 2] = [1, y]            =>    x = 1, 2 = y
//! r = [x, 2], r = [1, y]     =>    r = [x, 2], r = [1, y], x = 1, 2 = y
//! ```

use foldhash::HashMap;

use crate::check::grounding;
use crate::ir::Comparison;
use crate::syntax::ast::Name;
use crate::syntax::clause::{Clause, Literal, LiteralKind, Term, TermKind};
use crate::syntax::walk::{Variables, Walk};

/// How many terms the equations that one clause implies may have. `r = [r], r = [[r]]` implies no end of them.
const IMPLIED_TERMS: usize = 10_000;

pub(crate) fn split_equations(clause: &mut Clause) {
    if clause.body.find_term(|term| matches!(term.kind, TermKind::Record(_))).is_none()
        && clause.head.find_term(Term::is_generator).is_none()
    {
        return;
    }
    clause.walk_mut(&mut |term| {
        if let TermKind::Aggregate(aggregate) = &mut term.kind {
            split(&mut aggregate.body, false);
        }
    });
    split(&mut clause.body, false);
    add_implied(&mut clause.body);
}

/// Values of one branch are only split once they are `typed`, since their fields' types come from the branch.
pub(super) fn split(body: &mut Vec<Literal>, typed: bool) {
    let mut pending = std::mem::take(body);
    pending.reverse();
    while let Some(Literal { kind, span }) = pending.pop() {
        match kind {
            LiteralKind::Compare(Comparison::Equal, [left, right]) if is_void(&left, &right) => {}
            LiteralKind::Compare(Comparison::Equal, [left, right])
                if are_alike(&left, &right, typed) =>
            {
                let pairs = into_fields(left).into_iter().zip(into_fields(right));
                pending
                    .extend(pairs.rev().map(|(left, right)| Literal::equality(left, right, span)));
            }
            kind => body.push(Literal { kind, span }),
        }
    }
}

/// Whether the equation holds whatever the values are.
fn is_void(left: &Term, right: &Term) -> bool {
    let is_total = |term: &Term| term.find_term(Term::is_generator).is_none();
    (left.is_wildcard() && is_total(right)) || (right.is_wildcard() && is_total(left))
}

fn are_alike(left: &Term, right: &Term, typed: bool) -> bool {
    match (&left.kind, &right.kind) {
        (TermKind::Record(left), TermKind::Record(right)) => left.len() == right.len(),
        (TermKind::Branch(left, _), TermKind::Branch(right, _)) => typed && left.name == right.name,
        _ => false,
    }
}

fn into_fields(term: Term) -> Vec<Term> {
    match term.kind {
        TermKind::Record(fields) | TermKind::Branch(_, fields) => fields,
        _ => Vec::new(),
    }
}

/// Equates the records that one ungrounded variable is said to equal.
pub(super) fn add_implied(body: &mut Vec<Literal>) {
    let mut grounded = Variables::default();
    grounding::propagate(body, &mut grounded, &|_, _| true);
    let is_open = |term: &Term| term.as_variable().is_some_and(|name| !grounded.contains(name));
    let mut shapes: HashMap<Name, Term> = HashMap::default();
    let mut aliases: HashMap<Name, Name> = HashMap::default();
    let mut budget = IMPLIED_TERMS;
    let mut next = 0;
    while let Some(literal) = body.get(next) {
        next += 1;
        let Some(sides) = literal.as_equality().filter(|sides| sides.iter().any(is_open)) else {
            continue;
        };
        let opaque =
            |term: &Term| term.is_generator() || matches!(term.kind, TermKind::AutoIncrement);
        if sides.find_term(opaque).is_some() {
            continue;
        }
        let Some([left, right]) = equate(sides, &mut shapes, &mut aliases) else {
            continue;
        };
        let Some(left_over) = budget.checked_sub(left.size() + right.size()) else {
            return;
        };
        budget = left_over;
        let mut implied = vec![Literal::equality(left, right, literal.span)];
        split(&mut implied, false);
        body.append(&mut implied);
    }
}

/// Notes that the `sides` are equal, and returns two records that this makes equal.
fn equate(
    sides: &[Term; 2],
    shapes: &mut HashMap<Name, Term>,
    aliases: &mut HashMap<Name, Name>,
) -> Option<[Term; 2]> {
    let root = |term: &Term| {
        std::iter::successors(term.as_variable(), |&name| aliases.get(name)).last().cloned()
    };
    let (variable, record) = match (root(&sides[0]), root(&sides[1])) {
        (Some(left), Some(right)) if left != right => {
            let shape = shapes.remove(&left);
            aliases.insert(left, right.clone());
            (right, shape?)
        }
        (Some(left), None) => (left, sides[1].clone()),
        (None, Some(right)) => (right, sides[0].clone()),
        _ => return None,
    };
    match shapes.get(&variable) {
        _ if !matches!(record.kind, TermKind::Record(_)) => None,
        Some(known) => Some([known.clone(), record]),
        None => shapes.insert(variable, record).and(None),
    }
}
