//! Opens a fact directory, whichever way its schema is given.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use squid_dl_engine::Program;
use squid_dl_facts::{
    Database, Diagnostic, Relation, SCHEMA_FILE, Schema, fact_file_stems, find_fact_file, read_text,
};

const DBSCHEME: &str = "dbscheme";

/// Where the schema of a fact directory comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SchemaSource {
    /// A file of Soufflé declarations.
    Declarations(PathBuf),
    /// A CodeQL database scheme.
    DbScheme(PathBuf),
    /// The values in the fact files.
    Inferred,
}

/// A directory of fact files with their schema. The input relations are those that have a file.
#[derive(Clone, Debug)]
pub struct FactDirectory {
    path: PathBuf,
    schema: Arc<Schema>,
    source: SchemaSource,
    warnings: Vec<Diagnostic>,
}

impl FactDirectory {
    /// Whether `path` is a directory with a schema or with fact files.
    pub fn recognizes(path: &Path) -> bool {
        path.join(SCHEMA_FILE).is_file()
            || !dbschemes(path).is_empty()
            || fact_file_stems(path).is_ok_and(|stems| !stems.is_empty())
    }

    /// Reads the directory's `schema.dl`, or else its `.dbscheme`, or else infers a schema.
    pub fn open(path: &Path) -> Result<Self, Vec<Diagnostic>> {
        let stems = fact_file_stems(path).map_err(|error| vec![error])?;
        let declarations = path.join(SCHEMA_FILE);
        match dbschemes(path).as_slice() {
            _ if declarations.exists() => Self::with_schema(path, &declarations),
            [only] => Self::with_schema(path, only),
            [first, second, ..] => {
                let message = format!(
                    "both {} and {} could be the schema",
                    first.display(),
                    second.display()
                );
                Err(vec![
                    Diagnostic::error(message)
                        .with_help("remove one, or name one with `schema:` in the task"),
                ])
            }
            [] if stems.is_empty() => {
                let message = format!("{} holds no `.facts` file and no schema", path.display());
                Err(vec![
                    Diagnostic::error(message)
                        .with_help("each relation is a file `NAME.facts` of rows with tabs"),
                ])
            }
            [] => Self::inferred(path).map_err(|error| vec![error]),
        }
    }

    /// Opens `path` with the Soufflé declarations or the `.dbscheme` in `file`.
    pub fn with_schema(path: &Path, file: &Path) -> Result<Self, Vec<Diagnostic>> {
        fact_file_stems(path).map_err(|error| vec![error])?;
        let (schema, source) = if file.extension().is_some_and(|extension| extension == DBSCHEME) {
            let read = read_text(file)
                .and_then(|text| Schema::from_dbscheme(&file.display().to_string(), &text));
            (read.map_err(|error| vec![error])?, SchemaSource::DbScheme(file.to_owned()))
        } else {
            let program = Program::load(file).map_err(|error| error.into_diagnostics())?;
            (Schema::clone(program.schema()), SchemaSource::Declarations(file.to_owned()))
        };
        // Only an `.input` directive promises a file; any other relation is an input if it has one.
        let is_promised =
            matches!(source, SchemaSource::Declarations(_)) && dbschemes(path).is_empty();
        let mut found = schema.clone();
        for relation in schema.relations() {
            let is_input = is_promised && relation.is_input || has_file(path, relation);
            if is_input != relation.is_input {
                let mut relation = relation.clone();
                relation.is_input = is_input;
                found.add_relation(relation);
            }
        }
        let warnings = stray_files(path, &found);
        Ok(Self { path: path.to_owned(), schema: Arc::new(found), source, warnings })
    }

    fn inferred(path: &Path) -> Result<Self, Diagnostic> {
        let (schema, doubts) = Schema::infer(path)?;
        let message =
            format!("{} has no schema, so one is inferred from its files", path.display());
        let notice = Diagnostic::warning(message).with_help(format!(
            "`squid-dl schema` prints it; edit it and save it as {}",
            path.join(SCHEMA_FILE).display()
        ));
        let warnings = [notice].into_iter().chain(doubts).collect();
        Ok(Self {
            path: path.to_owned(),
            schema: Arc::new(schema),
            source: SchemaSource::Inferred,
            warnings,
        })
    }

    /// The types and relations.
    pub fn schema(&self) -> &Arc<Schema> {
        &self.schema
    }

    /// Where the schema comes from.
    pub fn source(&self) -> &SchemaSource {
        &self.source
    }

    /// What the user should know about the schema.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Reads every input relation, and returns the warnings about the files too.
    pub fn load(&self) -> Result<(Database, Vec<Diagnostic>), Diagnostic> {
        let (mut database, mut warnings) = (Database::new(Arc::clone(&self.schema)), Vec::new());
        for relation in self.schema.relations().iter().filter(|relation| relation.is_input) {
            warnings.extend(database.load(&self.path, &relation.name)?);
        }
        Ok((database, warnings))
    }
}

/// Empty tables for those of a program's `inputs` that `directory` rightly has no file for: its
/// `.dbscheme` declares them, and CodeQL writes no file for an empty relation.
pub fn empty_inputs<'a>(
    directory: &Path,
    inputs: impl IntoIterator<Item = &'a Relation>,
) -> Database {
    let mut empty = Schema::new();
    let absent: Vec<&Relation> =
        inputs.into_iter().filter(|input| !has_file(directory, input)).collect();
    if !absent.is_empty()
        && let Some(scheme) = dbscheme_of(directory)
    {
        let files: Vec<String> = scheme.relations().iter().map(Relation::file_name).collect();
        let declared = absent.into_iter().filter(|input| files.contains(&input.file_name()));
        declared.for_each(|input| empty.add_relation(input.clone()));
    }
    Database::new(empty)
}

/// The schema in the `.dbscheme` of `directory`, if it has exactly one and that is valid.
pub fn dbscheme_of(directory: &Path) -> Option<Schema> {
    let [file] = <[PathBuf; 1]>::try_from(dbschemes(directory)).ok()?;
    Schema::from_dbscheme("", &read_text(&file).ok()?).ok()
}

/// A file in another letter case counts too, so that reading it gives the error that says so.
fn has_file(directory: &Path, relation: &Relation) -> bool {
    let name = relation.file_name();
    let differs_in_case = |stem: &String| name.eq_ignore_ascii_case(&format!("{stem}.facts"));
    find_fact_file(&directory.join(&name)).is_ok()
        || relation.is_input
            && fact_file_stems(directory).is_ok_and(|stems| stems.iter().any(differs_in_case))
}

fn stray_files(directory: &Path, schema: &Schema) -> Vec<Diagnostic> {
    let files: Vec<String> = schema.relations().iter().map(Relation::file_name).collect();
    let names =
        fact_file_stems(directory).unwrap_or_default().into_iter().map(|stem| stem + ".facts");
    let stray: Vec<String> =
        names.filter(|name| !files.iter().any(|file| file.starts_with(name))).collect();
    let message =
        format!("the schema has no relation for {} in {}", stray.join(", "), directory.display());
    (!stray.is_empty()).then(|| Diagnostic::warning(message)).into_iter().collect()
}

fn dbschemes(directory: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(Path::new(".").join(directory))
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| directory.join(entry.file_name()));
    let mut found: Vec<PathBuf> =
        paths.filter(|p| p.extension().is_some_and(|e| e == DBSCHEME)).collect();
    found.sort();
    found
}
