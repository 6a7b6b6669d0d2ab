//! One evaluation of a program: its inputs, limits and outputs.

use std::borrow::Cow;
use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use squid_dl_facts::{Database, Datum, Diagnostic, Table, Value};

use super::explain;
use super::inputs::{GivenRows, Inputs, Workspace};
use crate::eval::{self, Demand, Evaluation, FailureKind, Progress, Request, Settings, Strategies};
use crate::ir::{self, DirectiveKind, RelationId};
use crate::lower::{magic, prune};
use crate::{Error, ErrorKind, Program, Results, io};

/// Where `.output` directives write.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Destination {
    /// As each directive says, with relative file names in this directory: Soufflé's `-D DIR`.
    Directory(PathBuf),
    /// All to the standard output: Soufflé's `-D -`.
    Stdout,
}

/// A run that is being prepared, from [`Program::run`]. Unless told to, it reads no file and writes nothing.
///
/// Each `.input` that is needed must get its rows from [`database`](Self::database),
/// [`fact_dir`](Self::fact_dir) or [`rows`](Self::rows): none is ever taken to be empty.
#[must_use = "a run does nothing until it is evaluated"]
pub struct Run<'a> {
    pub(super) program: &'a Program,
    pub(super) inputs: Inputs<'a>,
    kept: Vec<String>,
    destination: Option<Destination>,
    threads: Option<usize>,
    why: Option<String>,
    settings: Settings,
}

impl<'a> Run<'a> {
    pub(super) fn new(program: &'a Program) -> Self {
        Self {
            program,
            inputs: Inputs::default(),
            kept: Vec::new(),
            destination: None,
            threads: None,
            why: None,
            settings: Settings::default(),
        }
    }

    /// Takes each `.input` from the table of that name, if there is one. Tables and symbols are not copied.
    pub fn database(mut self, database: &'a Database) -> Self {
        self.inputs.database = Some(database);
        self
    }

    /// Reads the other `.input`s as their directives say, with relative file names in `directory`.
    pub fn fact_dir(mut self, directory: impl Into<PathBuf>) -> Self {
        self.inputs.fact_dir = Some(directory.into());
        self
    }

    /// Adds rows to any relation. A record or an ADT value is given as its text, such as `"[1, nil]"`.
    pub fn rows<Row>(mut self, relation: &str, rows: impl IntoIterator<Item = Row>) -> Self
    where
        Row: IntoIterator<Item: Into<Datum<'a>>>,
    {
        let mut given =
            GivenRows { relation: relation.to_owned(), cells: Vec::new(), ends: Vec::new() };
        for row in rows {
            given.cells.extend(row.into_iter().map(Into::into));
            given.ends.push(given.cells.len());
        }
        self.inputs.rows.push(given);
        self
    }

    /// Computes `relation` and keeps its rows, although it has no `.output`.
    pub fn keep(mut self, relation: &str) -> Self {
        self.kept.push(relation.to_owned());
        self
    }

    /// Acts on `.output` and `.printsize`. No file is replaced unless all can be written.
    pub fn output(mut self, destination: Destination) -> Self {
        self.destination = Some(destination);
        self
    }

