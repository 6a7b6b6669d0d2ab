//! From a syntax tree and its resolution to the rows of the schema.
//!
//! Nothing here recurses over the tree: nodes are visited in the order of their numbers.

mod attributes;
mod bindings;
mod entities;
mod kinds;
mod library;
mod meaning;
mod modifiers;
mod numbering;
mod structure;
mod types;

use foldhash::HashSet;

use crate::name::Name;
use crate::record::{Cell, Link, Recorder, Section, push_varint};
use crate::schema::{KindSet, Relation};
use crate::semantics::{FileId, Resolution};
use crate::syntax::{Node, NodeId, Role, Tree};
use entities::Entities;
use meaning::Meaning;
use numbering::Numbering;
use structure::Surroundings;

/// A resolved file, and how it names the others.
pub(crate) struct Unit<'u> {
    pub(crate) file: FileId,
    pub(crate) tree: &'u Tree,
    pub(crate) resolution: &'u Resolution,
    /// The node of each ordinal of the file's outline.
    pub(crate) declarations: &'u [NodeId],
    /// The key by which records name each file of the program.
    pub(crate) file_keys: &'u [u64],
    /// The only files whose records will be linked with this one, if not all. The declarations of
    /// the others are described as a library's are.
    pub(crate) linked: Option<&'u [FileId]>,
    /// Whether marks with any text are left out, and not only bare ones.
    pub(crate) is_example: bool,
}

struct Emitter<'u> {
    unit: &'u Unit<'u>,
    meaning: &'u Meaning<'u>,
    numbering: &'u Numbering,
    package: Name,
    out: Recorder,
    entities: Entities,
    /// By number, what surrounds the children of each node so far.
    surroundings: Vec<Surroundings>,
    calls: HashSet<(Link, Link)>,
}

/// The node whose rows are being written.
#[derive(Clone, Copy)]
struct Subject<'u> {
    node: Node<'u>,
    link: Link,
    kinds: KindSet,
    around: Surroundings,
}

/// Records a file's rows, and also gives the number of its nodes.
pub(crate) fn emit(unit: &Unit<'_>) -> (Recorder, u32) {
    let meaning = Meaning::new(unit.resolution, unit.tree);
    let numbering = Numbering::new(unit.tree, &meaning, unit.is_example);
    let mut emitter = Emitter {
        unit,
        meaning: &meaning,
        numbering: &numbering,
        package: unit.tree.root().child(Role::Package).map_or(Name::EMPTY, Node::name),
        out: Recorder::new(),
        entities: Entities::new(unit),
        surroundings: Vec::with_capacity(numbering.entries.len()),
        calls: HashSet::default(),
    };
    (0..numbering.entries.len()).for_each(|number| emitter.node(number));
    emitter.overrides();
    emitter.list_entities();
    for &declaration in unit.declarations {
        let number = numbering.number(declaration).map_or(0, |number| number + 1);
        push_varint(emitter.out.bytes(Section::DECLARATIONS), number.into());
    }
    (emitter.out, numbering.entries.len() as u32)
}

impl<'u> Emitter<'u> {
    fn node(&mut self, number: usize) {
        let entry = &self.numbering.entries[number];
        let node = self.unit.tree.node(entry.node);
        let (main_kind, kinds) = kinds::classify(node, self.meaning);
        let around = self.surroundings.get(entry.parent as usize).copied().unwrap_or_default();
        let subject = Subject { node, link: Link::Own(number as u32), kinds, around };
        self.surroundings.push(around.inside(&subject));
        self.kinds(subject.link, kinds);
        self.places(&subject, main_kind);
        self.nesting(&subject, entry);
        self.parts(&subject);
        self.attributes(&subject);
        self.types(&subject);
        self.bindings(&subject);
    }

    fn link(&self, node: Node<'_>) -> Option<Link> {
        self.numbering.number(node.id()).map(Link::Own)
    }

    fn kinds(&mut self, link: Link, kinds: KindSet) {
        kinds.iter().for_each(|kind| self.out.row(kind, &[link.into()]));
    }

    fn attribute<'t>(&mut self, relation: Relation, link: Link, value: impl Into<Cell<'t>>) {
        self.out.row(relation, &[link.into(), value.into()]);
    }

    /// Adds a pair, if both ends exist, to `relation` and to the more general ones. The two most
    /// general have pairs that no specific one has, and are filled on their own.
    fn edge(&mut self, relation: Relation, from: Link, to: Option<Link>) {
        let Some(to) = to else { return };
        let general = |relation: &Relation| {
            relation
                .general()
                .filter(|general| !matches!(general, Relation::HasChild | Relation::SubtypeOf))
        };
        for relation in std::iter::successors(Some(relation), general) {
            self.out.row(relation, &[from.into(), to.into()]);
        }
    }

    fn positioned(&mut self, relation: Relation, from: Link, position: usize, to: Option<Link>) {
        if let Some(to) = to {
            self.out.row(relation, &[from.into(), Cell::Number(position as u32), to.into()]);
        }
    }
}
