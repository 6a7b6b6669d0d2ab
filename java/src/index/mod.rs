//! The index of one source tree: a folder with a manifest and one or two packs of records.
//!
//! An update holds the folder's lock, writes a new pack, replaces the manifest and removes what
//! that no longer names. So a crash at any point leaves the earlier index or the new one. Nothing
//! is synced to disk, because everything that is read back is checked against a checksum.

mod cache;
mod manifest;
mod pack;

use std::fs::{self, File};
use std::hash::{BuildHasher, Hash, Hasher, RandomState};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{env, io};

use squid_dl_facts::Diagnostic;
use xxhash_rust::xxh3::Xxh3Default;

pub use cache::{Cache, IndexInfo};
pub(crate) use pack::Pack;

use crate::build::Build;
use crate::store::{Damaged, Place, StoredFile};

const LOCK_FILE: &str = "lock";
/// The paths that the index covers, one to a line.
const ROOTS_FILE: &str = "roots";

#[derive(Clone)]
pub(crate) struct Index {
    directory: PathBuf,
    roots: Vec<PathBuf>,
}

/// Why an index was not saved.
enum Unsaved {
    /// A record could not be copied from its old pack.
    Damaged,
    Unwritable(Diagnostic),
}

impl From<Damaged> for Unsaved {
    fn from(_: Damaged) -> Self {
        Self::Damaged
    }
}

impl Index {
    /// Brings the index up to date and gives its records. With `trusted` false it starts afresh.
    /// An index that cannot be written costs only time, so that is a warning.
    pub(crate) fn update(
        &self,
        build: &Build<'_>,
        trusted: bool,
        warnings: &mut Vec<Diagnostic>,
    ) -> Vec<StoredFile> {
        let mut warn = |cause: &Diagnostic| {
            let warning =
                Diagnostic::warning(format!("the index was not saved: {}", cause.message()));
            warnings.push(warning.with_note(
                "results are the same, but the next search will be as slow as this one",
            ));
        };
        let _lock = match self.lock() {
            Ok(lock) => lock,
            Err(error) => {
                warn(&Diagnostic::io("write to", &self.directory, &error));
                return build.all();
            }
        };
        let edition = edition(build);
        let earlier = manifest::read(&self.directory, edition).ok().filter(|_| trusted);
        let updated = earlier.and_then(|earlier| {
            let mut files = build.update(&earlier).ok()?;
            if !is_same(&files, &earlier) {
                match self.save(edition, &mut files) {
                    Ok(()) => {}
                    Err(Unsaved::Damaged) => return None,
                    Err(Unsaved::Unwritable(error)) => warn(&error),
                }
            }
            Some(files)
        });
        updated.unwrap_or_else(|| {
            let mut files = build.all();
            if let Err(Unsaved::Unwritable(error)) = self.save(edition, &mut files) {
                warn(&error);
            }
            files
        })
    }

    /// Waits for other processes, whose work will then not have to be repeated.
    fn lock(&self) -> io::Result<File> {
        let mut folders = fs::DirBuilder::new();
        // An index holds most of what the sources say.
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut folders, 0o700);
        folders.recursive(true).create(&self.directory)?;
        let lock = File::create(self.directory.join(LOCK_FILE))?;
        lock.lock()?;
        let roots: String = self.roots.iter().map(|root| format!("{}\n", root.display())).collect();
        // A full disk may have cut the file short.
        let file = self.directory.join(ROOTS_FILE);
        if !fs::read(&file).is_ok_and(|written| written == roots.as_bytes()) {
            fs::write(file, roots)?;
        }
        Ok(lock)
    }

    /// Moves the records that are not in the main pack into a new one, and commits.
    fn save(&self, edition: u64, files: &mut [StoredFile]) -> Result<(), Unsaved> {
        if files.iter().any(|file| matches!(file.place, Place::Fresh(_))) {
            let main = main_pack(files);
            let moves = |file: &StoredFile| {
                main.is_none() || pack_of(file).map(|pack| pack.layout.number) != main
            };
            let moved: Vec<&StoredFile> = files.iter().filter(|file| moves(file)).collect();
            let number = RandomState::new().hash_one(std::process::id());
            let pack = Pack::write(&self.directory, number, &moved)
                .inspect_err(|_| _ = fs::remove_file(self.directory.join(pack::file_name(number))))
                .map(Arc::new)?;
            for (file, slot) in files.iter_mut().filter(|file| moves(file)).zip(0..) {
                file.place = Place::Packed { pack: Arc::clone(&pack), slot };
            }
        }
        let packs =
            manifest::write(&self.directory, edition, files).map_err(Unsaved::Unwritable)?;
        let is_stale =
            |path: &PathBuf| is_pack(path) && !packs.iter().any(|name| path.ends_with(name));
        entries(&self.directory).filter(is_stale).for_each(|path| _ = fs::remove_file(path));
        Ok(())
    }
}

/// A hash of all that records depend on besides the sources: this program and the library.
fn edition(build: &Build<'_>) -> u64 {
    let program = env::current_exe().and_then(fs::metadata).ok();
    let program = program.map(|metadata| (metadata.len(), metadata.modified().ok()));
    stable_hash((env!("CARGO_PKG_VERSION"), program, build.library.fingerprint()))
}

/// A fuzzer could never guess a checksum, and is there to test what lies behind them.
fn verify(computed: u64, stored: u64) -> Result<(), Damaged> {
    (computed == stored || cfg!(fuzzing)).then_some(()).ok_or(Damaged)
}

fn stable_hash(value: impl Hash) -> u64 {
    let mut hasher = Xxh3Default::new();
    value.hash(&mut hasher);
    hasher.finish()
}

fn pack_of(file: &StoredFile) -> Option<&Pack> {
    match &file.place {
        Place::Packed { pack, .. } => Some(pack),
        Place::Fresh(_) => None,
    }
}

fn is_same(files: &[StoredFile], earlier: &[StoredFile]) -> bool {
    files.len() == earlier.len()
        && files
            .iter()
            .zip(earlier)
            .all(|(file, old)| pack_of(file).is_some() && file.info == old.info)
}

/// The pack that can stay as it is: it holds three quarters of the files, and is as much in use.
fn main_pack(files: &[StoredFile]) -> Option<u64> {
    let packs = || files.iter().filter_map(pack_of).map(|pack| &pack.layout);
    let largest = packs().max_by_key(|layout| layout.slots)?;
    let used = packs().filter(|layout| layout.number == largest.number).count();
    (4 * used >= 3 * files.len().max(largest.slots as usize)).then_some(largest.number)
}

fn is_pack(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == pack::EXTENSION)
}

fn entries(directory: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(directory).into_iter().flatten().flatten().map(|entry| entry.path())
}
