//! A hash table of fixed-width rows that numbers them in order of arrival.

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

    /// Brings into cache what searching for some keys will read, and passes each key's likely
    /// payload to `touch`.
    ///
    /// A search branches on what it loads, so the misses of consecutive searches wait for each
    /// other. These loops do not branch, and theirs overlap.
    #[inline(always)]
    pub(crate) fn warm<'k>(
        &self,
        keys: impl Iterator<Item = &'k [u32]> + Clone,
        touch: impl Fn(&[u32]) -> u32,
    ) {
        if self.words.len() < super::CACHED_WORDS {
            return;
        }
        let mask = self.slots.len() - 1;
        let entry = |key: &[u32]| match (self.base, key) {
            (Some(base), &[word]) => self.slots[(word.wrapping_sub(base) as usize).min(mask)],
            _ => {
                let (position, tag) = place(key, mask);
                let slot = self.slots[position];
                std::hint::select_unpredictable(slot & !(mask as u32) == tag, slot & mask as u32, 0)
            }
        };
        let mut sum = 0;
        for key in keys.clone() {
            sum ^= entry(key);
        }
        for key in keys {
            sum ^= touch(self.payload(entry(key).saturating_sub(1)));
        }
        std::hint::black_box(sum);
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
                let stored = &self.words[entry as usize * self.stride..][..key.len()];
                if (0..key.len()).fold(0, |bits, word| bits | (stored[word] ^ key[word])) == 0 {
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
        let mut slots = vec![0; mask + 1];
        for entry in 0..self.len as u32 {
            let (mut position, tag) = place(self.key(entry), mask);
            while slots[position] != 0 {
                position = (position + 1) & mask;
            }
            slots[position] = tag | (entry + 1);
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
