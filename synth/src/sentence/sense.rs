//! What a word may mean in the place where it stands.

use super::english::Class;
use super::inflection::{Form, lemmas};
use super::token::{Style, unescape};
use super::word::Word;
use super::{Sense, Value};
use crate::ranking::{self, Cost};
use crate::rule::{Op, TextMatch};
use crate::vocabulary::{Entry, Meaning, Part, Shape, Vocabulary};

/// The cost of a meaning that belongs to another part of speech, or to the other voice.
const UNGRAMMATICAL: Cost = 5;
/// The cost of taking a word for a value though the vocabulary knows it, or the reverse.
const UNLIKELY: Cost = 4;

pub(super) type Senses = Vec<(Sense, Cost)>;

/// Where a word of a noun phrase stands.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub(super) is_head: bool,
    /// Whether it is alone and has no article, as names have none.
    pub(super) is_bare: bool,
    pub(super) cue: Option<TextMatch>,
    pub(super) is_contained: bool,
    pub(super) amount: Option<(Op, i32)>,
}

/// The senses of a word in a noun phrase, and the weight of its mention.
pub(super) fn of_nominal(word: &Word, place: Place, vocabulary: &Vocabulary) -> (Senses, Cost) {
    let is_name = word.is_known && !word.is_plural() && (place.is_bare || !word.can_be(Part::Noun));
    let entry_cost = match word.style {
        Style::Plain if place.cue.is_some() => UNLIKELY,
        Style::Plain => Cost::from(is_name),
        Style::Backquoted => 0,
        Style::Operator => 1,
        _ => UNLIKELY,
    };
    let mut senses = Senses::new();
    for &(entry, form) in &word.entries {
        let is_misplaced = matches!(entry.part, Part::Verb | Part::Preposition)
            && matches!(form, Form::Base | Form::S);
        let is_vacuous = is_name && !matches!(entry.meaning, Meaning::Kind(_));
        let cost = entry.cost
            + entry_cost
            + Cost::from(is_misplaced) * UNGRAMMATICAL
            + Cost::from(is_vacuous) * UNLIKELY;
        senses.extend(nominal_senses(entry, form, place).into_iter().map(|sense| (sense, cost)));
    }
    if let Class::Amount(op, number) = word.class {
        senses.extend(comparisons(op, number, vocabulary));
    }
    let is_word = !word.entries.is_empty() || word.is_bare;
    let is_evident = word.is_evident() || place.cue.is_some();
    if !word.text.contains(' ') || is_evident {
        let value_cost = match is_word {
            true if word.is_bare => 1,
            true if !is_evident && !is_name => UNLIKELY,
            true => Cost::from(!is_evident),
            false => 0,
        };
        senses.extend(values(word, place, is_word).map(|(sense, cost)| (sense, cost + value_cost)));
    }
    let weight = match () {
        () if is_evident => ranking::VALUE_WEIGHT,
        () if is_word || word.is_known => ranking::WORD_WEIGHT,
        () => ranking::UNKNOWN_WEIGHT,
    };
    (senses, weight)
}

fn nominal_senses(entry: Entry, form: Form, place: Place) -> Vec<Sense> {
    let is_noun = entry.part == Part::Noun;
    let is_passive = entry.part == Part::Verb && form == Form::Past;
    match entry.meaning {
        Meaning::Act(kind, step) if is_passive => vec![Sense::Act { kind, step: step.reversed() }],
        Meaning::Kind(kind) | Meaning::Act(kind, _) => {
            vec![Sense::Kind { kind, is_noun: is_noun && place.is_head }]
        }
        Meaning::Edge(step) if is_noun => {
            vec![Sense::Edge { step, is_noun }, Sense::Trait { step: step.reversed(), is_noun }]
        }
        Meaning::Edge(step) if is_passive => vec![Sense::Trait { step: step.reversed(), is_noun }],
        Meaning::Edge(step) => vec![Sense::Trait { step, is_noun }],
        Meaning::Attribute(attribute) => vec![Sense::Attribute(attribute)],
        Meaning::Measure(measure) => {
            Vec::from_iter(place.amount.map(|(op, number)| Sense::Compare { measure, op, number }))
        }
        Meaning::Nothing => Vec::new(),
    }
}

/// A comparison with `number`, for each measure that needs no word.
pub(super) fn comparisons(op: Op, number: i32, vocabulary: &Vocabulary) -> Senses {
    let measures = vocabulary.of_shape(Shape::Measure);
    let priced = measures.filter_map(|(measure, concept)| Some((measure, concept.prices[0]?)));
    priced.map(|(measure, price)| (Sense::Compare { measure, op, number }, price)).collect()
}

