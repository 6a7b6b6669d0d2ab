//! Where one thread puts what its plans derive.

use smallvec::SmallVec;
use squid_dl_facts::Table;

use super::batch::select;
use super::{Batch, Machine, Sets, Target};
use crate::eval::Stop;
use crate::plan::{Member, Output, SetHandle, Slot};
use crate::store::{Age, Remainder, SetMap, SetRef, by_width, sorted_distinct};

/// Rows are first cleared of duplicates when they take this many words.
const FIRST_COMPACTION: usize = 1 << 22;

#[derive(Default)]
pub(crate) struct Collected {
    /// The rows of a relation that is not growing, one after the other. They may repeat.
    pub(super) rows: Vec<u32>,
    compaction: usize,
    pub(super) count: u64,
    /// By member, the rows that are new in this round, in the primary layout.
    pub(super) fresh: Vec<SetMap>,
}

impl Collected {
    pub(super) fn with_fresh(fresh: Vec<SetMap>) -> Self {
        Self { fresh, ..Self::default() }
    }

    /// Returns the number of rows that it kept.
    pub(super) fn accept(
        &mut self,
        machine: &mut Machine<'_>,
        batch: &Batch,
        output: &Output,
        target: Target,
    ) -> Result<usize, Stop> {
        let member = match (target, output) {
            (Target::Growing(Member(member)), _) => member,
            (Target::Rows, Output::Rows(slots)) => {
                return self.add_rows(machine, batch, slots).map(|()| batch.len);
            }
            (Target::Count, Output::Rows(_)) => {
                self.count += batch.len as u64;
                return Ok(batch.len);
            }
            (_, Output::Sets { .. }) => unreachable!("only a growing relation takes sets"),
        };
        let (relation, fresh) = (&machine.context.growing[member], &mut self.fresh[member]);
        let (len, bytes) = (fresh.len(), fresh.bytes());
        let known = relation.primary(Age::All);
        match output {
            Output::Rows(slots) => {
                machine.derive_values(batch, slots, relation.set_column(), known, fresh)
            }
            Output::Sets { key, include, exclude } => {
                machine.derive_sets(batch, key, [include, exclude], known, fresh)?
            }
        }
        machine.context.monitor.charge(fresh.bytes().saturating_sub(bytes))?;
        Ok(fresh.len() - len)
    }

    fn add_rows(
        &mut self,
        machine: &mut Machine<'_>,
        batch: &Batch,
        slots: &[Slot],
    ) -> Result<(), Stop> {
        let room = self.rows.capacity();
        batch.append_rows(slots, &mut self.rows);
        machine.context.monitor.charge((self.rows.capacity() - room) * 4)?;
        if self.rows.len() >= self.compaction.max(FIRST_COMPACTION) {
            let table = Table::from_values(slots.len(), std::mem::take(&mut self.rows));
            let distinct = sorted_distinct(&table, &Vec::from_iter(0..slots.len()));
            self.rows = table.into_values();
            // Where few rows repeat, sorting them again and again would be in vain.
            let growth = if distinct.values().len() * 4 > self.rows.len() * 3 { 6 } else { 3 };
            self.compaction = distinct.values().len() * growth;
            self.rows.clear();
            self.rows.extend_from_slice(distinct.values());
        }
        Ok(())
    }
}

impl Machine<'_> {
    /// Adds to `fresh` the rows that are not `known`.
    fn derive_values(
        &mut self,
        batch: &Batch,
        slots: &[Slot],
        set_column: usize,
        known: &SetMap,
        fresh: &mut SetMap,
    ) {
        let mut key = SmallVec::<[Slot; 8]>::from_slice(slots);
        let values = batch.column(key.remove(set_column));
        let (mut buffer, mut rows) = (self.take_buffer(), self.take_buffer());
        let keys = batch.rows(&key, &mut buffer);
        let (mut new_keys, mut new_values) = (self.take_buffer(), self.take_buffer());
        if key.is_empty() && !known.keeps_one_value() {
            let known = known.get(&[]);
            select(batch.len, &mut rows, |row| !known.contains(values[row]));
        } else {
            let mut groups = self.take_buffer();
            known.find_each(keys, batch.len, &mut groups);
            known.warm(&groups);
            select(batch.len, &mut rows, |row| known.would_take(groups[row], values[row]));
            self.return_buffer(groups);
            by_width!(key.len(), |width| {
                for &row in &rows {
                    keys[row as usize * width..][..width]
                        .iter()
                        .for_each(|&word| new_keys.push(word));
                }
            });
        }
        new_values.extend(rows.iter().map(|&row| values[row as usize]));
        fresh.insert_each(&new_keys, &new_values);
        [buffer, rows, new_keys, new_values]
            .into_iter()
            .for_each(|buffer| self.return_buffer(buffer));
    }

    /// Adds to `fresh` what is in all the included sets, and neither in an excluded one nor
    /// `known`.
    fn derive_sets(
        &mut self,
        batch: &Batch,
        key: &[Slot],
        handles: [&[SetHandle]; 2],
        known: &SetMap,
        fresh: &mut SetMap,
    ) -> Result<(), Stop> {
        let context = self.context;
        let [include, exclude] = handles.map(|handles| {
            handles
                .iter()
                .map(|handle| context.sets(handle, batch))
                .collect::<SmallVec<[Sets<'_>; 2]>>()
        });
        let (mut buffer, mut groups) = (self.take_buffer(), self.take_buffer());
        let (keys, width) = (batch.rows(key, &mut buffer), key.len());
        known.find_each(keys, batch.len, &mut groups);
        known.warm(&groups);
        let remainder = &mut self.scratch.remainder;
        let mut work = 0;
        by_width!(width, |width| {
            for (row, &group) in groups.iter().enumerate() {
                let (values, known) = (include[0].at(row), known.set_or_empty(group));
                work += values.len();
                if !values.is_plainly_within(known) {
                    let new = sift(row, &include, &exclude, known, remainder);
                    if !new.is_empty() {
                        let group = fresh.group(&keys[row * width..][..width]);
                        fresh.union(group, new);
                    }
                }
            }
        });
        self.return_buffer(buffer);
        self.return_buffer(groups);
        self.tick(batch.len * 4 + work / 8)
    }
}

/// The values of `row` that are in all of `include`, and neither in one of `exclude` nor `known`.
#[inline(never)]
fn sift<'r>(
    row: usize,
    include: &[Sets<'_>],
    exclude: &[Sets<'_>],
    known: SetRef<'_>,
    remainder: &'r mut Remainder,
) -> SetRef<'r> {
    let smallest = (1..include.len()).fold(0, |best, set| {
        if include[set].at(row).len() < include[best].at(row).len() { set } else { best }
    });
    remainder.start(include[smallest].at(row));
    remainder.subtract(known);
    (0..include.len())
        .filter(|&set| set != smallest)
        .for_each(|set| remainder.intersect(include[set].at(row)));
    exclude.iter().for_each(|sets| remainder.subtract(sets.at(row)));
    remainder.view()
}
