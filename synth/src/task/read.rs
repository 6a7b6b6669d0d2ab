//! From a YAML tree to a [`Task`], with an error at the first thing that is out of place.

use std::path::{Path, PathBuf};

use squid_dl_facts::{Diagnostic, nearest};

use super::yaml::{self, Node, Step};
use super::{Allow, Answer, CodeExamples, Form, Mark, RowAnswer, RowExamples, Rows, Task};

const COMMON_KEYS: &[&str] = &["description", "allow", "words", "answers"];
const CODE_KEYS: &[&str] = &["examples", "source", "marks", "kind"];
const FACTS_KEYS: &[&str] = &["facts", "schema", "target", "positive", "negative"];
const ANSWER_KEYS: &[&str] =
    &["wanted", "file", "project", "kind", "code", "context", "occurrence"];

type Result<T> = std::result::Result<T, Diagnostic>;

pub(super) fn task(text: &str, path: &Path) -> Result<Task> {
    let node = yaml::parse(text, path)?;
    let root = Place { node: &node, steps: Vec::new(), path, text };
    root.check_keys(&[COMMON_KEYS, CODE_KEYS, FACTS_KEYS].concat())?;
    let present = |keys: &'static [&str]| keys.iter().find_map(|key| Some((key, root.get(key)?)));
    let form = match (present(CODE_KEYS), present(FACTS_KEYS)) {
        (Some((code_key, _)), Some((facts_key, place))) => {
            return Err(place
                .error(format!("`{facts_key}` does not go with `{code_key}`"))
                .with_help("a task has either examples in source code or rows over `facts`"));
        }
        (_, Some(_)) => Form::Facts(row_examples(&root)?),
        _ => Form::Code(code_examples(&root)?),
    };
    Ok(Task {
        description: root.optional("description", Place::text)?,
        form,
        allow: root.optional("allow", allow)?.unwrap_or_default(),
        words: root.optional("words", words)?.unwrap_or_default(),
        path: path.to_owned(),
        text: text.to_owned(),
    })
}

fn code_examples(root: &Place) -> Result<CodeExamples> {
    let examples = CodeExamples {
        examples: root.list("examples", Place::path)?,
        source: root.optional("source", Place::text)?,
        marks: root.list("marks", mark)?,
        kind: root.optional("kind", Place::text)?,
        answers: root.list("answers", answer)?,
    };
    if let Some(marks) = root.get("marks").filter(|_| examples.source.is_none()) {
        return Err(marks.error("`marks` point into `source`, which is missing"));
    }
    if examples.examples.is_empty() && examples.source.is_none() && examples.answers.is_empty() {
        return Err(root.error("the task has no examples").with_help(
            "add `examples: FILE` for source code, or `facts`, `target` and `positive` for rows",
        ));
    }
    Ok(examples)
}

fn mark(place: &Place) -> Result<Mark> {
    place.check_keys(&["kind", "code", "occurrence"])?;
    Ok(Mark {
        kind: place.required("kind", Place::text)?,
        code: place.required("code", Place::text)?,
        occurrence: place.optional("occurrence", occurrence)?.unwrap_or(1),
    })
}

fn occurrence(place: &Place) -> Result<usize> {
    match place.text()?.parse() {
        Ok(number @ 1..) => Ok(number),
        _ => Err(place.error("expected a whole number from 1")),
    }
}

fn answer(place: &Place) -> Result<Answer> {
    place.check_keys(ANSWER_KEYS)?;
    Ok(Answer {
        wanted: place.required("wanted", Place::flag)?,
        file: place.required("file", Place::path)?,
        project: place.optional("project", Place::path)?,
        kind: place.required("kind", Place::text)?,
        code: place.required("code", Place::text)?,
        context: place.optional("context", Place::text)?,
        occurrence: place.optional("occurrence", occurrence)?.unwrap_or(1),
    })
}

fn row_examples(root: &Place) -> Result<RowExamples> {
    let answer = |place: &Place| {
        place.check_keys(&["wanted", "row"])?;
        Ok(RowAnswer::new(place.required("wanted", Place::flag)?, place.required("row", row)?))
    };
    Ok(RowExamples {
        facts: root.required("facts", Place::path)?,
        schema: root.optional("schema", Place::path)?,
        target: root.required("target", Place::text)?,
        positive: root.required("positive", rows)?,
        negative: root.optional("negative", rows)?,
        answers: root.list("answers", answer)?,
    })
}

fn rows(place: &Place) -> Result<Rows> {
    match place.node {
        Node::List(_) => place.each(row).map(Rows::Listed),
        Node::Map(_) => Err(place.error("expected a list of keys or rows, or the name of a file")),
        _ => place.path().map(Rows::File),
    }
}

