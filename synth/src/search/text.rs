//! String constraints: those that a value of the sentence gives, and those of the examples alone.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::Space;
use super::activated::{Mask, SetId};
use super::cover::{Leaf, Spot};
use crate::pattern::Test;
use crate::ranking::{self, Cost};
use crate::rule::TextMatch;
use crate::sentence::Value;
use crate::suffix_automaton::strongest_constraints;
use crate::vocabulary::ConceptId;

const STRONGEST_FIRST: [TextMatch; 4] =
    [TextMatch::Equal, TextMatch::Prefix, TextMatch::Suffix, TextMatch::Contains];
/// Shorter parts of texts are shared by chance.
const SHORTEST_PART: usize = 3;
/// How many of the examples' own texts are tried for one attribute.
const MAX_INVENTED: usize = 32;

impl Space<'_> {
    /// For each attribute, the strongest way in which `value` matches, and the way that its cue names.
    pub(super) fn text_leaves(&self, value: &Value, spot: Spot) -> Vec<(Leaf, Cost, bool)> {
        let focused = spot.focus.map(|attribute| [(attribute, 0)]);
        let attributes = focused.as_ref().map_or(self.reduced.attributes.as_slice(), |only| only);
        let mut leaves = Vec::new();
        for &(attribute, price) in attributes {
            let texts = self.texts(spot.set, attribute);
            if texts.is_empty() && self.options.bounded_refinement {
                continue;
            }
            let ways = STRONGEST_FIRST
                .into_iter()
                .filter_map(|how| Some((how, mismatch(value, how, spot.focus.is_some())?)));
            let mut ways: Vec<_> = ways.collect();
            ways.sort_by_key(|&(_, cost)| cost);
            let found = ways.iter().find_map(|&(how, cost)| {
                let (test, more) = self.spelled(value, attribute, how, &texts, spot)?;
                Some((test, cost + more, value.cue.is_some_and(|cue| cue != how)))
            });
            let is_found = found.as_ref().is_some_and(|&(_, cost, _)| cost <= ranking::UNWITNESSED);
            let is_trusted = spot.takes_on_trust
                && (value.is_evident || spot.focus.is_some() || value.may_be_part);
            let trusted = (is_trusted && !is_found).then(|| {
                let how = value.cue.unwrap_or(TextMatch::Equal);
                let is_unlike = !texts.iter().any(|text| look(text) == look(&value.text));
                let cost = ranking::UNWITNESSED + Cost::from(is_unlike) * ranking::OTHER_CASE;
                (Test::Text(attribute, how, Rc::new([value.text.clone()])), cost, false)
            });
            let both = found.into_iter().chain(trusted);
            leaves.extend(
                both.map(|(test, cost, is_overruled)| {
                    (Leaf::Test(test), price + cost, is_overruled)
                }),
            );
        }
        leaves
    }

    /// The test for `value` as the sentence spells it or, failing that, as the examples do.
    fn spelled(
        &self,
        value: &Value,
        attribute: ConceptId,
        how: TextMatch,
        texts: &[&str],
        spot: Spot,
    ) -> Option<(Test, Cost)> {
        let holding = |spellings: Rc<[String]>| {
            let test = Test::Text(attribute, how, spellings);
            self.sets
                .passing(spot.set, &test)
                .is_some_and(|reached| spot.need.is_met(reached))
                .then_some(test)
        };
        let mut spellings: BTreeSet<&str> =
            texts.iter().filter_map(|text| find_in_any_case(text, &value.text, how)).collect();
        let is_chance = how != TextMatch::Equal
            && !value.is_evident
            && !texts.iter().any(|text| has_word(text, &value.text));
        if (spellings.is_empty() || is_chance) && self.options.bounded_refinement {
            return None;
        } else if let Some(test) = holding(Rc::new([value.text.clone()])) {
            return Some((test, 0));
        }
        // A word in lower case may be meant in either, so that spelling stays.
        spellings.extend(
            (!value.is_case_free && how != TextMatch::Equal).then_some(value.text.as_str()),
        );
        let test = holding(spellings.into_iter().map(str::to_owned).collect())?;
        Some((test, Cost::from(!value.is_case_free) * ranking::OTHER_CASE))
    }

    fn texts(&self, set: SetId, attribute: ConceptId) -> Vec<&str> {
        self.texts_of(set, attribute, !0)
    }

    /// The texts that some of `examples` reach, other than those that a program cannot hold.
    fn texts_of(&self, set: SetId, attribute: ConceptId, examples: Mask) -> Vec<&str> {
        let set = self.sets.get(set);
        let is_for_them = self.vocabulary()[attribute].sorts[0] == set.sort;
        let mut texts = Vec::new();
        for (entity, _) in
            set.members.iter().filter(|(_, mask)| is_for_them && mask & examples != 0)
        {
            let symbols = self.graph.values(*entity, attribute);
            texts.extend(
                symbols.iter().filter_map(|&symbol| str::from_utf8(self.graph.text(symbol)).ok()),
            );
        }
        texts
    }

    /// The paper's `synLCS` for the positives, and each whole text, for negations and alternatives.
    pub(super) fn invented_texts(
        &self,
        set: SetId,
        attribute: ConceptId,
        groups: &[Mask],
    ) -> Vec<(Test, Cost)> {
        let reached: Vec<Vec<&str>> =
            groups.iter().map(|&group| self.texts_of(set, attribute, group)).collect();
        let mut constraints = strongest_constraints(&reached);
        constraints.retain(|(how, text)| *how == TextMatch::Equal || text.len() >= SHORTEST_PART);
        constraints.truncate(MAX_INVENTED);
        let wholes: BTreeSet<&str> = self.texts(set, attribute).into_iter().collect();
        for whole in
            wholes.into_iter().take(MAX_INVENTED).map(|text| (TextMatch::Equal, text.to_owned()))
        {
            if !constraints.contains(&whole) {
                constraints.push(whole);
            }
        }
        let priced = |(how, text)| (Test::Text(attribute, how, Rc::new([text])), weakness(how));
        constraints.into_iter().map(priced).collect()
    }
}

