//! The equivalence classes of an `eqrel`.

use squid_dl_facts::Table;

use super::Keys;

/// Disjoint sets of values. Joining two relabels the smaller, so a value's class is one lookup
/// away.
#[derive(Debug)]
pub(crate) struct Classes {
    /// Each value with its class.
    values: Keys,
    members: Vec<Vec<u32>>,
}

impl Classes {
    pub(crate) fn new() -> Self {
        Self { values: Keys::new(1, 1), members: Vec::new() }
    }

    /// Relates `a` and `b`, and calls `related` on each product of values that were not related
    /// before.
    pub(crate) fn join(&mut self, a: u32, b: u32, related: &mut dyn FnMut(&[u32], &[u32])) {
        let (mut kept, mut moved) = (self.class(a, related), self.class(b, related));
        if kept == moved {
            return;
        }
        if self.members[kept].len() < self.members[moved].len() {
            (kept, moved) = (moved, kept);
        }
        let moved = std::mem::take(&mut self.members[moved]);
        related(&self.members[kept], &moved);
        related(&moved, &self.members[kept]);
        for &value in &moved {
            let (entry, _) = self.values.insert(&[value]);
            self.values.payload_mut(entry)[0] = kept as u32;
        }
        self.members[kept].extend(moved);
    }

    /// The number of related pairs.
    pub(crate) fn pairs(&self) -> u64 {
        self.members.iter().map(|members| (members.len() as u64).pow(2)).sum()
    }

    /// Each value with the least value of its class, in no set order.
    pub(crate) fn representatives(&self) -> Table {
        let mut table = Table::new(2);
        for members in &self.members {
            let least = members.iter().copied().min().unwrap_or_default();
            members.iter().for_each(|&value| table.push(&[value, least]));
        }
        table
    }

    fn class(&mut self, value: u32, related: &mut dyn FnMut(&[u32], &[u32])) -> usize {
        let (entry, is_new) = self.values.insert(&[value]);
        if is_new {
            self.values.payload_mut(entry)[0] = self.members.len() as u32;
            self.members.push(vec![value]);
            related(&[value], &[value]);
        }
        self.values.payload(entry)[0] as usize
    }
}
