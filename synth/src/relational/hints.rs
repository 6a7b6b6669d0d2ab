//! What the search for tuples takes from the sentence: its constants, and the words that name
//! relations and columns.

use std::collections::BTreeSet;

use squid_dl_facts::Schema;

use crate::rule::{Constant, Literal, Op, Rule, Term, TextMatch, words};
use crate::sentence::{lemmas, quotations};

/// Words that names and sentences both hold without meaning the same thing.
const FILLERS: &[&str] =
    &["a", "an", "and", "by", "has", "id", "in", "is", "of", "or", "the", "to", "with"];
const ALL_OPERATORS: &[Op] = &[Op::Eq, Op::Gt, Op::Ge, Op::Lt, Op::Le];
const OPERATOR_CUES: &[(&str, Op)] = &[
    ("at least", Op::Ge),
    ("or more", Op::Ge),
    ("at most", Op::Le),
    ("or less", Op::Le),
    ("or fewer", Op::Le),
    ("less than", Op::Lt),
    ("fewer than", Op::Lt),
    ("below", Op::Lt),
    ("under", Op::Lt),
    ("before", Op::Lt),
    ("more than", Op::Gt),
    ("greater than", Op::Gt),
    ("above", Op::Gt),
    ("over", Op::Gt),
    ("after", Op::Gt),
];
const ALL_MATCHES: &[TextMatch] =
    &[TextMatch::Equal, TextMatch::Prefix, TextMatch::Suffix, TextMatch::Contains];
const MATCH_CUES: &[(&str, TextMatch)] = &[
    ("start", TextMatch::Prefix),
    ("begin", TextMatch::Prefix),
    ("prefix", TextMatch::Prefix),
    ("end", TextMatch::Suffix),
    ("suffix", TextMatch::Suffix),
    ("contain", TextMatch::Contains),
];

#[derive(Default)]
pub(super) struct Hints {
    sentence: String,
    pub(super) quoted: Vec<String>,
    /// The ways to match a quoted text: those that the sentence names, or else all.
    pub(super) matches: Vec<TextMatch>,
    pub(super) amounts: Vec<f64>,
    /// The ways to compare with an amount: those that the sentence names, or else all.
    pub(super) operators: Vec<Op>,
    named: Vec<Named>,
}

/// A word of the sentence, and a relation or a column that it may stand for.
struct Named {
    word: String,
    relation: String,
    column: Option<usize>,
}

impl Hints {
    pub(super) fn new(sentence: &str, schema: &Schema, listed: &[(String, Vec<String>)]) -> Self {
        let mut said: Vec<_> = words(sentence).into_iter().map(|w| (stems(&w), w)).collect();
        let phrase = format!(" {} ", words(sentence).join(" "));
        let operators =
            OPERATOR_CUES.iter().filter(|(cue, _)| phrase.contains(&format!(" {cue} ")));
        let matches = MATCH_CUES
            .iter()
            .filter(|(cue, _)| said.iter().any(|(stems, _)| stems.iter().any(|stem| stem == cue)));
        let mut hints = Self {
            sentence: sentence.to_lowercase(),
            quoted: quotations(sentence),
            matches: cued_or_all(matches, ALL_MATCHES),
            amounts: sentence.split_whitespace().filter_map(amount).collect(),
            operators: cued_or_all(operators, ALL_OPERATORS),
            named: Vec::new(),
        };
        said.retain(|(_, word)| !FILLERS.contains(&word.as_str()));
        for relation in schema.relations().iter().filter(|relation| relation.is_input) {
            let columns = relation.columns.iter().enumerate();
            let columns =
                columns.map(|(at, c)| (&c.name, format!("{}.{}", relation.name, c.name), Some(at)));
            for (name, key, column) in
                columns.chain([(&relation.name, relation.name.clone(), None)])
            {
                let given =
                    listed.iter().filter(|(other, _)| *other == key).flat_map(|(_, given)| given);
                let own: Vec<String> = given
                    .chain([name])
                    .flat_map(|text| words(text))
                    .flat_map(|word| stems(&word))
                    .collect();
                let named =
                    said.iter().filter(|(stems, _)| stems.iter().any(|stem| own.contains(stem)));
                let relation = &relation.name;
                hints.named.extend(named.map(|(_, word)| Named {
                    word: word.clone(),
                    relation: relation.clone(),
                    column,
                }));
            }
        }
        hints
    }

