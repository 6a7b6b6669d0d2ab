//! A hash table of fixed-width rows that numbers them in order of arrival.

use super::{CACHED_WORDS, WARM_KEYS, warm};

/// Distinct keys of one width, each followed by a few words that belong to the caller.
#[derive(Clone, Debug, Default)]
pub(crate) struct Keys {
    width: usize,
    stride: usize,
    len: usize,
    words: Vec<u32>,
    /// 0 if empty. Otherwise one more than an entry's number, with bits of the hash above it unless
    /// `base` is set.
    slots: Vec<u32>,
    /// Set while the keys are single, dense words: a key's slot is then its distance from this one.
    base: Option<u32>,
}

/// Stands for an entry that was not found.
pub(crate) const MISSING: u32 = u32::MAX;

/// A direct table may have this many slots for each key.
const DIRECT_SPREAD: usize = 6;

impl Keys {
    pub(crate) fn new(width: usize, payload: usize) -> Self {
        Self { width, stride: width + payload, ..Self::default() }
    }

    pub(crate) fn width(&self) -> usize {
        self.width
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn bytes(&self) -> usize {
        (self.words.capacity() + self.slots.capacity()) * 4
    }

    #[inline]
    pub(crate) fn key(&self, entry: u32) -> &[u32] {
        &self.words[entry as usize * self.stride..][..self.width]
    }

    #[inline]
    pub(crate) fn payload(&self, entry: u32) -> &[u32] {
        &self.words[entry as usize * self.stride..][self.width..self.stride]
    }

    #[inline]
    pub(crate) fn payload_mut(&mut self, entry: u32) -> &mut [u32] {
        &mut self.words[entry as usize * self.stride..][self.width..self.stride]
    }

    #[inline(always)]
    pub(crate) fn find(&self, key: &[u32]) -> Option<u32> {
        self.search(key).ok()
    }

    /// The entry of `key`, and whether it is new. A new entry's payload is zero.
    #[inline(always)]
    pub(crate) fn insert(&mut self, key: &[u32]) -> (u32, bool) {
        let (position, tag) = match self.search(key) {
            Ok(entry) => return (entry, false),
            Err(vacancy) => vacancy,
        };
        let entry = self.len as u32;
        self.len += 1;
        // Word by word, since a call to copy so few costs more.
        key.iter().for_each(|&word| self.words.push(word));
        (self.width..self.stride).for_each(|_| self.words.push(0));
        let has_room = self.base.is_some() || self.len * 2 <= self.slots.len();
        match self.slots.get_mut(position) {
            Some(slot) if has_room => *slot = tag | (entry + 1),
            _ => self.rebuild(),
        }
        (entry, true)
    }

    #[inline]
    fn is_cached(&self) -> bool {
        self.words.len() < CACHED_WORDS
    }

    /// Sets each of `entries` to the entry of the `key` with its number, or to [`MISSING`].
    ///
    /// A search branches on what it loads, so the cache misses of consecutive searches would wait
    /// for each other. In a large table, all the searches take each step together.
    #[inline(always)]
    pub(crate) fn find_each<'k>(&self, key: impl Fn(usize) -> &'k [u32], entries: &mut [u32]) {
        if self.is_cached() || self.base.is_some() {
            for (row, entry) in entries.iter_mut().enumerate() {
                *entry = match (self.base, key(row)) {
                    (Some(base), &[word]) => {
                        let slot = self.slots.get(word.wrapping_sub(base) as usize);
                        slot.map_or(MISSING, |slot| slot.wrapping_sub(1))
                    }
                    (_, key) => self.find(key).unwrap_or(MISSING),
                };
            }
            return;
        }
        let mask = self.slots.len() - 1;
        for (row, entry) in entries.iter_mut().enumerate() {
            *entry = place(key(row), mask).0 as u32;
        }
        warm(&self.slots, entries.iter().map(|&position| position as usize));
        for (row, entry) in entries.iter_mut().enumerate() {
            *entry = self.likely_entry(key(row));
        }
        warm(&self.words, entries.iter().map(|&entry| self.start_or_first(entry)));
        for (row, entry) in entries.iter_mut().enumerate() {
            if *entry != MISSING && !self.holds(*entry, key(row)) {
                *entry = self.find(key(row)).unwrap_or(MISSING);
            }
        }
    }

    /// Brings the payloads of `entries`, which may be [`MISSING`], into cache.
    #[inline]
    pub(crate) fn warm_payloads(&self, entries: &[u32]) {
        let last = self.stride - 1;
        warm(&self.words, entries.iter().map(|&entry| self.start_or_first(entry) + last));
    }

    #[inline(always)]
    fn start_or_first(&self, entry: u32) -> usize {
        std::hint::select_unpredictable(entry == MISSING, 0, entry) as usize * self.stride
    }

