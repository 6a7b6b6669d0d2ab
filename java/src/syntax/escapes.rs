//! Unicode escapes in the text, and the values of literals and comments.

use std::borrow::Cow;
use std::ops::Range;

use super::positions::Rewrite;

/// The text as the compiler's lexer sees it, if that differs: with unicode escapes translated,
/// and with plain line ends and spaces in place of the rare ones that the grammar does not know.
pub(super) fn translate(text: &str) -> Option<Rewrite> {
    let bytes = text.as_bytes();
    let mut edits: Vec<(Range<usize>, String)> = Vec::new();
    let mut resume = 0;
    for at in memchr::memchr3_iter(b'\\', b'\r', b'\x1A', bytes) {
        match (bytes[at], bytes.get(at + 1)) {
            _ if at < resume => {}
            (b'\\', Some(b'\\')) => resume = at + 2,
            (b'\\', _) => {
                // Other control characters can stand only in literals, which decode their own.
                let plain = |&(c, _): &(char, usize)| !c.is_control() || c.is_ascii_whitespace();
                if let Some((character, length)) = unicode_escape(&text[at..]).filter(plain) {
                    resume = at + length;
                    let character = if character == '\r' { '\n' } else { character };
                    edits.push((at..resume, character.into()));
                }
            }
            (b'\r', Some(b'\n')) | (b'\x1A', Some(_)) => {}
            _ => edits.push((at..at + 1, "\n".into())),
        }
    }
    (!edits.is_empty()).then(|| Rewrite::new(text, edits))
}

/// The character of the escape or pair of escapes that starts `text`, and their length.
fn unicode_escape(text: &str) -> Option<(char, usize)> {
    let (first, length) = code_unit(text)?;
    if let Some(character) = char::from_u32(first.into()) {
        return Some((character, length));
    }
    let (second, more) = code_unit(&text[length..])?;
    Some((char::decode_utf16([first, second]).next()?.ok()?, length + more))
}

fn code_unit(text: &str) -> Option<(u16, usize)> {
    let rest = text.strip_prefix("\\u")?.trim_start_matches('u');
    let digits = rest.get(..4).filter(|digits| !digits.starts_with('+'))?;
    Some((u16::from_str_radix(digits, 16).ok()?, text.len() - rest.len() + 4))
}

/// The value of a string literal, text block or character literal. Half of a surrogate pair,
/// which UTF-8 cannot hold, becomes U+FFFD.
pub(super) fn string_value(literal: &str) -> Cow<'_, str> {
    if let Some(block) = literal.strip_prefix("\"\"\"") {
        let content = strip_indentation(block.strip_suffix("\"\"\"").unwrap_or(block));
        return Cow::Owned(unescape(&content));
    }
    let quote = if literal.starts_with('"') { '"' } else { '\'' };
    let content = literal.strip_prefix(quote).unwrap_or(literal);
    let content = content.strip_suffix(quote).unwrap_or(content);
    if content.contains('\\') { Cow::Owned(unescape(content)) } else { Cow::Borrowed(content) }
}

/// A text block's lines without their common indentation and their trailing space (JLS 3.10.6).
fn strip_indentation(block: &str) -> String {
    const SPACE: [char; 4] = [' ', '\t', '\x0C', '\r'];
    let lines: Vec<&str> = block.split('\n').skip(1).collect();
    let indentation = |line: &&str| line.len() - line.trim_start_matches(SPACE).len();
    let significant =
        lines.iter().filter(|line| indentation(line) < line.len()).chain(lines.last());
    let common = significant.map(indentation).min().unwrap_or(0);
    let stripped =
        lines.iter().map(|line| line.get(common..).unwrap_or("").trim_end_matches(SPACE));
    stripped.collect::<Vec<_>>().join("\n")
}

fn unescape(mut text: &str) -> String {
    let mut value = String::with_capacity(text.len());
    while let Some(at) = text.find('\\') {
        value += &text[..at];
        let (character, length) = escape(&text[at..]);
        value.extend(character);
        text = &text[at + length..];
    }
    value + text
}

/// What the escape that starts `text` stands for, and its length.
fn escape(text: &str) -> (Option<char>, usize) {
    let half_pair = || code_unit(text).map(|(_, length)| (char::REPLACEMENT_CHARACTER, length));
    if let Some((character, length)) = unicode_escape(text).or_else(half_pair) {
        return (Some(character), length);
    }
    let character = match text.as_bytes().get(1) {
        Some(b'\n') => return (None, 2),
        Some(&first @ b'0'..=b'7') => {
            let most = if first <= b'3' { 3 } else { 2 };
            let digits = text[1..]
                .bytes()
                .take(most)
                .take_while(|digit| matches!(digit, b'0'..=b'7'))
                .count();
            return (u8::from_str_radix(&text[1..=digits], 8).ok().map(char::from), 1 + digits);
        }
        Some(b'b') => '\x08',
        Some(b'f') => '\x0C',
        Some(b'n') => '\n',
        Some(b'r') => '\r',
        Some(b's') => ' ',
        Some(b't') => '\t',
        Some(&same @ (b'"' | b'\'' | b'\\')) => same.into(),
        _ => return (Some('\\'), 1),
    };
    (Some(character), 2)
}

/// An integer literal in decimal. As in Java, `0xFFFFFFFF` is -1.
pub(super) fn integer_value(literal: &str) -> Cow<'_, str> {
    if literal == "0"
        || !literal.starts_with('0') && literal.bytes().all(|byte| byte.is_ascii_digit())
    {
        return Cow::Borrowed(literal);
    }
    let text = literal.replace('_', "").to_ascii_lowercase();
    let number = text.trim_end_matches('l');
    let (digits, radix) = match number.split_at_checked(2) {
        Some(("0x", digits)) => (digits, 16),
        Some(("0b", digits)) => (digits, 2),
        Some(_) if number.starts_with('0') => (number, 8),
        _ => return Cow::Owned(number.into()),
    };
    match u64::from_str_radix(digits, radix) {
        Ok(bits) if text.ends_with('l') => Cow::Owned((bits as i64).to_string()),
        Ok(bits) if bits <= u32::MAX.into() => Cow::Owned((bits as i32).to_string()),
        _ => Cow::Borrowed(literal),
    }
}

/// Appends a comment's text without its delimiters, its margin and its blank outer lines.
pub(super) fn push_comment_text(comment: &str, out: &mut String) {
    let (margin, body) = match comment.strip_prefix("/*") {
        Some(body) => ('*', body.strip_suffix("*/").unwrap_or(body).trim_end_matches('*')),
        None => ('/', comment),
    };
    let start = out.len();
    for line in body.lines() {
        if out.len() > start {
            out.push('\n');
        }
        out.push_str(line.trim_ascii_start().trim_start_matches(margin).trim_ascii());
    }
    out.truncate(start + out[start..].trim_ascii_end().len());
}
