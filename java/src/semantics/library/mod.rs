//! Compiled classes: a JDK and a class path, read on demand and with no JVM.

mod archive;
mod bytes;
mod class_file;
mod jimage;

use std::borrow::Cow;
use std::env;
use std::fs::{self, File};
use std::hash::{Hash, Hasher};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use xxhash_rust::xxh3::Xxh3;

use super::declarations::ModuleDeclaration;
use crate::name::Name;
use archive::Archive;
pub(super) use class_file::ClassFile;
use jimage::Image;

/// The most bytes read for one class, whatever an archive claims.
const MAX_CLASS_FILE: u64 = 32 << 20;

/// The longest binary name that is sought. It also bounds how deeply classes nest.
const MAX_NAME: usize = 512;

/// The places where class files are sought, in order.
#[derive(Default)]
pub(crate) struct Library {
    roots: Vec<(PathBuf, Root)>,
    has_jdk: bool,
}

enum Root {
    Image(Image),
    Archive(Archive),
    Folder,
}

impl Library {
    /// The JDK that `JAVA_HOME` names, or else the one whose `javac` or `java` is on `PATH`.
    pub(crate) fn find_jdk() -> Option<PathBuf> {
        let path = env::var_os("PATH").unwrap_or_default();
        let programs = ["javac", "java"].into_iter().flat_map(|program| {
            env::split_paths(&path)
                .map(move |folder| folder.join(program).with_extension(env::consts::EXE_EXTENSION))
        });
        let on_path = programs.filter_map(|program| {
            Some(program.canonicalize().ok()?.parent()?.parent()?.to_owned())
        });
        let named = env::var_os("JAVA_HOME").filter(|home| !home.is_empty()).map(PathBuf::from);
        named.into_iter().chain(on_path).find(|home| jdk_layouts(home).next().is_some())
    }

    /// Opens a JDK and a class path of jars, folders of class files, folders of jars and `DIR/*`.
    /// Also gives each path that is of no use, with the reason.
    pub(crate) fn open(
        jdk: Option<&Path>,
        classpath: &[PathBuf],
    ) -> (Self, Vec<(PathBuf, String)>) {
        let mut library = Self::default();
        let mut problems = Vec::new();
        if let Some(home) = jdk {
            let mut problem =
                "no JDK is here: expected lib/modules, jmods or lib/rt.jar".to_owned();
            library.has_jdk = jdk_layouts(home).any(|files| {
                let opened = files.iter().try_for_each(|file| library.add(file));
                opened.map_err(|error| problem = error.to_string()).is_ok()
            });
            problems.extend((!library.has_jdk).then(|| (home.to_owned(), problem)));
        }
        for entry in classpath {
            let folder = entry.parent().filter(|_| entry.ends_with("*"));
            let itself = folder.is_none().then(|| entry.clone());
            for path in itself.into_iter().chain(files_in(folder.unwrap_or(entry), "jar")) {
                problems.extend(library.add(&path).err().map(|error| (path, error.to_string())));
            }
        }
        (library, problems)
    }

    fn add(&mut self, path: &Path) -> io::Result<()> {
        let root = if path.is_dir() {
            Root::Folder
        } else if path.ends_with("lib/modules") {
            Root::Image(Image::open(path)?)
        } else {
            Root::Archive(Archive::open(path)?)
        };
        self.roots.push((path.to_owned(), root));
        Ok(())
    }

    pub(crate) fn has_jdk(&self) -> bool {
        self.has_jdk
    }

    /// The archives that turned out to be unreadable when a class was sought in them.
    pub(crate) fn damaged(&self) -> impl Iterator<Item = &Path> {
        self.roots.iter().filter_map(|(path, root)| match root {
            Root::Archive(archive) if archive.proved_damaged() => Some(path.as_path()),
            _ => None,
        })
    }

    /// A hash of the paths, sizes and times of all the files that classes can come from.
    pub(crate) fn fingerprint(&self) -> u64 {
        let mut hasher = Xxh3::new();
        for (path, root) in &self.roots {
            if let Root::Folder = root {
                let mut walk = ignore::WalkBuilder::new(path);
                walk.standard_filters(false).follow_links(true).sort_by_file_name(Ord::cmp);
                let classes =
                    walk.build().flatten().filter(|entry| has_extension(entry.path(), "class"));
                classes.for_each(|entry| stamp(entry.path(), &mut hasher));
            } else {
                stamp(path, &mut hasher);
            }
        }
        hasher.finish()
    }

    /// The class with a binary name such as `java/util/Map$Entry`.
    pub(super) fn class(&self, binary_name: &str) -> Option<ClassFile> {
        // A name out of a damaged class file must not lead out of a folder.
        if binary_name.len() > MAX_NAME
            || binary_name.starts_with('/')
            || binary_name.contains(['.', '\\', ':'])
        {
            return None;
        }
        self.roots.iter().find_map(|(path, root)| {
            let bytes = match root {
                Root::Image(image) => image.class(binary_name)?,
                Root::Archive(archive) => Cow::Owned(archive.class(binary_name)?),
                Root::Folder => Cow::Owned(read(&path.join(format!("{binary_name}.class")))?),
            };
            // Where file names ignore case, `list.class` finds the class `List`.
            ClassFile::parse(&bytes)
                .filter(|file| binary_name.ends_with(file.declaration.name.as_str()))
        })
    }

    /// The `module-info.class` of a module.
    pub(super) fn module(&self, name: Name) -> Option<ModuleDeclaration> {
        self.roots.iter().find_map(|(path, root)| {
            let bytes = match root {
                Root::Image(image) => image.resource(&format!("/{name}/module-info.class"))?,
                Root::Archive(archive) => Cow::Owned(archive.class("module-info")?),
                Root::Folder => Cow::Owned(read(&path.join("module-info.class"))?),
            };
            ClassFile::parse(&bytes)?.module.filter(|module| module.name == name)
        })
    }
}

/// The sets of files, best first, any of which holds the classes of the JDK at `home`.
fn jdk_layouts(home: &Path) -> impl Iterator<Item = Vec<PathBuf>> {
    let homes = [home.to_owned(), home.join("jre"), home.join("Contents/Home")];
    let layouts = homes.into_iter().flat_map(|home| {
        ["lib/modules", "jmods", "lib/rt.jar"].into_iter().map(move |layout| {
            match home.join(layout) {
                path if !path.exists() => Vec::new(),
                path if layout == "jmods" => files_in(&path, "jmod"),
                path if layout == "lib/rt.jar" => files_in(&path.with_file_name(""), "jar"),
                path => vec![path],
            }
        })
    });
    layouts.filter(|files| !files.is_empty())
}

fn files_in(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut files: Vec<_> =
        entries.map(|entry| entry.path()).filter(|path| has_extension(path, extension)).collect();
    files.sort();
    files
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

fn stamp(path: &Path, hasher: &mut Xxh3) {
    let metadata = fs::metadata(path).ok();
    (path, metadata.map(|metadata| (metadata.len(), metadata.modified().ok()))).hash(hasher);
}

fn read(path: &Path) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path).ok()?.take(MAX_CLASS_FILE).read_to_end(&mut bytes).ok()?;
    Some(bytes)
}
