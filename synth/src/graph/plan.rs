//! Orders the literals of a definition so that it can be run from one given entity.

use squid_dl_facts::{Database, Value};

use crate::rule::{Atom, Constant, Literal, Op, Term, TextMatch, Var};
use crate::vocabulary::Definition;

pub(super) type Plan = Vec<Operation>;

pub(super) enum Operation {
    Fail,
    Scan {
        table: usize,
        cells: Vec<Cell>,
    },
    /// Takes each number in a range. Each end is a variable and an offset from it.
    Between {
        var: Var,
        low: (Var, i64),
        high: (Var, i64),
    },
    Assign(Var, Operand),
    Compare(Operand, Op, Operand),
    Match(Var, TextMatch, String),
    Not(Plan),
    /// Ends a plan: each branch has the rest of it.
    Union(Vec<Plan>),
}

#[derive(Clone, Copy)]
pub(super) enum Cell {
    Any,
    Constant(Value),
    /// Bound before the scan.
    Key(Var),
    Bind(Var),
    /// Bound by an earlier cell of the same row.
    Repeat(Var),
}

#[derive(Clone, Copy)]
pub(super) enum Operand {
    Constant(Value),
    Var(Var),
    Length(Var),
    Difference(Var, Var),
}

/// No symbol has this number, so a text that the database lacks equals nothing.
const ABSENT: Value = Value::MAX;

/// `None` if some variable cannot be bound. With no database, the plan is only good as a check.
pub(super) fn compile(
    definition: &Definition,
    given: Var,
    wanted: Var,
    database: Option<&Database>,
) -> Option<Plan> {
    Planner { database }.body(definition.body.iter().collect(), vec![given], Some(wanted))
}

struct Planner<'a> {
    database: Option<&'a Database>,
}

impl Planner<'_> {
    fn body(
        &self,
        mut pending: Vec<&Literal>,
        mut bound: Vec<Var>,
        wanted: Option<Var>,
    ) -> Option<Plan> {
        let mut plan = Plan::new();
        while !pending.is_empty() {
            let ranked =
                (0..pending.len()).filter_map(|at| Some((urgency(pending[at], &bound)?, at)));
            let next = ranked.min();
            if next.is_none_or(|(urgency, _)| urgency >= Urgency::Branch)
                && let Some((var, between)) = range(&pending, &bound)
            {
                bound.push(var);
                plan.push(between);
                continue;
            }
            match pending.remove(next?.1) {
                Literal::Atom(atom) => plan.push(self.scan(atom, &mut bound)),
                Literal::Compare(left, op, right) => {
                    plan.push(self.compare(left, *op, right, &mut bound)?)
                }
                Literal::Match { var, how, text } => {
                    plan.push(Operation::Match(*var, *how, text.clone()))
                }
                Literal::Not(body) => plan.push(Operation::Not(self.body(
                    body.iter().collect(),
                    bound.clone(),
                    None,
                )?)),
                Literal::AnyOf(bodies) => {
                    let branch = |body| {
                        self.body(
                            pending.iter().copied().chain(body).collect(),
                            bound.clone(),
                            wanted,
                        )
                    };
                    plan.push(Operation::Union(bodies.iter().map(branch).collect::<Option<_>>()?));
                    return Some(plan);
                }
                Literal::Count { .. } => return None,
            }
        }
        wanted.is_none_or(|var| bound.contains(&var)).then_some(plan)
    }

    fn constant(&self, constant: &Constant) -> Value {
        match constant {
            Constant::Text(text) => {
                self.database.and_then(|d| d.symbols().find(text)).unwrap_or(ABSENT)
            }
            Constant::Number(number) => *number as Value,
            Constant::Unsigned(number) => *number,
            Constant::Float(number) => number.to_bits(),
        }
    }

    fn scan(&self, atom: &Atom, bound: &mut Vec<Var>) -> Operation {
        let known = bound.len();
        let cell = |term: &Term| match term {
            Term::Const(constant) => Cell::Constant(self.constant(constant)),
            Term::Var(var) if bound[..known].contains(var) => Cell::Key(*var),
            Term::Var(var) if bound.contains(var) => Cell::Repeat(*var),
            Term::Var(var) => {
                bound.push(*var);
                Cell::Bind(*var)
            }
            _ => Cell::Any,
        };
        let cells = atom.terms.iter().map(cell).collect();
        match self.database.and_then(|database| database.schema().position(&atom.relation)) {
            Some(table) => Operation::Scan { table, cells },
            None => Operation::Fail,
        }
    }

    fn compare(
        &self,
        left: &Term,
        op: Op,
        right: &Term,
        bound: &mut Vec<Var>,
    ) -> Option<Operation> {
        let operand = |term: &Term| match term {
            Term::Any => None,
            Term::Var(var) => Some(Operand::Var(*var)),
            Term::Const(constant) => Some(Operand::Constant(self.constant(constant))),
            Term::Length(var) => Some(Operand::Length(*var)),
            Term::Difference(a, b) => Some(Operand::Difference(*a, *b)),
        };
        for (target, source) in [(left, right), (right, left)] {
            if let Some(var) = target.var().filter(|var| !bound.contains(var)) {
                bound.push(var);
                return Some(Operation::Assign(var, operand(source)?));
            }
        }
        Some(Operation::Compare(operand(left)?, op, operand(right)?))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Urgency {
    Test,
    Lookup,
    Branch,
    FullScan,
    /// Last, when all that it shares with the other literals is bound.
    Negation,
}

/// How soon `literal` should run, if it can.
fn urgency(literal: &Literal, bound: &[Var]) -> Option<Urgency> {
    let is_ready = |term: &Term| term.vars().iter().all(|var| bound.contains(var));
    match literal {
        Literal::Atom(atom) if atom.terms.iter().all(is_ready) => Some(Urgency::Test),
        Literal::Atom(_) if literal.vars().iter().any(|var| bound.contains(var)) => {
            Some(Urgency::Lookup)
        }
        Literal::Atom(_) => Some(Urgency::FullScan),
        Literal::Compare(left, op, right) => {
            let assigns =
                |target: &Term, source| *op == Op::Eq && target.var().is_some() && is_ready(source);
            (is_ready(left) && is_ready(right) || assigns(left, right) || assigns(right, left))
                .then_some(Urgency::Test)
        }
        Literal::Match { var, .. } => bound.contains(var).then_some(Urgency::Test),
        Literal::AnyOf(_) => Some(Urgency::Branch),
        Literal::Not(_) => Some(Urgency::Negation),
        Literal::Count { .. } => None,
    }
}

/// A variable that comparisons with bound variables hold between two ends.
fn range(pending: &[&Literal], bound: &[Var]) -> Option<(Var, Operation)> {
    let orders = || {
        pending.iter().filter_map(|literal| match literal {
            Literal::Compare(Term::Var(a), op @ (Op::Lt | Op::Le), Term::Var(b)) => {
                Some((*a, *b, i64::from(*op == Op::Lt)))
            }
            _ => None,
        })
    };
    let mut lows = orders().filter(|(low, var, _)| bound.contains(low) && !bound.contains(var));
    lows.find_map(|(low, var, gap)| {
        let (_, high, high_gap) =
            orders().find(|(other, high, _)| *other == var && bound.contains(high))?;
        Some((var, Operation::Between { var, low: (low, gap), high: (high, -high_gap) }))
    })
}
