//! Relations in SQLite, laid out as Soufflé lays them out: a table `_NAME` of numbers, the text in
//! `__SymbolTable`, and a view `NAME` that joins the two under the columns' names.

use std::fmt;
use std::path::{Path, PathBuf};

use foldhash::HashMap;
use rusqlite::types::ValueRef;
use rusqlite::{Connection, OpenFlags, params_from_iter};
use squid_dl_facts::{Diagnostic, StagedFile, Table, Value, WholeFile};

use super::Interner;
use super::compound::{Quoting, write_text};
use super::output::Output;
use crate::ir::{self, ColumnType};

pub(super) const EXTENSION: &str = "sqlite";

fn identifier(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// Reads the table or view `name` by column position.
pub(super) fn read(
    path: &Path,
    name: &str,
    relation: &ir::Relation,
    interner: &mut Interner<'_>,
) -> Result<Table, Diagnostic> {
    let failure = |reason: &dyn fmt::Display| {
        Diagnostic::error(format!("cannot read `{name}` from {}: {reason}", path.display()))
    };
    let sql_failure = |error: rusqlite::Error| failure(&error);
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY;
    let connection = Connection::open_with_flags(path, flags).map_err(sql_failure)?;
    let query = format!("SELECT * FROM {}", identifier(name));
    let mut statement = connection.prepare(&query).map_err(sql_failure)?;
    let (found, needed) = (statement.column_count(), relation.arity());
    if found < needed {
        return Err(failure(&format!("it has {found} columns, and the relation has {needed}")));
    }
    let mut rows = statement.query([]).map_err(sql_failure)?;
    let (mut table, mut values) = (Table::new(needed), Vec::new());
    while let Some(row) = rows.next().map_err(sql_failure)? {
        values.clear();
        for (position, column) in relation.columns.iter().enumerate() {
            let cell = row.get_ref(position).map_err(sql_failure)?;
            values.push(read_cell(cell, column.ty, interner).map_err(|reason| {
                failure(&format!("row {}, column `{}`: {reason}", table.len() + 1, column.name))
            })?);
        }
        table.push(&values);
    }
    Ok(table)
}

fn read_cell(
    cell: ValueRef<'_>,
    ty: ColumnType,
    interner: &mut Interner<'_>,
) -> Result<Value, String> {
    match cell {
        // SQLite stores a NaN as NULL.
        ValueRef::Null if ty == ColumnType::Float => Ok(f32::NAN.to_bits()),
        ValueRef::Null => Err("Datalog has no NULL; leave such rows out in a view".to_owned()),
        ValueRef::Integer(number) => {
            interner.parse(itoa::Buffer::new().format(number).as_bytes(), ty)
        }
        ValueRef::Real(number) => interner.parse(number.to_string().as_bytes(), ty),
        ValueRef::Text(text) | ValueRef::Blob(text) => interner.parse(text, ty),
    }
}

/// One open transaction for each database that is being written. Dropping them rolls all back.
#[derive(Default)]
pub(super) struct Transactions(Vec<Transaction>);

struct Transaction {
    path: PathBuf,
    connection: Connection,
    /// A database that did not exist stays hidden until it is complete.
    new_file: Option<StagedFile>,
}

fn write_failure(path: &Path, error: &rusqlite::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot write {}: {error}", path.display()))
}

impl Transactions {
    /// Replaces the relation in the database at `path`, and leaves its other tables alone.
    pub(super) fn write(&mut self, path: &Path, output: Output<'_>) -> Result<(), Diagnostic> {
        let position = self.0.iter().position(|open| open.path == path).unwrap_or(self.0.len());
        if position == self.0.len() {
            self.0.push(Transaction::begin(path)?);
        }
        let connection = &self.0[position].connection;
        create(connection, output)
            .and_then(|()| fill(connection, output))
            .map_err(|error| write_failure(path, &error))
    }

    pub(super) fn commit(self) -> Result<(), Diagnostic> {
        for Transaction { path, connection, new_file } in self.0 {
            connection.execute_batch("COMMIT").map_err(|error| write_failure(&path, &error))?;
            drop(connection);
            new_file.map_or(Ok(()), StagedFile::commit)?;
        }
        Ok(())
    }
}

impl Transaction {
    fn begin(path: &Path) -> Result<Self, Diagnostic> {
        let new_file = if path.exists() { None } else { Some(WholeFile::create(path)?.stage()?) };
        let file = new_file.as_ref().map_or(path, StagedFile::path);
        let failure = |error| write_failure(path, &error);
        let flags = OpenFlags::SQLITE_OPEN_READ_WRITE;
        let connection = Connection::open_with_flags(file, flags).map_err(failure)?;
        let begin = "BEGIN IMMEDIATE;
            CREATE TABLE IF NOT EXISTS __SymbolTable (id INTEGER PRIMARY KEY, symbol TEXT UNIQUE);";
        connection.execute_batch(begin).map_err(failure)?;
        Ok(Self { path: path.to_owned(), connection, new_file })
    }
}

fn is_text(ty: ColumnType) -> bool {
    !matches!(ty, ColumnType::Number | ColumnType::Unsigned | ColumnType::Float)
}

fn table_name(output: Output<'_>) -> String {
    identifier(&format!("_{}", output.name()))
}

fn create(connection: &Connection, output: Output<'_>) -> rusqlite::Result<()> {
    let (table, view) = (table_name(output), identifier(output.name()));
    let (mut stored, mut shown) = (Vec::new(), Vec::new());
    for (position, column) in output.relation.columns.iter().enumerate() {
        let (cell, name) = (format!("{table}.\"{position}\""), identifier(&column.name));
        let affinity = if column.ty == ColumnType::Float { "REAL" } else { "INTEGER" };
        stored.push(format!("\"{position}\" {affinity}"));
        shown.push(if is_text(column.ty) {
            format!("(SELECT symbol FROM __SymbolTable WHERE id = {cell}) AS {name}")
        } else {
            format!("{cell} AS {name}")
        });
    }
    if stored.is_empty() {
        // SQL has no table without columns.
        (stored, shown) = (vec!["holds INTEGER DEFAULT 1".to_owned()], vec!["holds".to_owned()]);
    }
    let (stored, shown) = (stored.join(", "), shown.join(", "));
    connection.execute_batch(&format!(
        "DROP VIEW IF EXISTS {view}; DROP TABLE IF EXISTS {table};
         CREATE TABLE {table} ({stored}); CREATE VIEW {view} AS SELECT {shown} FROM {table};"
    ))
}

fn fill(connection: &Connection, output: Output<'_>) -> rusqlite::Result<()> {
    let columns = &output.relation.columns;
    let values = match columns.len() {
        0 => "DEFAULT VALUES".to_owned(),
        arity => format!("VALUES ({})", vec!["?"; arity].join(", ")),
    };
    let mut insert = connection.prepare(&format!("INSERT INTO {} {values}", table_name(output)))?;
    let mut intern = connection.prepare(
        "INSERT INTO __SymbolTable (symbol) VALUES (?)
         ON CONFLICT (symbol) DO UPDATE SET id = id RETURNING id",
    )?;
    let mut ids: HashMap<(ColumnType, Value), i64> = HashMap::default();
    let mut cell = |word: Value, ty: ColumnType| -> rusqlite::Result<ValueRef<'static>> {
        Ok(match (ty, ids.get(&(ty, word))) {
            (ColumnType::Number, _) => ValueRef::Integer((word as i32).into()),
            (ColumnType::Unsigned, _) => ValueRef::Integer(word.into()),
            (ColumnType::Float, _) => ValueRef::Real(f32::from_bits(word).into()),
            (_, Some(&id)) => ValueRef::Integer(id),
            (_, None) => {
                let mut text = Vec::new();
                write_text(&mut text, word, ty, output.words, Quoting::Quoted);
                let id: i64 = intern.query_row([ValueRef::Text(&text)], |row| row.get(0))?;
                ids.insert((ty, word), id);
                ValueRef::Integer(id)
            }
        })
    };
    for row in output.table.rows() {
        let cells = row.iter().zip(columns).map(|(&word, column)| cell(word, column.ty));
        insert.execute(params_from_iter(cells.collect::<Result<Vec<_>, _>>()?))?;
    }
    Ok(())
}
