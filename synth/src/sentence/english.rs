//! The words of English grammar, which are the same for every vocabulary.

use super::inflection::Form;
use crate::rule::{Op, TextMatch};

/// What a word does in a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    /// Means what the vocabulary says, or is a value.
    Content,
    /// Says nothing that a query could test.
    Filler,
    /// *Find*, *show*: grammar only before the subject.
    Order,
    /// *Such as*: what follows only illustrates.
    Illustration,
    Determiner,
    Possessive,
    Relative,
    /// *Whose*, *where*: a noun follows, and then what is said of it.
    Whose,
    Be,
    Auxiliary,
    Have,
    With,
    Preposition,
    As,
    Not,
    /// *Non-*, which negates one word.
    Non,
    No,
    Without,
    /// *Outside*, which negates *inside*.
    Outside,
    And,
    But,
    Or,
    Comma,
    Only,
    All,
    Other,
    Same,
    /// *Itself*.
    Reflexive,
    /// *It*.
    Pronoun,
    Number(i32),
    /// *More than*, before a number.
    Comparison(Op),
    /// *Or more*, after a number.
    Bound(Op),
    /// A whole amount, such as *several*.
    Amount(Op, i32),
    /// *Twice*: an amount of what was just said.
    Times(i32),
    /// *Number of*.
    NumberOf,
    /// *Starts with*.
    MatchVerb(TextMatch),
    /// *Prefix*.
    MatchNoun(TextMatch),
}

impl Class {
    /// Whether the first word of such a phrase can have this ending.
    pub(super) fn takes(self, form: Form) -> bool {
        match self {
            Self::Have | Self::Without | Self::MatchVerb(_) | Self::Comparison(_) => true,
            Self::Filler | Self::MatchNoun(_) => form == Form::S,
            _ => false,
        }
    }
}

pub(super) const GRAMMAR: &[(Class, &str)] = &[
    (
        Class::Order,
        "find, show, list, get, give, search, search for, look for, looking for, look up, locate, \
         identify, report, flag, detect, match, select, display, highlight, collect, tell, want, \
         need, see, spot, fetch, retrieve, print, grep for, scan for, enumerate, point out, like",
    ),
    (
        Class::Filler,
        "please, because, since, someone, somebody, so, meaning, me, us, i, we, you, there, also, ever, even, still, then, actually, simply, \
         somewhere, anywhere, at all, some other, kind of, sort of, thing, something, anything, \
         everything, place, occurrence, usage, site, sign, word, text, keyword, directly, explicitly, \
         explicit, plain, own, itself also, been, being, given, certain, specific, particular, \
         immediately, already, again, such, ones, etc, either, always, whether",
    ),
    (
        Class::Determiner,
        "a, an, the, any, some, these, those, one of, any of, some of, at least one, \
         at least one of, one or more, at least once",
    ),
    (Class::Illustration, "e.g, such as, for example, for instance"),
    (Class::Possessive, "its, their"),
    (Class::Relative, "that, which, who, what"),
    (Class::Whose, "whose, where, when, of which, in which, for which, such that, wherein"),
    (
        Class::Be,
        "is, are, be, was, were, marked, marked as, declared, defined, declared as, defined as, declared to be, appear, appears, appearing, occur, occurs, occurring, happen, happens, happening, sit, sits, sitting, lie, lies, live, lives, located, placed, found, written in, written as, get, gets, getting, i.e, a.k.a, aka, namely, made, flagged as",
    ),
    (Class::Auxiliary, "do, does, did, can, could, may, might, will, would, should, must"),
    (
        Class::Have,
        "have, has, had, use, make use of, involve, perform, carry, bear, supply, feature, possess, employ, provide, specify, hold",
    ),
    (Class::With, "with, via, through"),
    (
        Class::Preposition,
        "of, to, from, in, on, at, by, for, into, onto, over, against, between, upon, under, than",
    ),
    (Class::As, "as"),
    (
        Class::Not,
        "not, never, cannot, neither, fail to, fails to, failing to, other than, except, except for, rather than, instead of, excluding, anything but, apart from, unless",
    ),
    (Class::Non, "non"),
    (Class::No, "no, none of, none, nothing"),
    (
        Class::Without,
        "without, lack, missing, miss, omit, free of, devoid of, absent, forget, forgot, forgotten, forget to, forgot to, neglect, neglect to, leave out, left out, leave off, left off, skip",
    ),
    (Class::Outside, "outside, outside of"),
    (Class::And, "and, as well as, and also"),
    (Class::But, "but, yet, although, though, whereas"),
    (Class::Or, "or, nor, and or, or else"),
    (
        Class::Only,
        "only, solely, exclusively, consist of, consists of, consisting of, made up of, nothing but, do nothing but, does nothing but, and nothing else, and do nothing else, and does nothing else, entirely, purely, just, merely",
    ),
    (Class::All, "all, every, each, both, all of, both of, each of"),
    (Class::Other, "another, other, different, distinct"),
    (Class::Same, "same"),
    (Class::Reflexive, "itself, themselves, themself"),
    (Class::Pronoun, "it, them, they"),
    (Class::Number(0), "zero"),
    (Class::Number(1), "one"),
    (Class::Number(2), "two, pair of"),
    (Class::Number(3), "three"),
    (Class::Number(4), "four"),
    (Class::Number(5), "five"),
    (Class::Number(6), "six"),
    (Class::Number(7), "seven"),
    (Class::Number(8), "eight"),
    (Class::Number(9), "nine"),
    (Class::Number(10), "ten"),
    (Class::Number(11), "eleven"),
    (Class::Number(12), "twelve, dozen"),
    (Class::Number(15), "fifteen"),
    (Class::Number(20), "twenty"),
    (Class::Number(30), "thirty"),
    (Class::Number(40), "forty"),
    (Class::Number(50), "fifty"),
    (Class::Number(100), "hundred, one hundred"),
    (Class::Number(1000), "thousand, one thousand"),
    (Class::Times(1), "once"),
    (Class::Times(2), "twice"),
    (Class::Amount(Op::Eq, 1), "single, sole, lone"),
    (Class::Amount(Op::Ge, 2), "multiple, several, many"),
    (
        Class::Comparison(Op::Gt),
        "more than, greater than, larger than, bigger than, longer than, higher than, \
         deeper than, over, above, exceed, beyond, >",
    ),
    (
        Class::Comparison(Op::Lt),
        "less than, fewer than, smaller than, shorter than, lower than, under, below, <",
    ),
    (
        Class::Comparison(Op::Ge),
        "at least, no less than, no fewer than, not less than, minimum of, \
         greater than or equal to, >=",
    ),
    (
        Class::Comparison(Op::Le),
        "at most, no more than, not more than, up to, maximum of, no longer than, \
         less than or equal to, <=",
    ),
    (Class::Comparison(Op::Eq), "exactly, precisely"),
    (Class::Bound(Op::Ge), "or more, or greater, or higher, or above, or longer, or larger, +"),
    (Class::Bound(Op::Le), "or fewer, or less, or lower, or below, or shorter, or smaller"),
    (Class::NumberOf, "number of, count of"),
    (
        Class::MatchVerb(TextMatch::Prefix),
        "start with, begin with, start in, prefixed with, prefixed by, open with",
    ),
    (
        Class::MatchVerb(TextMatch::Suffix),
        "end with, end in, end on, finish with, suffixed with, suffixed by, terminate with",
    ),
    (Class::MatchVerb(TextMatch::Contains), "contain, include, mention"),
    (Class::MatchVerb(TextMatch::Equal), "equal to, equal"),
    (Class::MatchNoun(TextMatch::Prefix), "prefix"),
    (Class::MatchNoun(TextMatch::Suffix), "suffix"),
    (Class::MatchNoun(TextMatch::Contains), "substring, infix"),
];

