//! Turns marked Java and a user's answers into labelled facts, and failures into messages.

use std::collections::HashSet;

use squid_dl_facts::{Database, Diagnostic, Location, Value};
use squid_dl_java::{Bookmark, Construct, Example, Extractor, Mark, Project, SourceText};
use squid_dl_synth::task::{CodeExamples, Task};
use squid_dl_synth::{Examples, Failure, Options, Synthesizer, Vocabulary};

use super::Solution;
use super::answers::{self, Whereabouts};
use crate::error::{Error, Result};
use crate::place::{Place, spoken};

/// The name of the example that a task holds as text.
pub(crate) const INLINE_SOURCE: &str = "<example>";

/// How many marks a message points at.
const MAX_SHOWN: usize = 6;

pub(super) fn solve(
    task: &Task,
    code: &CodeExamples,
    options: Options,
    extractor: &Extractor,
    searched: Option<&Project>,
) -> Result<Solution> {
    let mut lesson = Lesson::gather(task, code, extractor, searched)?;
    let database = lesson.project.full_database()?;
    let mut labels = Examples::new();
    lesson.label_marks(task, code, &mut labels)?;
    lesson.label_answers(task, code, &database, &mut labels);

    let mut vocabulary = Vocabulary::parse(squid_dl_java::VOCABULARY, database.schema())?;
    vocabulary.add_words(&task.words).map_err(|error| task.point_at(error, "words", None))?;
    let mut synthesizer = Synthesizer::new(&database, &vocabulary).options(options);
    if let Some(sentence) =
        task.description.as_deref().filter(|sentence| !sentence.trim().is_empty())
    {
        synthesizer = synthesizer.sentence(sentence);
    }
    if let Some(kind) = &code.kind {
        synthesizer = synthesizer.kind(kind);
    }
    match synthesizer.run(&labels) {
        Ok(synthesis) => Ok(Solution::over_code(&synthesis, lesson.warnings)),
        Err(failure) => Err(lesson.explain(task, failure)),
    }
}

/// Everything to learn from, as one small project.
struct Lesson {
    project: Project,
    /// The marked examples, and then the sketches that stand in for answers whose code is gone.
    examples: Vec<Example>,
    marked: usize,
    /// Where each of the task's answers is now.
    answers: Vec<Whereabouts>,
    /// The outermost construct of each mark.
    wanted: Vec<Value>,
    warnings: Vec<Diagnostic>,
}

impl Lesson {
    fn gather(
        task: &Task,
        code: &CodeExamples,
        extractor: &Extractor,
        searched: Option<&Project>,
    ) -> Result<Self> {
        let mut examples = (code.examples.iter())
            .map(|path| Example::read(&task.resolve(path)))
            .collect::<Result<Vec<_>, _>>()?;
        examples.extend(code.source.iter().map(|text| Example::new(INLINE_SOURCE, text)));
        let marked = examples.len();

        let opened = answers::open_project(task, &code.answers, searched, extractor);
        let home = opened.as_ref().or(searched);
        let answers: Vec<Whereabouts> = (code.answers.iter().zip(1..))
            .map(|(answer, number)| answers::find(task, answer, number, home))
            .collect();
        let mut files = Vec::new();
        for answer in &answers {
            match answer {
                Whereabouts::Project(path, _) => files.push(path.as_str()),
                Whereabouts::Sketch(sketch, _) => examples.push(sketch.clone()),
                Whereabouts::Lost => {}
            }
        }
        files.sort_unstable();
        files.dedup();
        let project = match home {
            Some(home) if !files.is_empty() => home.excerpt(&files, &examples)?,
            _ => extractor.examples(&examples)?,
        };
        let said = searched.map(Project::warnings).unwrap_or_default();
        let warnings =
            project.warnings().into_iter().filter(|warning| !said.contains(warning)).collect();
        Ok(Self { project, examples, marked, answers, wanted: Vec::new(), warnings })
    }

    /// What starts on a marked line may be wanted, what is marked exactly is, and the rest is not.
    fn label_marks(
        &mut self,
        task: &Task,
        code: &CodeExamples,
        labels: &mut Examples,
    ) -> Result<()> {
        let examples = &self.examples[..self.marked];
        let has_positive = !code.marks.is_empty()
            || code.answers.iter().any(|answer| answer.wanted)
            || examples.iter().any(Example::has_marks);
        let exact = self.exact_marks(task, code)?;
        for &node in &exact {
            labels.positive([node]);
            self.wanted.push(node);
        }
        for example in examples {
            let marks =
                if has_positive && !example.has_marks() { Vec::new() } else { example.marks()? };
            let constructs = self.project.constructs(example.name());
            let source = SourceText::new(example.text());
            // A mark may also stand between a declaration's annotations and its header.
            let headed: Vec<(&Construct, u32)> = (constructs.iter())
                .map(|construct| (construct, source.headline(construct.span())))
                .collect();
            let is_under = |&(construct, headline): &(&Construct, u32), mark: &Mark| {
                [construct.line, headline].contains(&mark.line)
                    || mark.comment == Some(construct.line)
            };
            for mark in &marks {
                let mut group: Vec<&Construct> = (headed.iter())
                    .filter(|entry| is_under(entry, mark))
                    .map(|&(construct, _)| construct)
                    .collect();
                // A comment above the code is the last thing to be meant.
                group.sort_by_key(|construct| mark.comment == Some(construct.line));
                let group: Vec<Value> = group.iter().map(|construct| construct.node).collect();
                let outermost =
                    group.first().ok_or_else(|| nothing_starts_on(example, &source, mark.line))?;
                self.wanted.push(*outermost);
                labels.positive(group);
            }
            let unmarked = (headed.iter())
                .filter(|entry| !marks.iter().any(|mark| is_under(entry, mark)))
                .map(|(construct, _)| construct.node);
            labels.negative(unmarked.filter(|node| !exact.contains(node)));
        }
        Ok(())
    }

