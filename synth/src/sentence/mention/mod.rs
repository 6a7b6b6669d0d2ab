//! Turns phrases into mentions, each after those that it may be about.

mod anchor;
mod noun;

use super::english::Class;
use super::phrase::{Joint, Opener, Phrase, Slot};
use super::sense::{self, Place, Senses};
use super::token::Style;
use super::word::Word;
use super::{Group, GroupId, Liberty, Link, Mention, MentionId, Parse, Quantifier, Sense};
use crate::ranking::{self, Cost};
use crate::rule::{Op, TextMatch};
use crate::vocabulary::{Meaning, Vocabulary};

/// The cost of attaching past the nearest noun.
const DISTANT: Cost = 1;
/// The cost of attaching a clause to what is negated or counted.
const ENCLOSED: Cost = 2;
/// The cost of a verb whose number is not its noun's.
const DISAGREEMENT: Cost = 3;

type Anchors = Vec<(MentionId, Cost)>;

/// Where a mention goes.
#[derive(Clone)]
struct Position {
    anchors: Anchors,
    link: Link,
    groups: Vec<GroupId>,
}

/// What later phrases need to know of an earlier one.
struct Emitted {
    /// Its noun, if it has one, and whether that is plural.
    head: Option<(MentionId, bool)>,
    verb: Option<MentionId>,
    anchors: Anchors,
    is_enclosed: bool,
    opener: Opener,
    /// The *or* that it is a branch of.
    any: Option<GroupId>,
}

pub(super) fn flatten(phrases: &[Phrase], vocabulary: &Vocabulary, liberty: Liberty) -> Parse {
    let mut writer =
        Writer { phrases, vocabulary, liberty, parse: Parse::default(), emitted: Vec::new() };
    for (index, phrase) in phrases.iter().enumerate() {
        writer.phrase(index, phrase);
    }
    close_groups(&mut writer.parse);
    writer.parse
}

struct Writer<'a> {
    phrases: &'a [Phrase<'a>],
    vocabulary: &'a Vocabulary,
    liberty: Liberty,
    parse: Parse,
    emitted: Vec<Emitted>,
}

