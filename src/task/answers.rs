//! Records a verdict on a match by its text rather than its line, and finds that text again.
//!
//! An answer holds the construct's code and the member around it. It is looked for in three steps:
//! that member, wherever it has moved in the file; the construct's line, if the member was edited;
//! and failing both, the saved member itself, as a sketch.

use std::collections::HashSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

use squid_dl_facts::{Diagnostic, Value, read_text};
use squid_dl_java::{Construct, Extractor, Project};
use squid_dl_synth::task::{Answer, Mark, Task};

use crate::files::{is_inside, path_in};
use crate::place::{Place, SourceText, Span};

const MEMBER_KINDS: [&str; 6] = [
    "method",
    "constructor",
    "compact_constructor",
    "field",
    "enum_constant",
    "initializer_block",
];
/// A longer construct is recorded by its opening alone.
const MAX_CODE_LINES: u32 = 12;
/// A longer member would swamp the task file, and is left out.
const MAX_CONTEXT_LINES: u32 = 150;

/// Some code, at a known place in a text.
pub(super) struct Anchor {
    pub(super) path: String,
    pub(super) source: SourceText,
    code: Range<usize>,
}

/// Where an answer's code is today.
pub(super) enum Whereabouts {
    Project(Anchor),
    Sketch(Anchor),
    Lost,
}

impl Anchor {
    fn new(path: &str, text: &str, start: usize, code: &str) -> Self {
        Self {
            path: path.to_owned(),
            source: SourceText::new(text.to_owned()),
            code: start..start + code.len(),
        }
    }

    pub(super) fn at_occurrence(
        path: &str,
        text: &str,
        code: &str,
        occurrence: usize,
    ) -> Option<Self> {
        let start = occurrences(text, code).nth(occurrence.checked_sub(1)?)?;
        Some(Self::new(path, text, start, code))
    }

    /// The smallest construct of this kind that opens with the code.
    pub(super) fn construct<'a>(&self, project: &'a Project, kind: &str) -> Option<Construct<'a>> {
        let code = self.source.span(self.code.clone());
        (project.constructs(&self.path).into_iter())
            .filter(|construct| {
                construct.kind == kind
                    && (construct.line, construct.column) == (code.line, code.column)
            })
            .filter(|construct| Span::from(construct).contains(code))
            .min_by_key(|construct| (construct.end_line, construct.end_column))
    }
}

/// Where `code` starts in `text`, overlaps included.
fn occurrences(text: &str, code: &str) -> impl Iterator<Item = usize> {
    let after = move |from: usize| Some(from + text.get(from..)?.find(code)?);
    std::iter::successors(after(0), move |&start| {
        after(start + text[start..].chars().next()?.len_utf8())
    })
}

/// Which occurrence of `code`, counted from 1, is the one at `start`.
fn occurrence_at(text: &str, code: &str, start: usize) -> usize {
    1 + occurrences(text, code)
        .take_while(|&found| found < start)
        .count()
}

