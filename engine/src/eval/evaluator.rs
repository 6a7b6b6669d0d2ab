//! The state of one evaluation, and the loop over its strata.

use std::fmt::Write;
use std::sync::Arc;

use squid_dl_facts::Table;

use super::reduce::LARGE;
use super::{Demand, Evaluation, Halt, Monitor, Request, Stop, Strategies, Strategy};
use crate::exec::{Context, Crew, Job, Target, Values};
use crate::ir::{self, Program, RelationId, RuleId, Stratum};
use crate::plan::{self, Detail, Member, Plan, Planner, Query, Stored, Task};
use crate::store::{Frozen, Growing};

/// The most atoms and ranges in a rule. Each is a nested loop, and takes room on the stack.
const MOST_LOOPS: usize = 256;

/// A relation whose stratum is done.
pub(super) enum Finished {
    Rows(Arc<Frozen>),
    /// An `eqrel`: each value with the representative of its class, and the number of pairs.
    Classes(Arc<Frozen>, u64),
    /// Only the number of rows, which is all that anyone asks for.
    Counted(u64),
}

pub(super) struct Evaluator<'a> {
    pub(super) program: &'a Program,
    pub(super) request: &'a Request<'a>,
    pub(super) monitor: &'a Monitor<'a>,
    pub(super) values: Values<'a>,
    pub(super) crew: Crew,
    /// By relation, the given rows that have not been used yet.
    pub(super) inputs: Vec<Option<Arc<Table>>>,
    pub(super) finished: Vec<Option<Finished>>,
    /// By relation, if a derivation is wanted and it is recursive: its rows, each followed by the
    /// round that added it.
    pub(super) history: Vec<Option<Arc<Frozen>>>,
    /// By relation, the position of the last stratum that reads it, other than its own.
    last_reader: Vec<Option<usize>>,
    plan_text: Option<String>,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(
        program: &'a Program,
        mut inputs: Vec<Option<Arc<Table>>>,
        values: Values<'a>,
        request: &'a Request<'a>,
        monitor: &'a Monitor<'a>,
    ) -> Self {
        let count = program.relations.len();
        inputs.resize(count, None);
        for input in inputs.iter_mut().flatten().filter(|input| input.arity() == 0) {
            *input = Arc::new(Table::from_values(1, vec![0; input.len().min(1)]));
        }
        Self {
            program,
            request,
            monitor,
            values,
            crew: Crew::new(),
            inputs,
            finished: (0..count).map(|_| None).collect(),
            history: vec![None; count],
            last_reader: vec![None; count],
            plan_text: request.settings.plan.then(String::new),
        }
    }

    pub(super) fn run(mut self) -> Result<Evaluation, Halt> {
        let strata = self.needed_strata();
        let mut expiring = vec![Vec::new(); strata.len()];
        for (position, stratum) in strata.iter().enumerate().filter(|_| !self.explains()) {
            stratum.relations.iter().for_each(|&id| {
                expiring[self.last_reader[id.index()].unwrap_or(position)].push(id)
            });
        }
        let count = self.program.relations.len();
        let (mut sizes, mut tables) = (vec![None; count], vec![None; count]);
        for (stratum, expiring) in strata.iter().zip(expiring) {
            self.monitor.watch(stratum.relations[0], 0, 0);
            self.monitor.check()?;
            self.evaluate_stratum(stratum)?;
            for &id in &stratum.relations {
                (sizes[id.index()], tables[id.index()]) = self.answer(id)?;
            }
            expiring.into_iter().for_each(|id| self.finished[id.index()] = None);
            self.monitor.recount(|| self.frozen_bytes())?;
        }
        let profile = self.monitor.profile();
        let derivation = match &self.request.explain {
            Some((relation, row)) => self.explain(&strata, *relation, row)?,
            None => None,
        };
        Ok(Evaluation {
            sizes,
            tables,
            warnings: self.crew.into_warnings(),
            profile,
            plan: self.plan_text,
            derivation,
        })
    }

    fn needed_strata(&mut self) -> Vec<Stratum> {
        let wanted = self.program.relation_ids().filter(|&id| self.demand(id) != Demand::Nothing);
        let needed = ir::needed(
            self.program,
            wanted.chain(self.request.explain.as_ref().map(|(id, _)| *id)),
        );
        let mut strata = ir::strata(self.program);
        strata.retain(|stratum| needed[stratum.relations[0].index()]);
        for (position, stratum) in strata.iter().enumerate() {
            for literal in stratum.rules.iter().flat_map(|&rule| &self.program.rule(rule).body) {
                literal.visit_atoms(&mut |atom, _| {
                    self.last_reader[atom.relation.index()] = Some(position)
                });
            }
            stratum.relations.iter().for_each(|id| self.last_reader[id.index()] = None);
        }
        strata
    }

    /// The size and the rows of a finished relation, as far as they are in demand.
    fn answer(&self, id: RelationId) -> Result<(Option<u64>, Option<Arc<Table>>), Halt> {
        Ok(match (self.demand(id), &self.finished[id.index()]) {
            (Demand::Nothing, _) => (None, None),
            (Demand::Size, Some(Finished::Classes(_, size) | Finished::Counted(size))) => {
                (Some(*size), None)
            }
            (Demand::Size, _) => (Some(self.rows(id)?.count_distinct() as u64), None),
            (Demand::Rows, _) => {
                let mut table = self.rows(id)?.sorted();
                if self.program.relation(id).arity() == 0 {
                    let mut nullary = Table::new(0);
                    table.rows().for_each(|_| nullary.push(&[]));
                    table = Arc::new(nullary);
                }
                (Some(table.len() as u64), Some(table))
            }
        })
    }

    /// The rows of a finished relation. Those of an `eqrel` are listed here.
    pub(super) fn rows(&self, id: RelationId) -> Result<Arc<Frozen>, Halt> {
        match &self.finished[id.index()] {
            Some(Finished::Rows(frozen)) => Ok(frozen.clone()),
            Some(Finished::Classes(representatives, pairs)) => {
                self.monitor.charge(*pairs as usize * 8)?;
                Ok(Arc::new(Frozen::from_sorted(pairs_of(representatives))))
            }
            _ => unreachable!("a relation keeps its rows until its last reader has run"),
        }
    }

    pub(super) fn strategies(&self) -> Strategies {
        self.request.settings.strategies
    }

    pub(super) fn explains(&self) -> bool {
        self.request.explain.is_some()
    }

    /// Whether anything needs more of a relation than its size.
    pub(super) fn needs_rows(&self, id: RelationId) -> bool {
        self.demand(id) == Demand::Rows || self.last_reader[id.index()].is_some() || self.explains()
    }

    /// The number of columns that a relation is stored with.
    pub(super) fn width(&self, id: RelationId) -> usize {
        self.program.relation(id).arity().max(1)
    }

    fn demand(&self, id: RelationId) -> Demand {
        self.request.demand.get(id.index()).copied().unwrap_or_default()
    }

    /// The bytes of the given and the finished relations.
    pub(super) fn frozen_bytes(&self) -> usize {
        let finished = self.finished.iter().flatten().map(|finished| match finished {
            Finished::Rows(frozen) | Finished::Classes(frozen, _) => frozen.bytes(),
            Finished::Counted(_) => 0,
        });
        finished.chain(self.inputs.iter().flatten().map(|table| table.values().len() * 4)).sum()
    }

    /// The query of a rule, with its large relations cut down. The relations of `members` are
    /// growing.
    pub(super) fn query(&mut self, rule: RuleId, members: &[RelationId]) -> Result<Query, Halt> {
        let started = self.monitor.start_timing();
        let stored = |id: RelationId| match &self.finished[id.index()] {
            Some(Finished::Rows(frozen)) => Stored::Frozen(frozen.clone()),
            Some(Finished::Classes(representatives, _)) => Stored::Classes(representatives.clone()),
            _ => Stored::Growing(Member(
                members.binary_search(&id).expect("a relation is finished or in this stratum"),
            )),
        };
        let mut query =
            plan::normalize(self.program, rule, &stored, self.values.symbols, Detail::Needed);
        if query.body.loops() > MOST_LOOPS {
            let stop = Stop::Error(format!("there are more than {MOST_LOOPS} atoms and ranges"));
            return Err(Halt { rule: Some(rule), stop });
        }
        self.detach(&mut query)?;
        self.reduce(&mut query)?;
        if self.strategies().allows(Strategy::Intersection) {
            let least = if self.strategies().forces(Strategy::Intersection) { 0 } else { LARGE };
            plan::project_cycles(&mut query, |goal| {
                goal.frozen().is_some_and(|frozen| frozen.len() >= least)
            });
        }
        self.monitor.record(rule, started, 0);
        Ok(query)
    }

    /// Plans a query that is expected to run about `runs` times.
    pub(super) fn plan(
        &self,
        query: &Query,
        task: Task<'_>,
        growing: &mut [Growing],
        runs: f64,
    ) -> Result<Plan, Halt> {
        let started = self.monitor.start_timing();
        let (program, monitor, describe) = (self.program, self.monitor, self.plan_text.is_some());
        let plan = Planner { program, growing, monitor, runs, describe }.plan(query, task);
        self.monitor.record(query.rule, started, 0);
        plan.map_err(|stop| Halt { rule: Some(query.rule), stop })
    }

    pub(super) fn context<'g>(&self, growing: &'g [Growing], iteration: u32) -> Context<'g>
    where
        'a: 'g,
    {
        Context {
            program: self.program,
            functors: self.request.functors,
            monitor: self.monitor,
            growing,
            iteration,
        }
    }

    /// Runs a plan that delivers rows, which the crew keeps until they are taken.
    pub(super) fn collect(
        &mut self,
        plan: &Plan,
        growing: &[Growing],
        iteration: u32,
    ) -> Result<(), Halt> {
        let context = self.context(growing, iteration);
        self.crew.run(context, &mut self.values, &[Job { plan, target: Target::Rows }])
    }

    /// The rows of a query over finished relations, while the crew may be holding those of earlier
    /// rules.
    pub(super) fn evaluate_aside(&mut self, query: &Query) -> Result<Table, Halt> {
        let (plan, mut crew) = (self.plan(query, Task::rows(query), &mut [], 1.0)?, Crew::new());
        crew.run(
            self.context(&[], 0),
            &mut self.values,
            &[Job { plan: &plan, target: Target::Rows }],
        )?;
        let rows = crew.take_rows(query.head.len());
        self.crew.adopt_warnings(crew);
        Ok(rows)
    }

    /// Adds a line to the printed plan, if that is wanted.
    pub(super) fn note(&mut self, depth: usize, line: impl FnOnce(&Program) -> String) {
        if let Some(text) = &mut self.plan_text {
            _ = writeln!(text, "{}{}", "  ".repeat(depth), line(self.program));
        }
    }

    pub(super) fn note_rule(&mut self, rule: RuleId) {
        self.note(1, |program| program.rule_text(program.rule(rule)));
    }

    pub(super) fn note_steps(&mut self, plan: &Plan) {
        plan.description.iter().for_each(|line| self.note(2, |_| line.clone()));
    }
}

/// All pairs of values with the same representative, in ascending order.
fn pairs_of(representatives: &Frozen) -> Table {
    let (values, classes) = (representatives.sorted(), representatives.index(&[1], None, &[0]));
    let (mut pairs, mut spans) = (Table::new(2), Vec::new());
    for row in values.rows() {
        classes.find_first(&row[1..], &mut spans);
        classes.column(spans[0], 1).iter().for_each(|other| pairs.push(&[row[0], other]));
    }
    pairs
}