/// Whether `word` is in `text`, and neither goes on from a small letter nor into one.
fn has_word(text: &str, word: &str) -> bool {
    text.match_indices(word).any(|(start, _)| {
        let is_begun =
            word.starts_with(char::is_uppercase) || !text[..start].ends_with(char::is_alphabetic);
        is_begun && !text[start + word.len()..].starts_with(char::is_lowercase)
    })
}

/// What tells the name of a type from that of a method, and both from an operator.
fn look(text: &str) -> (bool, bool) {
    (text.starts_with(char::is_alphabetic), text.starts_with(char::is_uppercase))
}

fn weakness(how: TextMatch) -> Cost {
    match how {
        TextMatch::Equal => 0,
        TextMatch::Prefix | TextMatch::Suffix => 1,
        TextMatch::Contains => 2,
    }
}

/// What it costs to match `value` in this way, if it may.
fn mismatch(value: &Value, how: TextMatch, is_awaited: bool) -> Option<Cost> {
    match value.cue {
        Some(cue) if cue == how => Some(0),
        Some(_) => Some(ranking::OVERRULED_CUE + weakness(how)),
        None if how == TextMatch::Equal => Some(0),
        None if value.is_contained && how != TextMatch::Contains => None,
        None => ((value.may_be_part || is_awaited) && !value.text.is_empty())
            .then(|| ranking::UNCUED_PART + weakness(how) - 1),
    }
}

/// The part of `text` that is `wanted` but for letter case.
fn find_in_any_case<'a>(text: &'a str, wanted: &str, how: TextMatch) -> Option<&'a str> {
    let last = text.len().checked_sub(wanted.len())?;
    let starts = match how {
        TextMatch::Equal if last > 0 => return None,
        TextMatch::Equal | TextMatch::Prefix => 0..=0,
        TextMatch::Suffix => last..=last,
        TextMatch::Contains => 0..=last,
    };
    starts
        .filter_map(|start| text.get(start..start + wanted.len()))
        .find(|part| part.eq_ignore_ascii_case(wanted))
}
