//! Words that are made of parts: pieces of code, and words with a negative affix.

use super::{ARGUMENT, CALL, Dictionary, MARKER, QUALIFIER, Word, look_up};
use crate::graph::Texts;
use crate::rule::TextMatch;
use crate::sentence::english::{self, Class};
use crate::sentence::inflection::lemmas;
use crate::sentence::token::{Style, Token, tokenize};
use crate::vocabulary::{Meaning, Vocabulary};

impl Dictionary<'_> {
    /// Adds `word`, or the words that it is made of.
    pub(super) fn push(&self, mut word: Word, words: &mut Vec<Word>) {
        if word.class == Class::Content && word.lower().starts_with("same ") {
            words.extend([Word { class: Class::Same, ..self.plain("same", Style::Plain) }, word]);
        } else if word.class != Class::Content || !word.entries.is_empty() || word.is_known {
            words.push(word);
        } else if let Some(character) = named_character(&word) {
            words.push(self.plain(character, Style::Quoted));
        } else if let Some(positive) = self.without_negative_affix(&word) {
            words.extend([Word { class: Class::Non, ..self.plain("non", Style::Plain) }, positive]);
        } else if let Some(name) =
            word.text.strip_prefix(MARKER).filter(|_| word.style == Style::Code)
        {
            words.extend([self.code(name), self.exactly(MARKER)]);
        } else {
            if matches!(word.style, Style::Code | Style::Backquoted) {
                word = self.code(&word.text);
            }
            words.push(word);
        }
    }

    /// *Unlabeled*, *nonstatic*, *bodyless*.
    fn without_negative_affix(&self, word: &Word) -> Option<Word> {
        let text = Some(word.lower()).filter(|_| word.style == Style::Plain)?;
        let stem =
            text.strip_prefix("un").or(text.strip_prefix("non")).or(text.strip_suffix("less"))?;
        let token = Token {
            text: stem.to_owned(),
            lower: stem.to_owned(),
            style: Style::Plain,
            is_hyphenated: false,
        };
        let inner = Dictionary { tokens: &[token], lemmas: vec![lemmas(stem)], ..*self };
        let (entries, _) = inner.entries(0);
        (!entries.is_empty()).then(|| Word { entries, ..self.plain(stem, Style::Plain) })
    }

    /// The texts, numbers and keywords among the arguments of a call. The rest are placeholders.
    fn constants(&self, arguments: &str) -> impl Iterator<Item = Word> {
        let words = look_up(&tokenize(arguments), self.vocabulary, self.texts, false).into_iter();
        words.filter(|word| {
            let is_keyword = word
                .entries
                .iter()
                .any(|(entry, _)| entry.cost == 0 && matches!(entry.meaning, Meaning::Kind(_)));
            word.style == Style::Quoted || word.is_bare || word.style == Style::Plain && is_keyword
        })
    }

    /// Splits `System.out.println()` or `List<String>` into a name and what qualifies it.
    fn code(&self, text: &str) -> Word {
        let (text, passed) = text.split_once('(').unwrap_or((text, ""));
        let text = text.replace('#', ".");
        let (name, arguments) = text.split_once('<').unwrap_or((&text, ""));
        let is_a_part = |text: &&[u8]| text.starts_with(name.as_bytes());
        let is_whole = !name.contains('.')
            || name.split('.').any(str::is_empty)
            || name.starts_with(char::is_lowercase) && self.texts.iter().any(is_a_part);
        let mut names = name.rsplit(|c| c == '.' && !is_whole);
        let mut word = self.plain(names.next().unwrap_or(name), Style::Code);
        let part = |relation, name| {
            let entries = self.exactly(name).entries;
            (self.exactly(relation), Word { entries, ..self.plain(name, Style::Code) })
        };
        let qualifiers = names.map(|name| part(QUALIFIER, name));
        let nest = |(relation, mut name): (Word, Word), inner| {
            name.parts.extend(inner);
            Some((relation, name))
        };
        word.parts.extend(
            qualifiers
                .collect::<Vec<_>>()
                .into_iter()
                .rev()
                .fold(None, |inner, outer| nest(outer, inner)),
        );
        let arguments = arguments.split([',', '<', '>', ' ']).filter(|name| name.len() > 1);
        word.parts.extend(arguments.map(|name| part(ARGUMENT, name)));
        word.parts.extend(self.constants(passed).map(|constant| (self.exactly(CALL), constant)));
        word
    }
}

/// Splits a quotation that is a piece of code, such as "return this", rather than a text.
pub(crate) fn unquote_code(
    tokens: Vec<Token>,
    vocabulary: &Vocabulary,
    texts: &Texts,
) -> Vec<Token> {
    let unquote = |token: Token| {
        let is_quoted = matches!(token.style, Style::Quoted | Style::Backquoted);
        let is_part = |text: &&[u8]| TextMatch::Contains.holds(text, token.text.as_bytes());
        if !is_quoted || !token.text.contains(' ') || texts.iter().any(is_part) {
            return vec![token];
        }
        let inner = tokenize(&token.text);
        let is_keyword = |word: &Token| vocabulary.lexicon.exactly(&word.text).next().is_some();
        let is_code = inner.first().is_some_and(is_keyword) || token.style == Style::Backquoted;
        if is_code { inner } else { vec![token] }
    };
    tokens.into_iter().flat_map(unquote).collect()
}

fn named_character(word: &Word) -> Option<&'static str> {
    let forms = lemmas(&word.lower());
    let named =
        english::CHARACTERS.iter().find(|(name, _)| forms.iter().any(|(lemma, _)| lemma == name));
    named.filter(|_| word.style == Style::Plain).map(|&(_, character)| character)
}
