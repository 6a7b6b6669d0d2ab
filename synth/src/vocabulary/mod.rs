//! What can be said about a schema, and the words that say it.
//!
//! A vocabulary presents tables as the paper's *schema graph*: entities that have kinds, texts
//! and numbers, and edges between them. Each of these *concepts* is defined by a Datalog body, so
//! it may be one relation, two columns of a wide one, or a join. The words of a concept are the
//! paper's dictionary and its map *h*.

mod definition;
mod file;
mod from_schema;
mod lexicon;

use squid_dl_facts::{Diagnostic, Schema};

pub(crate) use definition::{Definition, X, Y};
pub(crate) use lexicon::{Entry, Lexicon, Meaning, Part};

use crate::ranking::Cost;

/// The concepts of a schema and their words. `docs/algorithm.md` describes the file format.
#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    concepts: Vec<Concept>,
    pub(crate) lexicon: Lexicon,
    /// The kind that every entity has, where there is one.
    pub(crate) anything: Option<ConceptId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct ConceptId(u32);

impl ConceptId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// Entities of different sorts are different, even where their values are equal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Sort(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// A set of entities.
    Kind,
    /// From an entity to entities.
    Edge,
    /// From an entity to texts.
    Attribute,
    /// From an entity to numbers.
    Measure,
}

#[derive(Clone, Debug)]
pub(crate) struct Concept {
    pub(crate) name: String,
    pub(crate) shape: Shape,
    pub(crate) definition: Definition,
    /// The sorts of `X` and `Y`.
    pub(crate) sorts: [Sort; 2],
    /// The price of using it when no word asks for it, forward and backward. `None` forbids that.
    pub(crate) prices: [Option<Cost>; 2],
    /// An edge that leads to one entity at most.
    pub(crate) single: bool,
    /// An edge that speech leaves out: *a string* is an expression whose type is `String`.
    pub(crate) transparent: bool,
    /// The edge to assume where neither the sentence nor an example shows one.
    pub(crate) fallback: bool,
    /// An edge that also leads from an entity to itself, for use beside a role: an assignment
    /// *in* a condition may be the whole condition.
    pub(crate) inclusive: bool,
    /// An edge whose end is declared elsewhere: what is *in* such a role is the end itself.
    pub(crate) remote: bool,
    /// The attribute that a kind or measure says something of: a *name* is *capitalized*.
    pub(crate) describes: Option<ConceptId>,
    /// What readings call it, if it has a noun.
    pub(crate) noun: Option<String>,
    /// For a kind an adjective; for an edge a verb phrase, forward and backward.
    pub(crate) reads: [Option<String>; 2],
}

impl Concept {
    fn new(name: impl Into<String>, shape: Shape, definition: Definition) -> Self {
        Self {
            name: name.into(),
            shape,
            definition,
            sorts: Default::default(),
            prices: [None; 2],
            single: false,
            transparent: false,
            fallback: false,
            inclusive: false,
            remote: false,
            describes: None,
            noun: None,
            reads: [None, None],
        }
    }

    pub(crate) fn label(&self) -> String {
        self.noun.clone().unwrap_or_else(|| self.name.replace('_', " "))
    }
}

/// An edge, taken in one direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Step {
    pub(crate) edge: ConceptId,
    pub(crate) backward: bool,
}

impl Step {
    pub(crate) fn forward(edge: ConceptId) -> Self {
        Self { edge, backward: false }
    }

    pub(crate) fn reversed(self) -> Self {
        Self { edge: self.edge, backward: !self.backward }
    }
}

impl Vocabulary {
    /// Reads a vocabulary file whose definitions use the relations of `schema`.
    pub fn parse(text: &str, schema: &Schema) -> Result<Self, Diagnostic> {
        file::parse(text, schema)
    }

    /// Takes concepts from the keys, references and columns of `schema`, and words from their
    /// names. `words` gives further words for a `relation` or a `relation.column`.
    pub fn from_schema(schema: &Schema, words: &[(String, Vec<String>)]) -> Self {
        from_schema::build(schema, words)
    }

