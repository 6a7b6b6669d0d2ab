//! The fewest type declarations that keep a program's columns related as in their schema.

use std::collections::BTreeSet;

use squid_dl_facts::{Primitive, Schema};

/// One `.type` line for each type that the columns' types `used` need.
pub(super) fn declarations(used: &[&str], schema: &Schema) -> Vec<String> {
    let mut seen = BTreeSet::new();
    let is_new =
        |name: &&str| Primitive::from_name(name).is_none() && seen.insert(name.to_string());
    let used: Vec<&str> = used.iter().copied().filter(is_new).collect();
    let is_nested = |a, b| schema.is_subtype(a, b) || schema.is_subtype(b, a);
    if used.iter().all(|a| used.iter().all(|b| is_nested(a, b) || !schema.overlap(a, b))) {
        as_tree(used, schema)
    } else {
        as_declared(used, schema)
    }
}

/// Declares each type under the nearest one that holds it. A union then needs no list of members,
/// which in a real schema would bring in hundreds of types.
fn as_tree(mut used: Vec<&str>, schema: &Schema) -> Vec<String> {
    let all = used.clone();
    used.sort_by_cached_key(|name| all.iter().filter(|wide| schema.is_subtype(name, wide)).count());
    let mut bases: Vec<&str> = Vec::new();
    let declare = |name| {
        let primitive = schema.primitive(name).unwrap_or(Primitive::Symbol).name();
        let base = bases.iter().copied().rfind(|base| schema.is_subtype(name, base));
        let base = base.unwrap_or(primitive);
        if schema.is_subtype(base, name) {
            return format!(".type {name} = {base}");
        }
        bases.push(name);
        format!(".type {name} <: {base}")
    };
    used.into_iter().map(declare).collect()
}

fn as_declared<'a>(mut pending: Vec<&'a str>, schema: &'a Schema) -> Vec<String> {
    let mut needed = BTreeSet::new();
    while let Some(name) = pending.pop() {
        if let Some(declaration) = schema.type_declaration(name).filter(|_| needed.insert(name)) {
            pending.extend(declaration.parts().iter().map(String::as_str));
        }
    }
    let declarations = schema.types().iter().filter(|ty| needed.contains(ty.name.as_str()));
    declarations.map(ToString::to_string).collect()
}
