//! Collects the errors and warnings of all passes, and turns them into diagnostics at the end.

use foldhash::HashSet;
use squid_dl_facts::{Diagnostic, Severity, nearest};

use crate::source::{Sources, Span};
use crate::{Warning, limits};

/// A pass gave up, and has reported why.
#[derive(Debug)]
pub(crate) struct Stopped;

/// One error or warning that is still being described.
pub(crate) struct Problem {
    span: Span,
    /// Absent if the problem will not be shown: it is muted, repeated or one too many.
    diagnostic: Option<Diagnostic>,
    remark: String,
    related: Vec<(Span, String)>,
}

impl Problem {
    fn new(span: Span, diagnostic: Option<Diagnostic>) -> Self {
        Self { span, diagnostic, remark: String::new(), related: Vec::new() }
    }

    fn change(&mut self, change: impl FnOnce(Diagnostic) -> Diagnostic) -> &mut Self {
        self.diagnostic = self.diagnostic.take().map(change);
        self
    }

    /// Sets the text under the problem's own place.
    pub(crate) fn remark(&mut self, text: impl Into<String>) -> &mut Self {
        self.remark = text.into();
        self
    }

    /// Points at another place that explains the problem.
    pub(crate) fn related(&mut self, span: Span, text: impl Into<String>) -> &mut Self {
        if self.diagnostic.is_some() {
            self.related.push((span, text.into()));
        }
        self
    }

    pub(crate) fn note(&mut self, text: impl Into<String>) -> &mut Self {
        self.change(|diagnostic| diagnostic.with_note(text))
    }

    pub(crate) fn help(&mut self, text: impl Into<String>) -> &mut Self {
        self.change(|diagnostic| diagnostic.with_help(text))
    }

    /// Offers the candidate that `wrong` may be a misspelling of.
    pub(crate) fn suggest<'a>(
        &mut self,
        wrong: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> &mut Self {
        self.change(|diagnostic| diagnostic.with_suggestion(nearest(wrong, candidates)))
    }
}

/// What is wrong with a program so far.
pub(crate) struct Report {
    problems: Vec<Problem>,
    /// Lowerings copy rules, and each copy would repeat the faults of the original.
    seen: HashSet<(Span, String)>,
    hidden: Problem,
    errors: usize,
    warnings: usize,
    muted: Vec<Warning>,
    copied: usize,
}

impl Report {
    pub(crate) fn new(muted: Vec<Warning>) -> Self {
        Self {
            problems: Vec::new(),
            seen: HashSet::default(),
            hidden: Problem::new(Span::default(), None),
            errors: 0,
            warnings: 0,
            muted,
            copied: 0,
        }
    }

    pub(crate) fn error(&mut self, span: Span, message: impl Into<String>) -> &mut Problem {
        self.add(span, Diagnostic::error(message))
    }

    pub(crate) fn warn(
        &mut self,
        warning: Warning,
        span: Span,
        message: impl Into<String>,
    ) -> &mut Problem {
        if self.is_muted(warning) {
            return &mut self.hidden;
        }
        self.add(span, Diagnostic::warning(message))
    }

    pub(crate) fn is_muted(&self, warning: Warning) -> bool {
        self.muted.contains(&warning)
    }

    pub(crate) fn mute(&mut self, warnings: &[Warning]) {
        self.muted.extend(warnings);
    }

    /// Places a diagnostic that has no place yet at `span`.
    pub(crate) fn add(&mut self, span: Span, diagnostic: Diagnostic) -> &mut Problem {
        if !self.seen.insert((span, diagnostic.message().to_owned())) {
            return &mut self.hidden;
        }
        let count = match diagnostic.severity() {
            Severity::Error => &mut self.errors,
            Severity::Warning => &mut self.warnings,
        };
        *count += 1;
        if *count > limits::DIAGNOSTICS {
            return &mut self.hidden;
        }
        self.problems.push_mut(Problem::new(span, Some(diagnostic)))
    }

    /// Stops if there is any error, since later passes rely on what earlier ones checked.
    pub(crate) fn checkpoint(&self) -> Result<(), Stopped> {
        if self.errors == 0 { Ok(()) } else { Err(Stopped) }
    }

    /// Accounts for `terms` that the pass for `what` is about to copy, within [`limits::COPIED_TERMS`].
    pub(crate) fn copy(&mut self, terms: usize, what: &str, span: Span) -> Result<(), Stopped> {
        self.copied = self.copied.saturating_add(terms);
        if self.copied <= limits::COPIED_TERMS {
            return Ok(());
        }
        let limit = limits::COPIED_TERMS;
        self.error(span, format!("expanding {what} makes the program larger than {limit} terms"))
            .help("give the repeated part an ordinary relation of its own");
        Err(Stopped)
    }

    /// The diagnostics in the order of the text. Errors hide warnings, which often follow from them.
    pub(crate) fn finish(mut self, sources: &Sources) -> Vec<Diagnostic> {
        let (severity, count, noun) = match self.errors {
            0 => (Severity::Warning, self.warnings, "warnings"),
            errors => (Severity::Error, errors, "errors"),
        };
        self.problems.sort_by_key(|problem| problem.span.start);
        let place = |problem: Problem| {
            let diagnostic = problem.diagnostic.filter(|found| found.severity() == severity)?;
            let labels = std::iter::once((problem.span, problem.remark)).chain(problem.related);
            Some(labels.fold(diagnostic, |diagnostic, (span, text)| {
                diagnostic.with_label(sources.excerpt(span), text)
            }))
        };
        let mut diagnostics: Vec<_> = self.problems.into_iter().filter_map(place).collect();
        if count > limits::DIAGNOSTICS {
            let message = format!("{} more {noun} are not shown", count - limits::DIAGNOSTICS);
            diagnostics.push(Diagnostic::error(message).with_severity(severity));
        }
        diagnostics
    }
}

/// "1 column", "2 columns".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
