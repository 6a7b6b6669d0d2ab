//! Makes a vocabulary from nothing but a schema.
//!
//! The rows of a relation with a key are entities of one kind, and each other column is an edge,
//! an attribute or a measure. A relation with no key relates each pair of its columns.

use squid_dl_facts::{Column, Primitive, Relation, Schema};

use super::{Concept, ConceptId, Definition, Entry, Meaning, Part, Shape, Sort, Step, Vocabulary};
use crate::ranking::Cost;
use crate::rule::{singular, words};

const KIND_PRICE: Cost = 5;
const EDGE_PRICES: [Option<Cost>; 2] = [Some(3), Some(5)];
/// A relation's first text is most often its name, so later ones cost more.
const LATER_COLUMN_PRICE: Cost = 2;
/// The cost of a word that is only a part of a name.
const PART_OF_NAME: Cost = 2;
/// What names hold besides their meaning.
const NOISE: &[&str] = &["id", "or", "and", "of", "is", "has", "to", "in", "node", "ref"];
/// How schemas shorten the words of a sentence.
const ABBREVIATIONS: &[(&str, &str)] = &[
    ("arg", "argument"),
    ("attr", "attribute"),
    ("cond", "condition"),
    ("constr", "constructor"),
    ("decl", "declaration"),
    ("expr", "expression"),
    ("func", "function"),
    ("param", "parameter"),
    ("pos", "position"),
    ("stmt", "statement"),
    ("var", "variable"),
];

pub(super) fn build(schema: &Schema, words: &[(String, Vec<String>)]) -> Vocabulary {
    let sorts = Sorts::new(schema);
    let mut builder = Builder { vocabulary: Vocabulary::default(), sorts, words };
    for relation in schema.relations().iter().filter(|relation| relation.is_input) {
        builder.relation(relation);
    }
    builder.vocabulary
}

fn key_of(relation: &Relation) -> Option<usize> {
    relation.key_column().or((relation.arity() == 1).then_some(0))
}

/// Groups key columns that can hold the same entity.
struct Sorts<'a> {
    schema: &'a Schema,
    keys: Vec<(&'a Relation, &'a Column, Sort)>,
}

impl<'a> Sorts<'a> {
    fn new(schema: &'a Schema) -> Self {
        let keyed = schema.relations().iter().filter_map(|r| Some((r, &r.columns[key_of(r)?])));
        let keys = keyed.zip(0..).map(|((r, column), number)| (r, column, Sort(number))).collect();
        let mut sorts = Self { schema, keys };
        let mut seen = std::collections::BTreeSet::new();
        for relation in schema.relations() {
            for column in &relation.columns {
                let own =
                    key_of(relation).is_some_and(|key| relation.columns[key].name == column.name);
                if own || seen.insert((&column.type_name, &column.references)) {
                    let same: Vec<Sort> = sorts.reached_by(relation, column).collect();
                    let merged = sorts.keys.iter_mut().filter(|(.., sort)| same.contains(sort));
                    merged.for_each(|(.., sort)| *sort = same[0]);
                }
            }
        }
        sorts
    }

    fn reached_by(&self, relation: &Relation, column: &Column) -> impl Iterator<Item = Sort> {
        let is_declared = |column: &Column| Primitive::from_name(&column.type_name).is_none();
        let joins = move |owner: &Relation, key: &Column| {
            owner.name == relation.name && key.name == column.name
                || column.references.as_ref() == Some(&owner.name)
                || is_declared(column)
                    && is_declared(key)
                    && self.schema.overlap(&column.type_name, &key.type_name)
        };
        self.keys.iter().filter(move |(owner, key, _)| joins(owner, key)).map(|&(.., sort)| sort)
    }
}

struct Builder<'a> {
    vocabulary: Vocabulary,
    sorts: Sorts<'a>,
    words: &'a [(String, Vec<String>)],
}

