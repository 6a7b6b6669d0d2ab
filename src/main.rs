//! The `squid-dl` command: flags in, results out, and no algorithms.
//!
//! Each subcommand is a module with an `Args` struct and a `run` function that returns a
//! [`Status`] or an [`Error`](error::Error). Results go to stdout and all else to stderr, both
//! through [`terminal`].
//!
//! `search`, `synth` and `serve` are built from three layers, each of which uses only those before
//! it: [`task`] synthesizes queries, [`matching`] evaluates them, and [`mod@format`] prints what they find.

mod allocator;
mod cache;
mod error;
mod extract;
mod files;
mod format;
mod java_args;
mod jobs;
mod manual;
mod matching;
mod place;
mod progress;
mod quantities;
mod run;
mod schema;
mod search;
mod serve;
mod signals;
mod synth;
mod task;
mod terminal;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::error::{Result, Status};

/// Run Soufflé programs with no compile step, and search code by example.
#[derive(Parser)]
#[command(
    name = "squid-dl",
    version,
    args_override_self = true,
    after_help = "\
Examples:
  squid-dl search Example.java -d \"Methods with a Locale parameter\" src/
  squid-dl serve src/
  squid-dl run analysis.dl -F facts -D out

Exit status: 0 done; 1 no match, or no query fits; 2 an error."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// Threads to use; results do not depend on it [default: all cores]
    #[arg(short, long, global = true, value_name = "N", help_heading = "General")]
    jobs: Option<jobs::Jobs>,

    /// When to use colour; `auto` means on a terminal, unless NO_COLOR is set
    #[arg(
        long,
        global = true,
        value_name = "WHEN",
        default_value = "auto",
        help_heading = "General"
    )]
    color: clap::ColorChoice,
}

#[derive(Subcommand)]
enum Command {
    Search(Box<search::Args>),
    Synth(synth::Args),
    Serve(serve::Args),
    Run(Box<run::Args>),
    Extract(extract::Args),
    Cache(cache::Args),
    Schema(schema::Args),
    Completions(manual::CompletionsArgs),
    Man(manual::ManArgs),
}

fn main() -> ExitCode {
    let cli = Cli::parse();
    terminal::set_color(cli.color);
    signals::install();
    run(cli).unwrap_or_else(error::Error::report).into()
}

fn run(cli: Cli) -> Result<Status> {
    if let Some(jobs) = cli.jobs {
        jobs.apply()?;
    }
    match cli.command {
        Command::Search(args) => search::run(*args),
        Command::Synth(args) => synth::run(args),
        Command::Serve(args) => serve::run(args),
        Command::Run(args) => run::run(*args),
        Command::Extract(args) => extract::run(args),
        Command::Cache(args) => cache::run(args),
        Command::Schema(args) => schema::run(args),
        Command::Completions(args) => manual::completions(args),
        Command::Man(args) => manual::man(args),
    }
}
