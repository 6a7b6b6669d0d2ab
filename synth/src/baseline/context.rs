//! Contexts: connected sets of tuples, read as rules.
//!
//! Entities become variables, and numbers are ignored. A string becomes the constraint that
//! the column contains it. The paper asks for the longest substring that the negatives do not
//! contain, and if there is one, the whole string is.

use foldhash::{HashMap, HashMapExt};
use squid_dl_facts::{Database, Relation, Value};

use crate::rule::{Atom, Literal, Query, Rule, Term, TextMatch, Var};
use crate::vocabulary::{Concept, Shape, Sort, X, Y};
use crate::{QuerySize, Vocabulary};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct TupleId {
    /// A position in the schema.
    relation: usize,
    row: usize,
}

/// Tuples around one positive. Each shares an entity with the subject or with an earlier tuple.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Context {
    subject: Entity,
    tuples: Vec<TupleId>,
}

impl Context {
    pub(super) fn positive(&self) -> Value {
        self.subject.1
    }

    /// The same for every order in which these tuples can be added.
    pub(super) fn key(&self) -> Vec<TupleId> {
        let mut key = self.tuples.clone();
        key.sort_unstable();
        key
    }
}

type Entity = (Sort, Value);

/// What the vocabulary makes of a column.
#[derive(Clone, Copy)]
enum Role {
    Entity(Sort),
    Text,
    Ignored,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Cell<'a> {
    Entity(Entity),
    Text(&'a str),
    Ignored,
}

/// The tuples that contexts are made of: EGS's constant co-occurrence graph.
pub(super) struct Tuples<'a> {
    database: &'a Database,
    /// The relation and the column that list what is sought, and its sort.
    sought: (usize, usize, Sort),
    /// By relation and column.
    roles: Vec<Vec<Role>>,
    by_entity: HashMap<Entity, Vec<TupleId>>,
}

impl<'a> Tuples<'a> {
    /// Takes the concepts that are one relation each. `None` if `kind` is not among them.
    pub(super) fn new(
        database: &'a Database,
        vocabulary: &Vocabulary,
        kind: &Concept,
    ) -> Option<Self> {
        let schema = database.schema();
        let place = |concept: &Concept, var: Var| {
            let relation = schema.position(concept.definition.sole_relation()?)?;
            let Literal::Atom(atom) = concept.definition.body.first()? else {
                return None;
            };
            Some((relation, atom.terms.iter().position(|term| term.var() == Some(var))?))
        };
        let relations = schema.relations().iter();
        let mut roles: Vec<_> = relations.map(|r| vec![Role::Ignored; r.arity()]).collect();
        for (_, concept) in vocabulary.concepts() {
            let far_end = match concept.shape {
                Shape::Kind => Role::Ignored,
                Shape::Edge => Role::Entity(concept.sorts[1]),
                Shape::Attribute => Role::Text,
                Shape::Measure => continue,
            };
            for (var, role) in [(X, Role::Entity(concept.sorts[0])), (Y, far_end)] {
                if let Some((relation, column)) = place(concept, var) {
                    roles[relation][column] = role;
                }
            }
        }
        let (relation, column) = place(kind, X)?;
        let sought = (relation, column, kind.sorts[0]);
        let mut tuples = Self { database, sought, roles, by_entity: HashMap::new() };
        for (relation, table) in database.tables().iter().enumerate() {
            for tuple in (0..table.len()).map(|row| TupleId { relation, row }) {
                for entity in tuples.entities(tuple).collect::<Vec<_>>() {
                    tuples.by_entity.entry(entity).or_default().push(tuple);
                }
            }
        }
        Some(tuples)
    }

    /// The context of the one tuple that puts `subject` among what is sought, if there is one.
    pub(super) fn start(&self, subject: Value) -> Option<Context> {
        let (relation, column, sort) = self.sought;
        let table = &self.database.tables()[relation];
        let lists_it = |t: &TupleId| t.relation == relation && table.row(t.row)[column] == subject;
        let tuples = vec![self.around((sort, subject)).find(lists_it)?];
        Some(Context { subject: (sort, subject), tuples })
    }

    /// Every context that has one tuple more.
    pub(super) fn extensions(&self, context: &Context) -> impl Iterator<Item = Context> {
        let entities = context.tuples.iter().flat_map(|&tuple| self.entities(tuple));
        entities
            .flat_map(|entity| self.around(entity))
            .filter(|tuple| !context.tuples.contains(tuple))
            .map(|tuple| Context {
                subject: context.subject,
                tuples: [&context.tuples[..], &[tuple]].concat(),
            })
    }

    /// Whether the context's rule derives `entity`.
    pub(super) fn selects(&self, context: &Context, entity: Value) -> bool {
        self.maps(&context.tuples, &mut vec![(context.subject, (context.subject.0, entity))])
    }

