//! A user's verdicts on matches, as a task keeps them.
//!
//! An answer is a [`Bookmark`] in a file. When that is no longer found there, the member that the
//! bookmark saved stands in for the file, as a sketch.

use std::path::{Path, PathBuf};

use squid_dl_facts::Diagnostic;
use squid_dl_java::{Bookmark, Example, Extractor, Project, SourceText, Span};
use squid_dl_synth::task::{Answer, Task};

use crate::files::{is_inside, path_in};
use crate::place::Place;

/// Where an answer's code is today.
pub(super) enum Whereabouts {
    /// In the project's file with this path.
    Project(String, Span),
    Sketch(Example, Span),
    Lost,
}

/// A verdict on `place`, which must be a construct of `project`.
pub(crate) fn record(project: &Project, place: &Place, wanted: bool) -> Result<Answer, Diagnostic> {
    let construct = (project.construct_at(&place.path, &place.kind, place.span))
        .filter(|construct| construct.span() == place.span)
        .ok_or_else(|| {
            Diagnostic::error(format!(
                "{place} is not in the searched code, which may have changed"
            ))
        })?;
    let Bookmark { code, context, occurrence } = Bookmark::of(construct, project, &place.source()?);
    let mut answer = Answer::new(wanted, &place.path, &place.kind, &code);
    (answer.context, answer.occurrence) = (context, occurrence);
    Ok(answer)
}

/// Names the searched tree that holds an answer's file, and makes both paths relative to `base`,
/// or absolute if there is none.
pub(crate) fn relate(answer: &mut Answer, searched: &[PathBuf], base: Option<&Path>) {
    let rebase = |path: &Path| {
        let absolute = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let relative =
            base.and_then(|base| pathdiff::diff_paths(&absolute, base.canonicalize().ok()?));
        relative.map_or(
            absolute,
            |relative| {
                if relative == Path::new("") { ".".into() } else { relative }
            },
        )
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
    let existing = || answers.iter().filter(|answer| task.resolve(&answer.file).is_file());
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
    let bookmark = Bookmark {
        code: answer.code.clone(),
        context: answer.context.clone(),
        occurrence: answer.occurrence,
    };
    let in_project = || {
        let path = path_in(project?, &task.resolve(&answer.file))?;
        let span = bookmark.find(SourceText::read(Path::new(path)).ok()?.text())?;
        Some(Whereabouts::Project(path.to_owned(), span))
    };
    let as_sketch = || {
        let sketch = Example::new(format!("<answer {number}>"), answer.context.as_ref()?);
        let span = bookmark.find(sketch.text())?;
        Some(Whereabouts::Sketch(sketch, span))
    };
    in_project().or_else(as_sketch).unwrap_or(Whereabouts::Lost)
}
