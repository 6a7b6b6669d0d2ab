//! `choice-domain`: the first row with a key keeps it.

use squid_dl_facts::Table;

use crate::ir::Relation;
use crate::store::{Keys, Row, sorted_distinct};

/// The keys that are taken, for each domain of a relation.
pub(super) struct Choice {
    domains: Vec<(Vec<usize>, Keys)>,
}

impl Choice {
    /// The choice of `relation`, if it has one. The rows that it is `given` are all kept, and take
    /// their keys.
    pub(super) fn new(relation: &Relation, given: &Table) -> Option<Self> {
        let domains = relation
            .choice_domains
            .iter()
            .map(|columns| (columns.clone(), Keys::new(columns.len(), 0)));
        let mut choice = Some(Self { domains: domains.collect() })
            .filter(|choice| !choice.domains.is_empty())?;
        given.rows().for_each(|row| choice.take(row));
        Some(choice)
    }

    /// Whether all the keys of `row` were free. If so, they are now taken.
    pub(super) fn admit(&mut self, row: &[u32]) -> bool {
        let is_free =
            self.domains.iter().all(|(columns, keys)| keys.find(&key(row, columns)).is_none());
        if is_free {
            self.take(row);
        }
        is_free
    }

    /// The rows that are admitted, going through them in ascending order so that no plan or thread
    /// affects the result.
    pub(super) fn filter(&mut self, candidates: &Table) -> Table {
        let mut admitted = Table::new(candidates.arity());
        let candidates = sorted_distinct(candidates, &Vec::from_iter(0..candidates.arity()));
        candidates.rows().filter(|row| self.admit(row)).for_each(|row| admitted.push(row));
        admitted
    }

    fn take(&mut self, row: &[u32]) {
        self.domains.iter_mut().for_each(|(columns, keys)| _ = keys.insert(&key(row, columns)));
    }
}

fn key(row: &[u32], columns: &[usize]) -> Row {
    columns.iter().map(|&column| row[column]).collect()
}
