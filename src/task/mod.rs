//! From a task to its best queries: the flags, and the hand-over to the two synthesizers.

pub(crate) mod answers;
mod code;
mod solution;

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use squid_dl_facts::{Diagnostic, SCHEMA_FILE};
use squid_dl_java::{Extractor, Project};
use squid_dl_synth::Options;
use squid_dl_synth::relational::{Problem, Unsolved};
use squid_dl_synth::task::{CodeExamples, Form, Task};

pub(crate) use self::code::INLINE_SOURCE;
pub(crate) use self::solution::{Candidate, Solution};
use crate::error::{Error, Result};
use crate::files::{has_extension, is_same_file};
use crate::{quantities, terminal};

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

#[derive(clap::Args)]
#[command(next_help_heading = "Synthesis")]
pub(crate) struct TaskArgs {
    /// A sentence that says what is sought; overrides the task file's
    #[arg(short, long, value_name = "SENTENCE", allow_hyphen_values = true)]
    pub(crate) description: Option<String>,

    /// The kind of construct that is sought, such as method_call [default: from the sentence and
    /// the marks]
    #[arg(long)]
    pub(crate) kind: Option<String>,

    /// Show the stages of the synthesis and the runners-up, on stderr
    #[arg(long)]
    explain: bool,
}

impl TaskArgs {
    /// Reads a task file, or makes a task of one example.
    pub(crate) fn read(&self, path: &Path) -> Result<Task> {
        let mut task = if is_task_file(path) {
            Task::read(path)?
        } else if has_extension(path, &["dl"]) {
            let error = Diagnostic::error(format!("{} is a query already", path.display()));
            return Err(error.with_help("run it with `squid-dl search`").into());
        } else {
            let mut code = CodeExamples::default();
            code.examples.push(path.to_owned());
            Task::new(Form::Code(code))
        };
        task.description = self.description.clone().or(task.description);
        match (&mut task.form, &self.kind) {
            (Form::Code(code), Some(kind)) => code.kind = Some(kind.clone()),
            (Form::Facts(_), Some(_)) => {
                let error = Diagnostic::error("--kind is for examples in Java");
                return Err(error.with_help("a task over facts names its `target`").into());
            }
            (_, None) => {}
        }
        Ok(task)
    }

    pub(crate) fn report(&self, solution: &Solution) {
        if self.explain {
            terminal::tell(solution.explanation().trim_end());
        }
        terminal::report(solution.warnings());
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Synthesis")]
pub(crate) struct SynthesisArgs {
    /// How many times a query may use one relation [default: 2]
    #[arg(short = 'K', long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..))]
    multiplicity: Option<u8>,

    /// The most conditions that a query may have [default: 32]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..))]
    max_size: Option<u8>,

    /// Give up synthesis, or a query, after this long [default: 10s for synthesis]
    #[arg(long, value_name = "TIME", value_parser = quantities::duration)]
    pub(crate) timeout: Option<Duration>,
}

impl SynthesisArgs {
    pub(crate) fn timeout_or_default(&self) -> Duration {
        self.timeout.unwrap_or(DEFAULT_TIMEOUT)
    }
}

pub(crate) fn is_task_file(path: &Path) -> bool {
    has_extension(path, &["yaml", "yml"])
}

/// Refuses to write a query over the task that it comes from, or over any other source or data.
pub(crate) fn check_output(output: &Path, task: &Task) -> Result<(), Diagnostic> {
    let mut parts = vec![task.path().to_owned()];
    match &task.form {
        Form::Code(code) => parts.extend(code.examples.iter().map(|file| task.resolve(file))),
        Form::Facts(facts) => {
            let own_schema = facts.facts.join(SCHEMA_FILE);
            parts.push(task.resolve(facts.schema.as_ref().unwrap_or(&own_schema)));
        }
    }
    let is_data = is_task_file(output) || has_extension(output, &["java", "facts", "dbscheme"]);
    let reason = if parts.iter().any(|part| is_same_file(part, output)) {
        "part of the task"
    } else if is_data && output.exists() {
        "not a query"
    } else {
        return Ok(());
    };
    let message = format!("the query would overwrite {}, which is {reason}", output.display());
    Err(Diagnostic::error(message)
        .with_help("-o names the file to save the query in, such as query.dl"))
}

/// Synthesizes queries within one set of bounds.
pub(crate) struct Solver<'a> {
    options: Options,
    extractor: &'a Extractor,
}

impl<'a> Solver<'a> {
    pub(crate) fn new(args: &SynthesisArgs, extractor: &'a Extractor) -> Self {
        let mut options = Options::default().timeout(args.timeout_or_default());
        if let Some(multiplicity) = args.multiplicity {
            options = options.multiplicity(multiplicity.into());
        }
        if let Some(size) = args.max_size {
            options = options.max_size(size.into());
        }
        Self { options, extractor }
    }

    pub(crate) fn cancelled_by(mut self, flag: Arc<AtomicBool>) -> Self {
        self.options = self.options.cancel(flag);
        self
    }

    /// `searched` is the project that the task's answers are first looked for in.
    pub(crate) fn solve(&self, task: &Task, searched: Option<&Project>) -> Result<Solution> {
        let options = self.options.clone().allow(task.allow);
        match &task.form {
            Form::Code(examples) => code::solve(task, examples, options, self.extractor, searched),
            Form::Facts(_) => {
                let problem = Problem::load(task)?;
                terminal::report(problem.warnings());
                match problem.solve(&options) {
                    Ok(solution) => Ok(Solution::over_facts(&solution)),
                    Err(unsolved @ Unsolved::Timeout(_)) => Err(Error::NoQuery(
                        unsolved.diagnostic().with_help("allow more time with --timeout"),
                    )),
                    Err(unsolved) => Err(Error::NoQuery(unsolved.diagnostic())),
                }
            }
        }
    }
}
