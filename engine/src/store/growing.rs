//! A relation of the recursive stratum under way.

use std::sync::OnceLock;

use rayon::prelude::*;
use squid_dl_facts::Table;

use super::{
    PARALLEL_ROWS, Preference, Row, SetMap, SetRef, WARM_KEYS, sorted_distinct, statistics,
};

/// Which rows of a growing relation are meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Age {
    All,
    /// Those that the last round added.
    New,
}

/// Names one [`SetMap`] of a growing relation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct MapId {
    copy: usize,
    index: Option<usize>,
}

/// A relation, as one or more copies of its rows and of its newest rows.
///
/// Each copy has a *set column*, and groups the values of that column under the other columns. The
/// first two copies are the primary ones, of all rows and of the new rows; plans add others.
#[derive(Debug)]
pub(crate) struct Growing {
    copies: Vec<Grouped>,
    /// The diversity of each column, forgotten whenever the relation has doubled.
    diversity: OnceLock<Vec<f64>>,
    sampled_len: usize,
}

#[derive(Debug)]
struct Grouped {
    age: Age,
    set_column: usize,
    map: SetMap,
    indexes: Vec<GroupIndex>,
    /// The size of the relation when the copy was made.
    first_len: usize,
    /// A retired copy is empty, and only keeps the positions of the others as they are.
    is_retired: bool,
}

/// Maps a part of the key to the numbers of the groups that have it.
#[derive(Debug)]
struct GroupIndex {
    positions: Vec<usize>,
    map: SetMap,
}

impl Growing {
    /// With a `preference`, the relation keeps only the best value of its set column for each key.
    pub(crate) fn new(arity: usize, set_column: usize, preference: Option<Preference>) -> Self {
        let primary = |age| Grouped {
            map: SetMap::with_preference(arity - 1, preference),
            ..Grouped::new(age, arity, set_column)
        };
        let copies = [Age::All, Age::New].map(primary).into();
        Self { copies, diversity: OnceLock::new(), sampled_len: 0 }
    }

    pub(crate) fn arity(&self) -> usize {
        self.copies[0].map.key_width() + 1
    }

    /// The set column of the primary copies.
    pub(crate) fn set_column(&self) -> usize {
        self.copies[0].set_column
    }

    #[inline]
    pub(crate) fn primary(&self, age: Age) -> &SetMap {
        &self.copies[age as usize].map
    }

    #[inline]
    pub(crate) fn len(&self, age: Age) -> usize {
        self.primary(age).len()
    }

    pub(crate) fn bytes(&self) -> usize {
        let indexes =
            |copy: &Grouped| copy.indexes.iter().map(|index| index.map.bytes()).sum::<usize>();
        self.copies.iter().map(|copy| copy.map.bytes() + indexes(copy)).sum()
    }

    #[inline]
    pub(crate) fn map(&self, id: MapId) -> &SetMap {
        let copy = &self.copies[id.copy];
        id.index.map_or(&copy.map, |index| &copy.indexes[index].map)
    }

    pub(crate) fn find_copy(&self, age: Age, set_column: usize) -> Option<MapId> {
        let copy = self.copies.iter().position(|copy| {
            !copy.is_retired && copy.age == age && copy.set_column == set_column
        })?;
        Some(MapId { copy, index: None })
    }

    /// The copy with this set column, which is kept up to date from now on.
    pub(crate) fn require_copy(&mut self, age: Age, set_column: usize) -> MapId {
        self.find_copy(age, set_column).unwrap_or_else(|| {
            let mut copy = Grouped::new(age, self.arity(), set_column);
            copy.add(self.primary(age), self.set_column());
            copy.first_len = copy.map.len();
            let position =
                self.copies.iter().position(|copy| copy.is_retired).unwrap_or(self.copies.len());
            self.copies.splice(position..self.copies.len().min(position + 1), [copy]);
            MapId { copy: position, index: None }
        })
    }

