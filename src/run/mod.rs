//! `squid-dl run`: evaluates a Datalog program as `souffle` does.

mod dbscheme;
mod souffle;
mod watchdog;

use std::path::{Path, PathBuf};

use std::time::Duration;

use squid_dl_engine::{Destination, Program, Results, Stage};
use squid_dl_facts::{Diagnostic, write_whole};
use squid_dl_synth::relational::empty_inputs;

use self::souffle::SouffleArgs;
use self::watchdog::Watchdog;
use crate::error::{Error, Result, Status};

use crate::{quantities, terminal};

/// Run a Datalog program, with Soufflé's language and flags
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  squid-dl run analysis.dl -F facts -D out
  squid-dl run analysis.dl -F facts -D- --timeout 30s
  squid-dl run analysis.dl -F facts --why 'path(\"a\", \"c\")'")]
pub(crate) struct Args {
    /// The program
    #[arg(value_name = "PROGRAM.dl")]
    program: PathBuf,

    /// Where `.input` reads [default: .]
    #[arg(short = 'F', long, value_name = "DIR")]
    fact_dir: Option<PathBuf>,

    /// Where `.output` writes; `-` prints every output [default: .]
    #[arg(short = 'D', long, value_name = "DIR")]
    output_dir: Option<PathBuf>,

    /// Stop after this long, such as 90s, 5m or 1h
    #[arg(long, value_name = "TIME", value_parser = quantities::duration, help_heading = "Limits")]
    timeout: Option<Duration>,

    /// Stop when the run takes more memory than this, such as 500M or 4G
    #[arg(long, value_name = "SIZE", value_parser = quantities::bytes, help_heading = "Limits")]
    max_memory: Option<usize>,

    /// Print the program at one stage, and write no output
    #[arg(long, value_name = "STAGE", help_heading = "Inspection")]
    show: Vec<Show>,

    /// Print how a row is derived, and write no output
    #[arg(long, value_name = "RELATION(VALUES)", help_heading = "Inspection")]
    why: Option<String>,

    /// Print the time and the tuples of each rule, on stderr or to a file
    #[arg(long, value_name = "FILE", require_equals = true, help_heading = "Inspection")]
    profile: Option<Option<PathBuf>>,

    /// The same as --profile=FILE
    #[arg(
        short = 'p',
        value_name = "FILE",
        conflicts_with = "profile",
        help_heading = "Inspection"
    )]
    profile_file: Option<PathBuf>,

    #[command(flatten)]
    souffle: SouffleArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Show {
    /// After #include, #if and macros
    Preprocessed,
    /// With components instantiated
    #[value(alias = "initial-ast")]
    Instantiated,
    /// Without disjunctions, witnesses and inline relations
    #[value(alias = "transformed-ast", alias = "transformed-datalog")]
    Lowered,
    /// What the evaluator sees
    #[value(alias = "initial-ram")]
    Core,
    /// The join orders and indexes that are chosen for these facts
    #[value(alias = "transformed-ram")]
    Plan,
    /// Nothing: only check the program
    #[value(alias = "parse-errors")]
    Errors,
}

impl Show {
    /// The stage of reading the program, if this is one.
    fn stage(self) -> Option<Stage> {
        match self {
            Self::Preprocessed => Some(Stage::Preprocessed),
            Self::Instantiated => Some(Stage::Instantiated),
            Self::Lowered => Some(Stage::Lowered),
            Self::Core => Some(Stage::Core),
            Self::Plan | Self::Errors => None,
        }
    }
}

pub(crate) fn run(args: Args) -> Result<Status> {
    crate::allocator::release_promptly();
    let parser = args.souffle.parser()?;
    let watchdog = Watchdog::start(args.timeout, args.max_memory)?;
    for stage in args.show.iter().filter_map(|it| it.stage()) {
        terminal::print(parser.show(&args.program, stage)?)?;
    }
    if !args.show.is_empty() && args.show.iter().all(|it| it.stage().is_some()) {
        return Ok(Status::Done);
    }
    let program =
        dbscheme::load(&parser, &args.program, args.fact_dir.as_deref().unwrap_or(Path::new("")))?;
    terminal::report(program.warnings());
    if args.show.contains(&Show::Errors) {
        return Ok(Status::Done);
    }
    let results = evaluate(&args, &program, watchdog)?;
    if !args.souffle.no_warn && program.pragma("no-warn").is_none() {
        terminal::report(results.warnings());
    }
    let status = inspect(&args, &results)?;
    // Freeing large relations one by one only delays the exit.
    std::mem::forget(results);
    Ok(status)
}

fn evaluate(args: &Args, program: &Program, watchdog: Watchdog) -> Result<Results> {
    let directory = |flag: &Option<PathBuf>, pragma| {
        flag.clone().or_else(|| program.pragma(pragma).map(PathBuf::from)).unwrap_or_default()
    };

    let fact_dir = directory(&args.fact_dir, "fact-dir");
    let empty = empty_inputs(&fact_dir, program.inputs());
    let mut run = program
        .run()
        .database(&empty)
        .fact_dir(fact_dir)
        .plan(args.show.contains(&Show::Plan))
        .profile(args.profile.is_some() || args.profile_file.is_some())
        .on_progress(watchdog.follow());
    if let Some(timeout) = args.timeout {
        run = run.timeout(timeout);
    }
    if let Some(bytes) = args.max_memory {
        run = run.max_memory(bytes);
    }
    if let Some(row) = &args.why {
        run = run.why(row);
    } else if args.show.is_empty() {
        run = run.output(destination(directory(&args.output_dir, "output-dir"), program)?);
    }
    Ok(run.evaluate()?)
}

/// A missing directory is an error now, rather than after a long evaluation.
fn destination(directory: PathBuf, program: &Program) -> Result<Destination> {
    if directory == Path::new("-") {
        return Ok(Destination::Stdout);
    }
    if !directory.as_os_str().is_empty()
        && !directory.is_dir()
        && program.outputs().next().is_some()
    {
        let error =
            Diagnostic::error(format!("there is no output directory {}", directory.display()));
        return Err(error.with_help("create it, or print the outputs with `-D-`").into());
    }
    Ok(Destination::Directory(directory))
}

fn inspect(args: &Args, results: &Results) -> Result<Status> {
    if let Some(plan) = results.plan() {
        terminal::print(plan)?;
    }
    if let Some(profile) = results.profile() {
        match args.profile_file.as_ref().or(args.profile.iter().flatten().next()) {
            Some(path) => write_whole(path, profile.to_string())?,
            None => terminal::tell(profile.to_string().trim_end()),
        }
    }
    match (&args.why, results.derivation()) {
        (_, Some(derivation)) => {
            terminal::print(format!("{}\n", derivation.to_string().trim_end()))?
        }
        (Some(row), None) => {
            terminal::tell(format_args!("{row} does not hold"));
            return Ok(Status::NotFound);
        }
        (None, None) => {}
    }
    Ok(Status::Done)
}

impl From<squid_dl_engine::Error> for Error {
    fn from(error: squid_dl_engine::Error) -> Self {
        error.into_diagnostics().into()
    }
}
