//! The modifiers that a declaration has without their being written.

use crate::syntax::{Flags, Kind, Node, Role};

/// Whether a node is a member of a type or stands at the top of a file.
pub(super) fn is_member(node: Node<'_>) -> bool {
    node.role() == Role::Member || node.kind() == Kind::RecordComponent
}

pub(super) fn is_package_private(modifiers: Flags) -> bool {
    !modifiers.has(Flags::PUBLIC | Flags::PROTECTED | Flags::PRIVATE)
}

pub(super) fn effective_modifiers(node: Node<'_>) -> Flags {
    let owner = node.parent().map_or(Kind::CompilationUnit, Node::kind);
    let in_interface =
        matches!(owner, Kind::Interface | Kind::AnnotationType) && node.role() == Role::Member;
    let only_if = |holds: bool, flags: Flags| if holds { flags } else { Flags::NONE };
    let is_static = only_if(owner != Kind::CompilationUnit, Flags::STATIC);
    let implied = match node.kind() {
        Kind::Class => only_if(in_interface, Flags::STATIC),
        Kind::Interface | Kind::AnnotationType => is_static | Flags::ABSTRACT,
        Kind::Record => is_static | Flags::FINAL,
        Kind::Enum => {
            let has_body = |member: Node<'_>| {
                member.kind() == Kind::EnumConstant && member.child(Role::Body).is_some()
            };
            is_static | only_if(!node.children().any(has_body), Flags::FINAL)
        }
        Kind::EnumConstant => Flags::PUBLIC | Flags::STATIC | Flags::FINAL,
        Kind::Field => only_if(in_interface, Flags::STATIC | Flags::FINAL),
        Kind::Method => only_if(
            in_interface && !node.has(Flags::DEFAULT | Flags::STATIC | Flags::PRIVATE),
            Flags::ABSTRACT,
        ),
        Kind::Constructor => only_if(owner == Kind::Enum, Flags::PRIVATE),
        Kind::RecordComponent => Flags::PRIVATE | Flags::FINAL,
        Kind::LocalVariable => only_if(node.role() == Role::Resource, Flags::FINAL),
        Kind::Parameter => only_if(
            node.child(Role::Type).is_some_and(|written| written.kind() == Kind::UnionType),
            Flags::FINAL,
        ),
        _ => Flags::NONE,
    };
    node.flags() | implied | only_if(in_interface && !node.has(Flags::PRIVATE), Flags::PUBLIC)
}
