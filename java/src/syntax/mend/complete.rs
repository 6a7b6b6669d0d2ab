//! Supplying semicolons at line ends and brackets at the end, and dropping `...`.

use std::ops::Range;

use crate::syntax::Flags;
use crate::syntax::positions::Rewrite;
use crate::syntax::tokens::{Token, TokenKind, tokens};

type Edit = (Range<usize>, &'static str);

/// The keywords whose parentheses are followed by a statement.
const HEADERS: [&str; 7] = ["if", "for", "while", "switch", "catch", "synchronized", "try"];
/// The keywords that carry on what came before them.
const CONTINUATIONS: [&str; 5] = ["instanceof", "extends", "implements", "throws", "permits"];
/// The keywords that cannot be the last word of a statement, besides the above and modifiers.
const OPENERS: [&str; 5] = ["else", "do", "finally", "throw", "case"];

/// An open bracket, and the statement that is being read inside it.
#[derive(Default)]
struct Scope<'t> {
    /// What closes the bracket. The file's scope has nothing.
    closer: &'static str,
    /// The keyword or name before a parenthesis, or the keyword whose block a brace opens.
    after: &'t str,
    /// Whether it holds a list rather than statements or members.
    is_list: bool,
    statement: Statement<'t>,
}

#[derive(Default)]
struct Statement<'t> {
    /// The latest keyword that opens a block.
    keyword: &'t str,
    /// Whether an expression has begun, so that a closing brace does not end the statement.
    has_value: bool,
    /// Whether it is more than annotations, modifiers and one type.
    has_substance: bool,
    /// Whether the last token belongs to an annotation.
    in_annotation: bool,
}

struct Mender<'t> {
    file: Scope<'t>,
    open: Vec<Scope<'t>>,
    previous: Option<Token<'t>>,
    /// What the previous token closed, if it was a bracket.
    closed: Option<Scope<'t>>,
    edits: Vec<Edit>,
}

/// The text with what a sketch leaves out supplied.
pub(super) fn complete(text: &str) -> Rewrite {
    let mut mender = Mender {
        file: Scope::default(),
        open: Vec::new(),
        previous: None,
        closed: None,
        edits: Vec::new(),
    };
    let mut on_new_line = false;
    for token in tokens(text) {
        on_new_line |= token.starts_line;
        if token.kind != TokenKind::Comment && mender.read(token, on_new_line) {
            on_new_line = false;
        }
    }
    mender.finish();
    mender.edits.sort_by_key(|(range, _)| (range.start, range.end));
    Rewrite::new(text, mender.edits)
}

