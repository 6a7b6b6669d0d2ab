//! What is searched, and the evaluation of queries on it.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use rayon::prelude::*;
use squid_dl_engine::{Program, Results, Run};
use squid_dl_facts::{Column, Database, Datum, Diagnostic, Relation, Symbols, Value, nearest};
use squid_dl_java::{Extractor, NODE_TYPE, Project};
use squid_dl_synth::relational::{FactDirectory, empty_inputs};

use super::findings::{Findings, Match, Output, OutputId, Rows};
use super::query::Query;
use crate::error::Result;
use crate::place::Place;

/// When to give up on a query.
#[derive(Clone, Default)]
pub(crate) struct Limits {
    pub(crate) timeout: Option<Duration>,
    pub(crate) max_memory: Option<usize>,
    pub(crate) cancel: Arc<AtomicBool>,
}

pub(crate) enum Corpus {
    /// Java sources, or the facts that `extract` made of them.
    Java(Box<Project>),
    /// Any other fact directory.
    Facts(PathBuf),
}

impl Corpus {
    pub(crate) fn open(paths: &[PathBuf], extractor: &Extractor) -> Result<Self> {
        match paths {
            [path]
                if FactDirectory::recognizes(path) && !squid_dl_java::is_fact_directory(path) =>
            {
                Ok(Self::Facts(path.clone()))
            }
            _ => Ok(Self::Java(Box::new(extractor.open(paths)?))),
        }
    }

    pub(crate) fn project(&self) -> Option<&Project> {
        match self {
            Self::Java(project) => Some(project),
            Self::Facts(_) => None,
        }
    }

    pub(crate) fn warnings(&self) -> Vec<Diagnostic> {
        self.project().map(Project::warnings).unwrap_or_default()
    }

    /// Whether the first column of an output holds constructs, which makes its rows matches.
    pub(crate) fn has_matches(&self, program: &Program, output: &Relation) -> bool {
        (output.columns.first()).is_some_and(|column| self.holds_constructs(program, column))
    }

    fn holds_constructs(&self, program: &Program, column: &Column) -> bool {
        self.project().is_some() && is_node_type(program, &column.type_name)
    }

    /// Evaluates all the queries on one reading of the relations that they need.
    pub(crate) fn search(&self, queries: &[Query], limits: &Limits) -> Result<Findings> {
        let database = self.database(queries)?;
        let results: Vec<_> = (queries.par_iter())
            .map(|query| self.run(&query.program, &database, limits).evaluate())
            .collect();
        // The first error in order, whichever thread met one first.
        let results = results.into_iter().collect::<Result<Vec<_>, _>>()?;
        Ok(self.findings(queries.iter().zip(&results)))
    }

    pub(super) fn findings<'a>(
        &self,
        evaluated: impl IntoIterator<Item = (&'a Query, &'a Results)>,
    ) -> Findings {
        let mut findings = Findings::default();
        for (query, results) in evaluated {
            self.gather(query, results, &mut findings);
        }
        findings.matches.par_sort_by(|a, b| a.place.cmp(&b.place));
        findings
    }

    /// The inputs of these queries that the engine does not read for itself.
    pub(crate) fn database(&self, queries: &[Query]) -> Result<Database> {
        if let Some(query) = queries.iter().find(|query| !query.has_output()) {
            let error = Diagnostic::error(format!(
                "the query `{}` has no output, so it can find nothing",
                query.name
            ));
            return Err(error
                .with_help("add `.output NAME` for the relation that holds the matches")
                .into());
        }
        let inputs = queries.iter().flat_map(|query| query.program.inputs());
        match self {
            Self::Facts(directory) => Ok(empty_inputs(directory, inputs)),
            Self::Java(project) => {
                queries.iter().try_for_each(check_java_inputs)?;
                let names: BTreeSet<&str> = inputs.map(|input| input.name.as_str()).collect();
                Ok(project.database(names)?)
            }
        }
    }

    pub(crate) fn run<'a>(
        &self,
        program: &'a Program,
        database: &'a Database,
        limits: &Limits,
    ) -> Run<'a> {
        let mut run = program.run().database(database).cancel_flag(Arc::clone(&limits.cancel));
        match self {
            Self::Facts(directory) => run = run.fact_dir(directory),
            Self::Java(_) if program.inputs().any(is_side_input) => run = run.fact_dir("."),
            Self::Java(_) => {}
        }
        if let Some(timeout) = limits.timeout {
            run = run.timeout(timeout);
        }
        if let Some(bytes) = limits.max_memory {
            run = run.max_memory(bytes);
        }
        run
    }

    fn gather(&self, query: &Query, results: &Results, findings: &mut Findings) {
        let program = &query.program;
        findings.warnings.extend_from_slice(results.warnings());
        for relation in program.outputs() {
            let Some(table) = results.table(&relation.name) else {
                continue;
            };
            let output = findings.add_output(Output {
                name: match program.outputs().count() {
                    1 => query.name.clone(),
                    _ => format!("{}/{}", query.name, relation.name),
                },
                description: query.description.clone(),
            });
            match self.project().filter(|_| self.has_matches(program, relation)) {
                Some(project) => findings.matches.par_extend(
                    (table.values().par_chunks(table.arity())).filter_map(|row| {
                        to_match(project, program, relation, row, results.symbols(), output)
                    }),
                ),
                None => findings.rows.push(Rows {
                    output,
                    columns: relation.columns.clone(),
                    table: Arc::clone(table),
                    symbols: Arc::clone(results.symbols()),
                }),
            }
        }
    }
}

/// `None` for a declaration of a library, which has no place in the sources.
fn to_match(
    project: &Project,
    program: &Program,
    relation: &Relation,
    row: &[Value],
    symbols: &Symbols,
    output: OutputId,
) -> Option<Match> {
    let place = project.locate(row[0])?.into();
    let values = relation.columns.iter().zip(row).skip(1).map(|(column, &value)| {
        let is_node = is_node_type(program, &column.type_name);
        let datum = match is_node.then(|| project.locate(value)).flatten() {
            Some(construct) => Datum::from(Place::from(construct).to_string()),
            None => owned(Datum::decode(column.primitive, value, symbols)),
        };
        (column.name.clone(), datum)
    });
    Some(Match { place, output, values: values.collect() })
}

fn owned(datum: Datum) -> Datum<'static> {
    match datum {
        Datum::Symbol(text) => Datum::from(text.into_owned()),
        Datum::Number(number) => Datum::Number(number),
        Datum::Unsigned(number) => Datum::Unsigned(number),
        Datum::Float(number) => Datum::Float(number),
    }
}

pub(crate) fn is_node_type(program: &Program, type_name: &str) -> bool {
    program.schema().is_subtype(type_name, NODE_TYPE)
}

/// Whether a query over Java reads this from a file that it names, such as a list of banned calls.
fn is_side_input(input: &Relation) -> bool {
    input.file.is_some() && squid_dl_java::schema().relation(&input.name).is_none()
}

fn check_java_inputs(query: &Query) -> Result<(), Diagnostic> {
    let schema = squid_dl_java::schema();
    let Some(unknown) = query
        .program
        .inputs()
        .find(|input| schema.relation(&input.name).is_none() && !is_side_input(input))
    else {
        return Ok(());
    };
    let known = schema.relations().iter().map(|relation| relation.name.as_str());
    let message = format!(
        "the query `{}` reads `{}`, which is not a relation of the Java schema",
        query.name, unknown.name
    );
    Err(Diagnostic::error(message).with_suggestion(nearest(&unknown.name, known)))
}
