//! Task files: a sentence with examples, either in source code or as rows of a fact directory.
//!
//! ```
//! use squid_dl_synth::task::{Form, Task};
//!
//! let task = Task::parse("description: Public methods\nexamples: Main.java\n", "tasks/a.yaml")?;
//! let Form::Code(code) = &task.form else { panic!("the examples are source files") };
//! assert_eq!(task.resolve(&code.examples[0]), std::path::Path::new("tasks/Main.java"));
//! # Ok::<(), squid_dl_facts::Diagnostic>(())
//! ```

mod read;
mod write;
mod yaml;

use std::path::{Path, PathBuf};

use squid_dl_facts::{Diagnostic, read_text};

pub(crate) use yaml::Step;

/// The largest task file, in bytes. More rows than this belong in a file of rows.
const MAX_BYTES: u64 = 16 << 20;

/// What a task file says. Paths are as written; [`Task::resolve`] makes them usable.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Task {
    /// The sentence.
    pub description: Option<String>,
    /// The examples.
    pub form: Form,
    /// What a query may use beyond joins.
    pub allow: Allow,
    /// Further words for a `relation` or a `relation.column`.
    pub words: Vec<(String, Vec<String>)>,
    path: PathBuf,
    text: String,
}

/// The two ways to give examples.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Form {
    /// Marked lines of source code.
    Code(CodeExamples),
    /// Rows of a relation.
    Facts(RowExamples),
}

/// Examples in source code.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CodeExamples {
    /// Files with marks.
    pub examples: Vec<PathBuf>,
    /// The text of one more such file.
    pub source: Option<String>,
    /// Constructs in `source` that are wanted, besides those on its marked lines.
    pub marks: Vec<Mark>,
    /// The kind of construct that is sought.
    pub kind: Option<String>,
    /// Verdicts on matches in the searched code.
    pub answers: Vec<Answer>,
}

/// A wanted construct in a task's own source text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mark {
    /// The kind of construct.
    pub kind: String,
    /// Its source text.
    pub code: String,
    /// Which occurrence of `code` is meant, from 1.
    pub occurrence: usize,
}

impl Mark {
    /// Marks the construct of this `kind` at an `occurrence` of `code`.
    pub fn new(kind: impl Into<String>, code: impl Into<String>, occurrence: usize) -> Self {
        Self { kind: kind.into(), code: code.into(), occurrence }
    }
}

/// A verdict on one construct. It has no line number, so that it outlives edits to the file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// Whether the query must find the construct, or must not.
    pub wanted: bool,
    /// The file that holds it.
    pub file: PathBuf,
    /// The tree in which that file's names are resolved.
    pub project: Option<PathBuf>,
    /// The kind of construct.
    pub kind: String,
    /// Its source text.
    pub code: String,
    /// The source text of the member around it.
    pub context: Option<String>,
    /// Which occurrence of `code` in the context is meant, from 1.
    pub occurrence: usize,
}

impl Answer {
    /// A verdict on the first construct of this `kind` in `file` whose text is `code`.
    pub fn new(wanted: bool, file: impl Into<PathBuf>, kind: &str, code: &str) -> Self {
        let (file, kind, code) = (file.into(), kind.to_owned(), code.to_owned());
        Self { wanted, file, project: None, kind, code, context: None, occurrence: 1 }
    }
}

/// Examples as rows over a fact directory.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RowExamples {
    /// The fact directory.
    pub facts: PathBuf,
    /// The file with its declarations, where that is not the directory's own.
    pub schema: Option<PathBuf>,
    /// An input relation to select rows from, or a relation with no facts to derive.
    pub target: String,
    /// The rows that the query must give.
    pub positive: Rows,
    /// The rows that it must not give; `None` stands for all that are not positive.
    pub negative: Option<Rows>,
    /// Verdicts on rows of the searched facts.
    pub answers: Vec<RowAnswer>,
}

/// Rows of a target.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rows {
    /// Rows or keys, each as its fields.
    Listed(Vec<Vec<String>>),
    /// A file of rows or keys, laid out like a fact file.
    File(PathBuf),
}

