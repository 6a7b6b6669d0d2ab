//! The schema keeps its promises: about names, keys, kinds, nesting and the manual.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::Path;
use std::{env, fs};

use squid_dl_facts::{Database, Value};
use squid_dl_java::{Example, NODE_TYPE, Project, schema, schema_manual};

use crate::facts::{EVERYTHING, extractor};

const MODULE: &str = "/** Doc. */ @Deprecated open module demo.all {
    requires transitive static java.sql; exports demo.all to other; opens demo.all;
    uses demo.all.Shape; provides demo.all.Shape with demo.all.Everything;
}";

fn project(texts: &[&str]) -> Project {
    let examples: Vec<_> = texts
        .iter()
        .enumerate()
        .map(|(n, text)| Example::new(format!("{n}.java"), *text))
        .collect();
    extractor().examples(&examples).unwrap()
}

/// What breaks the schema's keys, subsets and documented kinds.
fn violations(database: &Database) -> BTreeSet<String> {
    let rows = |name: &str| database.table(name).unwrap().rows();
    let sets: HashMap<&str, HashSet<&[Value]>> =
        schema().relations().iter().map(|r| (r.name.as_str(), rows(&r.name).collect())).collect();
    let mut found = BTreeSet::new();
    for relation in schema().relations() {
        let (name, set) = (&relation.name, &sets[relation.name.as_str()]);
        let mut check =
            |holds: bool, fault: &str| holds || found.insert(format!("{name}: {fault}"));
        check(set.len() == rows(name).len(), "a row repeats");
        for key in &relation.keys {
            let keys: HashSet<Vec<Value>> =
                set.iter().map(|row| key.iter().map(|&column| row[column]).collect()).collect();
            check(keys.len() == set.len(), "a key repeats");
        }
        for general in &relation.subset_of {
            check(set.is_subset(&sets[general.as_str()]), &format!("not within {general}"));
        }
        for (position, column) in
            relation.columns.iter().enumerate().filter(|(_, column)| column.references.is_some())
        {
            let is_of = |kind: &str, row: &[Value]| sets[kind].contains(&row[position..=position]);
            let kinds = || column.doc.split('`').skip(1).step_by(2);
            let fits = |row: &&[Value]| {
                is_of(column.references.as_ref().unwrap(), row)
                    && kinds().any(|kind| is_of(kind, row))
            };
            check(
                column.type_name == NODE_TYPE && set.iter().all(fits),
                &format!("{} is of another kind", column.name),
            );
        }
    }
    found
}

/// Checks that the range test and the closure of `has_child` say the same.
fn assert_ranges_match_children(database: &Database) {
    let pairs = |name: &str| database.table(name).unwrap().rows().map(|row| (row[0], row[1]));
    let parents: HashMap<Value, Value> =
        pairs("has_child").map(|(parent, child)| (child, parent)).collect();
    let ancestors = |node: Value| {
        std::iter::successors(parents.get(&node), |parent| parents.get(parent))
            .map(move |&outer| (outer, node))
    };
    let by_children: HashSet<_> = parents.keys().copied().flat_map(ancestors).collect();
    let by_range: HashSet<_> = pairs("last_descendant")
        .flat_map(|(outer, last)| (outer + 1..=last).map(move |node| (outer, node)))
        .collect();
    assert!(by_children == by_range);
}

#[test]
fn facts_obey_the_schema() {
    let project =
        project(&[EVERYTHING, MODULE, "class Other extends demo.all.Everything<String> { }"]);
    assert!(project.warnings().is_empty(), "{:?}", project.warnings());
    let database = project.full_database().unwrap();
    assert_eq!(violations(&database), BTreeSet::new());
    assert_ranges_match_children(&database);
}

#[test]
fn every_relation_can_have_rows() {
    let database = project(&[EVERYTHING, MODULE]).full_database().unwrap();
    let empty: Vec<_> = schema()
        .relations()
        .iter()
        .map(|r| &r.name)
        .filter(|name| database.rows(name).next().is_none())
        .collect();
    assert_eq!(empty, [""; 0]);
}

#[test]
fn mangled_code_still_gives_a_tree() {
    let words: Vec<&str> = EVERYTHING.split_inclusive(|c: char| !c.is_alphanumeric()).collect();
    for seed in 0..60 {
        let mut random = fastrand::Rng::with_seed(seed);
        let start = random.usize(..words.len()) * (seed as usize % 2);
        let mut mangled = words[start..words.len().min(start + 500)].to_vec();
        for _ in 0..random.usize(1..12) {
            let at = random.usize(..mangled.len());
            mangled[at] =
                random.choice(["", "é", "\\u", "\"", "\r", "/*", "...", words[at]]).unwrap();
        }
        assert_ranges_match_children(&project(&[&mangled.concat()]).full_database().unwrap());
    }
}

#[test]
fn no_name_is_reserved_in_datalog() {
    const RESERVED: &str = "as autoinc band bnot bor brie bshl bshr bshru btree btree_delete bxor cat contains count debug_delta \
        eqrel false float inline input land lnot lor lxor magic match max mean min nil no_inline no_magic number ord output \
        overridable printsize range stateful strlen substr sum symbol to_float to_number to_string to_unsigned true unsigned";
    for relation in schema().relations() {
        for name in relation.columns.iter().map(|column| &column.name).chain([&relation.name]) {
            assert!(RESERVED.split_whitespace().all(|word| word != name), "{name}");
        }
    }
}

#[test]
fn the_manual_is_current() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/java-schema.md");
    if env::var_os("UPDATE_DOCS").is_some() {
        fs::write(&path, schema_manual()).unwrap();
    }
    let page = fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(page == schema_manual(), "refresh it with UPDATE_DOCS=1");
}
