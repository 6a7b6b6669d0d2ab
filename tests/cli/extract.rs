//! `extract` and `cache`.

use crate::sandbox::Sandbox;

const SOURCES: &[(&str, &str)] = &[
    ("src/A.java", "class A { String f() { return \"a\\t\\\"b\\\"\"; } }"),
    ("src/gen/B.java", "class B { void g() { } }"),
];

#[test]
fn a_program_runs_on_the_extracted_directory() {
    let sandbox = Sandbox::with(SOURCES);
    sandbox.run(&["extract", "src", "-o", "facts"]).exits(0).prints("").says("no JDK was found");
    sandbox.write(
        "query.dl",
        r#"#include "facts/schema.dl"
        .decl found(name: symbol, path: symbol)
        .output found
        found(name, path) :- returns(m, e), has_value(e, "a\t\"b\""), has_name(m, name), in_file(m, f), has_path(f, path)."#,
    );
    sandbox.run(&["run", "query.dl", "-F", "facts"]).exits(0);
    assert_eq!(sandbox.read("found.csv"), "f\tsrc/A.java\n");
}

#[test]
fn flags_choose_the_files_and_the_library() {
    let sandbox = Sandbox::with(SOURCES);
    let quiet =
        sandbox.run(&["extract", "src", "-o", "facts", "--no-jdk", "--glob", "!gen"]).exits(0);
    assert_eq!(quiet.stderr, "");
    assert_eq!(sandbox.read("facts/has_path.facts"), "0\tsrc/A.java\n");
    sandbox
        .run(&["extract", "src", "-o", "facts", "--jdk", "src"])
        .exits(2)
        .says("no usable JDK in `src`");
    sandbox
        .run(&["extract", "src", "-o", "facts", "--classpath", "lost.jar"])
        .exits(0)
        .says("lost.jar");
    sandbox.run(&["extract", "lost", "-o", "facts"]).exits(2).says("lost");
}

#[test]
fn the_cache_is_shown_and_cleared() {
    let sandbox = Sandbox::with(SOURCES);
    sandbox.run(&["extract", "src", "-o", "facts", "--no-cache"]).exits(0);
    sandbox.run(&["cache"]).exits(0).shows("0 indexes");
    for tree in ["src", "./src/", "src/gen"] {
        sandbox.run(&["extract", tree, "-o", "facts"]).exits(0);
    }
    sandbox.run(&["cache"]).shows("2 indexes").shows("gen");
    sandbox.run(&["cache", "clear", "src/gen"]).exits(0).says("removed 1 index,");
    sandbox.run(&["cache", "clear"]).exits(0).says("removed 1 index,");
    sandbox.run(&["cache", "show"]).shows("0 indexes");
}
