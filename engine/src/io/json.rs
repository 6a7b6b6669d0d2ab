//! Relations as JSON: an array of rows, each a list or an object with the columns' names.
//!
//! Records nest in the same form and `nil` is `null`. JSON has no spelling for an ADT value or an
//! infinite float, so those are strings that hold their usual text.

use std::io::{self, Write};

use serde_json::Value as Json;
use serde_json::value::RawValue;
use squid_dl_facts::{Diagnostic, Location, Primitive, Table, Value, nearest};

use super::compound::{Quoting, Shape, write_text};
use super::output::Output;
use super::{Interner, Words, primitive};
use crate::eval::Records;
use crate::ir::{self, Column, ColumnType};

pub(super) const EXTENSION: &str = "json";

pub(super) fn read(
    file: &str,
    text: &str,
    relation: &ir::Relation,
    interner: &mut Interner<'_>,
) -> Result<Table, Diagnostic> {
    let rows: Vec<&RawValue> =
        serde_json::from_str(text).map_err(|e| syntax_error(file, text, &e))?;
    let mut table = Table::new(relation.arity());
    for row in rows.iter().map(|row| row.get()) {
        let parsed = serde_json::from_str(row).map_err(|error| reason(&error));
        let values = parsed.and_then(|row| read_fields(&row, &relation.columns, interner));
        table.push(&values.map_err(|reason| {
            let start = row.as_ptr().addr() - text.as_ptr().addr();
            Diagnostic::error(reason).with_label(
                Location::in_source(file, text, start..start + row.len()),
                format!("in this row of `{}`", relation.name),
            )
        })?);
    }
    Ok(table)
}

fn syntax_error(file: &str, text: &str, error: &serde_json::Error) -> Diagnostic {
    let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
    let span = error.column().saturating_sub(1)..error.column();
    Diagnostic::error(format!("this is not a JSON array of rows: {}", reason(error)))
        .at(Location::in_line(file, error.line(), line, span))
}

/// The parser's message without its own account of the place.
fn reason(error: &serde_json::Error) -> String {
    error.to_string().split(" at line ").next().unwrap_or_default().to_owned()
}

/// The recursion is bounded by the parser's limit on nesting.
fn read_fields(
    json: &Json,
    columns: &[Column],
    interner: &mut Interner<'_>,
) -> Result<Vec<Value>, String> {
    let cells: Vec<&Json> = match json {
        Json::Array(cells) if cells.len() == columns.len() => cells.iter().collect(),
        Json::Array(cells) => {
            return Err(format!("expected {} values, found {}", columns.len(), cells.len()));
        }
        Json::Object(cells) => {
            let names = || columns.iter().map(|column| column.name.as_str());
            if let Some(key) = cells.keys().find(|&key| names().all(|name| name != key)) {
                let hint = nearest(key, names()).map(|name| format!("; did you mean `{name}`?"));
                return Err(format!("there is no column `{key}`{}", hint.unwrap_or_default()));
            }
            let cell = |name| cells.get(name).ok_or_else(|| format!("`{name}` is missing"));
            names().map(cell).collect::<Result<_, _>>()?
        }
        other => return Err(format!("expected a list or an object, found `{other}`")),
    };
    cells.into_iter().zip(columns).map(|(cell, column)| read_cell(cell, column, interner)).collect()
}

fn read_cell(json: &Json, column: &Column, interner: &mut Interner<'_>) -> Result<Value, String> {
    let program = interner.program;
    let text = match (column.ty, json) {
        (ColumnType::Record(_), Json::Null) => return Ok(Records::NIL),
        (ColumnType::Record(id), _) => {
            let fields = read_fields(json, &program.record_types[id.index()].fields, interner)?;
            return Ok(interner.records.pack(&fields));
        }
        (_, Json::String(text)) => Ok(text.clone()),
        (ty, Json::Number(number)) if primitive(ty).is_some_and(|p| p != Primitive::Symbol) => {
            Ok(number.to_string())
        }
        (ty, _) => {
            Err(format!("expected a value of type {}, found `{json}`", program.type_name(ty)))
        }
    };
    text.and_then(|text| interner.parse(text.as_bytes(), column.ty))
        .map_err(|reason| format!("`{}`: {reason}", column.name))
}

pub(super) fn write(output: Output<'_>, out: &mut dyn Write) -> io::Result<()> {
    let as_objects = output.directive.parameter("format") == Some("object");
    let mut text = Vec::new();
    out.write_all(b"[")?;
    for (position, row) in output.table.rows().enumerate() {
        text.clear();
        text.extend(if position > 0 { &b",\n"[..] } else { b"" });
        write_row(&mut text, row, &output.relation.columns, output.words, as_objects)?;
        out.write_all(&text)?;
    }
    out.write_all(b"]\n")
}

fn write_row<'a>(
    out: &mut Vec<u8>,
    row: &'a [Value],
    columns: &'a [Column],
    words: Words<'a>,
    as_objects: bool,
) -> io::Result<()> {
    let [opener, closer] = if as_objects { *b"{}" } else { *b"[]" };
    let mut open = vec![row.iter().zip(columns).enumerate()];
    out.push(opener);
    while let Some(fields) = open.last_mut() {
        let Some((position, (&word, column))) = fields.next() else {
            out.push(closer);
            open.pop();
            continue;
        };
        out.extend(if position > 0 { &b", "[..] } else { b"" });
        if as_objects {
            serde_json::to_writer(&mut *out, &column.name)?;
            out.extend(b": ");
        }
        match words.shape(word, column.ty, open.len() - 1) {
            Shape::Nil => out.extend(b"null"),
            Shape::Fields { branch: None, columns, values } => {
                out.push(opener);
                open.push(values.iter().zip(columns).enumerate());
            }
            Shape::Scalar(Primitive::Float) if f32::from_bits(word).is_finite() => {
                write!(out, "{}", f32::from_bits(word))?;
            }
            Shape::Scalar(integer @ (Primitive::Number | Primitive::Unsigned)) => {
                integer.format(word, words.symbols, out);
            }
            _ => {
                let mut text = Vec::new();
                write_text(&mut text, word, column.ty, words, Quoting::Quoted);
                serde_json::to_writer(&mut *out, &String::from_utf8_lossy(&text))?;
            }
        }
    }
    Ok(())
}
