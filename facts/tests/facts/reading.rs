//! Fact files as people save them.

use std::io::Write;

use squid_dl_facts::{Dialect, Relation};

use crate::{read, relation};

#[track_caller]
fn reads(relation: &Relation, bytes: impl AsRef<[u8]>, expected: &[&str]) {
    let (rows, warnings) = read(relation, bytes.as_ref()).unwrap();
    assert_eq!(rows, expected);
    assert_eq!(warnings, []);
}

#[track_caller]
fn warns_once(types: &str, bytes: impl AsRef<[u8]>, expected: &[&str], words: &str) {
    let (rows, warnings) = read(&relation(types), bytes.as_ref()).unwrap();
    assert_eq!(rows, expected);
    assert_eq!(warnings.len(), 1, "{warnings:?}");
    assert!(warnings[0].to_string().contains(words), "{warnings:?}");
}

#[track_caller]
fn refuses(types: &str, text: &str, place: &str, words: &str) {
    let error = read(&relation(types), text.as_bytes()).unwrap_err();
    assert_eq!(error.location().unwrap().to_string(), place);
    assert!(error.to_string().contains(words), "{error}");
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn every_way_of_saving_gives_the_same_rows() {
    let clean = "café\t1\nb\t-2\n";
    let marked = format!("\u{FEFF}{clean}");
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| -> Vec<u8> {
        text.encode_utf16().flat_map(unit).collect()
    };
    for bytes in [
        clean.into(),
        marked.clone().into(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.trim_end().into(),
        format!("\n{}\t\n  \n", clean.replace('\n', "\n\r\n")).into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        gzip(clean.as_bytes()),
        gzip(&utf16(&marked, u16::to_le_bytes)),
    ] {
        reads(&relation("sn"), bytes, &["café|1", "b|-2"]);
    }
}

#[test]
fn numbers_read_as_in_souffle() {
    reads(&relation("n"), "+7\n 8\n-2147483648\n007\n", &["7", "8", "-2147483648", "7"]);
    reads(&relation("u"), "0xFF\n0b101\n4294967295\n", &["255", "5", "4294967295"]);
    reads(
        &relation("f"),
        "1\n0.1\n1e10\n-0\n0x1.8p1\n-inf\nnan\n0.00001\n",
        &["1", "0.100000001", "1e+10", "-0", "3", "-inf", "nan", "9.99999975e-06"],
    );
}

#[test]
fn symbols_are_the_exact_bytes_between_tabs() {
    reads(&relation("ss"), " a \t\\n\"\nb\t\n\t\n", &[" a |\\n\"", "b|", "|"]);
}

#[test]
fn a_relation_without_columns_holds_if_the_file_has_a_line() {
    reads(&relation(""), "()\n()\n", &[""]);
    reads(&relation(""), "\n", &[""]);
    reads(&relation(""), "", &[]);
}

#[test]
fn dialects_choose_delimiter_header_and_columns() {
    let mut relation = relation("sn");
    relation.dialect.delimiter = "::".into();
    relation.dialect.headers = true;
    relation.dialect.columns = Some(vec![2, 0]);
    reads(&relation, "n::x::s\n1::skipped::a:b::more\n", &["a:b|1"]);
    relation.dialect = Dialect::default();
    relation.dialect.delimiter = ",".into();
    reads(&relation, "[1,[2,3]],4\n[open,5\n", &["[1,[2,3]]|4", "[open|5"]);
    relation.dialect.rfc4180 = true;
    reads(&relation, "\"a,\"\"b\"\"\r\nc\",\"1\"\r\n", &["a,\"b\"\r\nc|1"]);
}

#[test]
fn what_may_be_a_mistake_is_read_with_one_warning() {
    warns_once("s", "a\n\n\nb\n", &["a", "", "", "b"], "empty symbol");
    warns_once("n", "1\t2\n3\t4\n", &["1", "3"], "ignored");
    warns_once("sn", b"caf\xE9\t1\n\xFF\t2\n", &["caf\u{FFFD}|1", "\u{FFFD}|2"], "not UTF-8");
    warns_once("ss", "First\tSecond\na\tb\n", &["First|Second", "a|b"], "headers=true");
    warns_once("ss", "\"a\"\t\"b\"\n", &["\"a\"|\"b\""], "rfc4180");
}

#[test]
fn errors_name_the_place_the_cause_and_the_mend() {
    refuses("nn", "1\t2\n3 4\n", "r.facts:2:1", "separated by spaces");
    refuses("sn", "a b,1\n", "r.facts:1:1", "delimiter=\",\"");
    refuses("sf", "a;1,5\n", "r.facts:1:1", "separated by semicolons");
    refuses("nn", "from\tto\n1\t2\n", "r.facts:1:1", "headers=true");
    refuses("nn", "Edges\n1\t2\n", "r.facts:1:1", "title");
    refuses("sn", "Ages\t\na\t2\n", "r.facts:1:6", "title");
    refuses("sf", "é\t1,5\n", "r.facts:1:3", "decimal comma");
    refuses("n", "1\n1,000\n", "r.facts:2:1", "thousands separator");
    refuses("n", "2.5\n", "r.facts:1:1", "`float`");
    refuses("n", "2147483648\n", "r.facts:1:1", "out of range");
    refuses("u", "-1\n", "r.facts:1:1", "out of range");
    refuses("f", "1e39\n", "r.facts:1:1", "out of range");
    refuses("f", "1e-60\n", "r.facts:1:1", "out of range");
    refuses("sn", "a\t\n", "r.facts:1:3", "empty field");
}

#[test]
fn a_fault_deep_in_a_large_file_has_its_own_line() {
    let text = "123456\t654321\n".repeat(400_000) + "1\tx\n";
    refuses("nn", &text, "r.facts:400001:3", "found `x`");
}

#[test]
fn a_truncated_archive_and_an_open_quote_are_errors() {
    let zipped = gzip("1\n".repeat(1000).as_bytes());
    assert!(read(&relation("n"), &zipped[..zipped.len() - 6]).is_err());
    let mut quoted = relation("s");
    quoted.dialect = Dialect::quoted();
    assert!(read(&quoted, b"a\n\"b\nc\n").unwrap_err().to_string().contains("r.facts:2:1"));
}
