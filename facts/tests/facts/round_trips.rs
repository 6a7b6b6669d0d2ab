//! What is written reads back unchanged.

use fastrand::Rng;
use squid_dl_facts::{Dialect, FactReader, FactWriter, Relation, Symbols, Table};

use crate::relation;

/// Requires the same values too: symbols are numbered in the order of the file on both sides.
#[track_caller]
fn survives(relation: &Relation, table: &Table, symbols: &Symbols) {
    let mut file = Vec::new();
    FactWriter::new(relation, symbols).write(table, &mut file).unwrap();
    let mut symbols_read = Symbols::new();
    let table_read = FactReader::new(relation).read("r", &file[..], &mut symbols_read).unwrap();
    assert!(symbols.iter().eq(symbols_read.iter()), "{:?}", String::from_utf8_lossy(&file));
    assert!(*table == table_read, "{:?}", String::from_utf8_lossy(&file));
}

#[test]
fn any_text_survives_the_quoted_dialect() {
    let pieces: [&[u8]; 14] = [
        b"\"",
        b"\\",
        b"\t",
        b"\n",
        b"\r",
        b",",
        b" ",
        b"a",
        b"[",
        b"//",
        b"\xFF",
        b"\xFE",
        b"\0",
        "\u{FEFF}".as_bytes(),
    ];
    for seed in 0..3000 {
        let mut rng = Rng::with_seed(seed);
        let mut relation = relation(["s", "ss", "sss"][rng.usize(..3)]);
        relation.dialect = Dialect::quoted();
        relation.dialect.delimiter = ["\t", ",", ", "][rng.usize(..3)].into();
        let mut symbols = Symbols::new();
        let cells = (0..relation.arity() * rng.usize(..4)).map(|_| {
            let text: Vec<_> =
                (0..rng.usize(..4)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
            symbols.intern(text.concat())
        });
        let table = Table::from_values(relation.arity(), cells.collect());
        survives(&relation, &table, &symbols);
    }
}

#[test]
fn every_number_survives_bit_for_bit() {
    let mut rng = Rng::with_seed(1);
    let mut table = Table::new(3);
    for _ in 0..5000 {
        let float = Some(f32::from_bits(rng.u32(..))).filter(|f| !f.is_nan()).unwrap_or(0.0);
        table.push(&[rng.u32(..), rng.u32(..) >> rng.u32(..32), float.to_bits()]);
    }
    survives(&relation("nuf"), &table, &Symbols::new());
}

#[test]
fn a_file_of_many_blocks_keeps_its_order_and_numbering() {
    let mut rng = Rng::with_seed(2);
    let (mut table, mut symbols) = (Table::new(2), Symbols::new());
    for row in 0..120_000 {
        table.push(&[
            symbols.intern(format!("a rather long symbol, number {}", rng.u32(..50_000))),
            row,
        ]);
    }
    survives(&relation("sn"), &table, &symbols);
}

#[test]
fn zero_bytes_do_not_make_a_file_pass_for_utf16() {
    let mut relation = relation("s");
    relation.dialect = Dialect::quoted();
    for text in [&b"\0\0\0\xFF\0"[..], b"<\0\x01\0\0\0", b"ab\0c\0d\0"] {
        let mut symbols = Symbols::new();
        let table = Table::from_values(1, vec![symbols.intern(text)]);
        survives(&relation, &table, &symbols);
    }
}