    /// Adds words, each list for the concept of that name or for those that are that relation.
    pub fn add_words(&mut self, words: &[(String, Vec<String>)]) -> Result<(), Diagnostic> {
        for (name, words) in words {
            let relation = name.split('.').next();
            let is_named = |(_, concept): &(ConceptId, &Concept)| {
                concept.name == *name || concept.definition.sole_relation() == relation
            };
            let named: Vec<_> = self.concepts().filter(is_named).map(|(id, _)| id).collect();
            if named.is_empty() {
                let names = self.concepts.iter().map(|concept| concept.name.as_str());
                return Err(Diagnostic::error(format!("the vocabulary has no concept `{name}`"))
                    .with_suggestion(squid_dl_facts::nearest(name, names)));
            }
            for id in named {
                words.iter().for_each(|word| self.add_any_part(id, word, 0));
            }
        }
        Ok(())
    }

    /// The kinds that can be sought.
    pub fn kind_names(&self) -> impl Iterator<Item = &str> {
        self.of_shape(Shape::Kind).map(|(_, concept)| concept.name.as_str())
    }

    pub(crate) fn concepts(&self) -> impl Iterator<Item = (ConceptId, &Concept)> {
        (0..).map(ConceptId).zip(&self.concepts)
    }

    pub(crate) fn of_shape(&self, shape: Shape) -> impl Iterator<Item = (ConceptId, &Concept)> {
        self.concepts().filter(move |(_, concept)| concept.shape == shape)
    }

    pub(crate) fn len(&self) -> usize {
        self.concepts.len()
    }

    pub(crate) fn find(&self, shape: Shape, name: &str) -> Option<ConceptId> {
        self.of_shape(shape).find(|(_, concept)| concept.name == name).map(|(id, _)| id)
    }

    /// The kind that has this name or noun.
    pub(crate) fn kind_called(&self, name: &str) -> Option<ConceptId> {
        self.find(Shape::Kind, name).or_else(|| {
            let phrase = name.to_lowercase().replace(['_', '-'], " ");
            let kinds = self.lexicon.exactly(&phrase).filter_map(|entry| match entry.meaning {
                Meaning::Kind(kind) if entry.part == Part::Noun => Some((entry.cost, kind)),
                _ => None,
            });
            kinds.min().map(|(_, kind)| kind)
        })
    }

    /// The sorts at the start and at the end of `step`.
    pub(crate) fn ends(&self, step: Step) -> (Sort, Sort) {
        let [x, y] = self[step.edge].sorts;
        if step.backward { (y, x) } else { (x, y) }
    }

    pub(crate) fn is_transparent(&self, step: Step) -> bool {
        !step.backward && self[step.edge].transparent
    }

    pub(crate) fn is_single(&self, step: Step) -> bool {
        !step.backward && self[step.edge].single
    }

    fn add(&mut self, concept: Concept) -> ConceptId {
        self.concepts.push(concept);
        ConceptId(self.concepts.len() as u32 - 1)
    }

    fn meaning(&self, id: ConceptId) -> Meaning {
        match self[id].shape {
            Shape::Kind => Meaning::Kind(id),
            Shape::Edge => Meaning::Edge(Step::forward(id)),
            Shape::Attribute => Meaning::Attribute(id),
            Shape::Measure => Meaning::Measure(id),
        }
    }

    /// Adds a word whose part of speech is not known.
    fn add_any_part(&mut self, id: ConceptId, phrase: &str, cost: Cost) {
        let meaning = self.meaning(id);
        self.lexicon.add(phrase, Entry { part: Part::Noun, meaning, cost });
        if self[id].shape == Shape::Edge {
            self.lexicon.add(phrase, Entry { part: Part::Verb, meaning, cost });
        }
    }
}

impl std::ops::Index<ConceptId> for Vocabulary {
    type Output = Concept;

    fn index(&self, id: ConceptId) -> &Concept {
        &self.concepts[id.index()]
    }
}
