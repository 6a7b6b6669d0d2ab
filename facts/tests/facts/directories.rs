//! Fact directories, and files that are written whole.

use std::fs;
use std::io::Write;
use std::path::Path;

use squid_dl_facts::{Database, Datum, Schema, WholeFile, find_fact_file, write_whole};

use crate::relation;

fn database(rows: &[&str]) -> Database {
    let mut schema = Schema::new();
    schema.add_relation(relation("s"));
    let mut database = Database::new(schema);
    rows.iter().for_each(|&row| database.insert("r", &[row.into()]).unwrap());
    database
}

fn names(directory: &Path) -> Vec<String> {
    let entries = fs::read_dir(directory).unwrap();
    let mut names: Vec<_> =
        entries.map(|e| e.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn a_directory_reads_back_and_keeps_other_files() {
    let directory = tempfile::tempdir().unwrap();
    fs::write(directory.path().join("notes.txt"), "mine").unwrap();
    database(&["a", "b"]).write_directory(directory.path()).unwrap();
    assert_eq!(names(directory.path()), ["notes.txt", "r.facts", "schema.dl"]);
    let mut loaded = database(&[]);
    assert_eq!(loaded.load(directory.path(), "r").unwrap(), []);
    assert_eq!(loaded.rows("r").collect::<Vec<_>>(), [[Datum::from("a")], [Datum::from("b")]]);
}

#[test]
fn a_symbol_that_would_not_read_back_leaves_the_directory_as_it_was() {
    let directory = tempfile::tempdir().unwrap();
    database(&["a"]).write_directory(directory.path()).unwrap();
    let error = database(&["a\tb"]).write_directory(directory.path()).unwrap_err();
    assert!(error.to_string().contains("rfc4180"), "{error}");
    assert_eq!(fs::read_to_string(directory.path().join("r.facts")).unwrap(), "a\n");
}

#[test]
fn a_clone_does_not_see_later_rows() {
    let original = database(&["a"]);
    let mut clone = original.clone();
    clone.insert("r", &["b".into()]).unwrap();
    assert_eq!((original.rows("r").count(), clone.rows("r").count()), (1, 2));
    assert_eq!(original.symbols().find("b"), None);
    assert_eq!(clone.symbols().find("a"), original.symbols().find("a"));
}

#[test]
fn a_row_that_does_not_fit_is_refused() {
    let refusal = |name, row: &[Datum]| database(&[]).insert(name, row).unwrap_err().to_string();
    assert!(refusal("r", &[1.into()]).contains("of type symbol"));
    assert!(refusal("r", &[]).contains("has 1 columns"));
    assert!(refusal("R", &[]).contains("did you mean `r`?"));
}

#[test]
fn a_missing_file_points_at_its_look_alike() {
    let directory = tempfile::tempdir().unwrap();
    for name in ["node.tsv", "link.facts.gz", "path.facts.txt"] {
        fs::write(directory.path().join(name), "").unwrap();
    }
    let find = |name| find_fact_file(&directory.path().join(name));
    assert!(find("link.facts").unwrap().ends_with("link.facts.gz"));
    assert!(find("node.facts").unwrap_err().to_string().contains("`node.tsv`"));
    assert!(find("path.facts").unwrap_err().to_string().contains("`path.facts.txt`"));
    fs::write(directory.path().join("Edge.FACTS"), "").unwrap();
    if !directory.path().join("edge.facts").exists() {
        assert!(find("edge.facts").unwrap_err().to_string().contains("letter case"));
    }
}

#[test]
fn an_abandoned_write_leaves_no_trace() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("out.csv");
    write_whole(&path, "old").unwrap();
    let mut file = WholeFile::create(&path).unwrap();
    file.write_all(b"new").unwrap();
    let staged = file.stage().unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    drop(staged);
    assert_eq!(names(directory.path()), ["out.csv"]);
}

#[cfg(unix)]
#[test]
fn a_write_goes_through_a_link() {
    let directory = tempfile::tempdir().unwrap();
    let (target, link) = (directory.path().join("target"), directory.path().join("link"));
    fs::write(&target, "old").unwrap();
    std::os::unix::fs::symlink(&target, &link).unwrap();
    write_whole(&link, "new").unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&target).unwrap(), "new");
}
