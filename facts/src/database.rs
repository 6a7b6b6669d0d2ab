//! A schema with its tables and symbols.

use std::sync::Arc;

use crate::{Datum, Diagnostic, Schema, Symbols, Table, nearest};

/// One table for each relation of a schema. A clone shares the rows until either side changes.
#[derive(Clone, Debug)]
pub struct Database {
    schema: Arc<Schema>,
    symbols: Arc<Symbols>,
    tables: Vec<Arc<Table>>,
}

impl Database {
    /// A database in which every relation is empty.
    pub fn new(schema: impl Into<Arc<Schema>>) -> Self {
        Self::with_symbols(schema, Symbols::new())
    }

    /// A database in which every relation is empty, for tables that refer to `symbols`.
    pub fn with_symbols(schema: impl Into<Arc<Schema>>, symbols: impl Into<Arc<Symbols>>) -> Self {
        let schema = schema.into();
        let tables = schema.relations().iter().map(|r| Arc::new(Table::new(r.arity()))).collect();
        Self { schema, symbols: symbols.into(), tables }
    }

    /// What the tables mean.
    pub fn schema(&self) -> &Arc<Schema> {
        &self.schema
    }

    /// The text behind the symbol cells.
    pub fn symbols(&self) -> &Arc<Symbols> {
        &self.symbols
    }

    /// The symbols, for adding more. Symbols that are shared are extended rather than copied.
    pub fn symbols_mut(&mut self) -> &mut Symbols {
        if Arc::get_mut(&mut self.symbols).is_none() {
            self.symbols = Arc::new(Symbols::extending(Arc::clone(&self.symbols)));
        }
        Arc::make_mut(&mut self.symbols)
    }

    /// The table of the relation `name`.
    pub fn table(&self, name: &str) -> Option<&Arc<Table>> {
        self.schema.position(name).map(|position| &self.tables[position])
    }

    /// Every table, in the order of the schema's relations.
    pub fn tables(&self) -> &[Arc<Table>] {
        &self.tables
    }

    /// Replaces the rows of the relation `name`, whose symbols must be this database's.
    pub fn set_table(
        &mut self,
        name: &str,
        table: impl Into<Arc<Table>>,
    ) -> Result<(), Diagnostic> {
        let table = table.into();
        let position = self.position_for(name, table.arity())?;
        self.tables[position] = table;
        Ok(())
    }

    /// Adds a row to the relation `name`, checking it against the columns.
    pub fn insert(&mut self, name: &str, row: &[Datum<'_>]) -> Result<(), Diagnostic> {
        let position = self.position_for(name, row.len())?;
        let mut cells = self.schema.relations()[position].columns.iter().zip(row);
        if let Some((column, datum)) = cells.find(|(c, datum)| c.primitive != datum.primitive()) {
            return Err(Diagnostic::error(format!(
                "column `{}` of `{name}` is of type {}, but `{datum}` is of type {}",
                column.name,
                column.primitive,
                datum.primitive()
            )));
        }
        let symbols = self.symbols_mut();
        let values: Vec<_> = row.iter().map(|datum| datum.encode(symbols)).collect();
        Arc::make_mut(&mut self.tables[position]).push(&values);
        Ok(())
    }

    /// The rows of the relation `name` with their types; none if there is no such relation.
    pub fn rows(&self, name: &str) -> impl Iterator<Item = Vec<Datum<'_>>> + use<'_> {
        self.schema.position(name).into_iter().flat_map(move |position| {
            let columns = &self.schema.relations()[position].columns;
            self.tables[position].rows().map(move |row| {
                let cells = columns.iter().zip(row);
                cells.map(|(c, &value)| Datum::decode(c.primitive, value, &self.symbols)).collect()
            })
        })
    }

    pub(crate) fn position(&self, name: &str) -> Result<usize, Diagnostic> {
        self.schema.position(name).ok_or_else(|| {
            let names = self.schema.relations().iter().map(|relation| relation.name.as_str());
            Diagnostic::error(format!("there is no relation `{name}`"))
                .with_suggestion(nearest(name, names))
        })
    }

    fn position_for(&self, name: &str, arity: usize) -> Result<usize, Diagnostic> {
        let position = self.position(name)?;
        let declared = self.tables[position].arity();
        if arity != declared {
            let message = format!("`{name}` has {declared} columns, but the row has {arity}");
            return Err(Diagnostic::error(message));
        }
        Ok(position)
    }
}
