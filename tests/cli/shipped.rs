//! The tasks in `bench-data/tasks` and the queries in `queries/java` find the marked lines.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::sandbox::Sandbox;

fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn entries(folder: &str) -> BTreeSet<PathBuf> {
    let entries = fs::read_dir(project(folder)).unwrap();
    entries.map(|entry| entry.unwrap().path()).collect()
}

/// Every query that looks for a fault. The one left out lists calls, and has its own tests.
fn fault_queries() -> impl Iterator<Item = PathBuf> {
    let queries = entries("queries/java").into_iter();
    queries.filter(|query| !query.ends_with("call-targets.dl"))
}

fn marked_lines(file: &Path) -> BTreeSet<u64> {
    let text = fs::read_to_string(file).unwrap();
    let marks = (1..).zip(text.lines());
    marks.filter(|(_, line)| line.trim() == "// Target").map(|(number, _)| number + 1).collect()
}

fn found_lines(sandbox: &Sandbox, query: &Path, code: &Path) -> BTreeSet<u64> {
    let (query, code) = (query.to_str().unwrap(), code.to_str().unwrap());
    let ran = sandbox.run(&["search", query, code, "--format", "json"]);
    assert!(matches!(ran.status, Some(0 | 1)), "{query}: {}", ran.stderr);
    let line = |object| serde_json::from_str::<serde_json::Value>(object).unwrap()["line"].as_u64();
    ran.stdout.lines().map(|text| line(text).unwrap()).collect()
}

/// Says how the query's matches in `code` differ from its marks, if they do.
fn mismatch(sandbox: &Sandbox, query: &Path, code: &Path) -> Option<String> {
    let (found, marked) = (found_lines(sandbox, query, code), marked_lines(code));
    assert!(!marked.is_empty(), "{} has no mark", code.display());
    (found != marked).then(|| {
        let program = fs::read_to_string(query).unwrap();
        let code = code.display();
        format!("{code}: lines {found:?} were found, but {marked:?} are marked\n{program}")
    })
}

#[test]
fn each_task_is_right_on_its_example_and_on_unseen_code() {
    let sandbox = Sandbox::with(&[]);
    let tasks = entries("bench-data/tasks");
    assert_eq!(tasks.len(), 31);
    let mut mismatches = Vec::new();
    for task in tasks {
        let file = task.join("task.yaml");
        let synthesis = sandbox.run(&["synth", file.to_str().unwrap(), "-o", "query.dl"]);
        synthesis.exits(0);
        for code in ["Example.java", "Unseen.java"] {
            mismatches.extend(mismatch(&sandbox, &sandbox.path("query.dl"), &task.join(code)));
        }
    }
    assert!(mismatches.is_empty(), "{}", mismatches.join("\n"));
}

#[test]
fn each_query_finds_its_fault_and_spares_the_near_misses() {
    let sandbox = Sandbox::with(&[]);
    let mismatches: Vec<_> = fault_queries()
        .filter_map(|query| {
            let name = Path::new(query.file_name().unwrap()).with_extension("java");
            mismatch(&sandbox, &query, &project("tests/queries").join(name))
        })
        .collect();
    assert!(mismatches.is_empty(), "{}", mismatches.join("\n"));
}