    fn exact_marks(&self, task: &Task, code: &CodeExamples) -> Result<Vec<Value>, Diagnostic> {
        let text = code.source.as_deref().unwrap_or_default();
        let nodes = code.marks.iter().enumerate().map(|(index, mark)| {
            let bookmark =
                Bookmark { code: mark.code.clone(), context: None, occurrence: mark.occurrence };
            let construct = (bookmark.find(text))
                .and_then(|span| self.project.construct_at(INLINE_SOURCE, &mark.kind, span));
            construct.map(|construct| construct.node).ok_or_else(|| {
                let message = format!("the source has no such {}", spoken(&mark.kind));
                task.point_at(Diagnostic::error(message), "marks", Some(index))
            })
        });
        nodes.collect()
    }

    fn label_answers(
        &mut self,
        task: &Task,
        code: &CodeExamples,
        database: &Database,
        labels: &mut Examples,
    ) {
        let unresolved: HashSet<Value> = database
            .table("unresolved")
            .map_or(&[][..], |table| table.values())
            .iter()
            .copied()
            .collect();
        let is_resolved = |outer: &Construct| {
            !(self.project.constructs(outer.path).iter()).any(|inner| {
                unresolved.contains(&inner.node) && outer.span().contains(inner.span())
            })
        };
        for (index, (answer, whereabouts)) in code.answers.iter().zip(&self.answers).enumerate() {
            let at = |path, span| self.project.construct_at(path, &answer.kind, span);
            let construct = match whereabouts {
                Whereabouts::Project(path, span) => at(path.as_str(), *span),
                // Out of its file, wanted code may lack the very types that made it wanted.
                Whereabouts::Sketch(sketch, span) => at(sketch.name(), *span)
                    .filter(|construct| !answer.wanted || is_resolved(construct)),
                Whereabouts::Lost => None,
            };
            match construct {
                Some(construct) if answer.wanted => labels.positive([construct.node]),
                Some(construct) => labels.negative([construct.node]),
                None => {
                    let message = format!(
                        "an answer is ignored, since its code is no longer in {}",
                        answer.file.display()
                    );
                    self.warnings.push(task.point_at(
                        Diagnostic::warning(message),
                        "answers",
                        Some(index),
                    ));
                    continue;
                }
            };
        }
    }

    fn explain(&self, task: &Task, failure: Failure) -> Error {
        // What could not be read or resolved is a likely cause.
        let diagnostic = (self.warnings.iter())
            .fold(Diagnostic::error(failure.to_string()), |error, warning| {
                error.with_note(warning.message())
            });
        Error::NoQuery(match failure {
            Failure::UnknownKind { name, nearest } => {
                let error = Diagnostic::error(format!("`{name}` is not a kind of construct"));
                let error = task.point_at(error, "kind", None);
                return error.with_suggestion(nearest.as_deref()).into();
            }
            Failure::NoPositive | Failure::Engine(_) => return diagnostic.into(),
            Failure::Indistinguishable { positive, negative } => {
                let diagnostic = self.point_at(diagnostic, positive, "this is wanted");
                (self.point_at(diagnostic, negative, "this is unwanted")).with_help(
                    "mark both or neither, or make them differ in what you are looking for",
                )
            }
            Failure::NoCommonKind { .. } => (self.wanted.iter().take(MAX_SHOWN))
                .fold(diagnostic, |diagnostic, &node| {
                    self.point_at(diagnostic, node, "this is wanted")
                })
                .with_help("mark constructs of one kind, or name the kind with --kind"),
            Failure::Bounds { .. } => diagnostic
                .with_help("raise -K and --max-size, or look for an example that lacks its mark"),
            Failure::Timeout(_) => {
                diagnostic.with_help("allow more time with --timeout, or say more in the sentence")
            }
            _ => diagnostic,
        })
    }

    fn point_at(&self, diagnostic: Diagnostic, node: Value, remark: &str) -> Diagnostic {
        let Some(place) = self.project.locate(node).map(Place::from) else {
            return diagnostic;
        };
        let source = match self.examples.iter().find(|example| example.name() == place.path) {
            Some(example) => Ok(SourceText::new(example.text())),
            None => place.source(),
        };
        match source {
            Ok(source) => diagnostic.with_label(source.location(&place.path, place.span), remark),
            Err(_) => diagnostic.with_note(format!("{place}: {remark}")),
        }
    }
}

fn nothing_starts_on(example: &Example, source: &SourceText, line: u32) -> Diagnostic {
    let text = source.line(line);
    let location = Location::in_line(
        example.name(),
        line as usize,
        text,
        text.len() - text.trim_start().len()..text.len(),
    );
    Diagnostic::error("no construct starts on this marked line")
        .at(location)
        .with_help("put the mark above the line where the construct starts")
}