impl Writer<'_> {
    fn group(&mut self, quantifier: Quantifier) -> GroupId {
        self.parse.groups.push(Group { quantifier, last: MentionId(0) });
        GroupId(self.parse.groups.len() - 1)
    }

    fn add(
        &mut self,
        text: &str,
        (senses, weight): (Senses, Cost),
        position: &Position,
    ) -> MentionId {
        let Position { anchors, link, groups } = position.clone();
        let text = text.to_owned();
        self.parse.mentions.push(Mention {
            text,
            senses,
            weight,
            anchors,
            link,
            is_verb: false,
            groups,
            parallel: None,
        });
        MentionId(self.parse.mentions.len() - 1)
    }

    /// Whether the phrase at `index` is an alternative to the one before. Under a negation it is
    /// not: "without a catch or a finally" has neither.
    fn is_alternative(&self, index: usize) -> bool {
        self.phrases.get(index).is_some_and(|phrase| {
            let is_loose_and =
                self.liberty == Liberty::AndIsOr && phrase.joint == Joint::And && phrase.is_echo;
            index > 0 && !phrase.is_negated && (phrase.joint == Joint::Or || is_loose_and)
        })
    }

    fn phrase(&mut self, index: usize, phrase: &Phrase) {
        let anchors = self.anchors(phrase);
        let any = match self.is_alternative(index) {
            true => self.emitted.last().and_then(|previous| previous.any),
            false => self.is_alternative(index + 1).then(|| self.group(Quantifier::Any)),
        };
        let mut groups = Vec::from_iter(any);
        groups.extend(any.map(|_| self.group(Quantifier::Branch)));
        let outer = groups.len();
        groups.extend(
            self.quantifiers(index, phrase).into_iter().map(|quantifier| self.group(quantifier)),
        );
        let is_enclosed = groups.len() > outer && (phrase.is_negated || phrase.amount.is_some());

        let mut position = Position { anchors: anchors.clone(), link: link_of(phrase), groups };
        if position.link == Link::Has
            && self
                .emitted
                .last()
                .is_some_and(|previous| previous.head.is_none() && !phrase.is_clause)
        {
            // In "annotated with a marker", the marker is the annotation.
            position.link = Link::Loose;
        }
        if let Some((relation, slots)) = &phrase.place {
            self.place(relation, slots, &mut position);
        }
        let cue = self.cue(index, phrase);
        let is_cue = |word: &&Word| matches!(word.class, Class::MatchVerb(_)) && cue.is_some();
        // What "contains a call in its condition" contains it once.
        let is_said = phrase.place.is_some() && phrase.says_contain();
        let verb = phrase
            .relation
            .filter(|word| !is_cue(word) && !is_said)
            .and_then(|word| self.relation(word, phrase, &mut position));
        if phrase.relation.is_some_and(|word| is_cue(&word)) {
            position.link = Link::Loose;
        }
        let head = self.object(phrase, cue, position);
        let is_plural =
            phrase.slots.iter().flat_map(|slot| &slot.words).any(|word| word.is_plural());
        let head = head.map(|head| (head, is_plural));
        self.emitted.push(Emitted { head, verb, anchors, is_enclosed, opener: phrase.opener, any });
    }

    fn quantifiers(&self, index: usize, phrase: &Phrase) -> Vec<Quantifier> {
        let mut quantifiers = Vec::from_iter(phrase.is_negated.then_some(Quantifier::Not));
        // "Whose operands are literals" speaks of all of them.
        let is_generic = phrase.opener == Opener::Whose
            && phrase.last_word().is_some_and(|word| {
                word.is_plural() && word.can_mean(|m| matches!(m, Meaning::Edge(_)))
            })
            && self.phrases.get(index + 1).is_some_and(|next| next.opener == Opener::Be);
        match self.amount(phrase).filter(|_| self.counts(phrase)) {
            Some((op, number)) => quantifiers.extend(counting(op, number)),
            None if self.liberty == Liberty::NoUniversal || phrase.is_negated && is_generic => {}
            None => {
                quantifiers.extend((phrase.is_universal || is_generic).then_some(Quantifier::All))
            }
        }
        quantifiers
    }

    /// Whether the phrase's amount counts things, rather than measures one: "more than 50 lines".
    fn counts(&self, phrase: &Phrase) -> bool {
        let is_repeated = phrase.opener == Opener::Verb
            && phrase.amount.is_some_and(|word| word.lower().ends_with("ce"));
        let is_measured =
            phrase.slots.iter().flat_map(|slot| &slot.words).any(|word| word.is_measure());
        let is_plural = phrase.last_word().is_some_and(Word::is_plural);
        is_repeated
            || !is_unit(phrase) && (!is_measured || is_plural && self.liberty == Liberty::Counting)
    }

    fn amount(&self, phrase: &Phrase) -> Option<(Op, i32)> {
        let word = phrase.amount?;
        let Class::Amount(op, number) = word.class else {
            return None;
        };
        Some((if word.is_bare && self.liberty == Liberty::AtLeast { Op::Ge } else { op }, number))
    }

    /// How the phrase's value is to match, if it says so and does hold a value.
    fn cue(&self, index: usize, phrase: &Phrase) -> Option<TextMatch> {
        let Some(Class::MatchVerb(how)) = phrase.relation.map(|word| word.class) else {
            return phrase.cue;
        };
        let is_attribute =
            |word: &Word| word.can_mean(|meaning| matches!(meaning, Meaning::Attribute(_)));
        let mut before =
            self.phrases[..index].iter().rev().filter(|p| !p.is_echo && p.relation.is_none());
        let of_attribute = before.next().and_then(Phrase::last_word).is_some_and(is_attribute);
        let value = phrase.last_word()?;
        let is_text = of_attribute
            || value.style == Style::Quoted
            || how != TextMatch::Contains
                && (value.entries.is_empty() && !value.is_bare || value.is_evident());
        Some(phrase.cue.unwrap_or(how)).filter(|_| is_text)
    }

    /// Adds "in its condition" as "whose condition contains", and moves `inner` into that.
    fn place(&mut self, relation: &Word, slots: &[Slot], inner: &mut Position) {
        let is_counting = |group: &GroupId| {
            matches!(self.parse.groups[group.0].quantifier, Quantifier::Count(..))
        };
        let groups = inner.groups.iter().copied().filter(|group| !is_counting(group)).collect();
        let position = &mut Position { anchors: inner.anchors.clone(), link: Link::Has, groups };
        let role = self.noun_phrase(slots, Place::default(), position);
        position.anchors = Vec::from_iter(role.map(|role| (role, 0)));
        let is_remote = |(sense, cost): &(Sense, Cost)| {
            *cost == 0
                && matches!(sense, Sense::Edge { step, .. } if self.vocabulary[step.edge].remote)
        };
        if role.is_some_and(|role| self.parse.mentions[role.0].senses.iter().any(is_remote)) {
            (inner.anchors, inner.link) = (position.anchors.clone(), Link::Is);
            return;
        }
        let (senses, _) = sense::of_relation(relation, true);
        let inward = senses.into_iter().filter_map(|(sense, cost)| match sense {
            Sense::Edge { step, is_noun } => {
                Some((Sense::Edge { step: step.reversed(), is_noun }, cost))
            }
            _ => None,
        });
        position.groups.clone_from(&inner.groups);
        let inward = self.add(&relation.text, (inward.collect(), ranking::WORD_WEIGHT), position);
        (inner.anchors, inner.link) = (vec![(inward, 0)], Link::Object);
    }

    /// Adds the verb or preposition, and makes `position` that of its object.
    fn relation(
        &mut self,
        word: &Word,
        phrase: &Phrase,
        position: &mut Position,
    ) -> Option<MentionId> {
        let has_object = !phrase.slots.is_empty() || phrase.reference.is_some();
        let (mut senses, weight) = sense::of_relation(word, has_object);
        let first = self.phrases[..=self.emitted.len()].iter().rposition(|phrase| !phrase.is_echo);
        let before = self.phrases[..first.unwrap_or(0)].last();
        if !is_about_role(phrase) && !before.is_some_and(is_about_role) {
            senses.retain(|(sense, _)| {
                sense.concepts().into_iter().all(|id| !self.vocabulary[id].inclusive)
            });
        }
        if senses.is_empty() {
            position.link = if phrase.opener == Opener::Verb { Link::Has } else { Link::Loose };
            return None;
        }
        let verb = self.add(&word.text, (senses, weight), position);
        self.parse.mentions[verb.0].is_verb = phrase.opener == Opener::Verb;
        position.anchors = vec![(verb, 0)];
        position.link = if phrase.opener == Opener::Verb { Link::Object } else { Link::Complement };
        Some(verb)
    }

    fn object(
        &mut self,
        phrase: &Phrase,
        cue: Option<TextMatch>,
        mut position: Position,
    ) -> Option<MentionId> {
        let amount = self.amount(phrase).filter(|_| !self.counts(phrase));
        let is_bare =
            !phrase.has_determiner && phrase.slots.len() == 1 && !self.parse.mentions.is_empty();
        let is_contained = phrase.says_contain();
        let place = Place { is_head: true, is_bare, cue, is_contained, amount };
        if let Some(role) = self.noun_phrase(&phrase.role, Place::default(), &position) {
            position = Position { anchors: vec![(role, 0)], link: Link::Is, ..position };
        }
        let slots = if amount.is_some() && is_unit(phrase) { &[] } else { phrase.slots.as_slice() };
        let head = self.noun_phrase(slots, place, &position);
        if let Some(head) = head {
            position = Position { anchors: vec![(head, 0)], link: Link::Is, ..position };
        }
        // A *size* may be a measure, or a part whose value the amount is.
        let may_be_part =
            |word: &Word| word.can_mean(|meaning| matches!(meaning, Meaning::Edge(_)));
        if let (Some((op, number)), Some(word)) = (amount, phrase.amount)
            && (head.is_none() || phrase.last_word().is_some_and(may_be_part))
        {
            let mut senses = sense::comparisons(op, number, self.vocabulary);
            let own = head.iter().flat_map(|head| &self.parse.mentions[head.0].senses);
            senses.extend(own.filter(|(sense, _)| matches!(sense, Sense::Compare { .. })).cloned());
            self.add(&word.text, (senses, ranking::VALUE_WEIGHT), &position);
        }
        self.reference(phrase, head, &position).or(head)
    }
}

