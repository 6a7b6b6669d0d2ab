//! The settings for reading Java, and the way in to everything else.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use squid_dl_facts::Diagnostic;

use crate::build::{Build, Progress};
use crate::project::{self, Project};
use crate::semantics::Library;
use crate::sources::{self, Filter, Source};
use crate::{Cache, Example};

/// Which JDK's class files give the signatures of Java's own library.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Jdk {
    /// The one that `JAVA_HOME` names or whose `java` is on `PATH`. If there is none, a warning says so.
    #[default]
    Find,
    /// The one in this folder.
    At(PathBuf),
    /// None: library types have their written names and nothing else.
    None,
}

/// Reads Java into [`Project`]s. Clones share the class files that have been opened.
#[derive(Clone, Default)]
pub struct Extractor {
    jdk: Jdk,
    classpath: Vec<PathBuf>,
    filter: Filter,
    cache: Option<Cache>,
    progress: Option<Arc<Progress>>,
    library: Arc<OnceLock<OpenLibrary>>,
}

struct OpenLibrary {
    library: Library,
    warnings: Vec<Diagnostic>,
    /// Whether any project has carried the warnings.
    reported: AtomicBool,
}

impl Extractor {
    /// An extractor that looks for a JDK, honours ignore files and keeps no index.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the JDK.
    #[must_use]
    pub fn jdk(self, jdk: Jdk) -> Self {
        Self { jdk, library: Arc::default(), ..self }
    }

    /// Sets the jars, folders of jars and folders of class files that the sources use.
    #[must_use]
    pub fn classpath(self, paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Self {
            classpath: paths.into_iter().map(Into::into).collect(),
            library: Arc::default(),
            ..self
        }
    }

    /// Reads only the files that match these `.gitignore`-style globs, relative to each tree.
    /// A glob that starts with `!` leaves files out.
    #[must_use]
    pub fn globs(mut self, globs: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.filter.globs = globs.into_iter().map(Into::into).collect();
        self
    }

    /// Sets whether hidden files, and those that `.gitignore` and `.ignore` name, are left out.
    #[must_use]
    pub fn ignore_files(mut self, honoured: bool) -> Self {
        self.filter.honours_ignore_files = honoured;
        self
    }

    /// Sets whether a link to a file outside all the given paths is skipped, with a warning.
    #[must_use]
    pub fn confined(mut self, confined: bool) -> Self {
        self.filter.is_confined = confined;
        self
    }

    /// Keeps an index of each tree in `cache`. It changes no result.
    #[must_use]
    pub fn cache(self, cache: Cache) -> Self {
        Self { cache: Some(cache), ..self }
    }

