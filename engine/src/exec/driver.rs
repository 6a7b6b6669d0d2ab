//! Makes the first batches of a plan. A driver's work comes in *units*, which threads share out by
//! ranges.

use std::ops::Range;

use super::{BATCH, Batch, Context, Machine, Sink};
use crate::eval::Stop;
use crate::plan::{Driver, Plan, Slot};
use crate::store::SetMap;

impl Context<'_> {
    /// The number of the driver's units, and about how many rows each one gives.
    pub(super) fn units(&self, driver: &Driver) -> (usize, usize) {
        match driver {
            Driver::Unit => (1, 1),
            Driver::Table { table, .. } => (table.len(), 1),
            Driver::Groups { map, value: None, .. } => (self.map(*map).groups() as usize, 1),
            Driver::Groups { map, .. } => {
                let map = self.map(*map);
                let units = map.groups() as usize * parts_per_group(map);
                (units, map.len() / units.max(1))
            }
        }
    }
}

/// Where a few groups hold many values, each is split into several units.
fn parts_per_group(map: &SetMap) -> usize {
    if map.len() <= BATCH { 1 } else { map.len().div_ceil(map.groups() as usize * BATCH) }
}

impl Machine<'_> {
    /// Runs `plan` on some units of its driver.
    pub(super) fn drive(
        &mut self,
        plan: &Plan,
        units: Range<usize>,
        sink: &mut Sink<'_>,
    ) -> Result<(), Stop> {
        let mut batch = self.take_batch(plan.slots);
        let pieces = units.clone().step_by(BATCH).map(|start| start..units.end.min(start + BATCH));
        match &plan.driver {
            Driver::Unit => {
                batch.len = 1;
                self.run(&plan.stages, &mut batch, sink)?;
            }
            Driver::Table { table, binds } => {
                for piece in pieces {
                    let rows = table.values()
                        [piece.start * table.arity()..piece.end * table.arity()]
                        .chunks_exact(table.arity());
                    binds.iter().for_each(|&(column, slot)| {
                        batch.fill(slot, rows.clone().map(|row| row[column]))
                    });
                    batch.len = piece.len();
                    self.run(&plan.stages, &mut batch, sink)?;
                }
            }
            Driver::Groups { map, binds, group, value: None } => {
                let (map, mut groups) = (self.context.map(*map), self.take_buffer());
                for piece in pieces {
                    groups.clear();
                    groups.extend(
                        (piece.start as u32..piece.end as u32)
                            .filter(|&group| !map.is_vacant(group)),
                    );
                    bind_keys(map, &groups, binds, &mut batch);
                    batch.swap(*group, &mut groups);
                    self.run(&plan.stages, &mut batch, sink)?;
                }
                self.return_buffer(groups);
            }
            Driver::Groups { map, binds, value: Some(value), .. } => {
                let (map, mut groups, mut values) =
                    (self.context.map(*map), self.take_buffer(), self.take_buffer());
                let parts = parts_per_group(map);
                for unit in units.clone() {
                    let group = if parts == 1 { unit } else { unit / parts } as u32;
                    match parts {
                        1 => map.set(group).append_to(&mut values),
                        _ => map.set(group).append_part(unit % parts, parts, &mut values),
                    }
                    groups.resize(values.len(), group);
                    if values.len() >= BATCH || unit + 1 == units.end {
                        for (groups, values) in
                            groups.chunks(BATCH * 2).zip(values.chunks(BATCH * 2))
                        {
                            bind_keys(map, groups, binds, &mut batch);
                            batch.fill(*value, values.iter().copied());
                            self.run(&plan.stages, &mut batch, sink)?;
                        }
                        groups.clear();
                        values.clear();
                    }
                }
                self.return_buffer(groups);
                self.return_buffer(values);
            }
        }
        self.return_batch(batch);
        Ok(())
    }
}

/// Gives `batch` a row for each group, with some positions of its key.
pub(super) fn bind_keys(map: &SetMap, groups: &[u32], binds: &[(usize, Slot)], batch: &mut Batch) {
    for &(position, slot) in binds {
        batch.fill(slot, groups.iter().map(|&group| map.key(group)[position]));
    }
    batch.len = groups.len();
}
