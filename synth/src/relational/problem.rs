//! A task over facts, loaded and checked.

use squid_dl_facts::{
    Column, Database, Diagnostic, Primitive, Relation, Schema, Value, is_reserved, nearest,
};

use super::rows::{self, Labelled};
use super::written::{self, Origin, Written};
use super::{FactDirectory, SchemaSource};
use crate::task::{Form, RowExamples, Step, Task};

/// The facts, the target and the labelled rows of a task, all known to fit together.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(super) task: Task,
    examples: RowExamples,
    pub(super) database: Database,
    /// An input relation to select from, or else one to derive.
    pub(super) target: Relation,
    pub(super) positives: Vec<Labelled>,
    /// `None` stands for every other row.
    pub(super) negatives: Option<Vec<Labelled>>,
    warnings: Vec<Diagnostic>,
}

impl Problem {
    /// Reads the facts and the rows that `task` names.
    pub fn load(task: &Task) -> Result<Self, Vec<Diagnostic>> {
        let Form::Facts(examples) = &task.form else {
            return Err(vec![Diagnostic::error(
                "the task has examples in source code, not `facts`",
            )]);
        };
        let path = task.resolve(&examples.facts);
        let directory = match &examples.schema {
            Some(file) => FactDirectory::with_schema(&path, &task.resolve(file)),
            None => FactDirectory::open(&path),
        };
        let key = if examples.schema.is_some() && path.is_dir() { "schema" } else { "facts" };
        let placed = |error: Diagnostic| match error.location() {
            Some(_) => error,
            None => task.point_at(error, key, None),
        };
        let directory =
            directory.map_err(|errors| errors.into_iter().map(placed).collect::<Vec<_>>())?;
        Self::new(task, examples, &directory).map_err(|error| vec![placed(error)])
    }

    fn new(
        task: &Task,
        examples: &RowExamples,
        directory: &FactDirectory,
    ) -> Result<Self, Diagnostic> {
        let declared = declared_target(&examples.target, directory)
            .map_err(|e| task.point_at(e, "target", None))?;
        check_words(task, directory.schema())?;
        let written = written::read(task, examples)?;
        if !written.iter().any(|row| row.origin.wanted) {
            return Err(task.point_at(
                Diagnostic::error("the task has no positive row"),
                "positive",
                None,
            ));
        }
        let (mut database, about_files) = directory.load()?;
        let warnings = [directory.warnings(), &about_files].concat();
        let mut target =
            declared.unwrap_or_else(|| inferred_target(&examples.target, &written, &mut database));
        // A relation whose file is empty has no rows to select from either.
        target.is_input &= database.table(&target.name).is_some_and(|table| !table.is_empty());
        let labelled =
            rows::resolve(&written, &target, &mut database).map_err(|(error, origins)| {
                origins.iter().fold(error, |error, origin| origin.point_at(error, task, examples))
            })?;
        let (positives, negatives) = labelled.into_iter().partition(|row| row.origin.wanted);
        let negatives = examples.negative.is_some().then_some(negatives);
        let (task, examples) = (task.clone(), examples.clone());
        Ok(Self { task, examples, database, target, positives, negatives, warnings })
    }

    /// What was odd about the schema and the fact files.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The name of the relation that a query for this problem derives.
    pub(super) fn output_name(&self) -> String {
        let mut name = self.target.name.clone();
        while self.target.is_input
            && self.database.schema().relation(&name).is_some_and(|other| other.is_input)
        {
            name += "_found";
        }
        name
    }

    pub(super) fn point_at(&self, diagnostic: Diagnostic, origin: Origin) -> Diagnostic {
        origin.point_at(diagnostic, &self.task, &self.examples)
    }

    pub(super) fn show(&self, row: &[Value]) -> String {
        rows::show(&self.target, row, &self.database)
    }
}

/// The relation called `name`; `None` if it is a new one and there are no declarations to ask.
fn declared_target(name: &str, directory: &FactDirectory) -> Result<Option<Relation>, Diagnostic> {
    let schema = directory.schema();
    let names = schema.relations().iter().map(|relation| relation.name.as_str());
    let is_identifier = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && !is_reserved(name)
        && schema.primitive(name).is_none();
    let unknown = Diagnostic::error(format!("there is no relation `{name}`"));
    match (schema.relation(name), nearest(name, names)) {
        (Some(relation), _) if relation.arity() == 0 => {
            Err(Diagnostic::error(format!("`{name}` has no columns, so it has no rows to label")))
        }
        (Some(relation), _) => Ok(Some(relation.clone())),
        (None, None) if *directory.source() == SchemaSource::Inferred && is_identifier => Ok(None),
        (None, near) => Err(unknown.with_suggestion(near).with_help(
            "`squid-dl schema` lists the relations; to derive a new one, add its `.decl` to the schema",
        )),
    }
}

/// A new relation, each column typed like the one that holds the most of its values.
fn inferred_target(name: &str, written: &[Written], database: &mut Database) -> Relation {
    let (schema, tables) = (database.schema().clone(), database.tables().to_vec());
    let mut column = |position: usize| {
        let mut best = (0, Column::symbol(""));
        for (relation, table) in schema.relations().iter().zip(&tables) {
            for (at, column) in relation.columns.iter().enumerate() {
                let fields = written.iter().filter_map(|row| row.fields.get(position));
                let parse = |field: &Vec<u8>| {
                    Primitive::parse(column.primitive, field, database.symbols_mut()).ok()
                };
                let mut missing: foldhash::HashSet<Value> = fields.filter_map(parse).collect();
                let held = table.rows().filter(|row| missing.remove(&row[at])).count();
                if held > best.0 {
                    best = (held, column.clone());
                }
            }
        }
        Column::new(format!("c{position}"), best.1.type_name, best.1.primitive)
    };
    let mut target = Relation::new(name, (0..written[0].fields.len().max(1)).map(&mut column));
    target.is_input = false;
    target
}

fn check_words(task: &Task, schema: &Schema) -> Result<(), Diagnostic> {
    for (position, (key, _)) in task.words.iter().enumerate() {
        let (relation, column) = key.rsplit_once('.').unwrap_or((key, ""));
        let error = match schema.relation(relation) {
            _ if schema.relation(key).is_some() => continue,
            Some(found) if found.column(column).is_some() => continue,
            Some(found) => {
                let names: Vec<&str> = found.columns.iter().map(|c| c.name.as_str()).collect();
                Diagnostic::error(format!("`{relation}` has no column `{column}`"))
                    .with_note(format!("its columns are `{}`", names.join("`, `")))
                    .with_suggestion(nearest(column, names))
            }
            None => {
                Diagnostic::error(format!("there is no relation `{relation}`")).with_suggestion(
                    nearest(relation, schema.relations().iter().map(|r| r.name.as_str())),
                )
            }
        };
        return Err(task.point_along(error, &[Step::Value("words"), Step::Key(position)]));
    }
    Ok(())
}
