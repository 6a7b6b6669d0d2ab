//! The text at a construct's place, and finding the place again after edits.

use squid_dl_java::{Bookmark, Example, SourceText, Span};

use crate::facts::extractor;

#[test]
fn a_span_selects_the_characters_that_counting_would() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..200 {
        let mut line = || -> Vec<char> {
            let length = random.usize(1..8);
            (0..length).map(|_| random.choice(['a', '\t', 'é', '€', '🦑']).unwrap()).collect()
        };
        let lines = [line(), line(), line()];
        let ending = random.choice(["\n", "\r\n", "\r"]).unwrap();
        let text = lines.each_ref().map(String::from_iter).join(ending);
        let source = SourceText::new(text + if random.bool() { ending } else { "" });
        assert_eq!(source.line_count(), 3);

        // Some of these lie beyond the line or the text.
        let (line, from, length) = (random.usize(..5), random.usize(..10), random.usize(..10));
        let characters = lines.get(line).into_iter().flatten();
        let expected: String = characters.skip(from).take(length).collect();
        let span = Span {
            line: line as u32 + 1,
            column: from as u32 + 1,
            end_line: line as u32 + 1,
            end_column: (from + length) as u32 + 1,
        };
        assert_eq!(source.slice(span), expected, "{source:?} {span:?}");
    }
}

#[test]
fn the_headline_is_the_first_line_after_the_annotations() {
    for (code, expected) in [
        ("void f(@A\nint x) { }", 1),
        ("@A void f() {\n}", 1),
        ("@A @b.C\nvoid f() { }", 2),
        ("@A(a = \")\",\n  b = @B(1))\n// Why.\nvoid f() { }", 4),
        ("@A\n@interface B {\n}", 2),
        ("@A(\n1)", 1),
    ] {
        let whole = Span { line: 1, column: 1, end_line: u32::MAX, end_column: 1 };
        assert_eq!(SourceText::new(code).headline(whole), expected, "{code}");
    }
}

#[test]
fn a_bookmark_follows_its_construct_through_edits() {
    let text = "class A {\r\n  void f() { g(1); }\r\n  void h() {\r\n    g(1);\r\n    é = g(1);\r\n  }\r\n}";
    let project = extractor().examples(&[Example::new("A.java", text)]).unwrap();
    let constructs = project.constructs("A.java");
    let call = *constructs.iter().rfind(|found| found.kind == "method_call").unwrap();
    assert_eq!(project.construct_at("A.java", "method_call", call.span()), Some(call));

    let bookmark = Bookmark::of(call, &project, &SourceText::new(text));
    let start = |text: &str| bookmark.find(text).map(|span| (span.line, span.column));
    assert_eq!(bookmark.find(text), Some(call.span()));
    assert_eq!(start(&text.replace("\r\n", "\n")), Some((5, 9)));
    assert_eq!(start(&format!("// g(1)\n{text}")), Some((6, 9)));
    assert_eq!(start(&text.replace("h() {", "h() {\ng(1);")), Some((6, 9)));
    assert_eq!(start(&text.replace("é = g(1);", "")), None);
}
