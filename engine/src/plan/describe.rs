//! Puts the moves of a join order into words.

use super::access::{Move, Visit, split_columns};
use super::{Body, Condition, Filter, FoldKind, Goal, Scalar, Slot, Source, Term};
use crate::ir::{Program, RuleId, StringTest};
use crate::store::Age;

/// Collects a line for each move. A constant is shown as `·`, since the rule stands above its plan.
pub(super) struct Describer<'a> {
    program: &'a Program,
    variables: &'a [String],
    depth: usize,
    lines: Vec<String>,
}

impl<'a> Describer<'a> {
    pub(super) fn new(program: &'a Program, rule: RuleId) -> Self {
        Self { program, variables: &program.rule(rule).variables, depth: 0, lines: Vec::new() }
    }

    pub(super) fn into_lines(self) -> Vec<String> {
        self.lines
    }

    /// Starts the body of an aggregate.
    pub(super) fn enter(&mut self) {
        self.depth += 1;
    }

    pub(super) fn leave(&mut self) {
        self.depth -= 1;
    }

    /// `sets` gives the number of sets that an open slot lies in.
    pub(super) fn describe(
        &mut self,
        body: &Body,
        step: Move,
        bound: &[bool],
        sets: impl Fn(Slot) -> usize,
    ) {
        let line = match step {
            Move::Visit(visit) => self.visit(body, visit, bound),
            Move::Expand(slot) if sets(slot) > 1 => {
                format!("for {} in the intersection of {} sets", self.slot(slot), sets(slot))
            }
            Move::Expand(slot) => format!("for each {}", self.slot(slot)),
            Move::Merge(slot) => format!("unite the sets of {}", self.slot(slot)),
            Move::Apply(index) => {
                let condition = &body.conditions[index];
                let mut binds = false;
                condition.visit_slots(&mut |slot| binds |= !bound[slot.index()]);
                format!("{} {}", if binds { "let" } else { "keep if" }, self.condition(condition))
            }
        };
        self.push(line);
    }

    pub(super) fn describe_sets<'c>(
        &mut self,
        slot: Slot,
        exclusions: impl Iterator<Item = &'c Condition>,
    ) {
        let exclusions = list(exclusions.map(|condition| self.condition(condition)));
        let such_that = if exclusions.is_empty() { "" } else { " with " };
        self.push(format!("add the whole set of {}{such_that}{exclusions}", self.slot(slot)));
    }

    fn push(&mut self, line: String) {
        self.lines.push("  ".repeat(self.depth) + &line);
    }

    fn visit(&self, body: &Body, visit: Visit, bound: &[bool]) -> String {
        let goal = &body.goals[visit.goal];
        let (key, unbound) = split_columns(goal, |slot| bound[slot.index()]);
        let mut by: Vec<String> = key.iter().map(|&column| self.term(goal.terms[column])).collect();
        if let Some(range) = visit.range {
            let limits = [range.lower, range.upper, range.reach.map(|(_, limit)| limit)];
            by.extend(
                limits.into_iter().flatten().map(|limit| self.condition(&body.conditions[limit])),
            );
        }
        match self.goal(goal) {
            goal if visit.drives || by.is_empty() => format!("scan {goal}"),
            goal if unbound.is_empty() => format!("keep if {goal}"),
            goal => format!("look up {goal} by {}", by.join(", ")),
        }
    }

    fn condition(&self, condition: &Condition) -> String {
        match condition {
            Condition::Filter(Filter::Compare { comparison, operands: [left, right], .. }) => {
                format!("{} {comparison} {}", self.scalar(left), self.scalar(right))
            }
            Condition::Filter(Filter::Test { test, negated, operands }) => {
                let name = if *test == StringTest::Match { "match" } else { "contains" };
                format!("{}{name}({})", if *negated { "!" } else { "" }, self.scalars(operands))
            }
            Condition::Filter(Filter::Differ(operands)) if operands.is_empty() => {
                "false".to_owned()
            }
            Condition::Filter(Filter::Differ(_)) => "the rows differ".to_owned(),
            Condition::Absent(goal) => format!("!{}", self.goal(goal)),
            Condition::Assign { slot, value } => {
                format!("{} = {}", self.slot(*slot), self.scalar(value))
            }
            Condition::Record { record, fields, .. } => {
                format!("{} = [{}]", self.slot(*record), self.terms(fields))
            }
            Condition::Range { result, bounds, .. } => {
                format!("{} = range({})", self.slot(*result), self.scalars(bounds))
            }
            Condition::Fold(fold) => {
                let value = self.term(fold.value);
                let what = match fold.kind {
                    FoldKind::Count => "count".to_owned(),
                    FoldKind::Sum => format!("sum {value}"),
                    FoldKind::Min => format!("min {value}"),
                    FoldKind::Max => format!("max {value}"),
                    FoldKind::Mean => format!("mean {value}"),
                    FoldKind::Call(functor, _) => {
                        format!("@@{} {value}", self.program.functors[functor.index()].name)
                    }
                };
                format!("{} = {what} over", self.slot(fold.result))
            }
        }
    }

    fn goal(&self, goal: &Goal) -> String {
        let age = if matches!(goal.source, Source::Growing(_, Age::New)) { "new " } else { "" };
        format!("{age}{}({})", self.program.relation(goal.relation).name, self.terms(&goal.terms))
    }

    fn scalar(&self, scalar: &Scalar) -> String {
        match scalar {
            Scalar::Slot(slot) => self.slot(*slot),
            Scalar::Constant(value) => self.term(Term::Constant(*value)),
            Scalar::Apply(operator, _, operands) => match &operands[..] {
                [left, right] if operator.is_infix() => {
                    format!("({} {} {})", self.scalar(left), operator.name(), self.scalar(right))
                }
                _ => format!("{}({})", operator.name(), self.scalars(operands)),
            },
            Scalar::Call(functor, arguments) => format!(
                "@{}({})",
                self.program.functors[functor.index()].name,
                self.scalars(arguments)
            ),
            Scalar::Pack(fields) => format!("[{}]", self.scalars(fields)),
            Scalar::AutoIncrement => "autoinc()".to_owned(),
            Scalar::Iteration => "recursive_iteration_cnt()".to_owned(),
        }
    }

    fn scalars(&self, scalars: &[Scalar]) -> String {
        list(scalars.iter().map(|scalar| self.scalar(scalar)))
    }

    fn terms(&self, terms: &[Term]) -> String {
        list(terms.iter().map(|&term| self.term(term)))
    }

    fn term(&self, term: Term) -> String {
        match term {
            Term::Slot(slot) => self.slot(slot),
            Term::Constant(_) => "·".to_owned(),
            Term::Any => "_".to_owned(),
        }
    }

    fn slot(&self, slot: Slot) -> String {
        let temporary = || format!("#{}", slot.index() - self.variables.len() + 1);
        self.variables.get(slot.index()).cloned().unwrap_or_else(temporary)
    }
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}
