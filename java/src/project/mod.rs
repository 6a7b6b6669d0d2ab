//! The facts of some Java code, wherever they come from.

mod construct;
mod directory;
mod extracted;

use std::fmt;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use squid_dl_facts::{Database, Diagnostic, Value};

pub use construct::Construct;
use construct::Located;
use directory::Directory;
pub use directory::is_fact_directory;
use extracted::Extracted;

use crate::index::Index;
use crate::schema::{TableId, schema};
use crate::sources::Source;
use crate::store::StoredFile;
use crate::{Example, Extractor, Span};

/// The facts of a set of Java files, from which relations are made as they are asked for.
///
/// It is a snapshot: node numbers are the same in every [`Database`] that it gives, and later
/// edits do not show.
pub struct Project {
    facts: Facts,
    warnings: Mutex<Vec<Diagnostic>>,
}

enum Facts {
    Extracted(Box<Extracted>),
    Directory(Box<Directory>),
}

impl Project {
    pub(crate) fn of_sources(
        extractor: &Extractor,
        sources: Vec<Source>,
        files: Vec<StoredFile>,
        index: Option<Index>,
        mut warnings: Vec<Diagnostic>,
    ) -> Project {
        warnings.extend(extracted::problems(&sources, &files));
        let unreadable =
            |jar: &Path| Diagnostic::warning(format!("skipped `{}`: it is damaged", jar.display()));
        warnings.extend(extractor.library().damaged().map(unreadable));
        let facts = Facts::Extracted(Box::new(Extracted::new(extractor, sources, files, index)));
        Project { facts, warnings: Mutex::new(warnings) }
    }

    pub(crate) fn of_directory(extractor: &Extractor, path: &Path) -> Result<Project, Diagnostic> {
        let mut warnings = Vec::new();
        let facts = Facts::Directory(Box::new(Directory::open(extractor, path, &mut warnings)?));
        Ok(Project { facts, warnings: Mutex::new(warnings) })
    }

    /// What was skipped or lost so far. Reading a fact directory's relations may add to it.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        self.lock_warnings().clone()
    }

    fn lock_warnings(&self) -> MutexGuard<'_, Vec<Diagnostic>> {
        self.warnings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The path of each file, as it was given, in the order of the nodes.
    pub fn paths(&self) -> impl Iterator<Item = &str> {
        let count = match &self.facts {
            Facts::Extracted(extracted) => extracted.sources.len(),
            Facts::Directory(directory) => directory.files.len(),
        };
        (0..count).map(|file| self.path(file))
    }

    fn path(&self, file: usize) -> &str {
        match &self.facts {
            Facts::Extracted(extracted) => &extracted.sources[file].name,
            Facts::Directory(directory) => &directory.files[file].1,
        }
    }

    /// A database of the whole [`schema`] in which only these relations have their rows.
    /// Names that are not in the schema are passed over.
    pub fn database(
        &self,
        relations: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Database, Diagnostic> {
        let mut wanted: Vec<usize> =
            relations.into_iter().filter_map(|name| schema().position(name.as_ref())).collect();
        wanted.sort_unstable();
        wanted.dedup();
        let wanted: Vec<TableId> = wanted.into_iter().map(TableId).collect();
        match &self.facts {
            Facts::Extracted(extracted) => extracted.database(&wanted),
            Facts::Directory(directory) => directory.database(&wanted, &mut self.lock_warnings()),
        }
    }

    /// A database with the rows of every relation.
    pub fn full_database(&self) -> Result<Database, Diagnostic> {
        self.database(schema().relations().iter().map(|relation| &relation.name))
    }

    /// Where a node is written. Library declarations and types such as `int` are nowhere.
    pub fn locate(&self, node: Value) -> Option<Construct<'_>> {
        let file = match &self.facts {
            Facts::Extracted(extracted) => extracted.file_of(node)?,
            Facts::Directory(directory) => directory.file_of(node)?,
        };
        let located = self.located(file);
        let position = located.binary_search_by_key(&node, |located| located.node).ok()?;
        Some(located[position].in_file(self.path(file)))
    }

    /// Every construct of the file with this path, in the order of the text and outermost first.
    pub fn constructs(&self, path: &str) -> Vec<Construct<'_>> {
        let file = self.paths().position(|other| other == path);
        let constructs =
            |file| self.located(file).iter().map(move |located| located.in_file(self.path(file)));
        file.into_iter().flat_map(constructs).collect()
    }

    /// The smallest construct of this kind that opens with the code at `span` of a file.
    pub fn construct_at(&self, path: &str, kind: &str, span: Span) -> Option<Construct<'_>> {
        (self.constructs(path).into_iter())
            .filter(|construct| (construct.line, construct.column) == (span.line, span.column))
            .filter(|construct| construct.kind == kind && construct.span().contains(span))
            .min_by_key(Construct::span)
    }

    fn located(&self, file: usize) -> &[Located] {
        match &self.facts {
            Facts::Extracted(extracted) => extracted.located(file),
            Facts::Directory(directory) => directory.located(file),
        }
    }

    /// A small project of `examples` and then some of this project's files, for learning from
    /// matches that the user has judged. The files are resolved against this whole project, and
    /// what they use of it looks like a library. Those of a fact directory are read on their own.
    pub fn excerpt(&self, paths: &[&str], examples: &[Example]) -> Result<Project, Diagnostic> {
        let find = |path: &&str| {
            let file = self.paths().position(|other| other == *path);
            file.ok_or_else(|| {
                Diagnostic::error(format!("`{path}` is not among the files that were searched"))
            })
        };
        let mut chosen: Vec<usize> = paths.iter().map(find).collect::<Result<_, _>>()?;
        chosen.sort_unstable();
        chosen.dedup();
        let (extractor, (more_sources, more_files)) = match &self.facts {
            Facts::Extracted(extracted) => (&extracted.extractor, extracted.excerpt(&chosen)?),
            Facts::Directory(directory) => (&directory.extractor, directory.excerpt(&chosen)?),
        };
        let mut sources = Source::examples(examples);
        let mut files = extractor.build(&sources).all();
        sources.extend(more_sources);
        files.extend(more_files);
        Ok(Project::of_sources(extractor, sources, files, None, Vec::new()))
    }

    /// Writes `NAME.facts` for every relation and a `schema.dl` that declares and loads them.
    ///
    /// No file is replaced until all are written.
    ///
    /// # Errors
    /// If writing fails, or would replace a file that is not from an earlier extraction.
    pub fn write_directory(&self, directory: &Path) -> Result<(), Diagnostic> {
        directory::write(self, directory)
    }
}

impl fmt::Debug for Project {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Project").field("files", &self.paths().count()).finish_non_exhaustive()
    }
}
