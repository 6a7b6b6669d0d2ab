//! Questions about paths that may be spelled in several ways.

use std::borrow::Cow;
use std::fs;
use std::path::{Path, PathBuf};

use squid_dl_java::Project;

pub(crate) fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    (path.extension())
        .is_some_and(|found| extensions.iter().any(|known| found.eq_ignore_ascii_case(known)))
}

pub(crate) fn is_same_file(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

/// Whether `file` is `root` or lies below it, once links are followed.
pub(crate) fn is_inside(file: &Path, root: &Path) -> bool {
    matches!((file.canonicalize(), root.canonicalize()), (Ok(file), Ok(root)) if file.starts_with(&root))
}

/// The name under which `project` knows a file.
pub(crate) fn path_in<'a>(project: &'a Project, file: &Path) -> Option<&'a str> {
    let mut namesakes =
        project.paths().map(Path::new).filter(|path| path.file_name() == file.file_name());
    namesakes.find(|path| is_same_file(path, file))?.to_str()
}

/// The file that results call `name`.
///
/// Names are text, so bytes of a path that are not UTF-8 have become U+FFFD. Such a part is looked
/// for in its folder, and is left as it is unless just one entry fits.
pub(crate) fn on_disk(name: &str) -> Cow<'_, Path> {
    if !name.contains(char::REPLACEMENT_CHARACTER) {
        return Cow::Borrowed(Path::new(name));
    }
    let mut path = PathBuf::new();
    for part in Path::new(name) {
        let entries = fs::read_dir(Path::new(".").join(&path)).into_iter().flatten().flatten();
        let alike: Vec<_> = (entries.map(|entry| entry.file_name()))
            .filter(|entry| *entry.to_string_lossy() == *part)
            .collect();
        path.push(if let [entry] = &alike[..] { entry } else { part });
    }
    Cow::Owned(path)
}
