//! Replaces each use of an `inline` relation by the bodies of its rules.
//!
//! ```text
//! near(a, b) :- a < b, b < a + 9.
//! r(x) :- n(x), near(x, 5).       =>    r(x) :- n(x), b = 5, x < b, b < x + 9.
//! r(x) :- n(x), !near(x, 5).      =>    r(x) :- n(x), 0 = count : { b = 5, x < b, b < x + 9 }.
//! ```
//!
//! Negating by `count` keeps the rule whole, where De Morgan's laws would multiply it.

use foldhash::HashMap;

use super::disjunction::{check_count, product};
use super::records;
use crate::check::grounding;
use crate::report::{Report, Stopped};
use crate::source::Span;
use crate::syntax::Number;
use crate::syntax::ast::Name;
use crate::syntax::clause::{
    Aggregate, Atom, Clause, FreshNames, Function, Literal, LiteralKind, Term, TermKind,
};
use crate::syntax::walk::{Walk, body_size};

/// Removes the relations in `order`, where each comes after the inline relations that it uses.
pub(crate) fn expand(
    clauses: Vec<Clause>,
    order: &[Name],
    fresh: &mut FreshNames,
    report: &mut Report,
) -> Result<Vec<Clause>, Stopped> {
    if order.is_empty() {
        return Ok(clauses);
    }
    let mut written: HashMap<Name, Vec<Clause>> =
        order.iter().map(|it| (it.clone(), Vec::new())).collect();
    let mut others = Vec::new();
    for clause in clauses {
        written.get_mut(&clause.head.relation.name).unwrap_or(&mut others).push(clause);
    }
    let mut inliner = Inliner { definitions: HashMap::default(), fresh, report };
    for name in order {
        let expanded = inliner.clauses(written.remove(name).unwrap_or_default(), false)?;
        inliner.definitions.insert(name.clone(), expanded);
    }
    let clauses = inliner.clauses(others, true)?;
    report.checkpoint().map(|()| clauses)
}

struct Inliner<'a> {
    definitions: HashMap<Name, Vec<Clause>>,
    fresh: &'a mut FreshNames,
    report: &'a mut Report,
}

impl Inliner<'_> {
    fn clauses(
        &mut self,
        clauses: Vec<Clause>,
        must_be_grounded: bool,
    ) -> Result<Vec<Clause>, Stopped> {
        let mut expanded = Vec::new();
        for mut clause in clauses {
            let mut uses_inline = false;
            clause.visit_atoms(&mut |atom, _| uses_inline |= self.is_inline(atom));
            if !uses_inline {
                expanded.push(clause);
                continue;
            }
            for mut body in self.bodies(std::mem::take(&mut clause.body), &clause)? {
                records::add_implied(&mut body);
                let clause = Clause { body, ..clause.clone() };
                if must_be_grounded {
                    grounding::check(&clause, grounding::given(&clause, false), self.report);
                }
                expanded.push(clause);
            }
        }
        Ok(expanded)
    }

    fn is_inline(&self, atom: &Atom) -> bool {
        self.definitions.contains_key(&atom.relation.name)
    }

    fn bodies(
        &mut self,
        body: Vec<Literal>,
        clause: &Clause,
    ) -> Result<Vec<Vec<Literal>>, Stopped> {
        let mut choices = Vec::new();
        for literal in body {
            choices.push(match &literal.kind {
                LiteralKind::Atom(atom) if self.is_inline(atom) => self.instances(atom)?,
                LiteralKind::Negation(atom) if self.is_inline(atom) => {
                    let instances = self.instances(atom)?.into_iter();
                    vec![instances.map(|body| negation(body, atom, literal.span)).collect()]
                }
                _ => vec![vec![literal]],
            });
        }
        let count = choices.iter().map(Vec::len).fold(1, usize::saturating_mul);
        check_count(count, "inline relations", clause.head.span, self.report)?;
        let share = |options: &Vec<Vec<Literal>>| {
            options.iter().map(|body| body_size(body)).sum::<usize>()
                * (count / options.len().max(1))
        };
        let size = choices.iter().map(share).sum::<usize>() + count * clause.size();
        self.report.copy(size, "inline relations", clause.head.span)?;
        Ok(product(choices))
    }

    /// For each rule of the relation that can match `call`, the literals that say it does.
    fn instances(&mut self, call: &Atom) -> Result<Vec<Vec<Literal>>, Stopped> {
        let mut instances = Vec::new();
        for definition in &self.definitions[&call.relation.name] {
            self.report.copy(definition.size() + call.size(), "inline relations", call.span)?;
            let body = instance(definition.clone(), call, self.fresh);
            if !body.iter().any(is_contradiction) {
                instances.push(body);
            }
        }
        Ok(instances)
    }
}

fn instance(mut definition: Clause, call: &Atom, fresh: &mut FreshNames) -> Vec<Literal> {
    let mut names: HashMap<Name, Name> = HashMap::default();
    for (formal, actual) in definition.head.arguments.iter().zip(&call.arguments) {
        if let (Some(formal), Some(actual)) = (formal.as_variable(), actual.as_variable()) {
            names.entry(formal.clone()).or_insert_with(|| actual.clone());
        }
    }
    definition.rename(&mut |name| {
        Some(names.entry(name.clone()).or_insert_with(|| fresh.like(name)).clone())
    });
    let pairs = definition.head.arguments.into_iter().zip(&call.arguments);
    let mut body: Vec<_> = pairs
        .filter(|(formal, actual)| {
            formal.as_variable().is_none_or(|it| Some(it) != actual.as_variable())
        })
        .map(|(formal, actual)| Literal::equality(formal, actual.clone(), call.span))
        .collect();
    records::split(&mut body, true);
    body.append(&mut definition.body);
    body
}

/// Whether `literal` equates two terms that can never be equal.
fn is_contradiction(literal: &Literal) -> bool {
    use TermKind::{Branch, Nil, Record, String};
    literal.as_equality().is_some_and(|[left, right]| match (&left.kind, &right.kind) {
        (TermKind::Number(Number::Integer(left)), TermKind::Number(Number::Integer(right))) => {
            left != right
        }
        (String(left), String(right)) => left != right,
        (Branch(left, _), Branch(right, _)) => left.name != right.name,
        (Nil, Record(_)) | (Record(_), Nil) => true,
        _ => false,
    })
}

/// A literal that holds when `body`, an instance for `call`, does not.
fn negation(mut body: Vec<Literal>, call: &Atom, span: Span) -> Literal {
    let mut parameters = call.scope_variables();
    let stands_alone = |term: &Term| {
        term.as_variable().is_none_or(|name| parameters.contains(name))
            && !(term.is_pattern() && term.operands().iter().any(Term::is_wildcard))
            && !term.is_generator()
    };
    match body.len() {
        0 => {
            return Literal { kind: LiteralKind::Truth(false), span };
        }
        1 if body.find_term(|term| !stands_alone(term)).is_none() => {
            return body.swap_remove(0).negated();
        }
        _ => {}
    }
    call.walk_scope(&mut |term| {
        parameters
            .extend(term.as_aggregate().iter().flat_map(|inner| inner.parameters.iter().cloned()));
    });
    let parameters = parameters.into_iter().collect();
    let count = Aggregate { function: Function::Count, target: None, body, parameters };
    let zero = Term::new(TermKind::Number(Number::Integer(0)), span);
    Literal::equality(zero, Term::new(TermKind::Aggregate(Box::new(count)), span), span)
}
