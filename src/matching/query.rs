//! A program with the name and the description that its results carry.

use std::path::Path;

use squid_dl_engine::{Parser, Program};
use squid_dl_facts::{Diagnostic, read_text};
use squid_dl_java::NODE_TYPE;

use crate::error::Result;
use crate::task::Candidate;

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
        Self::parse(&name_of(path), &path.to_string_lossy(), &read_text(path)?, &Parser::new())
    }

    /// Parses the very text that `synth` prints, so that a saved query finds the same.
    pub(crate) fn synthesized(name: &str, candidate: &Candidate) -> Result<Self> {
        Self::parse(name, SYNTHESIZED, &candidate.datalog(), &Parser::new())
    }

    pub(crate) fn parse(name: &str, file: &str, text: &str, parser: &Parser) -> Result<Self> {
        let program = parser.parse(file, text).map_err(|error| {
            let diagnostics = error.diagnostics().iter().cloned();
            diagnostics.map(offer_declaration).collect::<Vec<_>>()
        })?;
        Ok(Self {
            name: name.to_owned(),
            description: opening_comment(text).unwrap_or_else(|| name.to_owned()),
            program,
        })
    }

    pub(crate) fn has_output(&self) -> bool {
        self.program.outputs().next().is_some()
    }
}

/// A query stands alone, so it must declare what it uses of the Java schema. This says how.
fn offer_declaration(error: Diagnostic) -> Diagnostic {
    let missing = |what| {
        let name = error.message().strip_prefix(&format!("there is no {what} `"))?;
        name.strip_suffix('`')
    };
    let lines = match missing("relation").and_then(|name| squid_dl_java::schema().relation(name)) {
        Some(relation) => format!("{} {}", relation.declaration(), relation.input_directive()),
        None if missing("type") == Some(NODE_TYPE) => format!(".type {NODE_TYPE} <: number"),
        None => return error,
    };
    error.with_help(format!("for the Java schema's, add `{lines}`"))
}

/// What the query in a file, or the one for the task there, is called.
pub(crate) fn name_of(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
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
