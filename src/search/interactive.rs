//! `search --interactive`: asks about disputed results until the best queries agree.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use squid_dl_facts::Diagnostic;
use squid_dl_synth::task::{Form, RowAnswer, Task};

use crate::error::{Error, Result};
use crate::files::is_same_file;
use crate::matching::{Contest, Corpus, Limits, Subject};
use crate::task::{Solution, Solver, answers, is_task_file};
use crate::terminal;

/// How many rivals of the best query each question is chosen among.
const RIVALS: usize = 7;

enum Reply {
    Wanted(bool),
    Skip,
    Quit,
}

pub(super) struct Interview<'a> {
    pub(super) solver: &'a Solver<'a>,
    pub(super) corpus: &'a Corpus,
    pub(super) paths: &'a [PathBuf],
    pub(super) limits: &'a Limits,
}

impl Interview<'_> {
    /// Refines `task`, which was read from `origin`, and saves it after every answer.
    pub(super) fn conduct(&self, mut task: Task, origin: &Path) -> Result<Solution> {
        self.check_facts(&task)?;
        let file = task_file_for(&mut task, origin)?;
        let mut asked = BTreeSet::new();
        let mut solution = self.solver.solve(&task, self.corpus.project())?;
        while let Some((subject, wanted)) = self.ask(&solution, &mut asked)? {
            let refined = self.with_answer(&task, subject, wanted)?;
            match self.solver.solve(&refined, self.corpus.project()) {
                Ok(better) => {
                    save(&refined, &file)?;
                    terminal::tell(format!(
                        "Saved in {}. The query is now: {}\n",
                        file.display(),
                        better.best().reading()
                    ));
                    (task, solution) = (refined, better);
                }
                Err(Error::NoQuery(reason)) => {
                    terminal::report([&reason.with_note("the answer was not saved")])
                }
                Err(error) => return Err(error),
            }
        }
        Ok(solution)
    }

    /// A row of other facts cannot serve as an example, since its keys mean nothing in the task's.
    fn check_facts(&self, task: &Task) -> Result<()> {
        let Form::Facts(examples) = &task.form else {
            return Ok(());
        };
        let own = task.resolve(&examples.facts);
        match self.corpus {
            Corpus::Facts(searched) if is_same_file(searched, &own) => Ok(()),
            _ => Err(Diagnostic::error("--interactive can only ask about the task's own facts")
                .with_help(format!("search {}, or add rows like these to it", own.display()))
                .into()),
        }
    }

    fn ask(
        &self,
        solution: &Solution,
        asked: &mut BTreeSet<Subject>,
    ) -> Result<Option<(Subject, bool)>> {
        let doubts = Contest::hold(solution, "query", RIVALS, self.corpus, self.limits)?.doubts;
        if doubts.is_empty() {
            terminal::tell("The best queries agree on everything searched.");
        }
        for doubt in doubts.into_iter().filter(|doubt| asked.insert(doubt.subject.clone())) {
            terminal::report([&doubt.show("the best queries disagree on this")]);
            match read_reply() {
                Reply::Wanted(wanted) => return Ok(Some((doubt.subject, wanted))),
                Reply::Skip => {}
                Reply::Quit => break,
            }
        }
        Ok(None)
    }

    fn with_answer(&self, task: &Task, subject: Subject, wanted: bool) -> Result<Task> {
        let mut refined = task.clone();
        match (&mut refined.form, subject, self.corpus.project()) {
            (Form::Code(code), Subject::Construct(place), Some(project)) => {
                let mut answer = answers::record(project, &place, wanted)?;
                answers::relate(&mut answer, self.paths, Some(&task.resolve(Path::new("."))));
                code.answers.push(answer);
            }
            (Form::Facts(facts), Subject::Row(row), _) => {
                facts.answers.push(RowAnswer::new(wanted, row))
            }
            _ => {
                return Err(Error::message(
                    "the task and the searched paths are not about the same facts",
                ));
            }
        }
        Ok(refined)
    }
}

/// Where answers are saved: in the task file, or in a new one beside a Java example.
fn task_file_for(task: &mut Task, origin: &Path) -> Result<PathBuf> {
    if is_task_file(origin) {
        return Ok(origin.to_owned());
    }
    let file = origin.with_extension("yaml");
    if file.exists() {
        return Err(Diagnostic::error(format!(
            "{} already exists, so answers cannot be saved there",
            file.display()
        ))
        .with_help("search with that task file to go on from its answers, or remove it")
        .into());
    }
    *task = task.clone().with_path(&file);
    if let Form::Code(code) = &mut task.form {
        code.examples = origin.file_name().into_iter().map(PathBuf::from).collect();
    }
    Ok(file)
}

/// Writes the task, without letting `-d` or `--kind` replace what its file says.
fn save(task: &Task, file: &Path) -> Result<(), Diagnostic> {
    let mut saved = task.clone();
    if let Ok(original) = Task::read(file) {
        saved.description = original.description.or(saved.description);
        if let (Form::Code(saved), Form::Code(original)) = (&mut saved.form, original.form) {
            saved.kind = original.kind.or(saved.kind.take());
        }
    }
    saved.write(file)
}

fn read_reply() -> Reply {
    loop {
        let _ = write!(io::stderr(), "Do you want it? [y]es, [n]o, [s]kip, [q]uit: ");
        let Some(Ok(line)) = io::stdin().lines().next() else {
            terminal::tell("");
            return Reply::Quit;
        };
        match line.trim().to_lowercase().as_str() {
            "y" | "yes" => return Reply::Wanted(true),
            "n" | "no" => return Reply::Wanted(false),
            "s" | "skip" => return Reply::Skip,
            "q" | "quit" => return Reply::Quit,
            _ => {}
        }
    }
}
