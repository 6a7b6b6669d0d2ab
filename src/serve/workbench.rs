//! The routes under `/api/`. They search through the same parts as the command line.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use serde::Serialize;
use serde::de::DeserializeOwned;
use squid_dl_engine::Parser;
use squid_dl_facts::Diagnostic;
use squid_dl_java::{Example, Extractor, SourceText};
use squid_dl_synth::relational::FactDirectory;
use squid_dl_synth::task::{Form, Task};

use super::Args;
use super::http::{Code, Response};
use super::protocol::{
    self, AnswerRequest, ConstructsRequest, DATALOG_NAME, Outcome, PageAnswer, PageTask, Problem,
    ProjectSummary, Question, RelationSummary, RunRequest,
};
use super::results::{Excerpt, Results};
use crate::error::{Error, Result};
use crate::files::{is_inside, on_disk};
use crate::matching::{Contest, Corpus, Limits, Query, Subject, USUAL_RIVALS};
use crate::place::Place;
use crate::task::{INLINE_SOURCE, Solver, SynthesisArgs, answers};
use crate::terminal;

pub(super) struct Workbench {
    paths: Vec<PathBuf>,
    extractor: Extractor,
    synthesis: SynthesisArgs,
    max_memory: usize,
}

impl Workbench {
    /// Indexes the project, so that the first search is as quick as any other.
    pub(super) fn open(args: Args) -> Result<Self> {
        if let Some(facts) = args.paths.iter().find(|path| FactDirectory::recognizes(path)) {
            let error = Diagnostic::error(format!(
                "{} is a fact directory, and the workbench shows source code",
                facts.display()
            ));
            return Err(error
                .with_help("serve the Java sources, or use `squid-dl search` on the facts")
                .into());
        }
        let workbench = Self {
            paths: args.paths,
            extractor: args.java.extractor().confined(true),
            synthesis: args.synthesis,
            max_memory: args.max_memory,
        };
        terminal::report(&workbench.corpus()?.warnings());
        Ok(workbench)
    }

    pub(super) fn handle(
        &self,
        route: &str,
        body: &[u8],
        cancel: Arc<AtomicBool>,
    ) -> Result<Response, Response> {
        let limits = Limits {
            timeout: Some(self.synthesis.timeout_or_default()),
            max_memory: Some(self.max_memory),
            cancel,
        };
        match route {
            "project" => reply(self.project()),
            "constructs" => reply(self.constructs(&parse(body)?)),
            "synthesize" => {
                let task = parse::<PageTask>(body)?.into_task();
                reply(Ok(outcome(|outcome| self.synthesize(&task, &limits, outcome))))
            }
            "run" => {
                let request = parse(body)?;
                reply(Ok(outcome(|outcome| self.run(&request, &limits, outcome))))
            }
            "answer" => reply(self.answer(&parse(body)?)),
            "task" => Ok(Response::ok("application/yaml", self.task_file(parse(body)?))),
            _ => Err(Response::text(Code::NotFound, "No such route.")),
        }
    }

    /// Opened anew for each request, which brings the index up to date with the files.
    fn corpus(&self) -> Result<Corpus> {
        Ok(Corpus::Java(Box::new(self.extractor.extract(&self.paths)?)))
    }

    /// The text of a file, unless a link leads it out of the searched paths.
    fn read(&self, path: &str) -> Option<SourceText> {
        let file = on_disk(path);
        self.is_searched(&file).then(|| SourceText::read(&file).ok())?
    }

    fn is_searched(&self, file: &Path) -> bool {
        self.paths.iter().any(|root| is_inside(file, root))
    }

    fn project(&self) -> Result<ProjectSummary> {
        let project = self.extractor.extract(&self.paths)?;
        let absolute: Vec<_> = self.paths.iter().flat_map(|path| path.canonicalize()).collect();
        Ok(ProjectSummary {
            id: format!("{absolute:?}"),
            paths: self.paths.iter().map(|path| path.display().to_string()).collect(),
            files: project.paths().count(),
            problems: project.warnings().iter().map(Problem::new).collect(),
            relations: squid_dl_java::schema()
                .relations()
                .iter()
                .map(RelationSummary::new)
                .collect(),
        })
    }