    /// The index of a copy's groups by these positions of their keys, which is kept up to date from
    /// now on.
    pub(crate) fn require_index(&mut self, id: MapId, positions: Vec<usize>) -> MapId {
        let copy = &mut self.copies[id.copy];
        let index =
            copy.indexes.iter().position(|index| index.positions == positions).unwrap_or_else(
                || {
                    let mut index = GroupIndex { map: SetMap::new(positions.len()), positions };
                    index.catch_up(&copy.map);
                    copy.indexes.push(index);
                    copy.indexes.len() - 1
                },
            );
        MapId { index: Some(index), ..id }
    }

    /// Stops keeping up the copies that no plan reads. A copy of all rows stays until the relation
    /// has doubled, which bounds the cost of making it again.
    pub(crate) fn retire_copies(&mut self, used: &[MapId]) {
        let len = self.len(Age::All);
        for (position, copy) in self.copies.iter_mut().enumerate().skip(2) {
            if (copy.age == Age::New || len > copy.first_len * 2)
                && !used.iter().any(|id| id.copy == position)
            {
                *copy = Grouped { is_retired: true, ..Grouped::new(copy.age, 1, copy.set_column) };
            }
        }
    }

    /// Ends a round: `fresh`, which has the primary layout and no known row, becomes the new rows
    /// and is left empty.
    pub(crate) fn advance(&mut self, fresh: &mut SetMap) {
        let set_column = self.set_column();
        let [all, new, others @ ..] = self.copies.as_mut_slice() else {
            unreachable!("there are two primary copies")
        };
        if fresh.groups() == 0 && new.map.groups() == 0 {
            return;
        }
        new.clear();
        std::mem::swap(&mut new.map, fresh);
        new.update_indexes();
        if all.map.keeps_one_value() {
            others
                .iter_mut()
                .filter(|copy| copy.age == Age::All && !copy.is_retired)
                .for_each(|copy| copy.remove_replaced(all, &new.map));
        }
        let update = |copy: &mut Grouped| {
            if copy.is_retired {
                return;
            }
            if copy.age == Age::New {
                copy.clear();
            }
            copy.add(&new.map, set_column);
        };
        if others.is_empty() || new.map.len() < PARALLEL_ROWS / 8 {
            update(all);
            others.iter_mut().for_each(update);
        } else {
            others.par_iter_mut().chain([all]).for_each(update);
        }
        if self.len(Age::All) > self.sampled_len * 2 {
            self.sampled_len = self.len(Age::All);
            self.diversity.take();
        }
    }

    pub(crate) fn remove(&mut self, row: &[u32]) {
        for copy in self.copies.iter_mut().filter(|copy| !copy.is_retired) {
            copy.remove(Row::from_slice(row));
        }
    }

    /// The rows of `table` in the primary layout.
    pub(crate) fn group(&self, table: &Table) -> SetMap {
        let (mut map, set_column) = (self.primary(Age::All).empty_like(), self.set_column());
        let mut key = Row::new();
        for row in table.rows() {
            key.clear();
            key.extend(row[..set_column].iter().chain(&row[set_column + 1..]).copied());
            let group = map.group(&key);
            map.insert(group, row[set_column]);
        }
        map
    }

    /// The rows of a map in the primary layout, in an order that depends only on which rows they
    /// are.
    pub(crate) fn flatten(&self, map: &SetMap) -> Table {
        let (width, set_column) = (map.key_width(), self.set_column());
        let mut groups = Vec::with_capacity(map.groups() as usize * (width + 1));
        for group in 0..map.groups() {
            groups.extend(map.key(group).iter().copied().chain([group]));
        }
        let groups =
            sorted_distinct(&Table::from_values(width + 1, groups), &Vec::from_iter(0..=width));
        let mut values = vec![0; map.len() * (width + 1)];
        let mut rows = values.chunks_exact_mut(width + 1);
        let (mut set, mut pattern) = (Vec::new(), Row::new());
        for group in groups.rows() {
            set.clear();
            map.set(group[width]).append_to(&mut set);
            set.sort_unstable();
            pattern.clear();
            pattern.extend_from_slice(&group[..width]);
            pattern.insert(set_column, 0);
            for (&value, row) in set.iter().zip(&mut rows) {
                row.iter_mut().zip(&pattern).for_each(|(cell, &word)| *cell = word);
                row[set_column] = value;
            }
        }
        Table::from_values(width + 1, values)
    }

