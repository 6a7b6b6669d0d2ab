//! Which files are read, and in which encodings.

use std::path::Path;

use squid_dl_java::{Example, Extractor};

use crate::facts::{Facts, all_rows, assert_same_rows, extractor, write};

fn names(extractor: Extractor, root: &Path) -> Vec<String> {
    let project = extractor.extract(&[root]).unwrap();
    let relative =
        |path| Path::new(path).strip_prefix(root).unwrap().to_str().unwrap().replace('\\', "/");
    project.paths().map(relative).collect()
}

#[test]
fn every_encoding_and_line_end_gives_the_same_facts() {
    let text = "class Café {\n  // déjà\n  String é = \"ü\" + f(\"\"\"\n    à\n    \"\"\");\n}\n";
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(order).collect::<Vec<u8>>()
    };
    let marked = format!("\u{FEFF}{text}");
    let directory = tempfile::tempdir().unwrap();
    let rows = |bytes: &[u8]| {
        write(directory.path(), "dé jà/Café.java", bytes);
        all_rows(&extractor().extract(&[directory.path()]).unwrap())
    };
    let plain = rows(text.as_bytes());
    for (name, bytes) in [
        ("byte-order mark", marked.clone().into_bytes()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 with no mark", utf16(text, u16::to_le_bytes)),
        ("Latin-1", text.chars().map(|c| c as u8).collect()),
        ("CRLF", text.replace('\n', "\r\n").into_bytes()),
        ("CR", text.replace('\n', "\r").into_bytes()),
    ] {
        assert_same_rows(&rows(&bytes), &plain, name);
    }
}

#[test]
fn columns_count_the_characters_that_are_written() {
    Facts::of("String \\u0061 = \"😀é\";\tf(a\\u0020+ \\uu0061);")
        .are("method_call", &["f(a\\u0020+ \\uu0061)"])
        .are(
            "accesses",
            &["a | String \\u0061 = \"😀é\";", "\\uu0061 | String \\u0061 = \"😀é\";"],
        );
}

#[test]
fn long_texts_of_wide_characters_are_read_whole() {
    let value = "é😀語".repeat(2_000);
    Facts::of(&format!("// {value}\nf(\"{value}\");"))
        .are("has_value", &[&format!("\"{value}\" | {value}")]);
}

#[test]
fn ignore_files_and_globs_choose_the_files() {
    let directory = tempfile::tempdir().unwrap();
    let root = directory.path();
    for name in ["src/A.java", "src/ATest.java", "build/B.java", ".hidden/C.java", "notes.txt"] {
        write(root, name, "class A { }");
    }
    write(root, ".gitignore", "build/\n");
    assert_eq!(names(extractor(), root), ["src/A.java", "src/ATest.java"]);
    assert_eq!(names(extractor().globs(["!*Test.java"]), root), ["src/A.java"]);
    assert_eq!(names(extractor().globs(["src/*Test*", "*.txt"]), root), ["src/ATest.java"]);
    assert_eq!(names(extractor().ignore_files(false), root).len(), 4);
    assert!(extractor().globs(["a{"]).extract(&[root]).is_err());

    let named =
        extractor().extract(&[root.join("build/B.java"), root.into(), root.join("src")]).unwrap();
    assert_eq!(
        named.database(["class"]).unwrap().rows("class").count(),
        3 + 1,
        "each file once, and Object"
    );
}

#[cfg(unix)]
#[test]
fn files_that_cannot_be_read_are_reported_and_skipped() {
    let directory = tempfile::tempdir().unwrap();
    let root = directory.path();
    write(root, "Good.java", "class Good { }");
    std::os::unix::fs::symlink("nowhere", root.join("Dangling.java")).unwrap();
    std::os::unix::fs::symlink(".", root.join("loop")).unwrap();
    std::fs::File::create(root.join("Huge.java")).unwrap().set_len(33 << 20).unwrap();
    let project = extractor().extract(&[root]).unwrap();
    let warnings = project.warnings();
    assert!(warnings[0].message().contains("Dangling.java"));
    assert!(warnings[1].message().ends_with("Huge.java`: it is larger than 32 MiB"));
    assert!(project.locate(1).unwrap().path.ends_with("Good.java"));
    assert!(extractor().extract(&[root.join("missing")]).is_err());
}

#[cfg(unix)]
#[test]
fn links_out_of_the_tree_can_be_refused() {
    let directory = tempfile::tempdir().unwrap();
    let root = directory.path().join("tree");
    write(&root, "A.java", "class A { }");
    write(directory.path(), "Private.java", "class Private { }");
    std::os::unix::fs::symlink("A.java", root.join("In.java")).unwrap();
    std::os::unix::fs::symlink("../Private.java", root.join("Out.java")).unwrap();
    assert_eq!(names(extractor(), &root), ["A.java", "In.java", "Out.java"]);
    assert_eq!(names(extractor().confined(true), &root), ["A.java", "In.java"]);
}

#[test]
fn an_excerpt_keeps_the_types_of_the_whole_project() {
    let directory = tempfile::tempdir().unwrap();
    write(directory.path(), "A.java", "class A { Object f(B b) { return b.make(); } }");
    write(
        directory.path(),
        "B.java",
        "class B { C make() { return null; } } class C extends B { }",
    );
    let project = extractor().extract(&[directory.path()]).unwrap();
    let first = project.paths().next().unwrap();
    let excerpt = project.excerpt(&[first], &[Example::new("E.java", "g();")]).unwrap();
    assert_eq!(excerpt.paths().collect::<Vec<_>>(), ["E.java", first]);

    let facts = excerpt.full_database().unwrap();
    let follow = |relation: &str, node| {
        facts.table(relation).unwrap().rows().find(|row| row[0] == node).unwrap()[1]
    };
    let call = excerpt
        .constructs(first)
        .into_iter()
        .find(|construct| construct.kind == "method_call")
        .unwrap();
    assert_eq!(
        facts.symbols().text(follow("has_name", follow("extends", follow("has_type", call.node)))),
        "B"
    );
}

#[test]
fn a_directory_keeps_files_that_are_not_ours() {
    let directory = tempfile::tempdir().unwrap();
    let project = Facts::of("f();").project;
    write(directory.path(), "theirs/method.facts", "precious");
    assert!(project.write_directory(&directory.path().join("theirs")).is_err());
    write(directory.path(), "ours/notes.txt", "kept");
    (0..2).for_each(|_| project.write_directory(&directory.path().join("ours")).unwrap());
    for (name, text) in [("theirs/method.facts", "precious"), ("ours/notes.txt", "kept")] {
        assert_eq!(std::fs::read_to_string(directory.path().join(name)).unwrap(), text);
    }
}
