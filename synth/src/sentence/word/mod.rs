//! Looks tokens up in English grammar and in the vocabulary, longest phrase first.

mod amount;
mod compound;

pub(super) use compound::unquote_code;

use super::english::{self, Class, GRAMMAR};
use super::inflection::{Form, lemmas};
use super::token::{Style, Token};
use crate::graph::Texts;
use crate::vocabulary::{Entry, Meaning, Part, Vocabulary};

/// Words of the vocabulary that stand for the punctuation in `a.b`, `A<B>`, `a(b)` and `@A`.
const QUALIFIER: &str = ".";
const ARGUMENT: &str = "<";
const CALL: &str = "(";
const MARKER: &str = "@";

/// One or more tokens that mean something together.
#[derive(Clone, Debug)]
pub(super) struct Word {
    pub(super) text: String,
    pub(super) class: Class,
    pub(super) style: Style,
    /// What the vocabulary says, and the ending that had to be taken off for that.
    pub(super) entries: Vec<(Entry, Form)>,
    /// Whether the examples hold this very text.
    pub(super) is_known: bool,
    /// Whether a hyphen joins it to the word before.
    pub(super) is_hyphenated: bool,
    /// For an amount, whether it is a bare number.
    pub(super) is_bare: bool,
    /// For code, what stands before its dots or in its brackets: a relation and a name each.
    pub(super) parts: Vec<(Word, Word)>,
}

impl Word {
    pub(super) fn can_be(&self, part: Part) -> bool {
        self.entries.iter().any(|(entry, _)| entry.part == part)
    }

    pub(super) fn can_mean(&self, test: impl Fn(Meaning) -> bool) -> bool {
        self.entries.iter().any(|(entry, _)| test(entry.meaning))
    }

    /// Whether it can be a verb with this ending. A word that is not in the vocabulary can.
    pub(super) fn is_verb(&self, form: Form) -> bool {
        if self.style != Style::Plain {
            false
        } else if self.entries.is_empty() {
            !self.is_known
                && lemmas(&self.lower()).iter().any(|&(_, f)| f == form && f != Form::Base)
        } else {
            self.entries.iter().any(|&(entry, f)| entry.part == Part::Verb && f == form)
        }
    }

    pub(super) fn is_plural(&self) -> bool {
        self.entries.iter().any(|&(entry, form)| entry.part == Part::Noun && form == Form::S)
    }

    pub(super) fn is_measure(&self) -> bool {
        self.can_mean(|meaning| matches!(meaning, Meaning::Measure(_)))
    }

    /// Whether its spelling shows that it is a value.
    pub(super) fn is_evident(&self) -> bool {
        self.style != Style::Plain
    }

    pub(super) fn lower(&self) -> String {
        self.text.to_lowercase()
    }
}

/// With `splits_nouns`, "type parameter" is a type and a parameter.
pub(super) fn look_up(
    tokens: &[Token],
    vocabulary: &Vocabulary,
    texts: &Texts,
    splits_nouns: bool,
) -> Vec<Word> {
    let lemmas = tokens.iter().map(|token| lemmas(&token.lower)).collect();
    let dictionary = Dictionary { tokens, lemmas, vocabulary, texts, splits_nouns };
    let mut words: Vec<Word> = Vec::new();
    let mut position = 0;
    while position < tokens.len() {
        let is_opening = words.iter().all(|word| word.class != Class::Content);
        let (mut word, length) = dictionary.word(position, is_opening);
        word.is_hyphenated = tokens[position].is_hyphenated;
        dictionary.push(word, &mut words);
        position += length;
    }
    amount::spell_out_ranges(amount::join_amounts(words))
}

struct Dictionary<'a> {
    tokens: &'a [Token],
    lemmas: Vec<Vec<(String, Form)>>,
    vocabulary: &'a Vocabulary,
    texts: &'a Texts<'a>,
    splits_nouns: bool,
}

