//! Decides what each variable of an aggregate is, by Soufflé's rules.
//!
//! - A *parameter* is grounded outside, and groups the aggregate. A variable of the target that the body
//!   grounds is never one: it shadows the outer variable.
//! - A *witness* is used outside, but only grounded inside a `min` or `max`. The body is repeated outside for it:
//!   `m = max v : t(n, v)` becomes `m = max v : t(n', v), t(n, v'), v' = m`.
//! - Any other is *local*, and gets a name that nothing else in the clause has.

use foldhash::HashMap;

use crate::check::grounding::propagate;
use crate::report::{Report, Stopped};
use crate::source::Span;
use crate::syntax::ast::Name;
use crate::syntax::clause::{
    Aggregate, Clause, FreshNames, Function, Literal, Term, TermKind, written_name,
};
use crate::syntax::walk::{Variables, Walk, body_size};

/// Resolves the aggregates of `clause`, in which the variables `given` need no grounding.
pub(crate) fn resolve(
    clause: &mut Clause,
    given: &Variables,
    fresh: &mut FreshNames,
    report: &mut Report,
) -> Result<(), Stopped> {
    if clause.find_term(|term| term.as_aggregate().is_some()).is_none() {
        return Ok(());
    }
    let mut resolver = Resolver { taken: clause.scope_variables(), fresh, report };
    let mut outputs = std::mem::take(&mut clause.head.arguments);
    let arity = outputs.len();
    outputs.extend(clause.dominating.iter_mut().flat_map(|atom| atom.arguments.drain(..)));
    resolver.scope(&mut outputs, &mut clause.body, given)?;
    if let Some(dominating) = &mut clause.dominating {
        dominating.arguments = outputs.split_off(arity);
    }
    clause.head.arguments = outputs;
    Ok(())
}

struct Resolver<'a> {
    /// The names that some scope has for itself.
    taken: Variables,
    fresh: &'a mut FreshNames,
    report: &'a mut Report,
}

/// The variables that one aggregate shares with the scope around it.
struct Shared {
    parameters: Variables,
    witnesses: Variables,
}

impl Resolver<'_> {
    /// Resolves the aggregates of a scope: a `body`, and the `outputs` (a head or a target) that it grounds.
    fn scope(
        &mut self,
        outputs: &mut [Term],
        body: &mut Vec<Literal>,
        given: &Variables,
    ) -> Result<(), Stopped> {
        if aggregates(outputs, body).is_empty() {
            return Ok(());
        }
        let grounded = grounded_by(body, given.clone());
        let mut open = outputs.scope_variables();
        open.extend(body.scope_variables());
        open.retain(|name| !grounded.contains(name));
        self.hoist_inner_witnesses(outputs, body, &open, &grounded)?;
        let mut shared = self.classify(outputs, body, given, &open, &grounded)?.into_iter();
        let (mut added, mut outcome) = (Vec::new(), Ok(()));
        let mut resolve = |term: &mut Term| {
            if term.as_aggregate().is_some() && outcome.is_ok() {
                let shared = shared.next().expect("both walks meet the same aggregates");
                outcome = self.aggregate(term, shared, &mut added);
            }
        };
        outputs.walk_scope_mut(&mut resolve);
        body.walk_scope_mut(&mut resolve);
        body.append(&mut added);
        outcome
    }

    /// A witness may reach out of an aggregate inside another. Soufflé then evaluates the inner one on its own.
    fn hoist_inner_witnesses(
        &mut self,
        outputs: &mut [Term],
        body: &mut Vec<Literal>,
        open: &Variables,
        grounded: &Variables,
    ) -> Result<(), Stopped> {
        let mut missing = open.clone();
        for (aggregate, _) in aggregates(outputs, body) {
            let found = witnesses(aggregate, open, grounded);
            missing.retain(|name| !found.contains(name));
        }
        let mut hoisted = Vec::new();
        let mut hoist = |term: &mut Term| {
            let found =
                term.as_aggregate().filter(|inner| !missing.is_empty() && is_extremum(inner));
            let found = found.map(|inner| witnesses(inner, &missing, grounded)).unwrap_or_default();
            if !found.is_empty() {
                let ignored = Term::new(TermKind::Wildcard, term.span);
                hoisted.push(Literal::equality(ignored, term.clone(), term.span));
                term.rename(&mut renamer(self.fresh, |name| found.contains(name)));
            }
        };
        outputs.walk_mut(&mut hoist);
        body.walk_mut(&mut hoist);
        if let Some(first) = hoisted.first() {
            self.report.copy(body_size(&hoisted), "witnesses", first.span)?;
        }
        body.append(&mut hoisted);
        Ok(())
    }

    fn classify(
        &mut self,
        outputs: &[Term],
        body: &[Literal],
        given: &Variables,
        open: &Variables,
        grounded: &Variables,
    ) -> Result<Vec<Shared>, Stopped> {
        let aggregates = aggregates(outputs, body);
        self.report.copy(aggregates.len() * body.len(), "aggregates", aggregates[0].1)?;
        let mut exported: Vec<_> =
            aggregates.iter().map(|(it, _)| witnesses(it, open, grounded)).collect();
        let mut outside = given.clone();
        for ((aggregate, _), witnesses) in aggregates.iter().zip(&exported) {
            outside.extend(witnesses.iter().filter(|_| is_extremum(aggregate)).cloned());
        }
        let through_extrema = grounded_by(body, outside.clone());
        for ((aggregate, _), witnesses) in aggregates.iter().zip(&mut exported) {
            if !is_extremum(aggregate) {
                witnesses.retain(|name| !through_extrema.contains(name));
                self.reject_witnesses(aggregate, witnesses);
            }
        }
        let shared = aggregates.iter().zip(exported).map(|(&(aggregate, _), witnesses)| {
            let mut outside = outside.clone();
            propagate(body, &mut outside, &|other, _| !std::ptr::eq(other, aggregate));
            outside.retain(|name| !witnesses.contains(name));
            Shared { parameters: parameters(aggregate, &outside), witnesses }
        });
        Ok(shared.collect())
    }

    fn reject_witnesses(&mut self, aggregate: &Aggregate, witnesses: &Variables) {
        for name in witnesses {
            let Some(place) = aggregate.find_term(|term| term.as_variable() == Some(name)) else {
                continue;
            };
            let (name, function) = (written_name(name), aggregate.function.name());
            let message =
                format!("`{name}` is used outside this `{function}`, but only has a value inside");
            self.report
                .error(place.span, message)
                .help(format!(
                    "to group by `{name}`, give it its values with an atom outside the aggregate"
                ))
                .note("only `min` and `max` can pass a variable out");
        }
    }

    fn aggregate(
        &mut self,
        term: &mut Term,
        shared: Shared,
        added: &mut Vec<Literal>,
    ) -> Result<(), Stopped> {
        let TermKind::Aggregate(aggregate) = &mut term.kind else {
            return Ok(());
        };
        let Shared { parameters, witnesses } = shared;
        let mut locals = aggregate.scope_variables();
        locals.retain(|name| !parameters.contains(name) && !witnesses.contains(name));
        locals.retain(|name| !self.taken.insert(name.clone()));
        aggregate.rename(&mut renamer(self.fresh, |name| locals.contains(name)));
        self.taken.extend(aggregate.scope_variables());
        self.scope(aggregate.target.as_mut_slice(), &mut aggregate.body, &parameters)?;
        aggregate.parameters =
            aggregate.variables().into_iter().filter(|it| parameters.contains(it)).collect();
        if witnesses.is_empty() {
            return Ok(());
        }
        let span = term.span;
        self.report.copy(aggregate.size() + aggregate.body.len(), "witnesses", span)?;
        let mut copy = (**aggregate).clone();
        copy.rename(&mut renamer(self.fresh, |it| {
            !parameters.contains(it) && !witnesses.contains(it)
        }));
        aggregate.rename(&mut renamer(self.fresh, |name| witnesses.contains(name)));
        let result = Term::variable(self.fresh.like(aggregate.function.name()), span);
        added.push(Literal::equality(
            result.clone(),
            std::mem::replace(term, result.clone()),
            span,
        ));
        added.append(&mut copy.body);
        added.extend(copy.target.map(|target| Literal::equality(target, result, span)));
        Ok(())
    }
}