    /// Whether `mapping` extends to a homomorphism from `patterns` into the database.
    fn maps(&self, patterns: &[TupleId], mapping: &mut Vec<(Entity, Entity)>) -> bool {
        let Some((&pattern, rest)) = patterns.split_first() else {
            return true;
        };
        let anchor = self.entities(pattern).find_map(|entity| image(mapping, entity));
        let known = mapping.len();
        let candidates = anchor.into_iter().flat_map(|anchor| self.around(anchor));
        candidates.filter(|tuple| tuple.relation == pattern.relation).any(|tuple| {
            mapping.truncate(known);
            let mut cells = self.cells(pattern).zip(self.cells(tuple));
            cells.all(|(from, to)| unify(from, to, mapping)) && self.maps(rest, mapping)
        })
    }

    pub(super) fn relations(&self, context: &Context) -> impl Iterator<Item = &'a str> {
        context.tuples.iter().map(|&tuple| self.relation(tuple).name.as_str())
    }

    /// The number of atoms and string constraints in the context's rule.
    pub(super) fn constraints(&self, context: &Context) -> usize {
        let cells = context.tuples.iter().flat_map(|&tuple| self.cells(tuple));
        context.tuples.len() + cells.filter(|cell| matches!(cell, Cell::Text(_))).count()
    }

    /// The query with a rule for each context.
    pub(super) fn union(&self, contexts: &[Context]) -> (Query, QuerySize) {
        let (relation, column, _) = self.sought;
        let columns = vec![self.database.schema().relations()[relation].columns[column].clone()];
        let mut size = QuerySize::default();
        let rules = contexts.iter().map(|context| self.rule(context, &mut size)).collect();
        (Query::new("found", columns, rules), size)
    }

    /// Adds the rule to `size`, counted as in a query graph: entities, edges and strings.
    fn rule(&self, context: &Context, size: &mut QuerySize) -> Rule {
        let mut variables = vec![Cell::Entity(context.subject)];
        let mut body = Vec::new();
        for &tuple in &context.tuples {
            let (mut terms, mut matches) = (Vec::new(), Vec::new());
            for cell in self.cells(tuple) {
                if cell == Cell::Ignored {
                    terms.push(Term::Any);
                    continue;
                }
                let shared = |known: &Cell| *known == cell && matches!(cell, Cell::Entity(_));
                let position = variables.iter().position(shared).unwrap_or_else(|| {
                    variables.push(cell);
                    variables.len() - 1
                });
                let var = Var(position as u32);
                terms.push(Term::Var(var));
                if let Cell::Text(text) = cell {
                    matches.push(Literal::Match {
                        var,
                        how: TextMatch::Contains,
                        text: text.to_owned(),
                    });
                }
            }
            size.joins += self.entities(tuple).count() - 1;
            size.strings += matches.len();
            body.push(Literal::Atom(Atom { relation: self.relation(tuple).name.clone(), terms }));
            body.extend(matches);
        }
        size.relations += variables.iter().filter(|cell| matches!(cell, Cell::Entity(_))).count();
        Rule::new(vec![Term::Var(Var(0))], body)
    }

    fn around(&self, entity: Entity) -> impl Iterator<Item = TupleId> {
        self.by_entity.get(&entity).into_iter().flatten().copied()
    }

    fn relation(&self, tuple: TupleId) -> &'a Relation {
        &self.database.schema().relations()[tuple.relation]
    }

    fn cells(&self, tuple: TupleId) -> impl Iterator<Item = Cell<'a>> {
        let symbols = self.database.symbols();
        let row = self.database.tables()[tuple.relation].row(tuple.row);
        self.roles[tuple.relation].iter().zip(row).map(|(role, &value)| match *role {
            Role::Entity(sort) => Cell::Entity((sort, value)),
            Role::Text => {
                let text = symbols.get(value).and_then(|bytes| str::from_utf8(bytes).ok());
                text.map_or(Cell::Ignored, Cell::Text)
            }
            Role::Ignored => Cell::Ignored,
        })
    }

    fn entities(&self, tuple: TupleId) -> impl Iterator<Item = Entity> {
        self.cells(tuple).filter_map(|cell| match cell {
            Cell::Entity(entity) => Some(entity),
            Cell::Text(_) | Cell::Ignored => None,
        })
    }
}

fn image(mapping: &[(Entity, Entity)], entity: Entity) -> Option<Entity> {
    mapping.iter().find(|pair| pair.0 == entity).map(|pair| pair.1)
}

/// Whether a context's cell can stand for a cell of the database, extending `mapping` if need be.
fn unify(pattern: Cell, cell: Cell, mapping: &mut Vec<(Entity, Entity)>) -> bool {
    match (pattern, cell) {
        (Cell::Ignored, _) => true,
        (Cell::Text(part), Cell::Text(text)) => text.contains(part),
        (Cell::Entity(from), Cell::Entity(to)) => match image(mapping, from) {
            Some(known) => known == to,
            None => {
                mapping.push((from, to));
                true
            }
        },
        _ => false,
    }
}
