//! Intersects the sets of one row, in time bounded by the smallest. This makes cyclic joins
//! worst-case optimal.

use super::Sets;
use crate::store::{SetRef, Sorted};

/// Remembers a sorted set that consecutive rows share, as a bit filter. Testing a bit is several
/// times faster than searching, so it pays to go through a somewhat larger set against the filter.
#[derive(Default)]
pub(super) struct Intersector {
    /// Which of the sets is marked, and the start and end of its span.
    marked: Option<(usize, u32, u32)>,
    filter: Vec<u64>,
    /// The end of a run of rows that was found not to be worth marking.
    declined_until: usize,
}

/// How many bit tests cost as much as one binary search.
const SEARCH_COST: usize = 12;
const FILTER_BITS_PER_VALUE: usize = 128;
const MAX_FILTER_WORDS: usize = 1 << 14;

/// Sets with at most this many values on average are not worth intersecting row by row.
const SMALL_SET: usize = 4;

/// Which of `sets` has the fewest values over all the rows, if they are few for each row.
pub(super) fn small_throughout(sets: &[Sets<'_>], rows: usize) -> Option<usize> {
    let total = |sets: Sets<'_>| {
        (0..rows).try_fold(0, |sum, row| {
            Some(sum + sets.at(row).len()).filter(|&sum| sum <= rows * SMALL_SET)
        })
    };
    (0..sets.len()).filter_map(|set| Some((total(sets[set])?, set))).min().map(|(_, set)| set)
}

impl Intersector {
    /// Appends the values that are in all the sets of `row`, and returns a measure of the work.
    pub(super) fn intersect(
        &mut self,
        sets: &[Sets<'_>],
        row: usize,
        rows: usize,
        out: &mut Vec<u32>,
    ) -> usize {
        let start = out.len();
        let marked = self.mark_shared(sets, row, rows);
        let weight = |set: usize| {
            sets[set].at(row).len() * if Some(set) == marked { SEARCH_COST } else { 1 }
        };
        let source = (1..sets.len()).fold(
            0,
            |best, set| {
                if weight(set) < weight(best) { set } else { best }
            },
        );
        match sets[source].at(row) {
            SetRef::Sorted(values) if marked.is_some_and(|marked| marked != source) => {
                self.append_marked(values, out)
            }
            values => values.append_to(out),
        }
        for other in (0..sets.len()).filter(|&other| other != source) {
            let (other, mut kept) = (sets[other].at(row), start);
            for position in start..out.len() {
                out[kept] = out[position];
                kept += usize::from(other.contains(out[kept]));
            }
            out.truncate(kept);
        }
        sets[source].at(row).len()
    }

    /// The set that the filter holds for `row`, after marking one that the next rows share.
    fn mark_shared(&mut self, sets: &[Sets<'_>], row: usize, rows: usize) -> Option<usize> {
        let span = |set: usize, row: usize| match sets[set] {
            Sets::Sorted { starts, ends, .. } => Some((set, starts[row], ends[row])),
            _ => None,
        };
        if let Some((set, ..)) = self.marked.filter(|&(set, ..)| span(set, row) == self.marked) {
            return Some(set);
        }
        if row < self.declined_until {
            return None;
        }
        let (set, values, run) = (0..sets.len()).find_map(|set| {
            let SetRef::Sorted(values) = sets[set].at(row) else {
                return None;
            };
            let run = (row..rows).take_while(|&next| span(set, next) == span(set, row)).count();
            (run > 1).then_some((set, values, run))
        })?;
        // Marking must not cost more than the searches that it saves.
        let saved: usize =
            (row..row + run).map(|next| sets[usize::from(set == 0)].at(next).len()).sum();
        if values.len() > saved * SEARCH_COST {
            self.declined_until = row + run;
            return None;
        }
        self.filter.clear();
        self.filter.resize(
            (values.len() * FILTER_BITS_PER_VALUE / 64).next_power_of_two().min(MAX_FILTER_WORDS),
            0,
        );
        for value in values.iter() {
            let word = word_of(value, self.filter.len());
            self.filter[word] |= 1 << (value % 64);
        }
        self.marked = span(set, row);
        Some(set)
    }

    #[inline(never)]
    fn append_marked(&self, values: Sorted<'_>, out: &mut Vec<u32>) {
        let filter = &self.filter[..];
        assert!(!filter.is_empty(), "lets the loop go without checking bounds");
        for value in values.iter() {
            if filter[word_of(value, filter.len())] >> (value % 64) & 1 != 0 {
                out.push(value);
            }
        }
    }
}

#[inline]
fn word_of(value: u32, words: usize) -> usize {
    (value / 64) as usize & (words - 1)
}
