//! Turns written rows and keys into rows of the target.

use foldhash::{HashMap, HashSet};
use squid_dl_facts::{
    Column, Database, Datum, Diagnostic, Primitive, Relation, Table, Value, nearest,
};

use super::keys::is_unique;
use super::written::{Origin, Written};
use crate::rule::Constant;

/// One positive or negative.
#[derive(Clone, Debug)]
pub(super) struct Labelled {
    pub(super) row: Vec<Value>,
    pub(super) origin: Origin,
}

/// An error, and the rows that it is about.
pub(super) type Fault = (Diagnostic, Box<[Origin]>);

/// The distinct rows of `target` that `written` stands for.
pub(super) fn resolve(
    written: &[Written],
    target: &Relation,
    database: &mut Database,
) -> Result<Vec<Labelled>, Fault> {
    let table = database.table(&target.name).filter(|_| target.is_input).cloned();
    let is_key = |written: &Written| written.fields.len() == 1 && target.arity() > 1;
    let unique = |table: &Table| (0..target.arity()).find(|&position| is_unique(table, position));
    let key = table.as_deref().filter(|_| written.iter().any(is_key));
    let key = key.and_then(|table| target.key_column().or_else(|| unique(table)));

    let mut rows = Vec::new();
    for written in written {
        let columns = match key {
            Some(key) if is_key(written) => &target.columns[key..=key],
            _ => &target.columns[..],
        };
        let row = parse(written, columns, target, database)
            .map_err(|error| (error, [written.origin].into()))?;
        rows.push(Labelled { row, origin: written.origin });
    }
    if let Some(table) = table {
        look_up(&mut rows, &table, key, target, database)?;
    }

    let mut first: HashMap<Vec<Value>, Origin> = HashMap::default();
    let mut distinct = Vec::new();
    for Labelled { row, origin } in rows {
        match first.insert(row.clone(), origin) {
            None => distinct.push(Labelled { row, origin }),
            Some(earlier) if earlier.wanted == origin.wanted => {}
            Some(earlier) => {
                let message =
                    format!("{} is both positive and negative", show(target, &row, database));
                return Err((Diagnostic::error(message), [origin, earlier].into()));
            }
        }
    }
    Ok(distinct)
}

fn parse(
    written: &Written,
    columns: &[Column],
    target: &Relation,
    database: &mut Database,
) -> Result<Vec<Value>, Diagnostic> {
    let (count, name) = (written.fields.len(), &target.name);
    if count != columns.len() {
        let names: Vec<&str> = columns.iter().map(|column| column.name.as_str()).collect();
        let (have, want) = (counted(count, "field"), counted(columns.len(), "column"));
        let help = format!(
            "a row is `[{}]` inside the list, or a line of a file with tabs between its fields",
            names.join(", ")
        );
        let error = Diagnostic::error(format!("this row has {have}, but `{name}` has {want}"))
            .with_help(help);
        return Err(match count == 1 && target.is_input {
            true => error.with_note(format!("no column of `{name}` is unique, so it has no key")),
            false => error,
        });
    }
    let parse = |(column, field): (&Column, &Vec<u8>)| {
        column.primitive.parse(field, database.symbols_mut()).map_err(|reason| {
            Diagnostic::error(reason).with_note(format!("it stands for `{name}.{}`", column.name))
        })
    };
    columns.iter().zip(&written.fields).map(parse).collect()
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Replaces keys by their rows, and checks that every row is in the table.
fn look_up(
    rows: &mut [Labelled],
    table: &Table,
    key: Option<usize>,
    target: &Relation,
    database: &Database,
) -> Result<(), Fault> {
    let asked: HashSet<&[Value]> = rows.iter().map(|labelled| labelled.row.as_slice()).collect();
    let mut found: HashMap<&[Value], &[Value]> = HashMap::default();
    for row in table.rows() {
        let names = [Some(row), key.map(|key| &row[key..=key])].into_iter().flatten();
        found.extend(names.filter(|name| asked.contains(name)).map(|name| (name, row)));
    }
    for Labelled { row, origin } in rows {
        if let Some(whole) = found.get(row.as_slice()) {
            *row = whole.to_vec();
            continue;
        }
        let error = match key.filter(|_| row.len() < target.arity()) {
            Some(key) => {
                let (column, name) = (&target.columns[key], &target.name);
                let value = constant(column.primitive, row[0], database);
                let near =
                    nearest_symbol(column, row[0], table.rows().map(|row| row[key]), database);
                Diagnostic::error(format!("`{name}` has no row whose `{}` is {value}", column.name))
                    .with_suggestion(near)
            }
            None => {
                let agreement =
                    |other: &&[Value]| other.iter().zip(&*row).filter(|(a, b)| a == b).count();
                let near =
                    table.rows().rev().max_by_key(agreement).filter(|near| agreement(near) > 0);
                let error = Diagnostic::error(format!(
                    "{} is not among the facts",
                    show(target, row, database)
                ));
                match near {
                    Some(near) => error
                        .with_help(format!("the nearest row is {}", show(target, near, database))),
                    None => error.with_suggestion(nearest_symbol(
                        &target.columns[0],
                        row[0],
                        table.rows().map(|r| r[0]),
                        database,
                    )),
                }
            }
        };
        return Err((error, [*origin].into()));
    }
    Ok(())
}

/// The symbol among `known` that `wrong` is likely a misspelling of.
pub(super) fn nearest_symbol<'a>(
    column: &Column,
    wrong: Value,
    known: impl Iterator<Item = Value>,
    database: &'a Database,
) -> Option<&'a str> {
    let text = |symbol| str::from_utf8(database.symbols().bytes(symbol)).ok();
    let wrong = (column.primitive == Primitive::Symbol).then(|| text(wrong))??;
    nearest(wrong, known.filter_map(text))
}

/// A row as a Datalog fact, in backquotes.
pub(super) fn show(relation: &Relation, row: &[Value], database: &Database) -> String {
    let cells = relation.columns.iter().zip(row);
    let cells: Vec<String> =
        cells.map(|(c, &value)| constant(c.primitive, value, database).to_string()).collect();
    format!("`{}({})`", relation.name, cells.join(", "))
}

pub(super) fn constant(primitive: Primitive, value: Value, database: &Database) -> Constant {
    match Datum::decode(primitive, value, database.symbols()) {
        Datum::Symbol(text) => Constant::Text(text.into_owned()),
        Datum::Number(number) => Constant::Number(number),
        Datum::Unsigned(number) => Constant::Unsigned(number),
        Datum::Float(number) => Constant::Float(number),
    }
}
