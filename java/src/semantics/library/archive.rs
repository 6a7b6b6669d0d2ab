//! Jars and jmods: zip files whose directory is read when the first class is asked for.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::{Arc, OnceLock};

use foldhash::HashSet;
use zip::ZipArchive;

use super::MAX_CLASS_FILE;

pub(super) struct Archive {
    path: Arc<Path>,
    /// The folder that holds the packages: `classes/` in a jmod, nothing in a jar.
    prefix: &'static str,
    contents: OnceLock<Option<Contents>>,
}

struct Contents {
    /// The folders with a file in them, which rule out most archives at once.
    folders: HashSet<Box<str>>,
    zip: ZipArchive<Reopened>,
}

impl Archive {
    /// Checks only how the file starts.
    pub(super) fn open(path: &Path) -> io::Result<Self> {
        let mut magic = [0; 2];
        let prefix = match File::open(path)?.read_exact(&mut magic).map(|()| &magic) {
            Ok(b"JM") => "classes/",
            // An executable jar starts with a shell script.
            Ok(b"PK" | b"#!") => "",
            _ => {
                return Err(io::Error::other("not a jar, a jmod or a folder of class files"));
            }
        };
        Ok(Self { path: path.into(), prefix, contents: OnceLock::new() })
    }

    /// Whether a class was sought here and the zip directory could not be read.
    pub(super) fn proved_damaged(&self) -> bool {
        matches!(self.contents.get(), Some(None))
    }

    pub(super) fn class(&self, binary_name: &str) -> Option<Vec<u8>> {
        let contents = self.contents.get_or_init(|| self.read_directory()).as_ref()?;
        if !contents.folders.contains(folder(binary_name)) {
            return None;
        }
        let mut zip = contents.zip.clone();
        let entry = zip.by_name(&format!("{}{binary_name}.class", self.prefix)).ok()?;
        let mut bytes = Vec::new();
        entry.take(MAX_CLASS_FILE).read_to_end(&mut bytes).ok()?;
        Some(bytes)
    }

    fn read_directory(&self) -> Option<Contents> {
        let zip = ZipArchive::new(Reopened { path: self.path.clone(), file: None }).ok()?;
        let mut folders = HashSet::default();
        for name in zip.file_names().flatten() {
            let folder = folder(name.strip_prefix(self.prefix).unwrap_or_default());
            if !folders.contains(folder) {
                folders.insert(folder.into());
            }
        }
        // The clone is closed.
        Some(Contents { folders, zip: zip.clone() })
    }
}

fn folder(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(folder, _)| folder)
}

/// A file that each clone opens anew. So threads share no position, and a class path may have more
/// jars than a process may keep open.
struct Reopened {
    path: Arc<Path>,
    file: Option<BufReader<File>>,
}

impl Reopened {
    fn file(&mut self) -> io::Result<&mut BufReader<File>> {
        let file =
            self.file.take().map_or_else(|| File::open(&self.path).map(BufReader::new), Ok)?;
        Ok(self.file.insert(file))
    }
}

impl Clone for Reopened {
    fn clone(&self) -> Self {
        Self { path: self.path.clone(), file: None }
    }
}

impl Read for Reopened {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.file()?.read(buffer)
    }
}

impl Seek for Reopened {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file()?.seek(to)
    }

    fn stream_position(&mut self) -> io::Result<u64> {
        self.file()?.stream_position()
    }
}
