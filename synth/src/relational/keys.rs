//! Finds the keys and foreign keys that Soufflé's declarations cannot state, from the rows.

use foldhash::{HashMap, HashSet};
use squid_dl_facts::{Column, Database, Primitive, Relation, Schema, Table, Value};

use crate::rule::{singular, words};

/// `database` under a schema that has the keys and foreign keys which its rows suggest.
pub(super) fn with_keys(database: &Database) -> Database {
    let mut relations = database.schema().relations().to_vec();
    for (relation, table) in relations.iter_mut().zip(database.tables()) {
        // Among few rows any column is unique by chance, so its place or name must agree.
        let is_likely =
            |&position: &usize| position == 0 || is_identifier(&relation.columns[position]);
        let key =
            (0..relation.arity()).filter(is_likely).find(|&position| is_unique(table, position));
        if relation.key_column().is_none() && !table.is_empty() {
            relation.keys.extend(key.map(|position| vec![position]));
        }
    }
    let mut schema = Schema::clone(database.schema());
    let mut entities = Entities { database, relations: &relations, keys: HashMap::default() };
    for (relation, table) in relations.iter().zip(database.tables()) {
        let mut relation = relation.clone();
        for position in 0..relation.arity() {
            let home = entities.home(&relation, table, position);
            let column = &mut relation.columns[position];
            column.references = column.references.take().or(home);
        }
        schema.add_relation(relation);
    }
    let mut keyed = Database::with_symbols(schema, database.symbols().clone());
    for (relation, table) in relations.iter().zip(database.tables()) {
        keyed.set_table(&relation.name, table.clone()).expect("the relations are the same");
    }
    keyed
}

/// Whether no two different rows have the same value in a column.
pub(super) fn is_unique(table: &Table, position: usize) -> bool {
    let mut rows: HashMap<Value, &[Value]> = HashMap::default();
    table.rows().all(|row| *rows.entry(row[position]).or_insert(row) == row)
}

pub(super) fn is_identifier(column: &Column) -> bool {
    words(&column.name).last().is_some_and(|word| word == "id" || word == "key")
}

struct Entities<'a> {
    database: &'a Database,
    relations: &'a [Relation],
    /// The values of each relation's key, collected on demand.
    keys: HashMap<usize, HashSet<Value>>,
}

impl Entities<'_> {
    /// The relation whose key holds all the values of a column of a primitive type. A declared
    /// type says by itself what a column joins.
    fn home(&mut self, relation: &Relation, table: &Table, position: usize) -> Option<String> {
        let column = &relation.columns[position];
        if table.is_empty() || Primitive::from_name(&column.type_name).is_none() {
            return None;
        }
        let own_words = words(&column.name);
        let is_named =
            |other: &Relation| words(&other.name).iter().all(|w| own_words.contains(&singular(w)));
        let mut candidates: Vec<usize> = (0..self.relations.len()).collect();
        candidates.sort_by_key(|&other| !is_named(&self.relations[other]));
        let home = candidates.into_iter().find(|&at| {
            let other = &self.relations[at];
            let Some(key) = other.key_column() else {
                return false;
            };
            // Small numbers lie among the identifiers of any large relation.
            let is_plausible = column.primitive == Primitive::Symbol
                || is_named(other)
                || is_identifier(column) && relation.key_column() != Some(position)
                || column.name == other.columns[key].name && other.arity() > relation.arity();
            let keys = || self.database.tables()[at].rows().map(|row| row[key]).collect();
            is_plausible
                && (&other.name, key) != (&relation.name, position)
                && other.columns[key].primitive == column.primitive
                && {
                    let keys = self.keys.entry(at).or_insert_with(keys);
                    table.rows().all(|row| keys.contains(&row[position]))
                }
        });
        home.map(|at| self.relations[at].name.clone())
    }
}
