//! The syntax tree of one file: a flat array of nodes in pre-order.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Flags, Kind, Operator, Role};
use crate::name::Name;

/// The number of a node within its file. A node's descendants follow it without a gap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct NodeId(pub(crate) u32);

impl NodeId {
    pub(crate) const ROOT: NodeId = NodeId(0);

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A line and a column, both from 1. Columns count characters.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub(crate) struct Point {
    pub(crate) line: u32,
    pub(crate) column: u32,
}

#[derive(Clone, Copy)]
pub(super) struct NodeData {
    pub(super) kind: Kind,
    pub(super) role: Role,
    pub(super) operator: Option<Operator>,
    pub(super) flags: Flags,
    pub(super) name: Name,
    pub(super) parent: NodeId,
    /// One past the last descendant.
    pub(super) after: NodeId,
    pub(super) start: Point,
    pub(super) end: Point,
    pub(super) name_start: Point,
}

/// A parsed file. It holds no source text and nothing of the parser's.
pub(crate) struct Tree {
    pub(super) nodes: Vec<NodeData>,
    /// The literals and comments in order, each with the end of its text in `texts`.
    pub(super) text_ends: Vec<(NodeId, u32)>,
    pub(super) texts: String,
    pub(super) depth: usize,
    pub(super) error: Option<Point>,
}

impl Tree {
    pub(crate) fn root(&self) -> Node<'_> {
        self.node(NodeId::ROOT)
    }

    #[inline]
    pub(crate) fn node(&self, id: NodeId) -> Node<'_> {
        Node { tree: self, id }
    }

    /// The number of nodes, comments included.
    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The comments, in the order of the text.
    pub(crate) fn comments(&self) -> impl Iterator<Item = Node<'_>> {
        (self.nodes[0].after.0..self.nodes.len() as u32).map(|id| self.node(NodeId(id)))
    }

    /// The number of nodes on the longest path from the root.
    pub(crate) fn depth(&self) -> usize {
        self.depth
    }

    /// The first place that could neither be parsed nor mended.
    pub(crate) fn error(&self) -> Option<Point> {
        self.error
    }
}

/// A node together with its tree.
#[derive(Clone, Copy)]
pub(crate) struct Node<'t> {
    tree: &'t Tree,
    id: NodeId,
}

impl<'t> Node<'t> {
    #[inline]
    fn data(self) -> &'t NodeData {
        &self.tree.nodes[self.id.index()]
    }

    #[inline]
    pub(crate) fn id(self) -> NodeId {
        self.id
    }

    #[inline]
    pub(crate) fn kind(self) -> Kind {
        self.data().kind
    }

    #[inline]
    pub(crate) fn role(self) -> Role {
        self.data().role
    }

    /// The name that the node declares or uses, or [`Name::EMPTY`].
    #[inline]
    pub(crate) fn name(self) -> Name {
        self.data().name
    }

    #[inline]
    pub(crate) fn flags(self) -> Flags {
        self.data().flags
    }

    /// Whether any of `flags` is set.
    #[inline]
    pub(crate) fn has(self, flags: Flags) -> bool {
        self.flags().has(flags)
    }

    #[inline]
    pub(crate) fn operator(self) -> Option<Operator> {
        self.data().operator
    }

    /// A literal's value: a string or character without quotes and with its escapes decoded, an
    /// integer in decimal, anything else as written. For a comment, its text; otherwise empty.
    pub(crate) fn literal(self) -> &'t str {
        let ends = &self.tree.text_ends;
        let Ok(at) = ends.binary_search_by_key(&self.id, |&(id, _)| id) else {
            return "";
        };
        let start = at.checked_sub(1).map_or(0, |before| ends[before].1);
        &self.tree.texts[start as usize..ends[at].1 as usize]
    }

    #[inline]
    pub(crate) fn start(self) -> Point {
        self.data().start
    }

    /// The place just after the node's last character.
    #[inline]
    pub(crate) fn end(self) -> Point {
        self.data().end
    }

    /// Where the name is written, or else where the node starts.
    #[inline]
    pub(crate) fn name_start(self) -> Point {
        self.data().name_start
    }

    #[inline]
    pub(crate) fn parent(self) -> Option<Node<'t>> {
        (self.id != NodeId::ROOT).then(|| self.tree.node(self.data().parent))
    }

    /// The parent, its parent, and so on to the root.
    pub(crate) fn ancestors(self) -> impl Iterator<Item = Node<'t>> {
        std::iter::successors(self.parent(), |node| node.parent())
    }

    /// The number after that of the last descendant.
    #[inline]
    pub(crate) fn after(self) -> NodeId {
        self.data().after
    }

    #[inline]
    pub(crate) fn children(self) -> Children<'t> {
        Children { tree: self.tree, next: NodeId(self.id.0 + 1), after: self.after() }
    }

    pub(crate) fn children_in(self, role: Role) -> impl Iterator<Item = Node<'t>> + Clone {
        self.children().filter(move |child| child.role() == role)
    }

    /// The first child in this role.
    pub(crate) fn child(self, role: Role) -> Option<Node<'t>> {
        self.children_in(role).next()
    }

    /// This node and everything under it, in pre-order.
    pub(crate) fn subtree(self) -> impl Iterator<Item = Node<'t>> {
        (self.id.0..self.after().0).map(move |id| self.tree.node(NodeId(id)))
    }
}

/// Prints `Kind name(Role: child, ...)`.
impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.kind())?;
        let operator = self.operator().map_or("", Operator::text);
        for text in [self.name().as_str(), operator, self.literal()] {
            if !text.is_empty() {
                write!(f, " {text}")?;
            }
        }
        let mut separator = "(";
        for child in self.children() {
            write!(f, "{separator}{:?}: {child:?}", child.role())?;
            separator = ", ";
        }
        f.write_str(if separator == "(" { "" } else { ")" })
    }
}

/// The children of a node, in order.
#[derive(Clone)]
pub(crate) struct Children<'t> {
    tree: &'t Tree,
    next: NodeId,
    after: NodeId,
}

impl<'t> Iterator for Children<'t> {
    type Item = Node<'t>;

    #[inline]
    fn next(&mut self) -> Option<Node<'t>> {
        let child = (self.next < self.after).then(|| self.tree.node(self.next))?;
        self.next = child.after();
        Some(child)
    }
}
