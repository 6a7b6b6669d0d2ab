//! From the grammar's tree to ours. Every function takes what is there and skips what is not,
//! since broken code may lack any part.

mod declarations;
mod expressions;
mod file;
mod statements;
mod types;

use std::ops::Range;

use foldhash::HashMap;

use super::escapes::push_comment_text;
use super::positions::Positions;
use super::raw::{Raw, RawTree};
use super::tree::NodeData;
use super::{Flags, Kind, NodeId, Role, Tree};
use crate::name::Name;

struct Lowering<'s> {
    text: &'s str,
    positions: &'s Positions,
    tree: Tree,
    /// The names met so far, which spares the lock on the table that all threads share.
    names: HashMap<&'s str, Name>,
    /// The node whose children are being added.
    current: NodeId,
    depth: usize,
    /// Set on every node that is added.
    inherited: Flags,
}

pub(super) fn lower(raw: &RawTree, text: &str, positions: &Positions) -> Tree {
    let error = raw.errors.first().map(|error| positions.point(error.start));
    let tree =
        Tree { nodes: Vec::new(), text_ends: Vec::new(), texts: String::new(), depth: 0, error };
    let mut lowering = Lowering {
        text,
        positions,
        tree,
        names: HashMap::default(),
        current: NodeId::ROOT,
        depth: 0,
        inherited: Flags::NONE,
    };
    lowering.node(Kind::CompilationUnit, Role::None, 0..text.len(), |this| this.file(raw.root()));
    lowering.comments(&raw.comments);
    lowering.tree.nodes.shrink_to_fit();
    lowering.tree.texts.shrink_to_fit();
    lowering.tree
}

impl<'s> Lowering<'s> {
    /// Adds a node. `fill` gives it its name, flags and children.
    fn node(&mut self, kind: Kind, role: Role, range: Range<usize>, fill: impl FnOnce(&mut Self)) {
        self.open(kind, role, range);
        fill(self);
        self.close();
    }

    /// Makes the parent of the current node the current one.
    fn close(&mut self) {
        self.data().after = NodeId(self.tree.nodes.len() as u32);
        self.current = self.data().parent;
        self.depth -= 1;
    }

    /// Makes a new node the current one.
    fn open(&mut self, kind: Kind, role: Role, range: Range<usize>) {
        self.depth += 1;
        self.tree.depth = self.tree.depth.max(self.depth);
        let id = NodeId(self.tree.nodes.len() as u32);
        let parent = std::mem::replace(&mut self.current, id);
        let start = self.positions.point(range.start);
        self.tree.nodes.push(NodeData {
            kind,
            role,
            operator: None,
            flags: self.inherited,
            name: Name::EMPTY,
            parent,
            after: id,
            start,
            end: self.positions.point(range.end),
            name_start: start,
        });
    }

    fn data(&mut self) -> &mut NodeData {
        &mut self.tree.nodes[self.current.index()]
    }

    fn text(&self, raw: Raw<'_>) -> &'s str {
        self.text.get(raw.range()).unwrap_or_default()
    }

    fn flag_if(&mut self, holds: bool, flags: Flags) {
        if holds {
            self.data().flags |= flags;
        }
    }

    /// Names the current node by a token.
    fn name(&mut self, token: Option<Raw<'_>>) {
        if let Some(token) = token {
            let text = self.text(token);
            self.data().name = *self.names.entry(text).or_insert_with(|| Name::new(text));
            self.data().name_start = self.positions.point(token.start());
        }
    }

    /// Names the current node by the dotted name among the children of `raw`.
    fn dotted_name(&mut self, raw: Raw<'_>) {
        if let Some(name) =
            raw.rules().find(|part| matches!(part.kind(), "identifier" | "scoped_identifier"))
        {
            let identifiers = name.subtree().filter(|part| part.kind() == "identifier");
            let parts: Vec<&str> = identifiers.map(|part| self.text(part)).collect();
            self.data().name = Name::new(&parts.join("."));
        }
    }

    /// Ends the current node's text, which has been appended to the tree's texts.
    fn end_text(&mut self) {
        self.tree.text_ends.push((self.current, self.tree.texts.len() as u32));
    }

    fn comments(&mut self, comments: &[Range<usize>]) {
        let text = self.text;
        let is_doc_line = |range: &Range<usize>| {
            text[range.clone()].starts_with("///") && !text[range.clone()].starts_with("////")
        };
        let continues = |first: &Range<usize>, second: &Range<usize>| {
            is_doc_line(first)
                && is_doc_line(second)
                && text[first.end..second.start].trim_matches([' ', '\t']) == "\n"
        };
        for run in comments.chunk_by(continues) {
            let start = run[0].start;
            let comment = text[start..run[run.len() - 1].end].trim_ascii_end();
            let is_javadoc =
                is_doc_line(&run[0]) || comment.starts_with("/**") && comment != "/**/";
            self.node(Kind::Comment, Role::None, start..start + comment.len(), |this| {
                this.data().name = Name::new(if is_javadoc { "/**" } else { &comment[..2] });
                push_comment_text(comment, &mut this.tree.texts);
                this.end_text();
            });
        }
    }
}

/// The children of a block, body or file, with those that the parser skipped among them.
fn items<'r>(raw: Raw<'r>) -> Vec<Raw<'r>> {
    let mut items = Vec::new();
    let mut pending = vec![(raw.parts(), false)];
    while let Some((parts, skipped)) = pending.last_mut() {
        match parts.next() {
            Some(part) if part.kind() == "ERROR" => pending.push((part.parts(), true)),
            // Among skipped text, a lone word or semicolon is a shard of something else.
            Some(part) if *skipped && part.parts().next().is_none() => {}
            Some(part) => items.push(part),
            None => _ = pending.pop(),
        }
    }
    items
}
