//! The words that say how many: none, all, or an amount.

use super::{Chunker, Joint, Opener, Slot};
use crate::rule::Op;
use crate::sentence::english::Class;
use crate::sentence::word::Word;
use crate::vocabulary::Part;

impl<'a> Chunker<'a> {
    pub(super) fn negation(&mut self, word: &Word) {
        let goes_on = word.class == Class::No || word.lower() == "neither";
        if self.current.has_object()
            || self.current.relation.is_some() && !goes_on && !self.current.is_echo
        {
            let echo = self.echo(Joint::And);
            let is_exception = self.current.relation.is_some() && !self.current.has_object();
            let is_contrast = self.current.has_object()
                && self.current.opener != Opener::Whose
                && word.lower().contains(' ');
            if is_exception {
                self.current.is_negated = true;
                return;
            }
            self.finish();
            if is_contrast && self.done.len() == 1 {
                self.current = echo;
            }
        }
        (self.current.is_negated, self.current.has_own_negation) = (true, true);
        self.current.has_determiner |= word.class == Class::No;
    }

    pub(super) fn universal(&mut self, word: &Word) {
        let is_paired = word.lower() == "both"
            && self.words[self.at..].iter().take(4).any(|w| w.class == Class::And);
        if self.is_before_subject() || is_paired {
            return;
        }
        let is_predicate = word.class == Class::All && self.current.opener == Opener::Be;
        let is_trailing = self.current.has_object()
            && (self.peek(0).is_none() || self.next_is(|c| c == Class::Be));
        match self.done.last_mut() {
            Some(previous) if is_predicate && !self.current.says_something() => {
                previous.is_universal = true
            }
            _ => {
                if self.current.has_object() && !is_trailing {
                    self.finish();
                    self.current.opener = Opener::Have;
                }
                self.current.is_universal = true;
            }
        }
    }

    /// A number is an amount before a noun that can be counted, and otherwise a value.
    pub(super) fn amount(&mut self, word: &'a Word) {
        if let [unit, head, ..] = &self.words[self.at..]
            && unit.is_hyphenated
            && unit.can_be(Part::Noun)
            && head.class == Class::Content
        {
            self.at += 1;
            return self.current.slots.push(Slot {
                words: vec![unit],
                is_negated: false,
                amount: Some(word),
            });
        }
        let is_one =
            word.class == Class::Amount(Op::Eq, 1) || word.class == Class::Amount(Op::Eq, 0);
        // "Two objects" counts, though the vocabulary gives the noun no meaning.
        let is_nominal = |word: &&Word| match word.class {
            Class::Filler => word.text.len() > 2 && word.text.ends_with('s'),
            class => matches!(class, Class::Content | Class::Non),
        };
        let follows = self.words[self.at..].iter().take_while(is_nominal);
        let counts = follows.into_iter().any(|next| {
            next.is_plural() || next.entries.is_empty() || is_one && !self.current.has_determiner
        });
        if word.is_bare && (!counts || self.current.has_object()) {
            return self.nominal(word);
        }
        if self.current.has_object() {
            self.finish();
        }
        // "One operand is null" and "one string with another" count nothing.
        let has_other = self.words[self.at..].iter().any(|later| later.class == Class::Other);
        // Nor does the one thing that something is, or consists of.
        let is_whole = self.current.opener == Opener::Be
            && !self.peek(0).is_some_and(Word::is_measure)
            || self.current.is_universal;
        if word.class == Class::Amount(Op::Eq, 1)
            && (is_whole || word.is_bare && (has_other || self.current.opener == Opener::Whose))
        {
            self.current.has_determiner = true;
        } else {
            self.current.amount = Some(word);
        }
    }
}