impl Dictionary<'_> {
    fn word(&self, at: usize, is_opening: bool) -> (Word, usize) {
        let token = &self.tokens[at];
        let (entries, known_length) = self.entries(at);
        let (class, grammar_length) = self.grammar(at, is_opening).unwrap_or((Class::Content, 0));
        let length = known_length.max(grammar_length).max(1);
        let texts: Vec<&str> =
            self.tokens[at..at + length].iter().map(|t| t.text.as_str()).collect();
        let style = if length > 1 { Style::Plain } else { token.style };
        let mut word = self.plain(&texts.join(" "), style);
        if known_length == length {
            word.entries = entries;
        }
        word.class = match style {
            Style::Comma => Class::Comma,
            Style::Number => amount::integer(&token.lower).map_or(Class::Content, Class::Number),
            _ if class == Class::Filler
                && word.can_mean(|meaning| matches!(meaning, Meaning::Kind(_))) =>
            {
                Class::Content
            }
            _ if grammar_length == length => class,
            Style::Plain if word.can_mean(|meaning| meaning == Meaning::Nothing) => Class::Filler,
            // The `e` of "catch (Exception e)" stands for any name.
            Style::Plain if token.text.len() == 1 && length == 1 => Class::Filler,
            Style::Plain
                if word.entries.is_empty()
                    && self.lemmas[at].iter().any(|(lemma, _)| english::is_light_verb(lemma)) =>
            {
                Class::Have
            }
            Style::Plain if word.can_be(Part::Preposition) => Class::Preposition,
            _ => Class::Content,
        };
        if word.class == Class::Outside {
            word.entries = self.exactly(english::INSIDE).entries;
        }
        word.entries.retain(|(entry, _)| entry.meaning != Meaning::Nothing);
        (word, length)
    }

    fn plain(&self, text: &str, style: Style) -> Word {
        Word {
            text: text.to_owned(),
            class: Class::Content,
            style,
            entries: Vec::new(),
            is_known: self.texts.contains(text.as_bytes()),
            is_hyphenated: false,
            is_bare: false,
            parts: Vec::new(),
        }
    }

    fn exactly(&self, phrase: &str) -> Word {
        let entries = self.vocabulary.lexicon.exactly(phrase).map(|entry| (entry, Form::Base));
        Word { entries: entries.collect(), is_known: false, ..self.plain(phrase, Style::Plain) }
    }

    /// The longest phrase of grammar at `at`.
    fn grammar(&self, at: usize, is_opening: bool) -> Option<(Class, usize)> {
        let is_open = |token: &Token| matches!(token.style, Style::Plain | Style::Operator);
        let number_at = |at: usize| self.tokens.get(at).is_some_and(|t| t.style == Style::Number);
        let mut best: Option<(Class, usize)> = None;
        for &(class, phrases) in GRAMMAR.iter().filter(|(c, _)| is_opening || *c != Class::Order) {
            for phrase in phrases.split(", ") {
                let mut length = 0;
                let matches = phrase.split(' ').all(|expected| {
                    let here = at + length;
                    length += 1;
                    let inflects = |form| here == at && class.takes(form);
                    self.tokens.get(here).is_some_and(|token| {
                        is_open(token)
                            && (token.lower == expected
                                || self.form(here, expected).is_some_and(inflects))
                    })
                });
                let stands = matches
                    && match class {
                        Class::Comparison(_) => {
                            number_at(at + length) || self.is_numeral(at + length)
                        }
                        // What is "declared by" something belongs to it.
                        Class::Be if matches!(phrase, "declared" | "defined") => {
                            self.tokens.get(at + length).is_none_or(|next| next.lower != "by")
                        }
                        Class::Be if phrase.starts_with("get") => self
                            .lemmas
                            .get(at + 1)
                            .is_some_and(|next| next.iter().any(|&(_, form)| form == Form::Past)),
                        Class::Bound(_) if phrase == "+" => at > 0 && number_at(at - 1),
                        Class::Bound(_) => {
                            self.tokens.get(at + length).is_none_or(|next| next.lower != "than")
                        }
                        _ => true,
                    };
                if stands && best.is_none_or(|(_, longest)| length > longest) {
                    best = Some((class, length));
                }
            }
        }
        best
    }

    fn is_numeral(&self, at: usize) -> bool {
        let numerals =
            GRAMMAR.iter().filter(|(class, _)| matches!(class, Class::Number(_) | Class::Times(_)));
        let mut words = numerals.flat_map(|(_, phrases)| phrases.split(", "));
        self.tokens.get(at).is_some_and(|token| words.any(|word| word == token.lower))
    }

    /// The ending that makes `lemma` into the token at `at`.
    fn form(&self, at: usize, lemma: &str) -> Option<Form> {
        self.lemmas.get(at)?.iter().find(|(word, _)| word == lemma).map(|&(_, form)| form)
    }

    /// What the longest phrase of the vocabulary at `at` means, and its length.
    fn entries(&self, at: usize) -> (Vec<(Entry, Form)>, usize) {
        let (mut entries, mut longest) = (Vec::new(), 0);
        for (lemma, form) in &self.lemmas[at] {
            for (rest, entry) in self.vocabulary.lexicon.starting_with(lemma) {
                let Some((length, form)) = self.phrase(at, *form, rest, entry.part) else {
                    continue;
                };
                if length > longest {
                    entries.clear();
                    longest = length;
                }
                if length == longest {
                    entries.push((entry, form));
                }
            }
        }
        (entries, longest)
    }

    /// Matches the `rest` of a phrase whose first word stands at `at` with the ending `first`.
    /// A verb takes endings on its first word; a noun on its last, or on the one before *of*.
    fn phrase(&self, at: usize, first: Form, rest: &str, part: Part) -> Option<(usize, Form)> {
        let (mut end, mut form) = (at + 1, first);
        for expected in rest.split_whitespace() {
            let is_preposition = matches!(expected, "of" | "to" | "with" | "without");
            if form != Form::Base && part == Part::Noun && !is_preposition {
                return None;
            }
            let follows_grammar = end > at + 1 || matches!(part, Part::Preposition | Part::Verb);
            end +=
                usize::from(follows_grammar && english::is_article(&self.tokens.get(end)?.lower));
            end += usize::from(expected != "or" && self.tokens.get(end)?.is_slash());
            match self.form(end, expected)? {
                Form::Base => {}
                Form::S if part == Part::Noun => form = Form::S,
                Form::S if part == Part::Verb => {}
                _ => return None,
            }
            end += 1;
        }
        let is_apart = |token: &Token| match token.style {
            Style::Code => token.text.contains(char::is_lowercase),
            style => style == Style::Quoted,
        };
        // In "String-type parameter", the hyphen binds closer than the phrase.
        let straddles = self.tokens[at].is_hyphenated && !self.tokens[end - 1].is_hyphenated;
        let is_word = |at: usize| {
            self.lemmas[at]
                .iter()
                .any(|(lemma, _)| self.vocabulary.lexicon.exactly(lemma).next().is_some())
        };
        if end > at + 1
            && part == Part::Noun
            && (straddles || self.splits_nouns)
            && (at..end).all(is_word)
        {
            return None;
        }
        let fits = match part {
            Part::Verb => true,
            Part::Noun => matches!(form, Form::Base | Form::S),
            _ => form == Form::Base,
        };
        (fits && (end == at + 1 || !self.tokens[at..end].iter().any(is_apart)))
            .then_some((end - at, form))
    }
}
