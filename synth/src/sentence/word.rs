//! Looks tokens up in English grammar and in the vocabulary, longest phrase first.

use super::english::{self, Class, GRAMMAR};
use super::inflection::{Form, lemmas};
use super::token::{Style, Token, tokenize};
use crate::graph::Texts;
use crate::rule::{Op, TextMatch};
use crate::vocabulary::{Entry, Meaning, Part, Vocabulary};

/// Words of the vocabulary that stand for the punctuation in `a.b`, `A<B>` and `@A`.
const QUALIFIER: &str = ".";
const ARGUMENT: &str = "<";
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
                && lemmas(&self.lower())
                    .iter()
                    .any(|&(_, f)| f == form && f != Form::Base)
        } else {
            self.entries
                .iter()
                .any(|&(entry, f)| entry.part == Part::Verb && f == form)
        }
    }

    pub(super) fn is_plural(&self) -> bool {
        self.entries
            .iter()
            .any(|&(entry, form)| entry.part == Part::Noun && form == Form::S)
    }

    /// Whether its spelling shows that it is a value.
    pub(super) fn is_evident(&self) -> bool {
        self.style != Style::Plain
    }

    pub(super) fn lower(&self) -> String {
        self.text.to_lowercase()
    }
}

/// Splits a quotation that is a piece of code, such as "return this", rather than a text.
pub(super) fn unquote_code(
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

/// With `splits_nouns`, "type parameter" is a type and a parameter.
pub(super) fn look_up(
    tokens: &[Token],
    vocabulary: &Vocabulary,
    texts: &Texts,
    splits_nouns: bool,
) -> Vec<Word> {
    let lemmas = tokens.iter().map(|token| lemmas(&token.lower)).collect();
    let dictionary = Dictionary {
        tokens,
        lemmas,
        vocabulary,
        texts,
        splits_nouns,
    };
    let mut words: Vec<Word> = Vec::new();
    let mut position = 0;
    while position < tokens.len() {
        let is_opening = words.iter().all(|word| word.class != Class::Content);
        let (mut word, length) = dictionary.word(position, is_opening);
        word.is_hyphenated = tokens[position].is_hyphenated;
        dictionary.push(word, &mut words);
        position += length;
    }
    join_amounts(words)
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
        let texts: Vec<&str> = self.tokens[at..at + length]
            .iter()
            .map(|t| t.text.as_str())
            .collect();
        let style = if length > 1 {
            Style::Plain
        } else {
            token.style
        };
        let mut word = self.plain(&texts.join(" "), style);
        if known_length == length {
            word.entries = entries;
        }
        word.class = match style {
            Style::Comma => Class::Comma,
            Style::Number => integer(&token.lower).map_or(Class::Content, Class::Number),
            _ if class == Class::Filler
                && word.can_mean(|meaning| matches!(meaning, Meaning::Kind(_))) =>
            {
                Class::Content
            }
            _ if grammar_length == length => class,
            Style::Plain if word.can_mean(|meaning| meaning == Meaning::Nothing) => Class::Filler,
            // The `e` of "catch (Exception e)" stands for any name.
            Style::Plain if token.text.len() == 1 && length == 1 => Class::Filler,
            Style::Plain if word.can_be(Part::Preposition) => Class::Preposition,
            _ => Class::Content,
        };
        if word.class == Class::Outside {
            word.entries = self.exactly(english::INSIDE).entries;
        }
        word.entries
            .retain(|(entry, _)| entry.meaning != Meaning::Nothing);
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
        let entries = self
            .vocabulary
            .lexicon
            .exactly(phrase)
            .map(|entry| (entry, Form::Base));
        Word {
            entries: entries.collect(),
            is_known: false,
            ..self.plain(phrase, Style::Plain)
        }
    }

    /// The longest phrase of grammar at `at`.
    fn grammar(&self, at: usize, is_opening: bool) -> Option<(Class, usize)> {
        let is_open = |token: &Token| matches!(token.style, Style::Plain | Style::Operator);
        let number_at = |at: usize| {
            self.tokens
                .get(at)
                .is_some_and(|t| t.style == Style::Number)
        };
        let mut best: Option<(Class, usize)> = None;
        for &(class, phrases) in GRAMMAR
            .iter()
            .filter(|(c, _)| is_opening || *c != Class::Order)
        {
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
                        Class::Be if matches!(phrase, "declared" | "defined") => self
                            .tokens
                            .get(at + length)
                            .is_none_or(|next| next.lower != "by"),
                        Class::Be if phrase.starts_with("get") => self
                            .lemmas
                            .get(at + 1)
                            .is_some_and(|next| next.iter().any(|&(_, form)| form == Form::Past)),
                        Class::Bound(_) if phrase == "+" => at > 0 && number_at(at - 1),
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
        let numerals = GRAMMAR
            .iter()
            .filter(|(class, _)| matches!(class, Class::Number(_) | Class::Times(_)));
        let mut words = numerals.flat_map(|(_, phrases)| phrases.split(", "));
        self.tokens
            .get(at)
            .is_some_and(|token| words.any(|word| word == token.lower))
    }

    /// The ending that makes `lemma` into the token at `at`.
    fn form(&self, at: usize, lemma: &str) -> Option<Form> {
        self.lemmas
            .get(at)?
            .iter()
            .find(|(word, _)| word == lemma)
            .map(|&(_, form)| form)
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
            && (straddles || self.splits_nouns && at > 0)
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

    /// Adds `word`, or the words that it is made of.
    fn push(&self, mut word: Word, words: &mut Vec<Word>) {
        if word.class != Class::Content || !word.entries.is_empty() || word.is_known {
            words.push(word);
        } else if let Some(character) = named_character(&word) {
            words.push(self.plain(character, Style::Quoted));
        } else if let Some(positive) = self.without_negative_affix(&word) {
            words.extend([
                Word {
                    class: Class::Non,
                    ..self.plain("non", Style::Plain)
                },
                positive,
            ]);
        } else if let Some(name) = word
            .text
            .strip_prefix(MARKER)
            .filter(|_| word.style == Style::Code)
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
        let stem = text
            .strip_prefix("un")
            .or(text.strip_prefix("non"))
            .or(text.strip_suffix("less"))?;
        let token = Token {
            text: stem.to_owned(),
            lower: stem.to_owned(),
            style: Style::Plain,
            is_hyphenated: false,
        };
        let inner = Dictionary {
            tokens: &[token],
            lemmas: vec![lemmas(stem)],
            ..*self
        };
        let (entries, _) = inner.entries(0);
        (!entries.is_empty()).then(|| Word {
            entries,
            ..self.plain(stem, Style::Plain)
        })
    }

    /// Splits `System.out.println()` or `List<String>` into a name and what qualifies it.
    fn code(&self, text: &str) -> Word {
        let text = text
            .split_once('(')
            .map_or(text, |(name, _)| name)
            .replace('#', ".");
        let (name, arguments) = text.split_once('<').unwrap_or((&text, ""));
        let is_a_part = |text: &&[u8]| text.starts_with(name.as_bytes());
        let is_whole = !name.contains('.')
            || name.split('.').any(str::is_empty)
            || name.starts_with(char::is_lowercase) && self.texts.iter().any(is_a_part);
        let mut names = name.rsplit(|c| c == '.' && !is_whole);
        let mut word = self.plain(names.next().unwrap_or(name), Style::Code);
        let part = |relation, name| {
            let entries = self.exactly(name).entries;
            (
                self.exactly(relation),
                Word {
                    entries,
                    ..self.plain(name, Style::Code)
                },
            )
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
        let arguments = arguments
            .split([',', '<', '>', ' '])
            .filter(|name| name.len() > 1);
        word.parts
            .extend(arguments.map(|name| part(ARGUMENT, name)));
        word
    }
}

fn named_character(word: &Word) -> Option<&'static str> {
    let forms = lemmas(&word.lower());
    let named = english::CHARACTERS
        .iter()
        .find(|(name, _)| forms.iter().any(|(lemma, _)| lemma == name));
    named
        .filter(|_| word.style == Style::Plain)
        .map(|&(_, character)| character)
}

/// Reads an integer as programs write them: `1_000`, `0xFF`, `0b101`, `10L`.
fn integer(text: &str) -> Option<i32> {
    let digits = text.replace('_', "");
    let digits = digits.strip_suffix('l').unwrap_or(&digits);
    let in_radix =
        |prefix, radix| Some(u32::from_str_radix(digits.strip_prefix(prefix)?, radix).ok()? as i32);
    in_radix("0x", 16)
        .or(in_radix("0b", 2))
        .or(digits.parse().ok())
}

/// Makes one word of "more than 5" and of "5 or more".
fn join_amounts(words: Vec<Word>) -> Vec<Word> {
    let mut joined: Vec<Word> = Vec::new();
    for mut word in words {
        let previous = joined.last().map(|previous| previous.class);
        let class = match (previous, word.class) {
            (Some(Class::Comparison(op)), Class::Number(n) | Class::Times(n)) => {
                Class::Amount(op, n)
            }
            (Some(Class::Only), Class::Number(n) | Class::Times(n) | Class::Amount(Op::Eq, n)) => {
                Class::Amount(Op::Eq, n)
            }
            (Some(Class::Amount(_, n)), Class::Bound(op)) => Class::Amount(op, n),
            (_, Class::Number(n) | Class::Times(n)) => {
                word.is_bare = matches!(word.class, Class::Number(_));
                joined.push(Word {
                    class: Class::Amount(Op::Eq, n),
                    ..word
                });
                continue;
            }
            _ => {
                joined.push(word);
                continue;
            }
        };
        if let Some(previous) = joined.last_mut() {
            previous.text = format!("{} {}", previous.text, word.text);
            (previous.class, previous.is_bare) = (class, false);
        }
    }
    joined
}
