//! A resolution, asked node by node.

use crate::semantics::{
    Declaration, DeclarationIndex, DeclarationKind, Resolution, TypeIndex, TypeInfo, TypeKind,
};
use crate::syntax::{Kind, Node, Role, Tree};

pub(super) struct Meaning<'r> {
    resolution: &'r Resolution,
    unresolved: Vec<bool>,
    packages: Vec<bool>,
}

impl<'r> Meaning<'r> {
    pub(super) fn new(resolution: &'r Resolution, tree: &Tree) -> Self {
        let [unresolved, packages] = [&resolution.unresolved, &resolution.packages].map(|nodes| {
            let mut marked = vec![false; tree.len()];
            nodes.iter().for_each(|node| marked[node.index()] = true);
            marked
        });
        Meaning { resolution, unresolved, packages }
    }

    pub(super) fn type_of(&self, node: Node<'_>) -> Option<TypeIndex> {
        *self.resolution.node_types.get(node.id().index())?
    }

    pub(super) fn type_info(&self, index: TypeIndex) -> &'r TypeInfo {
        &self.resolution.types[index.0 as usize]
    }

    pub(super) fn type_info_of(&self, node: Node<'_>) -> Option<&'r TypeInfo> {
        self.type_of(node).map(|index| self.type_info(index))
    }

    pub(super) fn target(&self, node: Node<'_>) -> Option<DeclarationIndex> {
        *self.resolution.targets.get(node.id().index())?
    }

    pub(super) fn declaration(&self, index: DeclarationIndex) -> &'r Declaration {
        &self.resolution.declarations[index.0 as usize]
    }

    pub(super) fn target_kind(&self, node: Node<'_>) -> Option<DeclarationKind> {
        self.target(node).map(|index| self.declaration(index).kind)
    }

    pub(super) fn is_unresolved(&self, node: Node<'_>) -> bool {
        self.unresolved[node.id().index()]
    }

    /// Whether a name that stands where an expression could is a type's. For an unknown name
    /// before a dot, only its spelling can tell.
    pub(super) fn names_type(&self, node: Node<'_>) -> bool {
        if !matches!(node.kind(), Kind::Identifier | Kind::FieldAccess)
            || node.role() != Role::Qualifier
        {
            return false;
        }
        let is_named_type = |kind| {
            self.type_info_of(node)
                .is_some_and(|info| info.kind == kind && info.simple_name == node.name())
        };
        match self.target_kind(node) {
            Some(DeclarationKind::Class(_)) => true,
            Some(_) => is_named_type(TypeKind::Variable),
            None if node.parent().is_some_and(|parent| parent.kind() == Kind::ArrayAccess) => false,
            None => is_named_type(TypeKind::Unresolved) || looks_like_type(node.name().as_str()),
        }
    }

    /// Whether a qualifier names a package, or seems to because an unknown type follows it.
    pub(super) fn names_package(&self, node: Node<'_>) -> bool {
        let qualifies_type =
            |parent: Node<'_>| parent.kind() == Kind::ClassType || self.names_type(parent);
        let seems_package = || {
            matches!(node.kind(), Kind::Identifier | Kind::FieldAccess | Kind::ClassType)
                && self.target(node).is_none()
                && node.name().as_str().starts_with(char::is_lowercase)
                && node.parent().is_some_and(qualifies_type)
        };
        node.role() == Role::Qualifier && (self.packages[node.id().index()] || seems_package())
    }
}

/// `Log` and `A`, but neither `log` nor `LOG`.
fn looks_like_type(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && (name.len() == 1 || name.contains(char::is_lowercase))
}
