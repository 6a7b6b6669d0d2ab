//! Sorts the arguments of `search` into queries, tasks and paths to search.

use std::path::{Path, PathBuf};

use squid_dl_facts::Diagnostic;
use squid_dl_java::{Example, Extractor};
use squid_dl_synth::relational::FactDirectory;
use squid_dl_synth::task::{Form, Task};

use super::Args;
use crate::error::{Error, Result};
use crate::files::has_extension;
use crate::matching::{Corpus, Query};
use crate::task::{check_output, is_task_file};

/// What the positional arguments turn out to be.
#[derive(Default)]
pub(super) struct Inputs {
    pub(super) queries: Vec<Query>,
    /// Queries that were found in a folder rather than named.
    pub(super) listed: Vec<Query>,
    pub(super) tasks: Vec<(PathBuf, Task)>,
    pub(super) paths: Vec<PathBuf>,
    /// Whether the current directory is searched for want of a path.
    is_implied: bool,
}

impl Inputs {
    /// Reads the queries and tasks, so that a mistake in one is reported before any indexing.
    pub(super) fn read(args: &Args) -> Result<Self> {
        (std::iter::once(&args.query).chain(&args.paths))
            .try_for_each(|path| refuse_sentence(path))?;
        let (more, paths): (Vec<_>, Vec<_>) = (args.paths.iter().cloned()).partition(|path| {
            is_query_folder(path)
                || !path.is_dir() && (has_extension(path, &["dl"]) || is_task_file(path))
        });
        let mut inputs = Self { paths, ..Self::default() };
        for path in std::iter::once(args.query.clone()).chain(more) {
            if path.is_dir() {
                for file in queries_in(&path)? {
                    inputs.listed.push(Query::load(&file)?);
                }
            } else if is_task_file(&path) || is_example(&path) {
                let task = args.task.read(&path)?;
                if let Some(output) = &args.output {
                    check_output(output, &task)?;
                }
                inputs.tasks.push((path, task));
            } else {
                inputs.queries.push(Query::load(&path)?);
            }
        }
        check_task_flags(args, inputs.tasks.len())?;
        if inputs.paths.is_empty() {
            let facts = inputs.tasks.first().and_then(|(_, task)| facts_of(task));
            inputs.is_implied = facts.is_none();
            inputs.paths.push(facts.unwrap_or_else(|| ".".into()));
        }
        inputs.check_paths()?;
        Ok(inputs)
    }

    /// Opens what is searched. As in ripgrep, files start with `./` only if that was typed.
    pub(super) fn open(&self, extractor: &Extractor) -> Result<Corpus> {
        let bare = [PathBuf::new()];
        let is_bare = self.is_implied && !FactDirectory::recognizes(&self.paths[0]);
        Corpus::open(if is_bare { &bare } else { &self.paths }, extractor)
    }

    /// Refuses paths that cannot be searched together, or that a task is not about.
    fn check_paths(&self) -> Result<(), Diagnostic> {
        let facts = self.paths.iter().find(|path| FactDirectory::recognizes(path));
        if let (Some(facts), [_, _, ..]) = (facts, &self.paths[..]) {
            let message = format!(
                "{} is a fact directory, which can only be searched alone",
                facts.display()
            );
            return Err(Diagnostic::error(message));
        }
        let holds_java = facts.is_none_or(|facts| squid_dl_java::is_fact_directory(facts));
        for (origin, task) in &self.tasks {
            let (subject, lack) = match task.form {
                Form::Code(_) if !holds_java => ("Java code", "holds other facts"),
                Form::Facts(_) if facts.is_none() => ("facts", "is not a fact directory"),
                _ => continue,
            };
            let (origin, path) = (origin.display(), self.paths[0].display());
            return Err(Diagnostic::error(format!(
                "{origin} is about {subject}, but {path} {lack}"
            )));
        }
        Ok(())
    }
}

fn facts_of(task: &Task) -> Option<PathBuf> {
    match &task.form {
        Form::Facts(examples) => Some(task.resolve(&examples.facts)),
        Form::Code(_) => None,
    }
}

fn check_task_flags(args: &Args, tasks: usize) -> Result<()> {
    let flags = [
        ("--description", args.task.description.is_some()),
        ("--kind", args.task.kind.is_some()),
        ("--interactive", args.interactive),
        ("--output", args.output.is_some()),
    ];
    match flags.iter().find(|(_, given)| *given) {
        Some((flag, _)) if tasks != 1 => Err(Error::from(
            Diagnostic::error(format!("{flag} needs exactly one task, but {tasks} were given"))
                .with_help("a task is a Java file with marks, or a YAML task file"),
        )),
        _ => Ok(()),
    }
}

/// Catches a sentence that was given without `-d`.
fn refuse_sentence(path: &Path) -> Result<(), Diagnostic> {
    let text = path.to_string_lossy();
    let is_prose = text.contains(' ') && !text.contains(std::path::is_separator);
    match path.metadata() {
        Err(error) if is_prose => Err(Diagnostic::io("read", path, &error).with_help(
            "a sentence goes after -d: squid-dl search Example.java -d \"SENTENCE\" PATH",
        )),
        _ => Ok(()),
    }
}

/// Whether a file is Java by its name, or has marks under a name that says nothing.
fn is_example(path: &Path) -> bool {
    // A pipe cannot be read twice.
    let may_have_marks = path.is_file() && !has_extension(path, &["dl"]);
    has_extension(path, &["java"])
        || may_have_marks && Example::read(path).is_ok_and(|example| example.has_marks())
}

/// Whether a folder holds queries, rather than sources or facts to search.
fn is_query_folder(folder: &Path) -> bool {
    let holds = |extension, depth| {
        let mut entries = walkdir::WalkDir::new(folder).max_depth(depth).into_iter().flatten();
        entries.any(|entry| has_extension(entry.path(), &[extension]))
    };
    folder.is_dir()
        && holds("dl", 1)
        && !FactDirectory::recognizes(folder)
        && !holds("java", usize::MAX)
}

/// The `.dl` files in a folder and below it, in order.
fn queries_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in walkdir::WalkDir::new(folder).sort_by_file_name() {
        let entry =
            entry.map_err(|error| Error::message(format!("cannot list the queries: {error}")))?;
        if has_extension(entry.path(), &["dl"]) && entry.path().is_file() {
            files.push(entry.into_path());
        }
    }
    if files.is_empty() {
        let error = Diagnostic::error(format!("{} holds no query", folder.display()));
        return Err(error
            .with_help("name a .dl file, a folder of them or a task first, and then what to search")
            .into());
    }
    Ok(files)
}