    /// Frees all but the primary copy of all rows.
    pub(crate) fn shrink(&mut self) {
        self.copies.truncate(1);
        self.copies[0].indexes.clear();
    }

    /// See [`statistics::diversity`].
    pub(crate) fn diversity(&self, column: usize) -> f64 {
        self.diversity.get_or_init(|| self.sample())[column]
    }

    fn sample(&self) -> Vec<f64> {
        let map = self.primary(Age::All);
        let mut columns = vec![Vec::new(); self.arity()];
        let (mut groups, mut group, mut end) = (0..map.groups(), 0, 0);
        let mut scratch = Vec::new();
        for position in statistics::sample_positions(map.len()) {
            while end <= position {
                group = groups.next().expect("the groups hold all the values");
                end += map.set(group).len();
            }
            let mut row = Row::from_slice(map.key(group));
            row.insert(
                self.set_column(),
                map.set(group).pick(statistics::scramble(position), &mut scratch),
            );
            columns.iter_mut().zip(row).for_each(|(column, value)| column.push(value));
        }
        columns.into_iter().map(|sample| statistics::diversity(sample, map.len())).collect()
    }
}

impl Grouped {
    fn new(age: Age, arity: usize, set_column: usize) -> Self {
        Self {
            age,
            set_column,
            map: SetMap::new(arity - 1),
            indexes: Vec::new(),
            first_len: 0,
            is_retired: false,
        }
    }

    fn clear(&mut self) {
        self.map.clear();
        self.indexes.iter_mut().for_each(|index| index.map.clear());
    }

    fn remove(&mut self, mut row: Row) {
        let value = row.remove(self.set_column);
        self.map.remove(&row, value);
    }

    /// Removes the rows of `primary` whose keys are about to get the better values of `new`.
    fn remove_replaced(&mut self, primary: &Grouped, new: &SetMap) {
        for key in (0..new.groups()).map(|group| new.key(group)) {
            if let SetRef::List(&[replaced]) = primary.map.get(key) {
                let mut row = Row::from_slice(key);
                row.insert(primary.set_column, replaced);
                self.remove(row);
            }
        }
    }

    /// Adds the rows of a map whose set column is `their_column`.
    fn add(&mut self, rows: &SetMap, their_column: usize) {
        if their_column == self.set_column {
            self.map.absorb(rows);
        } else {
            self.add_regrouped(rows, their_column);
        }
        self.update_indexes();
    }

    fn add_regrouped(&mut self, rows: &SetMap, their_column: usize) {
        let varying = their_column - usize::from(their_column > self.set_column);
        let fixed = self.set_column - usize::from(self.set_column > their_column);
        let (mut keys, mut members, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for theirs in 0..rows.groups() {
            let key = rows.key(theirs);
            values.clear();
            rows.set(theirs).append_to(&mut values);
            for &value in &values {
                for position in 0..key.len() {
                    let rest = position - usize::from(position > varying);
                    keys.push(if position == varying {
                        value
                    } else {
                        key[rest + usize::from(rest >= fixed)]
                    });
                }
                members.push(key[fixed]);
                if members.len() == WARM_KEYS {
                    self.map.insert_each(&keys, &members);
                    keys.clear();
                    members.clear();
                }
            }
        }
        self.map.insert_each(&keys, &members);
    }

    fn update_indexes(&mut self) {
        self.indexes.iter_mut().for_each(|index| index.catch_up(&self.map));
    }
}

impl GroupIndex {
    fn catch_up(&mut self, groups: &SetMap) {
        let (mut keys, mut numbers) = (Vec::new(), Vec::new());
        for start in (self.map.len() as u32..groups.groups()).step_by(WARM_KEYS) {
            numbers.clear();
            numbers.extend(start..groups.groups().min(start + WARM_KEYS as u32));
            keys.clear();
            for &group in &numbers {
                self.positions.iter().for_each(|&position| keys.push(groups.key(group)[position]));
            }
            self.map.insert_each(&keys, &numbers);
        }
    }
}
