//! `squid-dl search`: queries or tasks in, matches out. The workbench shares its parts.

pub(crate) mod corpus;
pub(crate) mod doubt;
pub(crate) mod findings;
mod interactive;
pub(crate) mod query;
mod why;

use std::path::{Path, PathBuf};

use squid_dl_facts::{Diagnostic, write_whole};
use squid_dl_synth::task::{Form, Task};

use self::corpus::{Corpus, Limits};
use self::findings::Findings;
use self::interactive::Interview;
use self::query::Query;
use crate::error::{Error, Result, Status};
use crate::files::has_extension;
use crate::format::FormatArgs;
use crate::java_args::JavaArgs;
use crate::task::{Solution, Solver, SynthesisArgs, TaskArgs, check_output, is_task_file};
use crate::terminal;

/// How many rivals of the best query are evaluated to see whether they disagree with it.
const RIVALS: usize = 3;

/// Search Java code or facts with Datalog queries, or with examples and a sentence
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  squid-dl search Example.java -d \"Methods with a Locale parameter\" src/
  squid-dl search task.yaml src/ --interactive
  squid-dl search queries/java src/ --format sarif
  squid-dl search query.dl src/ --why src/Shop.java:42

Exit status: 0 a match; 1 no match, or no query fits; 2 an error.")]
pub(crate) struct Args {
    /// A .dl file, a folder of them, a Java file with marks, or a YAML task file
    #[arg(value_name = "QUERY|TASK")]
    query: PathBuf,

    /// Java files and trees, or one fact directory. Any .dl or .yaml file is one more query
    /// [default: the current directory, or a task's facts]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Explain why the code at this line matches, or which condition it fails
    #[arg(long, value_name = "FILE:LINE", conflicts_with_all = ["format", "vimgrep", "count", "files_with_matches"])]
    why: Option<why::Line>,

    /// Ask about matches that the best queries disagree on, and save the answers in the task file
    #[arg(long)]
    interactive: bool,

    /// Also save the synthesized query
    #[arg(short, long, value_name = "QUERY.dl")]
    output: Option<PathBuf>,

    #[command(flatten)]
    task: TaskArgs,

    #[command(flatten)]
    synthesis: SynthesisArgs,

    #[command(flatten)]
    format: FormatArgs,

    #[command(flatten)]
    java: JavaArgs,
}

/// What the positional arguments turn out to be.
#[derive(Default)]
struct Inputs {
    queries: Vec<Query>,
    /// Queries that were found in a folder rather than named.
    listed: Vec<Query>,
    tasks: Vec<(PathBuf, Task)>,
    paths: Vec<PathBuf>,
}

pub(crate) fn run(args: Args) -> Result<Status> {
    let Inputs {
        mut queries,
        listed,
        tasks,
        paths,
    } = args.inputs()?;
    let extractor = args.java.extractor();
    let corpus = Corpus::open(&paths, &extractor)?;
    let limits = Limits {
        timeout: args.synthesis.timeout,
        ..Limits::default()
    };

    // A folder may also hold programs that export tables, which would drown the matches.
    let finds_code = |query: &Query| {
        (query.program.outputs()).any(|output| corpus.has_matches(&query.program, output))
    };
    let any_finds_code = listed.iter().any(finds_code);
    queries.splice(
        0..0,
        listed
            .into_iter()
            .filter(|query| !any_finds_code || finds_code(query)),
    );
    terminal::report(queries.iter().flat_map(|query| query.program.warnings()));

    let solver = Solver::new(&args.synthesis, &extractor);
    let mut solutions = Vec::new();
    for (origin, task) in tasks {
        let solution = if args.interactive {
            Interview {
                solver: &solver,
                corpus: &corpus,
                paths: &paths,
                limits: &limits,
            }
            .conduct(task, &origin)?
        } else {
            solver.solve(&task, corpus.project())?
        };
        queries.push(args.announce(&solution, &origin)?);
        solutions.push(solution);
    }

    if let Some(line) = &args.why {
        terminal::report(&corpus.warnings());
        return why::explain(line, &queries, &corpus, &limits);
    }
    let findings = corpus.search(&queries, &limits)?;
    terminal::report(corpus.warnings().iter().chain(&findings.warnings));
    args.format
        .print(&findings, matches!(&paths[..], [path] if path.is_file()))?;
    if let ([solution], [_], false) = (&solutions[..], &queries[..], args.interactive) {
        report_doubt(solution, &findings, &corpus, &limits)?;
    }
    Ok(if findings.is_empty() {
        Status::NotFound
    } else {
        Status::Done
    })
}

