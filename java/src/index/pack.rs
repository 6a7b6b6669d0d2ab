//! A file of records, arranged by section so that one relation is one read.
//!
//! A pack is written once and never changed. Each section holds that section of every record in
//! turn, each after its length. Where the sections are, and their checksums, is in the manifest.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::Path;
use std::sync::{Mutex, OnceLock, PoisonError};

use serde::{Deserialize, Serialize};
use squid_dl_facts::Diagnostic;
use xxhash_rust::xxh3::xxh3_64;

use super::Unsaved;
use crate::record::{Reader, Section, push_varint};
use crate::store::{Damaged, StoredFile};

pub(super) const EXTENSION: &str = "pack";

/// What the manifest says of a pack.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Layout {
    pub(super) number: u64,
    pub(super) slots: u32,
    extents: Vec<Extent>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Extent {
    offset: u64,
    length: u64,
    checksum: u64,
}

pub(super) fn file_name(number: u64) -> String {
    format!("{number:016x}.{EXTENSION}")
}

/// An open pack. It stays readable when another process removes its file.
pub(crate) struct Pack {
    pub(super) layout: Layout,
    file: Mutex<File>,
    sections: Vec<OnceLock<Result<Loaded, Damaged>>>,
}

struct Loaded {
    bytes: Vec<u8>,
    slots: Vec<Range<usize>>,
}

impl Pack {
    pub(super) fn open(directory: &Path, layout: Layout) -> Result<Pack, Damaged> {
        let file = File::open(directory.join(file_name(layout.number))).map_err(|_| Damaged)?;
        let size = file.metadata().map_err(|_| Damaged)?.len();
        let fits = |extent: &Extent| {
            extent.offset.checked_add(extent.length).is_some_and(|end| end <= size)
        };
        if layout.extents.len() != Section::COUNT || !layout.extents.iter().all(fits) {
            return Err(Damaged);
        }
        Ok(Pack {
            layout,
            file: Mutex::new(file),
            sections: Section::all().map(|_| OnceLock::new()).collect(),
        })
    }

    /// Writes the records of `files` as a new pack.
    pub(super) fn write(
        directory: &Path,
        number: u64,
        files: &[&StoredFile],
    ) -> Result<Pack, Unsaved> {
        let unwritable = |error| Unsaved::Unwritable(Diagnostic::io("write to", directory, &error));
        let mut layout = Layout { number, slots: files.len() as u32, extents: Vec::new() };
        let mut out =
            File::create_new(directory.join(file_name(layout.number))).map_err(unwritable)?;
        let (mut offset, mut bytes) = (0, Vec::new());
        for section in Section::all() {
            bytes.clear();
            for file in files {
                let part = file.section(section)?;
                push_varint(&mut bytes, part.len() as u64);
                bytes.extend_from_slice(part);
            }
            out.write_all(&bytes).map_err(unwritable)?;
            layout.extents.push(Extent {
                offset,
                length: bytes.len() as u64,
                checksum: xxh3_64(&bytes),
            });
            offset += bytes.len() as u64;
        }
        Ok(Pack::open(directory, layout)?)
    }

    /// One record's part of a section. The whole section is read and checked on first use.
    pub(crate) fn section(&self, section: Section, slot: u32) -> Result<&[u8], Damaged> {
        let loaded =
            self.sections[section.0].get_or_init(|| self.load(self.layout.extents[section.0]));
        let loaded = loaded.as_ref().map_err(|_| Damaged)?;
        Ok(&loaded.bytes[loaded.slots.get(slot as usize).ok_or(Damaged)?.clone()])
    }

    fn load(&self, extent: Extent) -> Result<Loaded, Damaged> {
        let mut bytes = Vec::with_capacity(extent.length as usize);
        {
            let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
            file.seek(SeekFrom::Start(extent.offset)).map_err(|_| Damaged)?;
            (&mut *file).take(extent.length).read_to_end(&mut bytes).map_err(|_| Damaged)?;
        }
        super::verify(xxh3_64(&bytes), extent.checksum)?;
        let range = |part: &[u8]| {
            let start = part.as_ptr().addr() - bytes.as_ptr().addr();
            start..start + part.len()
        };
        let slots = Reader::new(&bytes).slices().map(range).collect();
        Ok(Loaded { bytes, slots })
    }
}
