//! Many short-lived sets, each the union of several others, in one reusable buffer.

use std::ops::Range;

use super::{Set, SetRef};

/// Builds one union at a time in a bitmap over all small values, where adding takes no search and
/// no allocation.
#[derive(Debug, Default)]
pub(crate) struct Accumulator {
    words: Vec<u64>,
    /// The words that single values have made non-zero.
    touched: Vec<u32>,
    /// The words that bitmaps have been added to, if they lie close together.
    stretch: Range<usize>,
    /// The values beyond the bitmap, which may repeat.
    large: Vec<u32>,
    scratch: Vec<u32>,
}

/// The bitmap grows to at most 2 MiB.
const MOST_WORDS: usize = 1 << 18;
/// How many words apart two bitmaps may be, and still share a stretch.
const NEAR: usize = 16;

impl Accumulator {
    #[inline(always)]
    pub(crate) fn add(&mut self, set: SetRef<'_>) {
        match set {
            SetRef::List(values) => {
                for &value in values {
                    self.insert(value);
                }
            }
            SetRef::Bits { first, words, .. }
                if self.stretch.start <= first as usize
                    && first as usize + words.len() <= self.stretch.end =>
            {
                self.words[first as usize..]
                    .iter_mut()
                    .zip(words)
                    .for_each(|(word, other)| *word |= other);
            }
            _ => self.add_slowly(set),
        }
    }

    #[inline(always)]
    pub(crate) fn insert(&mut self, value: u32) {
        match self.words.get_mut(value as usize / 64) {
            Some(word) => {
                if *word == 0 {
                    self.touched.push(value / 64);
                }
                *word |= 1 << (value % 64);
            }
            None if value as usize / 64 >= MOST_WORDS => self.large.push(value),
            None => self.insert_beyond(value),
        }
    }

    #[inline(never)]
    fn insert_beyond(&mut self, value: u32) {
        self.make_room(value as usize / 64 + 1);
        self.insert(value);
    }

    #[inline(never)]
    fn add_slowly(&mut self, set: SetRef<'_>) {
        if let SetRef::Bits { first, words, .. } = set {
            let (start, end) = (first as usize, first as usize + words.len());
            if self.stretch.is_empty() && self.make_room(end) {
                self.stretch = start..end;
                return self.add(set);
            }
            if start <= self.stretch.end + NEAR
                && self.stretch.start <= end + NEAR
                && self.make_room(end)
            {
                self.stretch = start.min(self.stretch.start)..end.max(self.stretch.end);
                return self.add(set);
            }
        }
        let mut values = std::mem::take(&mut self.scratch);
        values.clear();
        set.append_to(&mut values);
        values.iter().for_each(|&value| self.insert(value));
        self.scratch = values;
    }

    fn make_room(&mut self, words: usize) -> bool {
        if words > self.words.len() && words <= MOST_WORDS {
            // Fresh zeroed memory costs nothing until it is touched, so copy only what is in use.
            let mut larger = vec![0; words.next_power_of_two()];
            for word in self.touched.iter().map(|&word| word as usize).chain(self.stretch.clone()) {
                larger[word] = self.words[word];
            }
            self.words = larger;
        }
        words <= self.words.len()
    }

    /// Moves the union to the end of `unions`, and starts a new one.
    pub(crate) fn finish(&mut self, unions: &mut Unions) {
        let stretch = std::mem::take(&mut self.stretch);
        let hull =
            self.touched.iter().map(|&word| word as usize).fold(stretch.clone(), |hull, word| {
                if hull.is_empty() {
                    word..word + 1
                } else {
                    hull.start.min(word)..hull.end.max(word + 1)
                }
            });
        if self.large.is_empty() && hull.len() <= (stretch.len() + self.touched.len()) * 2 {
            let (words, start) = (&mut self.words[hull.clone()], unions.words.len());
            let len = words.iter().map(|word| word.count_ones()).sum();
            unions.words.extend(words.iter_mut().map(std::mem::take));
            unions.entries.push(Entry::Bits {
                first: hull.start as u32,
                len,
                words: start..unions.words.len(),
            });
        } else {
            let start = unions.values.len();
            for position in self.touched.iter().map(|&word| word as usize).chain(stretch) {
                let word = [std::mem::take(&mut self.words[position])];
                SetRef::Bits { first: position as u32, len: 0, words: &word }
                    .append_to(&mut unions.values);
            }
            let mut large = Set::default();
            large.union(SetRef::List(&self.large));
            large.view().append_to(&mut unions.values);
            self.large.clear();
            unions.entries.push(Entry::List(start..unions.values.len()));
        }
        self.touched.clear();
    }
}

/// Finished unions, numbered in order. A long list among them is fit to go through, not to search.
#[derive(Debug, Default)]
pub(crate) struct Unions {
    entries: Vec<Entry>,
    words: Vec<u64>,
    values: Vec<u32>,
}

#[derive(Debug)]
enum Entry {
    List(Range<usize>),
    Bits { first: u32, len: u32, words: Range<usize> },
}

impl Unions {
    #[inline(always)]
    pub(crate) fn get(&self, number: u32) -> SetRef<'_> {
        match &self.entries[number as usize] {
            Entry::List(values) => SetRef::List(&self.values[values.clone()]),
            Entry::Bits { first, len, words } => {
                SetRef::Bits { first: *first, len: *len, words: &self.words[words.clone()] }
            }
        }
    }

    /// Adds a copy of one set.
    pub(crate) fn push(&mut self, set: SetRef<'_>) {
        self.entries.push(if let SetRef::Bits { first, len, words } = set {
            self.words.extend_from_slice(words);
            Entry::Bits { first, len, words: self.words.len() - words.len()..self.words.len() }
        } else {
            set.append_to(&mut self.values);
            Entry::List(self.values.len() - set.len()..self.values.len())
        });
    }

    pub(crate) fn clear(&mut self) {
        self.entries.clear();
        self.words.clear();
        self.values.clear();
    }
}
