//! Finds the variables that a body gives values to, whatever the order of its literals, and reports the others.

use squid_dl_facts::nearest;

use crate::report::Report;
use crate::syntax::ast::Name;
use crate::syntax::clause::{Aggregate, Clause, Literal, Term, TermKind, written_name};
use crate::syntax::walk::{Variables, Walk};

/// Says whether an aggregate has a value when the given variables have.
pub(crate) type Ready<'a> = &'a dyn Fn(&Aggregate, &Variables) -> bool;

/// The variables that have values before the body runs: those of a subsumption's or an inline rule's head.
pub(crate) fn given(clause: &Clause, is_inline: bool) -> Variables {
    let mut given = Variables::default();
    if is_inline {
        given = clause.head.scope_variables();
    }
    if let Some(dominating) = &clause.dominating {
        clause
            .head
            .arguments
            .iter()
            .chain(&dominating.arguments)
            .for_each(|term| bind(term, &mut given));
    }
    given
}

/// Adds to `known` what `body` grounds, and returns the equations in which neither side has a value.
pub(crate) fn propagate<'a>(
    body: &'a [Literal],
    known: &mut Variables,
    ready: Ready<'_>,
) -> Vec<&'a Literal> {
    for atom in body.iter().filter_map(Literal::as_positive) {
        atom.arguments.iter().for_each(|term| bind(term, known));
    }
    let mut waiting: Vec<_> =
        body.iter().filter(|literal| literal.as_equality().is_some()).collect();
    loop {
        let before = waiting.len();
        waiting.retain(|literal| {
            let Some([left, right]) = literal.as_equality() else {
                return false;
            };
            let source = [(left, right), (right, left)]
                .into_iter()
                .find(|(it, _)| has_value(it, known, ready));
            source.inspect(|(_, other)| bind(other, known)).is_none()
        });
        if waiting.len() == before {
            return waiting;
        }
        // A long chain of equations then takes two passes, in whichever direction it is written.
        waiting.reverse();
    }
}

fn bind(term: &Term, known: &mut Variables) {
    if term.is_pattern() {
        term.operands().iter().for_each(|operand| bind(operand, known));
    } else {
        known.extend(term.as_variable().cloned());
    }
}

fn has_value(term: &Term, known: &Variables, ready: Ready<'_>) -> bool {
    match &term.kind {
        TermKind::Variable(name) => known.contains(name),
        TermKind::Wildcard => false,
        TermKind::Aggregate(aggregate) if !ready(aggregate, known) => false,
        _ => term.operands().iter().all(|operand| has_value(operand, known, ready)),
    }
}

/// Checks a clause whose scopes are resolved.
pub(crate) fn check(clause: &Clause, given: Variables, report: &mut Report) {
    check_scope(clause, &clause.body, given, report);
}

fn check_scope(scope: &impl Walk, body: &[Literal], mut known: Variables, report: &mut Report) {
    let ready = |aggregate: &Aggregate, known: &Variables| {
        aggregate.parameters.iter().all(|it| known.contains(it))
    };
    let stuck = propagate(body, &mut known, &ready);
    let (mut ungrounded, mut aggregates) = (Vec::new(), Vec::new());
    scope.walk_scope(&mut |term| match &term.kind {
        TermKind::Variable(name) if !known.contains(name) => ungrounded.push((name, term)),
        TermKind::Aggregate(aggregate) => aggregates.push((&**aggregate, term)),
        _ => {}
    });
    if !ungrounded.is_empty() {
        report_ungrounded(&ungrounded, &aggregates, body, known, report);
    } else if let Some(equation) = stuck.first() {
        report.error(equation.span, "neither side of this equation has a value");
    }
    for &(aggregate, _) in &aggregates {
        check_scope(
            aggregate,
            &aggregate.body,
            aggregate.parameters.iter().cloned().collect(),
            report,
        );
    }
    check_mutual_tests(&aggregates, report);
}

fn report_ungrounded(
    occurrences: &[(&Name, &Term)],
    aggregates: &[(&Aggregate, &Term)],
    body: &[Literal],
    known: Variables,
    report: &mut Report,
) {
    let mut with_aggregates = known.clone();
    propagate(body, &mut with_aggregates, &|_, _| true);
    let mut reported = Variables::default();
    for &(variable, term) in occurrences.iter().filter(|&&(name, _)| reported.insert(name.clone()))
    {
        let name = written_name(variable);
        if with_aggregates.contains(variable) {
            let message =
                format!("`{name}` has no value, because aggregates need each other's results");
            let problem = report.error(term.span, message);
            for (aggregate, term) in aggregates.iter().take(8) {
                if let Some(awaited) = aggregate.parameters.iter().find(|&it| !known.contains(it)) {
                    problem.related(term.span, format!("this needs `{}`", written_name(awaited)));
                }
            }
            continue;
        }
        let problem = report.error(term.span, format!("the variable `{name}` is not grounded"));
        problem.remark("nothing gives this a value");
        match nearest(name, known.iter().take(200).map(|other| written_name(other))) {
            Some(other) => problem.help(format!("did you mean `{other}`?")),

            None => problem.help(format!(
                "use `{name}` in a positive atom, or equate it with a term that has a value"
            )),
        };
    }
}

/// Soufflé rejects two aggregates if each only tests a parameter that the other's atoms hold.
fn check_mutual_tests(aggregates: &[(&Aggregate, &Term)], report: &mut Report) {
    let bound_inside = |(aggregate, _): &(&Aggregate, &Term)| {
        let mut bound = Variables::default();
        propagate(&aggregate.body, &mut bound, &|_, _| true);
        bound
    };
    if aggregates.len() < 2 {
        return;
    }
    let bound: Vec<_> = aggregates.iter().map(bound_inside).collect();
    let tested = |one: usize, other: usize| {
        let parameters = aggregates[one].0.parameters.iter();
        parameters
            .filter(|&name| !bound[one].contains(name))
            .find(|&name| bound[other].contains(name))
    };
    for (one, other) in
        (0..aggregates.len()).flat_map(|one| (0..one).map(move |other| (one, other)))
    {
        if let (Some(first), Some(second)) = (tested(one, other), tested(other, one)) {
            let (first, second) = (written_name(first), written_name(second));
            report
                .error(aggregates[one].1.span, "these two aggregates depend on each other")
                .remark(format!("this tests `{first}` and binds `{second}`"))
                .related(
                    aggregates[other].1.span,
                    format!("this tests `{second}` and binds `{first}`"),
                )
                .help("compute one of them in a rule of its own");
        }
    }
}