fn row(place: &Place) -> Result<Vec<String>> {
    place.each(Place::text)
}

fn allow(place: &Place) -> Result<Allow> {
    let mut allow = Allow::JOINS;
    for item in place.items() {
        let (name, mut switches) = (item.text()?, allow.switches());
        match switches.iter_mut().find(|(known, _)| *known == name) {
            Some((_, switch)) => **switch = true,
            None => {
                let error = item.error(format!("`allow` has no choice `{name}`"));
                return Err(offer(error, &name, &switches.map(|(known, _)| known)));
            }
        }
    }
    Ok(allow)
}

fn words(place: &Place) -> Result<Vec<(String, Vec<String>)>> {
    let entry = |(name, _): &(String, Node)| Ok((name.clone(), place.list(name, Place::text)?));
    place.entries()?.iter().map(entry).collect()
}

fn offer(error: Diagnostic, wrong: &str, known: &[&str]) -> Diagnostic {
    match nearest(wrong, known.iter().copied()) {
        None => error.with_help(format!("the choices are `{}`", known.join("`, `"))),
        near => error.with_suggestion(near),
    }
}

/// A node, and the way to it.
#[derive(Clone)]
struct Place<'a> {
    node: &'a Node,
    steps: Vec<Step<'a>>,
    path: &'a Path,
    text: &'a str,
}

impl<'a> Place<'a> {
    fn error(&self, message: impl Into<String>) -> Diagnostic {
        yaml::point_at(Diagnostic::error(message), self.path, self.text, &self.steps)
    }

    fn child(&self, step: Step<'a>, node: &'a Node) -> Self {
        Self { node, steps: [&self.steps[..], &[step]].concat(), ..*self }
    }

    fn entries(&self) -> Result<&'a [(String, Node)]> {
        let entries = match self.node {
            Node::Map(entries) => entries.as_slice(),
            Node::Null(_) => &[],
            _ => return Err(self.error("expected entries of the form `key: value`")),
        };
        let mut seen = std::collections::BTreeSet::new();
        match entries.iter().position(|(key, _)| !seen.insert(key)) {
            Some(again) => {
                let message = format!("`{}` is given twice", entries[again].0);
                Err(self.child(Step::Key(again), self.node).error(message))
            }
            None => Ok(entries),
        }
    }

    fn check_keys(&self, known: &[&str]) -> Result<()> {
        for (position, (key, node)) in self.entries()?.iter().enumerate() {
            if !known.contains(&key.as_str()) {
                let place = self.child(Step::Key(position), node);
                return Err(offer(place.error(format!("unknown key `{key}`")), key, known));
            }
        }
        Ok(())
    }

    /// The value of `key`, unless it is missing or left blank.
    fn get(&self, key: &str) -> Option<Self> {
        let Node::Map(entries) = self.node else {
            return None;
        };
        let (key, node) = entries.iter().find(|(other, _)| other == key)?;
        (!matches!(node, Node::Null(_))).then(|| self.child(Step::Value(key), node))
    }

    fn optional<T>(&self, key: &str, read: impl Fn(&Self) -> Result<T>) -> Result<Option<T>> {
        self.get(key).as_ref().map(read).transpose()
    }

    fn required<T>(&self, key: &str, read: impl Fn(&Self) -> Result<T>) -> Result<T> {
        self.optional(key, read)?.ok_or_else(|| self.error(format!("`{key}` is missing")))
    }

    fn list<T>(&self, key: &str, read: impl Fn(&Self) -> Result<T>) -> Result<Vec<T>> {
        Ok(self.optional(key, |place| place.each(&read))?.unwrap_or_default())
    }

    /// The items of a list. Anything else is a list of one.
    fn items(&self) -> Vec<Self> {
        let Node::List(items) = self.node else {
            return vec![self.clone()];
        };
        items.iter().enumerate().map(|(at, item)| self.child(Step::Item(at), item)).collect()
    }

    fn each<T>(&self, read: impl Fn(&Self) -> Result<T>) -> Result<Vec<T>> {
        self.items().iter().map(read).collect()
    }

    fn text(&self) -> Result<String> {
        match self.node {
            Node::Text(text) | Node::Null(text) => Ok(text.clone()),
            _ => Err(self
                .error("expected text")
                .with_help("text that holds `: ` or starts with a bracket needs single quotes")),
        }
    }

    fn path(&self) -> Result<PathBuf> {
        self.text().map(PathBuf::from)
    }

    fn flag(&self) -> Result<bool> {
        match self.text()?.to_lowercase().as_str() {
            "true" | "yes" => Ok(true),
            "false" | "no" => Ok(false),
            _ => Err(self.error("expected `true` or `false`")),
        }
    }
}
