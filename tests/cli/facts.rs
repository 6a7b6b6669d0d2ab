//! Fact directories that hold no Java: `schema`, and tasks over them.

use crate::sandbox::Sandbox;

const SCHEME: &str = "
files(unique int id: @file, string name: string ref);
includes(int from: @file ref, int to: @file ref);
generated(int id: @file ref);";

fn database() -> Sandbox {
    Sandbox::with(&[
        ("db/c.dbscheme", SCHEME),
        ("db/files.facts", "1\tmain.c\n2\tutil.h\n3\tlog.h\n"),
        ("db/includes.facts", "1\t2\n"),
    ])
}

#[test]
fn schema_lists_relations_with_their_sizes() {
    (database().run(&["schema", "db"]).exits(0))
        .shows("// files: 3 rows\n.decl files(id: File, name: symbol)\n.input files\n")
        .shows("// generated: no file\n");
}

#[test]
fn schema_draws_references_as_edges() {
    (database().run(&["schema", "db", "--emit", "dot"]).exits(0))
        .shows("\"includes\" -> \"files\" [label=\"to\"]");
}

#[test]
fn run_loads_a_dbscheme_directory_with_the_printed_declarations() {
    let sandbox = database();
    sandbox.run(&["schema", "db", "-o", "declarations.dl"]).exits(0);
    let query = "#include \"declarations.dl\"
        .decl header(name: symbol)
        .output header
        header(name) :- includes(_, file), files(file, name), !generated(file).";
    sandbox.write("query.dl", query);
    sandbox.run(&["run", "query.dl", "-F", "db"]).exits(0);
    assert_eq!(sandbox.read("header.csv"), "util.h\n");
}

#[test]
fn run_declares_the_relations_of_a_dbscheme_by_itself() {
    let sandbox = database();
    let query = ".decl own(id: File)\n.output own\nown(id) :- includes(id, _), !generated(id).";
    sandbox.write("query.dl", query);
    sandbox.run(&["run", "query.dl", "-F", "db"]).exits(0);
    assert_eq!(sandbox.read("own.csv"), "1\n");

    sandbox.write("query.dl", query.replace("generated", "generatd"));
    sandbox.run(&["run", "query.dl", "-F", "db"]).exits(2).says("query.dl:3:").says("`generated`");
}

#[test]
fn an_inferred_schema_can_be_saved_and_read_back() {
    let sandbox = Sandbox::with(&[("my facts/input.facts", "a\t1\nb\t2\n")]);
    let inferred = sandbox.run(&["schema", "my facts"]).exits(0).says("inferred");
    sandbox.write("my facts/schema.dl", &inferred.stdout);
    let declared = sandbox.run(&["schema", "my facts"]).prints(&inferred.stdout);
    assert_eq!(declared.stderr, "");
}

#[test]
fn schema_refuses_what_is_no_fact_directory() {
    let sandbox =
        Sandbox::with(&[("empty/notes.txt", ""), ("bad/x.dbscheme", "files(int id @file);")]);
    sandbox.run(&["schema", "missing"]).exits(2).says("missing");
    sandbox.run(&["schema", "empty"]).exits(2).says("no `.facts` file");
    sandbox.run(&["schema", "bad"]).exits(2).says("x.dbscheme:1:14");
}
