//! Splits a sentence into words, quotations, code and numbers.

use super::english::is_abbreviation;

/// How a token was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Style {
    /// A word in lower case, or one whose capitals say nothing.
    Plain,
    /// A capitalized word inside a sentence that is otherwise in lower case.
    Capitalized,
    /// `camelCase`, `CONSTANT`, `a.b`, `f()`, `@A` or `int[]`.
    Code,
    Operator,
    Number,
    Quoted,
    /// In back quotes, which mark keywords as often as names.
    Backquoted,
    Comma,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Token {
    /// As written, without quotes.
    pub(super) text: String,
    pub(super) lower: String,
    pub(super) style: Style,
    /// Whether a hyphen joins it to the token before.
    pub(super) is_hyphenated: bool,
}

impl Token {
    /// Whether it is a slash between words, which means *or* unless they are one term: *try/catch*.
    pub(super) fn is_slash(&self) -> bool {
        self.style == Style::Plain && self.text == "/"
    }
}

/// Opening quotes, longest first, with what may close each.
const QUOTES: &[(&str, &[&str])] = &[
    ("``", &["''", "``", "\""]),
    ("`", &["`", "'"]),
    ("\"", &["\"", "”"]),
    ("''", &["''"]),
    ("'", &["'", "’"]),
    ("“", &["”", "“", "\""]),
    ("”", &["”"]),
    ("„", &["“", "”"]),
    ("‘", &["’", "'"]),
    ("‚", &["‘", "’"]),
    ("«", &["»"]),
    ("»", &["«"]),
    ("‹", &["›"]),
    ("「", &["」"]),
];
const OPERATOR_CHARACTERS: &str = "+-*/%=!<>&|^~?:";

/// The texts that `sentence` has in quotes.
pub(crate) fn quotations(sentence: &str) -> Vec<String> {
    let is_quoted = |token: &Token| matches!(token.style, Style::Quoted | Style::Backquoted);
    tokenize(sentence).into_iter().filter(is_quoted).map(|token| token.text).collect()
}

pub(super) fn tokenize(sentence: &str) -> Vec<Token> {
    let mut tokens = Vec::new();
    let text = sentence.trim_end().trim_end_matches('?');
    let mut rest = text;
    let mut after_word = false;
    while let Some(first) = rest.chars().next() {
        let count = tokens.len();
        let is_hyphenated = text[..text.len() - rest.len()].ends_with('-');
        rest = if let Some((text, style, after)) = quotation(rest).filter(|_| !after_word) {
            push(&mut tokens, text, style);
            after
        } else if starts_word(rest, after_word) {
            word(rest, &mut tokens)
        } else if OPERATOR_CHARACTERS.contains(first) {
            operator(rest, after_word, &mut tokens)
        } else {
            if matches!(first, ',' | ';') {
                push(&mut tokens, ",", Style::Comma);
            }
            &rest[first.len_utf8()..]
        };
        if let Some(token) = tokens.get_mut(count) {
            token.is_hyphenated = is_hyphenated;
        }
        after_word = tokens.len() > count && !matches!(first, ',' | ';') && !is_operator(&tokens);
    }
    discount_capitals(&mut tokens);
    tokens
}

fn is_operator(tokens: &[Token]) -> bool {
    tokens.last().is_some_and(|token| token.style == Style::Operator)
}

fn push(tokens: &mut Vec<Token>, text: &str, style: Style) {
    tokens.push(Token {
        text: text.to_owned(),
        lower: text.to_lowercase(),
        style,
        is_hyphenated: false,
    });
}

fn quotation(text: &str) -> Option<(&str, Style, &str)> {
    let (open, closers) = QUOTES.iter().find(|(open, _)| text.starts_with(open))?;
    let inner = &text[open.len()..];
    let style = if *open == "`" { Style::Backquoted } else { Style::Quoted };
    let closes = |skip_escaped: bool| {
        closers.iter().find_map(|close| {
            let (at, _) = inner.match_indices(close).find(|&(at, _)| {
                let escapes = inner[..at].chars().rev().take_while(|&c| c == '\\').count();
                let joined = inner[at + close.len()..].starts_with(char::is_alphanumeric);
                !(joined || skip_escaped && escapes % 2 == 1)
            })?;
            Some((&inner[..at], style, &inner[at + close.len()..]))
        })
    };
    closes(true).or_else(|| closes(false))
}

/// Decodes the backslash escapes that the C family of languages shares. Others stay as they are.
pub(super) fn unescape(text: &str) -> String {
    let mut decoded = String::new();
    let mut rest = text;
    while let Some((before, escaped)) = rest.split_once('\\') {
        let (character, length) = escape(escaped).unwrap_or(('\\', 0));
        decoded.extend(before.chars().chain([character]));
        rest = &escaped[length..];
    }
    decoded + rest
}

/// The character that `text` spells after a backslash, and how many bytes that takes.
fn escape(text: &str) -> Option<(char, usize)> {
    let number = |digits: &str, radix| char::from_u32(u32::from_str_radix(digits, radix).ok()?);
    let character = match text.chars().next()? {
        'u' => return Some((number(text.get(1..5)?, 16)?, 5)),
        first @ '0'..='7' => {
            let longest = if first <= '3' { 3 } else { 2 };
            let length = text.chars().take(longest).take_while(|c| c.is_digit(8)).count();
            return Some((number(&text[..length], 8)?, length));
        }
        'b' => '\x08',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        's' => ' ',
        't' => '\t',
        same @ ('\\' | '"' | '\'') => same,
        _ => return None,
    };
    Some((character, 1))
}

fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '$')
}

fn starts_word(text: &str, after_word: bool) -> bool {
    text.starts_with(is_word_character)
        || text.strip_prefix(['@', '*']).is_some_and(|rest| rest.starts_with(is_word_character))
        || !after_word
            && text.strip_prefix('-').is_some_and(|rest| rest.starts_with(char::is_numeric))
}

/// Takes one word with its dotted parts and brackets, and returns what follows.
fn word<'a>(text: &'a str, tokens: &mut Vec<Token>) -> &'a str {
    let mut end = text.chars().next().map_or(0, char::len_utf8);
    while let Some(length) = continuation(&text[end..]) {
        end += length;
    }
    let (word, rest) = text.split_at(end);
    let Some(clitic) = rest.strip_prefix(['\'', '’']) else {
        push(tokens, word, style_of(word));
        return rest;
    };
    if clitic.starts_with(['t', 'T']) && word.ends_with(['n', 'N']) {
        push(tokens, stem_of_contraction(word), Style::Plain);
        push(tokens, "not", Style::Plain);
    } else {
        push(tokens, word, style_of(word));
    }
    clitic.trim_start_matches(char::is_alphabetic)
}

fn stem_of_contraction(word: &str) -> &str {
    match word.to_lowercase().as_str() {
        "can" | "won" => "can",
        _ => &word[..word.len() - 1],
    }
}

/// The length of the next piece of a word, if `rest` goes on with one.
fn continuation(rest: &str) -> Option<usize> {
    let first = rest.chars().next()?;
    let after = &rest[first.len_utf8()..];
    match first {
        _ if is_word_character(first) => Some(first.len_utf8()),
        '.' | '#' if after.starts_with(is_word_character) => Some(1),
        '*' if !after.starts_with(is_word_character) => Some(1),
        '.' if after.starts_with('*') => Some(2),
        '[' if after.starts_with(']') => Some(2),
        '(' => after.find(')').filter(|&at| &after[..at] != "s").map(|at| at + 2),
        '<' if after.starts_with(char::is_uppercase) => after.rfind('>').map(|at| at + 2),
        _ => None,
    }
}

fn style_of(word: &str) -> Style {
    let mut letters = word.chars();
    let first = letters.next().unwrap_or(' ');
    if is_abbreviation(word) {
        Style::Plain
    } else if first.is_ascii_digit() || first == '-' {
        Style::Number
    } else if !first.is_alphabetic() || letters.any(|c| c.is_uppercase() || !c.is_alphabetic()) {
        Style::Code
    } else if first.is_uppercase() {
        Style::Capitalized
    } else {
        Style::Plain
    }
}

/// Takes a run of operator characters, unless it is a hyphen or other punctuation.
fn operator<'a>(text: &'a str, after_word: bool, tokens: &mut Vec<Token>) -> &'a str {
    let rest = text.trim_start_matches(|c| OPERATOR_CHARACTERS.contains(c));
    let run = &text[..text.len() - rest.len()];
    match run {
        "/" if after_word => tokens.push(Token {
            text: run.to_owned(),
            lower: "or".to_owned(),
            style: Style::Plain,
            is_hyphenated: false,
        }),
        "-" | ":" | "!" | "?" if after_word => {}
        _ => push(tokens, run, Style::Operator),
    }
    rest
}

/// Capitals mark a name only where the sentence is otherwise in lower case.
fn discount_capitals(tokens: &mut [Token]) {
    let is_word = |token: &Token| token.text.chars().all(char::is_alphabetic);
    let has_lower_case =
        tokens.iter().any(|token| token.style == Style::Plain && token.text != "not");
    let is_shouted = !has_lower_case
        && !tokens.iter().any(|token| token.style == Style::Capitalized && token.text.len() > 1);
    for (position, token) in tokens.iter_mut().enumerate() {
        let is_ordinary = match token.style {
            Style::Capitalized => position == 0 || !has_lower_case || token.text == "I",
            Style::Code => is_shouted && is_word(token),
            _ => false,
        };
        if is_ordinary {
            token.style = Style::Plain;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(sentence: &str) -> Vec<String> {
        tokenize(sentence).into_iter().map(|token| token.text).collect()
    }

    #[test]
    fn every_quote_style_gives_the_same_text() {
        for quoted in ["\"a b\"", "'a b'", "“a b”", "‘a b’", "``a b''", "`a b`", "«a b»", "„a b“"]
        {
            assert_eq!(texts(&format!("named {quoted} here")), ["named", "a b", "here"]);
        }
    }

    #[test]
    fn hyphens_and_apostrophes_are_punctuation() {
        assert_eq!(texts("if-statements that don't"), ["if", "statements", "that", "do", "not"]);
        assert_eq!(texts("a method's name?"), ["a", "method", "name"]);
    }

    #[test]
    fn escapes_are_decoded_once() {
        assert_eq!(unescape(r"\\n \n \033[0m \u00e9 \d \"), "\\n \n \x1b[0m é \\d \\");
    }

    #[test]
    fn code_stays_whole() {
        let code = ["System.exit(0)", "+=", "byte[]", "-1", "@Test", "List<String>"];
        assert_eq!(texts(&code.join(" ")), code);
    }
}
