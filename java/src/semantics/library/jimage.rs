//! `lib/modules`, the image in which a JDK from 9 on keeps its classes.
//!
//! After a header come a perfect hash table (redirects, then offsets), the attributes of each
//! resource, the strings, and the resources. Nothing is read until a class is asked for.

use std::borrow::Cow;
use std::io::{self, Read};
use std::path::Path;

use flate2::read::ZlibDecoder;
use memmap2::Mmap;

use super::MAX_CLASS_FILE;
use super::bytes::{Reader, map};

const MAGIC: u32 = 0xCAFE_DADA;
const HEADER_SIZE: usize = 28;
const HASH_PRIME: u32 = 0x0100_0193;

const MODULE: usize = 1;
const PARENT: usize = 2;
const BASE: usize = 3;
const EXTENSION: usize = 4;
const OFFSET: usize = 5;
const COMPRESSED_SIZE: usize = 6;
const SIZE: usize = 7;

pub(super) struct Image {
    bytes: Mmap,
    table_length: usize,
    /// Where each section starts.
    attributes: usize,
    strings: usize,
    resources: usize,
}

impl Image {
    pub(super) fn open(path: &Path) -> io::Result<Self> {
        let image = Self::new(map(path)?).filter(|image| image.class("java/lang/Object").is_some());
        image.ok_or_else(|| io::Error::other("not a JDK image that can be read"))
    }

    fn new(bytes: Mmap) -> Option<Self> {
        if word(&bytes, 0)? != MAGIC {
            return None;
        }
        let table_length = word(&bytes, 16).filter(|&length| length > 0)? as usize;
        let attributes = table_length.checked_mul(8)?.checked_add(HEADER_SIZE)?;
        let strings = attributes.checked_add(word(&bytes, 20)? as usize)?;
        let resources = strings.checked_add(word(&bytes, 24)? as usize)?;
        (resources <= bytes.len()).then_some(Self {
            bytes,
            table_length,
            attributes,
            strings,
            resources,
        })
    }

    /// The class file with this binary name, in whichever module has its package.
    pub(super) fn class(&self, binary_name: &str) -> Option<Cow<'_, [u8]>> {
        let package = binary_name.rsplit_once('/')?.0.replace('/', ".");
        let modules = self.resource(&format!("/packages/{package}"))?;
        // Each entry is a word of flags, then the module's name.
        modules.chunks_exact(8).find_map(|entry| {
            let module = str::from_utf8(self.string(word(entry, 4)? as usize)?).ok()?;
            self.resource(&format!("/{module}/{binary_name}.class"))
        })
    }

    pub(super) fn resource(&self, path: &str) -> Option<Cow<'_, [u8]>> {
        let location = self.locate(path.as_bytes())?;
        let stored = self.bytes.get(self.resources.checked_add(location[OFFSET])?..)?;
        match location[COMPRESSED_SIZE] {
            0 => stored.get(..location[SIZE]).map(Cow::Borrowed),
            size => self.decompress(stored.get(..size)?).map(Cow::Owned),
        }
    }

    fn locate(&self, path: &[u8]) -> Option<[usize; 8]> {
        let slot = |seed: u32| {
            let hash = path
                .iter()
                .fold(seed, |hash, &byte| hash.wrapping_mul(HASH_PRIME) ^ u32::from(byte));
            (hash & 0x7FFF_FFFF) as usize % self.table_length
        };
        let index = match word(&self.bytes, HEADER_SIZE + 4 * slot(HASH_PRIME))?.cast_signed() {
            0 => return None,
            seed @ 1.. => slot(seed.cast_unsigned()),
            direct => !direct as usize,
        };
        let offset = word(&self.bytes, HEADER_SIZE + 4 * (self.table_length + index))?;
        let location = self.location(offset as usize)?;
        self.is_named(&location, path).map(|()| location)
    }

    /// Each attribute is a byte with its kind and length, then a big-endian number.
    fn location(&self, offset: usize) -> Option<[usize; 8]> {
        let mut reader = Reader(self.bytes.get(self.attributes..self.strings)?.get(offset..)?);
        let mut location = [0; 8];
        while let head @ 8.. = reader.u8()? {
            let digits = reader.take(usize::from(head & 7) + 1)?;
            let value = digits.iter().fold(0, |value, &digit| value << 8 | usize::from(digit));
            *location.get_mut(usize::from(head >> 3))? = value;
        }
        Some(location)
    }

    fn is_named(&self, location: &[usize; 8], mut path: &[u8]) -> Option<()> {
        for (part, before, after) in
            [(MODULE, "/", "/"), (PARENT, "", "/"), (BASE, "", ""), (EXTENSION, ".", "")]
        {
            let text = self.string(location[part])?;
            if !text.is_empty() {
                path = path
                    .strip_prefix(before.as_bytes())?
                    .strip_prefix(text)?
                    .strip_prefix(after.as_bytes())?;
            }
        }
        path.is_empty().then_some(())
    }

    fn string(&self, offset: usize) -> Option<&[u8]> {
        let tail = self.bytes.get(self.strings..self.resources)?.get(offset..)?;
        Some(&tail[..memchr::memchr(0, tail)?])
    }

    /// Undoes `jlink --compress=zip`, whose header names the method at its 20th byte.
    fn decompress(&self, stored: &[u8]) -> Option<Vec<u8>> {
        if self.string(word(stored, 20)? as usize)? != b"zip" {
            return None;
        }
        let mut bytes = Vec::new();
        ZlibDecoder::new(stored.get(29..)?).take(MAX_CLASS_FILE).read_to_end(&mut bytes).ok()?;
        Some(bytes)
    }
}

/// An image has the byte order of the machine that it runs on.
fn word(bytes: &[u8], offset: usize) -> Option<u32> {
    Reader(bytes.get(offset..)?).array().map(u32::from_ne_bytes)
}
