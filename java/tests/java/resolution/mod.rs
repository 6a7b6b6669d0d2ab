//! Names, types and calls, in snippets that say what is expected right after an expression:
//!
//! - `e/*: List<String>*/`: its type, or `-` for none. With a dot in it, the qualified name.
//! - `e/*= A.f(int)*/` and `e/*= A.x*/`: the member that it is bound to.
//! - `e/*@ b/B.java:2*/`: the file and line of the declaration that it is bound to.
//! - `e/*?*/`: it is unresolved.
//!
//! A mark is about the largest expression that ends there. A line `//- PATH` starts a file.

mod class_bytes;
mod class_files;
mod incomplete;
mod inference;
mod limits;
mod names;
mod overloads;
mod overriding;
mod types;

use std::collections::{HashMap, HashSet};
use std::path::Path;

use squid_dl_facts::{Database, Value};
use squid_dl_java::{Extractor, Project};

use crate::facts::{extractor, write};

/// Enough of a library for streams and collectors, in the unnamed package.
const LIBRARY: &str = concat!("\n//- Library.java\n", include_str!("Library.java"));

#[track_caller]
fn check(fixture: &str) {
    check_with(&extractor(), fixture);
}

#[track_caller]
fn check_with_library(fixture: &str) {
    check(&format!("{fixture}{LIBRARY}"));
}

#[track_caller]
fn check_with(extractor: &Extractor, fixture: &str) {
    let root = tempfile::tempdir().unwrap();
    let fixture = format!("Test.java\n{fixture}");
    let files: Vec<_> = fixture.split("//- ").map(|file| file.split_once('\n').unwrap()).collect();
    files.iter().for_each(|(path, text)| write(root.path(), path, text));
    let project = extractor.extract(&[root.path()]).unwrap();
    let meanings = Meanings::of(&project, root.path());
    assert!(project.warnings().is_empty(), "{:?}", project.warnings());

    let (mut marks, mut wrong) = (0, Vec::new());
    for (name, text) in files {
        let path = project.paths().find(|path| root.path().join(name) == Path::new(path)).unwrap();
        let constructs = project.constructs(path);
        for (line, code) in (1..).zip(text.lines()) {
            for (column, mark) in marks_in(code) {
                let mut ending = constructs
                    .iter()
                    .filter(|found| (found.end_line, found.end_column) == (line, column));
                let node = ending.find(|found| meanings.markable.contains(&found.node));
                let found = node
                    .map_or("no expression".into(), |found| meanings.describe(found.node, mark));
                marks += 1;
                if found != mark {
                    wrong.push(format!(
                        "{name}:{line}:{column}: expected `{mark}`, found `{found}`"
                    ));
                }
            }
        }
    }
    assert!(marks > 0 && wrong.is_empty(), "{}", wrong.join("\n"));
}

/// Each mark with the column at which the run of marks that it is in starts.
fn marks_in(code: &str) -> Vec<(u32, &str)> {
    let (mut marks, mut column) = (Vec::new(), 0);
    for (start, _) in code.match_indices("/*") {
        if !code[..start].ends_with("*/") {
            column = start as u32 + 1;
        }
        marks.push((column, code[start + 2..].split_once("*/").unwrap().0));
    }
    marks
}

struct Meanings<'p> {
    project: &'p Project,
    root: &'p Path,
    database: Database,
    markable: HashSet<Value>,
    /// The second column of a relation by its first.
    pairs: HashMap<(&'static str, Value), Value>,
}

impl<'p> Meanings<'p> {
    fn of(project: &'p Project, root: &'p Path) -> Self {
        let pairs = [
            "has_generic_type",
            "has_name",
            "has_qualified_name",
            "has_signature",
            "has_type",
            "refers_to",
        ];
        let database = project
            .database(pairs.iter().chain(&["expression", "type_reference", "unresolved"]))
            .unwrap();
        let rows = |name| database.table(name).unwrap().rows();
        Self {
            project,
            root,
            markable: rows("expression").chain(rows("type_reference")).map(|row| row[0]).collect(),
            pairs: pairs
                .into_iter()
                .flat_map(|name| rows(name).map(move |row| ((name, row[0]), row[1])))
                .collect(),
            database,
        }
    }

    fn follow(&self, relation: &'static str, node: Value) -> Option<Value> {
        self.pairs.get(&(relation, node)).copied()
    }

    fn text(&self, relation: &'static str, node: Value) -> Option<String> {
        Some(self.database.symbols().text(self.follow(relation, node)?).into())
    }

    /// What the facts say of a node, in the form of the mark.
    fn describe(&self, node: Value, mark: &str) -> String {
        let (sign, expected) = mark.split_at(1);
        let found = match sign {
            ":" => self.type_of(node, expected.contains('.')),
            "=" => self.member(node),
            "@" => self.place(node),
            _ if self.database.table("unresolved").unwrap().rows().any(|row| row[0] == node) => {
                return "?".into();
            }
            _ => return "resolved".into(),
        };
        format!("{sign} {}", found.as_deref().unwrap_or("-"))
    }

    fn type_of(&self, node: Value, qualified: bool) -> Option<String> {
        let erased = self.follow("has_type", node)?;
        if qualified {
            return self.text("has_qualified_name", erased);
        }
        self.text("has_generic_type", node).or(self.text("has_name", erased))
    }

    fn member(&self, node: Value) -> Option<String> {
        let member = self.follow("refers_to", node)?;
        let qualified = self.text("has_qualified_name", member)?;
        let owner = qualified.rsplit('.').nth(1)?;
        let name = self.text("has_signature", member).or(self.text("has_name", member))?;
        Some(format!("{owner}.{name}"))
    }

    fn place(&self, node: Value) -> Option<String> {
        let declaration = self.project.locate(self.follow("refers_to", node)?)?;
        let within = Path::new(declaration.path).strip_prefix(self.root).ok()?;
        let within = within.to_str()?.replace('\\', "/");
        Some(format!("{within}:{}", declaration.line))
    }
}

#[test]
#[should_panic(expected = "expected `: long`, found `: int`")]
fn a_wrong_mark_fails() {
    check("class A { long n = 1/*: long*/; }");
}
