//! The Java schema: every relation, its columns and its meaning, as data.
//!
//! Saved queries depend on it, so relations may be added but never renamed or changed.

mod kinds;
mod manual;
mod relations;

use std::sync::{Arc, LazyLock};

use squid_dl_facts::{self as facts, Column, Definition, Dialect, Primitive, Schema};

use kinds::KindInfo;
pub(crate) use kinds::{KINDS, NodeKind};
pub use manual::schema_manual;
use relations::RelationInfo;
pub(crate) use relations::{Domain, RELATIONS, Relation};

/// The Datalog type of every column that holds a construct, a declaration or a type.
pub const NODE_TYPE: &str = "Node";

/// The relations whose text is the user's own, and so may hold tabs, quotes and line breaks.
const QUOTED: [Relation; 3] = [Relation::HasPath, Relation::HasValue, Relation::HasText];

/// The declarations of all Java relations.
///
/// The kinds come first: unary relations, each a `subset_of` its parents. A node column
/// `references` the most specific kind that all its values have. A specific edge is a `subset_of`
/// the general edge with the same columns.
pub fn schema() -> &'static Arc<Schema> {
    static SCHEMA: LazyLock<Arc<Schema>> = LazyLock::new(|| {
        let mut schema = Schema::new();
        schema.add_type(NODE_TYPE, Definition::Subtype(Primitive::Number.name().into()));
        let declarations =
            KINDS.iter().map(declare_kind).chain(RELATIONS.iter().map(declare_relation));
        declarations.for_each(|relation| schema.add_relation(relation));
        Arc::new(schema)
    });
    &SCHEMA
}

/// A position in the schema's list of relations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TableId(pub(crate) usize);

impl TableId {
    pub(crate) const COUNT: usize = KINDS.len() + RELATIONS.len();
}

impl From<NodeKind> for TableId {
    fn from(kind: NodeKind) -> TableId {
        TableId(kind as usize)
    }
}

impl From<Relation> for TableId {
    fn from(relation: Relation) -> TableId {
        TableId(KINDS.len() + relation as usize)
    }
}

impl TableId {
    pub(crate) fn domains(self) -> Vec<Domain> {
        match self.0.checked_sub(KINDS.len()) {
            Some(relation) => {
                RELATIONS[relation].columns.iter().map(|&(_, domain)| domain).collect()
            }
            None => vec![Domain::Nodes(&[NodeKind::Node])],
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self.0.checked_sub(KINDS.len()) {
            Some(relation) => RELATIONS[relation].name,
            None => KINDS[self.0].name,
        }
    }
}

impl NodeKind {
    /// The kind at this position of the schema, if that is a kind.
    pub(crate) fn at(position: usize) -> Option<NodeKind> {
        KINDS.get(position).map(|info| info.kind)
    }

    pub(crate) fn name(self) -> &'static str {
        KINDS[self as usize].name
    }

    /// This kind and all that it implies.
    #[inline]
    pub(crate) fn lineage(self) -> KindSet {
        LINEAGES[self as usize]
    }
}

impl Relation {
    #[inline]
    pub(crate) fn general(self) -> Option<Relation> {
        RELATIONS[self as usize].general
    }
}

/// A set of kinds.
#[derive(Clone, Copy, Default)]
pub(crate) struct KindSet([u64; KINDS.len().div_ceil(64)]);

static LINEAGES: [KindSet; KINDS.len()] = {
    let mut lineages = [KindSet([0; _]); _];
    let mut kind = 0;
    while kind < KINDS.len() {
        lineages[kind].0[kind / 64] = 1 << (kind % 64);
        let mut parent = 0;
        while parent < KINDS[kind].parents.len() {
            lineages[kind] = lineages[kind].union(lineages[KINDS[kind].parents[parent] as usize]);
            parent += 1;
        }
        kind += 1;
    }
    lineages
};

impl KindSet {
    #[inline]
    const fn union(mut self, other: KindSet) -> KindSet {
        let mut word = 0;
        while word < self.0.len() {
            self.0[word] |= other.0[word];
            word += 1;
        }
        self
    }

    /// Adds `kind` and all that it implies, if `holds`.
    #[inline]
    pub(crate) fn add_if(&mut self, holds: bool, kind: NodeKind) {
        if holds {
            *self = self.union(kind.lineage());
        }
    }

    #[inline]
    pub(crate) fn has(self, kind: NodeKind) -> bool {
        self.0[kind as usize / 64] >> (kind as usize % 64) & 1 == 1
    }

    /// The kinds, each after its parents.
    pub(crate) fn iter(self) -> impl Iterator<Item = NodeKind> {
        self.0.into_iter().enumerate().flat_map(|(word, mut bits)| {
            std::iter::from_fn(move || {
                let bit = (bits != 0).then(|| bits.trailing_zeros())?;
                bits &= bits - 1;
                Some(KINDS[word * 64 + bit as usize].kind)
            })
        })
    }
}

fn declare_kind(kind: &KindInfo) -> facts::Relation {
    let column = Column::new("node", NODE_TYPE, Primitive::Number);
    let mut relation = facts::Relation::new(kind.name, [column]).with_key([0]).with_doc(kind.doc);
    relation.subset_of = kind.parents.iter().map(|parent| parent.name().into()).collect();
    relation
}

fn declare_relation(info: &RelationInfo) -> facts::Relation {
    let columns = info.columns.iter().map(|&(name, domain)| {
        let column = match domain {
            Domain::Nodes(kinds) => Column::new(name, NODE_TYPE, Primitive::Number)
                .referencing(common_kind(kinds).name()),
            Domain::Number => Column::number(name),
            Domain::Text => Column::symbol(name),
        };
        column.with_doc(manual::describe(domain))
    });
    let mut relation = facts::Relation::new(info.name, columns).with_doc(info.doc);
    if info.keyed {
        relation.keys.push(vec![0]);
    } else if info.columns[1].1 == Domain::Number {
        relation.keys.push(vec![0, 1]);
    }
    if let Some(general) = info.general.filter(|_| info.columns.len() == 2) {
        relation.subset_of.push(TableId::from(general).name().into());
    }
    if QUOTED.contains(&info.relation) {
        relation.dialect = Dialect::quoted();
    }
    relation
}

/// The most specific kind that each of `kinds` implies.
fn common_kind(kinds: &[NodeKind]) -> NodeKind {
    let shared = |candidate: &NodeKind| kinds.iter().all(|kind| kind.lineage().has(*candidate));
    kinds[0].lineage().iter().filter(shared).last().unwrap_or(NodeKind::Node)
}
