//! Identifiers, interned once for the whole process.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{Mutex, PoisonError};

use hashbrown::HashTable;
use serde::de::Visitor;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use xxhash_rust::xxh3::xxh3_64;

/// An identifier or a dotted name. It is copied, compared and hashed as one word, and is
/// ordered and serialized as its text.
///
/// Names are never freed: their number grows with the vocabulary of the code that was read,
/// not with how often it was read.
#[derive(Clone, Copy)]
pub(crate) struct Name(&'static Interned);

struct Interned {
    text: &'static str,
    digest: u64,
}

/// Enough locks that threads seldom want the same one.
const SHARDS: usize = 64;

static NAMES: [Mutex<HashTable<Name>>; SHARDS] = [const { Mutex::new(HashTable::new()) }; SHARDS];
static EMPTY: Interned = Interned { text: "", digest: 0 };

impl Name {
    /// The name of what has none.
    pub(crate) const EMPTY: Name = Name(&EMPTY);

    pub(crate) fn new(text: &str) -> Name {
        if text.is_empty() {
            return Name::EMPTY;
        }
        let digest = xxh3_64(text.as_bytes());
        let shard = &NAMES[(digest >> 32) as usize % SHARDS];
        let mut names = shard.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = names.entry(digest, |name| name.as_str() == text, |name| name.digest());
        let intern =
            || Name(Box::leak(Box::new(Interned { text: Box::leak(text.into()), digest })));
        *entry.or_insert_with(intern).get()
    }

    #[inline]
    pub(crate) fn as_str(self) -> &'static str {
        self.0.text
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self == Name::EMPTY
    }

    /// A hash of the text that is the same in every run, so it may be stored.
    #[inline]
    pub(crate) fn digest(self) -> u64 {
        self.0.digest
    }
}

impl Default for Name {
    fn default() -> Name {
        Name::EMPTY
    }
}

impl PartialEq for Name {
    #[inline]
    fn eq(&self, other: &Name) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Name {}

impl PartialEq<&str> for Name {
    #[inline]
    fn eq(&self, other: &&str) -> bool {
        self.as_str() == *other
    }
}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.digest());
    }
}

impl Ord for Name {
    fn cmp(&self, other: &Name) -> Ordering {
        self.as_str().cmp(other.as_str())
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Name) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), f)
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl Serialize for Name {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.as_str())
    }
}

impl<'de> Deserialize<'de> for Name {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Name, D::Error> {
        struct Text;
        impl Visitor<'_> for Text {
            type Value = Name;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a name")
            }

            fn visit_str<E>(self, text: &str) -> Result<Name, E> {
                Ok(Name::new(text))
            }
        }
        deserializer.deserialize_str(Text)
    }
}