/// A verdict on one row, which is one more positive or negative.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RowAnswer {
    /// Whether the query must give the row, or must not.
    pub wanted: bool,
    /// The row's fields.
    pub row: Vec<String>,
}

impl RowAnswer {
    /// A verdict on `row`.
    pub fn new(wanted: bool, row: Vec<String>) -> Self {
        Self { wanted, row }
    }
}

/// What a query may use beyond joins. The default is everything.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Allow {
    /// Tests of a symbol against a constant text.
    pub strings: bool,
    /// Conditions that must fail.
    pub negation: bool,
    /// Alternatives, and unions of rules.
    pub disjunction: bool,
    /// Inequalities, counts, and tests of a number against a constant.
    pub comparison: bool,
}

impl Allow {
    /// Everything.
    pub const ALL: Self =
        Self { strings: true, negation: true, disjunction: true, comparison: true };
    /// Joins alone.
    pub const JOINS: Self =
        Self { strings: false, negation: false, disjunction: false, comparison: false };

    /// What both allow.
    pub(crate) fn and(self, other: Self) -> Self {
        Self {
            strings: self.strings && other.strings,
            negation: self.negation && other.negation,
            disjunction: self.disjunction && other.disjunction,
            comparison: self.comparison && other.comparison,
        }
    }

    /// Each switch under its name in a task file.
    fn switches(&mut self) -> [(&'static str, &mut bool); 4] {
        [
            ("strings", &mut self.strings),
            ("negation", &mut self.negation),
            ("disjunction", &mut self.disjunction),
            ("comparison", &mut self.comparison),
        ]
    }
}

impl Default for Allow {
    fn default() -> Self {
        Self::ALL
    }
}

impl Task {
    /// A task that comes from no file, with no sentence and the defaults.
    pub fn new(form: Form) -> Self {
        let (path, text) = Default::default();
        Self { description: None, form, allow: Allow::ALL, words: Vec::new(), path, text }
    }

    /// Reads a task file in any common encoding.
    pub fn read(path: &Path) -> Result<Self, Diagnostic> {
        if path.metadata().is_ok_and(|metadata| metadata.len() > MAX_BYTES) {
            let message = format!("{} is larger than {} MB", path.display(), MAX_BYTES >> 20);
            return Err(Diagnostic::error(message)
                .with_help("give many rows in a file of their own: `positive: rows.tsv`"));
        }
        Self::parse(&read_text(path)?, path)
    }

    /// Reads `text` as the content of the task file `path`.
    pub fn parse(text: &str, path: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        read::task(text.strip_prefix('\u{FEFF}').unwrap_or(text), path.as_ref())
    }

    /// The same task as the content of the file `path`, to which its paths are then relative.
    #[must_use]
    pub fn with_path(self, path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), ..self }
    }

    /// The file that the task was read from.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Where a path that the task file names leads: it is relative to the file.
    pub fn resolve(&self, path: &Path) -> PathBuf {
        self.path.parent().unwrap_or(Path::new("")).join(path)
    }

    /// Points `diagnostic` at the value of `key` in the task file, or at that value's `item`.
    #[must_use]
    pub fn point_at(&self, diagnostic: Diagnostic, key: &str, item: Option<usize>) -> Diagnostic {
        let steps: Vec<Step> = [Step::Value(key)].into_iter().chain(item.map(Step::Item)).collect();
        self.point_along(diagnostic, &steps)
    }

    pub(crate) fn point_along(&self, diagnostic: Diagnostic, steps: &[Step]) -> Diagnostic {
        yaml::point_at(diagnostic, &self.path, &self.text, steps)
    }
}

/// Two tasks are equal when they say the same, in whatever layout.
impl PartialEq for Task {
    fn eq(&self, other: &Self) -> bool {
        (&self.description, &self.form, self.allow, &self.words)
            == (&other.description, &other.form, other.allow, &other.words)
    }
}
