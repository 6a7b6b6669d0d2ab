//! Names for variables and helper relations, taken from the schema's own names.

use std::collections::{BTreeMap, BTreeSet};

use squid_dl_facts::{Column, Relation, Schema, is_reserved};

use super::flat::atoms;
use super::{Atom, Constant, Literal, Rule, Term, Var};

/// Past this many bytes, a helper's name says only what it is about.
const LONGEST_HELPER: usize = 36;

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
    numbered(order.iter().map(|var| (*var, stems[var].1.as_str())).collect())
}

/// The names of `vars`, with numbers only where they need them among themselves.
pub(super) fn among(vars: &BTreeSet<Var>, names: &BTreeMap<Var, String>) -> BTreeMap<Var, String> {
    let mut vars = Vec::from_iter(vars.iter().copied());
    vars.sort_by_key(|var| (names[var].len(), &names[var]));
    numbered(vars.into_iter().map(|var| (var, stem(&names[&var]))).collect())
}

fn stem(name: &str) -> &str {
    name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_')
}

fn numbered(stems: Vec<(Var, &str)>) -> BTreeMap<Var, String> {
    let mut numbers = BTreeMap::new();
    let name = |&(var, stem): &(Var, &str)| {
        let number = numbers.entry(stem.to_owned()).and_modify(|n| *n += 1).or_insert(1);
        let is_shared = stems.iter().filter(|(_, other)| *other == stem).count() > 1;
        match stem {
            _ if is_shared => (var, format!("{stem}{number}")),
            _ if is_reserved(stem) => (var, format!("{stem}_")),
            _ => (var, stem.to_owned()),
        }
    };
    stems.iter().map(name).collect()
}

/// A name that `schema` does not use for the helper with this `body`: `has_static_method` if it is
/// about a `subject` of its own, and otherwise `is_final_or_abstract`.
pub(super) fn helper(body: &[Literal], subject: Option<&str>, schema: &Schema) -> String {
    let noun = identifier(&words(subject.filter(|name| stem(name).len() > 1).unwrap_or_default()));
    let mut qualities = qualities(body, &noun).join("_");
    if qualities.len() + noun.len() > LONGEST_HELPER {
        qualities.clear();
    }
    let stem = match (qualities.as_str(), noun.as_str()) {
        ("", "") => {
            let first = atoms(body).next().map_or("match", |atom| &atom.relation);
            let relation = identifier(&words(first));
            format!("has_{}", relation.strip_prefix("has_").unwrap_or(&relation))
        }
        (qualities, "") if subject.is_none() => format!("is_{qualities}"),
        ("", words) | (words, "") => format!("has_{words}"),
        (qualities, noun) => format!("has_{qualities}_{noun}"),
    };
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

/// The texts and kinds that `body` tests for, other than those that `noun` says.
fn qualities(body: &[Literal], noun: &str) -> Vec<String> {
    let quality = |literal: &Literal| match literal {
        Literal::Atom(Atom { relation, terms }) if terms.len() == 1 => identifier(&words(relation)),
        Literal::Atom(atom) => {
            let texts = atom.terms.iter().flat_map(|term| match term {
                Term::Const(Constant::Text(text)) => words(text),
                _ => Vec::new(),
            });
            identifier(&texts.collect::<Vec<_>>())
        }
        Literal::Match { text, .. } => identifier(&words(text)),
        Literal::Not(body) => match qualities(body, "").join("_") {
            inner if inner.is_empty() => inner,
            inner => format!("non_{inner}"),
        },
        Literal::AnyOf(bodies) => {
            let each = bodies.iter().map(|body| qualities(body, noun).join("_"));
            each.filter(|words| !words.is_empty()).collect::<Vec<_>>().join("_or_")
        }
        Literal::Compare(..) | Literal::Count { .. } => String::new(),
    };
    let is_said = |quality: &str| {
        noun.contains(quality)
            || quality.ends_with(noun) && !noun.is_empty() && !quality.starts_with("non_")
    };
    body.iter().map(quality).filter(|quality| !is_said(quality)).collect()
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
