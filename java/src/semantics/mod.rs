//! What Java's names and expressions mean, found as javac finds it but with no JVM and no build.
//!
//! 1. [`Outline::of`] reduces a syntax tree to the declarations that other files can see.
//! 2. A [`Program`] joins outlines and the class files of a [`Library`] in one table of classes.
//!    It is lazy and shared: a signature is resolved when a thread first needs it.
//! 3. [`Program::resolve`] walks one tree and gives a [`Resolution`]: types, targets and overrides.
//! 4. [`Changes`] tells from each resolution's [`Dependencies`] which files an edit affects.
//!
//! A resolution depends on the sources and the library alone: not on threads, nor on which other
//! files were resolved. Broken and incomplete code is normal input. What cannot be found is marked
//! unresolved, keeps its written name, and never rules an overload out.

mod body;
mod class;
mod cursor;
mod declarations;
mod dependencies;
mod export;
mod hierarchy;
mod imports;
mod library;
mod lookup;
mod outline;
mod program;
mod resolution;
mod signature;
mod spelling;
mod types;

pub(crate) use declarations::ClassKind;
pub(crate) use dependencies::{Changes, Dependencies};
pub(crate) use library::Library;
pub(crate) use outline::{Outline, Summary};
pub(crate) use program::{FileId, Program};
pub(crate) use resolution::{
    Declaration, DeclarationIndex, DeclarationKind, Origin, Resolution, TypeIndex, TypeInfo,
    TypeKind,
};
