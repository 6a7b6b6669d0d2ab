//! Evaluates one stratum: first the rules that need no recursion, then the others by the strategy
//! that fits them.

use std::sync::Arc;

use squid_dl_facts::Table;

use super::Halt;
use super::choice::Choice;
use super::evaluator::{Evaluator, Finished};
use super::strategy::Strategy;
use crate::exec::{Job, Target};
use crate::ir::{Literal, Program, RelationId, Rule, RuleId, Stratum};
use crate::plan::{self, Member, Plan, Query, Source, Task, Term};
use crate::store::{Classes, Frozen, Row, sorted_distinct};

/// A relation of a stratum, with the rows that it has before any recursion.
pub(super) struct Seeded {
    pub(super) id: RelationId,
    /// In no fixed order, and perhaps with duplicates.
    pub(super) rows: Arc<Table>,
    pub(super) choice: Option<Choice>,
}

impl Seeded {
    /// The position among `relations` of the one that `query` derives.
    pub(super) fn head_of(query: &Query, relations: &[Self], program: &Program) -> Member {
        let head = program.rule(query.rule).head.relation;
        Member(relations.partition_point(|relation| relation.id < head))
    }

    pub(super) fn sorted_rows(&self) -> Table {
        sorted_distinct(&self.rows, &Vec::from_iter(0..self.rows.arity()))
    }
}

impl Evaluator<'_> {
    pub(super) fn evaluate_stratum(&mut self, stratum: &Stratum) -> Result<(), Halt> {
        let program = self.program;
        let members = &stratum.relations[..];
        let (looping, mut base): (Vec<RuleId>, Vec<RuleId>) =
            stratum.rules.iter().partition(|&&rule| is_looping(program.rule(rule), members));
        if !stratum.rules.is_empty() {
            self.note(0, |program| {
                format!(
                    "{}:",
                    members
                        .iter()
                        .map(|&id| &*program.relation(id).name)
                        .collect::<Vec<_>>()
                        .join(", ")
                )
            });
        }
        base.sort_by_key(|&rule| program.rule(rule).head.relation);
        let mut seeded = Vec::with_capacity(members.len());
        let mut rest = &base[..];
        for &id in members {
            let own = rest
                .split_off(..rest.partition_point(|&rule| program.rule(rule).head.relation == id))
                .unwrap_or_default();
            seeded.extend(self.seed(id, own, looping.is_empty())?);
        }
        if looping.is_empty() {
            seeded
                .into_iter()
                .for_each(|relation| self.finish_without_recursion(relation, !base.is_empty()));
            return Ok(());
        }

        let mut queries = Vec::with_capacity(looping.len());
        for rule in looping {
            queries.push(self.query(rule, members)?);
        }
        queries.retain(|query| !query.body.never_holds());
        if self.may_skip_rounds(members, &queries) {
            if let [relation] = &seeded[..] {
                self.linearize(relation, &mut queries);
            }
            if self.try_traversal(&seeded, &queries)? {
                return Ok(());
            }
        }
        self.fixpoint(seeded, queries)
    }

    /// The given rows of a relation, its facts, and the rows of `rules`, which read only finished
    /// relations. If those are all its rows and need only be counted, this may finish the relation
    /// and return nothing.
    fn seed(
        &mut self,
        id: RelationId,
        rules: &[RuleId],
        is_complete: bool,
    ) -> Result<Option<Seeded>, Halt> {
        let width = self.width(id);
        let input = if self.explains() {
            self.inputs[id.index()].clone()
        } else {
            self.inputs[id.index()].take()
        };
        let mut rows = input.unwrap_or_else(|| Arc::new(Table::new(width)));
        let mut choice = Choice::new(self.program.relation(id), &rows);
        self.monitor.watch(id, rows.len(), 0);
        let mut planned = Vec::new();
        for &rule in rules {
            match self.fact(self.program.rule(rule)) {
                Some(row) if choice.as_mut().is_none_or(|choice| choice.admit(&row)) => {
                    Arc::make_mut(&mut rows).push(&row)
                }
                Some(_) => {}
                None => planned.push(rule),
            }
        }
        let is_plain = choice.is_none() && !self.program.relation(id).eqrel;
        let may_count = is_complete
            && is_plain
            && rows.is_empty()
            && planned.len() == 1
            && !self.needs_rows(id);
        for rule in planned {
            self.note_rule(rule);
            let query = self.query(rule, &[])?;
            if query.body.never_holds() {
                self.note(2, |_| "skip it, since its body cannot hold".to_owned());
                continue;
            }
            let plan = self.plan(&query, Task::rows(&query), &mut [], 1.0)?;
            self.note_steps(&plan);
            self.monitor.watch(id, rows.len() + self.crew.rows_held() / width, 0);
            if may_count && plan.is_distinct && !plan.needs_one_row {
                return self.count(id, &plan).map(|()| None);
            }
            self.collect(&plan, &[], 0)?;
            if let Some(choice) = &mut choice {
                Arc::make_mut(&mut rows).append(&choice.filter(&self.crew.take_rows(width)));
            }
        }
        match self.crew.take_rows(width) {
            derived if derived.is_empty() => {}
            derived if rows.is_empty() => rows = Arc::new(derived),
            derived => Arc::make_mut(&mut rows).append(&derived),
        }
        Ok(Some(Seeded { id, rows, choice }))
    }

    /// Finishes a relation with the number of rows of a plan.
    fn count(&mut self, id: RelationId, plan: &Plan) -> Result<(), Halt> {
        self.note(2, |_| "count the rows, which are distinct".to_owned());
        self.crew.run(
            self.context(&[], 0),
            &mut self.values,
            &[Job { plan, target: Target::Count }],
        )?;
        self.finished[id.index()] = Some(Finished::Counted(self.crew.take_count()));
        Ok(())
    }

    /// The row of a rule that is only constants.
    pub(super) fn fact(&mut self, rule: &Rule) -> Option<Row> {
        if !rule.body.is_empty() {
            return None;
        }
        let row: Row = rule
            .head
            .arguments
            .iter()
            .map(|argument| plan::constant(argument, self.values.symbols))
            .collect::<Option<_>>()?;
        Some(if row.is_empty() { Row::from_slice(&[0]) } else { row })
    }

    fn finish_without_recursion(&mut self, relation: Seeded, is_derived: bool) {
        let finished = if self.program.relation(relation.id).eqrel {
            let mut classes = Classes::new();
            relation.rows.rows().for_each(|row| classes.join(row[0], row[1], &mut |_, _| {}));
            Finished::from_classes(&classes)
        } else if is_derived {
            Finished::Rows(Arc::new(Frozen::from_sorted(relation.sorted_rows())))
        } else {
            Finished::Rows(Arc::new(Frozen::new(relation.rows)))
        };
        self.finished[relation.id.index()] = Some(finished);
    }

    /// Whether only the final rows of a recursion can be observed, so that they may be found in any
    /// order.
    fn may_skip_rounds(&self, members: &[RelationId], queries: &[Query]) -> bool {
        let takes_every_row = |&id: &RelationId| {
            let relation = self.program.relation(id);
            !relation.eqrel && relation.choice_domains.is_empty() && relation.limit_size.is_none()
        };
        let is_plain = |query: &Query| {
            let counts_rounds = query.body.any_scalar(&|scalar| *scalar == plan::Scalar::Iteration);
            self.program.rule(query.rule).dominating.is_none()
                && !query.body.has_effect()
                && !counts_rounds
        };
        !self.explains() && members.iter().all(takes_every_row) && queries.iter().all(is_plain)
    }

    /// If the only rule is transitivity, lets one of its atoms read just the seeds. Each path is
    /// then found once for each edge that ends it, rather than once for each way to split it.
    fn linearize(&mut self, relation: &Seeded, queries: &mut [Query]) {
        let [query] = queries else { return };
        if self.strategies().allows(Strategy::Linearization) && is_transitivity(query) {
            query.body.goals[1].source =
                Source::Frozen(Arc::new(Frozen::from_sorted(relation.sorted_rows())));
            self.note(1, |_| {
                "transitivity: one atom reads only the rows known before the recursion".to_owned()
            });
        }
    }
}