/// The aggregates of a scope, in the order in which [`Walk::walk_scope_mut`] meets them.
fn aggregates<'a>(outputs: &'a [Term], body: &'a [Literal]) -> Vec<(&'a Aggregate, Span)> {
    fn collect<'a>(term: &'a Term, found: &mut Vec<(&'a Aggregate, Span)>) {
        term.operands().iter().for_each(|operand| collect(operand, found));
        found.extend(term.as_aggregate().map(|aggregate| (aggregate, term.span)));
    }
    let mut found = Vec::new();
    outputs.roots(&mut |term| collect(term, &mut found));
    body.roots(&mut |term| collect(term, &mut found));
    found
}

fn is_extremum(aggregate: &Aggregate) -> bool {
    matches!(aggregate.function, Function::Min | Function::Max)
}

/// What `body` grounds from `given`, if each of its aggregates has a value.
fn grounded_by(body: &[Literal], mut given: Variables) -> Variables {
    propagate(body, &mut given, &|_, _| true);
    given
}

/// The variables among `open` that the body of `aggregate` grounds.
fn witnesses(aggregate: &Aggregate, open: &Variables, grounded: &Variables) -> Variables {
    if open.is_empty() {
        return Variables::default();
    }
    let mut inside = grounded_by(&aggregate.body, grounded.clone());
    inside.retain(|name| open.contains(name));
    inside
}

fn parameters(aggregate: &Aggregate, outside: &Variables) -> Variables {
    let mut parameters = aggregate.variables();
    parameters.retain(|name| outside.contains(name));
    let in_target = aggregate.target.scope_variables();
    let inside = grounded_by(&aggregate.body, parameters.difference(&in_target).cloned().collect());
    parameters.retain(|name| !(in_target.contains(name) && inside.contains(name)));
    parameters
}

/// Gives each variable that `chosen` accepts one fresh name.
fn renamer(
    fresh: &mut FreshNames,
    chosen: impl Fn(&Name) -> bool,
) -> impl FnMut(&Name) -> Option<Name> {
    let mut names: HashMap<Name, Name> = HashMap::default();
    move |name| {
        chosen(name).then(|| names.entry(name.clone()).or_insert_with(|| fresh.like(name)).clone())
    }
}