    /// Starts this many threads for the run, rather than using the current [`rayon`] pool.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = Some(threads);
        self
    }

    /// Stops an evaluation that takes longer than this. Loading and writing do not count.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.settings.timeout = Some(timeout);
        self
    }

    /// Stops an evaluation whose relations, indexes, symbols and records take more bytes than this.
    pub fn max_memory(mut self, bytes: usize) -> Self {
        self.settings.max_memory = Some(bytes);
        self
    }

    /// Stops the evaluation soon after `flag` is set.
    pub fn cancel_flag(mut self, flag: Arc<AtomicBool>) -> Self {
        self.settings.cancel = Some(flag);
        self
    }

    /// Calls `report` now and then during a long evaluation.
    pub fn on_progress(mut self, report: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        self.settings.progress = Some(Arc::new(report));
        self
    }

    /// Whether to measure each rule, for [`Results::profile`].
    pub fn profile(mut self, enabled: bool) -> Self {
        self.settings.profile = enabled;
        self
    }

    /// Whether to record the join orders that are chosen, for [`Results::plan`].
    pub fn plan(mut self, enabled: bool) -> Self {
        self.settings.plan = enabled;
        self
    }

    /// Asks how a row such as `path(1, "b")` follows, for [`Results::derivation`].
    pub fn why(mut self, row: impl Into<String>) -> Self {
        self.why = Some(row.into());
        self
    }

    /// Forces or forbids ways of evaluating, for tests and measurements. Results do not depend on them.
    pub fn strategies(mut self, strategies: Strategies) -> Self {
        self.settings.strategies = strategies;
        self
    }

    /// Loads the inputs, derives the outputs, and writes them if there is a destination.
    pub fn evaluate(self) -> Result<Results, Error> {
        self.in_pool(|| {
            let program = self.program;
            let demand = self.demand()?;
            let mut wanted: Vec<_> = program.core().relation_ids().collect();
            wanted.retain(|id| demand[id.index()] != Demand::Nothing);
            // The row is read again after loading, so that its symbols are numbered as in a run without it.
            wanted.extend(self.asked_row(&mut self.inputs.workspace())?.map(|(id, _)| id));
            let core = self.specialize(&wanted);

            let mut workspace = self.inputs.workspace();
            let needed = ir::needed(&core, wanted);
            let tables = self.inputs.load(program, &needed[..demand.len()], &mut workspace)?;
            let explain = self.asked_row(&mut workspace)?;
            let evaluation = self.derive(&core, tables, &demand, explain, &mut workspace)?;
            self.write(&evaluation, &mut workspace)?;
            Ok(Results {
                program: program.clone(),
                evaluation,
                symbols: Arc::new(workspace.symbols),
                records: workspace.records,
                warnings: workspace.warnings,
            })
        })
    }

    fn asked_row(
        &self,
        workspace: &mut Workspace,
    ) -> Result<Option<(RelationId, Vec<Value>)>, Error> {
        let parse = |row| explain::parse_row(row, self.program, workspace);
        self.why.as_deref().map(parse).transpose()
    }

    /// The program without the work that the `wanted` relations do not need.
    fn specialize(&self, wanted: &[RelationId]) -> Cow<'a, ir::Program> {
        let (program, survey) = (self.program, self.program.survey());
        let mut core = Cow::Borrowed(program.core());
        // A derivation shows the rules as they were written.
        if self.why.is_some() || survey.sees_rounds {
            return core;
        }
        let with_rows =
            self.inputs.rows.iter().filter_map(|it| program.stored_relation(&it.relation).ok());
        prune::dead_rules(&mut core, program.with_directive(DirectiveKind::Input).chain(with_rows));
        prune::unread_rows(
            &mut core,
            survey.tested.iter().copied().filter(|id| !wanted.contains(id)),
        );
        magic::restrict(&core, &survey.magic, wanted).map_or(core, Cow::Owned)
    }

    /// Checks that the run is allowed, and does `work` on its threads.
    pub(super) fn in_pool<T: Send>(
        &self,
        work: impl FnOnce() -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        if self.program.0.sandbox && (self.inputs.fact_dir.is_some() || self.destination.is_some())
        {
            return Err(Error::input(Diagnostic::error(
                "a sandboxed program can read or write no file",
            )));
        }
        let Some(threads) = self.threads else {
            return work();
        };
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().map_err(|error| {
                Error::new(
                    ErrorKind::Evaluation,
                    [Diagnostic::error(format!("cannot start {threads} threads: {error}"))],
                )
            })?;
        pool.install(work)
    }

    fn demand(&self) -> Result<Vec<Demand>, Error> {
        let mut demand = vec![Demand::Nothing; self.program.core().relations.len()];
        for (kind, wanted) in
            [(DirectiveKind::PrintSize, Demand::Size), (DirectiveKind::Output, Demand::Rows)]
        {
            self.program.with_directive(kind).for_each(|id| demand[id.index()] = wanted);
        }
        for name in &self.kept {
            demand[self.program.stored_relation(name)?.index()] = Demand::Rows;
        }
        Ok(demand)
    }

    /// Evaluates `core`, which is the run's program or an extension of it.
    pub(super) fn derive(
        &self,
        core: &ir::Program,
        tables: Vec<Option<Arc<Table>>>,
        demand: &[Demand],
        explain: Option<(RelationId, Vec<Value>)>,
        workspace: &mut Workspace,
    ) -> Result<Evaluation, Error> {
        let program = self.program;
        let request =
            Request { demand, functors: &workspace.functors, explain, settings: &self.settings };
        let outcome =
            eval::evaluate(core, tables, &mut workspace.symbols, &mut workspace.records, &request);
        let evaluation = outcome.map_err(|failure| {
            let kind = match failure.kind {
                FailureKind::Rule => ErrorKind::Evaluation,
                FailureKind::Cancelled => ErrorKind::Cancelled,
                FailureKind::Timeout => ErrorKind::Timeout,
                FailureKind::MemoryLimit => ErrorKind::MemoryLimit,
            };
            let error = Diagnostic::error(failure.message);
            Error::new(
                kind,
                [failure.location.iter().fold(error, |error, at| program.locate(error, at))],
            )
        })?;
        for (rule, message) in &evaluation.warnings {
            workspace
                .warnings
                .push(program.locate(Diagnostic::warning(message), &core.rule(*rule).location));
        }
        Ok(evaluation)
    }

    fn write(&self, evaluation: &Evaluation, workspace: &mut Workspace) -> Result<(), Error> {
        let directory = match &self.destination {
            None => return Ok(()),
            Some(Destination::Stdout) => None,
            Some(Destination::Directory(directory)) => Some(directory.as_path()),
        };
        let Workspace { symbols, records, warnings, .. } = workspace;
        let written = io::write_all(
            self.program.core(),
            &evaluation.tables,
            &evaluation.sizes,
            directory,
            symbols,
            records,
        );
        warnings.extend(written.map_err(|error| Error::new(ErrorKind::Output, [error]))?);
        Ok(())
    }
}

impl fmt::Debug for Run<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Run");
        fields
            .field("fact_dir", &self.inputs.fact_dir)
            .field("destination", &self.destination)
            .finish_non_exhaustive()
    }
}
