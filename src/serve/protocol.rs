//! What the page and the server say to each other. `page/types.js` is the other side.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use squid_dl_facts::{Diagnostic, Label, Relation, Severity};
use squid_dl_java::{Bookmark, SourceText, Span};
use squid_dl_synth::QueryGraph;
use squid_dl_synth::task::{Answer, CodeExamples, Form, Mark, Task};

use super::results::{Excerpt, Results};
use crate::place::Place;
use crate::task::{Candidate, INLINE_SOURCE};

/// The name under which the text of the Datalog editor appears in diagnostics.
pub(super) const DATALOG_NAME: &str = "<datalog>";

#[derive(Deserialize)]
pub(super) struct ConstructsRequest {
    pub(super) source: String,
}

#[derive(Deserialize)]
pub(super) struct RunRequest {
    pub(super) datalog: String,
    #[serde(default)]
    pub(super) page: usize,
}

#[derive(Deserialize)]
pub(super) struct AnswerRequest {
    pub(super) place: Place,
    pub(super) wanted: bool,
}

/// The user's work. It can name no example file and no other project to open.
#[derive(Deserialize)]
pub(super) struct PageTask {
    description: String,
    source: String,
    marks: Vec<PageMark>,
    answers: Vec<PageAnswer>,
}

#[derive(Deserialize)]
struct PageMark {
    #[serde(flatten)]
    span: Span,
    kind: String,
}

#[derive(Serialize, Deserialize)]
pub(super) struct PageAnswer {
    wanted: bool,
    file: PathBuf,
    kind: String,
    code: String,
    context: Option<String>,
    occurrence: usize,
}

impl PageTask {
    pub(super) fn into_task(self) -> Task {
        let source = SourceText::new(self.source);
        let mut code = CodeExamples::default();
        code.source = Some(source.text().to_owned());
        code.marks = self
            .marks
            .iter()
            .map(|mark| {
                let bookmark = Bookmark::exact(&source, mark.span);
                Mark::new(&mark.kind, bookmark.code, bookmark.occurrence)
            })
            .collect();
        code.answers = self.answers.into_iter().map(Answer::from).collect();
        let mut task = Task::new(Form::Code(code));
        task.description = Some(self.description).filter(|sentence| !sentence.trim().is_empty());
        task
    }
}

impl From<Answer> for PageAnswer {
    fn from(answer: Answer) -> Self {
        let Answer { wanted, file, kind, code, context, occurrence, .. } = answer;
        Self { wanted, file, kind, code, context, occurrence }
    }
}

impl From<PageAnswer> for Answer {
    fn from(page: PageAnswer) -> Self {
        let mut answer = Self::new(page.wanted, page.file, &page.kind, &page.code);
        answer.context = page.context;
        answer.occurrence = page.occurrence;
        answer
    }
}

#[derive(Serialize)]
pub(super) struct ProjectSummary {
    /// What the browser files the user's work under.
    pub(super) id: String,
    pub(super) paths: Vec<String>,
    pub(super) files: usize,
    pub(super) problems: Vec<Problem>,
    pub(super) relations: Vec<RelationSummary>,
}

#[derive(Serialize)]
pub(super) struct RelationSummary {
    name: String,
    doc: String,
    declaration: String,
}

impl RelationSummary {
    pub(super) fn new(relation: &Relation) -> Self {
        Self {
            name: relation.name.clone(),
            doc: relation.doc.clone(),
            declaration: format!("{}\n{}", relation.declaration(), relation.input_directive()),
        }
    }
}

#[derive(Default, Serialize)]
pub(super) struct Outcome {
    pub(super) query: Option<Query>,
    pub(super) results: Option<Results>,
    pub(super) question: Option<Question>,
    pub(super) problems: Vec<Problem>,
}

impl Outcome {
    pub(super) fn add_problems<'a>(
        &mut self,
        diagnostics: impl IntoIterator<Item = &'a Diagnostic>,
    ) {
        self.problems.extend(diagnostics.into_iter().map(Problem::new));
    }
}

#[derive(Serialize)]
pub(super) struct Query {
    reading: String,
    datalog: String,
    graph: Option<QueryGraph>,
}

impl Query {
    pub(super) fn new(candidate: &Candidate) -> Self {
        Self {
            reading: candidate.reading().to_owned(),
            datalog: candidate.datalog(),
            graph: candidate.graph().cloned(),
        }
    }
}

#[derive(Serialize)]
pub(super) struct Question {
    #[serde(rename = "match")]
    pub(super) excerpt: Excerpt,
    /// Whether the best query finds it.
    pub(super) matched: bool,
    /// The reading of a query that does the opposite.
    pub(super) rival: String,
}

#[derive(Serialize)]
pub(super) struct Problem {
    severity: &'static str,
    message: String,
    help: Option<String>,
    editor: Option<&'static str>,
    span: Option<Span>,
}

impl Problem {
    pub(super) fn new(diagnostic: &Diagnostic) -> Self {
        let editor = match diagnostic.location().map(|location| location.path()) {
            Some(INLINE_SOURCE) => Some("example"),
            Some(DATALOG_NAME) => Some("datalog"),
            _ => None,
        };
        let labels = (diagnostic.labels().iter())
            .filter(|label| !label.text.is_empty() || editor.is_none())
            .map(|label| describe_label(label, diagnostic.labels().len() == 1));
        let help: Vec<String> =
            labels.chain(diagnostic.notes().iter().chain(diagnostic.help()).cloned()).collect();
        Self {
            severity: match diagnostic.severity() {
                Severity::Error => "error",
                Severity::Warning => "warning",
            },
            message: diagnostic.message().to_owned(),
            help: (!help.is_empty()).then(|| help.join("\n")),
            editor,
            span: diagnostic.location().map(|location| Span {
                line: location.line() as u32,
                column: location.column() as u32,
                end_line: location.line() as u32,
                end_column: location.end_column() as u32,
            }),
        }
    }
}

/// A remark, with its place unless that is the one underlined in an editor.
fn describe_label(Label { location, text, .. }: &Label, is_only: bool) -> String {
    match location.path() {
        INLINE_SOURCE | DATALOG_NAME if is_only => text.clone(),
        INLINE_SOURCE | DATALOG_NAME => format!("line {}: {text}", location.line()),
        _ => format!("{location} {text}"),
    }
}