    pub(super) fn is_empty(&self) -> bool {
        self.sentence.is_empty()
    }

    pub(super) fn has_constants(&self) -> bool {
        !self.quoted.is_empty() || !self.amounts.is_empty()
    }

    /// Whether a text of the sentence may be meant to match in this way.
    pub(super) fn matches_as(&self, how: TextMatch) -> bool {
        how == TextMatch::Equal
            || self.matches.contains(&how)
                && (self.matches != ALL_MATCHES || !self.quoted.is_empty())
    }

    pub(super) fn has_operator_cue(&self) -> bool {
        self.operators != ALL_OPERATORS
    }

    /// Whether the sentence quotes `text`, or holds it in any letter case as words that name no
    /// relation or column.
    pub(super) fn mentions(&self, text: &str) -> bool {
        let lower = text.to_lowercase();
        let stands_alone = |(start, _): (usize, &str)| {
            !self.sentence[..start].ends_with(char::is_alphanumeric)
                && !self.sentence[start + lower.len()..].starts_with(char::is_alphanumeric)
        };
        self.quoted.iter().any(|quoted| quoted == text)
            || lower.contains(char::is_alphanumeric)
                && !FILLERS.contains(&text)
                && self.named.iter().all(|named| named.word != text)
                && self.sentence.match_indices(&lower).any(stands_alone)
    }

    /// How many of the sentence's words and constants `rule` accounts for.
    pub(super) fn relevance(&self, rule: &Rule) -> usize {
        let is_asked_for = |literal: &&Literal| match literal {
            Literal::Match { text, .. } => self.mentions(text),
            Literal::Compare(_, _, Term::Const(constant)) => self.has_amount(constant),
            _ => false,
        };
        let mut literals = Vec::new();
        rule.body.iter().for_each(|literal| literal.visit(&mut |part| literals.push(part)));
        self.used_words(rule).len() + literals.into_iter().filter(is_asked_for).count()
    }

    /// The words that name a relation or a column, but none that `rules` use.
    pub(super) fn unused_words(&self, rules: &[Rule]) -> Vec<&str> {
        let used: BTreeSet<&str> = rules.iter().flat_map(|rule| self.used_words(rule)).collect();
        let named: BTreeSet<&str> = self.named.iter().map(|named| named.word.as_str()).collect();
        named.difference(&used).copied().collect()
    }

    fn has_amount(&self, constant: &Constant) -> bool {
        amount(&constant.to_string()).is_some_and(|amount| self.amounts.contains(&amount))
    }

    /// A column counts as used where its variable stands somewhere else too.
    fn used_words(&self, rule: &Rule) -> BTreeSet<&str> {
        let head = rule.head.iter().filter_map(Term::var);
        let vars: Vec<_> = rule.body.iter().flat_map(Literal::vars).chain(head).collect();
        let is_shared =
            |term: &Term| vars.iter().filter(|&&var| Some(var) == term.var()).count() > 1;
        let mut used = BTreeSet::new();
        for literal in &rule.body {
            literal.visit(&mut |part| {
                let Literal::Atom(atom) = part else { return };
                let named = self.named.iter().filter(|named| {
                    named.relation == atom.relation
                        && named.column.is_none_or(|at| is_shared(&atom.terms[at]))
                });
                used.extend(named.map(|named| named.word.as_str()));
            });
        }
        used
    }
}

fn cued_or_all<'a, T: Copy + 'a>(
    cued: impl Iterator<Item = &'a (&'a str, T)>,
    all: &[T],
) -> Vec<T> {
    let cued: Vec<T> = cued.map(|&(_, meaning)| meaning).collect();
    if cued.is_empty() { all.to_vec() } else { cued }
}

fn amount(word: &str) -> Option<f64> {
    let bare = word.trim_matches(|c: char| !c.is_alphanumeric() && c != '-').replace(',', "");
    bare.parse().ok().filter(|amount: &f64| amount.is_finite())
}

/// The dictionary forms that `word` might have.
fn stems(word: &str) -> Vec<String> {
    lemmas(word).into_iter().map(|(lemma, _)| lemma).collect()
}
