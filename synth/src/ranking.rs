//! The order of candidates, and every number that decides it.
//!
//! The paper ranks by named-entity coverage and then by structural complexity. Here both are
//! prices in one sum, and the lowest sum wins: each mention that a query leaves out costs its
//! weight, and each condition costs little if a mention asks for it and more if none does. A strict
//! order would buy one more word at any price, by a detour that means nothing.

use crate::sentence::{Link, Sense};

pub(crate) type Cost = u32;

/// The weight of a quoted text, an identifier, an operator or a number.
pub(crate) const VALUE_WEIGHT: Cost = 28;
/// The weight of a word that the vocabulary or the examples know.
pub(crate) const WORD_WEIGHT: Cost = 20;
/// The weight of any other word.
pub(crate) const UNKNOWN_WEIGHT: Cost = 14;
/// The weight of *its* or *their* before the object of a verb or preposition.
pub(crate) const POSSESSIVE_WEIGHT: Cost = 8;
/// The weight of a word such as *to* or *using*, which counts only where it fits well.
pub(crate) const LIGHT_WEIGHT: Cost = 3;

/// A condition that a mention asks for.
pub(crate) const MENTIONED: Cost = 1;
/// A mention that no example bears witness to, which only negations and alternatives allow.
pub(crate) const UNWITNESSED: Cost = 5;
/// A value found in another letter case.
pub(crate) const OTHER_CASE: Cost = 4;
/// A value that is a prefix or suffix of a text, with no cue that says so. An infix costs one more.
pub(crate) const UNCUED_PART: Cost = 6;
/// A match other than the one that the sentence's cue names.
pub(crate) const OVERRULED_CUE: Cost = 14;
/// Attaching to the far end of what a mention stands for: the *call* of "the argument".
pub(crate) const FAR_END: Cost = 1;

/// Readings of a sentence other than the plain one.
pub(crate) const SLIGHT_LIBERTY: Cost = 2;
pub(crate) const LIBERTY: Cost = 4;

/// The most edges that may lie between a mention and its anchor.
pub(crate) const PATH_LENGTH: usize = 3;
/// The most that those edges may cost.
pub(crate) const PATH_PRICE: Cost = 14;

/// Taking the kind that is sought from the marked lines, for each step away from the outermost.
pub(crate) const INNER_SUBJECT: Cost = 3;
/// Conditions that no mention asks for cost their concepts' prices, and these on top.
pub(crate) const NEGATION: Cost = 4;
/// That a thing has a type, or what else that type has, tells only how much is known of it.
pub(crate) const INCIDENTAL: Cost = 24;
pub(crate) const JOIN: Cost = 2;
pub(crate) const INEQUALITY: Cost = 8;
pub(crate) const COUNT: Cost = 12;
pub(crate) const DISJUNCTION: Cost = 12;
pub(crate) const LITERAL: Cost = 30;

/// How much worse than the best a runner-up may be.
pub(crate) const MARGIN: Cost = 3;
/// Where the sentence leaves the search to guess, prices say little. Guesses this close are ties.
pub(crate) const GUESS_MARGIN: Cost = 6;

/// What it costs to reach `sense` over `edges` edges, of which `opaque` are not transparent.
pub(crate) fn misfit(link: Link, sense: &Sense, edges: usize, opaque: usize) -> Cost {
    match (link, sense) {
        (Link::Is, Sense::Edge { is_noun: true, .. }) => 3 + 4 * opaque as Cost,
        (Link::Is, _) => 4 * opaque as Cost,
        (Link::Has, Sense::Kind { is_noun: true, .. }) if edges == 0 => 5,
        (Link::Has, Sense::Kind { is_noun: true, .. }) if opaque == 0 => 1,
        (Link::Has, Sense::Trait { is_noun: true, .. }) if opaque == 0 => 3,
        (_, Sense::Trait { is_noun: true, .. }) => 1,
        _ => 0,
    }
}
