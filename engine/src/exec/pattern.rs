//! `match(pattern, text)`: ECMAScript patterns over bytes, which must match the whole text.

use std::fmt::Write;

use foldhash::HashMap;
use squid_dl_facts::Symbols;

/// Compiled patterns, and the latest answers.
#[derive(Default)]
pub(super) struct Patterns {
    /// Nothing stands for a pattern that is not valid.
    compiled: HashMap<u32, Option<Pattern>>,
    /// A pattern, a text and whether they match, at the text's number modulo the length. Names
    /// repeat a great deal.
    answers: Vec<Option<(u32, u32, bool)>>,
    questions: usize,
}

const ANSWERS: usize = 1 << 15;
/// Patterns that come from data may be countless.
const MAX_COMPILED: usize = 4096;

enum Pattern {
    Linear(regex::bytes::Regex),
    /// For backreferences and lookahead. It reads each byte as the character of that number.
    Backtracking(fancy_regex::Regex),
}

impl Patterns {
    /// Returns nothing, and warns, if the pattern is not valid or needs too much backtracking.
    pub(super) fn is_match(
        &mut self,
        pattern: u32,
        text: u32,
        symbols: &Symbols,
        warnings: &mut Vec<String>,
    ) -> Option<bool> {
        let place = (text as usize + pattern as usize * 7919) % ANSWERS;
        if let Some(&Some((known_pattern, known_text, answer))) = self.answers.get(place)
            && (known_pattern, known_text) == (pattern, text)
        {
            return Some(answer);
        }
        self.questions += 1;
        if self.questions == 1024 {
            self.answers.resize(ANSWERS, None);
        }
        if self.compiled.len() > MAX_COMPILED {
            self.compiled.clear();
        }
        let compiled = self.compiled.entry(pattern).or_insert_with(|| {
            let compiled = Pattern::new(symbols.bytes(pattern));
            if compiled.is_none() {
                warnings.push(format!(
                    "the pattern {:?} is not valid, so neither match nor !match holds for it",
                    symbols.text(pattern)
                ));
            }
            compiled
        });
        let Some(answer) = compiled.as_ref()?.is_match(symbols.bytes(text)) else {
            warnings.push(format!(
                "the pattern {:?} needs too much backtracking, so neither match nor !match \
                 holds for some texts",
                symbols.text(pattern)
            ));
            return None;
        };
        if let Some(known) = self.answers.get_mut(place) {
            *known = Some((pattern, text, answer));
        }
        Some(answer)
    }
}

impl Pattern {
    fn new(pattern: &[u8]) -> Option<Self> {
        let whole = format!("^(?:{})$", translate(pattern)?);
        match regex::bytes::RegexBuilder::new(&whole).unicode(false).build() {
            Ok(regex) => Some(Self::Linear(regex)),
            Err(_) => fancy_regex::Regex::new(&whole).ok().map(Self::Backtracking),
        }
    }

    fn is_match(&self, text: &[u8]) -> Option<bool> {
        match self {
            Self::Linear(regex) => Some(regex.is_match(text)),
            Self::Backtracking(regex) => regex
                .is_match(text.iter().map(|&byte| char::from(byte)).collect::<String>().as_str())
                .ok(),
        }
    }
}

/// Rewrites a pattern where ECMAScript and Rust read the same text differently. Returns nothing if
/// its parentheses do not balance, which the anchoring group would hide.
fn translate(pattern: &[u8]) -> Option<String> {
    let mut out = String::new();
    let literal = |out: &mut String, byte: u8| _ = write!(out, "\\x{byte:02X}");
    let (mut rest, mut in_class, mut depth) = (pattern, false, 0usize);
    while let Some(&first) = rest.first() {
        let mut used = 1;
        match (rest, in_class) {
            ([b'\\'], _) => return None,
            ([b'\\', escaped, ..], _) => {
                used = 2;
                match escaped {
                    b'0' => literal(&mut out, 0),
                    b'b' if in_class => literal(&mut out, 8),
                    b'1'..=b'9'
                    | b'b'
                    | b'B'
                    | b'd'
                    | b'D'
                    | b's'
                    | b'S'
                    | b'w'
                    | b'W'
                    | b'f'
                    | b'n'
                    | b'r'
                    | b't'
                    | b'v'
                    | b'x'
                    | b'u' => {
                        out.extend(['\\', char::from(*escaped)]);
                    }
                    _ => literal(&mut out, *escaped),
                }
            }
            ([b'[', b'^', b']', ..], false) => (used, _) = (3, out.push_str("[\\x00-\\xFF]")),
            ([b'[', b']', ..], false) => (used, _) = (2, out.push_str("[^\\x00-\\xFF]")),
            ([b'[', b':', ..], true) => {
                used = memchr::memmem::find(rest, b":]")? + 2;
                out.push_str(std::str::from_utf8(&rest[..used]).ok()?);
            }
            ([b'[', ..], false) | ([b']', ..], true) => {
                in_class = !in_class;
                out.push(char::from(first));
            }
            ([b'-', b'-', ..], true) => (used, _) = (2, out.push_str("-\\-")),
            ([b'.', ..], false) => out.push_str("[^\\n\\r]"),
            ([b'[' | b'&' | b'~', ..], true) | ([0x80..=0xFF, ..], _) => literal(&mut out, first),
            _ => {
                depth = match first {
                    b'(' if !in_class => depth + 1,
                    b')' if !in_class => depth.checked_sub(1)?,
                    _ => depth,
                };
                out.push(char::from(first));
            }
        }
        rest = &rest[used..];
    }
    (depth == 0 && !in_class).then_some(out)
}
