//! Which files must be resolved again after some outlines changed.

use foldhash::HashSet;
use serde::{Deserialize, Serialize};

use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::outline::Summary;
use crate::name::Name;

/// The hash of the qualified name of a top-level class or a module. It is the same in every run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(super) struct Key(u64);

impl Key {
    pub(super) fn class(package: Name, name: Name) -> Self {
        Self(xxh3_64_with_seed(&name.digest().to_le_bytes(), package.digest()))
    }

    pub(super) fn module(name: Name) -> Self {
        Self(name.digest())
    }

    /// Half of the hash, for sets in which a false hit costs only time.
    pub(super) fn short(self) -> u32 {
        self.0 as u32
    }
}

/// The counterpart of [`Key::short`] for a simple name.
pub(super) fn short(name: Name) -> u32 {
    name.digest() as u32
}

/// What the resolution of one file relied on, as sorted hashes of names.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Dependencies {
    /// The simple names that were sought in packages, found or not.
    pub(super) sought: Vec<u32>,
    /// The top-level classes and modules whose declarations were read.
    pub(super) read: Vec<u32>,
    /// Those among them that gave a type name its meaning. If they change, so may the meaning of
    /// this file's own outline.
    pub(super) searched: Vec<u32>,
}

/// The outlines that changed between two states of a source tree.
#[derive(Debug, Default)]
pub(crate) struct Changes {
    /// The qualified names declared by changed outlines.
    altered: HashSet<u32>,
    /// The simple names of the classes that appeared or vanished.
    moved: HashSet<u32>,
}

impl Changes {
    /// Notes that a file was added, edited or deleted.
    pub(crate) fn record(&mut self, old: Option<&Summary>, new: Option<&Summary>) {
        if old == new {
            return;
        }
        for (one, other) in [(old, new), (new, old)] {
            for export in one.iter().flat_map(|summary| &summary.exports) {
                self.altered.insert(export.key.short());
                if !other.is_some_and(|summary| summary.exports.contains(export)) {
                    self.moved.insert(export.name);
                }
            }
        }
    }

    /// Whether no other file can be affected.
    pub(crate) fn is_empty(&self) -> bool {
        self.altered.is_empty()
    }

    /// For each of the unchanged files, whether its resolution may now differ.
    pub(crate) fn affected(&self, files: &[(&Summary, &Dependencies)]) -> Vec<bool> {
        let meets = |names: &[u32], set: &HashSet<u32>| names.iter().any(|name| set.contains(name));
        let mut altered = self.altered.clone();
        // An outline with the same text can come to mean something else, and pass that on.
        let mut relinked = vec![false; files.len()];
        let mut spreading = !self.is_empty();
        while std::mem::take(&mut spreading) {
            for ((summary, needs), relinked) in files.iter().zip(&mut relinked) {
                if !*relinked
                    && (meets(&needs.sought, &self.moved) || meets(&needs.searched, &altered))
                {
                    altered.extend(summary.exports.iter().map(|export| export.key.short()));
                    (*relinked, spreading) = (true, true);
                }
            }
        }
        let reads_altered = files.iter().map(|(_, needs)| meets(&needs.read, &altered));
        reads_altered.zip(relinked).map(|(reads, relinked)| reads || relinked).collect()
    }
}
