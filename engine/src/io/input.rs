//! Loads the rows that one `.input` names.

use std::io::{Read, stdin};
use std::path::Path;

use squid_dl_facts::{
    Diagnostic, FactReader, Symbols, Table, decode_text, find_fact_file, read_text,
};

use super::{
    Interner, compound_columns, delimited, file_name, json, parse_value, public_name, sqlite,
    unknown_medium,
};
use crate::eval::Records;
use crate::ir::{self, Directive, RelationId};

const MEDIA: &[&str] = &["file", "stdin", "json", "jsonfile", "sqlite"];
const STDIN: &str = "<stdin>";

/// Reads the rows of `relation` that `directive` names. Relative paths start at `fact_dir`.
pub(crate) fn read(
    program: &ir::Program,
    relation: RelationId,
    directive: &Directive,
    fact_dir: &Path,
    symbols: &mut Symbols,
    records: &mut Records,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Table, Diagnostic> {
    let relation = program.relation(relation);
    let path = |extension| fact_dir.join(file_name(relation, directive, extension));
    let mut interner = Interner { program, symbols, records };
    match directive.parameter("IO").unwrap_or("file") {
        "file" => read_delimited(relation, directive, Some(&path("facts")), interner, warnings),
        "stdin" => read_delimited(relation, directive, None, interner, warnings),
        "jsonfile" => {
            let path = find_fact_file(&path(json::EXTENSION))?;
            json::read(&path.display().to_string(), &read_text(&path)?, relation, &mut interner)
        }
        "json" => {
            let mut bytes = Vec::new();
            let failure = |error| Diagnostic::io("read", Path::new(STDIN), &error);
            stdin().read_to_end(&mut bytes).map_err(failure)?;
            json::read(STDIN, &decode_text(&bytes), relation, &mut interner)
        }
        "sqlite" => {
            let path = find_fact_file(&path(sqlite::EXTENSION))?;
            sqlite::read(&path, public_name(relation, directive), relation, &mut interner)
        }
        other => Err(unknown_medium(directive, other, MEDIA)),
    }
}

/// Reads `file`, or else the standard input.
fn read_delimited(
    relation: &ir::Relation,
    directive: &Directive,
    file: Option<&Path>,
    Interner { program, symbols, records }: Interner<'_>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Table, Diagnostic> {
    let mut described = delimited(program, relation, directive)?;
    // Soufflé expects no header on the standard input, whatever the directive says.
    described.dialect.headers &= file.is_some();
    let mut reader = FactReader::new(&described).with_parser(
        compound_columns(relation),
        |column, text, symbols| {
            parse_value(text, relation.columns[column].ty, program, symbols, records)
        },
    );
    let table = match file {
        Some(path) => reader.read_file(path, symbols),
        None => reader.read(STDIN, stdin().lock(), symbols),
    };
    warnings.extend(reader.into_warnings());
    table
}