/// Answers must not depend on how a checkout ends its lines.
fn read_with_plain_line_ends(path: &str) -> Result<String, Diagnostic> {
    Ok(read_text(Path::new(path))?
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}

/// The mark on the construct of this kind and span in an example.
pub(crate) fn mark(source: &SourceText, span: Span, kind: &str) -> Mark {
    let code = source.slice(span);
    Mark::new(
        kind,
        code,
        occurrence_at(source.text(), code, source.range(span).start),
    )
}

/// A verdict on `place`, which must be a construct of `project`.
pub(crate) fn record(project: &Project, place: &Place, wanted: bool) -> Result<Answer, Diagnostic> {
    let constructs = project.constructs(&place.path);
    if !constructs
        .iter()
        .any(|construct| Span::from(construct) == place.span && construct.kind == place.kind)
    {
        return Err(Diagnostic::error(format!(
            "{place} is not in the searched code, which may have changed"
        )));
    }
    let source = SourceText::new(read_with_plain_line_ends(&place.path)?);
    let mut range = source.range(place.span);
    if place.span.end_line - place.span.line >= MAX_CODE_LINES {
        range.end = source.line_range(source.headline(place.span)).end;
    }
    let code = &source.text()[range.clone()];
    let context = (constructs.iter().rev())
        .filter(|construct| MEMBER_KINDS.contains(&construct.kind))
        .map(Span::from)
        .find(|member| member.contains(place.span))
        .filter(|member| member.end_line - member.line < MAX_CONTEXT_LINES)
        .map(|member| source.range(member))
        .filter(|member| occurrences(source.text(), &source.text()[member.clone()]).count() == 1);

    let mut answer = Answer::new(wanted, &place.path, &place.kind, code);
    let scope = context.clone().map_or(0, |context| context.start);
    answer.occurrence = occurrence_at(&source.text()[scope..], code, range.start - scope);
    answer.context = context.map(|context| source.text()[context].to_owned());
    Ok(answer)
}

/// Names the searched tree that holds an answer's file, and makes both paths relative to `base`,
/// or absolute if there is none.
pub(crate) fn anchor(answer: &mut Answer, searched: &[PathBuf], base: Option<&Path>) {
    let rebase = |path: &Path| {
        let absolute = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let relative =
            base.and_then(|base| pathdiff::diff_paths(&absolute, base.canonicalize().ok()?));
        relative.map_or(absolute, |relative| {
            if relative == Path::new("") {
                ".".into()
            } else {
                relative
            }
        })
    };
    let holds = |root: &&PathBuf| is_inside(&answer.file, root);
    answer.project = searched.iter().find(holds).map(|root| rebase(root));
    answer.file = rebase(&answer.file);
}

/// Opens the project that the answers name, unless the searched one has their files.
pub(super) fn open_project(
    task: &Task,
    answers: &[Answer],
    searched: Option<&Project>,
    extractor: &Extractor,
) -> Option<Project> {
    let is_searched = |answer: &Answer| {
        searched.is_some_and(|project| path_in(project, &task.resolve(&answer.file)).is_some())
    };
    let existing = || {
        answers
            .iter()
            .filter(|answer| task.resolve(&answer.file).is_file())
    };
    if existing().all(|answer| is_searched(answer) || answer.project.is_none()) {
        return None;
    }
    let mut roots: Vec<PathBuf> = existing()
        .map(|answer| task.resolve(answer.project.as_ref().unwrap_or(&answer.file)))
        .collect();
    roots.sort();
    roots.dedup();
    extractor.open(&roots).ok()
}

/// Looks for the code of the task's answer `number`. Only files of `project` are read.
pub(super) fn find(
    task: &Task,
    answer: &Answer,
    number: usize,
    project: Option<&Project>,
) -> Whereabouts {
    let in_project = || {
        let path = path_in(project?, &task.resolve(&answer.file))?;
        let text = read_with_plain_line_ends(path).ok()?;
        Some(Anchor::new(
            path,
            &text,
            find_in_text(answer, &text)?,
            &answer.code,
        ))
    };
    let as_sketch = || {
        Anchor::at_occurrence(
            &format!("<answer {number}>"),
            answer.context.as_ref()?,
            &answer.code,
            answer.occurrence,
        )
    };
    (in_project().map(Whereabouts::Project))
        .or_else(|| as_sketch().map(Whereabouts::Sketch))
        .unwrap_or(Whereabouts::Lost)
}

fn find_in_text(answer: &Answer, text: &str) -> Option<usize> {
    let nth = |text: &str| occurrences(text, &answer.code).nth(answer.occurrence.checked_sub(1)?);
    let Some(context) = &answer.context else {
        return nth(text);
    };
    let start = nth(context)?;
    if let Some(member) = text.find(context.as_str()) {
        return Some(member + start);
    }
    let end = start + answer.code.len();
    let before = context[..start].rsplit('\n').next()?.trim_start();
    let after = context[end..].split('\n').next()?.trim_end();
    let lines = &context[start - before.len()..end + after.len()];
    let found: Vec<usize> = occurrences(text, lines).take(2).collect();
    (found.len() == 1).then(|| found[0] + before.len())
}

/// Whether any of `nodes` lies in `outer`.
pub(super) fn holds_any(project: &Project, outer: &Construct, nodes: &HashSet<Value>) -> bool {
    (project.constructs(outer.path).iter())
        .any(|inner| nodes.contains(&inner.node) && Span::from(outer).contains(inner.into()))
}
