//! The language, feature by feature, and every way in which a program can be wrong.

mod aggregates;
mod api;
mod components;
mod diagnostics;
mod inlining;
mod limits;
mod magic;
mod mutations;
mod preprocessor;
mod probes;
mod pruning;
mod relations;
mod syntax;
mod terms;
mod types;

use std::path::Path;

use squid_dl_engine::{Diagnostic, Error, Parser, Program, Results};

/// The rows of `relation` in sorted order, as `1,a 2,b`.
fn text_of(results: &Results, relation: &str) -> String {
    let cells = |row: Vec<_>| row.iter().map(ToString::to_string).collect::<Vec<_>>().join(",");
    let mut rows: Vec<_> = results.rows(relation).map(cells).collect();
    rows.sort();
    rows.join(" ")
}

/// What `program` derives for its relation `r`.
#[track_caller]
fn rows_of(program: Result<Program, Error>) -> String {
    text_of(&program.unwrap().run().keep("r").evaluate().unwrap(), "r")
}

#[track_caller]
fn derives(program: &str, expected: &str) {
    assert_eq!(rows_of(Program::parse(program)), expected, "{program}");
}

/// Checks the value of a constant term of type `ty`.
#[track_caller]
fn evaluates(ty: &str, term: &str, expected: &str) {
    derives(&format!(".decl r(x: {ty}) r({term})."), expected);
}

/// Checks that the first error says `message`, at the place that `«` marks in `program`.
#[track_caller]
fn rejects(program: &str, message: &str) -> Diagnostic {
    let error = Program::parse(&program.replace('«', "")).expect_err(program);
    assert_marks(&error.diagnostics()[0], program, message);
    error.into_diagnostics().swap_remove(0)
}

#[track_caller]
fn warns(program: &str, message: &str) {
    let parsed = Parser::new().parse("test.dl", &program.replace('«', "")).unwrap();
    let [warning] = parsed.warnings() else { panic!("{:?}", parsed.warnings()) };
    assert_marks(warning, program, message);
}

#[track_caller]
fn assert_marks(diagnostic: &Diagnostic, program: &str, message: &str) {
    let (before, _) = program.split_once('«').expect("the program marks a place");
    let line = before.rsplit('\n').next().unwrap();
    let marked = (before.matches('\n').count() + 1, line.chars().count() + 1);
    let location = diagnostic.location().unwrap();
    assert_eq!((location.line(), location.column()), marked, "{diagnostic}");
    assert!(diagnostic.to_string().contains(message), "no `{message}` in\n{diagnostic}");
}

/// A new directory that holds `files`.
fn directory(files: &[(&str, &str)]) -> tempfile::TempDir {
    let directory = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = directory.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap_or(Path::new("."))).unwrap();
        std::fs::write(path, text).unwrap();
    }
    directory
}
