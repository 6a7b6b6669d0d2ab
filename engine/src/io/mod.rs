//! Acts on `.input`, `.output` and `.printsize`: delimited text, JSON and SQLite.

mod compound;
mod input;
mod json;
mod output;
mod sqlite;

use squid_dl_facts::{self as facts, Diagnostic, Dialect, Primitive, Symbols, nearest};

pub(crate) use compound::{parse_value, write_value};
pub(crate) use input::read;
pub(crate) use output::write_all;

use crate::eval::Records;
use crate::ir::{self, ColumnType, Directive};

/// Everything that turning words into text needs.
#[derive(Clone, Copy)]
struct Words<'a> {
    program: &'a ir::Program,
    symbols: &'a Symbols,
    records: &'a Records,
}

/// Everything that turning text into words needs.
struct Interner<'a> {
    program: &'a ir::Program,
    symbols: &'a mut Symbols,
    records: &'a mut Records,
}

/// The layout of delimited text that `directive` asks for.
pub(crate) fn dialect(directive: &Directive) -> Result<Dialect, String> {
    let mut dialect = Dialect::default();
    dialect.rfc4180 = directive.parameter("rfc4180") == Some("true");
    dialect.headers = directive.parameter("headers") == Some("true");
    let usual = if dialect.rfc4180 { "," } else { "\t" };
    dialect.delimiter = directive.parameter("delimiter").unwrap_or(usual).to_owned();
    if dialect.rfc4180 && dialect.delimiter.contains('"') {
        return Err("with `rfc4180=true` the delimiter cannot hold a quote".to_owned());
    }
    if let Some(columns) = directive.parameter("columns").filter(|columns| !columns.is_empty()) {
        let positions: Result<Vec<usize>, _> =
            columns.split(':').map(|n| n.trim().parse()).collect();
        let advice = |_| format!("`columns` takes field numbers such as \"2:0\", not {columns:?}");
        dialect.columns = Some(positions.map_err(advice)?);
    }
    Ok(dialect)
}

/// The name that stands for the relation in file names, banners and SQLite.
fn public_name<'a>(relation: &'a ir::Relation, directive: &'a Directive) -> &'a str {
    directive.parameter("name").unwrap_or(&relation.name)
}

/// The file that `directive` names, or else the relation's name with `extension`.
fn file_name(relation: &ir::Relation, directive: &Directive, extension: &str) -> String {
    let database = directive.parameter("dbname").filter(|_| extension == sqlite::EXTENSION);
    match directive.parameter("filename").or(database) {
        Some(name) => name.to_owned(),
        None => format!("{}.{extension}", public_name(relation, directive)),
    }
}

/// The storage type of a column that is not a record or an ADT.
fn primitive(ty: ColumnType) -> Option<Primitive> {
    match ty {
        ColumnType::Number => Some(Primitive::Number),
        ColumnType::Unsigned => Some(Primitive::Unsigned),
        ColumnType::Float => Some(Primitive::Float),
        ColumnType::Symbol => Some(Primitive::Symbol),
        ColumnType::Record(_) | ColumnType::Adt(_) => None,
    }
}

fn compound_columns(relation: &ir::Relation) -> impl Iterator<Item = usize> {
    (0..relation.arity()).filter(|&position| primitive(relation.columns[position].ty).is_none())
}

/// The relation as fact files see it.
fn delimited(
    program: &ir::Program,
    relation: &ir::Relation,
    directive: &Directive,
) -> Result<facts::Relation, Diagnostic> {
    let columns = relation.columns.iter().map(|column| {
        let stored = primitive(column.ty).unwrap_or(Primitive::Number);
        facts::Column::new(&column.name, program.type_name(column.ty), stored)
    });
    let mut described = facts::Relation::new(&relation.name, columns);
    described.dialect = dialect(directive).map_err(|reason| at(directive, &reason))?;
    Ok(described)
}

fn at(directive: &Directive, message: &str) -> Diagnostic {
    Diagnostic::error(format!("{}: {message}", directive.location))
}

fn unknown_medium(directive: &Directive, medium: &str, known: &[&'static str]) -> Diagnostic {
    at(directive, &format!("`IO={medium}` is not one of {}", known.join(", ")))
        .with_suggestion(nearest(medium, known.iter().copied()))
}
