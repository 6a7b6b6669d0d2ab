//! The flags that say how Java is read, which several subcommands share.

use std::ffi::OsString;
use std::path::PathBuf;

use squid_dl_java::{Cache, Extractor, Jdk};

use crate::progress::Progress;

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Reading Java")]
pub(crate) struct JavaArgs {
    /// The JDK whose class files to read [default: JAVA_HOME, or the one on PATH]
    #[arg(long, value_name = "DIR")]
    jdk: Option<PathBuf>,

    /// Read no JDK: its classes are then known by name only
    #[arg(long, conflicts_with = "jdk")]
    no_jdk: bool,

    /// Jars, and folders of jars or class files, that the sources use; as for javac, or repeated
    #[arg(long, visible_alias = "cp", value_name = "PATHS")]
    classpath: Vec<OsString>,

    /// Read only the files that match, or with a leading `!` leave them out; may be repeated
    #[arg(short, long, value_name = "GLOB")]
    glob: Vec<String>,

    /// Read hidden files too, and those that .gitignore names
    #[arg(long)]
    no_ignore: bool,

    /// Neither read nor write an index
    #[arg(long)]
    no_cache: bool,
}

impl JavaArgs {
    /// An extractor with these settings, which shows its progress on a terminal.
    pub(crate) fn extractor(&self) -> Extractor {
        let jdk = match &self.jdk {
            Some(home) => Jdk::At(home.clone()),
            None if self.no_jdk => Jdk::None,
            None => Jdk::Find,
        };
        let classpath = self.classpath.iter().flat_map(std::env::split_paths);
        let extractor = Extractor::new()
            .jdk(jdk)
            .classpath(classpath.filter(|path| !path.as_os_str().is_empty()))
            .globs(&self.glob)
            .ignore_files(!self.no_ignore)
            .progress(progress_line());
        match Cache::of_user().filter(|_| !self.no_cache) {
            Some(cache) => extractor.cache(cache),
            None => extractor,
        }
    }
}

/// Draws a line for each extraction, and clears it when the last file is done.
fn progress_line() -> impl Fn(usize, usize) + Send + Sync {
    let line = std::sync::Mutex::new(None);
    move |done, total| {
        let Ok(mut line) = line.lock() else { return };
        if done < total {
            line.get_or_insert_with(|| Progress::new("Indexing")).count(done, total);
        } else {
            *line = None;
        }
    }
}
