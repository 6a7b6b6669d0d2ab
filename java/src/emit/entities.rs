//! Turning the resolver's types and declarations into links, so that one thing has one key in
//! every file that mentions it.

use foldhash::HashMap;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::{Emitter, Unit};
use crate::name::Name;
use crate::record::Link;
use crate::semantics::{DeclarationIndex, DeclarationKind, FileId, Origin, TypeIndex, TypeKind};
use crate::syntax::NodeId;

/// What an entity stands for.
#[derive(Clone, Copy)]
pub(super) enum Referent {
    Source {
        file: u64,
        ordinal: u32,
    },
    Type(TypeIndex),
    Member(DeclarationIndex),
    /// A type that is known by its spelling alone.
    Unknown(Name),
}

/// A link, with the key that the same thing has in every file.
type Keyed = (Link, u64);

pub(super) struct Entities {
    listed: Vec<(u64, Referent)>,
    indexes: HashMap<u64, u32>,
    ordinals: HashMap<NodeId, u32>,
    types: Vec<Option<Keyed>>,
    declarations: Vec<Option<Keyed>>,
    /// By type, the value for `has_generic_type`, once it has been needed.
    pub(super) generic_texts: Vec<Option<Name>>,
}

impl Entities {
    pub(super) fn new(unit: &Unit<'_>) -> Entities {
        Entities {
            listed: Vec::new(),
            indexes: HashMap::default(),
            ordinals: unit.declarations.iter().copied().zip(0..).collect(),
            types: vec![None; unit.resolution.types.len()],
            declarations: vec![None; unit.resolution.declarations.len()],
            generic_texts: vec![None; unit.resolution.types.len()],
        }
    }

    fn intern(&mut self, key: u64, referent: Referent) -> Keyed {
        let index = *self.indexes.entry(key).or_insert_with(|| {
            self.listed.push((key, referent));
            self.listed.len() as u32 - 1
        });
        (Link::Entity(index), key)
    }
}

fn key(scope: u64, text: impl AsRef<[u8]>) -> u64 {
    xxh3_64_with_seed(text.as_ref(), scope)
}

impl Emitter<'_> {
    /// The type without its arguments. A wildcard stands for its bound.
    pub(super) fn type_link(&mut self, index: TypeIndex) -> Option<Link> {
        Some(self.keyed_type(index)?.0)
    }

    pub(super) fn unknown_type(&mut self, name: Name) -> Link {
        self.entities
            .intern(key(TypeKind::Unresolved as u64, name.as_str()), Referent::Unknown(name))
            .0
    }

    pub(super) fn declaration_link(&mut self, index: DeclarationIndex) -> Option<Link> {
        let slot = index.0 as usize;
        if self.entities.declarations[slot].is_none() {
            self.entities.declarations[slot] = self.find_declaration(index);
        }
        Some(self.entities.declarations[slot]?.0)
    }

    fn keyed_type(&mut self, index: TypeIndex) -> Option<Keyed> {
        let slot = index.0 as usize;
        if self.entities.types[slot].is_none() {
            self.entities.types[slot] = self.find_type(index);
        }
        self.entities.types[slot]
    }

    fn find_type(&mut self, index: TypeIndex) -> Option<Keyed> {
        let info = self.meaning.type_info(index);
        let origin =
            info.declaration.map(|declaration| self.meaning.declaration(declaration).origin);
        let key = match (info.kind, origin) {
            (TypeKind::Wildcard, _) => return self.keyed_type(info.component?),
            (TypeKind::Array, _) => key(self.keyed_type(info.component?)?.1, "[]"),
            (_, Some(Origin::Here(node))) => return self.own(node),
            (_, Some(Origin::Source(file, ordinal))) => {
                return Some(self.in_source(file, ordinal.0, Referent::Type(index)));
            }
            (TypeKind::Variable, _) => {
                // Variables declared elsewhere are told apart by all that is said of them.
                let bounds = info
                    .supertypes
                    .iter()
                    .map(|&bound| self.meaning.type_info(bound).qualified_name);
                bounds.fold(key(info.kind as u64, info.simple_name.as_str()), |scope, bound| {
                    key(scope, bound.as_str())
                })
            }
            _ => key(info.kind as u64, info.qualified_name.as_str()),
        };
        Some(self.entities.intern(key, Referent::Type(index)))
    }

    fn find_declaration(&mut self, index: DeclarationIndex) -> Option<Keyed> {
        let declaration = self.meaning.declaration(index);
        match (declaration.origin, declaration.kind) {
            (Origin::Here(node), _) => self.own(node),
            (_, DeclarationKind::Class(_)) => self.keyed_type(declaration.declared_type?),
            (_, DeclarationKind::Local) => None,
            (Origin::Source(file, ordinal), _) => {
                Some(self.in_source(file, ordinal.0, Referent::Member(index)))
            }
            (Origin::Library | Origin::Implicit, _) => {
                let owner = declaration.owner.and_then(|owner| self.keyed_type(owner));
                let key = key(owner.map_or(0, |(_, key)| key), &declaration.signature);
                Some(self.entities.intern(key, Referent::Member(index)))
            }
        }
    }

    fn own(&self, node: NodeId) -> Option<Keyed> {
        let file = self.unit.file_keys[self.unit.file.0 as usize];
        let key = match self.entities.ordinals.get(&node) {
            Some(ordinal) => key(file, ordinal.to_le_bytes()),
            None => key(!file, node.0.to_le_bytes()),
        };
        Some((Link::Own(self.numbering.number(node)?), key))
    }

    fn in_source(&mut self, id: FileId, ordinal: u32, unlinked: Referent) -> Keyed {
        let file = self.unit.file_keys[id.0 as usize];
        let is_linked = self.unit.linked.is_none_or(|linked| linked.contains(&id));
        let referent = if is_linked { Referent::Source { file, ordinal } } else { unlinked };
        self.entities.intern(key(file, ordinal.to_le_bytes()), referent)
    }

    /// Writes out every entity, and so those that their descriptions mention.
    pub(super) fn list_entities(&mut self) {
        self.out.begin_entities();
        let mut next = 0;
        while let Some(&(key, referent)) = self.entities.listed.get(next as usize) {
            let link = Link::Entity(next);
            next += 1;
            match referent {
                Referent::Source { file, ordinal } => {
                    self.out.add_source_entity(file, ordinal);
                    continue;
                }
                Referent::Type(index) => self.describe_type(link, index),
                Referent::Member(index) => self.describe_member(link, index),
                Referent::Unknown(name) => self.describe_unknown(link, name),
            }
            self.out.add_external_entity(key);
        }
    }
}