    /// The first entry with the tag of `key`, or [`MISSING`]. Reads only the slots.
    #[inline(always)]
    fn likely_entry(&self, key: &[u32]) -> u32 {
        let mask = self.slots.len() - 1;
        let (mut position, tag) = place(key, mask);
        loop {
            let slot = self.slots[position];
            // One branch for both ends, as it is hard to predict which comes.
            if slot.min((slot & !(mask as u32)) ^ tag) == 0 {
                return (slot & mask as u32).wrapping_sub(1);
            }
            position = (position + 1) & mask;
        }
    }

    #[inline(always)]
    fn holds(&self, entry: u32, key: &[u32]) -> bool {
        let stored = &self.words[entry as usize * self.stride..][..key.len()];
        (0..key.len()).fold(0, |bits, word| bits | (stored[word] ^ key[word])) == 0
    }

    /// Empties the table in time proportional to its entries, since most rounds are far smaller
    /// than the largest.
    pub(crate) fn clear(&mut self) {
        if let Some(base) = self.base {
            for entry in self.words.chunks_exact(self.stride) {
                self.slots[entry[0].wrapping_sub(base) as usize] = 0;
            }
        } else {
            self.slots.truncate((self.len * 8).next_power_of_two().max(16));
            self.slots.fill(0);
        }
        self.words.clear();
        self.len = 0;
    }

    /// The entry of `key`, or else the slot where it belongs and its tag.
    #[inline(always)]
    fn search(&self, key: &[u32]) -> Result<u32, (usize, u32)> {
        if let (Some(base), &[word]) = (self.base, key) {
            let position = word.wrapping_sub(base) as usize;
            return match self.slots.get(position) {
                Some(&slot) if slot != 0 => Ok(slot - 1),
                _ => Err((position, 0)),
            };
        }
        if self.slots.is_empty() {
            return Err((0, 0));
        }
        let mask = self.slots.len() - 1;
        let (mut position, tag) = place(key, mask);
        loop {
            let slot = self.slots[position];
            if slot == 0 {
                return Err((position, tag));
            }
            if slot & !(mask as u32) == tag {
                let entry = (slot & mask as u32) - 1;
                if self.holds(entry, key) {
                    return Ok(entry);
                }
            }
            position = (position + 1) & mask;
        }
    }

    #[cold]
    fn rebuild(&mut self) {
        self.slots = Vec::new();
        self.base = None;
        if self.width == 1 && self.rebuild_direct() {
            return;
        }
        let mask = (self.len * 2 + 1).next_power_of_two().max(16) - 1;
        // Written out, since a fresh page that is read before it is written faults twice.
        let mut slots = Vec::new();
        slots.resize(mask + 1, std::hint::black_box(0));
        let mut places = Vec::with_capacity(self.len.min(WARM_KEYS));
        for start in (0..self.len).step_by(WARM_KEYS) {
            let entries = start as u32..self.len.min(start + WARM_KEYS) as u32;
            places.clear();
            places.extend(entries.clone().map(|entry| place(self.key(entry), mask)));
            warm(&slots, places.iter().map(|&(position, _)| position));
            for (entry, &(mut position, tag)) in entries.zip(&places) {
                while slots[position] != 0 {
                    position = (position + 1) & mask;
                }
                slots[position] = tag | (entry + 1);
            }
        }
        self.slots = slots;
    }

    fn rebuild_direct(&mut self) -> bool {
        let keys = || self.words.iter().step_by(self.stride).copied();
        let (low, high) =
            keys().fold((u32::MAX, 0), |(low, high), key| (low.min(key), high.max(key)));
        let span = (high - low) as usize + 1;
        if span > self.len * DIRECT_SPREAD {
            return false;
        }
        // Room on both sides keeps the rebuilds few while keys arrive in either order.
        let room = span / 2 + 8;
        let base = low.saturating_sub(room as u32);
        let mut slots = vec![0; (high - base) as usize + 1 + room];
        for (entry, key) in keys().enumerate() {
            slots[(key - base) as usize] = entry as u32 + 1;
        }
        (self.slots, self.base) = (slots, Some(base));
        true
    }
}

/// The first slot to try for `key`, and the bits of its hash that fit above an entry's number.
#[inline(always)]
fn place(key: &[u32], mask: usize) -> (usize, u32) {
    let mix = |hash: u64, &word: &u32| {
        (hash.rotate_left(26) ^ u64::from(word)).wrapping_mul(super::GOLDEN)
    };
    let hash = key.iter().fold(0, mix);
    ((hash >> (mask as u64).leading_zeros()) as usize, (hash >> 8) as u32 & !(mask as u32))
}
