//! `squid-dl synth`: a task in, its query out.

use std::path::PathBuf;

use squid_dl_facts::write_whole;

use crate::error::{Result, Status};
use crate::java_args::JavaArgs;
use crate::task::{Candidate, Solver, SynthesisArgs, TaskArgs, check_output};
use crate::terminal;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Emit {
    /// A Datalog program that Soufflé can run too
    Dl,
    /// The query graph, for Graphviz
    Dot,
    /// Standard SQL, with the definitions of its tables
    Sql,
}

/// Write the query that fits some examples and a sentence
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  squid-dl synth Example.java -d \"Methods with a Locale parameter\" -o query.dl
  squid-dl synth task.yaml --emit dot | dot -Tsvg > query.svg

In a Java example, a `// Target` comment marks the next line as wanted.
Exit status: 0 done; 1 no query fits; 2 an error.")]
pub(crate) struct Args {
    /// A Java file with marks, or a YAML task file
    #[arg(value_name = "TASK")]
    path: PathBuf,

    /// Write the query to this file rather than to stdout
    #[arg(short, long, value_name = "QUERY.dl")]
    output: Option<PathBuf>,

    /// The form of the query
    #[arg(long, value_name = "FORM", default_value = "dl")]
    emit: Emit,

    /// Print every candidate that is tied with the best
    #[arg(long)]
    all: bool,

    #[command(flatten)]
    task: TaskArgs,

    #[command(flatten)]
    synthesis: SynthesisArgs,

    #[command(flatten)]
    java: JavaArgs,
}

pub(crate) fn run(args: Args) -> Result<Status> {
    let task = args.task.read(&args.path)?;
    let output = args.output.filter(|path| path.as_os_str() != "-");
    if let Some(output) = &output {
        check_output(output, &task)?;
    }
    let solution = Solver::new(&args.synthesis, &args.java.extractor()).solve(&task, None)?;
    args.task.report(&solution);

    let text = match solution.candidates() {
        tied @ [_, _, ..] if args.all => args.emit.numbered(tied),
        _ => args.emit.one(solution.best()),
    };
    match &output {
        Some(path) => {
            write_whole(path, text)?;
            terminal::tell(format!("query: {}", solution.best().reading()));
        }
        None => terminal::print(text)?,
    }
    Ok(Status::Done)
}

impl Emit {
    fn one(self, candidate: &Candidate) -> String {
        match self {
            Self::Dl => candidate.datalog(),
            Self::Dot => candidate.dot(),
            Self::Sql => candidate.sql(),
        }
    }

    fn numbered(self, candidates: &[Candidate]) -> String {
        let comment = match self {
            Self::Dl | Self::Dot => "//",
            Self::Sql => "--",
        };
        let texts: Vec<String> = (candidates.iter().zip(1..))
            .map(|(candidate, number)| {
                format!(
                    "{comment} Candidate {number} of {}\n{}",
                    candidates.len(),
                    self.one(candidate)
                )
            })
            .collect();
        texts.join("\n")
    }
}
