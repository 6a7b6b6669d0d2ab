//! Leaves out work that no wanted row can depend on, as Soufflé does. Programs rely on that: a configuration
//! switches off rules whose facts do not exist, and a recursion may be endless if only its emptiness is tested.
//!
//! ```text
//! a(x) :- b(x), never_filled(x).           =>    a(x) :- false.
//! ok() :- n(_).  n(1).  n(x + 1) :- n(x).  =>    ok() :- n(_).  n(0).  n(x + 1) :- false.
//! ```
//!
//! Rules keep their numbers, so that errors and profiles still name them.

use std::borrow::Cow;

use crate::ir::{self, Expr, Literal, Program, RelationId, Rule, RuleId};

/// Empties each rule that needs a row of a relation that can have none. Only the `given` start with rows.
pub(crate) fn dead_rules(program: &mut Cow<'_, Program>, given: impl Iterator<Item = RelationId>) {
    let mut filled = vec![false; program.relations.len()];
    given.for_each(|id| filled[id.index()] = true);
    // Most programs have no such rule, which shows without their strata.
    let mut has_source = filled.clone();
    for rule in &program.rules {
        has_source[rule.head.relation.index()] |= rule.dominating.is_none();
    }
    if program.rules.iter().all(|it| may_fire(it, &has_source)) {
        return;
    }
    for stratum in ir::strata(program) {
        let starts = |&id: &RuleId| {
            let rule = program.rule(id);
            rule.dominating.is_none() && may_fire(rule, &filled)
        };
        if stratum.rules.iter().any(starts) || stratum.relations.iter().any(|id| filled[id.index()])
        {
            stratum.relations.iter().for_each(|id| filled[id.index()] = true);
        }
        for id in stratum.rules {
            if !may_fire(program.rule(id), &filled) {
                disable(&mut program.to_mut().rules[id.index()]);
            }
        }
    }
}

/// Reduces each of the `tested` relations, of which only the emptiness is seen, to at most one derived row.
pub(crate) fn unread_rows(
    program: &mut Cow<'_, Program>,
    tested: impl Iterator<Item = RelationId>,
) {
    let mut tested = tested.peekable();
    if tested.peek().is_none() {
        return;
    }
    let mut is_tested = vec![false; program.relations.len()];
    tested.for_each(|id| is_tested[id.index()] = true);
    for rule in &mut program.to_mut().rules {
        let head = rule.head.relation;
        if !is_tested[head.index()] {
            continue;
        }
        // A rule that reads its own relation cannot derive the first row.
        if rule.body.iter().any(|it| matches!(it, Literal::Atom(atom) if atom.relation == head)) {
            disable(rule);
        } else {
            rule.head.arguments.fill(Expr::Number(0));
        }
    }
}

fn may_fire(rule: &Rule, filled: &[bool]) -> bool {
    rule.body.iter().all(|literal| match literal {
        Literal::Atom(atom) => filled[atom.relation.index()],
        Literal::False => false,
        _ => true,
    })
}

/// Makes a rule that reads nothing and derives nothing. Its head must then do without variables.
fn disable(rule: &mut Rule) {
    rule.head.arguments.fill(Expr::Number(0));
    rule.dominating = None;
    rule.body = vec![Literal::False];
}
