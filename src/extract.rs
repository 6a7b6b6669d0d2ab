//! `squid-dl extract`: Java sources to a fact directory.

use std::path::PathBuf;

use crate::error::{Result, Status};
use crate::java_args::JavaArgs;
use crate::terminal;

/// Write the facts of Java sources as a directory that Soufflé or `squid-dl run` can load
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  squid-dl extract src/ -o facts
  squid-dl extract src/ -o facts --classpath lib/ --glob '!**/generated/**'")]
pub(crate) struct Args {
    /// Java files and source trees, which are resolved as one program
    #[arg(required = true, value_name = "SOURCE")]
    sources: Vec<PathBuf>,

    /// Where to write NAME.facts for each relation, and schema.dl
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,

    #[command(flatten)]
    java: JavaArgs,
}

pub(crate) fn run(args: Args) -> Result<Status> {
    let project = args.java.extractor().extract(&args.sources)?;
    terminal::report(&project.warnings());
    project.write_directory(&args.output)?;
    Ok(Status::Done)
}
