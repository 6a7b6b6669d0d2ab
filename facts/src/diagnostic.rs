//! Errors and warnings that name a place, show it, and say what to do.

use std::fmt;
use std::io;
use std::iter;
use std::ops::Range;
use std::path::Path;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

/// How many bytes of a very long line are kept on each side of the marked text.
const CONTEXT: usize = 200;

/// Whether a diagnostic stops the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// The work goes on.
    Warning,
    /// The work failed.
    Error,
}

/// A stretch of one line of a file, with that line's text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    path: String,
    line: usize,
    column: usize,
    excerpt: String,
    marked: Range<usize>,
}

impl Location {
    /// The bytes `span` of `source`, the whole text of `path`. Only the first line is marked.
    pub fn in_source(path: impl fmt::Display, source: &str, span: Range<usize>) -> Self {
        let start = source.floor_char_boundary(span.start);
        let line_start = source[..start].rfind('\n').map_or(0, |newline| newline + 1);
        let line = 1 + memchr::memchr_iter(b'\n', &source.as_bytes()[..line_start]).count();
        let text = source[line_start..].lines().next().unwrap_or_default();
        Self::in_line(path, line, text, start - line_start..span.end.saturating_sub(line_start))
    }

    /// The bytes `span` of `text`, which is line `line` of `path`, counted from 1.
    pub fn in_line(path: impl fmt::Display, line: usize, text: &str, span: Range<usize>) -> Self {
        let start = text.floor_char_boundary(span.start);
        let end = text.ceil_char_boundary(span.end.clamp(start, start + CONTEXT));
        let from = text.floor_char_boundary(start.saturating_sub(CONTEXT));
        let to = text.ceil_char_boundary(end + CONTEXT);
        Self {
            path: path.to_string(),
            line,
            column: 1 + text[..start].chars().count(),
            excerpt: text[from..to].to_owned(),
            marked: start - from..end - from,
        }
    }

    /// The file, as the user named it.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The first marked character, from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// The character after the last marked one, from 1.
    pub fn end_column(&self) -> usize {
        self.column + self.excerpt[self.marked.clone()].chars().count()
    }

    fn shares_excerpt(&self, other: &Self) -> bool {
        self.line == other.line && self.path == other.path && self.excerpt == other.excerpt
    }

    fn is_clipped(&self) -> bool {
        self.excerpt[..self.marked.start].chars().count() + 1 != self.column
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.path, self.line, self.column)
    }
}

/// A place that a diagnostic points at, and what it says there.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The place.
    pub location: Location,
    /// The remark under it, which may be empty.
    pub text: String,
}

/// An error or a warning for a user. It prints as a compiler's does, with source excerpts.
#[derive(Clone, PartialEq, Eq)]
pub struct Diagnostic {
    severity: Severity,
    message: String,
    labels: Vec<Label>,
    notes: Vec<String>,
    help: Vec<String>,
}

impl Diagnostic {
    /// An error that states its cause.
    pub fn error(message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            help: Vec::new(),
        }
    }

    /// A warning that states its cause.
    pub fn warning(message: impl Into<String>) -> Self {
        Self::error(message).with_severity(Severity::Warning)
    }

    /// The error "cannot `action` `path`", with the system's reason.
    pub fn io(action: &str, path: &Path, error: &io::Error) -> Self {
        let reason = error.to_string();
        let reason = reason.split(" (os error").next().unwrap_or_default();
        Self::error(format!("cannot {action} {}: {reason}", path.display()))
    }

    /// Turns an error into a warning, or the reverse.
    #[must_use]
    pub fn with_severity(mut self, severity: Severity) -> Self {
        self.severity = severity;
        self
    }

    /// Points at `location`. The first place is the diagnostic's own; later ones explain it.
    #[must_use]
    pub fn at(self, location: Location) -> Self {
        self.with_label(location, "")
    }

    /// Points at `location`, with a remark under it.
    #[must_use]
    pub fn with_label(mut self, location: Location, text: impl Into<String>) -> Self {
        self.labels.push(Label { location, text: text.into() });
        self
    }

    /// Adds a fact that explains the cause.
    #[must_use]
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Says what to do.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help.push(help.into());
        self
    }

    /// Asks "did you mean", if there is a name to offer.
    #[must_use]
    pub fn with_suggestion(self, name: Option<&str>) -> Self {
        match name {
            Some(name) => self.with_help(format!("did you mean `{name}`?")),
            None => self,
        }
    }

    /// Whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The headline.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The place that the diagnostic is about.
    pub fn location(&self) -> Option<&Location> {
        self.labels.first().map(|label| &label.location)
    }

    /// Every place that it points at.
    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    /// The facts that explain the cause.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// What to do.
    pub fn help(&self) -> &[String] {
        &self.help
    }

    /// The whole message with terminal colours. `Display` gives it without.
    pub fn styled(&self) -> String {
        self.render(&Renderer::styled())
    }

    fn render(&self, renderer: &Renderer) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        // The renderer would count columns from the start of a clipped excerpt.
        let clipped = self.location().filter(|location| location.is_clipped());
        let title = match clipped {
            Some(location) => format!("{location}: {}", self.message),
            None => self.message.clone(),
        };
        let group = Group::with_title(level.primary_title(title));
        let notes = self.notes.iter().map(|note| (Level::NOTE, printable(note)));
        let remarks = notes.chain(self.help.iter().map(|help| (Level::HELP, printable(help))));
        if self.labels.is_empty() {
            // Inside the group, remarks would hang from the margin of an excerpt that is not there.
            let remarks =
                remarks.map(|(level, text)| Group::with_title(level.secondary_title(text)));
            let lines = iter::once(group).chain(remarks).map(|group| renderer.render(&[group]));
            return lines.collect::<Vec<_>>().join("\n");
        }
        let remarks = remarks.map(|(level, text)| level.message(text));
        renderer.render(&[group.elements(self.snippets()).elements(remarks)])
    }

    /// One excerpt for each run of labels on the same line.
    fn snippets(&self) -> impl Iterator<Item = Snippet<'_, Annotation<'_>>> {
        let mut kinds =
            iter::once(AnnotationKind::Primary).chain(iter::repeat(AnnotationKind::Context));
        self.labels.chunk_by(|a, b| a.location.shares_excerpt(&b.location)).map(move |labels| {
            let annotations =
                labels.iter().zip(&mut kinds).map(|(Label { location, text }, kind)| {
                    kind.span(location.marked.clone())
                        .label((!text.is_empty()).then_some(text.as_str()))
                });
            let location = &labels[0].location;
            Snippet::source(location.excerpt.as_str())
                .path((!location.is_clipped()).then_some(location.path.as_str()))
                .line_start(location.line)
                .annotations(annotations)
        })
    }
}

/// The renderer passes notes through as they are, and they may quote a user's control characters.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n' && c != '\t', "\u{FFFD}")
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(&Renderer::plain()))
    }
}

/// Prints as `Display` does, because `unwrap` and a `main` that returns an error show this form.
impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Diagnostic {}
