//! The file that says what an index holds. Replacing it is what commits an update.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use squid_dl_facts::{Diagnostic, write_whole};
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::pack::{self, Layout, Pack};
use crate::store::{Damaged, FileInfo, Place, StoredFile};

pub(super) const FILE_NAME: &str = "manifest";

#[derive(Default, Serialize, Deserialize)]
struct Manifest {
    packs: Vec<Layout>,
    /// Each file with its pack's position and its slot there.
    files: Vec<(FileInfo, usize, u32)>,
}

/// The files of the index in `directory`. The checksum depends on `edition`, so what another
/// program or another library gave counts as damaged.
pub(super) fn read(directory: &Path, edition: u64) -> Result<Vec<StoredFile>, Damaged> {
    let bytes = fs::read(directory.join(FILE_NAME)).map_err(|_| Damaged)?;
    let (body, checksum) = bytes.split_last_chunk().ok_or(Damaged)?;
    super::verify(xxh3_64_with_seed(body, edition), u64::from_le_bytes(*checksum))?;
    let manifest: Manifest = postcard::from_bytes(body).map_err(|_| Damaged)?;
    let packs =
        manifest.packs.into_iter().map(|layout| Pack::open(directory, layout).map(Arc::new));
    let packs: Vec<Arc<Pack>> = packs.collect::<Result<_, _>>()?;
    let stored = |(info, pack, slot): (FileInfo, usize, u32)| {
        let pack = Arc::clone(packs.get(pack).ok_or(Damaged)?);
        Ok(StoredFile { info, place: Place::Packed { pack, slot } })
    };
    manifest.files.into_iter().map(stored).collect()
}

/// Lists the files that are in packs, and gives the names of those packs.
pub(super) fn write(
    directory: &Path,
    edition: u64,
    files: &[StoredFile],
) -> Result<Vec<String>, Diagnostic> {
    let mut manifest = Manifest::default();
    for file in files {
        let Place::Packed { pack, slot } = &file.place else {
            continue;
        };
        let known = manifest.packs.iter().position(|layout| layout.number == pack.layout.number);
        let position = known.unwrap_or_else(|| {
            manifest.packs.push(pack.layout.clone());
            manifest.packs.len() - 1
        });
        manifest.files.push((file.info.clone(), position, *slot));
    }
    let mut bytes = postcard::to_stdvec(&manifest).expect("plain data can be written to memory");
    bytes.extend(xxh3_64_with_seed(&bytes, edition).to_le_bytes());
    write_whole(&directory.join(FILE_NAME), bytes)?;
    Ok(manifest.packs.iter().map(|layout| pack::file_name(layout.number)).collect())
}
