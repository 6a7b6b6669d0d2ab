//! Groups words into phrases: a subject, and then a verb or preposition with its object each.
//!
//! This is a chunker, with no grammar that a sentence could fail. It decides where phrases end
//! and which words are verbs, and leaves open what each phrase is about.

mod conjunction;
mod merge;
mod part_of_speech;
mod quantity;

use super::english::{self, Class};
use super::inflection::Form;
use super::token::Style;
use super::word::Word;
use crate::rule::TextMatch;
use crate::vocabulary::Part;

/// What ties a phrase to the sentence before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Opener {
    #[default]
    None,
    Be,
    Have,
    With,
    Whose,
    Verb,
    Preposition,
    As,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Joint {
    #[default]
    None,
    And,
    Or,
}

/// A word of a noun phrase, with its alternatives.
#[derive(Clone, Debug)]
pub(super) struct Slot<'a> {
    pub(super) words: Vec<&'a Word>,
    pub(super) is_negated: bool,
    /// The *two* of "two-argument lambdas".
    pub(super) amount: Option<&'a Word>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Phrase<'a> {
    pub(super) opener: Opener,
    pub(super) joint: Joint,
    /// The verb or preposition.
    pub(super) relation: Option<&'a Word>,
    /// Whether the opener and the relation are taken over from the phrase before.
    pub(super) is_echo: bool,
    /// Whether it has a finite verb, or a word such as *that*.
    pub(super) is_clause: bool,
    /// Whether it starts with *it* or *they*.
    pub(super) is_about_subject: bool,
    pub(super) needs_plural: Option<bool>,
    pub(super) is_negated: bool,
    /// Whether it has a *not* or *no* itself, rather than that of the phrase that it echoes.
    has_own_negation: bool,
    pub(super) is_universal: bool,
    pub(super) amount: Option<&'a Word>,
    /// Whether it begins with *the number of*.
    pub(super) awaits_amount: bool,
    pub(super) cue: Option<TextMatch>,
    pub(super) has_determiner: bool,
    /// *Its*, *another*, *the same*, *itself* or *it*.
    pub(super) reference: Option<&'a Word>,
    pub(super) slots: Vec<Slot<'a>>,
    /// The *condition* of "a literal as its condition".
    pub(super) role: Vec<Slot<'a>>,
    /// The *in* and the *condition* of "with a call in its condition".
    pub(super) place: Option<(&'a Word, Vec<Slot<'a>>)>,
}

impl<'a> Phrase<'a> {
    pub(super) fn last_word(&self) -> Option<&'a Word> {
        self.slots.last()?.words.last().copied()
    }

    /// Whether its verb is *contain*, or one that means the same.
    pub(super) fn says_contain(&self) -> bool {
        self.relation.is_some_and(|word| word.class == Class::MatchVerb(TextMatch::Contains))
    }

    fn has_object(&self) -> bool {
        !self.slots.is_empty()
            || self.reference.is_some_and(|w| matches!(w.class, Class::Reflexive | Class::Pronoun))
    }

    fn says_something(&self) -> bool {
        self.has_object() || self.relation.is_some() || self.amount.is_some()
    }

    /// Whether more than adjectives have come.
    fn has_noun(&self) -> bool {
        let mut words = self.slots.iter().flat_map(|slot| &slot.words);
        words.any(|word| !is_adjective(word))
    }
}

fn is_adjective(word: &Word) -> bool {
    word.style == Style::Plain && (word.can_be(Part::Adjective) || word.can_be(Part::Twin))
}

pub(super) fn group(words: &[Word]) -> Vec<Phrase<'_>> {
    let mut chunker = Chunker {
        words,
        at: 0,
        done: Vec::new(),
        current: Phrase::default(),
        is_non: false,
        is_alternative: false,
    };
    while let Some(word) = words.get(chunker.at) {
        chunker.at += 1;
        chunker.take(word);
    }
    chunker.finish();
    chunker.done
}

struct Chunker<'a> {
    words: &'a [Word],
    /// The position of the next word.
    at: usize,
    done: Vec<Phrase<'a>>,
    current: Phrase<'a>,
    /// Whether the next word is negated.
    is_non: bool,
    /// Whether the next word is an alternative to the last.
    is_alternative: bool,
}