    fn constructs(&self, request: &ConstructsRequest) -> Result<Vec<Place>> {
        let project = self.extractor.examples(&[Example::new(INLINE_SOURCE, &request.source)])?;
        let constructs = project.constructs(INLINE_SOURCE).into_iter();
        Ok(constructs.filter(|construct| construct.kind != "file").map(Place::from).collect())
    }

    fn synthesize(&self, task: &Task, limits: &Limits, outcome: &mut Outcome) -> Result<()> {
        let corpus = self.corpus()?;
        let solver =
            Solver::new(&self.synthesis, &self.extractor).cancelled_by(Arc::clone(&limits.cancel));
        let solution = solver.solve(task, corpus.project())?;
        outcome.query = Some(protocol::Query::new(solution.best()));
        outcome.add_problems(solution.warnings());

        let Contest { findings, doubts } =
            Contest::hold(&solution, "query", USUAL_RIVALS, &corpus, limits)?;
        outcome.results = Some(Results::new(&findings, 0, |path| self.read(path)));
        if let Some(doubt) = doubts.first()
            && let Subject::Construct(place) = &doubt.subject
        {
            outcome.question = Some(Question {
                excerpt: Excerpt::new(place, self.read(&place.path).as_ref()),
                matched: doubt.is_found_by_best,
                rival: doubt.rival.clone(),
            });
        }
        Ok(())
    }

    fn run(&self, request: &RunRequest, limits: &Limits, outcome: &mut Outcome) -> Result<()> {
        let query =
            Query::parse("query", DATALOG_NAME, &request.datalog, &Parser::new().sandbox(true))?;
        outcome.add_problems(query.program.warnings());
        let findings = self.corpus()?.search(&[query], limits)?;
        outcome.results = Some(Results::new(&findings, request.page, |path| self.read(path)));
        Ok(())
    }

    fn answer(&self, AnswerRequest { place, wanted }: &AnswerRequest) -> Result<PageAnswer> {
        if !self.is_searched(&on_disk(&place.path)) {
            return Err(Error::message(format!("{} is not among the searched files", place.path)));
        }
        let mut answer = answers::record(&self.extractor.extract(&self.paths)?, place, *wanted)?;
        // The page's work must outlive a restart of the server in another directory.
        answers::relate(&mut answer, &self.paths, None);
        Ok(answer.into())
    }

    /// A task file that works from wherever the browser saves it.
    fn task_file(&self, task: PageTask) -> String {
        let mut task = task.into_task();
        if let Form::Code(code) = &mut task.form {
            for answer in code.answers.iter_mut().filter(|answer| self.is_searched(&answer.file)) {
                answers::relate(answer, &self.paths, None);
            }
        }
        task.to_yaml()
    }
}

/// What `work` achieved, with the error that stopped it among the problems.
fn outcome(work: impl FnOnce(&mut Outcome) -> Result<()>) -> Outcome {
    let mut outcome = Outcome::default();
    if let Err(error) = work(&mut outcome) {
        outcome.add_problems(error.diagnostics());
    }
    outcome
}

fn parse<T: DeserializeOwned>(body: &[u8]) -> Result<T, Response> {
    serde_json::from_slice(body)
        .map_err(|error| Response::text(Code::BadRequest, error.to_string()))
}

fn reply(result: Result<impl Serialize>) -> Result<Response, Response> {
    match result {
        Ok(value) => match serde_json::to_string(&value) {
            Ok(body) => Ok(Response::ok("application/json", body)),
            Err(error) => Err(Response::text(Code::ServerError, error.to_string())),
        },
        Err(error) => {
            let messages: Vec<&str> = error.diagnostics().iter().map(Diagnostic::message).collect();
            Err(Response::text(Code::BadRequest, messages.join("\n")))
        }
    }
}
