//! Finding the Java files under some paths, and telling whether they have changed.

use std::borrow::Cow;
use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use ignore::WalkBuilder;
use ignore::overrides::{Override, OverrideBuilder};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use squid_dl_facts::{Diagnostic, decode_text};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use crate::Example;
use crate::store::Problem;
use crate::syntax::{MAX_BYTES, Refusal};

/// Which files of a tree are read.
#[derive(Clone, Debug, Hash)]
pub(crate) struct Filter {
    pub(crate) globs: Vec<String>,
    pub(crate) honours_ignore_files: bool,
    /// Whether links that lead out of all the given paths are skipped.
    pub(crate) is_confined: bool,
}

impl Default for Filter {
    fn default() -> Filter {
        Filter { globs: Vec::new(), honours_ignore_files: true, is_confined: false }
    }
}

#[derive(Clone)]
pub(crate) struct Source {
    /// The path as the user would write it.
    pub(crate) name: String,
    /// What names the file in records and in the index, however its path was spelled.
    pub(crate) key: u64,
    /// Absent where it could miss a change, so that the content must be read.
    pub(crate) stamp: Option<Stamp>,
    content: Content,
}

#[derive(Clone)]
enum Content {
    File(PathBuf),
    Example(Example),
}

/// A hash of a file's size, times and identity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Stamp(u64);

impl Stamp {
    /// None for a file so fresh that another write could leave its times as they are.
    fn settled(metadata: &Metadata) -> Option<Stamp> {
        let modified = metadata.modified().ok()?.duration_since(UNIX_EPOCH).ok()?;
        let (changed, inode) = last_change(metadata).unwrap_or((modified, 0));
        let is_coarse = changed.subsec_nanos() == 0;
        let tick = Duration::from_millis(if is_coarse { 2000 } else { 30 });
        let age = SystemTime::now().duration_since(UNIX_EPOCH + changed).ok()?;
        let parts = [metadata.len(), modified.as_nanos() as u64, changed.as_nanos() as u64, inode];
        (age > tick).then(|| Stamp(xxh3_64(parts.map(u64::to_le_bytes).as_flattened())))
    }
}

/// The time of the last change, which no program can set back, and the file's number.
#[cfg(unix)]
fn last_change(metadata: &Metadata) -> Option<(Duration, u64)> {
    use std::os::unix::fs::MetadataExt;
    let time =
        Duration::new(metadata.ctime().try_into().ok()?, metadata.ctime_nsec().try_into().ok()?);
    Some((time, metadata.ino()))
}

#[cfg(not(unix))]
fn last_change(_: &Metadata) -> Option<(Duration, u64)> {
    None
}

impl Source {
    pub(crate) fn examples(examples: &[Example]) -> Vec<Source> {
        let source = |(position, example): (u64, &Example)| Source {
            name: example.name().into(),
            key: xxh3_64_with_seed(example.name().as_bytes(), position),
            stamp: None,
            content: Content::Example(example.clone()),
        };
        (1..).zip(examples).map(source).collect()
    }

    fn file(given: &Path, absolute: PathBuf) -> Source {
        Source {
            name: given.display().to_string(),
            key: xxh3_64(absolute.as_os_str().as_encoded_bytes()),
            stamp: fs::metadata(&absolute).ok().as_ref().and_then(Stamp::settled),
            content: Content::File(absolute),
        }
    }

    pub(crate) fn is_example(&self) -> bool {
        matches!(self.content, Content::Example(_))
    }

    /// The path by which the resolver judges which of two classes of one name is nearer.
    pub(crate) fn full_path(&self) -> &str {
        match &self.content {
            Content::File(path) => path.to_str().unwrap_or_default(),
            Content::Example(example) => example.name(),
        }
    }

    pub(crate) fn read(&self) -> Result<Cow<'_, str>, Problem> {
        let path = match &self.content {
            Content::Example(example) => return Ok(Cow::Borrowed(example.text())),
            Content::File(path) => path,
        };
        if fs::metadata(path).is_ok_and(|metadata| metadata.len() > MAX_BYTES as u64) {
            return Err(Problem::Refused(Refusal::TooLarge));
        }
        let bytes =
            fs::read(path).map_err(|error| Problem::Unreadable(error.kind().to_string()))?;
        Ok(Cow::Owned(decode_text(&bytes).into_owned()))
    }
}

