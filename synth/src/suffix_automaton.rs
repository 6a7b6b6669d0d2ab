//! The strongest string constraints that all positives satisfy (the paper's `synLCS`).
//!
//! Each string is put between a start mark and an end mark. A substring of a marked string is
//! then a constraint: with both marks it says *equal*, with one *prefix* or *suffix*, and with
//! none *contain*. One constraint implies another exactly when it has the other as a substring,
//! so the strongest constraints are the maximal common substrings, which a generalized suffix
//! automaton lists.

use smallvec::SmallVec;

use crate::rule::TextMatch;

/// Every constraint that each positive satisfies, and that no other such constraint implies.
///
/// A positive is the set of strings that it reaches, and satisfies a constraint when one of them
/// does. The result is sorted by predicate, then longest literal first. Only `Equal` can come
/// with an empty literal, since the other three would say nothing.
pub(crate) fn strongest_constraints<S: AsRef<str>>(
    positives: &[Vec<S>],
) -> Vec<(TextMatch, String)> {
    let mut automaton = Automaton::new();
    let prefixes: Vec<Vec<StateId>> = positives
        .iter()
        .map(|strings| {
            let strings = strings.iter();
            strings.flat_map(|text| automaton.insert(text.as_ref())).collect()
        })
        .collect();
    let common = automaton.common_states(&prefixes);
    let mut constraints: Vec<_> =
        automaton.maximal_substrings(&common).filter_map(constraint).collect();
    constraints.sort_by(|(p, a), (q, b)| (p, b.len(), a).cmp(&(q, a.len(), b)));
    constraints
}