impl Args {
    /// Reads the queries and tasks, so that a mistake in one is reported before any indexing.
    fn inputs(&self) -> Result<Inputs> {
        let (more, paths): (Vec<_>, Vec<_>) = (self.paths.iter().cloned()).partition(|path| {
            !path.is_dir() && (has_extension(path, &["dl"]) || is_task_file(path))
        });
        let mut inputs = Inputs {
            paths,
            ..Inputs::default()
        };
        for path in std::iter::once(self.query.clone()).chain(more) {
            if path.is_dir() {
                for file in query::files_in(&path)? {
                    inputs.listed.push(Query::load(&file)?);
                }
            } else if is_task_file(&path) || has_extension(&path, &["java"]) {
                let task = self.task.read(&path)?;
                check_output(self.output.as_deref(), &task)?;
                inputs.tasks.push((path, task));
            } else {
                inputs.queries.push(Query::load(&path)?);
            }
        }
        self.check_task_flags(inputs.tasks.len())?;
        if inputs.paths.is_empty() {
            inputs
                .paths
                .push(default_path(inputs.tasks.first().map(|(_, task)| task)));
        }
        Ok(inputs)
    }

    fn check_task_flags(&self, tasks: usize) -> Result<()> {
        let flags = [
            ("--description", self.task.description.is_some()),
            ("--kind", self.task.kind.is_some()),
            ("--interactive", self.interactive),
            ("--output", self.output.is_some()),
        ];
        match flags.iter().find(|(_, given)| *given) {
            Some((flag, _)) if tasks != 1 => Err(Error::from(
                Diagnostic::error(format!(
                    "{flag} needs exactly one task, but {tasks} were given"
                ))
                .with_help("a task is a Java file with marks, or a YAML task file"),
            )),
            _ => Ok(()),
        }
    }

    /// Says what was synthesized, saves it if asked to, and gives the query to run.
    fn announce(&self, solution: &Solution, origin: &Path) -> Result<Query> {
        self.task.report(solution);
        terminal::tell(format!("query: {}", solution.best().reading()));
        if let Some(path) = &self.output {
            write_whole(path, solution.best().datalog())?;
        }
        solution
            .best()
            .query(&origin.file_stem().unwrap_or_default().to_string_lossy())
    }
}

fn default_path(task: Option<&Task>) -> PathBuf {
    match task.map(|task| (task, &task.form)) {
        Some((task, Form::Facts(examples))) => task.resolve(&examples.facts),
        _ => PathBuf::from("."),
    }
}

fn report_doubt(
    solution: &Solution,
    findings: &Findings,
    corpus: &Corpus,
    limits: &Limits,
) -> Result<()> {
    let doubts = doubt::doubts(solution, findings, RIVALS, corpus, limits)?;
    if let Some(doubt) = doubts.first() {
        let headline = match doubts.len() {
            1 => "queries that fit the examples equally well disagree on this result".to_owned(),
            count => format!(
                "queries that fit the examples equally well disagree on {count} results, such as this"
            ),
        };
        let help =
            "say more in the sentence, add an example like it, or settle it with --interactive";
        terminal::report([&doubt.show(&headline, solution).with_help(help)]);
    }
    Ok(())
}
