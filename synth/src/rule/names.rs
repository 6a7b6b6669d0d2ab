//! Names for variables and helper relations, taken from the schema's own names.

use std::collections::{BTreeMap, BTreeSet};

use squid_dl_facts::{Column, Relation, Schema, is_reserved};

use super::{Literal, Rule, Term, Var};

/// The lower-case words of an identifier in camelCase or snake_case. Digits end a word.
pub(crate) fn words(identifier: &str) -> Vec<String> {
    let mut words = Vec::new();
    for part in identifier.split(|c: char| !c.is_alphabetic()) {
        let letters: Vec<char> = part.chars().collect();
        for (at, letter) in letters.iter().enumerate() {
            let before_lower = letters.get(at + 1).is_some_and(|next| next.is_lowercase());
            if at == 0 || letter.is_uppercase() && (letters[at - 1].is_lowercase() || before_lower)
            {
                words.push(String::new());
            }
            if let Some(word) = words.last_mut() {
                word.extend(letter.to_lowercase());
            }
        }
    }
    words
}

/// The singular of a regular English plural; any other word as it is.
pub(crate) fn singular(word: &str) -> String {
    let ends_with = |endings: &[&str]| endings.iter().any(|ending| word.ends_with(ending));
    match word.strip_suffix('s') {
        Some(_) if word.len() < 4 || ends_with(&["ss", "us", "is", "as"]) => word.to_owned(),
        Some(stem) if ends_with(&["sses", "xes", "ches", "shes"]) => {
            stem[..stem.len() - 1].to_owned()
        }
        Some(stem) if ends_with(&["ies"]) => format!("{}y", &stem[..stem.len() - 2]),
        stem => stem.unwrap_or(word).to_owned(),
    }
}

/// A distinct name for each variable of a tidy `rule` whose head fills `columns`.
pub(crate) fn variables(rule: &Rule, columns: &[Column], schema: &Schema) -> BTreeMap<Var, String> {
    let mut stems: BTreeMap<Var, (Rank, String)> = BTreeMap::new();
    let mut order = Vec::new();
    let mut offer = |term: &Term, (rank, stem): (Rank, String)| {
        let Some(var) = term.var() else { return };
        let best = stems.entry(var).or_insert_with(|| {
            order.push(var);
            (Rank::Anonymous, "x".to_owned())
        });
        match rule.names.get(&var).map(|name| identifier(&words(name))) {
            Some(given) if !given.is_empty() => *best = (Rank::Given, given),
            _ if rank > best.0 && !stem.is_empty() => *best = (rank, stem),
            _ => {}
        }
    };
    for (term, column) in rule.head.iter().zip(columns) {
        let (rank, stem) = from_column(column);
        offer(term, (if rank == Rank::Column { Rank::Output } else { rank }, stem));
    }
    for literal in &rule.body {
        literal.visit(&mut |literal| {
            let Literal::Atom(atom) = literal else { return };
            let Some(relation) = schema.relation(&atom.relation) else {
                return;
            };
            for (position, term) in atom.terms.iter().enumerate() {
                offer(term, from_place(relation, position));
            }
        });
    }
    let mut numbers = BTreeMap::new();
    let name = |var: Var| {
        let stem = stems[&var].1.as_str();
        let number = numbers.entry(stem).and_modify(|n| *n += 1).or_insert(1);
        let is_shared = stems.values().filter(|(_, other)| other == stem).count() > 1;
        match stem {
            _ if is_shared => (var, format!("{stem}{number}")),
            _ if is_reserved(stem) => (var, format!("{stem}_")),
            _ => (var, stem.to_owned()),
        }
    };
    order.into_iter().map(name).collect()
}

/// A name that `schema` does not use, for a helper about `variable` that first reads `relation`.
pub(super) fn helper(variable: Option<&str>, relation: Option<&str>, schema: &Schema) -> String {
    let variable = variable.map(|name| identifier(&words(name))).filter(|stem| stem.len() > 1);
    let subject = variable.unwrap_or_else(|| identifier(&words(relation.unwrap_or("match"))));
    let stem = format!("has_{}", subject.strip_prefix("has_").unwrap_or(&subject));
    // SQL engines ignore the case of a table's name.
    let relations = schema.relations().iter().map(|relation| &relation.name);
    let taken: BTreeSet<String> = relations
        .chain(schema.types().iter().map(|ty| &ty.name))
        .map(|n| n.to_lowercase())
        .collect();
    let numbered = (2..).map(|number| format!("{stem}{number}"));
    let mut candidates = std::iter::once(stem.clone()).chain(numbered);
    candidates.find(|name| !taken.contains(name)).expect("the numbers do not run out")
}

/// Where a name comes from, the most telling last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Anonymous,
    Letter,
    Type,
    Column,
    Entity,
    Output,
    Given,
}

fn from_place(relation: &Relation, position: usize) -> (Rank, String) {
    let column = &relation.columns[position];
    let entity = words(&relation.name);
    if position == 0 && words(&column.name) == ["id"] && entity.len() == 1 {
        return (Rank::Entity, identifier(&[singular(&entity[0])]));
    }
    from_column(column)
}

fn from_column(column: &Column) -> (Rank, String) {
    let name = identifier(&words(&column.name));
    // `type_id` and `typeid`, but not `grid` or `invalid`.
    let run_on = name.strip_suffix("id").filter(|stem| stem.len() > 3 && !stem.ends_with("val"));
    let bare = name.strip_suffix("_id").or(run_on).unwrap_or(&name);
    let is_numbered = column.name.ends_with(|c: char| c.is_ascii_digit());
    let is_placeholder = is_numbered && ["col", "column", "arg", "field"].contains(&bare);
    if bare.len() > 1 && bare != "id" && !is_placeholder {
        (Rank::Column, bare.to_owned())
    } else if column.type_name != column.primitive.name() {
        (Rank::Type, identifier(&words(&column.type_name)))
    } else if is_numbered {
        (Rank::Anonymous, String::new())
    } else {
        (Rank::Letter, name)
    }
}

fn identifier(words: &[String]) -> String {
    let ascii: Vec<&str> = words.iter().map(String::as_str).filter(|w| w.is_ascii()).collect();
    ascii.join("_")
}
