//! What a search found, before it is given a format.

use std::sync::Arc;

use squid_dl_facts::{Column, Datum, Diagnostic, Symbols, Table};

use crate::place::Place;

/// The position of an output among [`Findings::outputs`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct OutputId(pub(crate) usize);

/// An output relation of one of the queries.
pub(crate) struct Output {
    /// The query's name, with the relation's if the query has several.
    pub(crate) name: String,
    /// What the query looks for.
    pub(crate) description: String,
}

/// A row whose first column is a construct of the source.
pub(crate) struct Match {
    pub(crate) place: Place,
    pub(crate) output: OutputId,
    /// The other columns, by name. A construct among them is given as its place.
    pub(crate) values: Vec<(String, Datum<'static>)>,
}

impl Match {
    /// The other columns' names and values.
    pub(crate) fn columns(&self) -> impl Iterator<Item = (&str, Datum<'_>)> {
        self.values.iter().map(|(name, value)| (name.as_str(), value.clone()))
    }
}

/// The rows of an output that is not about places in the source.
pub(crate) struct Rows {
    pub(crate) output: OutputId,
    pub(crate) columns: Vec<Column>,
    pub(crate) table: Arc<Table>,
    pub(crate) symbols: Arc<Symbols>,
}

impl Rows {
    /// Each row as its column names and values.
    pub(crate) fn iter(&self) -> impl Iterator<Item = impl Iterator<Item = (&str, Datum<'_>)>> {
        self.table.rows().map(|row| {
            self.columns.iter().zip(row).map(|(column, &value)| {
                let datum = Datum::decode(column.primitive, value, &self.symbols);
                (column.name.as_str(), datum)
            })
        })
    }
}

#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) outputs: Vec<Output>,
    /// Sorted by place.
    pub(crate) matches: Vec<Match>,
    pub(crate) rows: Vec<Rows>,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Findings {
    /// Adds an output, numbering its name if another has the same.
    pub(super) fn add_output(&mut self, mut output: Output) -> OutputId {
        let id = OutputId(self.outputs.len());
        if self.outputs.iter().any(|other| other.name == output.name) {
            output.name = format!("{}-{}", output.name, id.0 + 1);
        }
        self.outputs.push(output);
        id
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.matches.is_empty() && self.rows.iter().all(|rows| rows.table.is_empty())
    }

    /// The name to show beside a result, which is only worth showing among several.
    pub(crate) fn label(&self, output: OutputId) -> Option<&str> {
        (self.outputs.len() > 1).then(|| self.outputs[output.0].name.as_str())
    }
}

/// Splits sorted matches into those of each file.
pub(crate) fn by_file(matches: &[Match]) -> impl Iterator<Item = &[Match]> {
    matches.chunk_by(|a, b| a.place.path == b.place.path)
}
