//! The folder that holds the index of each tree.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::{env, io};

use squid_dl_facts::Diagnostic;

use super::{Index, LOCK_FILE, ROOTS_FILE, entries, stable_hash};
use crate::sources::Filter;

/// A folder of indexes. It is created when the first one is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cache {
    directory: PathBuf,
}

/// One index of a [`Cache`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct IndexInfo {
    /// The absolute paths that were searched together.
    pub roots: Vec<PathBuf>,
    /// Its size on disk.
    pub bytes: u64,
    directory: PathBuf,
}

impl Cache {
    /// The cache in `directory`.
    pub fn at(directory: impl Into<PathBuf>) -> Self {
        Self { directory: directory.into() }
    }

    /// The cache under `XDG_CACHE_HOME`, or else where the system keeps the user's caches.
    pub fn of_user() -> Option<Self> {
        let variable =
            |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
        let system = || match env::consts::OS {
            "windows" => variable("LOCALAPPDATA"),
            "macos" => Some(env::home_dir()?.join("Library/Caches")),
            _ => Some(env::home_dir()?.join(".cache")),
        };
        Some(Self::at(variable("XDG_CACHE_HOME").or_else(system)?.join("squid-dl")))
    }

    /// Where it is.
    pub fn directory(&self) -> &Path {
        &self.directory
    }

    /// Its indexes, in the order of their roots.
    pub fn indexes(&self) -> Vec<IndexInfo> {
        let describe = |directory: PathBuf| {
            let roots = fs::read(directory.join(ROOTS_FILE)).unwrap_or_default();
            let roots = String::from_utf8_lossy(&roots).lines().map(PathBuf::from).collect();
            let bytes = entries(&directory)
                .filter_map(|path| fs::metadata(path).ok())
                .map(|file| file.len())
                .sum();
            IndexInfo { roots, bytes, directory }
        };
        let mut indexes: Vec<IndexInfo> =
            entries(&self.directory).filter(|path| is_index(path)).map(describe).collect();
        indexes.sort_by(|a, b| (&a.roots, &a.directory).cmp(&(&b.roots, &b.directory)));
        indexes
    }

    /// The index for these roots. When it is a new one, those of vanished trees are removed.
    pub(crate) fn index(&self, roots: Vec<PathBuf>, filter: &Filter) -> Index {
        let directory =
            self.directory.join(format!("{PREFIX}{:016x}", stable_hash((&roots, filter))));
        if !directory.exists() {
            let is_orphan = |index: &IndexInfo| {
                index.roots.iter().any(|root| matches!(root.try_exists(), Ok(false)))
            };
            self.indexes().into_iter().filter(is_orphan).for_each(|index| _ = index.remove());
        }
        Index { directory, roots }
    }
}

const PREFIX: &str = "java-";

fn is_index(path: &Path) -> bool {
    let hash = path.file_name().and_then(|name| name.to_str()?.strip_prefix(PREFIX));
    hash.is_some_and(|hash| hash.len() == 16 && hash.bytes().all(|byte| byte.is_ascii_hexdigit()))
        && path.is_dir()
}

impl IndexInfo {
    /// Removes the index, once no search is writing to it. Searches that are reading it go on.
    pub fn remove(self) -> Result<(), Diagnostic> {
        let _lock =
            File::open(self.directory.join(LOCK_FILE)).and_then(|lock| lock.lock().map(|()| lock));
        match fs::remove_dir_all(&self.directory) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => {
                Err(Diagnostic::io("remove", &self.directory, &error))
            }
            _ => Ok(()),
        }
    }
}
