//! A map from rows to sets of words.

use std::hint::black_box;

use rayon::prelude::*;

use super::{CACHED_WORDS, Keys, MISSING, PARALLEL_ROWS, Set, SetRef, WARM_KEYS};

/// Groups of values, each under a distinct key and numbered in order of arrival.
#[derive(Clone, Debug, Default)]
pub(crate) struct SetMap {
    /// Each key is followed by `[EMPTY, _]`, `[ONE, value]` or `[MANY, position in sets]`, so that
    /// a relation whose groups are single values pays for no sets.
    keys: Keys,
    sets: Vec<Set>,
    len: usize,
    set_bytes: usize,
    has_removed: bool,
    /// If set, a group keeps only its best value.
    preference: Option<Preference>,
}

/// An order on words that says which of two is better.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Preference {
    /// With these bits flipped, the better word is the lesser.
    flip: u32,
}

impl Preference {
    pub(crate) fn new(prefers_least: bool, is_signed: bool) -> Self {
        let bias = u32::from(is_signed) << 31;
        Self { flip: if prefers_least { bias } else { !bias } }
    }

    #[inline]
    fn is_better(self, value: u32, than: u32) -> bool {
        (value ^ self.flip) < (than ^ self.flip)
    }
}

const EMPTY: u32 = 0;
const ONE: u32 = 1;
const MANY: u32 = 2;

impl SetMap {
    pub(crate) fn new(key_width: usize) -> Self {
        Self { keys: Keys::new(key_width, 2), ..Self::default() }
    }

    /// A map whose groups keep only their best value, if there is a `preference`.
    pub(crate) fn with_preference(key_width: usize, preference: Option<Preference>) -> Self {
        Self { preference, ..Self::new(key_width) }
    }

    /// An empty map of the same kind.
    pub(crate) fn empty_like(&self) -> Self {
        Self::with_preference(self.key_width(), self.preference)
    }

    pub(crate) fn keeps_one_value(&self) -> bool {
        self.preference.is_some()
    }

    /// Whether inserting `value` into `group`, which may be [`MISSING`], would change anything.
    #[inline(always)]
    pub(crate) fn would_take(&self, group: u32, value: u32) -> bool {
        if group == MISSING {
            return true;
        }
        match (self.keys.payload(group), self.preference) {
            (&[ONE, known], Some(preference)) => preference.is_better(value, known),
            (&[ONE, known], None) => value != known,
            _ => !self.set(group).contains(value),
        }
    }

    pub(crate) fn key_width(&self) -> usize {
        self.keys.width()
    }

