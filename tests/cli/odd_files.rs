//! Examples, tasks, queries and sources as people save them, and as generators write them.

use crate::sandbox::{Sandbox, json_lines};
use crate::shop::{LOCALES, METHODS, SHOP, project};

/// A text in each encoding, and with each line ending, that editors save.
fn as_saved(text: &str) -> [Vec<u8>; 6] {
    let marked = format!("\u{FEFF}{text}");
    [
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.chars().map(|c| u8::try_from(c).unwrap()).collect(),
        text.replace('\n', "\r\n").into(),
        text.trim_end().into(),
        marked.into(),
    ]
}

#[test]
fn a_source_gives_the_same_lines_however_it_is_saved() {
    let sandbox = project();
    let search = || sandbox.run(&["search", "queries", "src", "--vimgrep"]).exits(0);
    let expected = search().stdout;
    for bytes in as_saved(SHOP).into_iter().chain([SHOP.replace('\n', "\r").into()]) {
        sandbox.write("src/Shop.java", bytes);
        search().prints(&expected);
    }
}

#[test]
fn a_task_its_example_and_a_query_mean_the_same_however_they_are_saved() {
    let sandbox = project();
    let files = [
        (
            "mes tâches/tâche 1.yaml",
            "description: Methods with a Locale parameter\nexamples: Modèle 1.java\n",
        ),
        ("mes tâches/Modèle 1.java", LOCALES),
        ("mes tâches/requête 1.dl", METHODS),
    ];
    let search = || sandbox.run(&["search", files[0].0, files[2].0, "src"]).exits(0);
    for (name, text) in files {
        sandbox.write(name, text);
    }
    let expected = search().shows("Locale language) { }  [requête 1]  [tâche 1]").stdout;
    for variant in 0..6 {
        for (name, text) in files {
            sandbox.write(name, &as_saved(text)[variant]);
        }
        search().prints(&expected);
    }
}

#[test]
fn an_example_is_known_by_its_marks_under_any_name() {
    let sandbox = project();
    sandbox.write("example.txt", LOCALES);
    let ran = sandbox.run(&[
        "search",
        "example.txt",
        "-d",
        "Methods with a Locale parameter",
        "src",
        "-c",
    ]);
    ran.prints("src/Shop.java:1\nsrc/Till.java:1\n");
}

#[cfg(target_os = "linux")]
#[test]
fn a_path_that_is_not_utf8_is_read_and_keeps_its_bytes() {
    use std::os::unix::ffi::OsStrExt;

    let sandbox = Sandbox::with(&[("methods.dl", METHODS)]);
    sandbox.write(std::ffi::OsStr::from_bytes(b"d\xE9/Caf\xE9.java"), "class A { void f() { } }");
    let search = |flag| sandbox.command(&["search", "methods.dl", flag]).output().unwrap().stdout;
    assert_eq!(search("-l"), b"d\xE9/Caf\xE9.java\n");
    assert_eq!(search("--vimgrep"), b"d\xE9/Caf\xE9.java:1:11:class A { void f() { } }\n");
    let ran = sandbox.run(&["search", "methods.dl", "--format", "sarif"]);
    ran.shows("\"d%E9/Caf%E9.java\"").shows("void f() { }");
}

#[test]
fn a_concatenation_of_ten_thousand_terms_is_searched() {
    let terms: Vec<String> = (0..10_000).map(|term| format!("\"é{term}\"")).collect();
    let text = format!("class Big {{ String all = {}; }}\n", terms.join(" + "));
    let query = METHODS.replace("method", "string_literal");
    let sandbox = Sandbox::with(&[("literals.dl", &query), ("src/Big.java", &text)]);
    let ran = sandbox.run(&["search", "literals.dl", "src", "--format", "json"]);
    let found = json_lines(&ran.exits(0).stdout);
    assert!(found.iter().map(|found| &found["text"]).eq(&terms));
    sandbox.run(&["search", "literals.dl", "src"]).prints(&format!("src/Big.java:1:{text}"));
}
