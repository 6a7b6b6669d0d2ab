//! Semi-naive evaluation of a recursive stratum: each round joins the rows that the last one added
//! with all the rest.

use std::sync::Arc;

use rayon::prelude::*;
use smallvec::SmallVec;
use squid_dl_facts::Table;

use super::choice::Choice;
use super::evaluator::{Evaluator, Finished};
use super::stratum::Seeded;
use super::version::{Role, Version};
use super::{Halt, Monitor, Strategy, dominance, layout};
use crate::exec::{Job, Target};
use crate::ir::RelationId;
use crate::plan::{Member, Query, Task};
use crate::store::{Age, Classes, Frozen, Growing, PARALLEL_ROWS, SetMap};

/// What a relation does to a round's rows before it takes them, and what it remembers of them.
struct Extras {
    id: RelationId,
    choice: Option<Choice>,
    classes: Option<Classes>,
    history: Option<Table>,
}

struct Fixpoint<'e, 'a> {
    evaluator: &'e mut Evaluator<'a>,
    growing: Vec<Growing>,
    extras: Vec<Extras>,
    versions: Vec<Version>,
    round: u32,
}

impl Evaluator<'_> {
    pub(super) fn fixpoint(
        &mut self,
        seeded: Vec<Seeded>,
        mut queries: Vec<Query>,
    ) -> Result<(), Halt> {
        let program = self.program;
        let head = |query: &Query| Seeded::head_of(query, &seeded, program);
        let derives = |query: &Query| program.rule(query.rule).dominating.is_none();
        let seeds: Vec<Frozen> =
            seeded.iter().map(|relation| Frozen::from_distinct(relation.sorted_rows())).collect();
        let widths: Vec<usize> = seeds.iter().map(Frozen::arity).collect();
        let rules = queries.iter().map(|query| (query, derives(query).then(|| head(query))));
        let set_columns =
            layout::set_columns(&widths, rules, |member, column| seeds[member.0].diversity(column));
        let mut growing: Vec<Growing> = widths
            .iter()
            .zip(set_columns)
            .map(|(&width, column)| Growing::new(width, column, None))
            .collect();
        let subsumed: Vec<Member> =
            queries.iter().filter(|query| !derives(query)).map(head).collect();
        queries.retain(|query| {
            let (member, relation) =
                (head(query), program.relation(program.rule(query.rule).head.relation));
            let is_only_subsumption =
                !derives(query) && subsumed.iter().filter(|&&other| other == member).count() == 1;
            let is_plain = !relation.eqrel
                && relation.choice_domains.is_empty()
                && self.strategies().allows(Strategy::Dominance);
            let Some((column, preference)) =
                dominance::preference(query).filter(|_| is_only_subsumption && is_plain)
            else {
                return true;
            };
            growing[member.0] = Growing::new(widths[member.0], column, Some(preference));
            self.note_rule(query.rule);
            self.note(2, |_| {
                format!("keep only the best {} for each key", relation.columns[column].name)
            });
            false
        });

        self.crew.prepare(&growing);
        self.crew.is_repeatable = queries.iter().any(|query| query.body.has_effect());
        for ((fresh, relation), seeds) in
            self.crew.gather_fresh().iter_mut().zip(&growing).zip(seeds)
        {
            *fresh = relation.group(seeds.table());
        }
        let versions = queries
            .iter()
            .flat_map(|query| Version::all(query, head(query), derives(query)))
            .collect();
        let extras = seeded.into_iter().map(|Seeded { id, choice, .. }| Extras {
            id,
            choice,
            classes: program.relation(id).eqrel.then(Classes::new),
            history: self.explains().then(|| Table::new(self.width(id) + 1)),
        });
        let extras = extras.collect();
        let mut fixpoint = Fixpoint { evaluator: self, growing, extras, versions, round: 0 };
        fixpoint.run()?;
        fixpoint.finish()
    }
}

impl Fixpoint<'_, '_> {
    fn run(&mut self) -> Result<(), Halt> {
        let program = self.evaluator.program;
        let limit = |(member, extras): (usize, &Extras)| {
            Some((member, program.relation(extras.id).limit_size?))
        };
        let limits: Vec<(usize, u64)> = self.extras.iter().enumerate().filter_map(limit).collect();
        let deletes = self.versions.iter().any(|version| !matches!(version.role, Role::Derive(_)));
        let frozen_bytes =
            self.evaluator.request.settings.max_memory.map_or(0, |_| self.evaluator.frozen_bytes());
        loop {
            self.advance()?;
            if deletes {
                self.delete(|role| matches!(role, Role::Reject(_)))?;
                self.delete(|role| matches!(role, Role::Erase(_)))?;
            }
            let (fastest, relation) = self
                .growing
                .iter()
                .enumerate()
                .max_by_key(|(_, relation)| relation.len(Age::New))
                .expect("a stratum has a relation");
            if relation.len(Age::New) == 0
                || limits
                    .iter()
                    .any(|&(member, limit)| self.growing[member].len(Age::All) as u64 >= limit)
            {
                return Ok(());
            }
            self.round = self.round.saturating_add(1);
            let monitor = self.evaluator.monitor;
            monitor.watch(self.extras[fastest].id, relation.len(Age::All), self.round);
            monitor.recount(|| {
                frozen_bytes + self.growing.iter().map(Growing::bytes).sum::<usize>()
            })?;
            self.derive()?;
        }
    }

