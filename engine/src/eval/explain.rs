//! Finds a derivation after evaluation, by running rules backwards from the row.
//!
//! Evaluation has only recorded the round that added each row of a recursive relation. A premise
//! from the same stratum must be from an earlier round, which rules out circular proofs.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::derivation::{Derivation, Line};
use super::evaluator::Evaluator;
use super::traversal::receive;
use super::{Halt, Stop};
use crate::ir::{ColumnType, Comparison, Primitive, RelationId, RuleId, Stratum};
use crate::plan::{
    self, Condition, Detail, Filter, Goal, Output, Plan, Scalar, Slot, Stored, Task, Term,
};
use crate::store::{Frozen, Row};

/// Rows beyond this many lines are shown without their proofs.
const MOST_LINES: usize = 10_000;

/// A rule, planned to find premises for a given head.
struct Reversed {
    plan: Plan,
    /// Receive the head's columns, and then its round.
    given: Vec<Slot>,
    /// The atoms whose values the plan delivers, each with whether it is positive.
    premises: Vec<(Goal, bool)>,
}

enum Claim {
    Holds(RelationId, Row),
    /// A wildcard has no value.
    Absent(RelationId, Vec<Option<u32>>),
}

struct Explainer<'e, 'a> {
    evaluator: &'e mut Evaluator<'a>,
    /// By relation.
    strata: Vec<Option<&'e Stratum>>,
    rows: Vec<Option<Arc<Frozen>>>,
    inputs: Vec<Option<Frozen>>,
    reversed: HashMap<RuleId, Arc<Reversed>>,
}

impl Evaluator<'_> {
    pub(super) fn explain(
        &mut self,
        strata: &[Stratum],
        relation: RelationId,
        row: &[u32],
    ) -> Result<Option<Derivation>, Halt> {
        let mut stratum_of = vec![None; self.program.relations.len()];
        let mut rows = vec![None; stratum_of.len()];
        for stratum in strata {
            for &id in &stratum.relations {
                (stratum_of[id.index()], rows[id.index()]) = (Some(stratum), Some(self.rows(id)?));
            }
        }
        let row = Row::from_slice(if row.is_empty() { &[0] } else { row });
        if rows[relation.index()].as_ref().and_then(|rows| find(rows, &row)).is_none() {
            return Ok(None);
        }
        let inputs = self.inputs.iter().map(|input| input.clone().map(Frozen::new)).collect();
        Explainer {
            evaluator: self,
            strata: stratum_of,
            rows,
            inputs,
            reversed: HashMap::default(),
        }
        .prove(relation, row)
        .map(Some)
    }
}

impl Explainer<'_, '_> {
    fn prove(&mut self, relation: RelationId, row: Row) -> Result<Derivation, Halt> {
        let (mut lines, mut proved) = (Vec::new(), HashSet::default());
        let mut pending = vec![(0, Claim::Holds(relation, row))];
        while let Some((depth, claim)) = pending.pop() {
            let (literal, reason) = match claim {
                Claim::Absent(relation, values) => (
                    format!("!{}", self.atom(relation, values.into_iter())),
                    "no such row".to_owned(),
                ),
                Claim::Holds(relation, row) => {
                    let literal = self.atom(relation, row.iter().copied().map(Some));
                    let reason = if self.inputs[relation.index()]
                        .as_ref()
                        .and_then(|input| find(input, &row))
                        .is_some()
                    {
                        "input".to_owned()
                    } else if proved.contains(&(relation, row.clone())) {
                        "shown above".to_owned()
                    } else if lines.len() >= MOST_LINES {
                        "proof left out: the derivation is too long".to_owned()
                    } else {
                        let (reason, premises) = self.derive(relation, &row)?;
                        proved.extend((!premises.is_empty()).then_some((relation, row)));
                        pending
                            .extend(premises.into_iter().rev().map(|premise| (depth + 1, premise)));
                        reason
                    };
                    (literal, reason)
                }
            };
            lines.push(Line { depth, literal, reason });
        }
        Ok(Derivation { lines })
    }

    /// The first rule that derives `row` from earlier rows, in words, and those premises.
    fn derive(&mut self, relation: RelationId, row: &[u32]) -> Result<(String, Vec<Claim>), Halt> {
        let program = self.evaluator.program;
        let history = self.evaluator.history[relation.index()].as_ref();
        let round = history
            .and_then(|history| find(history, row))
            .and_then(|found| found.last().copied())
            .unwrap_or(0);
        for &id in self.strata[relation.index()].map_or(&[][..], |stratum| &stratum.rules) {
            let rule = program.rule(id);
            if rule.head.relation != relation || rule.dominating.is_some() {
                continue;
            }
            if let Some(fact) = self.evaluator.fact(rule) {
                if *fact == *row {
                    return Ok((format!("fact at {}", rule.location), Vec::new()));
                }
            } else if let Some(premises) = self.premises(id, row, round)? {
                return Ok((format!("{}: {}", rule.location, program.rule_text(rule)), premises));
            }
        }
        let is_eqrel = program.relation(relation).eqrel;
        let reason = if is_eqrel {
            "by reflexivity, symmetry and transitivity"
        } else {
            "by a rule that cannot be run backwards"
        };
        Ok((reason.to_owned(), Vec::new()))
    }

