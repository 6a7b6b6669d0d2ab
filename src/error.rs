//! How a command ends: its exit status, or an error to show.

use std::io;
use std::path::Path;
use std::process::ExitCode;

use squid_dl_facts::Diagnostic;

use crate::terminal;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// The exit status, as grep's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Done = 0,
    /// No match, or no query that fits.
    NotFound = 1,
    Failed = 2,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

/// Why a command stops early.
#[derive(Debug)]
pub(crate) enum Error {
    /// Something is wrong with the input or the surroundings.
    Failed(Vec<Diagnostic>),
    /// The task is well formed, but no query fits it.
    NoQuery(Diagnostic),
    /// Whoever read stdout has seen enough.
    ClosedPipe,
}

impl Error {
    /// An error with no place to point at.
    pub(crate) fn message(message: impl Into<String>) -> Self {
        Diagnostic::error(message).into()
    }

    /// The error "cannot `action` `path`".
    pub(crate) fn file(action: &str, path: &Path, error: &io::Error) -> Self {
        Diagnostic::io(action, path, error).into()
    }

    pub(crate) fn diagnostics(&self) -> &[Diagnostic] {
        match self {
            Self::Failed(diagnostics) => diagnostics,
            Self::NoQuery(diagnostic) => std::slice::from_ref(diagnostic),
            Self::ClosedPipe => &[],
        }
    }

    /// Shows the error and gives the status to exit with.
    pub(crate) fn report(self) -> Status {
        terminal::report(self.diagnostics());
        match self {
            Self::Failed(_) => Status::Failed,
            Self::NoQuery(_) => Status::NotFound,
            Self::ClosedPipe => Status::Done,
        }
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Failed(vec![diagnostic])
    }
}

impl From<Vec<Diagnostic>> for Error {
    fn from(diagnostics: Vec<Diagnostic>) -> Self {
        Self::Failed(diagnostics)
    }
}

/// For writes to stdout only. An error about a file must name it: see [`Error::file`].
impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::file("write to", Path::new("standard output"), &error),
        }
    }
}