/// The files under some paths, in the order of their absolute paths.
pub(crate) struct Listing {
    pub(crate) roots: Vec<PathBuf>,
    pub(crate) sources: Vec<Source>,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// A file that is named outright is read whatever its name, and whatever the filter says.
pub(crate) fn list(paths: &[&Path], filter: &Filter) -> Result<Listing, Diagnostic> {
    let (mut roots, mut files, mut warnings) = (Vec::new(), Vec::new(), Vec::new());
    for &given in paths {
        let path = if given.as_os_str().is_empty() { Path::new(".") } else { given };
        let metadata = fs::metadata(path).map_err(|error| Diagnostic::io("read", path, &error))?;
        let root = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        if metadata.is_dir() {
            let found = walk(&root, filter, &mut warnings)?;
            if found.is_empty() {
                warnings.push(nothing_found(path, filter));
            }
            files.extend(
                found
                    .into_iter()
                    .map(|file| (given.join(file.strip_prefix(&root).unwrap_or(&file)), file)),
            );
        } else {
            files.push((given.into(), root.clone()));
        }
        roots.push(root);
    }
    files.sort_by(|a, b| a.1.as_os_str().cmp(b.1.as_os_str()));
    files.dedup_by(|a, b| a.1.as_os_str() == b.1.as_os_str());
    if filter.is_confined {
        let leads_out = |file: &Path| {
            file.is_symlink()
                && fs::canonicalize(file)
                    .is_ok_and(|target| !roots.iter().any(|root| target.starts_with(root)))
        };
        warnings.extend(files.extract_if(.., |(_, file)| leads_out(file)).map(|(given, _)| {
            Diagnostic::warning(format!(
                "skipped `{}`: it links to a file outside the given paths",
                given.display()
            ))
        }));
    }
    roots.sort();
    roots.dedup();
    let sources =
        files.into_par_iter().map(|(given, absolute)| Source::file(&given, absolute)).collect();
    Ok(Listing { roots, sources, warnings })
}

fn walk(
    root: &Path,
    filter: &Filter,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<PathBuf>, Diagnostic> {
    // Outside a repository, the ignore files above the tree are somebody else's.
    let in_repository = root.ancestors().any(|folder| folder.join(".git").exists());
    let mut walker = WalkBuilder::new(root);
    walker.standard_filters(filter.honours_ignore_files).require_git(in_repository);
    walker.parents(in_repository && filter.honours_ignore_files).overrides(globs(root, filter)?);
    let (mut files, mut failures) = (Vec::new(), Vec::new());
    for entry in walker.build() {
        match entry {
            Ok(entry) if is_java_file(&entry) => files.push(entry.into_path()),
            Ok(_) => {}
            Err(error) => failures.push(format!("skipped {error}")),
        }
    }
    failures.sort();
    warnings.extend(failures.into_iter().map(Diagnostic::warning));
    Ok(files)
}

/// A link counts if it leads to a file, or nowhere, which reading it will report.
fn is_java_file(entry: &ignore::DirEntry) -> bool {
    let leads_to_file = || fs::metadata(entry.path()).ok().is_none_or(|target| target.is_file());
    entry.path().extension().is_some_and(|extension| extension.eq_ignore_ascii_case("java"))
        && entry
            .file_type()
            .is_some_and(|kind| kind.is_file() || kind.is_symlink() && leads_to_file())
}

fn globs(root: &Path, filter: &Filter) -> Result<Override, Diagnostic> {
    let invalid = |error: ignore::Error| Diagnostic::error(error.to_string());
    let mut builder = OverrideBuilder::new(root);
    for glob in &filter.globs {
        builder.add(glob).map_err(invalid)?;
    }
    builder.build().map_err(invalid)
}

fn nothing_found(given: &Path, filter: &Filter) -> Diagnostic {
    let warning = Diagnostic::warning(format!("there are no Java files in `{}`", given.display()));
    match (filter.globs.is_empty(), filter.honours_ignore_files) {
        (false, _) => warning.with_note("globs are matched against paths relative to that folder"),
        (true, true) => {
            warning.with_note("hidden files, and those that `.gitignore` names, are left out")
        }
        (true, false) => warning,
    }
}
