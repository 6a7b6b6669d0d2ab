//! The records of a set of files, each fresh in memory or in a pack of the index.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use squid_dl_facts::{Diagnostic, Location};

use crate::index::Pack;
use crate::record::{Record, Section};
use crate::semantics::Summary;
use crate::sources::{Source, Stamp};
use crate::syntax::{Point, Refusal};

/// The index did not hold what its manifest says.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Damaged;

/// What went wrong with a file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Problem {
    Unreadable(String),
    Refused(Refusal),
    /// The rest of the file has facts.
    Syntax(Point),
}

/// What is known of a file without opening its record.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct FileInfo {
    pub(crate) key: u64,
    pub(crate) stamp: Option<Stamp>,
    /// A hash of the text, if it could be read.
    pub(crate) digest: Option<u64>,
    pub(crate) summary: Summary,
    pub(crate) node_count: u32,
    pub(crate) problem: Option<Problem>,
}

#[derive(Clone)]
pub(crate) enum Place {
    Fresh(Arc<Record>),
    Packed { pack: Arc<Pack>, slot: u32 },
}

#[derive(Clone)]
pub(crate) struct StoredFile {
    pub(crate) info: FileInfo,
    pub(crate) place: Place,
}

impl StoredFile {
    pub(crate) fn section(&self, section: Section) -> Result<&[u8], Damaged> {
        match &self.place {
            Place::Fresh(record) => Ok(record.section(section)),
            Place::Packed { pack, slot } => pack.section(section, *slot),
        }
    }
}

impl Problem {
    pub(crate) fn warning(&self, source: &Source) -> Diagnostic {
        let name = &source.name;
        match self {
            Problem::Unreadable(reason) => {
                Diagnostic::warning(format!("skipped `{name}`: {reason}"))
            }
            Problem::Refused(reason) => Diagnostic::warning(format!("skipped `{name}`: {reason}")),
            Problem::Syntax(point) => {
                let text = source.read().unwrap_or_default().replace("\r\n", "\n");
                let line = text
                    .split(['\n', '\r'])
                    .nth(point.line.saturating_sub(1) as usize)
                    .unwrap_or_default();
                let offset = |column: u32| {
                    line.char_indices().nth(column as usize).map_or(line.len(), |(at, _)| at)
                };
                let span = offset(point.column.saturating_sub(1))..offset(point.column);
                Diagnostic::warning("this is not valid Java")
                    .at(Location::in_line(name, point.line as usize, line, span))
                    .with_note(
                        "the rest of the file is read, but matches near this place may be missed",
                    )
            }
        }
    }
}
