//! A construct's place in the sources, as results carry it.

use std::fmt;

use serde::{Deserialize, Serialize};
use squid_dl_facts::Diagnostic;
use squid_dl_java::{Construct, SourceText, Span};

use crate::files::on_disk;

/// A construct of a source file. Places sort as a reader meets them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Place {
    pub(crate) path: String,
    #[serde(flatten)]
    pub(crate) span: Span,
    pub(crate) kind: String,
}

impl Place {
    /// The text of its file, as that is now.
    pub(crate) fn source(&self) -> Result<SourceText, Diagnostic> {
        SourceText::read(&on_disk(&self.path))
    }
}

impl From<Construct<'_>> for Place {
    fn from(construct: Construct) -> Self {
        Self {
            path: construct.path.to_owned(),
            span: construct.span(),
            kind: construct.kind.to_owned(),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.path, self.span.line, self.span.column)
    }
}

/// A kind of construct as prose, such as "method call".
pub(crate) fn spoken(kind: &str) -> String {
    kind.replace('_', " ")
}
