//! Interned byte strings.
//!
//! A string interner such as `lasso` does not fit: symbols may be bytes that are not UTF-8, a
//! stored table must open without hashing, and many runs must share one table without copying it.

use std::borrow::Cow;
use std::fmt;
use std::hash::{BuildHasher, Hasher};
use std::sync::{Arc, OnceLock};

use foldhash::fast::FixedState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use crate::Value;

/// Byte strings numbered from 0 in the order in which they were first seen.
#[derive(Clone, Default)]
pub struct Symbols {
    /// A shared table that owns the numbers below `first`.
    base: Option<Arc<Symbols>>,
    first: Value,
    arena: Arena,
    /// Built on the first search by text, which a reader of stored symbols may never make.
    index: OnceLock<HashTable<Slot>>,
}

#[derive(Clone, Default)]
struct Arena {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Arena {
    #[inline]
    fn get(&self, position: u32) -> &[u8] {
        let position = position as usize;
        let start = position.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.bytes[start..self.ends[position]]
    }

    #[inline]
    fn push(&mut self, text: &[u8]) -> u32 {
        self.bytes.extend_from_slice(text);
        self.ends.push(self.bytes.len());
        (self.ends.len() - 1) as u32
    }
}

/// Keeps the hash beside the position, so that growing the index never visits the text.
#[derive(Clone, Copy)]
struct Slot {
    position: u32,
    hash: TextHash,
}

/// The hash of a symbol, which parallel readers compute ahead of interning.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct TextHash(u32);

impl TextHash {
    #[inline]
    pub(crate) fn of(text: &[u8]) -> Self {
        let mut hasher = FixedState::default().build_hasher();
        hasher.write(text);
        Self((hasher.finish() >> 16) as u32)
    }

    /// The table takes its bucket from the low bits and its tag from the high ones.
    #[inline]
    fn spread(self) -> u64 {
        u64::from(self.0).wrapping_mul(0x9E37_79B9_7F4A_7C15)
    }
}

impl Symbols {
    /// An empty table.
    pub fn new() -> Self {
        Self::default()
    }

    /// A table that starts with the symbols of `base`, under the same numbers and without a copy.
    pub fn extending(base: Arc<Symbols>) -> Self {
        Self {
            first: base.len() as Value,
            base: (!base.is_empty()).then_some(base),
            ..Self::default()
        }
    }

    /// Numbers `texts` in order without hashing them. They must differ from each other.
    pub fn from_distinct<T: AsRef<[u8]>>(texts: impl IntoIterator<Item = T>) -> Self {
        let mut symbols = Self::default();
        for text in texts {
            symbols.arena.push(text.as_ref());
        }
        symbols
    }

    /// The number of symbols.
    pub fn len(&self) -> usize {
        self.first as usize + self.arena.ends.len()
    }

    /// Whether there is no symbol.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of `text`, which is added if it is new.
    pub fn intern(&mut self, text: impl AsRef<[u8]>) -> Value {
        let text = text.as_ref();
        self.intern_hashed(text, TextHash::of(text))
    }

    /// The number of `text`, if it has one.
    pub fn find(&self, text: impl AsRef<[u8]>) -> Option<Value> {
        let text = text.as_ref();
        self.find_hashed(text, TextHash::of(text))
    }

    /// The bytes of `symbol`, if it is in this table.
    #[inline]
    pub fn get(&self, symbol: Value) -> Option<&[u8]> {
        match symbol.checked_sub(self.first) {
            Some(own) => ((own as usize) < self.arena.ends.len()).then(|| self.arena.get(own)),
            None => self.base.as_ref()?.get(symbol),
        }
    }

    /// The bytes of `symbol`; empty for a number that is no symbol, which a cast can produce.
    #[inline]
    pub fn bytes(&self, symbol: Value) -> &[u8] {
        self.get(symbol).unwrap_or_default()
    }

    /// The text of `symbol`, with U+FFFD for bytes that are not UTF-8.
    pub fn text(&self, symbol: Value) -> Cow<'_, str> {
        String::from_utf8_lossy(self.bytes(symbol))
    }

    /// Every symbol, in the order of their numbers.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        (0..self.len() as Value).map(|symbol| self.bytes(symbol))
    }

    #[inline]
    pub(crate) fn find_hashed(&self, text: &[u8], hash: TextHash) -> Option<Value> {
        let same = |slot: &Slot| slot.hash == hash && self.arena.get(slot.position) == text;
        match self.index().find(hash.spread(), same) {
            Some(slot) => Some(self.first + slot.position),
            None => self.base.as_ref()?.find_hashed(text, hash),
        }
    }

    #[inline]
    pub(crate) fn intern_hashed(&mut self, text: &[u8], hash: TextHash) -> Value {
        if let Some(known) = self.base.as_ref().and_then(|base| base.find_hashed(text, hash)) {
            return known;
        }
        self.index();
        let Self { index, arena, .. } = self;
        let index = index.get_mut().expect("the index was just built");
        let same = |slot: &Slot| slot.hash == hash && arena.get(slot.position) == text;
        let position = match index.entry(hash.spread(), same, |slot| slot.hash.spread()) {
            Entry::Occupied(entry) => entry.get().position,
            Entry::Vacant(entry) => {
                let position = arena.push(text);
                entry.insert(Slot { position, hash });
                position
            }
        };
        self.first + position
    }

    #[inline]
    fn index(&self) -> &HashTable<Slot> {
        self.index.get_or_init(|| {
            let mut index = HashTable::with_capacity(self.arena.ends.len());
            for position in 0..self.arena.ends.len() as u32 {
                let hash = TextHash::of(self.arena.get(position));
                index.insert_unique(hash.spread(), Slot { position, hash }, |s| s.hash.spread());
            }
            index
        })
    }
}

impl fmt::Debug for Symbols {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Symbols").field("len", &self.len()).finish()
    }
}
