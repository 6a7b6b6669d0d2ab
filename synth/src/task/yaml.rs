//! YAML as a tree whose scalars keep their spelling, and the place of any node in the text.
//!
//! `007` and `1.10` are symbols as often as numbers, and only the schema knows which. The YAML
//! library reveals either a node's shape or a scalar's spelling, so the text is read twice. It
//! reveals places only in errors, so a node is located by failing at it.

use std::fmt;
use std::path::Path;

use serde::Deserialize;
use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use squid_dl_facts::{Diagnostic, Location};

/// The library refuses deep nesting too, but only after a scan that is quadratic in the depth.
/// This count includes brackets in quoted source code, so it is generous.
const MAX_OPEN_BRACKETS: usize = 2000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Node {
    /// Nothing, `~` or `null`, as spelled.
    Null(String),
    Text(String),
    List(Vec<Node>),
    Map(Vec<(String, Node)>),
}

/// One step from a node to a part of it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Step<'a> {
    /// The value under a key.
    Value(&'a str),
    /// The key of the entry at a position.
    Key(usize),
    Item(usize),
}

pub(super) fn parse(text: &str, path: &Path) -> Result<Node, Diagnostic> {
    if let Some(at) = excessive_bracket(text) {
        let error =
            Diagnostic::error(format!("more than {MAX_OPEN_BRACKETS} brackets are open here"));
        return Err(error.at(Location::in_source(path.display(), text, at..at + 1)));
    }
    let read = || {
        let mut node = Node::deserialize(serde_yaml::Deserializer::from_str(text))?;
        if matches!(node, Node::Map(_)) {
            Spelling(&mut node).deserialize(serde_yaml::Deserializer::from_str(text))?;
        }
        Ok(node)
    };
    read().map_err(|error| syntax_error(&error, path, text))
}

fn excessive_bracket(text: &str) -> Option<usize> {
    let mut open: usize = 0;
    text.bytes().position(|byte| {
        match byte {
            b'[' | b'{' => open += 1,
            b']' | b'}' => open = open.saturating_sub(1),
            _ => {}
        }
        open > MAX_OPEN_BRACKETS
    })
}

fn syntax_error(error: &serde_yaml::Error, path: &Path, text: &str) -> Diagnostic {
    let message = error.to_string();
    let cause = message.split(" at line ").next().unwrap_or_default();
    let location =
        location(error, path, text).unwrap_or(Location::in_source(path.display(), text, 0..0));
    let line = text.lines().nth(location.line() - 1).unwrap_or_default();
    let help = if line.trim_start_matches(' ').starts_with('\t') {
        "indent with spaces, not tabs"
    } else {
        "text that holds `: ` or starts with punctuation needs single quotes around all of it"
    };
    Diagnostic::error(format!("this is not valid YAML: {cause}")).at(location).with_help(help)
}

fn location(error: &serde_yaml::Error, path: &Path, text: &str) -> Option<Location> {
    let start = text.floor_char_boundary(error.location()?.index());
    let rest = text[start..].lines().next().unwrap_or_default();
    let length = match rest.chars().next() {
        Some('[') => rest.find(']').map(|close| close + 1),
        _ => rest.find([',', ']', '}', ':', '#']),
    };
    let token = rest[..length.unwrap_or(rest.len())].trim_end();
    Some(Location::in_source(path.display(), text, start..start + token.len()))
}

/// Adds to `diagnostic` the place that `steps` lead to, or the last place on the way there.
pub(super) fn point_at(
    diagnostic: Diagnostic,
    path: &Path,
    text: &str,
    steps: &[Step],
) -> Diagnostic {
    let failure = Failing(steps).deserialize(serde_yaml::Deserializer::from_str(text)).err();
    match failure.and_then(|error| location(&error, path, text)) {
        Some(location) if !path.as_os_str().is_empty() => diagnostic.at(location),
        _ => diagnostic,
    }
}

/// The first reading, which finds the shape and leaves scalars blank.
impl<'de> Deserialize<'de> for Node {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Shape)
    }
}

struct Shape;

macro_rules! scalars {
    ($($method:ident($ty:ty)),*) => {$(
        fn $method<E>(self, _: $ty) -> Result<Node, E> {
            Ok(Node::Text(String::new()))
        }
    )*};
}

impl<'de> Visitor<'de> for Shape {
    type Value = Node;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("text, a list or a mapping")
    }

    scalars!(visit_bool(bool), visit_str(&str), visit_f64(f64));
    scalars!(visit_i64(i64), visit_u64(u64), visit_i128(i128), visit_u128(u128));

    fn visit_unit<E>(self) -> Result<Node, E> {
        Ok(Node::Null(String::new()))
    }

    fn visit_none<E: de::Error>(self) -> Result<Node, E> {
        self.visit_unit()
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Node, A::Error> {
        let items = std::iter::from_fn(|| seq.next_element().transpose());
        Ok(Node::List(items.collect::<Result<_, _>>()?))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Node, A::Error> {
        let entries = std::iter::from_fn(|| map.next_entry().transpose());
        Ok(Node::Map(entries.collect::<Result<_, _>>()?))
    }
}

/// The second reading, which fills in the scalars of a node of known shape.
struct Spelling<'a>(&'a mut Node);

impl<'de> DeserializeSeed<'de> for Spelling<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        match self.0 {
            Node::Null(text) | Node::Text(text) => {
                *text = String::deserialize(deserializer)?;
                Ok(())
            }
            _ => deserializer.deserialize_any(self),
        }
    }
}

impl<'de> Visitor<'de> for Spelling<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list or a mapping")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<(), A::Error> {
        let Node::List(items) = self.0 else {
            return Ok(());
        };
        items.iter_mut().try_for_each(|item| seq.next_element_seed(Spelling(item)).map(drop))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let Node::Map(entries) = self.0 else {
            return Ok(());
        };
        entries.iter_mut().try_for_each(|(_, value)| {
            map.next_key::<IgnoredAny>()?;
            map.next_value_seed(Spelling(value))
        })
    }
}

/// A reading that fails at the end of the steps, or where they lead no further.
struct Failing<'a>(&'a [Step<'a>]);

impl<'de> DeserializeSeed<'de> for Failing<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Failing<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("nothing")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<(), A::Error> {
        if let [Step::Item(position), rest @ ..] = self.0 {
            for _ in 0..*position {
                seq.next_element::<IgnoredAny>()?;
            }
            seq.next_element_seed(Failing(rest))?;
        }
        Err(de::Error::custom("here"))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        match self.0 {
            [Step::Value(wanted), rest @ ..] => {
                while let Some(key) = map.next_key::<String>()? {
                    if key == *wanted {
                        map.next_value_seed(Failing(rest))?;
                    }
                    map.next_value::<IgnoredAny>()?;
                }
            }
            [Step::Key(position), ..] => {
                for _ in 0..*position {
                    map.next_entry::<IgnoredAny, IgnoredAny>()?;
                }
                map.next_key_seed(Failing(&[]))?;
            }
            _ => {}
        }
        Err(de::Error::custom("here"))
    }
}
