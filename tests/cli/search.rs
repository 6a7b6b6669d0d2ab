//! `search` with hand-written queries: what is run, on what, and what is said about mistakes.

use crate::shop::{METHODS, project};

#[test]
fn several_queries_name_their_matches() {
    let sandbox = project();
    let folder = sandbox.run(&["search", "queries", "src"]).shows("(int) net;  [casts]\n");
    let folder = folder.shows("void open() { }  [methods]\n");
    sandbox
        .run(&["search", "queries/casts.dl", "queries/methods.dl", "src"])
        .prints(&folder.stdout);

    sandbox.write("more/methods.dl", METHODS);
    sandbox.write("more/shared.dl", ".type Node <: number");
    sandbox.run(&["search", "queries/casts.dl", "more", "src"]).prints(&folder.stdout);
}

#[test]
fn further_columns_and_other_outputs_are_shown() {
    let sandbox = project();
    let named = METHODS.replace("found(node: Node)", "found(node: Node, name: symbol)").replace(
        "found(m) :- method(m).",
        ".decl has_name(node: Node, name: symbol)\n.input has_name\nfound(m, n) :- method(m), has_name(m, n).",
    );
    sandbox.write("named.dl", named);
    sandbox.run(&["search", "named.dl", "src"]).shows("void open() { }  [name=open]\n");
    sandbox.write(
        "total.dl",
        METHODS.replace(
            ".output found",
            ".decl total(methods: number)\n.output total\ntotal(n) :- n = count : found(_).",
        ),
    );
    sandbox.run(&["search", "total.dl", "src", "--format", "json"]).prints("{\"methods\":5}\n");
}

#[test]
fn a_query_may_read_a_file_of_its_own() {
    let sandbox = project();
    let rule = "found(m) :- method(m), has_name(m, n), banned(n).
        .decl has_name(node: Node, name: symbol)
        .input has_name
        .decl banned(name: symbol)
        .input banned(filename=\"banned.txt\")";
    sandbox.write("banned.dl", METHODS.replace("found(m) :- method(m).", rule));
    sandbox.write("banned.txt", "open\n");
    sandbox.run(&["search", "banned.dl", "src"]).prints("src/Till.java:3:    void open() { }\n");
}

#[test]
fn a_tree_its_index_and_its_facts_give_the_same_matches() {
    let sandbox = project();
    sandbox.run(&["extract", "src", "-o", "facts"]).exits(0);
    let search = |args: &[&str]| {
        sandbox.run(&[&["search", "queries", "--format", "json"], args].concat()).exits(0)
    };
    let expected = search(&["src", "--no-cache"]).stdout;
    for args in [&["src"][..], &["src", "-j1"], &["facts"], &["src/Till.java", "src/Shop.java"]] {
        search(args).prints(&expected);
    }
    std::fs::remove_file(sandbox.path("src/Till.java")).unwrap();
    sandbox.run(&["search", "queries/methods.dl", "facts"]).shows("src/Till.java:3:5:(method)\n");
}

#[test]
fn mistakes_are_named() {
    let sandbox = project();
    sandbox.run(&["search", "queries", "nowhere"]).exits(2).says("nowhere");
    sandbox.run(&["search", "none.dl", "src"]).exits(2).says("none.dl");
    sandbox.run(&["search", "src", "src"]).exits(2).says("holds no query");
    sandbox.run(&["search", "queries", "src", "-d", "Casts"]).exits(2).says("--description");
    sandbox.write("broken.dl", METHODS.replace(":-", ":"));
    sandbox.run(&["search", "broken.dl", "src"]).exits(2).says("broken.dl:7:");
    sandbox.write("unknown.dl", METHODS.replace("method", "methd"));
    sandbox.run(&["search", "unknown.dl", "src"]).exits(2).says("did you mean `method`?");
    sandbox.write("silent.dl", METHODS.replace(".output found", ""));
    sandbox.run(&["search", "silent.dl", "src"]).exits(2).says(".output");
}

#[test]
fn an_undeclared_part_of_the_java_schema_is_offered() {
    let sandbox = project();
    sandbox.write("bare.dl", ".decl found(m: Node)\n.output found\nfound(m) :- method(m).");
    let ran = sandbox.run(&["search", "bare.dl", "src"]).exits(2);
    ran.says("`.type Node <: number`").says("`.decl method(node: Node) .input method`");
}

#[test]
fn a_runaway_query_stops_at_either_limit() {
    let sandbox = project();
    sandbox.write(
        "endless.dl",
        ".decl n(x: number)\n.output n\nn(1).\nn(2 * x), n(2 * x + 1) :- n(x).",
    );
    for limit in ["--timeout=200ms", "--max-memory=1M"] {
        sandbox.run(&["search", "endless.dl", "src", limit]).exits(2).says("`n`");
    }
}
