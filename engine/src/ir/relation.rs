//! Relations, the types of their columns, and their input and output directives.

use super::{AdtTypeId, Location, RecordTypeId};

/// A relation. It starts with the rows that it is given, and grows by the rules whose head it is.
#[derive(Clone, Debug, Default)]
pub(crate) struct Relation {
    pub(crate) name: String,
    pub(crate) columns: Vec<Column>,
    /// Whether the relation is closed under reflexivity, symmetry and transitivity.
    pub(crate) eqrel: bool,
    /// Sets of column positions. A derived row is dropped if it agrees with an earlier row on any
    /// one set.
    pub(crate) choice_domains: Vec<Vec<usize>>,
    /// The relation's recursive stratum stops once the relation has at least this many rows.
    pub(crate) limit_size: Option<u64>,
    pub(crate) directives: Vec<Directive>,
    pub(crate) location: Location,
}

impl Relation {
    pub(crate) fn arity(&self) -> usize {
        self.columns.len()
    }
}

/// A column of a relation, or a field of a record or branch.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Column {
    pub(crate) name: String,
    pub(crate) ty: ColumnType,
}

/// How a word is read and written as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ColumnType {
    Number,
    Unsigned,
    Float,
    Symbol,
    Record(RecordTypeId),
    Adt(AdtTypeId),
}

/// How an operator reads its operands. Records and ADT values are compared as `Number`s.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Primitive {
    Number,
    Unsigned,
    Float,
    Symbol,
}

/// A record type. Its values are `nil` (0) and records of its fields.
#[derive(Clone, Debug)]
pub(crate) struct RecordType {
    pub(crate) name: String,
    pub(crate) fields: Vec<Column>,
}

/// An algebraic data type.
///
/// A branch's tag is its position. In an [enumeration](Self::is_enumeration) the value is the tag.
/// Otherwise it is the record `[tag, field, ...]`, so that branches may differ in length.
#[derive(Clone, Debug)]
pub(crate) struct AdtType {
    pub(crate) name: String,
    /// Sorted by name.
    pub(crate) branches: Vec<Branch>,
}

impl AdtType {
    /// Whether no branch has a field.
    pub(crate) fn is_enumeration(&self) -> bool {
        self.branches.iter().all(|branch| branch.fields.is_empty())
    }
}

/// One constructor of an [`AdtType`].
#[derive(Clone, Debug)]
pub(crate) struct Branch {
    /// Without the `$`.
    pub(crate) name: String,
    pub(crate) fields: Vec<Column>,
}

/// An `.input`, `.output` or `.printsize`. The evaluator ignores these.
#[derive(Clone, Debug)]
pub(crate) struct Directive {
    pub(crate) kind: DirectiveKind,
    /// Keys and unescaped values, as written.
    pub(crate) parameters: Vec<(String, String)>,
    pub(crate) location: Location,
}

impl Directive {
    /// The last value given for `key`.
    pub(crate) fn parameter(&self, key: &str) -> Option<&str> {
        let (_, value) = self.parameters.iter().rfind(|(name, _)| name == key)?;
        Some(value)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DirectiveKind {
    Input,
    Output,
    PrintSize,
}
