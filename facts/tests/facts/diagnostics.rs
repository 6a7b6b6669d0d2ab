//! Places, excerpts and text decoding.

use squid_dl_facts::{Diagnostic, Location, decode_text, nearest};

#[test]
fn a_diagnostic_shows_the_place_the_line_and_the_mend() {
    let source = "first\r\né wrong here\r\n";
    let start = source.find("wrong").unwrap();
    let shown = Diagnostic::error("no such word")
        .at(Location::in_source("a.dl", source, start..start + 5))
        .with_suggestion(nearest("wrong", ["right", "wrung"]))
        .to_string();
    for part in ["error: no such word", "a.dl:2:3", "2 | é wrong here", "^^^^^", "`wrung`"] {
        assert!(shown.contains(part), "{shown}");
    }
}

#[test]
fn a_place_far_along_a_line_keeps_its_column_and_a_short_excerpt() {
    let line = "x".repeat(100_000);
    let shown =
        Diagnostic::error("here").at(Location::in_line("a", 7, &line, 90_000..90_001)).to_string();
    assert!(shown.contains("a:7:90001") && shown.len() < 1000, "{shown}");
}

#[test]
fn any_span_of_any_text_can_be_shown() {
    let source = "a\té\u{1B}[2J\n\n𝄞\r\n";
    for start in 0..source.len() + 2 {
        for end in 0..source.len() + 2 {
            let error = Diagnostic::error("here").at(Location::in_source("a", source, start..end));
            assert!(!error.to_string().contains('\u{1B}'));
        }
    }
}

#[test]
fn text_decodes_from_every_common_encoding() {
    let utf16: Vec<u8> = "\u{FEFF}“café”".encode_utf16().flat_map(u16::to_be_bytes).collect();
    for bytes in [
        "“café”".as_bytes(),
        "\u{FEFF}“café”".as_bytes(),
        b"\x93caf\xE9\x94",
        b"\x93caf\xC3\xA9\x94",
        &utf16,
    ] {
        assert_eq!(decode_text(bytes), "“café”");
    }
}

#[test]
fn labels_on_one_line_share_its_excerpt() {
    let place = |span| Location::in_source("a.dl", "left right", span);
    let error = Diagnostic::error("they differ")
        .with_label(place(0..4), "one")
        .with_label(place(5..10), "other");
    assert_eq!(error.to_string().matches("left right").count(), 1, "{error}");
}

#[test]
fn advice_without_a_place_follows_on_its_own_line() {
    assert_eq!(Diagnostic::error("no").with_help("try").to_string(), "error: no\nhelp: try");
}
