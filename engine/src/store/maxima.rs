//! Finds the intervals that hold a point, among rows sorted by their starts.

use super::Span;

/// A column of values under a tree of their maxima.
#[derive(Debug)]
pub(crate) struct Maxima {
    /// The values, then the maximum of each block of the level before.
    levels: Vec<Vec<u32>>,
}

const BLOCK_BITS: usize = 3;

impl Maxima {
    pub(crate) fn new(values: Vec<u32>) -> Self {
        let mut levels = vec![values];
        while let Some(level) = levels.last().filter(|level| level.len() > 1) {
            levels.push(
                level
                    .chunks(1 << BLOCK_BITS)
                    .filter_map(|block| block.iter().copied().max())
                    .collect(),
            );
        }
        Self { levels }
    }

    /// Appends the rows of `span` whose value is at least `least`, in order.
    pub(crate) fn rows_reaching(&self, span: Span, least: u32, rows: &mut Vec<u32>) {
        if !span.is_empty() {
            self.descend(self.levels.len() - 1, 0, span, least, rows);
        }
    }

    fn descend(&self, level: usize, node: usize, span: Span, least: u32, rows: &mut Vec<u32>) {
        if self.levels[level][node] < least {
            return;
        }
        let Some(below) = level.checked_sub(1) else {
            return rows.push(node as u32);
        };
        let first = (node << BLOCK_BITS).max(span.start as usize >> (below * BLOCK_BITS));
        let last =
            (((node + 1) << BLOCK_BITS) - 1).min((span.end as usize - 1) >> (below * BLOCK_BITS));
        (first..=last).for_each(|child| self.descend(below, child, span, least, rows));
    }
}
