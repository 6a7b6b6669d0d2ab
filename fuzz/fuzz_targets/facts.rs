//! Any bytes read as a fact file or give a diagnostic, and what was read survives being written.
//!
//! The first two bytes choose the columns and the dialect.
#![no_main]

use squid_dl_facts::{Column, Dialect, FactReader, FactWriter, Primitive, Relation, Symbols};

fn relation(types: u8, dialect: u8) -> Relation {
    let primitives = [Primitive::Symbol, Primitive::Number, Primitive::Unsigned, Primitive::Float];
    let columns = (1..=types & 3).map(|position| {
        let primitive = primitives[usize::from((types >> (2 * position)) & 3)];
        Column::new(format!("c{position}"), primitive.name(), primitive)
    });
    let mut relation = Relation::new("r", columns);
    relation.dialect.delimiter = ["\t", ",", ", ", "é"][usize::from(dialect & 3)].to_owned();
    relation.dialect.headers = dialect & 4 != 0;
    relation.dialect.rfc4180 = dialect & 8 != 0;
    relation.dialect.columns = (dialect & 16 != 0).then(|| vec![2, 0, 2]);
    relation
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let &[types, dialect, ref file @ ..] = bytes else { return };
    let (mut relation, mut symbols) = (relation(types, dialect), Symbols::new());
    let mut reader = FactReader::new(&relation);
    let read = reader.read("r.facts", file, &mut symbols);
    for diagnostic in reader.into_warnings().iter().chain(read.as_ref().err()) {
        assert!(!diagnostic.to_string().is_empty());
    }
    let Ok(table) = read else { return };
    relation.dialect = Dialect::quoted();
    let mut written = Vec::new();
    FactWriter::new(&relation, &symbols).write(&table, &mut written).unwrap();
    assert_eq!(
        FactReader::new(&relation).read("r.csv", &written[..], &mut symbols).unwrap(),
        table
    );
});
