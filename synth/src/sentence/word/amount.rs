//! Numbers, and the words around them that make an amount.

use super::Word;
use crate::rule::Op;
use crate::sentence::english::Class;

/// Reads an integer as programs write them: `1_000`, `0xFF`, `0b101`, `10L`.
pub(super) fn integer(text: &str) -> Option<i32> {
    let digits = text.replace('_', "");
    let digits = digits.strip_suffix('l').unwrap_or(&digits);
    let in_radix =
        |prefix, radix| Some(u32::from_str_radix(digits.strip_prefix(prefix)?, radix).ok()? as i32);
    in_radix("0x", 16).or(in_radix("0b", 2)).or(digits.parse().ok())
}

/// Makes one word of "more than 5" and of "5 or more".
pub(super) fn join_amounts(words: Vec<Word>) -> Vec<Word> {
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
                joined.push(Word { class: Class::Amount(Op::Eq, n), ..word });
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

/// Makes "between 2 and 5 loops" into "at least 2 loops and at most 5 loops".
pub(super) fn spell_out_ranges(mut words: Vec<Word>) -> Vec<Word> {
    let mut at = 0;
    while let Some([between, low, and, high]) = words.get_mut(at..at + 4) {
        if let (Class::Amount(Op::Eq, least), Class::And, Class::Amount(Op::Eq, most)) =
            (low.class, and.class, high.class)
            && between.lower() == "between"
            && least < most
        {
            (low.class, high.class) = (Class::Amount(Op::Ge, least), Class::Amount(Op::Le, most));
            (low.is_bare, high.is_bare) = (false, false);
            let following = words[at + 4..].iter().take_while(|word| word.class == Class::Content);
            let plural = following.clone().position(Word::is_plural);
            let counted: Vec<Word> =
                following.take(plural.map_or(0, |last| last + 1)).cloned().collect();
            words.splice(at + 2..at + 2, counted);
            words.remove(at);
        }
        at += 1;
    }
    words
}
