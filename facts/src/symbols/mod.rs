//! Interned byte strings.
//!
//! A string interner such as `lasso` does not fit: symbols may be bytes that are not UTF-8, a
//! stored table must open without hashing, and many runs must share one table without copying it.

mod index;

use std::borrow::Cow;
use std::fmt;
use std::hint::black_box;
use std::sync::{Arc, OnceLock};

use self::index::Index;
pub(crate) use self::index::TextHash;
use crate::Value;

/// Byte strings numbered from 0 in the order in which they were first seen.
#[derive(Clone, Default)]
pub struct Symbols {
    /// A shared table that owns the numbers below `first`.
    base: Option<Arc<Symbols>>,
    first: Value,
    arena: Arena,
    /// Built on the first search by text, which a reader of stored symbols may never make.
    index: OnceLock<Index>,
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

    /// Pulls into the cache what searches for these hashes will read.
    ///
    /// One search is a chain of three cache misses. Taking each link for a whole batch in turn lets
    /// the processor overlap them.
    pub(crate) fn warm(&self, hashes: impl Iterator<Item = TextHash> + Clone) {
        let index = self.index();
        black_box(hashes.clone().fold(0, |sum, hash| sum ^ index.touch(hash)));
        let likely: Vec<u32> = hashes.filter_map(|hash| index.find(hash, |_| true)).collect();
        let texts: Vec<&[u8]> = likely.iter().map(|&position| self.arena.get(position)).collect();
        let ends = texts.iter().filter_map(|text| Some(text.first()? ^ text.last()?));
        black_box(ends.fold(0, |sum, bytes| sum ^ bytes));
    }

    #[inline]
    pub(crate) fn find_hashed(&self, text: &[u8], hash: TextHash) -> Option<Value> {
        match self.index().find(hash, |position| self.arena.get(position) == text) {
            Some(position) => Some(self.first + position),
            None => self.base.as_ref()?.find_hashed(text, hash),
        }
    }

    #[inline]
    pub(crate) fn intern_hashed(&mut self, text: &[u8], hash: TextHash) -> Value {
        self.find_hashed(text, hash).unwrap_or_else(|| {
            let position = self.arena.push(text);
            self.index.get_mut().expect("the search built the index").insert(hash, position);
            self.first + position
        })
    }

    #[inline]
    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let mut index = Index::with_capacity(self.arena.ends.len());
            for position in 0..self.arena.ends.len() as u32 {
                index.insert(TextHash::of(self.arena.get(position)), position);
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
