//! Reads the row that [`Run::why`](crate::Run::why) asks about.

use squid_dl_facts::{Diagnostic, Value};

use super::inputs::Workspace;
use crate::ir::{ColumnType, RelationId};
use crate::report::counted;
use crate::syntax::unquote;
use crate::{Error, Program, io};

/// Reads `relation(values)`. Values are written as in a program or as in an output file.
pub(super) fn parse_row(
    text: &str,
    program: &Program,
    workspace: &mut Workspace,
) -> Result<(RelationId, Vec<Value>), Error> {
    let wrong = |reason: &str| {
        Error::input(Diagnostic::error(format!("cannot explain `{text}`: {reason}")))
    };
    let call =
        text.trim().trim_end_matches('.').strip_suffix(')').and_then(|call| call.split_once('('));
    let (name, values) = call.ok_or_else(|| wrong("write a row as `relation(1, \"text\")`"))?;
    let (id, values) = (program.stored_relation(name.trim())?, split_values(values));
    let columns = &program.core().relation(id).columns;
    if values.len() != columns.len() {
        return Err(wrong(&format!("the relation has {}", counted(columns.len(), "column"))));
    }
    let Workspace { symbols, records, .. } = workspace;
    let row = values.iter().zip(columns).map(|(&value, column)| match column.ty {
        ColumnType::Symbol => Ok(symbols.intern(unquote(value).as_deref().unwrap_or(value))),
        ColumnType::Unsigned => io::parse_value(
            value.trim_end_matches('u').as_bytes(),
            column.ty,
            program.core(),
            symbols,
            records,
        ),
        ty => io::parse_value(value.as_bytes(), ty, program.core(), symbols, records),
    });
    Ok((id, row.collect::<Result<_, _>>().map_err(|reason| wrong(&reason))?))
}

/// Splits at the commas that are in no string and no bracket.
fn split_values(text: &str) -> Vec<&str> {
    if text.trim().is_empty() {
        return Vec::new();
    }
    let (mut depth, mut quoted, mut escaped) = (0_usize, false, false);
    let separates = |character: char| {
        match character {
            _ if std::mem::take(&mut escaped) => {}
            '"' => quoted = !quoted,
            _ if quoted => escaped = character == '\\',
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            _ => return character == ',' && depth == 0,
        }
        false
    };
    text.split(separates).map(str::trim).collect()
}