    fn premises(
        &mut self,
        rule: RuleId,
        row: &[u32],
        round: u32,
    ) -> Result<Option<Vec<Claim>>, Halt> {
        let reversed = match self.reversed.get(&rule) {
            Some(reversed) => reversed.clone(),
            None => Arc::new(self.reverse(rule)?),
        };
        self.reversed.insert(rule, reversed.clone());
        let Output::Rows(outputs) = &reversed.plan.output else {
            unreachable!("a reversed rule delivers rows")
        };
        let context = self.evaluator.context(&[], round);
        let mut machine = self.evaluator.crew.machine(context, self.evaluator.values.exclusive());
        let mut batch = machine.take_batch(reversed.plan.slots);
        reversed
            .given
            .iter()
            .zip(row.iter().chain([&round]))
            .for_each(|(&slot, &value)| batch.fill(slot, [value].into_iter()));
        batch.len = 1;
        let mut values = Vec::new();
        let outcome = machine.run(&reversed.plan.stages, &mut batch, &mut |_, found| {
            values.extend(outputs.iter().map(|&slot| found.column(slot)[0]));
            Err(Stop::Satisfied)
        });
        match outcome {
            Ok(()) | Err(Stop::Error(_)) => Ok(None),
            Err(Stop::Satisfied) => {
                let mut values = values.into_iter();
                let claim = |(goal, is_positive): &(Goal, bool)| {
                    let row = goal
                        .terms
                        .iter()
                        .map(|&term| if term == Term::Any { None } else { values.next() });
                    if *is_positive {
                        Claim::Holds(goal.relation, row.flatten().collect())
                    } else {
                        Claim::Absent(goal.relation, row.collect())
                    }
                };
                Ok(Some(reversed.premises.iter().map(claim).collect()))
            }
            Err(stop) => Err(Halt { rule: Some(rule), stop }),
        }
    }

    fn reverse(&mut self, rule: RuleId) -> Result<Reversed, Halt> {
        let program = self.evaluator.program;
        let stored = |id: RelationId| {
            Stored::Frozen(
                self.rows[id.index()].clone().expect("all that a needed rule reads is needed"),
            )
        };
        let mut query = plan::normalize(
            program,
            rule,
            &stored,
            self.evaluator.values.symbols,
            Detail::Everything,
        );
        // The counter has moved on, and the row says what it was.
        query
            .body
            .conditions
            .retain(|condition| !condition.any_scalar(&|scalar| *scalar == Scalar::AutoIncrement));
        let negated = query.body.conditions.iter().filter_map(|condition| match condition {
            Condition::Absent(goal) => Some((goal.clone(), false)),
            _ => None,
        });
        let premises: Vec<(Goal, bool)> =
            query.body.goals.iter().map(|goal| (goal.clone(), true)).chain(negated).collect();
        let mut given: Vec<Slot> = Vec::new();
        for term in query.head.clone() {
            let slot = match term.slot().filter(|slot| given.contains(slot)) {
                Some(repeated) => {
                    let slot = query.fresh_slot();
                    query.body.conditions.push(Condition::Filter(Filter::equal(
                        Scalar::Slot(slot),
                        Scalar::Slot(repeated),
                    )));
                    slot
                }
                None => receive(&mut query, term),
            };
            given.push(slot);
        }
        let round = query.fresh_slot();
        given.push(round);
        let members = self.strata[program.rule(rule).head.relation.index()]
            .map_or(&[][..], |stratum| &stratum.relations);
        for position in 0..query.body.goals.len() {
            let relation = query.body.goals[position].relation;
            if let Some(history) = self.evaluator.history[relation.index()]
                .clone()
                .filter(|_| members.contains(&relation))
            {
                let earlier = query.fresh_slot();
                let goal = &mut query.body.goals[position];
                goal.source = plan::Source::Frozen(history);
                goal.terms.push(Term::Slot(earlier));
                let operands = [Scalar::Slot(earlier), Scalar::Slot(round)];
                query.body.conditions.push(Condition::Filter(Filter::Compare {
                    comparison: Comparison::Less,
                    ty: Primitive::Unsigned,
                    operands,
                }));
            }
        }
        let outputs: Vec<Term> = premises
            .iter()
            .flat_map(|(goal, _)| &goal.terms)
            .copied()
            .filter(|&term| term != Term::Any)
            .collect();
        let task = Task {
            given: Some((&given, 1.0)),
            outputs: &outputs,
            set_column: None,
            is_exact: false,
        };
        Ok(Reversed { plan: self.evaluator.plan(&query, task, &mut [], 100.0)?, given, premises })
    }

    fn atom(&self, relation: RelationId, values: impl Iterator<Item = Option<u32>>) -> String {
        let Evaluator { program, values: heap, .. } = &*self.evaluator;
        let relation = program.relation(relation);
        let text = |(column, value): (&crate::ir::Column, Option<u32>)| match (value, column.ty) {
            (None, _) => "_".to_owned(),
            (Some(value), ColumnType::Symbol) => {
                squid_dl_facts::string_literal(&heap.symbols.text(value))
            }
            (Some(value), ty) => {
                let mut bytes = Vec::new();
                crate::io::write_value(&mut bytes, value, ty, program, heap.symbols, heap.records);
                String::from_utf8_lossy(&bytes).into_owned()
            }
        };
        format!(
            "{}({})",
            relation.name,
            relation.columns.iter().zip(values).map(text).collect::<Vec<_>>().join(", ")
        )
    }
}

/// The least row of `frozen` that starts with `prefix`.
fn find(frozen: &Frozen, prefix: &[u32]) -> Option<Row> {
    let index = frozen.sorted_index();
    let span = prefix
        .iter()
        .enumerate()
        .fold(index.all(), |span, (position, &value)| index.narrow(span, position, value, value));
    (!span.is_empty()).then(|| Row::from_slice(index.rows().row(span.start as usize)))
}
