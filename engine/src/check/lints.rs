//! Warnings about what is legal, but often a slip.

use foldhash::{HashMap, HashSet};

use super::declarations::filled_relations;
use crate::Warning;
use crate::report::Report;
use crate::source::Span;
use crate::syntax::ast::{Directive, Relation};
use crate::syntax::clause::{Clause, Rule};
use crate::syntax::walk::Walk;

/// Looks at rules as they were written, since a variable may well occur once in one of their alternatives.
pub(crate) fn variables(rules: &[Rule], report: &mut Report) {
    if report.is_muted(Warning::VariableAppearsOnce) {
        return;
    }
    let mut occurrences: HashMap<&str, (Span, usize)> = HashMap::default();
    for rule in rules {
        rule.walk(&mut |term| {
            if let Some(name) = term.as_variable() {
                occurrences.entry(name).or_insert((term.span, 0)).1 += 1;
            }
        });
        let mut odd: Vec<_> = occurrences
            .drain()
            .filter(|(name, (_, count))| name.starts_with('_') != (*count == 1))
            .collect();
        odd.sort_unstable();
        for (name, (span, count)) in odd {
            let (message, help) = match count {
                1 => (
                    format!("the variable `{name}` occurs only once"),
                    "if its value does not matter, write `_`",
                ),
                _ => (
                    format!("the variable `{name}` occurs more than once"),
                    "a leading `_` marks a variable as unused",
                ),
            };
            report.warn(Warning::VariableAppearsOnce, span, message).help(help);
        }
    }
}

/// Warns of relations that stay empty, except for the `excused`.
pub(crate) fn relations(
    relations: &[Relation],
    directives: &[Directive],
    clauses: &[Clause],
    excused: impl Fn(&str) -> bool,
    report: &mut Report,
) {
    let filled = filled_relations(directives, clauses);
    let subsumptions = clauses.iter().filter(|it| it.dominating.is_some());
    let subsumed: HashSet<_> = subsumptions.map(|it| &*it.head.relation.name).collect();
    for relation in relations {
        let name = &relation.name;
        if !filled.contains(&*name.name) && !excused(&name.name) {
            report.warn(
                Warning::NoRulesNorFacts,
                name.span,
                format!("`{name}` has no rules, facts or `.input`"),
            );
        }
        if relation.is("btree_delete") && !subsumed.contains(&*name.name) {
            report.warn(
                Warning::NoSubsumptiveRule,
                name.span,
                format!("`{name}` is `btree_delete`, but has no subsumption"),
            );
        }
    }
}
