//! Supplying the class, block or switch that a fragment needs around it.

use std::ops::Range;

use crate::syntax::SKETCH_CLASS;
use crate::syntax::positions::Rewrite;
use crate::syntax::tokens::{Token, TokenKind, tokens};

const STATEMENT_KEYWORDS: [&str; 13] = [
    "if", "else", "for", "while", "do", "try", "catch", "finally", "switch", "return", "throw",
    "assert", "new",
];

fn code(text: &str) -> impl Iterator<Item = Token<'_>> {
    tokens(text).filter(|token| token.kind != TokenKind::Comment)
}

/// Puts all but the imports between `opener` and a closing brace.
fn enclose_all(text: &str, opener: &str) -> Rewrite {
    let mut code = code(text);
    let mut start = 0;
    while code.next().is_some_and(|token| matches!(token.text, "package" | "import")) {
        start = code.find(|token| token.text == ";").map_or(start, |token| token.range().end);
    }
    Rewrite::new(text, [(start..start, opener), (text.len()..text.len(), "\n}")])
}

/// For constructors and initializers at the top level.
pub(super) fn members_in_class(text: &str) -> Rewrite {
    enclose_all(text, &format!("class {SKETCH_CLASS} {{"))
}

/// For a text that starts with a case.
pub(super) fn cases_in_switch(text: &str) -> Rewrite {
    if code(text).next().is_some_and(|first| first.text == "case") {
        enclose_all(text, "switch (_) {")
    } else {
        Rewrite::new::<&str>(text, [])
    }
}

/// For statements that stand directly in the body of a top-level class.
pub(super) fn statements_in_blocks(text: &str) -> Rewrite {
    let mut edits: Vec<(Range<usize>, &str)> = Vec::new();
    let mut code = code(text);
    while code.any(|token| token.text == "class") && code.any(|token| token.text == "{") {
        let items: Vec<_> = std::iter::from_fn(|| next_item(&mut code)).collect();
        let runs = items.chunk_by(|a, b| is_statement(a) && (is_statement(b) || b[0].text == ";"));
        for run in runs.filter(|run| is_statement(&run[0])) {
            let start = run[0][0].start;
            let end = run.iter().flatten().last().map_or(start, |token| token.range().end);
            edits.extend([(start..start, "{"), (end..end, "}")]);
        }
    }
    Rewrite::new(text, edits)
}

/// The tokens up to the next semicolon or closing brace of a body, unless the body ends first.
fn next_item<'t>(code: &mut impl Iterator<Item = Token<'t>>) -> Option<Vec<Token<'t>>> {
    let (mut item, mut depth) = (Vec::new(), 0usize);
    loop {
        let token = code.next()?;
        item.push(token);
        match token.text {
            "{" | "(" => depth += 1,
            "}" | ")" => depth = depth.checked_sub(1)?,
            _ => {}
        }
        if depth == 0 && matches!(token.text, ";" | "}") {
            return Some(item);
        }
    }
}

/// Whether an item starts with a statement's keyword, or with a name that no type could be.
fn is_statement(item: &[Token<'_>]) -> bool {
    let dotted = item
        .as_chunks()
        .0
        .iter()
        .take_while(|[word, dot]| word.kind == TokenKind::Word && dot.text == ".")
        .count();
    let follows_name = item.get(2 * dotted + 1).map_or("", |token| token.text);
    let has_body = item.last().is_some_and(|token| token.text == "}");
    STATEMENT_KEYWORDS.contains(&item[0].text)
        || matches!(follows_name, "=" | "++" | "--" | "+" | "-" | "*" | "/")
        || follows_name == "(" && !has_body
}