/// Characters that a sentence may call by name.
pub(super) const CHARACTERS: &[(&str, &str)] = &[
    ("ampersand", "&"),
    ("apostrophe", "'"),
    ("backslash", "\\"),
    ("colon", ":"),
    ("comma", ","),
    ("dash", "-"),
    ("dollar", "$"),
    ("dot", "."),
    ("hyphen", "-"),
    ("newline", "\n"),
    ("percent", "%"),
    ("period", "."),
    ("quote", "\""),
    ("slash", "/"),
    ("space", " "),
    ("tab", "\t"),
    ("underscore", "_"),
];

/// The word whose meanings [`Class::Outside`] negates.
pub(super) const INSIDE: &str = "inside";

/// Whether `word` tells where something is.
pub(super) fn is_locative(word: &str) -> bool {
    matches!(word, "in" | "inside" | "within" | "outside")
}

/// Whether `word` is written with dots though it is no code.
pub(super) fn is_abbreviation(word: &str) -> bool {
    matches!(word, "i.e" | "e.g" | "a.k.a")
}

/// Whether `lemma` says no more than *have*, unless a vocabulary gives it a meaning.
pub(super) fn is_light_verb(lemma: &str) -> bool {
    matches!(lemma, "accept" | "give" | "receive" | "take")
}

/// Whether `word` may stand inside a phrase of the vocabulary without breaking it.
pub(super) fn is_article(word: &str) -> bool {
    matches!(word, "a" | "an" | "the" | "its" | "their")
}

/// Whether a form of *be*, *do* or *have* needs a plural subject, where it tells.
pub(super) fn needs_plural(word: &str) -> Option<bool> {
    match word {
        "are" | "were" | "do" | "have" => Some(true),
        "is" | "was" | "does" | "has" => Some(false),
        _ => None,
    }
}

pub(super) fn is_preposition(word: &str) -> bool {
    let lists = GRAMMAR.iter().filter(|(class, _)| *class == Class::Preposition);
    lists.flat_map(|(_, phrases)| phrases.split(", ")).any(|preposition| preposition == word)
}