    fn derive(&mut self) -> Result<(), Halt> {
        let due = self.prepare(|role| matches!(role, Role::Derive(_)))?;
        let job = |&due: &usize| Job {
            plan: self.versions[due].plan(),
            target: Target::Growing(self.versions[due].role.member()),
        };
        let jobs: SmallVec<[Job<'_>; 8]> = due.iter().map(job).collect();
        let context = self.evaluator.context(&self.growing, self.round);
        self.evaluator.crew.run(context, &mut self.evaluator.values, &jobs)
    }

    /// Runs some of the subsumptions, and only then removes what they found.
    fn delete(&mut self, has_role: impl Fn(Role) -> bool) -> Result<(), Halt> {
        let mut doomed = Vec::new();
        for due in self.prepare(has_role)? {
            let version = &self.versions[due];
            let member = version.role.member();
            self.evaluator.collect(version.plan(), &self.growing, self.round)?;
            doomed.push((member, self.evaluator.crew.take_rows(self.growing[member.0].arity())));
        }
        for (member, rows) in doomed {
            rows.rows().for_each(|row| self.growing[member.0].remove(row));
        }
        Ok(())
    }

    /// The versions with a certain role that have work to do, each with a plan that suits the
    /// present sizes.
    fn prepare(&mut self, has_role: impl Fn(Role) -> bool) -> Result<SmallVec<[usize; 8]>, Halt> {
        let (mut due, mut has_planned) = (SmallVec::new(), false);
        for position in 0..self.versions.len() {
            let version = &self.versions[position];
            if has_role(version.role) && version.is_due(&self.growing) {
                if version.is_stale(&self.growing, self.round) {
                    self.plan(position)?;
                    has_planned = true;
                }
                due.push(position);
            }
        }
        if has_planned {
            let plans = self.versions.iter().filter_map(Version::current_plan);
            let mut used = vec![Vec::new(); self.growing.len()];
            plans.flat_map(|plan| &plan.copies).for_each(|copy| used[copy.member.0].push(copy.id));
            self.growing
                .iter_mut()
                .zip(used)
                .for_each(|(relation, used)| relation.retire_copies(&used));
        }
        Ok(due)
    }

    fn plan(&mut self, position: usize) -> Result<(), Halt> {
        let (version, round) = (&mut self.versions[position], self.round);
        let set_column = match version.role {
            Role::Derive(member) if !self.growing[member.0].primary(Age::All).keeps_one_value() => {
                Some(self.growing[member.0].set_column())
            }
            _ => None,
        };
        let task = Task { set_column, ..Task::rows(&version.query) };
        // A recursion that has gone on for long is likely to go on for as long again.
        let plan =
            self.evaluator.plan(&version.query, task, &mut self.growing, 4.0 + f64::from(round))?;
        if version.current_plan().is_none_or(|old| old.description != plan.description) {
            self.evaluator.note(1, |program| {
                format!("from round {round}: {}", program.rule_text(program.rule(plan.rule)))
            });
            self.evaluator.note_steps(&plan);
        }
        version.set_plan(plan, round, &self.growing);
        Ok(())
    }

    /// Makes the rows that the round has derived the new rows.
    fn advance(&mut self) -> Result<(), Halt> {
        let monitor = self.evaluator.monitor;
        let fresh = self.evaluator.crew.gather_fresh();
        for ((extras, relation), fresh) in
            self.extras.iter_mut().zip(&self.growing).zip(&mut *fresh)
        {
            // The seeds were chosen already.
            if let Some(choice) = extras.choice.as_mut().filter(|_| self.round > 0) {
                *fresh = relation.group(&choice.filter(&relation.flatten(fresh)));
            }
            if let Some(classes) = &mut extras.classes {
                *fresh = close(classes, &relation.flatten(fresh), monitor)?;
            }
            if let Some(history) = &mut extras.history {
                relation
                    .flatten(fresh)
                    .rows()
                    .for_each(|row| history.push(&[row, &[self.round]].concat()));
            }
        }
        if fresh.len() > 1 && fresh.iter().map(SetMap::len).sum::<usize>() > PARALLEL_ROWS / 8 {
            self.growing
                .par_iter_mut()
                .zip(fresh)
                .for_each(|(relation, fresh)| relation.advance(fresh));
        } else {
            self.growing
                .iter_mut()
                .zip(fresh)
                .for_each(|(relation, fresh)| relation.advance(fresh));
        }
        Ok(())
    }

    fn finish(self) -> Result<(), Halt> {
        let Self { evaluator, mut growing, extras, versions, round } = self;
        drop(versions);
        evaluator.note(1, |_| format!("{round} rounds"));
        evaluator.crew.prepare(&[]);
        evaluator.crew.is_repeatable = false;
        growing.iter_mut().for_each(Growing::shrink);
        for (relation, Extras { id, classes, history, .. }) in growing.into_iter().zip(extras) {
            evaluator.history[id.index()] =
                history.map(|history| Arc::new(Frozen::from_distinct(history)));
            let len = relation.len(Age::All);
            evaluator.finished[id.index()] = Some(match classes {
                Some(classes) => Finished::from_classes(&classes),
                None if evaluator.needs_rows(id) => {
                    evaluator.monitor.watch(id, len, 0);
                    evaluator.monitor.charge(len * relation.arity() * 4)?;
                    Finished::Rows(Arc::new(Frozen::from_distinct(
                        relation.flatten(relation.primary(Age::All)),
                    )))
                }
                None => Finished::Counted(len as u64),
            });
        }
        Ok(())
    }
}

/// The pairs that become related once those of `rows` are. They are symmetric, so either column may
/// be the key.
fn close(classes: &mut Classes, rows: &Table, monitor: &Monitor<'_>) -> Result<SetMap, Halt> {
    let (mut pairs, mut charged) = (SetMap::new(1), 0);
    for row in rows.rows() {
        classes.join(row[0], row[1], &mut |keys, values| pairs.add_product(keys, values));
        monitor
            .charge(pairs.bytes().saturating_sub(std::mem::replace(&mut charged, pairs.bytes())))?;
        monitor.check()?;
    }
    Ok(pairs)
}