impl<'t> Mender<'t> {
    fn scope(&mut self) -> &mut Scope<'t> {
        self.open.last_mut().unwrap_or(&mut self.file)
    }

    fn previous_text(&self) -> &'t str {
        self.previous.map_or("", |token| token.text)
    }

    fn append(&mut self, text: &'static str) {
        let end = self.previous.map_or(0, |token| token.range().end);
        self.edits.push((end..end, text));
    }

    /// Takes in a token, and says whether it stays in the text.
    fn read(&mut self, mut token: Token<'t>, on_new_line: bool) -> bool {
        if let Some(replacement) = self.replacement(token, on_new_line) {
            self.edits.push((token.range(), replacement));
            if replacement == " " {
                return false;
            }
            token.kind = TokenKind::Literal;
        }
        let starts_statement = match token.kind {
            TokenKind::Symbol => matches!(token.text, "@" | "++" | "--" | "(" | "!" | "~"),
            _ => !CONTINUATIONS.contains(&token.text),
        };
        if token.text == "}" || on_new_line && starts_statement {
            self.end_statement();
        }
        let follows_try =
            self.closed.as_ref().is_some_and(|block| matches!(block.after, "try" | "catch"));
        if matches!(token.text, "catch" | "finally") && !follows_try {
            self.edits.push((token.start..token.start, "try{}"));
        }
        self.closed = self.track(token);
        self.previous = Some(token);
        true
    }

    /// What stands in for an ellipsis, or for a space that Java does not know.
    fn replacement(&mut self, token: Token<'t>, on_new_line: bool) -> Option<&'static str> {
        if token.text.trim().is_empty() {
            return Some(" ");
        }
        if !matches!(token.text, "..." | "…") {
            return None;
        }
        match self.previous_text() {
            "(" if HEADERS.contains(&self.scope().after) => Some("_"),
            "=" | "," | "->" | "return" => Some("_"),
            "" | "(" | "{" | "}" | ";" | ":" | ")" => Some(" "),
            _ => on_new_line.then_some(" "),
        }
    }

    /// Supplies a semicolon after the previous token, if a statement can end there.
    fn end_statement(&mut self) {
        let Some(previous) = self.previous else {
            return;
        };
        let closed = self.closed.as_ref().map(|scope| scope.after);
        let Scope { is_list, statement, .. } = self.scope();
        let can_end = match (previous.kind, previous.text) {
            (TokenKind::Literal, _) | (_, "]" | "++" | "--") => true,
            (TokenKind::Word, word) => !is_opener(word),
            (_, ")") => closed.is_some_and(|after| !HEADERS.contains(&after)),
            (_, "}") => statement.has_value,
            (_, "*") => statement.keyword == "import",
            _ => false,
        };
        if can_end && !*is_list && statement.has_substance && !statement.in_annotation {
            *statement = Statement::default();
            self.append(";");
        }
    }

    /// Follows brackets and statements, and returns the scope that `token` closes.
    fn track(&mut self, token: Token<'t>) -> Option<Scope<'t>> {
        let previous = self.previous_text();
        let follows_do = self.closed.as_ref().is_some_and(|block| block.after == "do");
        let follows_word = self.previous.is_some_and(|token| token.kind == TokenKind::Word);
        let scope = self.scope();
        let in_list = scope.is_list && scope.after != "enum";
        let statement = &mut scope.statement;
        let names_annotation = previous == "@" && token.text != "interface";
        let continues_annotation =
            statement.in_annotation && (previous == "." || matches!(token.text, "." | "("));
        let follows_type = follows_word && !statement.in_annotation && !is_opener(previous)
            || matches!(previous, ">" | "]");
        statement.in_annotation = names_annotation || continues_annotation;
        statement.has_substance |= !statement.in_annotation && is_substance(token, follows_type);
        let (closer, after, is_list) = match token.text {
            "(" if statement.keyword == "do" => (")", "", true),
            "(" => (")", previous, true),
            "[" => ("]", "", true),
            "{" => {
                let holds_elements =
                    matches!(previous, "=" | "]") || in_list && matches!(previous, "{" | "," | "(");
                ("}", statement.keyword, holds_elements || statement.keyword == "enum")
            }
            ")" | "]" | "}" => return self.close(token),
            ";" => {
                *statement = Statement::default();
                scope.is_list = in_list;
                return None;
            }
            word => {
                statement.has_value |= matches!(word, "=" | "return" | "throw" | "new");
                if word == "while" && follows_do {
                    statement.keyword = "do";
                } else if HEADERS.contains(&word)
                    || matches!(word, "do" | "else" | "finally" | "enum" | "import")
                {
                    statement.keyword = word;
                }
                return None;
            }
        };
        self.open.push(Scope { closer, after, is_list, statement: Statement::default() });
        None
    }

    fn close(&mut self, token: Token<'t>) -> Option<Scope<'t>> {
        if self.open.is_empty() {
            self.edits.push((token.range(), " "));
        }
        let closed = self.open.pop_if(|scope| scope.closer == token.text)?;
        let statement = &mut self.scope().statement;
        if token.text == "}" && !statement.has_value {
            *statement = Statement::default();
        }
        Some(closed)
    }

    fn finish(&mut self) {
        self.end_statement();
        while let Some(scope) = self.open.pop() {
            self.append(scope.closer);
            let outer = self.scope();
            if !outer.is_list && (scope.closer == ")" || outer.statement.has_value) {
                self.append(";");
            }
        }
    }
}

fn is_opener(word: &str) -> bool {
    HEADERS.contains(&word)
        || CONTINUATIONS.contains(&word)
        || OPENERS.contains(&word)
        || Flags::from_keyword(word) != Flags::NONE
}

/// Whether a token shows that its statement is more than modifiers and a type.
fn is_substance(token: Token<'_>, follows_type: bool) -> bool {
    match token.kind {
        TokenKind::Word => {
            follows_type
                || matches!(token.text, "return" | "throw" | "break" | "continue" | "import")
        }
        TokenKind::Symbol => {
            !matches!(token.text, "." | "," | "<" | ">" | "?" | "[" | "]" | "@" | ")" | "}")
        }
        _ => true,
    }
}
