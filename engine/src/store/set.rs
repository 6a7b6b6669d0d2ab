//! A set of words that changes its form with its size and density.

use std::ops::Range;

use super::{GOLDEN, SetRef};

/// A few values inline, then a bitmap over their range while that is compact, and otherwise a hash
/// table.
#[derive(Clone, Debug)]
pub(crate) enum Set {
    Few { len: u8, values: [u32; FEW] },
    Hashed(Hashed),
    Bits { first: u32, len: u32, words: Box<[u64]> },
}

const FEW: usize = 7;

impl Default for Set {
    fn default() -> Self {
        Self::Few { len: 0, values: [0; FEW] }
    }
}

impl Set {
    pub(super) fn single(value: u32) -> Self {
        Self::Few { len: 1, values: [value; FEW] }
    }

    /// The distinct `values`, laid out for many lookups: a bitmap unless it would take over
    /// `bytes`.
    pub(crate) fn for_lookups(values: &[u32], bytes: usize) -> Self {
        let mut set = Self::default();
        if !values.is_empty() {
            let (low, high) = SetRef::List(values).bounds();
            let words = (high / 64 - low / 64) as usize + 1;
            if words * 8 <= bytes {
                set = Self::Bits { first: low / 64, len: 0, words: vec![0; words].into() };
            }
        }
        values.iter().for_each(|&value| _ = set.insert(value));
        set
    }

    #[inline(always)]
    pub(crate) fn view(&self) -> SetRef<'_> {
        match self {
            Self::Few { len, values } => SetRef::List(&values[..usize::from(*len)]),
            Self::Hashed(hashed) => SetRef::Hashed(hashed),
            Self::Bits { first, len, words } => SetRef::Bits { first: *first, len: *len, words },
        }
    }

    #[inline]
    pub(super) fn heap_bytes(&self) -> usize {
        match self {
            Self::Few { .. } => 0,
            Self::Hashed(hashed) => hashed.slots.len() * 4,
            Self::Bits { words, .. } => words.len() * 8,
        }
    }

    /// Returns whether `value` is new.
    #[inline]
    pub(crate) fn insert(&mut self, value: u32) -> bool {
        loop {
            match self.insert_in_place(value) {
                Some(new) => return new,
                None => self.reshape((value, value), 1),
            }
        }
    }

    /// Returns nothing if the present form has no room for `value`.
    #[inline(always)]
    pub(super) fn insert_in_place(&mut self, value: u32) -> Option<bool> {
        match self {
            Self::Few { len, values } => {
                if SetRef::List(&values[..usize::from(*len)]).contains(value) {
                    return Some(false);
                }
                *values.get_mut(usize::from(*len))? = value;
                *len += 1;
                Some(true)
            }
            Self::Hashed(hashed) => hashed.has_room(1).then(|| hashed.insert(value)),
            Self::Bits { first, len, words } => {
                let word = words.get_mut((value / 64).wrapping_sub(*first) as usize)?;
                let new = *word >> (value % 64) & 1 == 0;
                *word |= 1 << (value % 64);
                *len += u32::from(new);
                Some(new)
            }
        }
    }

    pub(super) fn union(&mut self, other: SetRef<'_>) {
        if other.is_empty() {
            return;
        }
        if let (Self::Few { len: 0, .. }, SetRef::Bits { first, len, words }) = (&*self, other)
            && len as usize > FEW
            && words.len() <= len as usize + 8
        {
            *self = Self::Bits { first, len, words: words.into() };
            return;
        }
        let has_room = match (&*self, other) {
            (Self::Few { len, .. }, _) => usize::from(*len) + other.len() <= FEW,
            (Self::Hashed(hashed), _) => hashed.has_room(other.len()),
            (Self::Bits { first, words, .. }, SetRef::Bits { .. }) => {
                let (low, high) = other.bounds();
                low / 64 >= *first && ((high / 64 - first) as usize) < words.len()
            }
            (Self::Bits { .. }, _) => true,
        };
        if !has_room {
            self.reshape(other.bounds(), other.len());
        }
        self.insert_all(other);
    }

    /// Returns whether `value` was there.
    pub(super) fn remove(&mut self, value: u32) -> bool {
        if !self.view().contains(value) {
            return false;
        }
        match self {
            Self::Few { len, values } => {
                *len -= 1;
                let last = values[usize::from(*len)];
                values.iter_mut().filter(|other| **other == value).for_each(|other| *other = last);
            }
            Self::Hashed(hashed) => hashed.remove(value),
            Self::Bits { first, len, words } => {
                words[(value / 64 - *first) as usize] &= !(1 << (value % 64));
                *len -= 1;
            }
        }
        true
    }

    /// A bitmap that receives a bitmap must already span its values.
    fn insert_all(&mut self, other: SetRef<'_>) {
        match (&mut *self, other) {
            (
                Self::Bits { first, len, words },
                SetRef::Bits { first: from, words: incoming, .. },
            ) => {
                let start = from.max(*first);
                let own = words.iter_mut().skip((start - *first) as usize);
                for (word, incoming) in own.zip(incoming.iter().skip((start - from) as usize)) {
                    *len += (incoming & !*word).count_ones();
                    *word |= incoming;
                }
            }
            (_, SetRef::Bits { first, words, .. }) => {
                for (position, &(mut word)) in words.iter().enumerate() {
                    while word != 0 {
                        self.insert((first + position as u32) * 64 + word.trailing_zeros());
                        word &= word - 1;
                    }
                }
            }
            (_, SetRef::List(values)) => values.iter().for_each(|&value| _ = self.insert(value)),
            (_, SetRef::Sorted(sorted)) => sorted.iter().for_each(|value| _ = self.insert(value)),
            (_, SetRef::Hashed(hashed)) => hashed.iter().for_each(|value| _ = self.insert(value)),
        }
    }

    /// Takes the form that suits the present values and `incoming` more within the given bounds.
    #[inline(never)]
    fn reshape(&mut self, (mut low, mut high): (u32, u32), incoming: usize) {
        let old = std::mem::take(self);
        let (mut downward, mut upward) = (false, false);
        if !old.view().is_empty() {
            let (old_low, old_high) = old.view().bounds();
            (downward, upward) = (low < old_low, high > old_high);
            (low, high) = (low.min(old_low), high.max(old_high));
        }
        let len = old.view().len() + incoming;
        let span = high / 64 - low / 64 + 1;
        // A bitmap stays one a little past the point where it would be chosen, so that the form
        // does not flicker.
        let tolerance = if matches!(old, Self::Bits { .. }) { 2 } else { 1 };
        *self = if span as usize <= (len + 8) * tolerance {
            let first = (low / 64).saturating_sub(if downward { span / 4 } else { 0 });
            let last = (high / 64 + if upward { span / 4 } else { 0 }).min(u32::MAX / 64);
            Self::Bits { first, len: 0, words: vec![0; (last - first + 1) as usize].into() }
        } else {
            Self::Hashed(Hashed::with_room(len))
        };
        self.insert_all(old.view());
    }
}

