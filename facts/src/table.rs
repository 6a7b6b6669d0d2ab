//! Rows of values in one flat buffer.

use crate::Value;

/// A list of rows of equal length, stored one after the other. Rows may repeat and have any order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Table {
    arity: usize,
    /// Counted apart from the values, because rows with no columns take no room.
    len: usize,
    values: Vec<Value>,
}

impl Table {
    /// An empty table with `arity` columns.
    pub fn new(arity: usize) -> Self {
        Self { arity, len: 0, values: Vec::new() }
    }

    /// A table whose rows stand one after the other in `values`.
    ///
    /// # Panics
    /// If `values` does not divide into rows of `arity`.
    pub fn from_values(arity: usize, values: Vec<Value>) -> Self {
        assert!(values.len().is_multiple_of(arity), "the last row is incomplete");
        let len = values.len().checked_div(arity).unwrap_or(0);
        Self { arity, len, values }
    }

    /// The number of columns.
    #[inline]
    pub fn arity(&self) -> usize {
        self.arity
    }

    /// The number of rows.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there is no row.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Appends a row.
    ///
    /// # Panics
    /// If `row` is not as long as the table is wide.
    #[inline]
    pub fn push(&mut self, row: &[Value]) {
        assert_eq!(row.len(), self.arity, "the row does not fit the table");
        self.values.extend_from_slice(row);
        self.len += 1;
    }

    /// Appends the rows of `other`.
    ///
    /// # Panics
    /// If the tables differ in width.
    pub fn append(&mut self, other: &Table) {
        assert_eq!(other.arity, self.arity, "the tables differ in width");
        self.values.extend_from_slice(&other.values);
        self.len += other.len;
    }

    /// The row at `index`.
    ///
    /// # Panics
    /// If there are not that many rows.
    #[inline]
    pub fn row(&self, index: usize) -> &[Value] {
        &self.values[index * self.arity..][..self.arity]
    }

    /// Every row, in order.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[Value]> + DoubleEndedIterator + Clone {
        (0..self.len).map(|index| self.row(index))
    }

    /// All cells, row after row.
    #[inline]
    pub fn values(&self) -> &[Value] {
        &self.values
    }

    /// Gives up the buffer of cells.
    pub fn into_values(self) -> Vec<Value> {
        self.values
    }
}
