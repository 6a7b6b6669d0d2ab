//! `squid-dl completions` and `squid-dl man`, both generated from the flags' definitions.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use crate::error::{Error, Result, Status};
use crate::{Cli, terminal};

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  squid-dl completions bash > ~/.local/share/bash-completion/completions/squid-dl
  squid-dl completions fish > ~/.config/fish/completions/squid-dl.fish")]
pub(crate) struct CompletionsArgs {
    /// The shell to complete in
    shell: Shell,
}

/// Print the manual page, or write one for each subcommand
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  squid-dl man | man -l -
  squid-dl man -o ~/.local/share/man/man1")]
pub(crate) struct ManArgs {
    /// Write squid-dl.1, squid-dl-search.1 and so on into this directory
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
}

pub(crate) fn completions(args: CompletionsArgs) -> Result<Status> {
    // The generator panics when a write fails, so it gets a buffer rather than a pipe.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "squid-dl", &mut script);
    terminal::print(&script)?;
    Ok(Status::Done)
}

pub(crate) fn man(args: ManArgs) -> Result<Status> {
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    match args.output {
        Some(directory) => write_pages(&command, &directory)?,
        None => {
            let mut out = terminal::stdout();
            Man::new(command).render(&mut out)?;
            out.flush()?;
        }
    }
    Ok(Status::Done)
}

fn write_pages(command: &clap::Command, directory: &Path) -> Result<()> {
    std::fs::create_dir_all(directory).map_err(|error| Error::file("create", directory, &error))?;
    for command in std::iter::once(command).chain(command.get_subcommands()) {
        let page = Man::new(command.clone());
        let path = directory.join(page.get_filename());
        let mut text = Vec::new();
        page.render(&mut text)?;
        squid_dl_facts::write_whole(&path, &text)?;
    }
    Ok(())
}
