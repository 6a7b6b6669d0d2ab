//! What resolving one file yields: plain data that no longer needs the class table.

use super::declarations::{ClassKind, Ordinal};
use super::dependencies::Dependencies;

use super::program::FileId;
use crate::name::Name;
use crate::syntax::{Flags, NodeId};

/// An index into [`Resolution::types`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TypeIndex(pub(crate) u32);

/// An index into [`Resolution::declarations`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct DeclarationIndex(pub(crate) u32);

/// The meaning of one file's nodes.
#[derive(Debug, Default)]
pub(crate) struct Resolution {
    /// Every type that the other fields mention.
    pub(crate) types: Vec<TypeInfo>,
    /// Every declaration that the other fields mention.
    pub(crate) declarations: Vec<Declaration>,
    /// By node: the static type of an expression, the meaning of a written type, the declared type
    /// of a variable (inferred for `var` and lambda parameters), the result type of a method, the
    /// type that a class declares. A class body's `new` has the type that it extends.
    pub(crate) node_types: Vec<Option<TypeIndex>>,
    /// By node: the declaration behind a name, field access, call, `new`, enum constant, method
    /// reference, written type, annotation or import.
    pub(crate) targets: Vec<Option<DeclarationIndex>>,
    /// Each class declared here, anonymous ones included, with each direct supertype, in the order
    /// of [`TypeInfo::supertypes`].
    pub(crate) supertypes: Vec<(NodeId, TypeIndex)>,
    /// Each method declared here, with every method that it overrides, directly or not.
    pub(crate) overrides: Vec<(NodeId, DeclarationIndex)>,
    /// The names, calls and written types whose declaration was not found, in node order.
    pub(crate) unresolved: Vec<NodeId>,
    /// The qualifiers that name packages, in node order.
    pub(crate) packages: Vec<NodeId>,
    pub(crate) dependencies: Dependencies,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TypeKind {
    /// `void` too.
    Primitive,
    Null,
    Class,
    /// A class that is declared nowhere: it has its written or imported name and nothing else.
    Unresolved,
    Array,
    Variable,
    Wildcard,
}

/// A type. A captured wildcard or an intersection appears as its first bound.
#[derive(Debug)]
pub(crate) struct TypeInfo {
    pub(crate) kind: TypeKind,
    /// `Entry`, `int`, `String[]`, `T`, `?`.
    pub(crate) simple_name: Name,
    /// `java.util.Map.Entry`, `java.lang.String[]`. A local class has only its simple name.
    pub(crate) qualified_name: Name,
    /// The qualified name with arguments: `java.util.List<? extends java.lang.Number>`.
    pub(crate) text: String,
    /// A class's type arguments.
    pub(crate) arguments: Vec<TypeIndex>,
    /// An array's component type or a wildcard's bound.
    pub(crate) component: Option<TypeIndex>,
    /// A class's direct supertypes or a variable's bounds, erased. Theirs are in the table too. The
    /// superclass comes first, and for an interface that is `Object`.
    pub(crate) supertypes: Vec<TypeIndex>,
    /// A class's declaration, or a variable's if it is in this file.
    pub(crate) declaration: Option<DeclarationIndex>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DeclarationKind {
    Class(ClassKind),
    Method,
    Constructor,
    Field,
    EnumConstant,
    /// A local variable, parameter or type parameter. Only its name and origin are filled in.
    Local,
}

/// Where a declaration is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// In the file that was resolved.
    Here(NodeId),
    /// In another source file.
    Source(FileId, Ordinal),
    /// In a class file.
    Library,
    /// Nowhere: a default constructor, an accessor, an enum's `values`, an array's `length`.
    Implicit,
}

/// A class, member or variable that the file refers to.
#[derive(Debug)]
pub(crate) struct Declaration {
    pub(crate) kind: DeclarationKind,
    pub(crate) origin: Origin,
    /// A constructor has the name of its class.
    pub(crate) name: Name,
    /// The erased class that declares a member.
    pub(crate) owner: Option<TypeIndex>,
    /// `java.util.List.add(int,java.lang.Object)`, `java.lang.System.out`, `java.util.List`.
    pub(crate) signature: String,
    /// The declared type of a field, the result type of a method, the erased type of a class.
    pub(crate) declared_type: Option<TypeIndex>,
    pub(crate) parameters: Vec<TypeIndex>,
    pub(crate) thrown: Vec<TypeIndex>,
    /// The modifiers, implicit ones included.
    pub(crate) flags: Flags,
}
