//! Splitting one row of a fact file into fields.

use std::borrow::Cow;
use std::ops::Range;

use crate::Dialect;

/// Where a field stands in the text, quotes included.
#[derive(Clone)]
pub(super) struct Field {
    pub(super) span: Range<usize>,
    is_quoted: bool,
}

impl Field {
    /// The field's content, without its quoting.
    #[inline]
    pub(super) fn content<'t>(&self, text: &'t [u8]) -> Cow<'t, [u8]> {
        let raw = &text[self.span.clone()];
        if !self.is_quoted {
            return Cow::Borrowed(raw);
        }
        let mut content = Vec::with_capacity(raw.len());
        let mut bytes = raw[1..raw.len() - 1].iter();
        while let Some(&byte) = bytes.next() {
            content.push(byte);
            if byte == b'"' {
                bytes.next();
            }
        }
        Cow::Owned(content)
    }
}

/// A quoted field that breaks RFC 4180.
pub(super) struct BadQuote {
    pub(super) at: usize,
    pub(super) is_closed: bool,
}

/// Splits the row that starts at `start` into `fields`, and returns where the next row starts.
#[inline]
pub(super) fn split_row(
    dialect: &Dialect,
    text: &[u8],
    start: usize,
    fields: &mut Vec<Field>,
) -> Result<usize, BadQuote> {
    fields.clear();
    let delimiter = dialect.delimiter.as_bytes();
    // Soufflé lets a record such as `[1, 2]` stand unquoted between commas.
    let nests = !dialect.rfc4180 && delimiter.contains(&b',');
    let mut start = start;
    loop {
        let is_quoted = dialect.rfc4180 && text.get(start) == Some(&b'"');
        let mut end = start;
        if is_quoted {
            end = closing_quote(text, start).ok_or(BadQuote { at: start, is_closed: false })?;
        } else if nests {
            end = past_brackets(text, start, delimiter);
        }
        let stop = end_of_field(text, end, delimiter);
        let ends_row = text.get(stop).is_none_or(|&byte| byte == b'\n');
        let carriage_return = ends_row && stop > end && text[stop - 1] == b'\r';
        let span = start..stop - usize::from(carriage_return);
        if is_quoted && span.end != end {
            return Err(BadQuote { at: end, is_closed: true });
        }
        fields.push(Field { span, is_quoted });
        if ends_row {
            return Ok(stop + 1);
        }
        start = stop + delimiter.len();
    }
}

/// The next delimiter or line break, or the end of the text.
#[inline]
fn end_of_field(text: &[u8], mut from: usize, delimiter: &[u8]) -> usize {
    while let Some(found) = memchr::memchr2(delimiter[0], b'\n', &text[from..]) {
        from += found;
        if delimiter.len() == 1 || text[from] == b'\n' || text[from..].starts_with(delimiter) {
            return from;
        }
        from += 1;
    }
    text.len()
}

/// The position after the quote that closes the one at `start`.
fn closing_quote(text: &[u8], start: usize) -> Option<usize> {
    let mut at = start + 1;
    loop {
        at += memchr::memchr(b'"', &text[at..])? + 1;
        if text.get(at) != Some(&b'"') {
            return Some(at);
        }
        at += 1;
    }
}

/// The position after the last balanced bracket of the field at `start`.
fn past_brackets(text: &[u8], start: usize, delimiter: &[u8]) -> usize {
    let (mut depth, mut end) = (0_usize, start);
    for at in start..text.len() {
        match text[at] {
            b'\n' => break,
            b'[' => depth += 1,
            b']' if depth == 1 => (depth, end) = (0, at + 1),
            b']' => depth = depth.saturating_sub(1),
            _ if depth == 0 && text[at..].starts_with(delimiter) => break,
            _ => {}
        }
    }
    end
}