impl Finished {
    pub(super) fn from_classes(classes: &Classes) -> Self {
        Self::Classes(
            Arc::new(Frozen::from_sorted(sorted_distinct(&classes.representatives(), &[0, 1]))),
            classes.pairs(),
        )
    }
}

/// Whether a rule must run in the rounds of its stratum, because it reads or deletes the stratum's
/// own rows.
fn is_looping(rule: &Rule, members: &[RelationId]) -> bool {
    let reads_member = |literal: &Literal| match literal {
        Literal::Atom(atom) => members.binary_search(&atom.relation).is_ok(),
        _ => false,
    };
    rule.dominating.is_some() || rule.body.iter().any(reads_member)
}

/// Whether a query is `p(x, z) :- p(x, y), p(y, z)`, perhaps with more columns that are the same
/// throughout.
fn is_transitivity(query: &Query) -> bool {
    let [left, right] = &query.body.goals[..] else {
        return false;
    };
    if !query.body.conditions.is_empty() || left.member().is_none() || right.member().is_none() {
        return false;
    }
    let columns = query.head.iter().zip(left.terms.iter().zip(&right.terms));
    let changing: Vec<[Term; 3]> = columns
        .map(|(&head, (&left, &right))| [head, left, right])
        .filter(|[head, left, right]| head != left || head != right)
        .collect();
    let [first, second] = changing[..] else {
        return false;
    };
    let is_chain = |[x, x1, y]: [Term; 3], [z, y1, z1]: [Term; 3]| {
        x == x1
            && y == y1
            && z == z1
            && x != z
            && [x, y, z].iter().all(|term| term.slot().is_some())
    };
    is_chain(first, second) || is_chain(second, first)
}
