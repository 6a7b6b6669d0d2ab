//! Turns phrases into mentions, each after those that it may be about.

use super::english::{self, Class};
use super::phrase::{Joint, Opener, Phrase, Slot};
use super::sense::{self, Place, Senses};
use super::token::Style;
use super::word::Word;
use super::{Group, GroupId, Liberty, Link, Mention, MentionId, Parse, Quantifier, Sense};
use crate::ranking::{self, Cost};
use crate::rule::{Op, TextMatch};
use crate::vocabulary::{Meaning, Part, Vocabulary};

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
    let mut writer = Writer {
        phrases,
        vocabulary,
        liberty,
        parse: Parse::default(),
        emitted: Vec::new(),
    };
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
        self.parse.groups.push(Group {
            quantifier,
            last: MentionId(0),
        });
        GroupId(self.parse.groups.len() - 1)
    }

    fn add(
        &mut self,
        text: &str,
        (senses, weight): (Senses, Cost),
        position: &Position,
    ) -> MentionId {
        let Position {
            anchors,
            link,
            groups,
        } = position.clone();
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
            false => self
                .is_alternative(index + 1)
                .then(|| self.group(Quantifier::Any)),
        };
        let mut groups = Vec::from_iter(any);
        groups.extend(any.map(|_| self.group(Quantifier::Branch)));
        let outer = groups.len();
        groups.extend(
            self.quantifiers(index, phrase)
                .into_iter()
                .map(|quantifier| self.group(quantifier)),
        );
        let is_enclosed = groups.len() > outer && (phrase.is_negated || phrase.amount.is_some());

        let mut position = Position {
            anchors: anchors.clone(),
            link: link_of(phrase),
            groups,
        };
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
        let verb = phrase
            .relation
            .filter(|word| !is_cue(word))
            .and_then(|word| self.relation(word, phrase, &mut position));
        if phrase.relation.is_some_and(|word| is_cue(&word)) {
            position.link = Link::Loose;
        }
        let head = self.object(phrase, cue, position);
        let is_plural = phrase
            .slots
            .iter()
            .flat_map(|slot| &slot.words)
            .any(|word| word.is_plural());
        let head = head.map(|head| (head, is_plural));
        self.emitted.push(Emitted {
            head,
            verb,
            anchors,
            is_enclosed,
            opener: phrase.opener,
            any,
        });
    }

    fn quantifiers(&self, index: usize, phrase: &Phrase) -> Vec<Quantifier> {
        let mut quantifiers = Vec::from_iter(phrase.is_negated.then_some(Quantifier::Not));
        // "Whose operands are literals" speaks of all of them.
        let is_generic = phrase.opener == Opener::Whose
            && phrase.last_word().is_some_and(|word| {
                word.is_plural() && word.can_mean(|m| matches!(m, Meaning::Edge(_)))
            })
            && self
                .phrases
                .get(index + 1)
                .is_some_and(|next| next.opener == Opener::Be);
        match self.amount(phrase).filter(|_| counts(phrase)) {
            Some((op, number)) => quantifiers.extend(counting(op, number)),
            None if self.liberty == Liberty::NoUniversal || phrase.is_negated && is_generic => {}
            None => {
                quantifiers.extend((phrase.is_universal || is_generic).then_some(Quantifier::All))
            }
        }
        quantifiers
    }

    fn amount(&self, phrase: &Phrase) -> Option<(Op, i32)> {
        let word = phrase.amount?;
        let Class::Amount(op, number) = word.class else {
            return None;
        };
        Some((
            if word.is_bare && self.liberty == Liberty::AtLeast {
                Op::Ge
            } else {
                op
            },
            number,
        ))
    }

    /// How the phrase's value is to match, if it says so and does hold a value.
    fn cue(&self, index: usize, phrase: &Phrase) -> Option<TextMatch> {
        let Some(Class::MatchVerb(how)) = phrase.relation.map(|word| word.class) else {
            return phrase.cue;
        };
        let is_attribute =
            |word: &Word| word.can_mean(|meaning| matches!(meaning, Meaning::Attribute(_)));
        let mut before = self.phrases[..index]
            .iter()
            .rev()
            .filter(|p| !p.is_echo && p.relation.is_none());
        let of_attribute = before
            .next()
            .and_then(Phrase::last_word)
            .is_some_and(is_attribute);
        let value = phrase.last_word()?;
        let is_text = of_attribute
            || value.style == Style::Quoted
            || how != TextMatch::Contains
                && (value.entries.is_empty() && !value.is_bare || value.is_evident());
        Some(phrase.cue.unwrap_or(how)).filter(|_| is_text)
    }

    /// The earlier mentions that `phrase` may be about.
    fn anchors(&self, phrase: &Phrase) -> Anchors {
        let Some(previous) = self.emitted.last() else {
            return Vec::new();
        };
        if phrase.joint != Joint::None {
            let is_clause = |opener| {
                matches!(
                    opener,
                    Opener::Be | Opener::Have | Opener::Verb | Opener::Whose
                )
            };
            let mut earlier = self.emitted[1..].iter().rev();
            let is_parallel = |other: &&Emitted| match phrase.opener {
                Opener::Whose | Opener::With => other.opener == phrase.opener,
                opener => is_clause(opener) == is_clause(other.opener),
            };
            let parallel = earlier.find(is_parallel).filter(|_| !phrase.is_echo);
            let mut anchors = parallel.unwrap_or(previous).anchors.clone();
            if anchors.is_empty() && phrase.joint == Joint::And {
                anchors.push((MentionId(0), 0));
            }
            return anchors;
        }
        let mut anchors = Anchors::new();
        let is_locative = phrase
            .relation
            .is_some_and(|word| word.lower().split(' ').any(english::is_locative));
        let is_predicate = previous.opener == Opener::Whose
            && matches!(phrase.opener, Opener::Be | Opener::Verb | Opener::Have);
        // In "passed to a call", the preposition belongs to the verb.
        let is_complement = previous.head.is_none()
            && previous.verb.is_some()
            && phrase.place.is_none()
            && !is_locative
            && matches!(phrase.opener, Opener::Preposition | Opener::With);
        for (distance, earlier) in self.emitted.iter().rev().enumerate() {
            let mut cost = match distance {
                0 => 0,
                _ if is_predicate || is_complement => ENCLOSED + DISAGREEMENT,
                _ => DISTANT,
            };
            cost += Cost::from(earlier.is_enclosed && phrase.is_clause && !is_predicate) * ENCLOSED;
            if let Some((head, is_plural)) = earlier.head {
                let disagrees = phrase
                    .needs_plural
                    .is_some_and(|needed| needed != is_plural);
                // In "assignments to a variable in a loop", it is the assignments that are in it.
                let is_passed =
                    is_locative && matches!(earlier.opener, Opener::Verb | Opener::Preposition);
                anchors.push((
                    head,
                    cost + Cost::from(disagrees) * DISAGREEMENT
                        + Cost::from(is_passed) * 3 * DISTANT,
                ));
            } else {
                anchors.extend(
                    earlier
                        .verb
                        .map(|verb| (verb, cost + Cost::from(phrase.is_clause) * ENCLOSED)),
                );
            }
            if earlier.head.is_some() && earlier.opener == Opener::Verb && !phrase.is_clause {
                anchors.extend(earlier.verb.map(|verb| (verb, cost + DISTANT)));
            }
        }
        anchors
    }

    /// Adds "in its condition" as "whose condition contains", and moves `inner` into that.
    fn place(&mut self, relation: &Word, slots: &[Slot], inner: &mut Position) {
        let is_counting = |group: &GroupId| {
            matches!(self.parse.groups[group.0].quantifier, Quantifier::Count(..))
        };
        let groups = inner
            .groups
            .iter()
            .copied()
            .filter(|group| !is_counting(group))
            .collect();
        let position = &mut Position {
            anchors: inner.anchors.clone(),
            link: Link::Has,
            groups,
        };
        let role = self.noun_phrase(slots, Place::default(), position);
        position.anchors = Vec::from_iter(role.map(|role| (role, 0)));
        let (senses, _) = sense::of_relation(relation, true);
        let inward = senses.into_iter().filter_map(|(sense, cost)| match sense {
            Sense::Edge { step, is_noun } => Some((
                Sense::Edge {
                    step: step.reversed(),
                    is_noun,
                },
                cost,
            )),
            _ => None,
        });
        position.groups.clone_from(&inner.groups);
        let inward = self.add(
            &relation.text,
            (inward.collect(), ranking::WORD_WEIGHT),
            position,
        );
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
        let before = self.phrases[..self.emitted.len()].last();
        if !is_about_role(phrase) && !before.is_some_and(is_about_role) {
            senses.retain(|(sense, _)| {
                sense
                    .concepts()
                    .into_iter()
                    .all(|id| !self.vocabulary[id].inclusive)
            });
        }
        if senses.is_empty() {
            position.link = if phrase.opener == Opener::Verb {
                Link::Has
            } else {
                Link::Loose
            };
            return None;
        }
        let verb = self.add(&word.text, (senses, weight), position);
        self.parse.mentions[verb.0].is_verb = phrase.opener == Opener::Verb;
        position.anchors = vec![(verb, 0)];
        position.link = if phrase.opener == Opener::Verb {
            Link::Object
        } else {
            Link::Complement
        };
        Some(verb)
    }

    fn object(
        &mut self,
        phrase: &Phrase,
        cue: Option<TextMatch>,
        mut position: Position,
    ) -> Option<MentionId> {
        let amount = self.amount(phrase).filter(|_| !counts(phrase));
        let is_bare =
            !phrase.has_determiner && phrase.slots.len() == 1 && !self.parse.mentions.is_empty();
        let place = Place {
            is_head: true,
            is_bare,
            cue,
            amount,
        };
        if let Some(role) = self.noun_phrase(&phrase.role, Place::default(), &position) {
            position = Position {
                anchors: vec![(role, 0)],
                link: Link::Is,
                ..position
            };
        }
        let slots = if amount.is_some() && is_unit(phrase) {
            &[]
        } else {
            phrase.slots.as_slice()
        };
        let head = self.noun_phrase(slots, place, &position);
        if let (None, Some((op, number)), Some(word)) = (head, amount, phrase.amount) {
            let senses = sense::comparisons(op, number, self.vocabulary);
            self.add(&word.text, (senses, ranking::VALUE_WEIGHT), &position);
        }
        if let Some(head) = head {
            position = Position {
                anchors: vec![(head, 0)],
                link: Link::Is,
                ..position
            };
        }
        self.reference(phrase, head, &position).or(head)
    }

    /// Adds the head of a noun phrase, and then the other words from the nearest outward.
    fn noun_phrase(
        &mut self,
        slots: &[Slot],
        place: Place,
        position: &Position,
    ) -> Option<MentionId> {
        let is_noun = |slot: &Slot| {
            slot.words
                .iter()
                .any(|word| word.can_be(Part::Noun) && word.style == Style::Plain)
        };
        // In "the method length", the name comes last, though it is a noun too.
        let is_name = |slot: &Slot| {
            slot.words.iter().all(|word| {
                word.is_known
                    && !word.is_plural()
                    && !word.can_mean(|m| matches!(m, Meaning::Kind(_)))
            })
        };
        let at = slots
            .iter()
            .rposition(|slot| is_noun(slot) && !is_name(slot));
        let at = at
            .or(slots.iter().rposition(is_noun))
            .or(slots.len().checked_sub(1))?;
        let holds_cue = slots.len() == 1 || !is_noun(&slots[at]);
        let head_place = Place {
            is_head: true,
            cue: place.cue.filter(|_| holds_cue),
            ..place
        };
        let head = self.slot(&slots[at], head_place, position);

        let mut neighbour = None;
        for slot in slots[..at].iter().rev().chain(&slots[at + 1..]) {
            let is_adjective = slot.words.iter().all(|word| word.can_be(Part::Adjective));
            let is_role = |id: MentionId| {
                let mut senses = self.parse.mentions[id.0].senses.iter();
                !is_adjective
                    && senses.any(|(sense, cost)| {
                        *cost == 0 && matches!(sense, Sense::Edge { .. } | Sense::Attribute(_))
                    })
            };
            // In "a String-type parameter", String is the type.
            let mut anchors = vec![(head, Cost::from(neighbour.is_some_and(is_role)) * ENCLOSED)];
            anchors.extend(neighbour.map(|neighbour| (neighbour, 0)));
            let link = if is_adjective { Link::Is } else { Link::Loose };
            let position = Position {
                anchors,
                link,
                groups: position.groups.clone(),
            };
            if slot.words[0].can_be(Part::Twin) && !slots[at].words[0].can_be(Part::Twin) {
                self.twin(slot, head, position);
                continue;
            }
            let is_value = slot
                .words
                .iter()
                .all(|word| word.is_evident() || word.entries.is_empty());
            let place = Place {
                cue: place.cue.filter(|_| is_value),
                amount: place.amount,
                ..Place::default()
            };
            let modifier = self.slot(slot, place, &position);
            neighbour = Some(modifier).filter(|_| !is_adjective);
        }
        Some(head)
    }

    /// Adds a word, or each of its alternatives. Returns the last.
    fn slot(&mut self, slot: &Slot, mut place: Place, position: &Position) -> MentionId {
        let mut position = position.clone();
        position
            .groups
            .extend(slot.is_negated.then(|| self.group(Quantifier::Not)));
        if let Some(Class::Amount(op, number)) = slot.amount.map(|word| word.class) {
            place.amount = Some((op, number));
            if !is_measure(slot.words[0]) {
                position.link = Link::Has;
                position
                    .groups
                    .extend(counting(op, number).map(|quantifier| self.group(quantifier)));
            }
        }
        let any = (slot.words.len() > 1).then(|| self.group(Quantifier::Any));
        let mut last = None;
        for word in &slot.words {
            let mut position = position.clone();
            position.groups.extend(any);
            position
                .groups
                .extend(any.map(|_| self.group(Quantifier::Branch)));
            let mention = self.word(word, place, &position);
            self.parse.mentions[mention.0].parallel = last.replace(mention);
        }
        last.unwrap_or(MentionId(0))
    }

    fn word(&mut self, word: &Word, place: Place, position: &Position) -> MentionId {
        let mention = self.add(
            &word.text,
            sense::of_nominal(word, place, self.vocabulary),
            position,
        );
        for (relation, name) in &word.parts {
            let mut position = Position {
                anchors: vec![(mention, 0)],
                link: Link::Is,
                ..position.clone()
            };
            let (senses, _) = sense::of_relation(relation, true);
            let relation = self.add(&relation.text, (senses, ranking::LIGHT_WEIGHT), &position);
            (position.anchors, position.link) = (vec![(relation, 0)], Link::Complement);
            self.word(name, Place::default(), &position);
        }
        mention
    }

    /// A *nested* loop is a loop that is inside a loop.
    fn twin(&mut self, slot: &Slot, head: MentionId, mut position: Position) {
        position
            .groups
            .extend(slot.is_negated.then(|| self.group(Quantifier::Not)));
        let word = slot.words[0];
        let senses =
            word.entries
                .iter()
                .filter_map(|(entry, _)| match (entry.part, entry.meaning) {
                    (Part::Adjective, Meaning::Kind(kind)) => Some((
                        Sense::Kind {
                            kind,
                            is_noun: false,
                        },
                        entry.cost,
                    )),
                    (Part::Twin, Meaning::Edge(step)) => Some((
                        Sense::Edge {
                            step,
                            is_noun: false,
                        },
                        entry.cost,
                    )),
                    _ => None,
                });
        position.anchors.truncate(1);
        let relation = self.add(
            &word.text,
            (senses.collect(), ranking::WORD_WEIGHT),
            &position,
        );
        (position.anchors, position.link) = (vec![(relation, 0)], Link::Object);
        let senses = self.parse.mentions[head.0].senses.clone();
        self.add(&word.text, (senses, ranking::WORD_WEIGHT), &position);
    }

    /// Adds what *itself*, *its* or *another* says. Returns the mention if it is the whole object.
    fn reference(
        &mut self,
        phrase: &Phrase,
        head: Option<MentionId>,
        position: &Position,
    ) -> Option<MentionId> {
        let heads = self
            .emitted
            .iter()
            .filter_map(|earlier| Some(earlier.head?.0));
        let heads: Vec<MentionId> = heads.collect();
        let kindred = head.and_then(|head| {
            heads
                .iter()
                .copied()
                .rfind(|&other| self.are_kindred(head, other))
        });
        let Some(word) = phrase.reference else {
            // "Compare a string with a string" speaks of two.
            let twin = kindred
                .filter(|twin| twin.0 > 0 && !phrase.is_negated && phrase.joint != Joint::Or)?;
            self.add(
                "",
                (vec![(Sense::Other(twin), 0)], ranking::LIGHT_WEIGHT),
                position,
            );
            return None;
        };
        let each = |sense: fn(MentionId) -> Sense, favours_subject: bool| -> Senses {
            heads
                .iter()
                .map(|&other| (sense(other), Cost::from((other.0 == 0) != favours_subject)))
                .collect()
        };
        let (senses, weight) = match word.class {
            Class::Reflexive => (each(Sense::Same, true), ranking::VALUE_WEIGHT),
            Class::Pronoun | Class::Same => (each(Sense::Same, false), ranking::WORD_WEIGHT),
            Class::Other => (
                Vec::from_iter(kindred.map(|twin| (Sense::Other(twin), 0))),
                ranking::LIGHT_WEIGHT,
            ),
            _ => (
                vec![
                    (Sense::Owned(MentionId(0)), 1),
                    (Sense::Same(MentionId(0)), 0),
                ],
                ranking::LIGHT_WEIGHT,
            ),
        };
        let mention = self.add(&word.text, (senses, weight), position);
        head.is_none().then_some(mention)
    }

    /// Whether two mentions can name the same kind of thing.
    fn are_kindred(&self, a: MentionId, b: MentionId) -> bool {
        let senses = |mention: MentionId| {
            self.parse.mentions[mention.0]
                .senses
                .iter()
                .map(|(sense, _)| sense)
        };
        let is_thing =
            |sense: &&Sense| matches!(sense, Sense::Kind { is_noun: true, .. } | Sense::Value(_));
        senses(a)
            .filter(is_thing)
            .any(|sense| senses(b).any(|other| other == sense))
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
    !meanings.is_empty()
        && meanings
            .iter()
            .all(|meaning| matches!(meaning, Meaning::Edge(_)))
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

fn is_measure(word: &Word) -> bool {
    word.can_mean(|meaning| matches!(meaning, Meaning::Measure(_)))
}

/// Whether the phrase's amount counts things, rather than measures one: "more than 50 lines".
fn counts(phrase: &Phrase) -> bool {
    let is_repeated = phrase.opener == Opener::Verb
        && phrase
            .amount
            .is_some_and(|word| word.lower().ends_with("ce"));
    is_repeated
        || !is_unit(phrase)
            && !phrase
                .slots
                .iter()
                .flat_map(|slot| &slot.words)
                .any(|word| is_measure(word))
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
        for group in mention
            .anchors
            .iter()
            .flat_map(|(anchor, _)| reach.get(anchor.0))
            .flatten()
        {
            if !groups.contains(group) {
                groups.push(*group);
            }
        }
        groups
            .iter()
            .for_each(|group| parse.groups[group.0].last = MentionId(index));
        reach.push(groups);
    }
}
