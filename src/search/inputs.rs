//! Sorts the arguments of `search` into queries, tasks and paths to search.

use std::path::PathBuf;

use squid_dl_facts::Diagnostic;
use squid_dl_synth::relational::FactDirectory;
use squid_dl_synth::task::{Form, Task};

use super::Args;
use super::query::{self, Query};
use crate::error::Result;
use crate::files::has_extension;
use crate::task::{check_output, is_task_file};

/// What the positional arguments turn out to be.
#[derive(Default)]
pub(super) struct Inputs {
    pub(super) queries: Vec<Query>,
    /// Queries that were found in a folder rather than named.
    pub(super) listed: Vec<Query>,
    pub(super) tasks: Vec<(PathBuf, Task)>,
    pub(super) paths: Vec<PathBuf>,
}

impl Inputs {
    /// Reads the queries and tasks, so that a mistake in one is reported before any indexing.
    pub(super) fn read(args: &Args) -> Result<Self> {
        let (more, paths): (Vec<_>, Vec<_>) = (args.paths.iter().cloned()).partition(|path| {
            query::is_query_folder(path)
                || !path.is_dir() && (has_extension(path, &["dl"]) || is_task_file(path))
        });
        let mut inputs = Self {
            paths,
            ..Self::default()
        };
        for path in std::iter::once(args.query.clone()).chain(more) {
            if path.is_dir() {
                for file in query::files_in(&path)? {
                    inputs.listed.push(Query::load(&file)?);
                }
            } else if is_task_file(&path) || has_extension(&path, &["java"]) {
                let task = args.task.read(&path)?;
                check_output(args.output.as_deref(), &task)?;
                inputs.tasks.push((path, task));
            } else {
                inputs.queries.push(Query::load(&path)?);
            }
        }
        args.check_task_flags(inputs.tasks.len())?;
        if inputs.paths.is_empty() {
            inputs
                .paths
                .push(default_path(inputs.tasks.first().map(|(_, task)| task)));
        }
        inputs.check_paths()?;
        Ok(inputs)
    }

    /// Refuses paths that cannot be searched together, or that a task is not about.
    fn check_paths(&self) -> Result<(), Diagnostic> {
        let facts = self
            .paths
            .iter()
            .find(|path| FactDirectory::recognizes(path));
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

fn default_path(task: Option<&Task>) -> PathBuf {
    match task.map(|task| (task, &task.form)) {
        Some((task, Form::Facts(examples))) => task.resolve(&examples.facts),
        _ => PathBuf::from("."),
    }
}
