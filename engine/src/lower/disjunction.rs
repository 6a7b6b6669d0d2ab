//! Makes one clause for each head of a rule and each way to choose among its alternatives.
//!
//! ```text
//! a(x), b(x) :- c(x); d(x).    =>    a(x) :- c(x).  a(x) :- d(x).  b(x) :- c(x).  b(x) :- d(x).
//! ```

use crate::limits;
use crate::report::{Report, Stopped};
use crate::source::Span;
use crate::syntax::clause::{Clause, Literal, LiteralKind, Rule};
use crate::syntax::walk::{Walk, body_size};

pub(crate) fn expand(rules: Vec<Rule>, report: &mut Report) -> Result<Vec<Clause>, Stopped> {
    let mut clauses = Vec::with_capacity(rules.len());
    for rule in rules {
        let span = rule.span();
        let Rule { mut heads, dominating, body, plan } = rule;
        let (count, size) = measure(&body);
        if count == 1 && heads.len() == 1 {
            clauses.push(Clause { head: heads.swap_remove(0), dominating, body, plan });
            continue;
        }
        check_count(count.saturating_mul(heads.len()), "disjunctions", span, report)?;
        let total = size.saturating_mul(heads.len()) + count * (heads.size() + dominating.size());
        report.copy(total, "disjunctions", span)?;
        let bodies = conjunctions(body);
        for (head, body) in
            heads.iter().flat_map(|head| bodies.iter().map(move |body| (head, body)))
        {
            let (dominating, plan) = (dominating.clone(), plan.clone());
            clauses.push(Clause { head: head.clone(), dominating, body: body.clone(), plan });
        }
    }
    Ok(clauses)
}

pub(super) fn check_count(
    count: usize,
    cause: &str,
    span: Span,
    report: &mut Report,
) -> Result<(), Stopped> {
    if count <= limits::ALTERNATIVES {
        return Ok(());
    }
    report
        .error(
            span,
            format!("its {cause} make more than {} rules of this one", limits::ALTERNATIVES),
        )
        .help("give some of the alternatives an ordinary relation of their own");
    Err(Stopped)
}

/// How many conjunctions `body` stands for, and their total size.
fn measure(body: &[Literal]) -> (usize, usize) {
    if !body.iter().any(|literal| matches!(literal.kind, LiteralKind::Or(_))) {
        return (1, body_size(body));
    }
    let mut total = (1_usize, 0_usize);
    for literal in body {
        let (count, size) = match &literal.kind {
            LiteralKind::Or(bodies) => bodies.iter().map(|body| measure(body)).fold((0, 0), add),
            _ => (1, literal.size()),
        };
        let sizes = total.1.saturating_mul(count).saturating_add(size.saturating_mul(total.0));
        total = (total.0.saturating_mul(count), sizes);
    }
    total
}

fn add(left: (usize, usize), right: (usize, usize)) -> (usize, usize) {
    (left.0.saturating_add(right.0), left.1.saturating_add(right.1))
}

fn conjunctions(body: Vec<Literal>) -> Vec<Vec<Literal>> {
    let choices = body.into_iter().map(|literal| match literal.kind {
        LiteralKind::Or(bodies) => bodies.into_iter().flat_map(conjunctions).collect(),
        _ => vec![vec![literal]],
    });
    product(choices.collect())
}

/// Every way to take one run of literals from each choice.
pub(super) fn product(choices: Vec<Vec<Vec<Literal>>>) -> Vec<Vec<Literal>> {
    if choices.iter().any(Vec::is_empty) {
        return Vec::new();
    }
    choices.into_iter().fold(vec![Vec::new()], |mut bodies, options| match &options[..] {
        [only] => {
            bodies.iter_mut().for_each(|body| body.extend_from_slice(only));
            bodies
        }
        _ if matches!(&bodies[..], [body] if body.is_empty()) => options,
        _ => {
            let longer = |body: &Vec<Literal>, option: &Vec<Literal>| [&body[..], option].concat();
            bodies
                .iter()
                .flat_map(|body| options.iter().map(|option| longer(body, option)))
                .collect()
        }
    })
}
