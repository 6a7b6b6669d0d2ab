//! Writes a [`Task`] as YAML, keeping the comments and layout of the file it came from.

use std::path::Path;

use serde_yaml::{Mapping, Value};
use squid_dl_facts::{Diagnostic, write_whole};

use super::{Allow, Answer, Form, Mark, RowAnswer, Rows, Task};

impl Task {
    /// The text of a task file that reads back as this task.
    ///
    /// Where the task was read from a file, only the entries that have changed are written anew.
    pub fn to_yaml(&self) -> String {
        let patched = self.patched();
        let is_faithful = |text: &String| Self::parse(text, &self.path).is_ok_and(|t| t == *self);
        patched.filter(is_faithful).unwrap_or_else(|| render(&self.entries().into()))
    }

    /// Writes [`to_yaml`](Self::to_yaml) to `path`, whole or not at all.
    pub fn write(&self, path: &Path) -> Result<(), Diagnostic> {
        write_whole(path, self.to_yaml())
    }

    /// The original text with the changed entries replaced. This takes the file to be in block
    /// style, so the caller must check the result.
    fn patched(&self) -> Option<String> {
        let (before, after) = (Self::parse(&self.text, &self.path).ok()?.entries(), self.entries());
        let mut lines: Vec<String> = self.text.lines().map(str::to_owned).collect();
        let removed = before.keys().filter(|key| !after.contains_key(key));
        for key in after.keys().chain(removed).filter(|&key| before.get(key) != after.get(key)) {
            let block = block(&lines, key.as_str()?);
            let (replaced, text) = match (before.get(key), after.get(key)) {
                (Some(Value::Sequence(old)), Some(Value::Sequence(new)))
                    if new.starts_with(old) && block.len() > 1 =>
                {
                    (block.end..block.end, further_items(&lines[block], &new[old.len()..]))
                }
                (_, Some(value)) => {
                    (block, render(&Mapping::from_iter([(key.clone(), value.clone())]).into()))
                }
                (_, None) => (block, String::new()),
            };
            lines.splice(replaced, text.lines().map(str::to_owned));
        }
        let newline = if self.text.contains("\r\n") { "\r\n" } else { "\n" };
        Some(lines.join(newline) + newline)
    }

    fn entries(&self) -> Mapping {
        let mut entries = vec![("description", optional(self.description.clone()))];
        let answers = match &self.form {
            Form::Code(code) => {
                let examples = code.examples.iter().map(|example| path(example));
                entries.extend([
                    ("kind", optional(code.kind.clone())),
                    ("examples", non_empty(examples.collect())),
                    ("source", optional(code.source.clone())),
                    ("marks", non_empty(code.marks.iter().map(mark).collect())),
                ]);
                code.answers.iter().map(answer).collect()
            }
            Form::Facts(facts) => {
                entries.extend([
                    ("facts", path(&facts.facts)),
                    ("schema", optional(facts.schema.as_deref().map(path))),
                    ("target", facts.target.as_str().into()),
                    ("positive", rows(&facts.positive)),
                    ("negative", optional(facts.negative.as_ref().map(rows))),
                ]);
                facts.answers.iter().map(row_answer).collect()
            }
        };
        let mut allow = self.allow;
        let allowed = allow.switches().into_iter().filter(|(_, on)| **on).map(|(name, _)| name);
        let words =
            self.words.iter().map(|(name, words)| (name.as_str().into(), words.clone().into()));
        entries.extend([
            ("allow", optional((self.allow != Allow::ALL).then(|| Value::from_iter(allowed)))),
            ("words", optional((!self.words.is_empty()).then(|| Mapping::from_iter(words)))),
            ("answers", non_empty(answers)),
        ]);
        mapping(entries)
    }
}

/// The lines of the top-level entry `key`, or the end of the file if there is none.
fn block(lines: &[String], key: &str) -> std::ops::Range<usize> {
    let opens = |line: &String| line.strip_prefix(key).is_some_and(|rest| rest.starts_with(':'));
    let Some(start) = lines.iter().position(opens) else {
        return lines.len()..lines.len();
    };
    let is_filler = |line: &&String| line.is_empty() || line.starts_with('#');
    let inside =
        lines[start + 1..].iter().take_while(|l| is_filler(l) || l.starts_with([' ', '-']));
    let end = start + 1 + inside.count();
    start..end - lines[..end].iter().rev().take_while(is_filler).count()
}

/// `items`, indented like those of the list in `block`.
fn further_items(block: &[String], items: &[Value]) -> String {
    let first = block.iter().find(|line| line.trim_start().starts_with('-'));
    let indent = " ".repeat(first.and_then(|line| line.find('-')).unwrap_or(0));
    let indented = |line: &str| {
        if line.is_empty() { "\n".into() } else { format!("{indent}{line}\n") }
    };
    render(&items.to_vec().into()).lines().map(indented).collect()
}

fn mark(mark: &Mark) -> Value {
    Value::Mapping(mapping([
        ("kind", mark.kind.as_str().into()),
        ("code", mark.code.as_str().into()),
        ("occurrence", optional((mark.occurrence > 1).then_some(mark.occurrence))),
    ]))
}

fn answer(answer: &Answer) -> Value {
    Value::Mapping(mapping([
        ("wanted", answer.wanted.into()),
        ("file", path(&answer.file)),
        ("project", optional(answer.project.as_deref().map(path))),
        ("kind", answer.kind.as_str().into()),
        ("code", answer.code.as_str().into()),
        ("context", optional(answer.context.clone())),
        ("occurrence", optional((answer.occurrence > 1).then_some(answer.occurrence))),
    ]))
}

fn row_answer(answer: &RowAnswer) -> Value {
    mapping([("wanted", answer.wanted.into()), ("row", answer.row.clone().into())]).into()
}

fn rows(rows: &Rows) -> Value {
    let row = |row: &Vec<String>| match row.as_slice() {
        [key] => Value::from(key.as_str()),
        fields => fields.to_vec().into(),
    };
    match rows {
        Rows::Listed(rows) => rows.iter().map(row).collect(),
        Rows::File(file) => path(file),
    }
}

fn path(path: &Path) -> Value {
    path.to_string_lossy().into()
}

fn optional(value: Option<impl Into<Value>>) -> Value {
    value.map_or(Value::Null, Into::into)
}

fn non_empty(items: Vec<Value>) -> Value {
    if items.is_empty() { Value::Null } else { items.into() }
}

/// The entries that have a value.
fn mapping<'a>(entries: impl IntoIterator<Item = (&'a str, Value)>) -> Mapping {
    let given = entries.into_iter().filter(|(_, value)| !value.is_null());
    given.map(|(key, value)| (key.into(), value)).collect()
}

fn render(value: &Value) -> String {
    serde_yaml::to_string(value).expect("text, lists and mappings have a YAML form")
}
