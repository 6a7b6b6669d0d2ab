//! Fact directories: a `NAME.facts` file for each relation, and their declarations.

use std::fs;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::{
    Database, Diagnostic, FactReader, FactWriter, Relation, StagedFile, Table, WholeFile,
    write_whole,
};

/// The file that holds a fact directory's declarations.
pub const SCHEMA_FILE: &str = "schema.dl";

/// The file that holds the facts meant by `path`: itself, or its gzipped form `PATH.gz`.
///
/// The error for a missing file names a neighbour that differs only in letter case or extension.
pub fn find_fact_file(path: &Path) -> Result<PathBuf, Diagnostic> {
    let missing = match fs::metadata(path) {
        Ok(_) => return Ok(path.to_owned()),
        Err(error) => Diagnostic::io("read", path, &error),
    };
    let zipped = path.with_added_extension("gz");
    if zipped.exists() {
        return Ok(zipped);
    }
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let stem = |name: &str| name.split(".facts").next().map(str::to_lowercase);
    let base = |name: &str| Path::new(name).file_stem().map(|s| s.to_string_lossy().to_lowercase());
    let neighbours = neighbours(path);
    let other_case = neighbours.iter().find(|other| other.to_lowercase() == name.to_lowercase());
    let other_ending = neighbours.iter().find(|other| {
        !other.ends_with(".dl") && (stem(other) == stem(&name) || base(other) == base(&name))
    });
    Err(missing.with_help(match (other_case, other_ending) {
        (Some(other), _) => format!("`{other}` differs only in letter case: rename it to `{name}`"),
        (_, Some(other)) => {
            format!("if `{other}` is meant, rename it or load it with `filename=\"{other}\"`")
        }
        _ => "check the fact directory, or create an empty file if there are no rows".to_owned(),
    }))
}

fn neighbours(path: &Path) -> Vec<String> {
    let directory = path.parent().filter(|parent| !parent.as_os_str().is_empty());
    let entries = fs::read_dir(directory.unwrap_or(Path::new("."))).into_iter().flatten().flatten();
    let mut names: Vec<String> =
        entries.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
    names.sort();
    names
}

impl Database {
    /// Reads the relation `name` from its file in `directory`, and returns the warnings.
    pub fn load(&mut self, directory: &Path, name: &str) -> Result<Vec<Diagnostic>, Diagnostic> {
        let schema = self.schema().clone();
        let relation = &schema.relations()[self.position(name)?];
        let mut reader = FactReader::new(relation);
        let table = reader.read_file(&directory.join(relation.file_name()), self.symbols_mut())?;
        self.set_table(name, table)?;
        Ok(reader.into_warnings())
    }

    /// Writes every input relation and [`SCHEMA_FILE`] into `directory`, creating it if need be.
    ///
    /// No file is replaced until all are written, and other files in the directory stay.
    pub fn write_directory(&self, directory: &Path) -> Result<(), Diagnostic> {
        fs::create_dir_all(directory).map_err(|e| Diagnostic::io("create", directory, &e))?;
        let staged: Vec<Result<StagedFile, Diagnostic>> =
            (self.schema().relations().par_iter().zip(self.tables()))
                .filter(|(relation, _)| relation.is_input)
                .map(|(relation, table)| self.stage(relation, table, directory))
                .collect();
        let staged: Vec<StagedFile> = staged.into_iter().collect::<Result<_, _>>()?;
        write_whole(&directory.join(SCHEMA_FILE), self.schema().to_string())?;
        staged.into_iter().try_for_each(StagedFile::commit)
    }

    fn stage(
        &self,
        relation: &Relation,
        table: &Table,
        directory: &Path,
    ) -> Result<StagedFile, Diagnostic> {
        let writer = FactWriter::new(relation, self.symbols());
        if let Some(fault) = writer.find_unreadable(table) {
            return Err(fault);
        }
        let path = directory.join(relation.file_name());
        let mut file = WholeFile::create(&path)?;
        writer.write(table, &mut file).map_err(|error| Diagnostic::io("write", &path, &error))?;
        file.stage()
    }
}