/// Reads a substring of a marked string as a constraint, unless every string satisfies it.
fn constraint(letters: &[Letter]) -> Option<(TextMatch, String)> {
    let predicate = match (letters.first()?, letters.last()?) {
        (Letter::Start, Letter::End) => TextMatch::Equal,
        (Letter::Start, _) => TextMatch::Prefix,
        (_, Letter::End) => TextMatch::Suffix,
        _ => TextMatch::Contains,
    };
    let literal: String = letters
        .iter()
        .filter_map(|letter| match letter {
            Letter::Char(c) => Some(*c),
            Letter::Start | Letter::End => None,
        })
        .collect();
    (predicate == TextMatch::Equal || !literal.is_empty()).then_some((predicate, literal))
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Letter {
    Start,
    Char(char),
    End,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct StateId(usize);

/// The state of the empty string.
const ROOT: StateId = StateId(0);

/// The substrings that end at the same places in the inserted strings.
#[derive(Clone)]
struct State {
    /// The length of the longest of them; the others are its suffixes.
    length: usize,
    /// One place in [`Automaton::text`] where they end.
    end: usize,
    /// The state of their longest suffix that ends at more places.
    link: Option<StateId>,
    /// Sorted by letter.
    transitions: SmallVec<[(Letter, StateId); 2]>,
}

impl State {
    fn next(&self, letter: Letter) -> Option<StateId> {
        let found = self.transitions.binary_search_by_key(&letter, |t| t.0);
        found.ok().map(|at| self.transitions[at].1)
    }

    fn set_next(&mut self, letter: Letter, to: StateId) {
        match self.transitions.binary_search_by_key(&letter, |t| t.0) {
            Ok(at) => self.transitions[at].1 = to,
            Err(at) => self.transitions.insert(at, (letter, to)),
        }
    }
}

/// Accepts every substring of the inserted strings, with at most two states per letter.
struct Automaton {
    states: Vec<State>,
    /// The marked strings, one after another.
    text: Vec<Letter>,
}

impl Automaton {
    fn new() -> Self {
        let root = State { length: 0, end: 0, link: None, transitions: SmallVec::new() };
        Self { states: vec![root], text: Vec::new() }
    }

    /// Adds a string between its marks, and returns the state of each of its prefixes.
    ///
    /// Later insertions leave these valid: a split state keeps its longest substring.
    fn insert(&mut self, string: &str) -> Vec<StateId> {
        let chars = string.chars().map(Letter::Char);
        let letters = [Letter::Start].into_iter().chain(chars).chain([Letter::End]);
        let mut last = ROOT;
        let prefixes = letters.map(|letter| {
            self.text.push(letter);
            last = self.extend(last, letter);
            last
        });
        prefixes.collect()
    }

    /// The state whose longest substring is that of `last` followed by `letter`.
    fn extend(&mut self, last: StateId, letter: Letter) -> StateId {
        if let Some(known) = self.states[last.0].next(letter) {
            return self.split(last, letter, known);
        }
        let new = self.add(State {
            length: self.states[last.0].length + 1,
            end: self.text.len(),
            link: Some(ROOT),
            transitions: SmallVec::new(),
        });
        let mut suffix = Some(last);
        while let Some(at) = suffix {
            if let Some(known) = self.states[at.0].next(letter) {
                self.states[new.0].link = Some(self.split(at, letter, known));
                break;
            }
            self.states[at.0].set_next(letter, new);
            suffix = self.states[at.0].link;
        }
        new
    }

    /// Separates from `to` the substrings no longer than those reached from `from` by `letter`.
    fn split(&mut self, from: StateId, letter: Letter, to: StateId) -> StateId {
        let length = self.states[from.0].length + 1;
        if self.states[to.0].length == length {
            return to;
        }
        let shorter = self.add(State { length, ..self.states[to.0].clone() });
        self.states[to.0].link = Some(shorter);
        let mut suffix = Some(from);
        while let Some(at) = suffix.filter(|at| self.states[at.0].next(letter) == Some(to)) {
            self.states[at.0].set_next(letter, shorter);
            suffix = self.states[at.0].link;
        }
        shorter
    }

    fn add(&mut self, state: State) -> StateId {
        self.states.push(state);
        StateId(self.states.len() - 1)
    }

    /// For each state, whether its substrings occur in every group, given each group's prefixes.
    fn common_states(&self, groups: &[Vec<StateId>]) -> Vec<bool> {
        // Every substring is a suffix of a prefix, so the suffix links from the prefixes reach all.
        let mut groups_seen = vec![0; self.states.len()];
        let mut last_group = vec![None; self.states.len()];
        for (group, prefixes) in groups.iter().enumerate() {
            for &prefix in prefixes {
                let mut suffix = Some(prefix);
                while let Some(at) = suffix.filter(|at| last_group[at.0] != Some(group)) {
                    last_group[at.0] = Some(group);
                    groups_seen[at.0] += 1;
                    suffix = self.states[at.0].link;
                }
            }
        }
        groups_seen.iter().map(|&n| n == groups.len()).collect()
    }

    /// The common substrings that stop being common when a letter is added at either end.
    fn maximal_substrings(&self, common: &[bool]) -> impl Iterator<Item = &[Letter]> {
        let mut maximal = common.to_vec();
        for (id, state) in self.states.iter().enumerate() {
            if let Some(link) = state.link.filter(|_| common[id]) {
                maximal[link.0] = false;
            }
            if state.transitions.iter().any(|(_, to)| common[to.0]) {
                maximal[id] = false;
            }
        }
        let states = self.states.iter().zip(maximal);
        states
            .filter(|(_, maximal)| *maximal)
            .map(|(state, _)| &self.text[state.end - state.length..state.end])
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::TextMatch::{Contains, Equal, Prefix, Suffix};
    use super::*;

    #[track_caller]
    fn check(positives: &[&[&str]], expected: &[(TextMatch, &str)]) {
        let positives: Vec<_> = positives.iter().map(|strings| strings.to_vec()).collect();
        let found = strongest_constraints(&positives);
        let found: Vec<_> = found.iter().map(|(p, text)| (*p, text.as_str())).collect();
        assert_eq!(found, expected);
    }

    #[test]
    fn each_predicate_is_the_strongest_somewhere() {
        check(&[&["main"], &["main"]], &[(Equal, "main")]);
        check(&[&["getX"], &["getY"]], &[(Prefix, "get")]);
        check(&[&["aTax"], &["myTax"]], &[(Suffix, "Tax")]);
        check(&[&["größe"], &["aößb"]], &[(Contains, "öß")]);
        check(&[&[""], &["", "a"]], &[(Equal, "")]);
    }

    #[test]
    fn one_string_of_each_positive_is_enough() {
        check(&[&["public", "void"], &["void", "xyz"], &["void"]], &[(Equal, "void")]);
    }

    #[test]
    fn several_constraints_can_be_maximal() {
        check(
            &[&["get1Raw2Id"], &["get3Raw4Id"]],
            &[(Prefix, "get"), (Suffix, "Id"), (Contains, "Raw")],
        );
    }

    #[test]
    fn nothing_holds_without_a_shared_letter_or_a_string() {
        check(&[&["ab"], &["cd"]], &[]);
        check(&[&["ab"], &[]], &[]);
        check(&[], &[]);
    }

    type Constraint = (TextMatch, String);

    fn implies((p, strong): &Constraint, (q, weak): &Constraint) -> bool {
        (p == q || *p == Equal || *q == Contains) && q.holds(strong.as_bytes(), weak.as_bytes())
    }

    fn brute_force(positives: &[Vec<String>]) -> BTreeSet<Constraint> {
        let mut holding = BTreeSet::new();
        for text in &positives[0] {
            let spans = (0..=text.len()).flat_map(|end| (0..=end).map(move |start| start..end));
            for literal in spans.filter_map(|span| text.get(span)) {
                for predicate in [Equal, Prefix, Suffix, Contains] {
                    let satisfies = |strings: &Vec<String>| {
                        strings.iter().any(|s| predicate.holds(s.as_bytes(), literal.as_bytes()))
                    };
                    let says_something = predicate == Equal || !literal.is_empty();
                    if says_something && positives.iter().all(satisfies) {
                        holding.insert((predicate, literal.to_owned()));
                    }
                }
            }
        }
        let strongest = |c: &&Constraint| !holding.iter().any(|d| d != *c && implies(d, c));
        holding.iter().filter(strongest).cloned().collect()
    }

    #[test]
    fn agrees_with_brute_force() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let alphabet = &['a', 'b', 'é'][..rng.usize(1..=3)];
            let mut positives = vec![Vec::new(); rng.usize(1..=4)];
            for strings in &mut positives {
                for _ in 0..rng.usize(1..=3) {
                    let letters =
                        (0..rng.usize(0..8)).map(|_| alphabet[rng.usize(..alphabet.len())]);
                    strings.push(letters.collect::<String>());
                }
            }
            let mut found = strongest_constraints(&positives);
            found.sort();
            assert_eq!(found, Vec::from_iter(brute_force(&positives)), "{positives:?}");
        }
    }
}