/// Whether the phrase's noun names a place in something, rather than a kind of thing.
fn is_about_role(phrase: &Phrase) -> bool {
    let usual = |word: &Word| {
        word.entries
            .iter()
            .filter(|(entry, _)| entry.cost == 0)
            .map(|(entry, _)| entry.meaning)
            .collect()
    };
    let meanings: Vec<Meaning> = phrase.last_word().map_or(Vec::new(), usual);
    !meanings.is_empty() && meanings.iter().all(|meaning| matches!(meaning, Meaning::Edge(_)))
}

fn link_of(phrase: &Phrase) -> Link {
    match phrase.opener {
        Opener::None | Opener::Be | Opener::As => Link::Is,
        Opener::Have | Opener::With | Opener::Whose => Link::Has,
        Opener::Verb | Opener::Preposition => Link::Loose,
    }
}

/// What an amount comes to. One or more is what a noun says anyway.
fn counting(op: Op, number: i32) -> Option<Quantifier> {
    match (op, number) {
        (Op::Ge, 1) | (Op::Gt, 0) => None,
        (Op::Eq | Op::Le, 0) | (Op::Lt, 1) => Some(Quantifier::Not),
        _ => Some(Quantifier::Count(op, number.unsigned_abs())),
    }
}

/// Whether nothing follows the amount but a word that names no concept: "by 16 bits".
fn is_unit(phrase: &Phrase) -> bool {
    let mut words = phrase.slots.iter().flat_map(|slot| &slot.words);
    words.all(|word| word.entries.is_empty() && !word.is_known && !word.is_evident())
}

/// Finds the last mention that can add to each group.
fn close_groups(parse: &mut Parse) {
    let mut reach: Vec<Vec<GroupId>> = Vec::new();
    for (index, mention) in parse.mentions.iter().enumerate() {
        let mut groups = mention.groups.clone();
        for group in mention.anchors.iter().flat_map(|(anchor, _)| reach.get(anchor.0)).flatten() {
            if !groups.contains(group) {
                groups.push(*group);
            }
        }
        groups.iter().for_each(|group| parse.groups[group.0].last = MentionId(index));
        reach.push(groups);
    }
}
