//! One relation of a schema: its columns, keys and file.

use crate::{Dialect, Primitive};

/// A named, typed position in a relation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Column {
    /// The attribute's name.
    pub name: String,
    /// The declared type: a primitive's name, or a type of the schema.
    pub type_name: String,
    /// How the column's values are stored.
    pub primitive: Primitive,
    /// A foreign key: the relation whose key column holds every value of this one.
    pub references: Option<String>,
    /// Names for the values of a column that tells kinds of rows apart.
    pub cases: Vec<(i32, String)>,
    /// What the column means.
    pub doc: String,
}

impl Column {
    /// A column of the declared type `type_name`, which is stored as `primitive`.
    pub fn new(
        name: impl Into<String>,
        type_name: impl Into<String>,
        primitive: Primitive,
    ) -> Self {
        Self {
            name: name.into(),
            type_name: type_name.into(),
            primitive,
            references: None,
            cases: Vec::new(),
            doc: String::new(),
        }
    }

    /// A column of type `symbol`.
    pub fn symbol(name: impl Into<String>) -> Self {
        Self::new(name, Primitive::Symbol.name(), Primitive::Symbol)
    }

    /// A column of type `number`.
    pub fn number(name: impl Into<String>) -> Self {
        Self::new(name, Primitive::Number.name(), Primitive::Number)
    }

    /// Makes the column a foreign key into `relation`.
    #[must_use]
    pub fn referencing(mut self, relation: impl Into<String>) -> Self {
        self.references = Some(relation.into());
        self
    }

    /// Says what the column means.
    #[must_use]
    pub fn with_doc(mut self, doc: impl Into<String>) -> Self {
        self.doc = doc.into();
        self
    }
}

/// The declaration of a relation, and where its rows are stored.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Relation {
    /// The relation's name.
    pub name: String,
    /// Its columns, in order.
    pub columns: Vec<Column>,
    /// Sets of column positions whose values determine a row.
    pub keys: Vec<Vec<usize>>,
    /// More general relations that hold every row of this one: a `for` loop is a loop.
    pub subset_of: Vec<String>,
    /// What a row means.
    pub doc: String,
    /// Whether the rows come from a file. A relation that is only declared has none.
    pub is_input: bool,
    /// The fact file, where it is not `NAME.facts`.
    pub file: Option<String>,
    /// The layout of the fact file.
    pub dialect: Dialect,
}

impl Relation {
    /// An input relation with no keys, stored in `NAME.facts` in the default dialect.
    pub fn new(name: impl Into<String>, columns: impl IntoIterator<Item = Column>) -> Self {
        Self {
            name: name.into(),
            columns: columns.into_iter().collect(),
            keys: Vec::new(),
            subset_of: Vec::new(),
            doc: String::new(),
            is_input: true,
            file: None,
            dialect: Dialect::default(),
        }
    }

    /// Adds a key made of the columns at `positions`.
    #[must_use]
    pub fn with_key(mut self, positions: impl IntoIterator<Item = usize>) -> Self {
        self.keys.push(positions.into_iter().collect());
        self
    }

    /// Says what a row means.
    #[must_use]
    pub fn with_doc(mut self, doc: impl Into<String>) -> Self {
        self.doc = doc.into();
        self
    }

    /// The number of columns.
    pub fn arity(&self) -> usize {
        self.columns.len()
    }

    /// The position of the column called `name`.
    pub fn column(&self, name: &str) -> Option<usize> {
        self.columns.iter().position(|column| column.name == name)
    }

    /// The first column that is a key on its own.
    pub fn key_column(&self) -> Option<usize> {
        self.keys.iter().find(|key| key.len() == 1).map(|key| key[0])
    }

    /// The name of the fact file.
    pub fn file_name(&self) -> String {
        self.file.clone().unwrap_or_else(|| format!("{}.facts", self.name))
    }
}
