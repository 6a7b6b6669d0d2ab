//! Facts in a directory of Soufflé's files: reading and writing.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use squid_dl_facts::{
    Database, Diagnostic, FactWriter, SCHEMA_FILE, StagedFile, Value, WholeFile, find_fact_file,
    write_whole,
};

use super::Project;
use super::construct::Located;
use crate::Extractor;
use crate::schema::{Relation, TableId, schema};
use crate::sources::{self, Filter, Source};
use crate::store::StoredFile;

/// How a directory's `schema.dl` starts, and so how its files are known to be ours.
const HEADER: &str = "// Java facts, written by `squid-dl extract`.\n";

/// Stands in for the declarations while the files are replaced. Their node numbers belong together,
/// so a mixture of old and new must not be read, by us or by Soufflé.
const INTERRUPTED: &str = "#error an extraction into this directory was interrupted\n";

/// Whether `path` is a directory of Java facts, as [`Project::write_directory`] writes them.
pub fn is_fact_directory(path: &Path) -> bool {
    let has_file = |table: TableId| {
        find_fact_file(&path.join(schema().relations()[table.0].file_name())).is_ok()
    };
    path.join(SCHEMA_FILE).is_file()
        && has_file(Relation::HasPath.into())
        && has_file(Relation::Location.into())
}

pub(super) struct Directory {
    pub(super) extractor: Extractor,
    path: PathBuf,
    /// Each file's first node and path, in order.
    pub(super) files: Vec<(Value, String)>,
    located: Vec<Located>,
}

impl Directory {
    pub(super) fn open(
        extractor: &Extractor,
        path: &Path,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Directory, Diagnostic> {
        if fs::read(path.join(SCHEMA_FILE)).is_ok_and(|text| text.ends_with(INTERRUPTED.as_bytes()))
        {
            let message = format!("an extraction into `{}` was interrupted", path.display());
            return Err(Diagnostic::error(message).with_help("run `squid-dl extract` again"));
        }
        let mut directory = Directory {
            extractor: extractor.without_progress(),
            path: path.into(),
            files: Vec::new(),
            located: Vec::new(),
        };
        let [paths, locations] = [Relation::HasPath, Relation::Location].map(TableId::from);
        let database = directory.database(&[paths], warnings)?;
        let file = |row: &[Value]| (row[0], database.symbols().text(row[1]).into_owned());
        directory.files = database.tables()[paths.0].rows().map(file).collect();
        directory.files.sort();
        let database = directory.database(&[locations], warnings)?;
        directory.located = Located::rows(&database.tables()[locations.0], database.symbols());
        directory.located.sort_unstable_by_key(|located| located.node);
        Ok(directory)
    }

    pub(super) fn database(
        &self,
        wanted: &[TableId],
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Database, Diagnostic> {
        let mut database = Database::new(Arc::clone(schema()));
        for table in wanted {
            warnings.extend(database.load(&self.path, table.name())?);
        }
        Ok(database)
    }

    pub(super) fn file_of(&self, node: Value) -> Option<usize> {
        self.files.partition_point(|&(first, _)| first <= node).checked_sub(1)
    }

    pub(super) fn located(&self, file: usize) -> &[Located] {
        let start_of = |file: usize| match self.files.get(file) {
            Some(&(first, _)) => self.located.partition_point(|located| located.node < first),
            None => self.located.len(),
        };
        &self.located[start_of(file)..start_of(file + 1)]
    }

    pub(super) fn excerpt(
        &self,
        chosen: &[usize],
    ) -> Result<(Vec<Source>, Vec<StoredFile>), Diagnostic> {
        let paths: Vec<&Path> = chosen.iter().map(|&file| Path::new(&self.files[file].1)).collect();
        let sources = sources::list(&paths, &Filter::default())?.sources;
        let files = self.extractor.build(&sources).all();
        Ok((sources, files))
    }
}

/// Links and writes one relation at a time, because all of them together can be very large.
pub(super) fn write(project: &Project, directory: &Path) -> Result<(), Diagnostic> {
    refuse_foreign_files(directory)?;
    fs::create_dir_all(directory).map_err(|error| Diagnostic::io("create", directory, &error))?;
    let stage = |(position, relation): (usize, &squid_dl_facts::Relation)| {
        let database = project.database([&relation.name])?;
        let path = directory.join(relation.file_name());
        let mut file = WholeFile::create(&path)?;
        let written = FactWriter::new(relation, database.symbols())
            .write(&database.tables()[position], &mut file);
        written.map_err(|error| Diagnostic::io("write", &path, &error))?;
        file.stage()
    };
    let staged: Vec<StagedFile> =
        schema().relations().iter().enumerate().map(stage).collect::<Result<_, _>>()?;
    let path = directory.join(SCHEMA_FILE);
    let mut declarations = WholeFile::create(&path)?;
    write!(declarations, "{HEADER}\n{}", schema())
        .map_err(|error| Diagnostic::io("write", &path, &error))?;
    let declarations = declarations.stage()?;
    write_whole(&path, format!("{HEADER}{INTERRUPTED}"))?;
    staged.into_iter().chain([declarations]).try_for_each(StagedFile::commit)
}

fn refuse_foreign_files(directory: &Path) -> Result<(), Diagnostic> {
    if fs::read(directory.join(SCHEMA_FILE))
        .is_ok_and(|text| text.starts_with(HEADER.trim_end().as_bytes()))
    {
        return Ok(());
    }
    let names = std::iter::once(SCHEMA_FILE.to_owned())
        .chain(schema().relations().iter().map(|relation| relation.file_name()));
    match names.map(|name| directory.join(name)).find(|path| path.exists()) {
        Some(path) => {
            let error = Diagnostic::error(format!(
                "`{}` is not from an earlier extraction, and would be replaced",
                path.display()
            ));
            Err(error.with_help("choose another directory, or move the file away"))
        }
        None => Ok(()),
    }
}