impl<'a> Chunker<'a> {
    /// The word `distance` words ahead, not counting fillers.
    fn peek(&self, distance: usize) -> Option<&'a Word> {
        self.words[self.at..].iter().filter(|word| word.class != Class::Filler).nth(distance)
    }

    fn next_is(&self, test: impl Fn(Class) -> bool) -> bool {
        self.peek(0).is_some_and(|word| test(word.class))
    }

    fn object_follows(&self) -> bool {
        use Class::*;
        self.next_is(|class| {
            matches!(
                class,
                Content
                    | Determiner
                    | Possessive
                    | No
                    | Non
                    | Only
                    | All
                    | Other
                    | Reflexive
                    | Pronoun
                    | Amount(..)
            )
        })
    }

    fn is_before_subject(&self) -> bool {
        self.done.is_empty() && !self.current.says_something()
    }

    fn take(&mut self, word: &'a Word) {
        if self.is_used_as_name(word) {
            return self.nominal(word);
        }
        match word.class {
            Class::Content => self.content(word),
            Class::Filler => self.current.has_determiner &= !word.can_be(Part::Noun),
            Class::Order
            | Class::Comparison(_)
            | Class::Bound(_)
            | Class::Number(_)
            | Class::Times(_) => {}
            Class::Illustration => self.skip_illustration(),
            Class::Determiner => self.determiner(),
            Class::Possessive | Class::Other | Class::Same | Class::Reflexive | Class::Pronoun => {
                self.reference(word)
            }
            Class::Relative | Class::Auxiliary | Class::Be | Class::Whose => self.clause(word),
            Class::Have | Class::With | Class::As | Class::Without => self.having(word),
            Class::Preposition | Class::Outside => self.preposition(word),
            Class::MatchVerb(_) => self.verb(word),
            Class::MatchNoun(how) => self.current.cue = Some(how),
            Class::Not | Class::No => self.negation(word),
            Class::Non => self.is_non = true,
            Class::And | Class::But | Class::Or | Class::Comma => self.conjunction(word.class),
            Class::Only | Class::All => self.universal(word),
            Class::Amount(..) => self.amount(word),
            Class::NumberOf => self.current.awaits_amount = true,
        }
    }

    /// Ends the current phrase, unless it is still waiting for its first word of substance.
    fn finish(&mut self) {
        if !self.current.says_something() && self.current.cue.is_none() {
            return;
        }
        let mut phrase = std::mem::take(&mut self.current);
        self.is_alternative = false;
        if let Some(previous) = self.done.last()
            && (previous.amount.is_some() || previous.is_negated)
            && phrase.is_echo
            && phrase.amount.is_some()
            && phrase.slots.is_empty()
        {
            // "No parameters or more than two" leaves out the noun.
            (phrase.slots, phrase.is_negated) = (previous.slots.clone(), phrase.has_own_negation);
        }
        if phrase.opener == Opener::Preposition
            && !phrase.has_object()
            && phrase.amount.is_none()
            && phrase.cue.is_none()
        {
            // "In the code" says nothing.
            return;
        }
        let is_qualified = self.words[..self.at].last().is_some_and(|word| word.lower() == "of");
        let unmerged = match self.done.last_mut() {
            Some(previous) => merge::merge(previous, phrase, is_qualified),
            None => Some(phrase),
        };
        self.done.extend(unmerged);
    }

    /// Starts a phrase that has an opener of its own, so that it echoes nothing.
    fn open(&mut self, opener: Opener) {
        if self.current.is_echo && !self.current.has_object() {
            let is_negated = self.current.has_own_negation
                || self.current.is_negated && self.current.joint == Joint::Or;
            let Phrase { joint, is_clause, needs_plural, .. } = self.current;
            self.current =
                Phrase { joint, is_negated, is_clause, needs_plural, ..Phrase::default() };
        }
        self.finish();
        if !self.is_before_subject() {
            self.current.opener = opener;
        }
    }

    fn skip_illustration(&mut self) {
        let is_listed = |word: &&Word| match word.class {
            Class::Content => !self.is_participle(word),
            class => matches!(
                class,
                Class::Determiner
                    | Class::Comma
                    | Class::And
                    | Class::Or
                    | Class::Filler
                    | Class::Amount(..)
            ),
        };
        self.at += self.words[self.at..].iter().take_while(is_listed).count();
    }

    fn determiner(&mut self) {
        if self.current.has_noun() {
            let echo = self.echo(Joint::None);
            self.finish();
            self.current = if self.done.len() > 1 { echo } else { Phrase::default() };
        }
        self.current.has_determiner = true;
    }

    fn reference(&mut self, word: &'a Word) {
        let is_subject = word.class == Class::Pronoun
            && self.current.opener != Opener::Have
            && self.current.relation.is_none();
        if is_subject || self.is_before_subject() {
            self.current.is_clause = true;
            self.current.is_about_subject = is_subject;
            self.current.opener = Opener::None;
        } else if !self.current.has_object() {
            self.current.reference = Some(word);
            self.current.has_determiner = true;
        }
    }

    fn clause(&mut self, word: &'a Word) {
        self.open(match word.class {
            Class::Be => Opener::Be,
            Class::Whose => Opener::Whose,
            _ => Opener::None,
        });
        self.current.has_determiner = false;
        self.current.is_clause = word.class != Class::Whose || self.is_before_subject();
        self.current.needs_plural = english::needs_plural(&word.lower());
    }

    fn having(&mut self, word: &'a Word) {
        if word.class == Class::As && !self.current.says_something() {
            self.current.opener = Opener::Be;
            return;
        }
        let is_absent = word.class == Class::Without
            && self.current.opener == Opener::Be
            && !self.object_follows();
        if let Some(previous) =
            self.done.last_mut().filter(|_| is_absent && !self.current.says_something())
        {
            // "Whose condition is omitted".
            previous.is_negated = !std::mem::take(&mut self.current).is_negated;
            return;
        }
        let is_passive =
            word.class == Class::Have && word.is_verb(Form::Past) && !self.object_follows();
        if word.can_be(Part::Verb)
            && !self.is_before_subject()
            && (is_passive && !self.next_is(|class| class == Class::As) || self.object_follows())
        {
            return self.verb(word);
        }
        self.open(match word.class {
            Class::Have => Opener::Have,
            Class::As => Opener::As,
            _ => Opener::With,
        });
        self.current.is_negated |= word.class == Class::Without;
        self.current.needs_plural =
            self.current.needs_plural.or(english::needs_plural(&word.lower()));
    }

    fn preposition(&mut self, word: &'a Word) {
        if self.is_before_subject() {
            return;
        }
        self.open(Opener::Preposition);
        self.current.is_negated |= word.class == Class::Outside;
        self.current.relation = Some(word);
    }

    fn verb(&mut self, word: &'a Word) {
        let is_progressive = self.current.opener == Opener::Be;
        self.open(Opener::Verb);
        self.current.opener = Opener::Verb;
        self.current.relation = Some(word);
        self.current.has_determiner = false;
        if self.current.needs_plural.is_none() && !is_progressive {
            let is_base =
                self.current.is_clause && word.is_verb(Form::Base) && !word.is_verb(Form::Past);
            self.current.needs_plural =
                word.is_verb(Form::S).then_some(false).or(is_base.then_some(true));
        }
    }

    fn content(&mut self, word: &'a Word) {
        if self.is_verb_here(word) {
            self.verb(word);
        } else {
            self.nominal(word);
        }
    }

    fn nominal(&mut self, word: &'a Word) {
        if std::mem::take(&mut self.is_alternative)
            && let Some(slot) = self.current.slots.last_mut()
        {
            return slot.words.push(word);
        }
        let is_predicate =
            self.current.last_word().is_some_and(|last| last.is_plural() && !last.is_known);
        if is_predicate && is_adjective(word) {
            self.finish();
            self.current.opener = Opener::Be;
        }
        let is_negated = std::mem::take(&mut self.is_non);
        self.current.slots.push(Slot { words: vec![word], is_negated, amount: None });
    }
}
