//! What the tables of a database mean: types, columns, keys and foreign keys.

mod names;
mod print;
mod relation;

use foldhash::{HashMap, HashSet};

pub(crate) use names::Names;
pub use print::{dot_string, is_reserved, string_literal};
pub use relation::{Column, Relation};

use crate::Primitive;

/// What a type is made of.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Definition {
    /// `.type T <: Base`: some of the base's values, and none of another subtype's.
    Subtype(String),
    /// `.type T = A | B`. With one member it is an alias.
    Union(Vec<String>),
}

/// A named type.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TypeDeclaration {
    /// The type's name.
    pub name: String,
    /// What it is made of.
    pub definition: Definition,
}

impl TypeDeclaration {
    /// The types that the definition names.
    pub fn parts(&self) -> &[String] {
        match &self.definition {
            Definition::Subtype(base) => std::slice::from_ref(base),
            Definition::Union(members) => members,
        }
    }
}

/// Types and relations, in the order of their declaration. It prints as Soufflé declarations.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Schema {
    types: Vec<TypeDeclaration>,
    relations: Vec<Relation>,
    type_positions: HashMap<String, usize>,
    relation_positions: HashMap<String, usize>,
}

impl Schema {
    /// A schema with no types and no relations.
    pub fn new() -> Self {
        Self::default()
    }

    /// Declares a type, in place of any earlier one of that name.
    pub fn add_type(&mut self, name: impl Into<String>, definition: Definition) {
        let name = name.into();
        let declaration = TypeDeclaration { name: name.clone(), definition };
        declare(&mut self.types, &mut self.type_positions, name, declaration);
    }

    /// Declares a relation, in place of any earlier one of that name.
    pub fn add_relation(&mut self, relation: Relation) {
        let name = relation.name.clone();
        declare(&mut self.relations, &mut self.relation_positions, name, relation);
    }

    /// The declared types.
    pub fn types(&self) -> &[TypeDeclaration] {
        &self.types
    }

    /// The declared relations.
    pub fn relations(&self) -> &[Relation] {
        &self.relations
    }

    /// The declaration of the type `name`. Primitives have none.
    pub fn type_declaration(&self, name: &str) -> Option<&TypeDeclaration> {
        self.type_positions.get(name).map(|&position| &self.types[position])
    }

    /// The relation called `name`.
    pub fn relation(&self, name: &str) -> Option<&Relation> {
        self.position(name).map(|position| &self.relations[position])
    }

    /// Where the relation `name` stands in [`relations`](Self::relations).
    pub fn position(&self, name: &str) -> Option<usize> {
        self.relation_positions.get(name).copied()
    }

    /// How values of the type `name` are stored; `None` for an unknown or circular type.
    pub fn primitive(&self, name: &str) -> Option<Primitive> {
        let first_part = |name: &&str| Some(self.type_declaration(name)?.parts().first()?.as_str());
        std::iter::successors(Some(name), first_part)
            .take(self.types.len() + 1)
            .find_map(Primitive::from_name)
    }

    /// Whether every value of the type `narrow` is a value of `wide`.
    pub fn is_subtype(&self, narrow: &str, wide: &str) -> bool {
        let wide = self.members(wide);
        self.members(narrow).iter().all(|member| self.lies_in(member, &wide))
    }

    /// Whether two types can share a value, so that columns of these types can join.
    pub fn overlap(&self, left: &str, right: &str) -> bool {
        let (left, right) = (self.members(left), self.members(right));
        left.iter().any(|member| self.lies_in(member, &right))
            || right.iter().any(|member| self.lies_in(member, &left))
    }

    /// The subtypes and primitives that `name` is a union of.
    fn members<'a>(&'a self, name: &'a str) -> HashSet<&'a str> {
        let (mut members, mut seen) = (HashSet::default(), HashSet::default());
        let mut pending = vec![name];
        while let Some(name) = pending.pop() {
            if !seen.insert(name) {
                continue;
            }
            match self.type_declaration(name).map(|declaration| &declaration.definition) {
                Some(Definition::Union(parts)) => pending.extend(parts.iter().map(String::as_str)),
                _ => _ = members.insert(name),
            }
        }
        members
    }

    /// Whether `member` or one of its bases is among `members`.
    fn lies_in(&self, member: &str, members: &HashSet<&str>) -> bool {
        let base = |name: &&str| match self.type_declaration(name)?.parts() {
            [only] => Some(only.as_str()),
            _ => None,
        };
        std::iter::successors(Some(member), base)
            .take(self.types.len() + 1)
            .any(|name| members.contains(name))
    }
}

fn declare<T>(items: &mut Vec<T>, positions: &mut HashMap<String, usize>, name: String, item: T) {
    let position = *positions.entry(name).or_insert(items.len());
    match items.get_mut(position) {
        Some(earlier) => *earlier = item,
        None => items.push(item),
    }
}
