//! Tree-sitter's concrete tree, copied into an array in one walk.
//!
//! Moving about in the parser's own tree is slow, and lowering looks at most nodes several times.

use std::cell::RefCell;
use std::ops::Range;
use std::sync::LazyLock;

use tree_sitter::{Language, Parser};

use super::{MAX_DEPTH, Refusal};

/// The parser is given the text in pieces, so that what it reads again can be counted.
const PIECE: usize = 1 << 10;
/// Valid code is read once or twice. Recovering from errors can read it a quadratic number of
/// times, as when many comments are never closed, and is given up at this many readings.
const MOST_READINGS: usize = 32;
/// So that short texts are never given up.
const SPARE_BYTES: usize = 16 << 20;

struct Grammar {
    language: Language,
    /// By symbol: its name, and whether it is a rule rather than a keyword or punctuation.
    symbols: Vec<(String, bool)>,
    fields: Vec<String>,
}

static GRAMMAR: LazyLock<Grammar> = LazyLock::new(|| {
    let language = Language::new(tree_sitter_java_orchard::LANGUAGE);
    let symbol =
        |id| (language.node_kind_for_id(id).unwrap_or("").into(), language.node_kind_is_named(id));
    let field = |id| language.field_name_for_id(id).unwrap_or("").into();
    Grammar {
        symbols: (0..language.node_kind_count() as u16).map(symbol).collect(),
        fields: (0..=language.field_count() as u16).map(field).collect(),
        language,
    }
});

thread_local! {
    static PARSER: RefCell<Parser> = RefCell::new({
        let mut parser = Parser::new();
        parser.set_language(&GRAMMAR.language).expect("the grammar was generated for this parser");
        parser
    });
}

struct RawNode {
    kind: &'static str,
    is_rule: bool,
    field: u16,
    start: u32,
    end: u32,
    after: u32,
}

/// Rules and tokens in pre-order, with the comments apart.
#[derive(Default)]
pub(super) struct RawTree {
    nodes: Vec<RawNode>,
    pub(super) depth: usize,
    pub(super) comments: Vec<Range<usize>>,
    /// The text that the parser skipped, and the places where it made up a token.
    pub(super) errors: Vec<Range<usize>>,
}

impl RawTree {
    pub(super) fn parse(text: &str) -> Result<RawTree, Refusal> {
        let mut allowance = Some(MOST_READINGS * text.len() + SPARE_BYTES);
        let mut read = |offset: usize, _| {
            let rest = text.as_bytes().get(offset..).unwrap_or_default();
            let piece = &rest[..rest.len().min(PIECE)];
            allowance = allowance.and_then(|left| left.checked_sub(piece.len()));
            // An empty piece is the end of the text.
            allowance.map_or(&[][..], |_| piece)
        };
        let tree =
            PARSER.with_borrow_mut(|parser| parser.parse_with_options(&mut read, None, None));
        RawTree::copy(&allowance.and(tree).ok_or(Refusal::NotJava)?)
    }

    fn copy(tree: &tree_sitter::Tree) -> Result<RawTree, Refusal> {
        let symbols = &GRAMMAR.symbols;
        let has_errors = tree.root_node().has_error();
        let mut raw = RawTree::default();
        raw.nodes.reserve(tree.root_node().descendant_count());
        let mut open = Vec::new();
        let mut cursor = tree.walk();
        loop {
            let node = cursor.node();
            let symbol = symbols.get(usize::from(node.kind_id()));
            let (kind, is_rule) =
                symbol.map_or(("ERROR", true), |(kind, is_rule)| (kind, *is_rule));
            let range = node.byte_range();
            if has_errors && (node.is_error() || node.is_missing()) {
                raw.errors.push(range.clone());
            }
            if matches!(kind, "line_comment" | "block_comment") {
                raw.comments.push(range);
            } else {
                let field = if is_rule { cursor.field_id().map_or(0, u16::from) } else { 0 };
                let (start, end, index) = (range.start as u32, range.end as u32, raw.nodes.len());
                raw.nodes.push(RawNode {
                    kind,
                    is_rule,
                    field,
                    start,
                    end,
                    after: index as u32 + 1,
                });
                if is_rule && kind != "string_literal" && cursor.goto_first_child() {
                    open.push(index);
                    raw.depth = raw.depth.max(open.len());
                    if open.len() > MAX_DEPTH {
                        return Err(Refusal::TooDeep);
                    }
                    continue;
                }
            }
            while !cursor.goto_next_sibling() {
                let Some(parent) = open.pop() else {
                    return Ok(raw);
                };
                raw.nodes[parent].after = raw.nodes.len() as u32;
                cursor.goto_parent();
            }
        }
    }

    pub(super) fn root(&self) -> Raw<'_> {
        Raw { nodes: &self.nodes, index: 0 }
    }

    /// How badly the parse went: 0 for valid text.
    pub(super) fn damage(&self) -> usize {
        self.errors.iter().map(|error| error.len() + 1).sum()
    }
}

/// A rule or a token of a [`RawTree`].
#[derive(Clone, Copy)]
pub(super) struct Raw<'r> {
    nodes: &'r [RawNode],
    index: usize,
}

impl<'r> Raw<'r> {
    #[inline]
    fn data(self) -> &'r RawNode {
        &self.nodes[self.index]
    }

    /// The name of the grammar's rule, or the text of the token.
    #[inline]
    pub(super) fn kind(self) -> &'static str {
        self.data().kind
    }

    #[inline]
    pub(super) fn start(self) -> usize {
        self.data().start as usize
    }

    #[inline]
    pub(super) fn end(self) -> usize {
        self.data().end as usize
    }

    #[inline]
    pub(super) fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    /// The name of the field in which the parent holds this rule, or nothing.
    #[inline]
    pub(super) fn field_name(self) -> &'static str {
        &GRAMMAR.fields[usize::from(self.data().field)]
    }

    /// All children: rules, tokens and errors.
    pub(super) fn parts(self) -> impl Iterator<Item = Raw<'r>> + Clone {
        let at = move |index: u32| {
            (index < self.data().after).then_some(Raw { index: index as usize, ..self })
        };
        std::iter::successors(at(self.index as u32 + 1), move |part| at(part.data().after))
    }

    /// The children that are rules.
    pub(super) fn rules(self) -> impl Iterator<Item = Raw<'r>> + Clone {
        self.parts().filter(|part| part.data().is_rule && part.kind() != "ERROR")
    }

    pub(super) fn first(self) -> Option<Raw<'r>> {
        self.rules().next()
    }

    /// The first child that is a keyword or punctuation.
    pub(super) fn token(self) -> Option<Raw<'r>> {
        self.parts().find(|part| !part.data().is_rule)
    }

    pub(super) fn fields(self, name: &'static str) -> impl Iterator<Item = Raw<'r>> + Clone {
        self.parts().filter(move |part| part.data().field != 0 && part.field_name() == name)
    }

    pub(super) fn field(self, name: &'static str) -> Option<Raw<'r>> {
        self.fields(name).next()
    }

    /// The first child of this kind.
    pub(super) fn part(self, kind: &str) -> Option<Raw<'r>> {
        self.parts().find(|part| part.kind() == kind)
    }

    pub(super) fn has(self, kind: &str) -> bool {
        self.part(kind).is_some()
    }

    /// This node and everything under it, in pre-order.
    pub(super) fn subtree(self) -> impl Iterator<Item = Raw<'r>> {
        (self.index..self.data().after as usize).map(move |index| Raw { index, ..self })
    }
}
