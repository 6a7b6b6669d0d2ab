//! A reusable working set, for taking differences and intersections without allocating.

use super::SetRef;
use super::set_ref::used_words;

/// What is left of a set after others have been subtracted from it or intersected with it.
#[derive(Debug, Default)]
pub(crate) struct Remainder {
    /// The number of the first of `words`, while they and not `values` hold the set.
    first: Option<u32>,
    words: Vec<u64>,
    values: Vec<u32>,
}

impl Remainder {
    #[inline]
    pub(crate) fn start(&mut self, set: SetRef<'_>) {
        if let SetRef::Bits { first, words, .. } = set {
            self.first = Some(first);
            self.words.clear();
            self.words.extend_from_slice(words);
        } else {
            self.first = None;
            self.values.clear();
            set.append_to(&mut self.values);
        }
    }

    #[inline]
    pub(crate) fn subtract(&mut self, other: SetRef<'_>) {
        match (self.first, other) {
            _ if other.is_empty() => {}
            (Some(first), SetRef::Bits { first: from, words, .. }) => {
                let start = first.max(from);
                let own = self.words.iter_mut().skip((start - first) as usize);
                own.zip(words.iter().skip((start - from) as usize))
                    .for_each(|(word, other)| *word &= !other);
            }
            (Some(first), _) if other.len() <= self.words.len() * 8 => {
                self.values.clear();
                other.append_to(&mut self.values);
                for value in &self.values {
                    if let Some(word) =
                        self.words.get_mut((value / 64).wrapping_sub(first) as usize)
                    {
                        *word &= !(1 << (value % 64));
                    }
                }
            }
            _ => self.retain(other, false),
        }
    }

    pub(crate) fn intersect(&mut self, other: SetRef<'_>) {
        if let (Some(first), SetRef::Bits { first: from, words, .. }) = (self.first, other) {
            for (position, word) in self.words.iter_mut().enumerate() {
                *word &=
                    words.get((first + position as u32).wrapping_sub(from) as usize).unwrap_or(&0);
            }
        } else {
            self.retain(other, true);
        }
    }

    #[inline]
    pub(crate) fn view(&self) -> SetRef<'_> {
        let Some(first) = self.first else {
            return SetRef::List(&self.values);
        };
        let used = used_words(&self.words);
        let (first, words) = (first + used.start as u32, &self.words[used]);
        SetRef::Bits { first, len: words.iter().map(|word| word.count_ones()).sum(), words }
    }

    /// Keeps the values whose membership in `other` is `member`.
    fn retain(&mut self, other: SetRef<'_>, member: bool) {
        if let Some(first) = self.first.take() {
            self.values.clear();
            SetRef::Bits { first, len: 0, words: &self.words }.append_to(&mut self.values);
        }
        let mut kept = 0;
        for position in 0..self.values.len() {
            let value = self.values[position];
            self.values[kept] = value;
            kept += usize::from(other.contains(value) == member);
        }
        self.values.truncate(kept);
    }
}
