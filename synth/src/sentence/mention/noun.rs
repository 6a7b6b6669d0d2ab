//! The mentions of a noun phrase: its head, and then the words that describe it.

use super::{ENCLOSED, Position, Writer, counting};
use crate::ranking::{self, Cost};
use crate::sentence::english::Class;
use crate::sentence::phrase::Slot;
use crate::sentence::sense::{self, Place};
use crate::sentence::token::Style;
use crate::sentence::word::Word;
use crate::sentence::{Link, MentionId, Quantifier, Sense};
use crate::vocabulary::{Meaning, Part};

impl Writer<'_> {
    /// Adds the head of a noun phrase, and then the other words from the nearest outward.
    pub(super) fn noun_phrase(
        &mut self,
        slots: &[Slot],
        place: Place,
        position: &Position,
    ) -> Option<MentionId> {
        let is_noun = |slot: &Slot| {
            slot.words.iter().any(|word| word.can_be(Part::Noun) && word.style == Style::Plain)
        };
        // In "the method length", the name comes last, though it is a noun too.
        let is_name = |slot: &Slot| {
            slot.words.iter().all(|word| {
                word.is_known
                    && !word.is_plural()
                    && !word.can_mean(|m| matches!(m, Meaning::Kind(_)))
            })
        };
        let at = slots.iter().rposition(|slot| is_noun(slot) && !is_name(slot));
        let at = at.or(slots.iter().rposition(is_noun)).or(slots.len().checked_sub(1))?;
        let holds_cue = slots.len() == 1 || !is_noun(&slots[at]);
        let head_place = Place { is_head: true, cue: place.cue.filter(|_| holds_cue), ..place };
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
            let position = Position { anchors, link, groups: position.groups.clone() };
            if slot.words[0].can_be(Part::Twin) && !slots[at].words[0].can_be(Part::Twin) {
                self.twin(slot, head, position);
                continue;
            }
            let is_value =
                slot.words.iter().all(|word| word.is_evident() || word.entries.is_empty());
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
        position.groups.extend(slot.is_negated.then(|| self.group(Quantifier::Not)));
        if let Some(Class::Amount(op, number)) = slot.amount.map(|word| word.class) {
            place.amount = Some((op, number));
            if !slot.words[0].is_measure() {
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
            position.groups.extend(any.map(|_| self.group(Quantifier::Branch)));
            let mention = self.word(word, place, &position);
            self.parse.mentions[mention.0].parallel = last.replace(mention);
        }
        last.unwrap_or(MentionId(0))
    }

    fn word(&mut self, word: &Word, place: Place, position: &Position) -> MentionId {
        let mention =
            self.add(&word.text, sense::of_nominal(word, place, self.vocabulary), position);
        for (relation, name) in &word.parts {
            let mut position =
                Position { anchors: vec![(mention, 0)], link: Link::Is, ..position.clone() };
            let (senses, _) = sense::of_relation(relation, true);
            let relation = self.add(&relation.text, (senses, ranking::LIGHT_WEIGHT), &position);
            (position.anchors, position.link) = (vec![(relation, 0)], Link::Complement);
            self.word(name, Place::default(), &position);
        }
        mention
    }

    /// A *nested* loop is a loop that is inside a loop.
    fn twin(&mut self, slot: &Slot, head: MentionId, mut position: Position) {
        position.groups.extend(slot.is_negated.then(|| self.group(Quantifier::Not)));
        let word = slot.words[0];
        let senses =
            word.entries.iter().filter_map(|(entry, _)| match (entry.part, entry.meaning) {
                (Part::Adjective, Meaning::Kind(kind)) => {
                    Some((Sense::Kind { kind, is_noun: false }, entry.cost))
                }
                (Part::Twin, Meaning::Edge(step)) => {
                    Some((Sense::Edge { step, is_noun: false }, entry.cost))
                }
                _ => None,
            });
        position.anchors.truncate(1);
        let relation = self.add(&word.text, (senses.collect(), ranking::WORD_WEIGHT), &position);
        (position.anchors, position.link) = (vec![(relation, 0)], Link::Object);
        let senses = self.parse.mentions[head.0].senses.clone();
        self.add(&word.text, (senses, ranking::WORD_WEIGHT), &position);
    }
}
