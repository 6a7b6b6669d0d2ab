//! Decides from its place whether a word is a verb, a noun or a name.

use super::{Chunker, Opener, is_adjective};
use crate::sentence::english::Class;
use crate::sentence::inflection::Form;
use crate::sentence::token::Style;
use crate::sentence::word::Word;
use crate::vocabulary::{Meaning, Part};

impl Chunker<'_> {
    /// Whether a word of grammar stands where only a name can: "starts with is", "for or while".
    pub(super) fn is_used_as_name(&self, word: &Word) -> bool {
        let ends_here = self.peek(0).is_none()
            || self.next_is(|class| {
                matches!(class, Class::Or | Class::And | Class::But | Class::Comma)
            });
        let wants_object =
            self.is_alternative || self.current.relation.is_some() && !self.current.has_object();
        let is_cued = self.current.relation.is_some_and(|verb| {
            matches!(verb.class, Class::MatchVerb(_))
                || verb.can_mean(|m| matches!(m, Meaning::Attribute(_)))
        });
        match word.class {
            Class::Content
            | Class::Comma
            | Class::Amount(..)
            | Class::Reflexive
            | Class::Pronoun => false,
            _ if ends_here && (word.can_be(Part::Noun) || wants_object && is_cued) => true,
            Class::MatchVerb(_) if word.is_known && ends_here => true,
            Class::MatchVerb(_) | Class::MatchNoun(_)
                if word.is_known && self.is_before_subject() =>
            {
                true
            }
            Class::MatchVerb(_)
            | Class::MatchNoun(_)
            | Class::Filler
            | Class::Have
            | Class::Order
            | Class::Without
            | Class::Be => {
                let awaits_noun =
                    wants_object || self.current.has_determiner || self.is_before_subject();
                let is_modifier = self.peek(0).is_some_and(|next| next.can_be(Part::Noun));
                word.is_known
                    && !self.current.has_noun()
                    && (wants_object || awaits_noun && is_modifier)
            }
            _ => false,
        }
    }

    pub(super) fn is_participle(&self, word: &Word) -> bool {
        !is_adjective(word) && (word.is_verb(Form::Ing) || word.is_verb(Form::Past))
    }

    pub(super) fn is_verb_here(&self, word: &Word) -> bool {
        let current = &self.current;
        let is_participle = word.is_verb(Form::Ing) || word.is_verb(Form::Past);
        let is_finite = word.is_verb(Form::Base) || word.is_verb(Form::S);
        let is_in_compound = word.is_hyphenated
            && current.has_object()
            && self.next_is(|class| class == Class::Content);
        if self.is_alternative || self.is_non || is_in_compound || word.style != Style::Plain {
            return false;
        }
        if let Some(last) = current.last_word() {
            let is_also_noun = word.can_be(Part::Noun) && !word.is_verb(Form::Ing);
            return is_participle && current.has_noun() && (last.is_plural() || !is_also_noun)
                || is_finite && last.is_plural()
                || word.is_verb(Form::S)
                    && current.has_noun()
                    && (current.opener == Opener::Whose
                        && !self.next_is(|class| {
                            matches!(class, Class::Be | Class::Auxiliary | Class::Have)
                        })
                        || !is_also_noun && !word.entries.is_empty());
        }
        if current.has_object() {
            return is_participle;
        }
        if current.has_determiner || current.amount.is_some() {
            return current.has_determiner
                && current.is_negated
                && current.is_echo
                && is_participle;
        }
        if current.is_echo {
            let has_object = self.next_is(|class| {
                matches!(
                    class,
                    Class::Content
                        | Class::Determiner
                        | Class::Reflexive
                        | Class::Pronoun
                        | Class::Possessive
                )
            });
            let may_be_noun =
                word.is_known || word.can_be(Part::Noun) && word.is_plural() || is_adjective(word);
            return self.is_participle(word)
                || word.is_verb(Form::Ing) && has_object
                || is_finite && (has_object || !may_be_noun)
                || word.is_verb(Form::Past) && !self.object_follows();
        }
        let stands_alone = !is_adjective(word) || !self.next_is(|class| class == Class::Content);
        match current.opener {
            _ if current.relation.is_some() => {
                word.is_verb(Form::Ing) && !word.is_known && stands_alone
            }
            Opener::Be => is_participle && stands_alone,
            Opener::With | Opener::Have => {
                word.is_verb(Form::Ing) && current.is_negated && stands_alone
            }
            Opener::None if self.is_before_subject() && !current.is_clause => {
                word.is_verb(Form::Ing) && stands_alone
            }
            Opener::None if self.is_before_subject() => {
                is_finite
                    && !word.is_plural()
                    && self.object_follows()
                    && !self.peek(0).is_some_and(Word::is_plural)
            }
            Opener::None => {
                is_participle && stands_alone
                    || (is_finite || word.entries.is_empty()) && current.is_clause
            }
            _ => false,
        }
    }
}