impl Builder<'_> {
    fn relation(&mut self, relation: &Relation) {
        let sort = |column| self.sorts.reached_by(relation, column).next();
        let sorts: Vec<Option<Sort>> = relation.columns.iter().map(sort).collect();
        let key = key_of(relation);
        let is_subject = |&column: &usize| key.map_or(sorts[column].is_some(), |key| key == column);
        for subject in (0..relation.arity()).filter(is_subject) {
            let Some(sort) = sorts[subject] else { continue };
            if key.is_some() {
                self.kind(relation, subject, sort);
            }
            let is_object = |&column: &usize| {
                column > subject || column < subject && (key.is_some() || sorts[column].is_none())
            };
            for object in (0..relation.arity()).filter(is_object) {
                self.pair(relation, [subject, object], sort, sorts[object]);
            }
        }
    }

    fn kind(&mut self, relation: &Relation, key: usize, sort: Sort) {
        let definition = Definition::columns(relation, &[key]);
        let kind = self.vocabulary.add(Concept {
            sorts: [sort; 2],
            prices: [Some(KIND_PRICE), None],
            noun: Some(spell(&relation.name).join(" ")),
            ..Concept::new(&relation.name, Shape::Kind, definition)
        });
        self.name(kind, &relation.name, &relation.name);
        for (position, column) in relation.columns.iter().enumerate() {
            for (number, name) in &column.cases {
                let case = self.vocabulary.add(Concept {
                    sorts: [sort; 2],
                    prices: [Some(KIND_PRICE), None],
                    noun: Some(spell(name).join(" ")),
                    ..Concept::new(
                        name,
                        Shape::Kind,
                        Definition::case(relation, key, position, *number),
                    )
                });
                self.name(case, name, name);
            }
        }
        if relation.columns[key].primitive == Primitive::Symbol {
            let definition = Definition::own_name(relation, key);
            let name = format!("{}.{}", relation.name, relation.columns[key].name);
            self.vocabulary.add(Concept {
                sorts: [sort; 2],
                prices: [Some(0), None],
                noun: Some("name".to_owned()),
                ..Concept::new(name, Shape::Attribute, definition)
            });
        }
    }

    fn pair(&mut self, relation: &Relation, columns: [usize; 2], from: Sort, to: Option<Sort>) {
        let column = &relation.columns[columns[1]];
        let earlier = relation.columns[..columns[1]].iter();
        let is_later = earlier.into_iter().any(|other| other.type_name == column.type_name);
        let price = if is_later { LATER_COLUMN_PRICE } else { 0 };
        let (shape, prices) = match (to, column.primitive) {
            (Some(_), _) => (Shape::Edge, EDGE_PRICES),
            (None, Primitive::Symbol) => (Shape::Attribute, [Some(price), None]),
            (None, Primitive::Number) => (Shape::Measure, [Some(price), None]),
            (None, _) => return,
        };
        let name = format!("{}.{}", relation.name, column.name);
        let is_keyed = key_of(relation).is_some();
        let called = if is_keyed || relation.arity() > 2 { &column.name } else { &relation.name };
        let id = self.vocabulary.add(Concept {
            sorts: [from, to.unwrap_or(from)],
            prices,
            single: is_keyed,
            noun: Some(spell(called).join(" ")).filter(|noun| !noun.is_empty()),
            ..Concept::new(&name, shape, Definition::columns(relation, &columns))
        });
        self.name(id, &column.name, &name);
        if !is_keyed || relation.arity() == 2 {
            self.name(id, &relation.name, &relation.name);
        } else if shape == Shape::Edge {
            // "The parameters of a method" are the rows that refer to it.
            let meaning = Meaning::Edge(Step::forward(id).reversed());
            let entry = Entry { part: Part::Noun, meaning, cost: PART_OF_NAME };
            self.vocabulary.lexicon.add(&spell(&relation.name).join(" "), entry);
        }
    }

    /// Gives `id` the words of `identifier`, and those that the user listed under `key`.
    fn name(&mut self, id: ConceptId, identifier: &str, key: &str) {
        let parts = spell(identifier);
        self.vocabulary.add_any_part(id, &parts.join(" "), 0);
        for part in parts.iter().filter(|_| parts.len() > 1) {
            self.vocabulary.add_any_part(id, part, PART_OF_NAME);
        }
        for (_, listed) in self.words.iter().filter(|(name, _)| name == key) {
            listed.iter().for_each(|word| self.vocabulary.add_any_part(id, word, 0));
            if listed.len() > 1 {
                self.vocabulary.add_any_part(id, &listed.join(" "), 0);
            }
        }
    }
}

/// The words that a sentence would use for `identifier`.
fn spell(identifier: &str) -> Vec<String> {
    let spelled = words(identifier).into_iter().filter(|word| !NOISE.contains(&word.as_str()));
    let expand = |word: String| {
        // `typeid` and `parentid`, but not `valid` or `grid`.
        let is_suffixed = |stem: &&str| stem.len() > 3 && !stem.ends_with("val");
        let word = singular(word.strip_suffix("id").filter(is_suffixed).unwrap_or(&word));
        let long = ABBREVIATIONS.iter().find(|(short, _)| *short == word);
        long.map_or(word, |(_, long)| (*long).to_owned())
    };
    spelled.map(expand).collect()
}
