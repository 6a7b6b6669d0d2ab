//! The crate's behaviour through its public surface.

mod dbschemes;
mod diagnostics;
mod directories;
mod inference;
mod reading;
mod round_trips;
mod schemas;

use squid_dl_facts::{Column, Datum, Diagnostic, FactReader, Primitive, Relation, Symbols};

/// The relation `r`, with one column for each letter of `types`: symbol, number, unsigned, float.
fn relation(types: &str) -> Relation {
    let columns =
        types.chars().zip(["first", "second", "third", "fourth"]).map(|(letter, name)| {
            let primitive = match letter {
                's' => Primitive::Symbol,
                'n' => Primitive::Number,
                'u' => Primitive::Unsigned,
                _ => Primitive::Float,
            };
            Column::new(name, primitive.name(), primitive)
        });
    Relation::new("r", columns)
}

/// The rows of a file with `|` between the cells, and the warnings.
fn read(relation: &Relation, bytes: &[u8]) -> Result<(Vec<String>, Vec<Diagnostic>), Diagnostic> {
    let (mut reader, mut symbols) = (FactReader::new(relation), Symbols::new());
    let table = reader.read("r.facts", bytes, &mut symbols)?;
    let show = |row: &[u32]| {
        let cells = relation.columns.iter().zip(row);
        let cells =
            cells.map(|(c, &value)| Datum::decode(c.primitive, value, &symbols).to_string());
        cells.collect::<Vec<_>>().join("|")
    };
    Ok((table.rows().map(show).collect(), reader.into_warnings()))
}
