//! A borrowed set of words, whatever holds it.

use std::ops::Range;

use super::set::Hashed;

#[derive(Clone, Copy, Debug)]
pub(crate) enum SetRef<'a> {
    /// Distinct values in any order.
    List(&'a [u32]),
    Sorted(Sorted<'a>),
    Hashed(&'a Hashed),
    /// Bit `b` of `words[w]` stands for the value `(first + w) * 64 + b`.
    Bits {
        first: u32,
        len: u32,
        words: &'a [u64],
    },
}

impl<'a> SetRef<'a> {
    pub(crate) const EMPTY: Self = Self::List(&[]);

    #[inline]
    pub(crate) fn len(self) -> usize {
        match self {
            Self::List(values) => values.len(),
            Self::Sorted(sorted) => sorted.len,
            Self::Hashed(hashed) => hashed.len(),
            Self::Bits { len, .. } => len as usize,
        }
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    pub(crate) fn contains(self, value: u32) -> bool {
        match self {
            Self::List(values) => {
                values.iter().fold(false, |found, &other| found | (other == value))
            }
            Self::Sorted(sorted) => sorted.contains(value),
            Self::Hashed(hashed) => hashed.contains(value),
            Self::Bits { first, words, .. } => {
                let word = words.get((value / 64).wrapping_sub(first) as usize);
                word.is_some_and(|word| word >> (value % 64) & 1 != 0)
            }
        }
    }

    /// Whether a quick look shows that every value is in `other`. Most derived sets hold nothing
    /// new.
    #[inline(always)]
    pub(crate) fn is_plainly_within(self, other: SetRef<'_>) -> bool {
        match (self, other) {
            (Self::List(&[value]), _) => other.contains(value),
            (Self::Bits { first, words, .. }, SetRef::Bits { first: from, words: known, .. }) => {
                let mut unknown = 0;
                for (position, word) in (first..).zip(words) {
                    unknown |=
                        word & !known.get(position.wrapping_sub(from) as usize).unwrap_or(&0);
                }
                unknown == 0
            }
            (Self::List(values), SetRef::Bits { .. }) => {
                let mut is_within = true;
                for &value in values {
                    is_within &= other.contains(value);
                }
                is_within
            }
            _ => false,
        }
    }

    /// Appends the values to `out`.
    #[inline]
    pub(crate) fn append_to(self, out: &mut Vec<u32>) {
        match self {
            Self::List(&[value]) => out.push(value),
            _ => self.append_cells(0..self.cells(), out),
        }
    }

    /// Appends the values of one of `parts` disjoint pieces, which together are the set.
    pub(crate) fn append_part(self, part: usize, parts: usize, out: &mut Vec<u32>) {
        let cells = self.cells();
        self.append_cells(cells * part / parts..cells * (part + 1) / parts, out);
    }

    /// Some value of a set that is not empty, picked by `random`.
    pub(crate) fn pick(self, random: usize, scratch: &mut Vec<u32>) -> u32 {
        let cells = self.cells();
        let mut cell = random % cells;
        scratch.clear();
        while scratch.is_empty() {
            self.append_cells(cell..cell + 1, scratch);
            cell = (cell + 1) % cells;
        }
        scratch[random / cells % scratch.len()]
    }

    /// The least and the greatest value, to within a word of a bitmap. The set is not empty.
    pub(super) fn bounds(self) -> (u32, u32) {
        let widen = |(low, high): (u32, u32), value: u32| (low.min(value), high.max(value));
        match self {
            Self::List(values) => values.iter().copied().fold((u32::MAX, 0), widen),
            Self::Sorted(sorted) => (sorted.get(0), sorted.get(sorted.len - 1)),
            Self::Hashed(hashed) => hashed.iter().fold((u32::MAX, 0), widen),
            Self::Bits { first, words, .. } => {
                let used = used_words(words);
                ((first + used.start as u32) * 64, (first + used.end as u32 - 1) * 64 + 63)
            }
        }
    }

    /// The number of places that may hold values.
    fn cells(self) -> usize {
        match self {
            Self::Hashed(hashed) => hashed.cells(),
            Self::Bits { words, .. } => words.len(),
            _ => self.len(),
        }
    }

    fn append_cells(self, cells: Range<usize>, out: &mut Vec<u32>) {
        match self {
            Self::List(values) => out.extend_from_slice(&values[cells]),
            Self::Sorted(sorted) => out.extend(cells.map(|position| sorted.get(position))),
            Self::Hashed(hashed) => hashed.append_cells(cells, out),
            Self::Bits { first, words, .. } => {
                for cell in cells {
                    let (mut word, base) = (words[cell], (first + cell as u32) * 64);
                    while word != 0 {
                        out.push(base + word.trailing_zeros());
                        word &= word - 1;
                    }
                }
            }
        }
    }
}

/// The words from the first to the last that is not zero.
#[inline]
pub(super) fn used_words(words: &[u64]) -> Range<usize> {
    let end = words.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1);
    words[..end].iter().position(|&word| word != 0).unwrap_or(0)..end
}

/// One column of consecutive rows, in ascending order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sorted<'a> {
    pub(super) values: &'a [u32],
    pub(super) stride: usize,
    pub(super) len: usize,
}

impl Sorted<'_> {
    #[inline]
    pub(crate) fn len(self) -> usize {
        self.len
    }

    #[inline]
    pub(crate) fn get(self, position: usize) -> u32 {
        self.values[position * self.stride]
    }

    #[inline]
    pub(crate) fn iter(self) -> impl Iterator<Item = u32> {
        (0..self.len).map(move |position| self.get(position))
    }

    /// How many values there are before the first for which `before` fails.
    #[inline]
    pub(crate) fn count_while(self, before: impl Fn(u32) -> bool) -> usize {
        if self.len == 0 {
            return 0;
        }
        let (mut low, mut size) = (0, self.len);
        while size > 1 {
            let half = size / 2;
            low = std::hint::select_unpredictable(before(self.get(low + half)), low + half, low);
            size -= half;
        }
        low + usize::from(before(self.get(low)))
    }

    #[inline]
    fn contains(self, value: u32) -> bool {
        let position = self.count_while(|other| other < value);
        position < self.len && self.get(position) == value
    }
}
