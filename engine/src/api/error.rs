//! Why parsing or running failed.

use std::fmt;

use squid_dl_facts::Diagnostic;

/// The step that failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The program cannot be read, or is wrong.
    Program,
    /// Rows are missing or malformed, or the run names a relation that the program lacks.
    Input,
    /// A rule failed, as by dividing by zero.
    Evaluation,
    /// An output cannot be written.
    Output,
    /// The run took longer than [`Run::timeout`](crate::Run::timeout).
    Timeout,
    /// The run needed more than [`Run::max_memory`](crate::Run::max_memory).
    MemoryLimit,
    /// The [`Run::cancel_flag`](crate::Run::cancel_flag) was set.
    Cancelled,
}

/// One or more errors. It prints as a compiler's do, with source excerpts.
#[derive(Clone)]
pub struct Error {
    kind: ErrorKind,
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Self {
        Self { kind, diagnostics: diagnostics.into_iter().collect() }
    }

    pub(crate) fn input(diagnostic: Diagnostic) -> Self {
        Self::new(ErrorKind::Input, [diagnostic])
    }

    /// The step that failed.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Each error, in the order of the text.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Gives up the errors.
    pub fn into_diagnostics(self) -> Vec<Diagnostic> {
        self.diagnostics
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let texts: Vec<_> = self.diagnostics.iter().map(ToString::to_string).collect();
        f.write_str(&texts.join("\n"))
    }
}

/// Prints as `Display` does, because `unwrap` and a `main` that returns an error show this form.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
