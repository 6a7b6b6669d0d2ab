//! Class files, jars and JDK images, written from the specifications so that no test needs a JDK.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

pub(super) const PUBLIC: u16 = 0x1;
pub(super) const STATIC: u16 = 0x8;
pub(super) const VARARGS: u16 = 0x80;
pub(super) const INTERFACE: u16 = 0x200;
pub(super) const ABSTRACT: u16 = 0x400;
pub(super) const SYNTHETIC: u16 = 0x1000;

/// Paths and contents.
pub(super) type Entries = [(String, Vec<u8>)];

#[derive(Default)]
pub(super) struct Class {
    name: String,
    pool: Vec<Vec<u8>>,
    header: Vec<u16>,
    fields: Vec<Vec<u16>>,
    methods: Vec<Vec<u16>>,
    attributes: Vec<Vec<u16>>,
}

impl Class {
    /// The superclass comes first among the supertypes.
    pub(super) fn new(access: u16, name: &str, supertypes: &[&str]) -> Self {
        let mut class = Self { name: name.into(), ..Self::default() };
        // A long takes two entries, which is easy to get wrong.
        class.pool.extend([vec![5, 0, 0, 0, 0, 0, 0, 0, 0], Vec::new()]);
        let supertypes: Vec<_> = supertypes.iter().map(|name| class.named(7, name)).collect();
        let (superclass, interfaces) = supertypes.split_first().unwrap_or((&0, &[]));
        class.header =
            [&[access, class.named(7, name), *superclass, interfaces.len() as u16], interfaces]
                .concat();
        class
    }

    pub(super) fn module(name: &str, exports: &[&str]) -> Self {
        let mut class = Self::new(0x8000, "module-info", &[]);
        let mut body = vec![class.named(19, name), 0, 0, 0, exports.len() as u16];
        exports.iter().for_each(|package| body.extend([class.named(20, package), 0, 0]));
        body.extend([0, 0, 0]);
        class.with_attribute("Module", &body)
    }

    fn text(&mut self, text: &str) -> u16 {
        self.pool.push([&[1], &(text.len() as u16).to_be_bytes()[..], text.as_bytes()].concat());
        self.pool.len() as u16
    }

    fn named(&mut self, tag: u8, name: &str) -> u16 {
        let [high, low] = self.text(name).to_be_bytes();
        self.pool.push(vec![tag, high, low]);
        self.pool.len() as u16
    }

    fn attribute(&mut self, name: &str, body: &[u16]) -> Vec<u16> {
        [&[self.text(name), 0, 2 * body.len() as u16], body].concat()
    }

    fn with_attribute(mut self, name: &str, body: &[u16]) -> Self {
        let attribute = self.attribute(name, body);
        self.attributes.push(attribute);
        self
    }

    pub(super) fn generic(mut self, signature: &str) -> Self {
        let signature = self.text(signature);
        self.with_attribute("Signature", &[signature])
    }

    /// Records that `outer$name` is a member of `outer`, as both their files do.
    pub(super) fn nesting(mut self, outer: &str, name: &str, access: u16) -> Self {
        let entry = [
            1,
            self.named(7, &format!("{outer}${name}")),
            self.named(7, outer),
            self.text(name),
            access,
        ];
        self.with_attribute("InnerClasses", &entry)
    }

    /// A field or method, from `name descriptor` and perhaps a generic signature.
    pub(super) fn member(mut self, access: u16, declaration: &str) -> Self {
        let parts: Vec<_> = declaration.split(' ').map(|part| self.text(part)).collect();
        let mut member = vec![access, parts[0], parts[1], parts.len() as u16 - 2];
        parts[2..]
            .iter()
            .for_each(|&signature| member.extend(self.attribute("Signature", &[signature])));
        if declaration.contains('(') { &mut self.methods } else { &mut self.fields }.push(member);
        self
    }

    pub(super) fn entry(self) -> (String, Vec<u8>) {
        let mut bytes = vec![0xCA, 0xFE, 0xBA, 0xBE, 0, 0, 0, 61];
        bytes.extend((self.pool.len() as u16 + 1).to_be_bytes());
        bytes.extend(self.pool.concat());
        let tables = [self.fields, self.methods, self.attributes]
            .map(|table| [vec![table.len() as u16], table.concat()].concat());
        bytes.extend(self.header.into_iter().chain(tables.concat()).flat_map(u16::to_be_bytes));
        (format!("{}.class", self.name), bytes)
    }
}

pub(super) fn zip(prefix: &str, entries: &Entries) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (path, bytes) in entries {
        zip.start_file(format!("{prefix}{path}"), SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// A `lib/modules` with the one module `java.base`.
pub(super) fn image(entries: &Entries) -> Vec<u8> {
    let mut strings = b"\0java.base\0".to_vec();
    let mut resources = std::collections::BTreeMap::new();
    for (path, bytes) in entries {
        resources.insert(format!("/java.base/{path}"), bytes.clone());
        let package = path.rsplit_once('/').unwrap_or_default().0.replace('/', ".");
        resources.insert(format!("/packages/{package}"), [0, 1].map(u32::to_ne_bytes).concat());
    }
    let slot = |path: &str, length: usize| {
        let hash = path
            .bytes()
            .fold(0x0100_0193_u32, |hash, byte| hash.wrapping_mul(0x0100_0193) ^ u32::from(byte));
        (hash & 0x7FFF_FFFF) as usize % length
    };
    let is_perfect = |&length: &usize| {
        resources
            .keys()
            .map(|path| slot(path, length))
            .collect::<std::collections::HashSet<_>>()
            .len()
            == resources.len()
    };
    let length = (1..).find(is_perfect).unwrap();
    let (mut table, mut locations, mut contents) =
        (vec![0_u32; 2 * length], Vec::new(), Vec::new());
    for (path, bytes) in &resources {
        let slot = slot(path, length);
        (table[slot], table[length + slot]) = (!(slot as u32), locations.len() as u32);
        // The whole path as the base name, then the offset and the size, in four bytes each.
        for (kind, value) in [(3, strings.len()), (5, contents.len()), (7, bytes.len())] {
            locations.push(kind << 3 | 3);
            locations.extend((value as u32).to_be_bytes());
        }
        locations.push(0);
        strings.extend(path.bytes().chain([0]));
        contents.extend(bytes);
    }
    let sizes = [resources.len(), length, locations.len(), strings.len()].map(|size| size as u32);
    let words = [0xCAFE_DADA, 1 << 16, 0].into_iter().chain(sizes).chain(table);
    [words.flat_map(u32::to_ne_bytes).collect(), locations, strings, contents].concat()
}
