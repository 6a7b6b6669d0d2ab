//! Declarations before any name in them is resolved: the form that sources and class files share.
//!
//! Types are spelled in the signature grammar of class files (JVMS 4.7.9.1). A source's signatures
//! hold names as written, so `Map.Entry<K, int[]>` is `LMap.Entry<LK;[I>;`.

use serde::{Deserialize, Serialize};

use crate::name::Name;
use crate::syntax::Flags;

/// The name under which constructors are listed.
pub(super) const CONSTRUCTOR: &str = "<init>";

/// The number of a declaration within its file's outline. No edit to a body changes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct Ordinal(pub(crate) u32);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum ClassKind {
    #[default]
    Class,
    Interface,
    Enum,
    Record,
    Annotation,
}

impl ClassKind {
    pub(crate) fn is_interface(self) -> bool {
        matches!(self, Self::Interface | Self::Annotation)
    }
}

/// A class and its members. Flags include the modifiers that the language implies.
#[derive(Clone, Debug, Default, Hash, Serialize, Deserialize)]
pub(crate) struct ClassDeclaration {
    /// Empty for an anonymous class and for that of a compact source file.
    pub(super) name: Name,
    pub(super) kind: ClassKind,
    pub(super) flags: Flags,
    /// The type parameters, the superclass, then the interfaces.
    pub(super) signature: Box<str>,
    pub(super) fields: Vec<MemberDeclaration>,
    pub(super) methods: Vec<MemberDeclaration>,
    pub(super) member_classes: Vec<Name>,
    pub(super) ordinal: Option<Ordinal>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) enum MemberKind {
    Plain,
    /// A final field whose initializer has the form of a constant expression.
    Constant,
    EnumConstant,
    /// The field of a record component.
    Component,
}

/// A field, method or constructor.
#[derive(Clone, Debug, Hash, Serialize, Deserialize)]
pub(super) struct MemberDeclaration {
    pub(super) name: Name,
    pub(super) kind: MemberKind,
    pub(super) flags: Flags,
    pub(super) signature: Box<str>,
    /// `None` for a member that no source spells out.
    pub(super) ordinal: Option<Ordinal>,
}

/// What `import module` needs to know.
#[derive(Clone, Debug, Default, Hash, Serialize, Deserialize)]
pub(crate) struct ModuleDeclaration {
    pub(super) name: Name,
    /// The packages exported to everyone.
    pub(super) exports: Vec<Name>,
    /// The modules required transitively.
    pub(super) requires: Vec<Name>,
}
