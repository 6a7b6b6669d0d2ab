//! Jars and jmods: zip files whose directory is read when the first class is asked for.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};

use foldhash::HashSet;
use zip::ZipArchive;

use super::MAX_CLASS_FILE;

pub(super) struct Archive {
    path: PathBuf,
    /// The folder that holds the packages: `classes/` in a jmod, nothing in a jar.
    prefix: &'static str,
    contents: OnceLock<Option<Contents>>,
}

struct Contents {
    /// The folders with a file in them, so that most misses need no lock.
    folders: HashSet<Box<str>>,
    zip: Mutex<ZipArchive<BufReader<File>>>,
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
                return Err(io::Error::other(
                    "not a jar, a jmod or a folder of class files",
                ));
            }
        };
        Ok(Self {
            path: path.to_owned(),
            prefix,
            contents: OnceLock::new(),
        })
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    /// Whether a class was sought here and the zip directory could not be read.
    pub(super) fn proved_damaged(&self) -> bool {
        matches!(self.contents.get(), Some(None))
    }

    pub(super) fn class(&self, binary_name: &str) -> Option<Vec<u8>> {
        let contents = self
            .contents
            .get_or_init(|| self.read_directory())
            .as_ref()?;
        if !contents.folders.contains(folder(binary_name)) {
            return None;
        }
        let mut zip = contents.zip.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = zip
            .by_name(&format!("{}{binary_name}.class", self.prefix))
            .ok()?;
        let mut bytes = Vec::new();
        entry.take(MAX_CLASS_FILE).read_to_end(&mut bytes).ok()?;
        Some(bytes)
    }

    fn read_directory(&self) -> Option<Contents> {
        let zip = ZipArchive::new(BufReader::new(File::open(&self.path).ok()?)).ok()?;
        let mut folders = HashSet::default();
        for name in zip.file_names().flatten() {
            let folder = folder(name.strip_prefix(self.prefix).unwrap_or_default());
            if !folders.contains(folder) {
                folders.insert(folder.into());
            }
        }
        Some(Contents {
            folders,
            zip: Mutex::new(zip),
        })
    }
}

fn folder(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(folder, _)| folder)
}
