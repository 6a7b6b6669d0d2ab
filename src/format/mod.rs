//! Prints findings for people, editors and CI.

mod json;
mod sarif;
mod text;

use std::io::{self, Write};

use rayon::prelude::*;

pub(crate) use text::describe;

use crate::place::SourceText;
use crate::search::findings::{Findings, Match, by_file};
use crate::terminal;

/// How many files are read and laid out in parallel before they are printed in order.
const FILES_AT_ONCE: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// Path, line and source, as ripgrep prints them
    Text,
    /// One object a line
    Json,
    /// SARIF 2.1.0, for code scanning in CI
    Sarif,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct FormatArgs {
    /// How to print the matches
    #[arg(long, default_value = "text", conflicts_with_all = ["vimgrep", "count", "files_with_matches"])]
    format: Format,

    /// Print path:line:column:source for each match
    #[arg(long)]
    vimgrep: bool,

    /// Print the number of matching lines of each file
    #[arg(short, long, overrides_with = "files_with_matches")]
    count: bool,

    /// Print only the paths of the files that have a match
    #[arg(short = 'l', long)]
    files_with_matches: bool,

    /// Show N lines before and after each match
    #[arg(short = 'C', long, value_name = "N")]
    context: Option<u32>,

    /// Show N lines before each match
    #[arg(short = 'B', long, value_name = "N")]
    before_context: Option<u32>,

    /// Show N lines after each match
    #[arg(short = 'A', long, value_name = "N")]
    after_context: Option<u32>,
}

impl FormatArgs {
    /// Prints to stdout. `single_file` says that one file was searched, and by its name.
    pub(crate) fn print(&self, findings: &Findings, single_file: bool) -> io::Result<()> {
        let mut out = terminal::stdout();
        let printer = text::Printer::new(self, findings);
        match self.format {
            Format::Json => json::print(findings, &mut out),
            Format::Sarif => sarif::print(findings, &mut out),
            Format::Text if self.count => printer.print_counts(single_file, &mut out),
            Format::Text if self.files_with_matches => printer.print_paths(&mut out),
            Format::Text => printer.print(&mut out),
        }?;
        out.flush()
    }
}

/// Lays out the matches of each file beside its text, if that can be read, and prints the pieces.
fn print_files(
    matches: &[Match],
    separator: &str,
    out: &mut impl Write,
    lay_out: impl Fn(&[Match], Option<&SourceText>, &mut Vec<u8>) -> io::Result<()> + Sync,
) -> io::Result<()> {
    let files: Vec<&[Match]> = by_file(matches).collect();
    let piece = |matches: &&[Match]| {
        let source = SourceText::read(&*matches[0].place.path).ok();
        let mut piece = Vec::new();
        lay_out(matches, source.as_ref(), &mut piece).map(|()| piece)
    };
    let mut before = "";
    for batch in files.chunks(FILES_AT_ONCE) {
        for piece in batch.par_iter().map(piece).collect::<Vec<_>>() {
            out.write_all(before.as_bytes())?;
            out.write_all(&piece?)?;
            before = separator;
        }
    }
    Ok(())
}
