//! Reads a sentence into *mentions*, which extend the paper's named entities.
//!
//! A mention is a word or phrase that a query can account for: a construct, a relation, a value
//! or an amount. The reader settles little. It lists what each mention may mean and which earlier
//! mentions it may be about, each with a cost, and the search chooses against the examples.
//!
//! `token` splits the text, `word` looks the tokens up, `phrase` groups the words, and `mention`
//! puts them in the order in which a query grows: what is described before its description.

mod english;
mod inflection;
mod mention;
mod phrase;
mod sense;
mod token;
mod word;

pub(crate) use inflection::{lemmas, plural};
pub(crate) use token::quotations;

use crate::graph::Texts;
use crate::ranking::{self, Cost};
use crate::rule::{Op, TextMatch};
use crate::vocabulary::{ConceptId, Step, Vocabulary};

/// Later words are reported as unused. Real sentences have about ten.
const MAX_WORDS: usize = 120;

/// One way to read a sentence.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Parse {
    /// The first is the subject.
    pub(crate) mentions: Vec<Mention>,
    pub(crate) groups: Vec<Group>,
    /// Words that gave no mention, though they are not mere grammar.
    pub(crate) unread: Vec<String>,
    /// How far this is from the plain reading.
    pub(crate) cost: Cost,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct MentionId(pub(crate) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct GroupId(pub(crate) usize);

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Mention {
    /// As the sentence has it.
    pub(crate) text: String,
    pub(crate) senses: Vec<(Sense, Cost)>,
    /// What a query loses by leaving it out.
    pub(crate) weight: Cost,
    /// The mentions that it may be about. With none, it is about what is sought.
    pub(crate) anchors: Vec<(MentionId, Cost)>,
    pub(crate) link: Link,
    pub(crate) is_verb: bool,
    /// The negations, amounts and alternatives around it, outermost first.
    pub(crate) groups: Vec<GroupId>,
    /// The alternative before it, whose pattern it is likely to follow.
    pub(crate) parallel: Option<MentionId>,
}

impl Mention {
    /// Whether it is more than grammar, so that it may have a path and leaving it out is reported.
    pub(crate) fn is_substantial(&self) -> bool {
        self.weight > ranking::POSSESSIVE_WEIGHT
    }
}

/// How a mention stands to its anchor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Link {
    /// It is the same thing: *static* methods, methods that are *static*.
    Is,
    /// It is another thing: methods with a *loop*.
    Has,
    /// It may be either: *null* checks, creations of *lists*.
    Loose,
    /// It is the object of a verb.
    Object,
    /// It is the object of a preposition.
    Complement,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Sense {
    Kind {
        kind: ConceptId,
        is_noun: bool,
    },
    /// The anchor leads along `step` to something, which the mention then stands for.
    Edge {
        step: Step,
        is_noun: bool,
    },
    /// The anchor has `step`, and the mention still stands for the anchor: *annotated*.
    Trait {
        step: Step,
        is_noun: bool,
    },
    /// The anchor is of `kind`, and the mention stands for its object. In the passive, where
    /// `step` is backward, the two change places.
    Act {
        kind: ConceptId,
        step: Step,
    },
    Attribute(ConceptId),
    Compare {
        measure: ConceptId,
        op: Op,
        number: i32,
    },
    Value(Value),
    /// The same entity as an earlier mention: *itself*.
    Same(MentionId),
    /// Not the same: *another*.
    Other(MentionId),
    /// One edge away from an earlier mention: *its* parameter.
    Owned(MentionId),
}

/// Text that some attribute should match.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Value {
    pub(crate) text: String,
    pub(crate) cue: Option<TextMatch>,
    /// Whether it may match a part of a text with no cue.
    pub(crate) may_be_part: bool,
    /// Whether it follows *contain*, which may be a cue or a relation.
    pub(crate) is_contained: bool,
    /// Whether the sentence shows that it is a value, so that no example has to.
    pub(crate) is_evident: bool,
    /// Whether its capitals may be the sentence's rather than its own.
    pub(crate) is_case_free: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Group {
    pub(crate) quantifier: Quantifier,
    /// The last mention that is in the group or may attach to one that is.
    pub(crate) last: MentionId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantifier {
    Not,
    Count(Op, u32),
    /// *Only*, *all*, *both*.
    All,
    /// Holds the branches of an *or*.
    Any,
    Branch,
}

/// Departures from the plain reading, for when the examples do not bear that out.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Liberty {
    None,
    /// "Calls to wait and notify" are calls to either.
    AndIsOr,
    /// "With two loops" may mean two or more.
    AtLeast,
    /// "Two characters" may be two things rather than a length.
    Counting,
    /// "A String type parameter" may be a parameter.
    SplitNouns,
    /// "Only" may be mere emphasis.
    NoUniversal,
}

/// The ways to read `sentence`, the plain one first. A word that is among the examples'
/// `texts` is likely to be a value.
pub(crate) fn read(sentence: &str, vocabulary: &Vocabulary, texts: &Texts) -> Vec<Parse> {
    let mut tokens = word::unquote_code(token::tokenize(sentence), vocabulary, texts);
    let excess = tokens.split_off(tokens.len().min(MAX_WORDS));
    let words =
        [false, true].map(|splits_nouns| word::look_up(&tokens, vocabulary, texts, splits_nouns));
    let phrases = words.each_ref().map(|words| phrase::group(words));
    let mut parses: Vec<Parse> = Vec::new();
    for (liberty, cost) in [
        (Liberty::None, 0),
        (Liberty::AtLeast, ranking::SLIGHT_LIBERTY),
        (Liberty::Counting, ranking::LIBERTY - 1),
        (Liberty::AndIsOr, ranking::LIBERTY),
        (Liberty::SplitNouns, ranking::LIBERTY + 1),
        (Liberty::NoUniversal, 2 * ranking::LIBERTY),
    ] {
        let mut parse = mention::flatten(
            &phrases[usize::from(liberty == Liberty::SplitNouns)],
            vocabulary,
            liberty,
        );
        parse.unread.extend(excess.iter().map(|token| token.text.clone()));
        if parses.first() != Some(&parse) {
            parses.push(Parse { cost, ..parse });
        }
    }
    parses
}

/// For each construct word of `sentence`, the relations that can account for it: the paper's
/// named entities and its map *h*.
pub(crate) fn named_entities<'a>(sentence: &str, vocabulary: &'a Vocabulary) -> Vec<Vec<&'a str>> {
    let relations = |mention: &Mention| -> Vec<&'a str> {
        let concepts = mention.senses.iter().flat_map(|(sense, _)| sense.concepts());
        concepts.flat_map(|concept| vocabulary[concept].definition.relations()).collect()
    };
    let parses = read(sentence, vocabulary, &Texts::default());
    parses[0].mentions.iter().map(relations).filter(|names| !names.is_empty()).collect()
}

impl Parse {
    /// Forgets all but the subject.
    pub(crate) fn keep_subject(&mut self) {
        self.mentions.truncate(1);
        self.mentions.iter_mut().for_each(|subject| subject.groups.clear());
        self.groups.clear();
    }
}

impl Sense {
    pub(crate) fn concepts(&self) -> Vec<ConceptId> {
        match *self {
            Self::Kind { kind: id, .. }
            | Self::Attribute(id)
            | Self::Compare { measure: id, .. } => vec![id],
            Self::Edge { step, .. } | Self::Trait { step, .. } => vec![step.edge],
            Self::Act { kind, step } => vec![kind, step.edge],
            Self::Value(_) | Self::Same(_) | Self::Other(_) | Self::Owned(_) => Vec::new(),
        }
    }
}
