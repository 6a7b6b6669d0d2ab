//! Which nodes of the tree are nodes of the facts, and their numbers.
//!
//! Comments take their places among the code. Package qualifiers, marks and whatever is not
//! written get no number.

use std::iter::Peekable;

use foldhash::HashMap;

use super::meaning::Meaning;
use crate::example::mark_text;
use crate::syntax::{Flags, Kind, Node, NodeId, Point, Tree};

/// The parent of the file.
const NONE: u32 = u32::MAX;

pub(super) struct Entry {
    pub(super) node: NodeId,
    pub(super) parent: u32,
    /// The last node inside this one, or this one.
    pub(super) last: u32,
    /// The documentation comment that stands before it.
    pub(super) javadoc: Option<u32>,
}

pub(super) struct Numbering {
    pub(super) entries: Vec<Entry>,
    numbers: Vec<u32>,
}

struct Walk<'t, C: Iterator<Item = Node<'t>>> {
    numbering: Numbering,
    comments: Peekable<C>,
    /// The nodes that the walk is inside, with their numbers.
    open: Vec<(Node<'t>, u32)>,
}

impl Numbering {
    pub(super) fn new(tree: &Tree, meaning: &Meaning<'_>, is_example: bool) -> Numbering {
        // In real code, `// Target host` is a comment like any other.
        let is_mark = |comment: &Node<'_>| {
            let rest = mark_text(comment.literal()).filter(|_| comment.name() == "//");
            rest.is_some_and(|rest| is_example || !rest.contains(char::is_alphabetic))
        };
        let mut walk = Walk {
            numbering: Numbering {
                entries: Vec::with_capacity(tree.len()),
                numbers: vec![NONE; tree.len()],
            },
            comments: tree.comments().filter(|comment| !is_mark(comment)).peekable(),
            open: Vec::new(),
        };
        walk.enter(tree.root(), None);
        let mut annotations = HashMap::default();
        for top in top_level(tree) {
            let mut next = top.id();
            while next < top.after() {
                let node = tree.node(next);
                next = NodeId(next.0 + 1);
                if node.has(Flags::IMPLICIT) || meaning.names_package(node) {
                    // The variables of `@A int x, y;` share the annotation that was written.
                    if let Some(&written) = annotations.get(&node.start()) {
                        walk.numbering.numbers[node.id().index()] = written;
                    }
                    next = node.after();
                    continue;
                }
                if is_case_value(node) {
                    continue;
                }
                let number = walk.visit(node);
                if node.kind() == Kind::Annotation {
                    annotations.insert(node.start(), number);
                }
            }
        }
        while !walk.open.is_empty() {
            walk.leave();
        }
        walk.numbering
    }

    pub(super) fn number(&self, node: NodeId) -> Option<u32> {
        Some(self.numbers[node.index()]).filter(|&number| number != NONE)
    }
}

/// Whether a node is the `x;` of `case 1 -> x;` in a switch expression, which is no statement.
pub(super) fn is_case_value(node: Node<'_>) -> bool {
    let switch = || node.parent().filter(|case| case.has(Flags::ARROW))?.parent();
    node.kind() == Kind::ExpressionStatement
        && switch().is_some_and(|switch| switch.kind() == Kind::SwitchExpression)
}

/// The outermost nodes that are written, in the order of the text.
fn top_level(tree: &Tree) -> Vec<Node<'_>> {
    let mut pending: Vec<Node<'_>> = tree.root().children().collect();
    let mut written = Vec::new();
    while let Some(node) = pending.pop() {
        if node.has(Flags::IMPLICIT) { pending.extend(node.children()) } else { written.push(node) }
    }
    written.sort_by_key(|node| (node.start(), node.id()));
    written
}

impl<'t, C: Iterator<Item = Node<'t>>> Walk<'t, C> {
    fn visit(&mut self, node: Node<'t>) -> u32 {
        let is_outside =
            |(open, _): &(Node<'_>, u32)| !(open.id()..open.after()).contains(&node.id());
        while self.open.last().is_some_and(is_outside) {
            self.leave();
        }
        let javadoc = self.comments_before(node.start());
        self.enter(node, javadoc)
    }

    fn enter(&mut self, node: Node<'t>, javadoc: Option<u32>) -> u32 {
        let number = self.add(node, javadoc);
        self.open.push((node, number));
        number
    }

    fn leave(&mut self) {
        if let Some(&(node, number)) = self.open.last() {
            self.comments_before(node.end());
            self.numbering.entries[number as usize].last = self.numbering.entries.len() as u32 - 1;
            self.open.pop();
        }
    }

    /// Numbers the comments that start before `point`, and gives the last that is Javadoc.
    fn comments_before(&mut self, point: Point) -> Option<u32> {
        let mut javadoc = None;
        while let Some(comment) = self.comments.next_if(|comment| comment.start() < point) {
            let number = self.add(comment, None);
            javadoc = (comment.name() == "/**").then_some(number).or(javadoc);
        }
        javadoc
    }

    fn add(&mut self, node: Node<'t>, javadoc: Option<u32>) -> u32 {
        let number = self.numbering.entries.len() as u32;
        let parent = self.open.last().map_or(NONE, |&(_, number)| number);
        self.numbering.entries.push(Entry { node: node.id(), parent, last: number, javadoc });
        self.numbering.numbers[node.id().index()] = number;
        number
    }
}
