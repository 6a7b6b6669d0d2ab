//! Prints findings for people, editors and CI.

mod json;
mod sarif;
mod text;

use std::io::{self, Write};

use rayon::prelude::*;
use squid_dl_java::SourceText;

pub(crate) use text::describe;

use crate::matching::{Findings, Match, by_file};
use crate::terminal;

/// How many files are read in parallel before they are printed in order.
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

    /// Print no results, and only set the exit status
    #[arg(short, long)]
    quiet: bool,

    /// Print the path with --count even when one file is searched
    #[arg(short = 'H', long)]
    with_filename: bool,

    /// Accepted out of habit: lines are always numbered
    #[arg(short = 'n', long = "line-number", hide = true)]
    _line_number: bool,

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
        let names_files = !single_file || self.with_filename || self.vimgrep;
        match self.format {
            _ if self.quiet => Ok(()),
            Format::Json => json::print(findings, &mut out),
            Format::Sarif => sarif::print(findings, &mut out),
            Format::Text if self.count => printer.print_counts(names_files, &mut out),
            Format::Text if self.files_with_matches => printer.print_paths(&mut out),
            Format::Text => printer.print(&mut out),
        }?;
        out.flush()
    }
}

/// Calls `print` with the matches of each file in turn, and its text if that can be read.
///
/// Nothing is laid out ahead: nested matches can make the output far larger than the file.
fn for_each_file(
    matches: &[Match],
    mut print: impl FnMut(&[Match], Option<&SourceText>) -> io::Result<()>,
) -> io::Result<()> {
    let files: Vec<&[Match]> = by_file(matches).collect();
    for batch in files.chunks(FILES_AT_ONCE) {
        let read = |matches: &&[Match]| matches[0].place.source().ok();
        let sources: Vec<_> = batch.par_iter().map(read).collect();
        for (matches, source) in batch.iter().zip(&sources) {
            print(matches, source.as_ref())?;
        }
    }
    Ok(())
}