    /// The number of values in all groups.
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.len == 0
    }

    pub(crate) fn groups(&self) -> u32 {
        self.keys.len() as u32
    }

    pub(crate) fn bytes(&self) -> usize {
        self.keys.bytes() + self.sets.capacity() * size_of::<Set>() + self.set_bytes
    }

    #[inline]
    pub(crate) fn key(&self, group: u32) -> &[u32] {
        self.keys.key(group)
    }

    #[inline(always)]
    pub(crate) fn set(&self, group: u32) -> SetRef<'_> {
        let cell = self.keys.payload(group);
        match cell[0] {
            EMPTY => SetRef::EMPTY,
            ONE => SetRef::List(&cell[1..2]),
            _ => self.sets[cell[1] as usize].view(),
        }
    }

    /// Whether removals have left `group` with no value.
    #[inline]
    pub(crate) fn is_vacant(&self, group: u32) -> bool {
        self.has_removed && self.set(group).is_empty()
    }

    #[inline(always)]
    pub(crate) fn find(&self, key: &[u32]) -> Option<u32> {
        self.keys.find(key)
    }

    /// Sets `groups` to those of the first `len` of `keys`, which stand one after the other. Some
    /// may be [`MISSING`].
    pub(crate) fn find_each(&self, keys: &[u32], len: usize, groups: &mut Vec<u32>) {
        groups.resize(len, MISSING);
        super::by_width!(self.key_width(), |width| {
            self.keys.find_each(|row| &keys[row * width..][..width], groups)
        });
    }

    /// Brings the start of the sets of `groups`, which may be [`MISSING`], into cache. Each level of
    /// pointers has a loop of its own, whose misses overlap.
    pub(crate) fn warm(&self, groups: &[u32]) {
        if self.is_cached() {
            return;
        }
        self.keys.warm_payloads(groups);
        if self.sets.is_empty() {
            return;
        }
        let mut positions = [0; WARM_KEYS];
        for groups in groups.chunks(WARM_KEYS) {
            let mut len = 0;
            for &group in groups {
                let cell = self.keys.payload(group.min(self.groups() - 1));
                positions[len] = cell[1];
                len += usize::from((cell[0] == MANY) & (group != MISSING));
            }
            let sets = positions[..len].iter().map(|&position| &self.sets[position as usize]);
            black_box(sets.clone().filter(|set| matches!(set, Set::Few { .. })).count());
            black_box(sets.fold(0, |sum, set| match set {
                Set::Bits { words, .. } => sum ^ words.first().unwrap_or(&0),
                _ => sum,
            }));
        }
    }

    #[inline]
    fn is_cached(&self) -> bool {
        self.bytes() < CACHED_WORDS * 4
    }

    /// Finds and warms the groups that are about to be added to, unless that would save no misses.
    /// Then it leaves them as they are.
    #[inline(always)]
    fn find_ahead<'k>(&self, key: impl Fn(usize) -> &'k [u32], groups: &mut [u32]) {
        if !self.is_cached() {
            self.keys.find_each(key, groups);
            self.warm(groups);
        }
    }

    /// The group that was `found` ahead for `key`, or else [`group`](Self::group).
    #[inline(always)]
    fn found_or_group(&mut self, found: u32, key: &[u32]) -> u32 {
        if found == MISSING { self.group(key) } else { found }
    }

    /// The set of `group`, which is empty if that is [`MISSING`].
    #[inline(always)]
    pub(crate) fn set_or_empty(&self, group: u32) -> SetRef<'_> {
        if group == MISSING { SetRef::EMPTY } else { self.set(group) }
    }

    /// The set under `key`, which is empty if there is none.
    #[inline(always)]
    pub(crate) fn get(&self, key: &[u32]) -> SetRef<'_> {
        match self.find(key) {
            Some(group) => self.set(group),
            None => SetRef::EMPTY,
        }
    }

    /// The group of `key`, which is added if it is new.
    #[inline(always)]
    pub(crate) fn group(&mut self, key: &[u32]) -> u32 {
        self.keys.insert(key).0
    }

    #[inline(always)]
    pub(crate) fn insert(&mut self, group: u32, value: u32) {
        let cell = self.keys.payload_mut(group);
        let new = match cell[0] {
            EMPTY => {
                (cell[0], cell[1]) = (ONE, value);
                Some(true)
            }
            ONE => match self.preference {
                Some(preference) => {
                    cell[1] = if preference.is_better(value, cell[1]) { value } else { cell[1] };
                    Some(false)
                }
                None => (cell[1] == value).then_some(false),
            },
            _ => self.sets[cell[1] as usize].insert_in_place(value),
        };
        match new {
            Some(new) => self.len += usize::from(new),
            None => self.change(group, |set| _ = set.insert(value)),
        }
    }

    #[inline(always)]
    pub(crate) fn union(&mut self, group: u32, values: SetRef<'_>) {
        match values {
            SetRef::List(&[value]) => self.insert(group, value),
            _ => self.change(group, |set| set.union(values)),
        }
    }

    /// Adds the distinct `values` under each of `keys`, which are single words.
    pub(crate) fn add_product(&mut self, keys: &[u32], values: &[u32]) {
        let mut set = Set::default();
        set.union(SetRef::List(values));
        for &key in keys {
            let group = self.group(&[key]);
            self.union(group, set.view());
        }
    }

    /// Adds everything in `other`.
    pub(crate) fn absorb(&mut self, other: &SetMap) {
        // Finding the groups takes one thread. Uniting their sets, if that is the greater work,
        // takes all.
        let is_shared = other.len >= PARALLEL_ROWS && other.len >= other.keys.len() * 4;
        let mut unions = Vec::new();
        for start in (0..other.groups()).step_by(WARM_KEYS) {
            let found =
                &mut [MISSING; WARM_KEYS][..WARM_KEYS.min((other.groups() - start) as usize)];
            super::by_width!(self.key_width(), |width| {
                self.find_ahead(|row| &other.key(start + row as u32)[..width], found);
                for (theirs, &found) in (start..).zip(&*found) {
                    let group = self.found_or_group(found, &other.key(theirs)[..width]);
                    let values = other.set(theirs);
                    if is_shared && values.len() > 1 {
                        unions.push((self.own_set(group), theirs));
                    } else {
                        self.union(group, values);
                    }
                }
            });
        }
        if !unions.is_empty() {
            self.unite_in_parallel(unions, other);
        }
    }

    /// `unions` pairs positions in `sets` with the groups of `other` to add to them.
    fn unite_in_parallel(&mut self, mut unions: Vec<(usize, u32)>, other: &SetMap) {
        unions.sort_unstable();
        let (mut shares, mut rest) = (Vec::new(), &mut self.sets[..]);
        for share in unions.rchunks(unions.len().div_ceil(rayon::current_num_threads() * 4)) {
            shares.push((share, rest.split_off_mut(share[0].0..).expect("the positions ascend")));
        }
        let unite = |(share, sets): (&[(usize, u32)], &mut [Set])| {
            let growth = |&(position, theirs): &(usize, u32)| {
                Growth::of(&mut sets[position - share[0].0], |set| set.union(other.set(theirs)))
            };
            share.iter().map(growth).fold(Growth::default(), Growth::plus)
        };
        let growth = shares.into_par_iter().map(unite).reduce(Growth::default, Growth::plus);
        self.grow(growth);
    }

    /// Adds each of `values` under the corresponding one of `keys`, which stand one after the
    /// other.
    pub(crate) fn insert_each(&mut self, keys: &[u32], values: &[u32]) {
        if keys.is_empty() && !values.is_empty() {
            let group = self.group(&[]);
            return values.iter().for_each(|&value| self.insert(group, value));
        }
        for (keys, values) in
            keys.chunks(WARM_KEYS * self.key_width().max(1)).zip(values.chunks(WARM_KEYS))
        {
            let found = &mut [MISSING; WARM_KEYS][..values.len()];
            super::by_width!(self.key_width(), |width| {
                let key = |row: usize| &keys[row * width..][..width];
                self.find_ahead(key, found);
                for (row, (&found, &value)) in found.iter().zip(values).enumerate() {
                    let group = self.found_or_group(found, key(row));
                    self.insert(group, value);
                }
            });
        }
    }

    /// Removes a value. Its group stays, even if it is left empty.
    pub(crate) fn remove(&mut self, key: &[u32], value: u32) {
        let Some(group) = self.find(key) else { return };
        self.has_removed = true;
        let cell = self.keys.payload_mut(group);
        if cell[0] == MANY {
            self.change(group, |set| _ = set.remove(value));
        } else if *cell == [ONE, value] {
            cell[0] = EMPTY;
            self.len -= 1;
        }
    }

    pub(crate) fn clear(&mut self) {
        if self.keys.len() > 0 {
            self.keys.clear();
            self.sets.clear();
            (self.len, self.set_bytes) = (0, 0);
        }
    }

    #[inline(never)]
    fn change(&mut self, group: u32, change: impl FnOnce(&mut Set)) {
        let position = self.own_set(group);
        let growth = Growth::of(&mut self.sets[position], change);
        self.grow(growth);
    }

    /// The position in `sets` of the values of `group`, which move there if need be.
    #[inline]
    fn own_set(&mut self, group: u32) -> usize {
        let cell = self.keys.payload_mut(group);
        if cell[0] != MANY {
            self.sets.push(if cell[0] == ONE { Set::single(cell[1]) } else { Set::default() });
            (cell[0], cell[1]) = (MANY, self.sets.len() as u32 - 1);
        }
        cell[1] as usize
    }

    #[inline]
    fn grow(&mut self, growth: Growth) {
        self.len = self.len.wrapping_add_signed(growth.values);
        self.set_bytes = self.set_bytes.wrapping_add_signed(growth.bytes);
    }
}

/// How much some sets have changed.
#[derive(Clone, Copy, Default)]
struct Growth {
    values: isize,
    bytes: isize,
}

impl Growth {
    #[inline(always)]
    fn of(set: &mut Set, change: impl FnOnce(&mut Set)) -> Self {
        let (values, bytes) = (set.view().len() as isize, set.heap_bytes() as isize);
        change(set);
        Self {
            values: set.view().len() as isize - values,
            bytes: set.heap_bytes() as isize - bytes,
        }
    }

    fn plus(self, other: Self) -> Self {
        Self { values: self.values + other.values, bytes: self.bytes + other.bytes }
    }
}
