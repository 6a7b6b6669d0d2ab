//! A query, and where queries are found.

use std::path::{Path, PathBuf};

use squid_dl_engine::{Parser, Program};
use squid_dl_facts::{Diagnostic, read_text};
use squid_dl_synth::relational::FactDirectory;

use crate::error::{Error, Result};
use crate::files::has_extension;

/// What messages call a program that was synthesized.
pub(crate) const SYNTHESIZED: &str = "<synthesized>";

pub(crate) struct Query {
    /// A file's stem, which names the query among several.
    pub(crate) name: String,
    pub(crate) description: String,
    pub(crate) program: Program,
}

impl Query {
    pub(crate) fn load(path: &Path) -> Result<Self> {
        Self::parse(
            &name_of(path),
            &path.to_string_lossy(),
            &read_text(path)?,
            &Parser::new(),
        )
    }

    pub(crate) fn parse(name: &str, file: &str, text: &str, parser: &Parser) -> Result<Self> {
        let program = parser.parse(file, text)?;
        Ok(Self {
            name: name.to_owned(),
            description: opening_comment(text).unwrap_or_else(|| name.to_owned()),
            program,
        })
    }

    pub(super) fn has_output(&self) -> bool {
        self.program.outputs().next().is_some()
    }
}

/// What the query in a file, or the one for the task there, is called.
pub(super) fn name_of(path: &Path) -> String {
    path.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// The first paragraph of the comment that a program opens with.
fn opening_comment(text: &str) -> Option<String> {
    let lines: Vec<&str> = (text.trim_start().lines())
        .map_while(|line| line.strip_prefix("//"))
        .map(|line| line.trim_start_matches('/').trim())
        .take_while(|line| !line.is_empty())
        .collect();
    (!lines.is_empty()).then(|| lines.join(" "))
}

/// Whether a folder holds queries, rather than sources or facts to search.
pub(super) fn is_query_folder(folder: &Path) -> bool {
    let holds = |extension, depth| {
        let mut entries = walkdir::WalkDir::new(folder)
            .max_depth(depth)
            .into_iter()
            .flatten();
        entries.any(|entry| has_extension(entry.path(), &[extension]))
    };
    folder.is_dir()
        && holds("dl", 1)
        && !FactDirectory::recognizes(folder)
        && !holds("java", usize::MAX)
}

/// The `.dl` files in a folder and below it, in order.
pub(crate) fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in walkdir::WalkDir::new(folder).sort_by_file_name() {
        let entry =
            entry.map_err(|error| Error::message(format!("cannot list the queries: {error}")))?;
        if has_extension(entry.path(), &["dl"]) && entry.path().is_file() {
            files.push(entry.into_path());
        }
    }
    if files.is_empty() {
        let error = Diagnostic::error(format!("{} holds no query", folder.display()));
        return Err(error
            .with_help("name a .dl file, a folder of them or a task first, and then what to search")
            .into());
    }
    Ok(files)
}
