//! `squid-dl cache`: showing and clearing the indexes that searches keep.

use std::fmt::Write;
use std::path::{self, PathBuf};

use indicatif::HumanBytes;
use squid_dl_java::{Cache, IndexInfo};

use crate::error::{Error, Result, Status};
use crate::terminal;

/// Show or clear the indexes that make repeated searches fast
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  squid-dl cache
  squid-dl cache clear
  squid-dl cache clear ~/projects/old")]
pub(crate) struct Args {
    #[command(subcommand)]
    action: Option<Action>,
}

#[derive(clap::Subcommand)]
enum Action {
    /// List each index with its size and its source trees (the default)
    Show,
    /// Remove indexes; the next search of their trees builds them again
    Clear {
        /// Only the indexes of trees at or under these paths [default: all]
        #[arg(value_name = "PATH")]
        paths: Vec<PathBuf>,
    },
}

pub(crate) fn run(args: Args) -> Result<Status> {
    let cache = Cache::of_user()
        .ok_or_else(|| Error::message("there is no cache directory: set XDG_CACHE_HOME or HOME"))?;
    match args.action.unwrap_or(Action::Show) {
        Action::Show => show(&cache)?,
        Action::Clear { paths } => clear(&cache, &paths)?,
    }
    Ok(Status::Done)
}

fn show(cache: &Cache) -> Result<()> {
    let indexes = cache.indexes();
    let mut listing = format!("{}: {}\n", cache.directory().display(), total(&indexes));
    for index in &indexes {
        let roots: Vec<_> = index.roots.iter().map(|root| root.to_string_lossy()).collect();
        _ = writeln!(listing, "{:>12}  {}", HumanBytes(index.bytes).to_string(), roots.join(", "));
    }
    Ok(terminal::print(listing)?)
}

fn clear(cache: &Cache, paths: &[PathBuf]) -> Result<()> {
    let absolute = |path: &PathBuf| {
        path.canonicalize()
            .or_else(|_| path::absolute(path))
            .map_err(|error| Error::file("find", path, &error))
    };
    let paths: Vec<PathBuf> = paths.iter().map(absolute).collect::<Result<_>>()?;
    let is_chosen = |root: &PathBuf| paths.iter().any(|path| root.starts_with(path));
    let mut indexes = cache.indexes();
    indexes.retain(|index| paths.is_empty() || index.roots.iter().any(is_chosen));
    let removed = total(&indexes);
    indexes.into_iter().try_for_each(IndexInfo::remove)?;
    terminal::tell(format!("removed {removed}"));
    Ok(())
}

fn total(indexes: &[IndexInfo]) -> String {
    let noun = if indexes.len() == 1 { "index" } else { "indexes" };
    format!(
        "{} {noun}, {}",
        indexes.len(),
        HumanBytes(indexes.iter().map(|index| index.bytes).sum())
    )
}
