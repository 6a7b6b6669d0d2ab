//! Phrases that only complete the one before them: "as a suffix", "in its condition", "twice".

use super::{Opener, Phrase};
use crate::rule::TextMatch;
use crate::sentence::english;
use crate::sentence::english::Class;
use crate::sentence::word::Word;
use crate::vocabulary::Meaning;

/// Folds `phrase` into the one before it if it only completes that one, and else gives it back.
/// It `is_qualified` if *of* follows it.
pub(super) fn merge<'a>(
    previous: &mut Phrase<'a>,
    phrase: Phrase<'a>,
    is_qualified: bool,
) -> Option<Phrase<'a>> {
    let can_mean = |word: Option<&Word>, test: fn(Meaning) -> bool| {
        word.is_some_and(|word| word.can_mean(test))
    };
    let is_attribute = |meaning| matches!(meaning, Meaning::Attribute(_));
    let is_role = |meaning| matches!(meaning, Meaning::Edge(_) | Meaning::Attribute(_));
    let holds_value =
        previous.last_word().is_some_and(|word| word.is_evident() || word.entries.is_empty());
    let is_in = phrase.relation.is_some_and(|word| word.lower() == "in");
    let lone_number = phrase.last_word().filter(|word| word.is_bare && phrase.slots.len() == 1);
    let is_possessed = phrase.reference.is_some_and(|word| word.class == Class::Possessive);
    let is_definite = phrase.has_determiner
        && !can_mean(phrase.last_word(), |meaning| matches!(meaning, Meaning::Kind(_)));
    let lone_amount = phrase.amount.filter(|_| phrase.slots.is_empty());

    if phrase.cue.is_some() && !phrase.says_something() {
        previous.cue = phrase.cue;
    } else if phrase.opener == Opener::As
        && previous.has_object()
        && can_mean(phrase.last_word(), is_role)
    {
        previous.role = phrase.slots;
    } else if phrase.is_universal
        && phrase.opener == Opener::Preposition
        && previous.has_object()
        && matches!(previous.opener, Opener::With | Opener::Have | Opener::Be)
        && can_mean(phrase.last_word(), is_role)
    {
        // "With a literal on both sides".
        (previous.role, previous.is_universal) = (phrase.slots, true);
    } else if is_in && holds_value && can_mean(phrase.last_word(), is_attribute) {
        (previous.role, previous.cue) = (phrase.slots, Some(TextMatch::Contains));
    } else if let Some(relation) =
        phrase.relation.filter(|word| english::is_locative(&word.lower()))
        && (is_possessed || phrase.slots.len() == 1 && is_definite && !is_qualified)
        && matches!(previous.opener, Opener::With | Opener::Have | Opener::Verb)
        && !phrase.is_negated
        && can_mean(phrase.last_word(), |meaning| matches!(meaning, Meaning::Edge(_)))
    {
        previous.place = Some((relation, phrase.slots));
    } else if let Some(amount) = lone_amount.or(lone_number)
        && previous.amount.is_none()
        && (previous.awaits_amount || previous.last_word().is_some_and(Word::is_measure))
    {
        previous.amount = Some(amount);
        previous.is_negated ^= phrase.is_negated;
    } else if phrase.amount.is_some() && phrase.relation.is_none() && is_repetition(&phrase) {
        previous.amount = phrase.amount;
    } else {
        return Some(phrase);
    }
    None
}

/// "More than once", "three times".
fn is_repetition(phrase: &Phrase) -> bool {
    match phrase.last_word() {
        Some(word) => word.lower() == "times",
        None => phrase.amount.is_some_and(|word| word.lower().ends_with("ce")),
    }
}
