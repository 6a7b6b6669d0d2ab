//! The variations of Soufflé's fact-file format.

use crate::string_literal;

/// How rows are laid out in a file. The default is Soufflé's: tabs, no header and no quoting.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dialect {
    /// What stands between two fields.
    pub delimiter: String,
    /// Whether the first line names the columns.
    pub headers: bool,
    /// Whether fields may be quoted as in RFC 4180, and so hold delimiters and line breaks.
    pub rfc4180: bool,
    /// For each column of the relation, the field of the file that fills it, counted from 0.
    pub columns: Option<Vec<usize>>,
}

impl Default for Dialect {
    fn default() -> Self {
        Self { delimiter: "\t".to_owned(), headers: false, rfc4180: false, columns: None }
    }
}

impl Dialect {
    /// Tabs with RFC 4180 quoting: the dialect for columns that hold arbitrary text.
    pub fn quoted() -> Self {
        Self { rfc4180: true, ..Self::default() }
    }

    /// The `key=value` parameters of an `.input` directive that reads this dialect.
    pub(crate) fn parameters(&self) -> Vec<String> {
        let mut parameters = Vec::new();
        if self.rfc4180 {
            parameters.push("rfc4180=true".to_owned());
        }
        if self.delimiter != if self.rfc4180 { "," } else { "\t" } {
            parameters.push(format!("delimiter={}", string_literal(&self.delimiter)));
        }
        if self.headers {
            parameters.push("headers=true".to_owned());
        }
        if let Some(columns) = &self.columns {
            let columns: Vec<String> = columns.iter().map(usize::to_string).collect();
            parameters.push(format!("columns=\"{}\"", columns.join(":")));
        }
        parameters
    }
}