/// A hash set with linear probing.
#[derive(Clone, Debug)]
pub(crate) struct Hashed {
    len: u32,
    /// Whether the value that marks an empty slot is itself a member.
    has_vacant: bool,
    slots: Box<[u32]>,
}

const VACANT: u32 = u32::MAX;

impl Hashed {
    fn with_room(len: usize) -> Self {
        let slots = (len * 8).div_ceil(5).next_power_of_two().max(16);
        Self { len: 0, has_vacant: false, slots: vec![VACANT; slots].into() }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.len as usize
    }

    #[inline]
    fn has_room(&self, more: usize) -> bool {
        (self.len() + more) * 8 <= self.slots.len() * 5
    }

    #[inline]
    pub(super) fn contains(&self, value: u32) -> bool {
        if value == VACANT { self.has_vacant } else { self.slots[self.search(value)] == value }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = u32> {
        self.slots
            .iter()
            .copied()
            .filter(|&value| value != VACANT)
            .chain(self.has_vacant.then_some(VACANT))
    }

    /// The slots, and one more cell for [`VACANT`].
    pub(super) fn cells(&self) -> usize {
        self.slots.len() + 1
    }

    pub(super) fn append_cells(&self, cells: Range<usize>, out: &mut Vec<u32>) {
        let slots = &self.slots[cells.start.min(self.slots.len())..cells.end.min(self.slots.len())];
        let mut end = out.len();
        out.resize(end + slots.len(), 0);
        for &value in slots {
            out[end] = value;
            end += usize::from(value != VACANT);
        }
        out.truncate(end);
        if self.has_vacant && cells.contains(&self.slots.len()) {
            out.push(VACANT);
        }
    }

    #[inline]
    fn insert(&mut self, value: u32) -> bool {
        let new = if value == VACANT {
            !std::mem::replace(&mut self.has_vacant, true)
        } else {
            let position = self.search(value);
            std::mem::replace(&mut self.slots[position], value) == VACANT
        };
        self.len += u32::from(new);
        new
    }

    /// Removes a member, and places the run after it afresh so that no search stops short.
    fn remove(&mut self, value: u32) {
        self.len -= 1;
        if value == VACANT {
            self.has_vacant = false;
            return;
        }
        let mut position = self.search(value);
        self.slots[position] = VACANT;
        loop {
            position = (position + 1) & (self.slots.len() - 1);
            let displaced = std::mem::replace(&mut self.slots[position], VACANT);
            if displaced == VACANT {
                return;
            }
            let home = self.search(displaced);
            self.slots[home] = displaced;
        }
    }

    /// The slot that holds `value`, or the empty one where it belongs.
    #[inline]
    fn search(&self, value: u32) -> usize {
        let mask = self.slots.len() - 1;
        // Each size of table hashes differently. Otherwise, values read from a large table in order
        // would crowd into one part of a small one.
        let hash = u64::from(value ^ mask as u32).wrapping_mul(GOLDEN);
        let mut position = ((hash ^ hash >> 32).wrapping_mul(GOLDEN) >> 32) as usize & mask;
        while self.slots[position] != value && self.slots[position] != VACANT {
            position = (position + 1) & mask;
        }
        position
    }
}
