//! Facts in a form that a test can spell: each node is its source text, or its name if it has no place.

use std::fs;
use std::path::Path;

use squid_dl_facts::{Database, Primitive, Value};
use squid_dl_java::{Construct, Example, Extractor, Jdk, NODE_TYPE, Project};

/// A file with every construct of the language.
pub(crate) const EVERYTHING: &str = include_str!("Everything.java");

pub(crate) fn extractor() -> Extractor {
    Extractor::new().jdk(Jdk::None)
}

pub(crate) fn write(root: &Path, name: &str, content: impl AsRef<[u8]>) {
    let path = root.join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, content).unwrap();
}

/// Every row of every relation, with symbols spelled out.
pub(crate) fn all_rows(project: &Project) -> Vec<String> {
    let database = project.full_database().unwrap();
    let relations = database.schema().relations().iter();
    let rows = |name| database.rows(name).map(move |row| format!("{name}{row:?}"));
    relations.flat_map(|relation| rows(&relation.name)).collect()
}

#[track_caller]
pub(crate) fn assert_same_rows(left: &[String], right: &[String], context: &str) {
    let difference = left.iter().zip(right).find(|(left, right)| left != right);
    assert_eq!((difference, left.len()), (None, right.len()), "{context}");
}

pub(crate) struct Facts {
    text: String,
    pub(crate) project: Project,
    pub(crate) database: Database,
}

impl Facts {
    /// The facts of text that needs no warning.
    #[track_caller]
    pub(crate) fn of(text: &str) -> Facts {
        let facts = Facts::of_broken(text);
        assert!(facts.project.warnings().is_empty(), "{text}\n{:?}", facts.project.warnings());
        facts
    }

    pub(crate) fn of_broken(text: &str) -> Facts {
        let project = extractor().examples(&[Example::new("Test.java", text)]).unwrap();
        Facts { text: text.into(), database: project.full_database().unwrap(), project }
    }

    fn source(&self, construct: Construct<'_>) -> &str {
        let offset = |line: u32, column: u32| {
            let start: usize =
                self.text.split_inclusive('\n').take(line as usize - 1).map(str::len).sum();
            start
                + self.text[start..]
                    .chars()
                    .take(column as usize - 1)
                    .map(char::len_utf8)
                    .sum::<usize>()
        };
        &self.text[offset(construct.line, construct.column)
            ..offset(construct.end_line, construct.end_column)]
    }

    /// Types and callables are long, so they go by their names.
    pub(crate) fn show(&self, node: Value) -> String {
        let find = |relation: &str| {
            self.database.table(relation).unwrap().rows().find(|row| row[0] == node)
        };
        let goes_by_name = find("type").or(find("callable")).is_some();
        match (self.project.locate(node), find("has_name")) {
            (None, Some(name)) => self.database.symbols().text(name[1]).into(),
            (_, Some(name)) if goes_by_name => self.database.symbols().text(name[1]).into(),
            (construct, _) => self.source(construct.unwrap()).into(),
        }
    }

    /// The rows that start with a written node, with ` | ` between the cells.
    pub(crate) fn rows(&self, relation: &str) -> Vec<String> {
        let columns = &self.database.schema().relation(relation).unwrap().columns;
        let cell = |(column, &value): (&squid_dl_facts::Column, &Value)| match column.primitive {
            Primitive::Symbol => self.database.symbols().text(value).into(),
            _ if column.type_name == NODE_TYPE => self.show(value),
            _ => value.cast_signed().to_string(),
        };
        let written = self
            .database
            .table(relation)
            .unwrap()
            .rows()
            .filter(|row| self.project.locate(row[0]).is_some());
        written
            .map(|row| columns.iter().zip(row).map(cell).collect::<Vec<_>>().join(" | "))
            .collect()
    }

    /// Checks all rows of a relation, in any order.
    #[track_caller]
    pub(crate) fn are(&self, relation: &str, expected: &[&str]) -> &Self {
        let (mut rows, mut expected) = (self.rows(relation), expected.to_vec());
        rows.sort();
        expected.sort();
        assert_eq!(rows, expected, "{relation} of\n{}", self.text);
        self
    }

    /// Checks some rows of a relation.
    #[track_caller]
    pub(crate) fn include(&self, relation: &str, expected: &[&str]) -> &Self {
        let rows = self.rows(relation);
        for row in expected {
            assert!(rows.iter().any(|other| other == row), "no {row:?} in {relation}: {rows:#?}");
        }
        self
    }
}
