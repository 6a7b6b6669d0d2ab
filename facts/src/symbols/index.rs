//! A hash table from text to its position, in which a search starts at one predictable address.
//!
//! That address can be read ahead of the search, which a general hash table does not allow.

use std::hash::{BuildHasher, Hasher};

use foldhash::quality::FixedState;

/// The hash of a symbol, which parallel readers compute ahead of interning.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct TextHash(u32);

impl TextHash {
    #[inline]
    pub(crate) fn of(text: &[u8]) -> Self {
        let mut hasher = FixedState::default().build_hasher();
        hasher.write(text);
        Self(hasher.finish() as u32)
    }
}

/// Keeps the hash beside the position, so that growing the table never visits the text.
#[derive(Clone, Copy, Default)]
struct Slot {
    hash: TextHash,
    /// One more than the position; 0 in a free slot.
    ordinal: u32,
}

/// Open addressing with linear probing, at most two thirds full.
#[derive(Clone)]
pub(super) struct Index {
    slots: Vec<Slot>,
    len: usize,
}

impl Index {
    pub(super) fn with_capacity(entries: usize) -> Self {
        Self { slots: vec![Slot::default(); (entries * 3 / 2 + 8).next_power_of_two()], len: 0 }
    }

    /// The first position stored under `hash` that `is_wanted`.
    #[inline]
    pub(super) fn find(&self, hash: TextHash, is_wanted: impl Fn(u32) -> bool) -> Option<u32> {
        let mut at = self.home(hash);
        loop {
            let slot = self.slots[at];
            let position = slot.ordinal.checked_sub(1)?;
            if slot.hash == hash && is_wanted(position) {
                return Some(position);
            }
            at = self.after(at);
        }
    }

    #[inline]
    pub(super) fn insert(&mut self, hash: TextHash, position: u32) {
        self.len += 1;
        if self.len * 3 > self.slots.len() * 2 {
            self.grow();
        }
        self.place(Slot { hash, ordinal: position + 1 });
    }

    /// Reads the slot at which a search for `hash` starts.
    #[inline]
    pub(super) fn touch(&self, hash: TextHash) -> u32 {
        self.slots[self.home(hash)].ordinal
    }

    fn grow(&mut self) {
        let larger = vec![Slot::default(); 2 * self.slots.len()];
        let earlier = std::mem::replace(&mut self.slots, larger);
        earlier.into_iter().filter(|slot| slot.ordinal != 0).for_each(|slot| self.place(slot));
    }

    #[inline]
    fn place(&mut self, slot: Slot) {
        let mut at = self.home(slot.hash);
        while self.slots[at].ordinal != 0 {
            at = self.after(at);
        }
        self.slots[at] = slot;
    }

    /// Homes rise with the hash, so growing writes the new table from front to back.
    #[inline]
    fn home(&self, hash: TextHash) -> usize {
        ((u64::from(hash.0) * self.slots.len() as u64) >> 32) as usize
    }

    #[inline]
    fn after(&self, at: usize) -> usize {
        (at + 1) & (self.slots.len() - 1)
    }
}
