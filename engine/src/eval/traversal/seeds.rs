//! The rows that a traversal starts from, dealt out by part.

use std::ops::Range;

use squid_dl_facts::Table;

pub(super) const PARTS_PER_BLOCK: usize = u64::BITS as usize;

pub(super) struct Seeds {
    /// By member, sorted, with the carried columns first.
    tables: Vec<Table>,
    carried: usize,
    /// For each block, its first row in each table.
    starts: Vec<usize>,
    parts: usize,
}

impl Seeds {
    pub(super) fn new(tables: Vec<Table>, carried: usize) -> Self {
        let mut cursors = vec![0; tables.len()];
        let mut seeds = Self { tables, carried, starts: cursors.clone(), parts: 0 };
        while seeds.next_part(&mut cursors, |_, _| {}).is_some() {
            seeds.parts += 1;
            if seeds.parts.is_multiple_of(PARTS_PER_BLOCK) {
                seeds.starts.extend(&cursors);
            }
        }
        seeds
    }

    pub(super) fn len(&self) -> usize {
        self.tables.iter().map(Table::len).sum()
    }

    pub(super) fn parts(&self) -> usize {
        self.parts
    }

    pub(super) fn blocks(&self) -> Range<usize> {
        0..self.parts.div_ceil(PARTS_PER_BLOCK)
    }

    /// The first row of a block in each table.
    pub(super) fn start_of(&self, block: usize) -> &[usize] {
        &self.starts[block * self.tables.len()..][..self.tables.len()]
    }

    /// Moves `cursors` past the next part, shows `visit` its rows with their members, and returns
    /// its carried values.
    #[inline(always)]
    pub(super) fn next_part(
        &self,
        cursors: &mut [usize],
        mut visit: impl FnMut(usize, &[u32]),
    ) -> Option<&[u32]> {
        let unfinished =
            self.tables.iter().zip(&*cursors).filter(|(table, row)| **row < table.len());
        let part = unfinished.map(|(table, &row)| &table.row(row)[..self.carried]).min()?;
        for (member, (table, cursor)) in self.tables.iter().zip(cursors).enumerate() {
            while *cursor < table.len() && part.iter().zip(table.row(*cursor)).all(|(a, b)| a == b)
            {
                visit(member, table.row(*cursor));
                *cursor += 1;
            }
        }
        Some(part)
    }
}
