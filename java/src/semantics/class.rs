//! A class in the table, with the cells in which its resolved signatures are kept.

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;

use super::declarations::{ClassDeclaration, MemberDeclaration};
use super::dependencies::Key;
use super::imports::Imports;
use super::outline::Outline;
use super::program::FileId;
use super::types::{Type, TypeVariable};
use crate::name::Name;
use crate::syntax::{Flags, NodeId};

/// Ids are handed out in the order in which threads ask, so nothing may be sorted by them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ClassId(pub(super) u32);

/// A method or constructor, by its position in its class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct MethodId {
    pub(super) class: ClassId,
    pub(super) index: u32,
}

/// A field, by its position in its class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct FieldId {
    pub(super) class: ClassId,
    pub(super) index: u32,
}

impl MethodId {
    pub(super) fn variable(self, index: usize) -> TypeVariable {
        TypeVariable { class: self.class, method: Some(self.index), index: index as u32 }
    }
}

/// The file from which names are looked up.
#[derive(Debug)]
pub(super) struct FileScope {
    /// `None` for the built-in part of `java.lang`.
    pub(super) file: Option<FileId>,
    pub(super) imports: Imports,
}

/// Where a class comes from.
#[derive(Clone)]
pub(super) enum Home {
    Source(Arc<FileScope>),
    /// In a body, or a member of such a class.
    Local(Arc<LocalScope>),
    /// In the class file with this binary name.
    Library(Name),
    /// Nowhere: only its name is known.
    Missing,
}

/// The surroundings of a local or anonymous class.
pub(super) struct LocalScope {
    pub(super) file: Arc<FileScope>,
    /// The local classes and method type parameters since the enclosing class, innermost first.
    pub(super) types: Vec<(Name, Type)>,
    /// The node of each ordinal.
    pub(super) nodes: Vec<NodeId>,
}

/// A declaration that may be part of a shared outline.
pub(super) enum Declared {
    Outlined(Arc<Outline>, usize),
    Alone(Box<ClassDeclaration>),
}

impl Deref for Declared {
    type Target = ClassDeclaration;

    fn deref(&self) -> &ClassDeclaration {
        match self {
            Self::Outlined(outline, position) => &outline.classes[*position].declaration,
            Self::Alone(declaration) => declaration,
        }
    }
}

pub(super) struct Class {
    pub(super) declared: Declared,
    pub(super) home: Home,
    pub(super) package: Name,
    pub(super) qualified_name: Name,
    /// That of the top-level class around it.
    pub(super) key: Key,
    /// The class in whose body it stands.
    pub(super) outer: Option<ClassId>,
    /// Whether it is a member of `outer`, and not local to one of its bodies.
    pub(super) is_member: bool,
    pub(super) parameter_names: Vec<Name>,
    pub(super) cells: Cells,
}

/// What is worked out on first use. Each is a pure function of the program, so threads may race.
#[derive(Default)]
pub(super) struct Cells {
    /// The type parameters that its type takes: those of the enclosing instance, then its own.
    pub(super) parameters: OnceLock<Vec<TypeVariable>>,
    /// In the order of the declaration's names. Compiled classes find theirs by name instead.
    pub(super) member_classes: OnceLock<Vec<ClassId>>,
    pub(super) superclasses: OnceLock<Superclasses>,
    pub(super) header: OnceLock<Header>,
    pub(super) ancestors: OnceLock<Ancestors>,
    pub(super) function: OnceLock<Option<MethodId>>,
    pub(super) fields: OnceLock<Box<[OnceLock<Type>]>>,
    pub(super) methods: OnceLock<Box<[OnceLock<Box<Signature>>]>>,
}

/// The direct supertypes without their arguments, which is all that finding a name takes.
pub(super) struct Superclasses {
    pub(super) classes: SmallVec<[ClassId; 4]>,
    /// How many other classes' supertypes had to be found, one within the other, to find these.
    pub(super) height: usize,
}

#[derive(Default)]
pub(super) struct Header {
    pub(super) type_parameters: Vec<TypeParameter>,
    /// The superclass comes first.
    pub(super) supertypes: Vec<Type>,
}

/// A class and all its supertypes, in terms of its own type parameters.
pub(super) struct Ancestors {
    /// The class itself, its superclasses from the nearest, then the interfaces.
    pub(super) types: Vec<Type>,
    /// Whether a missing class among them leaves the list open.
    pub(super) is_open: bool,
}

pub(super) struct TypeParameter {
    pub(super) name: Name,
    pub(super) bounds: SmallVec<[Type; 1]>,
}

#[derive(Default)]
pub(super) struct Signature {
    pub(super) type_parameters: Vec<TypeParameter>,
    pub(super) parameters: Vec<Type>,
    pub(super) result: Type,
    pub(super) thrown: Vec<Type>,
}

impl Class {
    pub(super) fn name(&self) -> Name {
        self.declared.name
    }

    pub(super) fn has(&self, flags: Flags) -> bool {
        self.declared.flags.has(flags)
    }

    pub(super) fn is_interface(&self) -> bool {
        self.declared.kind.is_interface()
    }

    pub(super) fn is_missing(&self) -> bool {
        matches!(self.home, Home::Missing)
    }

    pub(super) fn is_anonymous(&self) -> bool {
        matches!(self.home, Home::Local(_)) && !self.is_member && self.name().is_empty()
    }

    pub(super) fn is_object(&self) -> bool {
        self.qualified_name == "java.lang.Object"
    }

    /// The class of its enclosing instance, if its type depends on that one's.
    pub(super) fn instance_outer(&self) -> Option<ClassId> {
        self.outer.filter(|_| self.is_member && !self.has(Flags::STATIC))
    }

    pub(super) fn file_scope(&self) -> Option<&FileScope> {
        match &self.home {
            Home::Source(scope) => Some(scope),
            Home::Local(scope) => Some(&scope.file),
            Home::Library(_) | Home::Missing => None,
        }
    }

    pub(super) fn method(&self, method: MethodId) -> &MemberDeclaration {
        &self.declared.methods[method.index as usize]
    }

    pub(super) fn field(&self, field: FieldId) -> &MemberDeclaration {
        &self.declared.fields[field.index as usize]
    }
}
