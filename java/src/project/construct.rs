//! Nodes with their places.

use squid_dl_facts::{Symbols, Table, Value};

use crate::Span;
use crate::schema::{NodeKind, schema};

/// A node that is written somewhere. Lines and columns count from 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Construct<'p> {
    /// Its number in the project's relations.
    pub node: Value,
    /// Its file, as the path was given.
    pub path: &'p str,
    /// The relation of its main kind, such as `method_call`.
    pub kind: &'static str,
    /// The line of its first character. A declaration starts at its first annotation or modifier.
    pub line: u32,
    /// The column of its first character.
    pub column: u32,
    /// The line of its last character.
    pub end_line: u32,
    /// The column after its last character.
    pub end_column: u32,
}

impl Construct<'_> {
    /// Its start and its end together.
    pub fn span(&self) -> Span {
        let Self { line, column, end_line, end_column, .. } = *self;
        Span { line, column, end_line, end_column }
    }
}

/// A row of `location`.
#[derive(Clone, Copy)]
pub(super) struct Located {
    pub(super) node: Value,
    kind: NodeKind,
    span: [u32; 4],
}

impl Located {
    pub(super) fn rows(table: &Table, symbols: &Symbols) -> Vec<Located> {
        let kind = |name: &[u8]| NodeKind::at(schema().position(str::from_utf8(name).ok()?)?);
        let kinds: Vec<NodeKind> =
            symbols.iter().map(|name| kind(name).unwrap_or(NodeKind::Node)).collect();
        let rows = table.values().as_chunks::<6>().0.iter();
        rows.map(|&[node, kind, span @ ..]| Located { node, kind: kinds[kind as usize], span })
            .collect()
    }

    pub(super) fn in_file(self, path: &str) -> Construct<'_> {
        let [line, column, end_line, end_column] = self.span;
        Construct {
            node: self.node,
            path,
            kind: self.kind.name(),
            line,
            column,
            end_line,
            end_column,
        }
    }
}
