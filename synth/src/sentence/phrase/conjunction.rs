//! What *and*, *or* and a comma join: two words, two objects or two clauses.

use super::{Chunker, Joint, Opener, Phrase, is_adjective};
use crate::sentence::english::Class;
use crate::sentence::inflection::Form;
use crate::sentence::token::Style;
use crate::sentence::word::Word;
use crate::vocabulary::Part;

impl<'a> Chunker<'a> {
    /// A phrase with this one's verb or preposition, for a further object.
    pub(super) fn echo(&self, joint: Joint) -> Phrase<'a> {
        let Phrase { opener, relation, is_clause, is_negated, needs_plural, .. } = self.current;
        Phrase {
            opener,
            joint,
            relation,
            is_clause,
            is_negated,
            needs_plural,
            is_echo: true,
            ..Phrase::default()
        }
    }

    pub(super) fn conjunction(&mut self, class: Class) {
        if !self.current.says_something() {
            return;
        }
        let class = match class {
            Class::Comma => match self.list_conjunction() {
                Some(class) => class,
                None => return,
            },
            Class::And
                if self.done.is_empty()
                    && self.current.has_noun()
                    && self.current.relation.is_none() =>
            {
                Class::Or
            }
            other => other,
        };
        // In "a clone or a finalize method", both are methods.
        let shares_head = class == Class::Or
            && self.current.slots.len() == 1
            && self.current.last_word().is_some_and(|last| !last.can_be(Part::Noun))
            && self.words.get(self.at).is_some_and(|next| next.class == Class::Determiner)
            && self
                .peek(2)
                .is_some_and(|head| head.class == Class::Content && head.can_be(Part::Noun));
        self.at += usize::from(shares_head);
        let next = self.peek(0).filter(|next| {
            next.class == Class::Content || next.is_bare || next.can_be(Part::Noun) || next.is_known
        });
        if let (Some(last), Some(next)) = (self.current.last_word(), next)
            && !self.starts_parallel_clause(next)
        {
            let is_compound = self
                .peek(1)
                .is_some_and(|after| after.class == Class::Content && !self.is_participle(after));
            let is_complete =
                self.current.slots.len() > 1 && last.can_be(Part::Noun) && !is_adjective(last)
                    || last.is_plural();
            if class == Class::Or && !(is_compound && is_complete) {
                self.is_alternative = true;
                return;
            } else if class != Class::Or && !self.current.has_noun() && is_adjective(next) {
                return;
            }
        }
        let mut echo = self.echo(if class == Class::Or { Joint::Or } else { Joint::And });
        echo.is_negated &= class == Class::Or
            || class == Class::And
                && self.current.opener != Opener::Be
                && !self.current.has_determiner;
        self.finish();
        self.current = echo;
    }

    /// What a comma stands for: the conjunction before the last item of its list.
    fn list_conjunction(&self) -> Option<Class> {
        let is_item = |word: &&Word| {
            matches!(
                word.class,
                Class::Content
                    | Class::Comma
                    | Class::Determiner
                    | Class::Amount(..)
                    | Class::Filler
            ) || word.is_known
        };
        let end = self.words[self.at..].iter().find(|word| !is_item(word))?;
        let is_last_comma = self.next_is(|class| matches!(class, Class::And | Class::Or));
        Some(end.class).filter(|class| matches!(class, Class::And | Class::Or) && !is_last_comma)
    }

    /// Whether `next`, which follows a conjunction, is a verb: "return null or *throw*".
    fn starts_parallel_clause(&self, next: &Word) -> bool {
        let in_clause = matches!(self.current.opener, Opener::Verb | Opener::Have)
            || self.done.iter().any(|p| p.opener == Opener::Verb);
        let has_object = self.peek(1).is_some_and(|after| {
            matches!(after.class, Class::Content | Class::Determiner | Class::Reflexive)
        });
        let is_finite = next.is_verb(Form::Base) || next.is_verb(Form::S);
        let mirrors = self
            .current
            .last_word()
            .is_some_and(|last| last.is_known && last.style == Style::Plain && next.is_known);
        // In "end in break or return", the second is a noun as the first is.
        let is_either = |word: &Word| word.can_be(Part::Noun) && word.is_verb(Form::Base);
        let mirrors = mirrors || self.current.last_word().is_some_and(is_either) && is_either(next);
        self.is_participle(next)
            || is_finite
                && (in_clause || self.current.is_clause)
                && (has_object || !mirrors && !next.is_known && !self.current.has_determiner)
    }
}