/// The texts that `word` may stand for: itself, its singular, or itself with escapes decoded.
fn values(
    word: &Word,
    Place { cue, is_contained, .. }: Place,
    is_word: bool,
) -> impl Iterator<Item = (Sense, Cost)> {
    let is_quoted = matches!(word.style, Style::Quoted | Style::Backquoted);
    let mut texts = vec![(word.text.clone(), 0)];
    if let Class::Amount(_, number) = word.class {
        texts = vec![(number.to_string(), 0), (format!("{number}.0"), 1)];
    } else if is_quoted {
        texts.push((unescape(&word.text), 0));
        texts.extend(word.text.strip_suffix("()").map(|name| (name.to_owned(), 1)));
    } else if !word.is_known {
        let singulars = ["s", "es"].iter().filter_map(|ending| word.text.strip_suffix(ending));
        texts.extend(singulars.filter(|text| !text.is_empty()).map(|text| (text.to_owned(), 1)));
    }
    texts.dedup_by(|a, b| a.0 == b.0);
    let value = Value {
        text: String::new(),
        cue,
        is_contained,
        may_be_part: word.style != Style::Operator
            && !word.is_bare
            && (word.is_evident() || !is_word && word.text.len() > 2),
        is_evident: word.is_evident() || cue.is_some(),
        is_case_free: word.style == Style::Plain && word.text.starts_with(char::is_uppercase),
    };
    let pattern = wildcard(&word.text).map(|(text, how)| {
        (Sense::Value(Value { text: text.to_owned(), cue: Some(how), ..value.clone() }), 1)
    });
    let spelled = texts.into_iter().enumerate().map(move |(position, (text, cost))| {
        let is_evident = value.is_evident && position == 0;
        (Sense::Value(Value { text, is_evident, ..value.clone() }), cost)
    });
    spelled.chain(pattern)
}

/// What `set*`, `setXxx` or `*Test` has besides its wildcard, and how that is to match.
fn wildcard(text: &str) -> Option<(&str, TextMatch)> {
    const WILDCARDS: [&str; 4] = ["*", "Xxx", "XXX", "..."];
    let end = WILDCARDS.iter().find_map(|wildcard| text.strip_prefix(wildcard));
    let start = WILDCARDS.iter().find_map(|wildcard| end.unwrap_or(text).strip_suffix(wildcard));
    let found = match (start, end) {
        (Some(middle), Some(_)) => (middle, TextMatch::Contains),
        (Some(start), None) => (start, TextMatch::Prefix),
        (None, end) => (end?, TextMatch::Suffix),
    };
    Some(found).filter(|(text, _)| !text.is_empty())
}

/// The senses of a verb or preposition, and the weight of its mention.
pub(super) fn of_relation(word: &Word, has_object: bool) -> (Senses, Cost) {
    let mut senses = Senses::new();
    for &(entry, form) in &word.entries {
        // A participle with an object is active: "methods that returned null".
        let is_passive = entry.part == Part::Verb && form == Form::Past;
        let cost = entry.cost + Cost::from(is_passive && has_object) * UNGRAMMATICAL;
        match (entry.part, entry.meaning) {
            (Part::Verb | Part::Preposition, meaning) if is_passive => {
                senses.extend(passive(meaning).map(|(sense, more)| (sense, cost + more)));
                let cost = entry.cost + Cost::from(!has_object) * UNGRAMMATICAL;
                senses.extend(active(meaning, has_object).map(|sense| (sense, cost)));
            }
            (Part::Verb | Part::Preposition, meaning) => {
                senses.extend(active(meaning, has_object).map(|sense| (sense, cost)));
            }
            (Part::Adjective, _) => {
                senses.extend(active(entry.meaning, has_object).map(|sense| (sense, cost)));
            }
            (Part::Noun, meaning) if word.class == Class::Content => {
                senses
                    .extend(active(meaning, has_object).map(|sense| (sense, cost + UNGRAMMATICAL)));
            }
            (Part::Noun | Part::Twin, _) => {}
        }
    }
    if word.class == Class::Content {
        // "Methods that sleep" call something of that name.
        let cost = if word.entries.is_empty() { 0 } else { UNGRAMMATICAL };
        let value = |text| Value {
            text,
            cue: None,
            is_contained: false,
            may_be_part: false,
            is_evident: false,
            is_case_free: false,
        };
        senses.extend(
            lemmas(&word.lower()).into_iter().map(|(text, _)| (Sense::Value(value(text)), cost)),
        );
    }
    let is_light =
        matches!(word.class, Class::Have | Class::MatchVerb(_)) || is_light_preposition(word);
    let weight = match () {
        () if is_light => ranking::LIGHT_WEIGHT,
        () if word.entries.is_empty() => ranking::UNKNOWN_WEIGHT,
        () => ranking::WORD_WEIGHT,
    };
    (senses, weight)
}

/// *Of* and *to* often say nothing that the nouns around them do not; *inside* always does.
fn is_light_preposition(word: &Word) -> bool {
    word.class == Class::Preposition && super::english::is_preposition(&word.lower())
}

fn active(meaning: Meaning, has_object: bool) -> Option<Sense> {
    match meaning {
        Meaning::Act(kind, step) if has_object => Some(Sense::Act { kind, step }),
        Meaning::Kind(kind) | Meaning::Act(kind, _) => Some(Sense::Kind { kind, is_noun: false }),
        Meaning::Edge(step) => Some(Sense::Edge { step, is_noun: false }),
        Meaning::Attribute(attribute) => Some(Sense::Attribute(attribute)),
        Meaning::Measure(_) | Meaning::Nothing => None,
    }
}

fn passive(meaning: Meaning) -> Option<(Sense, Cost)> {
    match meaning {
        Meaning::Act(kind, step) => Some((Sense::Act { kind, step: step.reversed() }, 0)),
        Meaning::Edge(step) => Some((Sense::Edge { step: step.reversed(), is_noun: false }, 0)),
        other => active(other, false).map(|sense| (sense, 2)),
    }
}
