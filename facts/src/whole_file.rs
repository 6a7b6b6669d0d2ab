//! Files that appear whole or not at all.
//!
//! Content goes to a hidden file beside the destination, which then takes the destination's name
//! in one step. A full disk, an interrupt or a kill therefore leaves the earlier file as it was.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

use crate::Diagnostic;

static UNFINISHED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

fn unfinished() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes the hidden files of all writes under way, for a process that is about to be ended.
pub fn discard_unfinished_files() {
    for path in unfinished().iter() {
        // The process is ending, and a file that stays behind harms no output.
        let _ = fs::remove_file(path);
    }
}

/// Replaces the file at `path` with `content`, or leaves it as it was.
pub fn write_whole(path: &Path, content: impl AsRef<[u8]>) -> Result<(), Diagnostic> {
    let mut file = WholeFile::create(path)?;
    file.write_all(content.as_ref()).map_err(|error| Diagnostic::io("write", path, &error))?;
    file.commit()
}

/// A file being written. Dropping it before [`commit`](Self::commit) leaves no trace.
#[derive(Debug)]
pub struct WholeFile {
    writer: BufWriter<File>,
    staged: StagedFile,
}

impl WholeFile {
    /// Starts a file that will replace `path`, or the file that `path` links to.
    ///
    /// A device or a pipe, such as `/dev/stdout`, cannot be replaced and is written directly.
    pub fn create(path: &Path) -> Result<Self, Diagnostic> {
        Self::open(path).map_err(|error| Diagnostic::io("write", path, &error))
    }

    fn open(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return Ok(Self {
                writer: BufWriter::new(File::options().write(true).open(path)?),
                staged: StagedFile { destination: path.to_owned(), hidden: None },
            });
        }
        let destination = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let directory = destination.parent().unwrap_or(Path::new(""));
        let mut unfinished = unfinished();
        let (file, hidden) = tempfile::Builder::new()
            .prefix(".squid-dl-")
            .suffix(".part")
            .make_in(directory, |path| File::create_new(path))?
            .into_parts();
        if let Some(metadata) = existing {
            file.set_permissions(metadata.permissions())?;
        }
        unfinished.insert(hidden.to_path_buf());
        Ok(Self {
            writer: BufWriter::new(file),
            staged: StagedFile { destination, hidden: Some(hidden) },
        })
    }

    /// Finishes writing but keeps the file hidden, so that several can be committed together.
    pub fn stage(mut self) -> Result<StagedFile, Diagnostic> {
        match self.writer.flush() {
            Ok(()) => Ok(self.staged),
            Err(error) => Err(Diagnostic::io("write", &self.staged.destination, &error)),
        }
    }

    /// Finishes writing and puts the file in place.
    pub fn commit(self) -> Result<(), Diagnostic> {
        self.stage()?.commit()
    }
}

impl Write for WholeFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// A complete file that has not taken its name yet. Dropping it leaves no trace.
#[derive(Debug)]
pub struct StagedFile {
    destination: PathBuf,
    hidden: Option<TempPath>,
}

impl StagedFile {
    /// Where the content is now, for a library that wants to open the file itself.
    pub fn path(&self) -> &Path {
        self.hidden.as_deref().unwrap_or(&self.destination)
    }

    /// Puts the file in place.
    pub fn commit(mut self) -> Result<(), Diagnostic> {
        let Some(hidden) = self.hidden.take() else {
            return Ok(());
        };
        unfinished().remove(&*hidden);
        let failure = |error: &io::Error| Diagnostic::io("write", &self.destination, error);
        hidden.persist(&self.destination).map_err(|refused| failure(&refused.error))
    }
}

impl Drop for StagedFile {
    fn drop(&mut self) {
        if let Some(hidden) = &self.hidden {
            unfinished().remove(&**hidden);
        }
    }
}
