//! A relation that no longer changes.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use squid_dl_facts::Table;

use super::{Index, sort, sorted_distinct, statistics};

/// A table, with the indexes and statistics that plans have asked for so far.
///
/// The order of its rows does not depend on the number of threads.
#[derive(Debug)]
pub(crate) struct Frozen {
    table: Arc<Table>,
    is_distinct: bool,
    indexes: Mutex<Vec<Arc<Index>>>,
    diversity: Vec<OnceLock<f64>>,
    scans: AtomicU32,
}

impl Frozen {
    /// Rows in any order, which may repeat.
    pub(crate) fn new(table: Arc<Table>) -> Self {
        let diversity = vec![OnceLock::new(); table.arity()];
        Self {
            table,
            is_distinct: false,
            indexes: Mutex::default(),
            diversity,
            scans: AtomicU32::new(0),
        }
    }

    /// Distinct rows in any order.
    pub(crate) fn from_distinct(table: Table) -> Self {
        Self { is_distinct: true, ..Self::new(Arc::new(table)) }
    }

    /// Distinct rows in ascending order.
    pub(crate) fn from_sorted(table: Table) -> Self {
        let frozen = Self::from_distinct(table);
        frozen
            .indexes()
            .push(Arc::new(Index::new((0..frozen.arity()).collect(), frozen.table.clone())));
        frozen
    }

    pub(crate) fn table(&self) -> &Arc<Table> {
        &self.table
    }

    pub(crate) fn arity(&self) -> usize {
        self.table.arity()
    }

    /// The number of rows, duplicates included.
    pub(crate) fn len(&self) -> usize {
        self.table.len()
    }

    /// Whether it is known that no row repeats.
    pub(crate) fn is_distinct(&self) -> bool {
        self.is_distinct
    }

    pub(crate) fn count_distinct(&self) -> usize {
        if self.is_distinct { self.len() } else { self.sorted().len() }
    }

    /// The distinct rows in ascending order.
    pub(crate) fn sorted(&self) -> Arc<Table> {
        self.sorted_index().rows().clone()
    }

    /// The index of all columns in their own order.
    pub(crate) fn sorted_index(&self) -> Arc<Index> {
        let columns: Vec<usize> = (0..self.arity()).collect();
        let known = self.indexes().iter().find(|index| index.columns() == columns).cloned();
        known.unwrap_or_else(|| self.build(columns))
    }

    /// An index that has all the columns, if one was built.
    pub(crate) fn whole_index(&self) -> Option<Arc<Index>> {
        self.indexes().iter().find(|index| index.columns().len() == self.arity()).cloned()
    }

    /// Notes a scan that stands in for an index, and returns how many there were before.
    pub(crate) fn count_scan(&self) -> u32 {
        self.scans.fetch_add(1, Ordering::Relaxed)
    }

    pub(crate) fn bytes(&self) -> usize {
        let own_rows = |index: &Index| {
            if Arc::ptr_eq(index.rows(), &self.table) { 0 } else { index.rows().values().len() }
        };
        let indexes: usize =
            self.indexes().iter().map(|index| own_rows(index) * 4 + index.directory_bytes()).sum();
        self.table.values().len() * 4 + indexes
    }

    /// See [`statistics::diversity`].
    pub(crate) fn diversity(&self, column: usize) -> f64 {
        *self.diversity[column].get_or_init(|| {
            let positions = statistics::sample_positions(self.len());
            statistics::diversity(
                positions.into_iter().map(|row| self.table.row(row)[column]).collect(),
                self.len(),
            )
        })
    }

    /// Whether a few rows across the table suggest that `column` ascends, so that an index on it is
    /// cheap.
    pub(crate) fn looks_sorted_on(&self, column: usize) -> bool {
        self.table.rows().step_by(self.len() / 16 + 1).map(|row| row[column]).is_sorted()
    }

    /// Whether [`index`](Self::index) would return without building.
    pub(crate) fn has_index(&self, key: &[usize], ordered: Option<usize>, rest: &[usize]) -> bool {
        self.indexes().iter().any(|index| serves(index, key, ordered, rest))
    }

    /// An index that starts with the columns of `key` in some order, and goes on with `ordered`.
    /// The rows under one key are distinct in `ordered` and `rest`, unless there are no such
    /// columns.
    pub(crate) fn index(
        &self,
        key: &[usize],
        ordered: Option<usize>,
        rest: &[usize],
    ) -> Arc<Index> {
        if let Some(index) = self.indexes().iter().find(|index| serves(index, key, ordered, rest)) {
            return index.clone();
        }
        let mut columns = key.to_vec();
        if key.len() > 1 {
            // The directory covers only the first column, so that should leave the least to search.
            let merit = |column| {
                self.diversity(column) * if self.looks_sorted_on(column) { 16.0 } else { 1.0 }
            };
            columns.sort_by(|&a, &b| merit(b).total_cmp(&merit(a)));
        }
        columns.extend(ordered.iter().chain(rest));
        if columns.is_empty() {
            // Only the number of rows will be read.
            return Arc::new(Index::new(columns, self.table.clone()));
        }
        if columns[0] == 0
            && columns.len() < self.arity()
            && self.diversity(0) * 2.0 > self.len() as f64
        {
            // A table that is sorted by a unique first column needs no copy, whichever columns are
            // read.
            let whole = Index::new((0..self.arity()).collect(), self.table.clone());
            if serves(&whole, key, ordered, rest) && whole.is_unique() {
                return self.keep(whole);
            }
        }
        self.build(columns)
    }

    fn build(&self, columns: Vec<usize>) -> Arc<Index> {
        let is_ready =
            columns.iter().copied().eq(0..self.arity()) && sort::is_sorted_distinct(&self.table);
        let rows = if is_ready {
            self.table.clone()
        } else {
            Arc::new(sorted_distinct(&self.table, &columns))
        };
        self.keep(Index::new(columns, rows))
    }

    fn keep(&self, index: Index) -> Arc<Index> {
        let index = Arc::new(index);
        self.indexes().push(index.clone());
        index
    }

    fn indexes(&self) -> MutexGuard<'_, Vec<Arc<Index>>> {
        self.indexes.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn serves(index: &Index, key: &[usize], ordered: Option<usize>, rest: &[usize]) -> bool {
    let Some((front, back)) = index.columns().split_at_checked(key.len()) else {
        return false;
    };
    if !front.iter().all(|column| key.contains(column))
        || !ordered.iter().chain(rest).all(|column| back.contains(column))
    {
        return false;
    }
    let read = usize::from(ordered.is_some()) + rest.len();
    let is_ordered = ordered.is_none_or(|column| back[0] == column);
    let starts_with_known_column = !key.is_empty() || (ordered.is_some() && is_ordered);
    read == 0
        || (read == back.len() && is_ordered)
        || (starts_with_known_column && index.is_unique())
}
