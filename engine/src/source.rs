//! The text of a program's files, and places in it.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use squid_dl_facts::{Diagnostic, Location, decode_text};

use crate::{ir, limits};

/// A range of bytes. The files of a program share one numbering, so a span also says which file it is in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    /// From the start of `self` to the end of `last`. Macros can put the two in any order.
    pub(crate) fn to(self, last: Span) -> Self {
        Self { start: self.start, end: self.end.max(last.end) }
    }
}

/// One file of a program.
#[derive(Debug)]
pub(crate) struct Source {
    pub(crate) name: Arc<str>,
    /// Where the text was read from, if from a file.
    pub(crate) path: Option<PathBuf>,
    pub(crate) text: String,
    /// The number of its first byte.
    pub(crate) start: usize,
    line_starts: OnceLock<Vec<usize>>,
}

impl Source {
    /// Names the file however it was reached, for `.once` and `#pragma once`.
    pub(crate) fn identity(&self) -> Option<PathBuf> {
        self.path.as_ref()?.canonicalize().ok()
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let later = memchr::memchr_iter(b'\n', self.text.as_bytes()).map(|end| end + 1);
            std::iter::once(0).chain(later).collect()
        })
    }

    /// The line that holds `span`, from 1, and how far into it the span starts.
    fn line_of(&self, span: Span) -> (usize, usize) {
        let offset = span.start as usize - self.start;
        let line = self.line_starts().partition_point(|&start| start <= offset);
        (line, offset - self.line_starts()[line - 1])
    }

    fn line(&self, line: usize) -> &str {
        let starts = self.line_starts();
        let end = starts.get(line).copied().unwrap_or(self.text.len());
        self.text[starts[line - 1]..end].trim_end_matches(['\r', '\n'])
    }
}

/// Every file that a program was read from.
#[derive(Debug, Default)]
pub(crate) struct Sources {
    files: Vec<Arc<Source>>,
    end: usize,
}

impl Sources {
    pub(crate) fn add(
        &mut self,
        name: &str,
        path: Option<&Path>,
        text: String,
    ) -> Result<Arc<Source>, Diagnostic> {
        if self.end + text.len() > limits::SOURCE_BYTES {
            return Err(too_large());
        }
        if self.files.len() >= limits::SOURCE_FILES {
            let limit = limits::SOURCE_FILES;
            return Err(Diagnostic::error(format!("the program includes more than {limit} files")));
        }
        let text = without_lone_returns(text);
        let start = self.end;
        // The extra byte gives the end of the file a place of its own.
        self.end += text.len() + 1;
        let (name, path) = (name.into(), path.map(Path::to_owned));
        let source = Arc::new(Source { name, path, text, start, line_starts: OnceLock::new() });
        self.files.push(source.clone());
        Ok(source)
    }

    pub(crate) fn read(&mut self, path: &Path) -> Result<Arc<Source>, Diagnostic> {
        let name = path.display().to_string();
        let failure = |error| Diagnostic::io("read", path, &error);
        let file = File::open(path).map_err(failure)?;
        let limit = limits::SOURCE_BYTES as u64;
        if file.metadata().is_ok_and(|metadata| metadata.len() > limit) {
            return Err(too_large());
        }
        let mut bytes = Vec::new();
        file.take(limit + 1).read_to_end(&mut bytes).map_err(failure)?;
        self.add(&name, Some(path), decode_text(&bytes).into_owned())
    }

    pub(crate) fn file(&self, span: Span) -> &Arc<Source> {
        &self.files[self.files.partition_point(|file| file.start <= span.start as usize) - 1]
    }

    /// The text of `span` as it was written.
    pub(crate) fn text(&self, span: Span) -> &str {
        let file = self.file(span);
        let bound = |position: u32| file.text.floor_char_boundary(position as usize - file.start);
        &file.text[bound(span.start)..bound(span.end)]
    }

    /// `span` with its line of text, for a diagnostic.
    pub(crate) fn excerpt(&self, span: Span) -> Location {
        let file = self.file(span);
        let (line, offset) = file.line_of(span);
        let end = offset + (span.end - span.start) as usize;
        Location::in_line(&file.name, line, file.line(line), offset..end)
    }

    /// The start of `span`, for the core language. The column counts bytes.
    pub(crate) fn location(&self, span: Span) -> ir::Location {
        let file = self.file(span);
        let (line, offset) = file.line_of(span);
        ir::Location { file: file.name.clone(), line: line as u32, column: offset as u32 + 1 }
    }

    /// The rest of the line from a place that [`location`](Self::location) gave.
    pub(crate) fn excerpt_at(&self, location: &ir::Location) -> Option<Location> {
        let file = self.files.iter().find(|file| file.name == location.file)?;
        let (line, offset) = (location.line as usize, location.column.checked_sub(1)? as usize);
        let text = (line <= file.line_starts().len()).then(|| file.line(line))?;
        Some(Location::in_line(&file.name, line, text, offset..text.len()))
    }
}

/// Makes LF of each lone CR if most lines end so. In any other text, a CR may be part of a string.
fn without_lone_returns(text: String) -> String {
    let count = |byte| memchr::memchr_iter(byte, text.as_bytes()).count();
    let returns = count(b'\r');
    if returns == 0 || returns - text.matches("\r\n").count() <= count(b'\n') {
        return text;
    }
    text.replace("\r\n", "\n").replace('\r', "\n")
}

pub(crate) fn too_large() -> Diagnostic {
    let (bytes, tokens) = (limits::SOURCE_BYTES >> 20, limits::TOKENS);
    Diagnostic::error(format!("the program has more than {bytes} MiB or {tokens} tokens"))
        .with_help("move facts into files, and load them with `.input`")
}

/// Finds and reads the files that a program includes.
pub(crate) struct Includes<'a> {
    pub(crate) directories: &'a [PathBuf],
    pub(crate) sandbox: bool,
}

impl Includes<'_> {
    /// Reads `name`, which the directive at `span` asks for from `depth` includes deep.
    pub(crate) fn read(
        &self,
        name: &str,
        span: Span,
        depth: usize,
        sources: &mut Sources,
    ) -> Result<Arc<Source>, Diagnostic> {
        if self.sandbox {
            return Err(Diagnostic::error("this program may not include files"));
        }
        if depth >= limits::INCLUDE_DEPTH {
            let limit = limits::INCLUDE_DEPTH;
            return Err(Diagnostic::error(format!("includes nest more than {limit} deep"))
                .with_help("if a file includes itself, start it with `#pragma once` or `.once`"));
        }
        let includer = sources.file(span).clone();
        let beside = includer.path.as_deref().and_then(Path::parent);
        let given = self.directories.iter().map(PathBuf::as_path);
        let mut candidates = beside.into_iter().chain(given).chain([Path::new("")]);
        match candidates.find(|directory| directory.join(name).is_file()) {
            Some(directory) => sources.read(&directory.join(name)),
            None => Err(Diagnostic::error(format!("cannot find the file `{name}`"))
                .with_help("name its directory with `-I`, or give its path from this file")),
        }
    }
}
