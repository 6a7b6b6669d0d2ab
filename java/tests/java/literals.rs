//! The values of literals, and their way through a fact directory.

use squid_dl_java::Example;

use crate::facts::{EVERYTHING, Facts, all_rows, assert_same_rows, extractor};

#[track_caller]
fn assert_value(literal: &str, value: &str) {
    Facts::of(&format!("x = {literal};")).are("has_value", &[&format!("{literal} | {value}")]);
}

#[test]
fn integers_are_decimal() {
    for (literal, value) in [
        ("0", "0"),
        ("0L", "0"),
        ("1_000", "1000"),
        ("0x1F", "31"),
        ("017", "15"),
        ("0b101", "5"),
        ("0xFFFFFFFF", "-1"),
        ("0xFFFFFFFFL", "4294967295"),
        ("-2147483648", "-2147483648"),
        ("1.50f", "1.50f"),
    ] {
        assert_value(literal, value);
    }
    Facts::of("f(-7, 3000000000L, a-1);").are("has_number", &["-7 | -7", "1 | 1"]);
}

#[test]
fn integers_keep_their_radix() {
    Facts::of("f(0, 0L, 10, 0x1F, 017, 0B1, 0.5, 01.5);")
        .are("has_radix", &["0 | 10", "0L | 10", "10 | 10", "0x1F | 16", "017 | 8", "0B1 | 2"]);
}

#[test]
fn escapes_are_decoded() {
    assert_value(r#""a\tb\n\"\\\s\101\0\477""#, "a\tb\n\"\\ A\0'7");
    assert_value(r#""\u00e9\uD83D\uDE00\\u0041\uD800\u0000""#, "é😀\\u0041\u{FFFD}\0");
    assert_value(r"'\''", "'");
    assert_value(r"'\u005c\u005c'", "\\");
    assert_value(r#""// no /* comment""#, "// no /* comment");
}

#[test]
fn text_blocks_lose_their_indentation() {
    assert_value(
        "\"\"\"\r\n    a \"q\"  \r\n\r\n      b\\\r\n    c\r\n  \"\"\"",
        "  a \"q\"\n\n    b  c\n",
    );
    assert_value("\"\"\"\n  // a\n  b\"\"\"", "// a\nb");
}

#[test]
fn any_text_survives_a_fact_directory() {
    let mut random = fastrand::Rng::with_seed(1);
    let pieces = [
        ("\\t", "\t"),
        ("\\n", "\n"),
        ("\\r", "\r"),
        ("\\\"", "\""),
        ("\\\\", "\\"),
        (" ", " "),
        (",", ","),
        ("é", "é"),
        ("\\0 ", "\0 "),
        ("\\uFEFF", "\u{FEFF}"),
        ("*/", "*/"),
        ("[", "["),
    ];
    let mut literal = || {
        (0..random.usize(..5))
            .map(|_| random.choice(pieces).unwrap())
            .unzip::<_, _, String, String>()
    };
    let (written, values): (Vec<_>, Vec<_>) = (0..300).map(|_| literal()).unzip();
    let text: String =
        written.iter().map(|literal| format!("f(\"{literal}\"); // {literal}\t\"\n")).collect();
    let project = extractor()
        .examples(&[Example::new("a \"b\"\t.java", text), Example::new("B.java", EVERYTHING)])
        .unwrap();

    let directory = tempfile::tempdir().unwrap();
    project.write_directory(directory.path()).unwrap();
    let reopened = extractor().open(&[directory.path()]).unwrap();
    assert_same_rows(&all_rows(&reopened), &all_rows(&project), "read back");
    assert!(reopened.warnings().is_empty());
    assert!(project.paths().all(|path| reopened.constructs(path) == project.constructs(path)));
    let database = reopened.database(["has_value"]).unwrap();
    let read: Vec<String> =
        database.rows("has_value").take(values.len()).map(|row| row[1].to_string()).collect();
    assert_eq!(read, values);
}
