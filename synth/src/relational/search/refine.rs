//! The joins that may extend a pattern. They come from the facts around its matches, so the
//! search never tries a join that no positive has.

use foldhash::HashSet;
use smallvec::SmallVec;

use super::judge::Judge;
use super::matcher::Binding;
use super::meter::Halt;
use super::pattern::{Join, Pattern, Vars};
use super::world::{Node, Sort, TableId};
use crate::rule::Var;

/// How many rows are looked at for one value in one column.
const ROWS_PER_PLACE: usize = 256;
/// How many ways to share one row's values with the pattern are tried.
const SHARINGS_PER_ROW: usize = 16;

pub(super) struct Refiner<'a> {
    pub(super) judge: &'a Judge<'a>,
    pub(super) pattern: &'a Pattern,
    sorts: Vec<SmallVec<[Sort; 4]>>,
}

impl<'a> Refiner<'a> {
    pub(super) fn new(judge: &'a Judge<'a>, pattern: &'a Pattern) -> Self {
        let sorts = pattern.vars().map(|var| pattern.sorts(var, judge.world)).collect();
        Self { judge, pattern, sorts }
    }

    /// The joins that extend one of `matches`. Until the head is bound, only those that bind more.
    pub(super) fn joins<'m>(
        &self,
        matches: impl Iterator<Item = &'m Binding>,
    ) -> Result<Vec<Join>, Halt> {
        let anchors: Vec<Var> = match self.pattern.unbound().next() {
            Some(var) => vec![var],
            None => self.pattern.vars().filter(|&var| self.pattern.binds(var)).collect(),
        };
        let mut seen: HashSet<Join> = self.pattern.joins.iter().cloned().collect();
        let mut joins = Vec::new();
        for binding in matches {
            for &anchor in &anchors {
                for (table, column, rows) in self.judge.world.places(binding[anchor.index()]) {
                    if !self.fits(anchor, table, column) {
                        continue;
                    }
                    for (position, &row) in rows.iter().take(ROWS_PER_PLACE).enumerate() {
                        let cells = self.judge.world.row(table, row);
                        self.judge.meter.spend(1)?;
                        // Rows that touch the match nowhere else all give the same join.
                        if position > 1 && cells.iter().filter(|c| binding.contains(c)).count() == 1
                        {
                            continue;
                        }
                        let sharings = self.sharings(table, cells, (column, anchor), binding);
                        self.judge.meter.spend(4 * sharings.len())?;
                        let new = sharings.into_iter().map(|vars| Join { table, vars });
                        joins.extend(new.filter(|join| seen.insert(join.clone())));
                    }
                }
            }
        }
        Ok(joins)
    }

    pub(super) fn fits(&self, var: Var, table: TableId, column: usize) -> bool {
        let (world, sorts) = (self.judge.world, &self.sorts[var.index()]);
        sorts.iter().all(|&sort| world.can_join(sort, world.sort(table, column)))
    }

    /// The ways to write `cells` with variables: each is a new one, or one that has its value.
    fn sharings(
        &self,
        table: TableId,
        cells: &[Node],
        anchor: (usize, Var),
        binding: &[Node],
    ) -> Vec<Vars> {
        let world = self.judge.world;
        let fresh = |column: usize| Var((self.pattern.var_count + column) as u32);
        let mut sharings: Vec<Vars> = vec![(0..cells.len()).map(fresh).collect()];
        sharings[0][anchor.0] = anchor.1;
        for (column, &cell) in cells.iter().enumerate().filter(|&(column, _)| column != anchor.0) {
            let known = self.pattern.vars().filter(|&var| binding[var.index()] == cell);
            let repeated = (0..column).find(|&earlier| cells[earlier] == cell).filter(|&earlier| {
                !binding.contains(&cell)
                    && world.can_join(world.sort(table, earlier), world.sort(table, column))
            });
            let count = sharings.len();
            for var in known.filter(|&var| self.fits(var, table, column)).chain(repeated.map(fresh))
            {
                // The last sharing is the most specific, and is extended even when there are many.
                let first = if sharings.len() + count <= SHARINGS_PER_ROW { 0 } else { count - 1 };
                for position in first..count {
                    let mut vars = sharings[position].clone();
                    vars[column] = var;
                    sharings.push(vars);
                }
            }
        }
        sharings
    }
}
