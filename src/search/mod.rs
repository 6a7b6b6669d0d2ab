//! `squid-dl search`: queries or tasks in, matches out.

mod inputs;
mod interactive;
mod why;

use std::path::PathBuf;

use squid_dl_facts::write_whole;
use squid_dl_java::Extractor;
use squid_dl_synth::task::{Form, Task};

use self::inputs::Inputs;
use self::interactive::Interview;
use crate::error::{Result, Status};
use crate::format::FormatArgs;
use crate::java_args::JavaArgs;
use crate::matching::{Contest, Corpus, Doubt, Limits, Query, USUAL_RIVALS, name_of};
use crate::task::{Solution, Solver, SynthesisArgs, TaskArgs};
use crate::{quantities, terminal};

/// Search Java code or facts with Datalog queries, or with examples and a sentence
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  squid-dl search Example.java -d \"Methods with a Locale parameter\" src/
  squid-dl search task.yaml src/ --interactive
  squid-dl search queries/java src/ --format sarif
  squid-dl search query.dl src/ --why src/Shop.java:42

In a Java example, a `// Target` comment marks the next line as wanted.
Exit status: 0 a match; 1 no match, or no query fits; 2 an error.")]
pub(crate) struct Args {
    /// A .dl file, a folder of them, a Java file with marks, or a YAML task file
    #[arg(value_name = "QUERY|TASK")]
    query: PathBuf,

    /// Java files and trees, or one fact directory; also further queries and task files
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

    /// Stop a query that needs more memory than this, such as 500M or 4G
    #[arg(long, value_name = "SIZE", value_parser = quantities::bytes)]
    max_memory: Option<usize>,

    #[command(flatten)]
    task: TaskArgs,

    #[command(flatten)]
    synthesis: SynthesisArgs,

    #[command(flatten)]
    format: FormatArgs,

    #[command(flatten)]
    java: JavaArgs,
}

pub(crate) fn run(args: Args) -> Result<Status> {
    let inputs = Inputs::read(&args)?;
    let extractor = args.java.extractor();
    let limits = Limits {
        timeout: args.synthesis.timeout,
        max_memory: args.max_memory,
        ..Limits::default()
    };
    let (corpus, solutions) = args.open_and_solve(&inputs, &extractor, &limits)?;
    let single_file = matches!(&inputs.paths[..], [path] if path.is_file());
    let mut queries = with_matches(inputs.listed, &corpus);
    queries.extend(inputs.queries);
    terminal::report(queries.iter().flat_map(|query| query.program.warnings()));

    let is_lone_task = queries.is_empty() && solutions.len() == 1;
    for (solution, (origin, _)) in solutions.iter().zip(&inputs.tasks) {
        args.announce(solution)?;
        queries.push(Query::synthesized(&name_of(origin), solution.best())?);
    }
    if let Some(line) = &args.why {
        report_new_warnings(&corpus, &solutions);
        return why::explain(line, &queries, &corpus, &limits);
    }
    let Contest { findings, doubts } = if is_lone_task && !args.interactive {
        Contest::hold(&solutions[0], &queries[0].name, USUAL_RIVALS, &corpus, &limits)?
    } else {
        Contest { findings: corpus.search(&queries, &limits)?, doubts: Vec::new() }
    };
    report_new_warnings(&corpus, &solutions);
    terminal::report(&findings.warnings);
    args.format.print(&findings, single_file)?;
    report_doubts(&doubts);
    Ok(if findings.is_empty() { Status::NotFound } else { Status::Done })
}

/// A folder of queries may also hold files to include, and programs that export tables, which
/// would drown the matches.
fn with_matches(mut queries: Vec<Query>, corpus: &Corpus) -> Vec<Query> {
    let has_matches = |query: &Query| {
        query.program.outputs().any(|output| corpus.has_matches(&query.program, output))
    };
    if queries.iter().any(has_matches) {
        queries.retain(has_matches);
    } else if queries.iter().any(Query::has_output) {
        queries.retain(Query::has_output);
    }
    queries
}

impl Args {
    /// Synthesizes before indexing where it can, so that a faulty example is reported at once.
    fn open_and_solve(
        &self,
        inputs: &Inputs,
        extractor: &Extractor,
        limits: &Limits,
    ) -> Result<(Corpus, Vec<Solution>)> {
        let Inputs { tasks, paths, .. } = inputs;
        let solver = Solver::new(&self.synthesis, extractor);
        let solve_all = |searched| {
            tasks.iter().map(|(_, task)| solver.solve(task, searched)).collect::<Result<Vec<_>>>()
        };
        let has_answers =
            |task: &Task| matches!(&task.form, Form::Code(code) if !code.answers.is_empty());
        if !self.interactive && !tasks.iter().any(|(_, task)| has_answers(task)) {
            let solutions = solve_all(None)?;
            return Ok((inputs.open(extractor)?, solutions));
        }
        let corpus = inputs.open(extractor)?;
        let solutions = match &tasks[..] {
            [(origin, task)] if self.interactive => {
                let interview = Interview { solver: &solver, corpus: &corpus, paths, limits };
                vec![interview.conduct(task.clone(), origin)?]
            }
            _ => solve_all(corpus.project())?,
        };
        Ok((corpus, solutions))
    }

    /// Says what was synthesized, and saves it if asked to.
    fn announce(&self, solution: &Solution) -> Result<()> {
        self.task.report(solution);
        terminal::tell(format!("query: {}", solution.best().reading()));
        if let Some(path) = &self.output {
            write_whole(path, solution.best().datalog())?;
        }
        Ok(())
    }
}

/// Reading the examples may have said the same already, of a missing JDK for instance.
fn report_new_warnings(corpus: &Corpus, solutions: &[Solution]) {
    let is_new =
        |warning: &&_| !solutions.iter().any(|solution| solution.warnings().contains(warning));
    terminal::report(corpus.warnings().iter().filter(is_new));
}

fn report_doubts(doubts: &[Doubt]) {
    let Some(doubt) = doubts.first() else { return };
    let headline = "queries that fit the examples equally well disagree on this";
    let help = "say more in the sentence, add an example like it, or settle it with --interactive";
    terminal::report([&doubt.show(headline).with_help(help)]);
}