    /// Calls `report`, from any thread, with the number of files done and their total.
    /// The two are equal in the last call of an extraction, and in no other.
    #[must_use]
    pub fn progress(self, report: impl Fn(usize, usize) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(report)), ..self }
    }

    /// Opens one directory that [`Project::write_directory`] wrote, or else [extracts](Self::extract).
    pub fn open(&self, paths: &[impl AsRef<Path>]) -> Result<Project, Diagnostic> {
        match paths.iter().map(AsRef::as_ref).find(|path| project::is_fact_directory(path)) {
            Some(directory) if paths.len() == 1 => Project::of_directory(self, directory),
            Some(directory) => {
                let message = format!(
                    "`{}` is a fact directory, and cannot be searched together with other paths",
                    directory.display()
                );
                Err(Diagnostic::error(message)
                    .with_help("search it alone, or give the sources that it was extracted from"))
            }
            None => self.extract(paths),
        }
    }

    /// Reads Java files and the trees under folders, as one program. The empty path is the current
    /// folder, whose files are then named with no `./`.
    ///
    /// # Errors
    /// If a path does not exist or a setting is invalid. Trouble with a file is only a
    /// [warning](Project::warnings).
    pub fn extract(&self, paths: &[impl AsRef<Path>]) -> Result<Project, Diagnostic> {
        let paths: Vec<&Path> = paths.iter().map(AsRef::as_ref).collect();
        let sources::Listing { roots, sources, mut warnings } =
            sources::list(&paths, &self.filter)?;
        let open = self.checked_library()?;
        open.reported.store(true, Ordering::Relaxed);
        warnings.extend_from_slice(&open.warnings);
        let has_tree = roots.iter().any(|root| root.is_dir()) && !sources.is_empty();
        let index =
            self.cache.as_ref().filter(|_| has_tree).map(|cache| cache.index(roots, &self.filter));
        let build = Build { progress: self.progress.as_deref(), ..self.build(&sources) };
        let files = match &index {
            Some(index) => index.update(&build, true, &mut warnings),
            None => build.all(),
        };
        Ok(Project::of_sources(self, sources, files, index, warnings))
    }

    /// Reads examples, as one program. Their marks are left out of the facts.
    ///
    /// A missing JDK is among the warnings only if no earlier project of this extractor had it.
    pub fn examples(&self, examples: &[Example]) -> Result<Project, Diagnostic> {
        let open = self.checked_library()?;
        let is_first = !open.reported.swap(true, Ordering::Relaxed);
        let warnings = if is_first { open.warnings.clone() } else { Vec::new() };
        let sources = Source::examples(examples);
        let files = self.build(&sources).all();
        Ok(Project::of_sources(self, sources, files, None, warnings))
    }

    pub(crate) fn build<'b>(&'b self, sources: &'b [Source]) -> Build<'b> {
        Build { sources, library: self.library(), progress: None }
    }

    pub(crate) fn library(&self) -> &Library {
        &self.library.get_or_init(|| self.open_library()).library
    }

    /// A JDK that was asked for and is none is an error.
    fn checked_library(&self) -> Result<&OpenLibrary, Diagnostic> {
        let open = self.library.get_or_init(|| self.open_library());
        match &self.jdk {
            Jdk::At(home) if !open.library.has_jdk() => {
                let error =
                    Diagnostic::error(format!("there is no usable JDK in `{}`", home.display()));
                Err(error.with_help(
                    "give the folder that holds `lib/modules`, or `jre/lib/rt.jar` for Java 8",
                ))
            }
            _ => Ok(open),
        }
    }

    fn open_library(&self) -> OpenLibrary {
        let home = match &self.jdk {
            Jdk::Find => Library::find_jdk(),
            Jdk::At(home) => Some(home.clone()),
            Jdk::None => None,
        };
        let (library, problems) = Library::open(home.as_deref(), &self.classpath);
        let skipped = |(path, reason): (PathBuf, String)| {
            Diagnostic::warning(format!("skipped `{}`: {reason}", path.display()))
        };
        let mut warnings: Vec<Diagnostic> = problems.into_iter().map(skipped).collect();
        if self.jdk == Jdk::Find && !library.has_jdk() {
            warnings.push(no_jdk());
        }
        OpenLibrary { library, warnings, reported: AtomicBool::new(false) }
    }

    /// A copy for a project to keep, which must not keep a progress bar alive.
    pub(crate) fn without_progress(&self) -> Self {
        Self { progress: None, ..self.clone() }
    }
}

fn no_jdk() -> Diagnostic {
    let loss = "their supertypes and members are unknown, and so is the type of `list.get(0)`";
    Diagnostic::warning("no JDK was found, so the classes of Java's library are known by name only")
        .with_note(loss)
        .with_help("set JAVA_HOME or pass `--jdk DIR`; `--no-jdk` silences this")
}

impl fmt::Debug for Extractor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Extractor");
        fields
            .field("jdk", &self.jdk)
            .field("classpath", &self.classpath)
            .field("filter", &self.filter);
        fields.field("cache", &self.cache).finish_non_exhaustive()
    }
}
