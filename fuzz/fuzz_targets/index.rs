//! An index with any bytes changed never causes a panic, even when its checksums are skipped.
//!
//! The input is a list of patches to a sound index, five bytes each: the file, a three-byte
//! offset and the new byte. A source is then edited, so that every part of the index is read.
#![no_main]

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use squid_dl_java::{Cache, Extractor, Jdk};

const SOURCES: [(&str, &str); 3] = [
    (
        "A.java",
        "package p; import q.*; class A<T> extends B { T f(int[] n) { return g(\"s\").v; } }",
    ),
    (
        "B.java",
        "package q; public class B { /** Doc. */ public C<B> g(String s) { return null; } }",
    ),
    ("C.java", "package q; public class C<U> { public U v; enum E { X } record R(int n) { } }"),
];
const EDITED: &str = "package p; class A extends q.B { int k = g(null).v.hashCode(); }";

struct Sound {
    home: PathBuf,
    extractor: Extractor,
    /// The manifest and the pack.
    files: Vec<(PathBuf, Vec<u8>)>,
}

static SOUND: LazyLock<Sound> = LazyLock::new(|| {
    let home = std::env::temp_dir().join(format!("squid-dl-fuzz-index-{}", std::process::id()));
    fs::create_dir_all(home.join("tree")).unwrap();
    for (name, text) in SOURCES {
        fs::write(home.join("tree").join(name), text).unwrap();
    }
    let extractor = Extractor::new().jdk(Jdk::None).cache(Cache::at(home.join("cache")));
    extractor.extract(&[home.join("tree")]).unwrap();
    let paths = children(&home.join("cache")).flat_map(|index| children(&index));
    let parsed = paths.filter(|path| !path.ends_with("lock") && !path.ends_with("roots"));
    let mut files: Vec<_> = parsed.map(|path| (path.clone(), fs::read(path).unwrap())).collect();
    files.sort();
    Sound { home, extractor, files }
});

fn children(directory: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path())
}

libfuzzer_sys::fuzz_target!(|patches: &[u8]| {
    let mut files = SOUND.files.clone();
    for &[file, a, b, c, byte] in patches.as_chunks().0 {
        let bytes = &mut files[usize::from(file) % SOUND.files.len()].1;
        let offset = u32::from_le_bytes([a, b, c, 0]) as usize % bytes.len();
        bytes[offset] = byte;
    }
    files.iter().for_each(|(path, bytes)| fs::write(path, bytes).unwrap());
    for text in [SOURCES[0].1, EDITED] {
        fs::write(SOUND.home.join("tree/A.java"), text).unwrap();
        let project = SOUND.extractor.extract(&[SOUND.home.join("tree")]).unwrap();
        let database = project.full_database().unwrap();
        for &node in database.table("node").unwrap().values() {
            project.locate(node);
        }
    }
});
