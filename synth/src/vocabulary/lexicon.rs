//! The words and phrases of a vocabulary, by their first word.

use foldhash::HashMap;

use super::{ConceptId, Step};
use crate::ranking::Cost;

/// A part of speech.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Noun,
    Adjective,
    Verb,
    Preposition,
    /// An adjective that relates a thing to another of its kind: a *nested* loop is in a loop.
    Twin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    Kind(ConceptId),
    Edge(Step),
    /// A verb that names a kind, and the edge to its object: to *compare* is to be a comparison,
    /// and what is compared is an operand.
    Act(ConceptId, Step),
    Attribute(ConceptId),
    Measure(ConceptId),
    /// A word that is understood and adds nothing, such as the name of the language.
    Nothing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Entry {
    pub(crate) part: Part,
    pub(crate) meaning: Meaning,
    /// How far this is from what the word usually means.
    pub(crate) cost: Cost,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Lexicon {
    /// The rest of each phrase is in lower case, with one space between words.
    phrases: HashMap<Box<str>, Vec<(Box<str>, Entry)>>,
}

impl Lexicon {
    pub(super) fn add(&mut self, phrase: &str, entry: Entry) {
        let phrase = phrase.trim().to_lowercase();
        let (first, rest) = phrase.split_once(' ').unwrap_or((&phrase, ""));
        self.phrases.entry(first.into()).or_default().push((rest.into(), entry));
    }

    /// The phrases that start with `word`: their other words, and what they mean.
    pub(crate) fn starting_with(
        &self,
        word: &str,
    ) -> impl Iterator<Item = (&str, Entry)> + use<'_> {
        self.phrases.get(word).into_iter().flatten().map(|(rest, entry)| (&**rest, *entry))
    }

    pub(crate) fn exactly<'a>(&'a self, phrase: &'a str) -> impl Iterator<Item = Entry> + 'a {
        let (first, wanted) = phrase.split_once(' ').unwrap_or((phrase, ""));
        self.starting_with(first).filter(move |(rest, _)| *rest == wanted).map(|(_, entry)| entry)
    }
}
