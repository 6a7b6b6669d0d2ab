//! The types of nodes, and the supertypes of declarations.

use foldhash::HashSet;
use smallvec::{SmallVec, smallvec};

use super::attributes::parameters;
use super::{Emitter, Subject};
use crate::name::Name;
use crate::record::Link;
use crate::schema::{NodeKind as K, Relation as R};
use crate::semantics::{ClassKind, DeclarationKind, TypeIndex};
use crate::syntax::{Kind, Node, Role};

impl Emitter<'_> {
    pub(super) fn types(&mut self, &Subject { node, link, kinds, .. }: &Subject<'_>) {
        if [K::Expression, K::TypeReference, K::Variable].into_iter().any(|kind| kinds.has(kind)) {
            self.node_type(R::HasType, link, node);
        }
        match node.kind() {
            Kind::Method | Kind::Constructor => self.callable_types(node, link),
            Kind::Annotation | Kind::RecordPattern => {
                self.written_types(R::HasType, link, node, Role::Type)
            }
            Kind::Catch => node
                .children_in(Role::Parameter)
                .for_each(|caught| self.written_types(R::Catches, link, caught, Role::Type)),
            Kind::InstanceOf => self.written_types(
                R::TestsType,
                link,
                node.child(Role::Pattern).unwrap_or(node),
                Role::Type,
            ),
            Kind::Wildcard => {
                self.written_types(R::HasBound, link, node, Role::Extends);
                self.written_types(R::HasLowerBound, link, node, Role::SuperBound);
            }
            Kind::TypeParameter => self.written_types(R::HasBound, link, node, Role::Bound),
            Kind::AnonymousClass => self.anonymous_supertype(node, link),
            kind if kind.is_type_declaration() => {
                self.written_types(R::Extends, link, node, Role::Extends);
                self.written_types(R::Implements, link, node, Role::Implements);
                self.written_types(R::Permits, link, node, Role::Permits);
            }
            _ => {}
        }
        if let Some(info) = self
            .meaning
            .type_info_of(node)
            .filter(|_| kinds.has(K::Type) && !kinds.has(K::AnonymousClass))
        {
            self.all_supertypes(link, &info.supertypes);
        }
    }

    /// The type of a node without its arguments.
    fn erased_type(&mut self, node: Node<'_>) -> Option<Link> {
        match self.meaning.type_of(node) {
            Some(index) => self.type_link(index),
            None => self.meaning.names_type(node).then(|| self.unknown_type(node.name())),
        }
    }

    fn node_type(&mut self, relation: R, link: Link, node: Node<'_>) {
        for alternative in alternatives(node) {
            let erased = self.erased_type(alternative);
            self.edge(relation, link, erased);
        }
        self.meaning.type_of(node).into_iter().for_each(|index| self.type_arguments(link, index));
    }

    /// Joins `link` to each type that is written in this role.
    fn written_types(&mut self, relation: R, link: Link, owner: Node<'_>, role: Role) {
        for written in owner.children_in(role).flat_map(alternatives) {
            let erased = self.erased_type(written);
            self.edge(relation, link, erased);
        }
    }

    pub(super) fn type_arguments(&mut self, link: Link, index: TypeIndex) {
        let info = self.meaning.type_info(index);
        let mut seen: SmallVec<[Option<Link>; 4]> = SmallVec::new();
        for (position, &argument) in info.arguments.iter().enumerate() {
            let argument = self.type_link(argument);
            self.positioned(R::TypeArgumentAt, link, position, argument);
            if !seen.contains(&argument) {
                seen.push(argument);
                self.edge(R::HasTypeArgument, link, argument);
            }
        }
        let text = *self.entities.generic_texts[index.0 as usize]
            .get_or_insert_with(|| generic_text(&info.text));
        self.name(R::HasGenericType, link, text);
    }

    fn callable_types(&mut self, node: Node<'_>, link: Link) {
        if node.kind() == Kind::Method {
            self.node_type(R::HasReturnType, link, node);
        }
        for (position, parameter) in parameters(node).enumerate() {
            let erased = self.erased_type(parameter);
            self.positioned(R::ParameterTypeAt, link, position, erased);
        }
        self.written_types(R::Throws, link, node, Role::Throws);
    }

    fn anonymous_supertype(&mut self, class: Node<'_>, link: Link) {
        let Some(base) = class.parent().and_then(|creation| self.meaning.type_of(creation)) else {
            return;
        };
        let kind = self
            .meaning
            .type_info(base)
            .declaration
            .map(|index| self.meaning.declaration(index).kind);
        let is_interface = matches!(
            kind,
            Some(DeclarationKind::Class(ClassKind::Interface | ClassKind::Annotation))
        );
        self.all_supertypes(link, &[base]);
        let base = self.type_link(base);
        self.edge(if is_interface { R::Implements } else { R::Extends }, link, base);
    }

    pub(super) fn all_supertypes(&mut self, link: Link, direct: &[TypeIndex]) {
        let mut pending = direct.to_vec();
        let mut seen = HashSet::from_iter([link]);
        while let Some(index) = pending.pop() {
            if let Some(supertype) =
                self.type_link(index).filter(|&supertype| seen.insert(supertype))
            {
                self.attribute(R::SubtypeOf, link, supertype);
                pending.extend(&self.meaning.type_info(index).supertypes);
            }
        }
    }
}

/// The members of the `A | B` or `A & B` that a node is or has as its type, or else the node.
fn alternatives(node: Node<'_>) -> SmallVec<[Node<'_>; 2]> {
    let written = match node.kind() {
        Kind::Parameter | Kind::Cast => node.child(Role::Type).unwrap_or(node),
        _ => node,
    };
    match written.kind() {
        Kind::UnionType | Kind::IntersectionType => written.children().collect(),
        _ => smallvec![node],
    }
}

/// `List<Entry<K, V>>` for `java.util.List<java.util.Map.Entry<K,V>>`; nothing for a plain type.
fn generic_text(qualified: &str) -> Name {
    if !qualified.contains('<') {
        return Name::EMPTY;
    }
    let pieces = qualified.split_inclusive(['.', '<', ',', ' ', '>']);
    let simple: String = pieces.filter(|piece| !piece.ends_with('.') || *piece == ".").collect();
    Name::new(&simple.replace(", ", ",").replace(',', ", "))
}
