//! Which earlier mentions a phrase may be about, and which a pronoun may stand for.

use super::{Anchors, DISAGREEMENT, DISTANT, ENCLOSED, Emitted, Position, Writer};
use crate::ranking::{self, Cost};
use crate::sentence::english::{self, Class};
use crate::sentence::phrase::{Joint, Opener, Phrase};
use crate::sentence::sense::Senses;
use crate::sentence::{MentionId, Sense};

impl Writer<'_> {
    /// The earlier mentions that `phrase` may be about.
    pub(super) fn anchors(&self, phrase: &Phrase) -> Anchors {
        let Some(previous) = self.emitted.last() else {
            return Vec::new();
        };
        if phrase.joint != Joint::None {
            let is_clause =
                |opener| matches!(opener, Opener::Be | Opener::Have | Opener::Verb | Opener::Whose);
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
        let is_locative =
            phrase.relation.is_some_and(|word| word.lower().split(' ').any(english::is_locative));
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
                _ if phrase.is_about_subject => {
                    Cost::from(distance + 1 < self.emitted.len()) * DISAGREEMENT
                }
                0 => 0,
                _ if is_predicate || is_complement => ENCLOSED + DISAGREEMENT,
                _ => DISTANT,
            };
            cost += Cost::from(earlier.is_enclosed && phrase.is_clause && !is_predicate) * ENCLOSED;
            if let Some((head, is_plural)) = earlier.head {
                let disagrees = phrase.needs_plural.is_some_and(|needed| needed != is_plural);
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
                    earlier.verb.map(|verb| (verb, cost + Cost::from(phrase.is_clause) * ENCLOSED)),
                );
            }
            if earlier.head.is_some() && earlier.opener == Opener::Verb && !phrase.is_clause {
                anchors.extend(earlier.verb.map(|verb| (verb, cost + DISTANT)));
            }
        }
        anchors
    }

    /// Adds what *itself*, *its* or *another* says. Returns the mention if it is the whole object.
    pub(super) fn reference(
        &mut self,
        phrase: &Phrase,
        head: Option<MentionId>,
        position: &Position,
    ) -> Option<MentionId> {
        let heads = self.emitted.iter().filter_map(|earlier| Some(earlier.head?.0));
        let heads: Vec<MentionId> = heads.collect();
        let kindred = head
            .and_then(|head| heads.iter().copied().rfind(|&other| self.are_kindred(head, other)));
        let Some(word) = phrase.reference else {
            // "Compare a string with a string" speaks of two.
            let twin = kindred
                .filter(|twin| twin.0 > 0 && !phrase.is_negated && phrase.joint != Joint::Or)?;
            self.add("", (vec![(Sense::Other(twin), 0)], ranking::LIGHT_WEIGHT), position);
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
            Class::Other => {
                (Vec::from_iter(kindred.map(|twin| (Sense::Other(twin), 0))), ranking::LIGHT_WEIGHT)
            }
            _ => (
                vec![(Sense::Owned(MentionId(0)), 1), (Sense::Same(MentionId(0)), 0)],
                if phrase.relation.is_some() {
                    ranking::POSSESSIVE_WEIGHT
                } else {
                    ranking::LIGHT_WEIGHT
                },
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
                .filter(|(_, cost)| *cost <= DISTANT)
                .map(|(sense, _)| sense)
        };
        let is_thing =
            |sense: &&Sense| matches!(sense, Sense::Kind { is_noun: true, .. } | Sense::Value(_));
        senses(a).filter(is_thing).any(|sense| senses(b).any(|other| other == sense))
    }
}
