//! Some columns of a finished relation, sorted, with a directory over the first.

use std::sync::{Arc, OnceLock};

use squid_dl_facts::Table;

use super::{CACHED_WORDS, Sorted, warm};

/// How many binary searches go in step.
const SEARCHES: usize = 32;

/// A range of rows in an [`Index`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    #[inline]
    pub(crate) fn len(self) -> usize {
        (self.end - self.start) as usize
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.start == self.end
    }
}

/// Distinct rows in ascending order of their words. A *position* is a column of these rows.
#[derive(Debug)]
pub(crate) struct Index {
    /// The relation's column at each position.
    columns: Vec<usize>,
    rows: Arc<Table>,
    directory: OnceLock<Directory>,
    unique: OnceLock<bool>,
}

/// Where the rows start for each bucket of first values. With dense values, a bucket is one value.
#[derive(Debug)]
struct Directory {
    least: u32,
    shift: u32,
    starts: Vec<u32>,
}

impl Index {
    pub(super) fn new(columns: Vec<usize>, rows: Arc<Table>) -> Self {
        Self { columns, rows, directory: OnceLock::new(), unique: OnceLock::new() }
    }

    pub(crate) fn columns(&self) -> &[usize] {
        &self.columns
    }

    pub(crate) fn rows(&self) -> &Arc<Table> {
        &self.rows
    }

    pub(super) fn directory_bytes(&self) -> usize {
        self.directory.get().map_or(0, |directory| directory.starts.len() * 4)
    }

    pub(crate) fn all(&self) -> Span {
        Span { start: 0, end: self.rows.len() as u32 }
    }

    /// Whether no two rows share their first value.
    pub(super) fn is_unique(&self) -> bool {
        *self.unique.get_or_init(|| self.column(self.all(), 0).iter().is_sorted_by(|a, b| a < b))
    }

    /// The values at `position` of rows that agree on all earlier positions.
    #[inline]
    pub(crate) fn column(&self, span: Span, position: usize) -> Sorted<'_> {
        let stride = self.rows.arity();
        let values =
            self.rows.values().get(span.start as usize * stride + position..).unwrap_or_default();
        Sorted { values, stride, len: span.len() }
    }

    /// Brings some rows into cache.
    pub(crate) fn warm(&self, rows: &[u32]) {
        let (words, stride) = (self.rows.values(), self.rows.arity());
        if words.len() >= CACHED_WORDS {
            warm(words, rows.iter().map(|&row| row as usize * stride));
        }
    }

    /// Sets `spans` to the rows that start with each of `values`.
    pub(crate) fn find_first(&self, values: &[u32], spans: &mut Vec<Span>) {
        let Directory { least, shift, starts } =
            self.directory.get_or_init(|| self.build_directory());
        spans.clear();
        spans.extend(values.iter().map(|value| {
            let bucket = (value.wrapping_sub(*least) >> shift) as usize;
            match starts.get(bucket..bucket + 2) {
                Some(&[start, end]) => Span { start, end },
                _ => Span::default(),
            }
        }));
        if *shift > 0 {
            self.narrow_each(0, values, spans);
        }
    }

    /// Narrows each span to the rows that have the corresponding value at `position`.
    pub(crate) fn narrow_each(&self, position: usize, values: &[u32], spans: &mut [Span]) {
        let is_last = position + 1 == self.rows.arity();
        for (spans, values) in spans.chunks_mut(SEARCHES).zip(values.chunks(SEARCHES)) {
            let starts = self.skip_each(position, spans, values, |found, value| found < value);
            spans.iter_mut().zip(starts).for_each(|(span, start)| span.start = start);
            if is_last {
                // Rows are distinct, so at most one has the value.
                spans.iter_mut().for_each(|span| span.end = span.end.min(span.start + 1));
            }
            let ends = self.skip_each(position, spans, values, |found, value| found <= value);
            spans.iter_mut().zip(ends).for_each(|(span, end)| span.end = end);
        }
    }

    /// For each span, the first row whose word at `position` is not `before` the corresponding
    /// value. The binary searches take each step together, so that their loads overlap.
    #[inline(always)]
    fn skip_each(
        &self,
        position: usize,
        spans: &[Span],
        values: &[u32],
        before: impl Fn(u32, u32) -> bool,
    ) -> [u32; SEARCHES] {
        let (words, stride) = (self.rows.values(), self.rows.arity());
        let word = |row: u32| words.get(row as usize * stride + position).copied().unwrap_or(0);
        let (mut lows, mut sizes, mut longest) = ([0; SEARCHES], [0; SEARCHES], 0);
        for ((low, size), span) in lows.iter_mut().zip(&mut sizes).zip(spans) {
            (*low, *size) = (span.start, span.end - span.start);
            longest = longest.max(*size);
        }
        while longest > 1 {
            for ((low, size), &value) in lows.iter_mut().zip(&mut sizes).zip(values) {
                let (half, middle) = (*size / 2, *low + *size / 2);
                *low = std::hint::select_unpredictable(before(word(middle), value), middle, *low);
                *size -= half;
            }
            longest -= longest / 2;
        }
        for ((low, size), &value) in lows.iter_mut().zip(sizes).zip(values) {
            *low += size & u32::from(before(word(*low), value));
        }
        lows
    }

    /// The rows of `span` whose value at `position` is from `low` to `high`, which is not less.
    #[inline]
    pub(crate) fn narrow(&self, span: Span, position: usize, low: u32, high: u32) -> Span {
        let column = self.column(span, position);
        let (below, within) = match span.len() {
            0 => return span,
            1 => (usize::from(column.get(0) < low), usize::from(column.get(0) <= high)),
            _ => {
                (column.count_while(|value| value < low), column.count_while(|value| value <= high))
            }
        };
        Span { start: span.start + below as u32, end: span.start + within as u32 }
    }

    fn build_directory(&self) -> Directory {
        let (len, column) = (self.rows.len(), self.column(self.all(), 0));
        let (least, most) = if len == 0 { (0, 0) } else { (column.get(0), column.get(len - 1)) };
        let range = (most - least) as usize;
        let is_dense = range <= len * 4 + 16;
        let shift = if is_dense { 0 } else { (range / len).ilog2() };
        let mut starts = vec![0; (range >> shift) + 2];
        for value in column.iter() {
            starts[((value - least) >> shift) as usize + 1] += 1;
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        Directory { least, shift, starts }
    }
}
