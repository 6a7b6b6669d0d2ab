//! Questions about paths that may be spelled in several ways.

use std::path::Path;

use squid_dl_java::Project;

pub(crate) fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    (path.extension()).is_some_and(|found| {
        extensions
            .iter()
            .any(|known| found.eq_ignore_ascii_case(known))
    })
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
    let mut namesakes = project
        .paths()
        .map(Path::new)
        .filter(|path| path.file_name() == file.file_name());
    namesakes.find(|path| is_same_file(path, file))?.to_str()
}
