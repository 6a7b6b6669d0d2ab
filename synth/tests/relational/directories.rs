//! Tasks over a CodeQL scheme, and over files with no schema.

use squid_dl_synth::relational::{FactDirectory, SchemaSource};

use crate::{Facts, rules};

const SCHEME: &str = "
functions(unique int id: @function, string name: string ref, int typeid: @type ref);
#keyset[parentid, pos]
params(unique int id: @param, int typeid: @type ref, int pos: int ref, int parentid: @function ref);
classes(unique int id: @class, string name: string ref);
primitives(unique int id: @primitive, string name: string ref);
isInline(int id: @function ref);
@type = @class | @primitive;";

fn project(functions: &str, params: &str) -> Facts {
    let types = [("classes", "10 Locale|11 Date"), ("primitives", "1 int")];
    let facts = Facts::new("", &[types[0], types[1], ("functions", functions), ("params", params)]);
    facts.write("code.dbscheme", SCHEME);
    facts
}

#[test]
fn a_sentence_selects_rows_over_a_dbscheme_and_carries_over_to_other_facts() {
    let examples = project("20 format 1|21 parse 1|22 now 10", "30 10 0 20|31 11 0 21");
    let task =
        "description: Functions with a parameter of type Locale\ntarget: functions\npositive: [20]";
    let solution = examples.solve(task).unwrap();
    let other = project("40 format 1|41 print 11|42 of 10", "50 11 0 40|51 1 0 41|52 10 1 41");
    assert_eq!(Vec::from_iter(other.answers(&solution)), ["41 print 11"]);
}

#[test]
fn a_relation_of_a_dbscheme_with_no_file_is_empty() {
    let examples = project("20 format 1|21 parse 1", "");
    examples.write("isInline.facts", "20\n");
    let solution = examples.solve("target: functions\npositive: [20]").unwrap();
    assert_eq!(solution.best().query().inputs(), ["functions", "isInline"]);
    assert!(project("40 format 1", "").answers(&solution).is_empty());
}

#[test]
fn with_no_schema_one_is_inferred_and_the_user_is_told() {
    let facts = Facts::new("", &[("owns", "ann 007|bob 008"), ("wanted", "007")]);
    assert_eq!(*FactDirectory::open(facts.0.path()).unwrap().source(), SchemaSource::Inferred);
    let task = "target: suspect\npositive: [[ann, 007]]";
    assert!(facts.load(task).unwrap().warnings()[0].message().contains("inferred"));
    let solution = facts.solve(task).unwrap();
    assert_eq!(rules(&solution), ["suspect(owns, wanted) :- owns(owns, wanted), wanted(wanted)"]);
    assert_eq!(Vec::from_iter(facts.answers(&solution)), ["ann 007"]);
}

#[test]
fn a_declared_input_must_have_its_file() {
    let facts = Facts::new(".decl a, b(x: symbol)\n.input a, b", &[("a", "x"), ("B", "y")]);
    let error = facts.load("target: a\npositive: [x]").unwrap_err().to_string();
    assert!(error.contains("letter case"), "{error}");
}
