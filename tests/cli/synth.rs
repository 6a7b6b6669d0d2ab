//! `synth`, and `search` with a task: from examples to a query, and on to its matches.

use serde_json::json;

use crate::sandbox::{Sandbox, json_lines};
use crate::shop::{AMBIGUOUS, LOCALES, SENTENCE, lines, project, with_example};

#[test]
fn a_saved_query_a_task_file_and_one_command_agree() {
    let sandbox = with_example(LOCALES);
    let printed = sandbox.run(&["synth", "Example.java", "-d", SENTENCE]).exits(0).shows(SENTENCE);
    sandbox.run(&["synth", "Example.java", "-d", SENTENCE, "-o", "query.dl"]).exits(0).prints("");
    assert_eq!(sandbox.read("query.dl"), printed.stdout);
    sandbox
        .write("tasks/task.yaml", format!("description: {SENTENCE}\nexamples: ../Example.java\n"));

    assert_eq!(lines(&sandbox, &["query.dl", "Example.java"]), [4, 6]);
    for task in [&["query.dl"][..], &["tasks/task.yaml"], &["Example.java", "-d", SENTENCE]] {
        assert_eq!(lines(&sandbox, &[task, &["src"]].concat()), [4, 2], "{task:?}");
    }
}

#[test]
fn a_query_comes_in_other_forms_and_with_its_reasons() {
    let sandbox = with_example(LOCALES);
    let synth = |args: &[&str]| {
        sandbox.run(&[&["synth", "Example.java", "-d", SENTENCE], args].concat()).exits(0)
    };
    synth(&["--emit", "dot"]).shows("digraph").shows("Locale");
    synth(&["--emit", "sql"]).shows("CREATE TABLE").shows("'Locale'");
    synth(&["--explain"]).prints(&synth(&[]).stdout).says("coverage");
}

#[test]
fn all_prints_every_tied_candidate() {
    let ran = with_example(AMBIGUOUS).run(&["synth", "Example.java", "-d", "Methods", "--all"]);
    ran.exits(0).shows("\"public\"").shows("\"static\"");
}

#[test]
fn a_comment_is_sought_only_if_the_sentence_says_so() {
    let sandbox =
        with_example("// Target\n// TODO: sort\nstatic void f() { }\n// Sorted.\nvoid g() { }\n");
    assert_eq!(
        lines(&sandbox, &["Example.java", "-d", "Comments containing TODO", "Example.java"]),
        [2]
    );
    assert_eq!(lines(&sandbox, &["Example.java", "Example.java"]), [3]);
}

#[test]
fn a_missing_jdk_is_mentioned_once() {
    let ran = with_example(LOCALES).run(&["search", "Example.java", "-d", SENTENCE, "src"]);
    assert_eq!(ran.stderr.matches("no JDK").count(), 1, "{}", ran.stderr);
}

#[test]
fn kind_overrides_the_sentence() {
    let sandbox = with_example(LOCALES);
    let ran = sandbox.run(&[
        "search",
        "Example.java",
        "-d",
        "Locale",
        "--kind",
        "parameter",
        "src",
        "--format",
        "json",
    ]);
    assert_eq!(json_lines(&ran.stdout)[0]["text"], "Locale locale");
    sandbox
        .run(&["synth", "Example.java", "--kind", "paramter"])
        .exits(2)
        .says("did you mean `parameter`?");
}

#[test]
fn an_example_without_a_mark_is_an_error() {
    let sandbox = with_example("class Example { }\n");
    sandbox.run(&["synth", "Example.java"]).exits(2).says("Example.java:1").says("// Target");
    sandbox.run(&["synth", "Missing.java"]).exits(2).says("Missing.java");
}

#[test]
fn examples_that_cannot_be_told_apart_are_shown() {
    let sandbox = project();
    sandbox.write("task.yaml", "description: Calls\nsource: |\n  class A { int[] a = {\n  // Target\n  1,\n  1 }; }\nkind: literal\n");
    let ran = sandbox.run(&["search", "task.yaml", "src"]).exits(1).prints("");
    ran.says("wanted").says("unwanted");
}

#[test]
fn marks_of_different_kinds_are_shown() {
    let sandbox = with_example("class A {\n// Target\nint x;\n// Target\nvoid f() { }\n}");
    let ran = sandbox.run(&["synth", "Example.java", "--kind", "method"]);
    ran.exits(1).says("Example.java:3:1").says("--kind");
}

#[test]
fn a_timeout_names_its_flag() {
    let ran = with_example(LOCALES).run(&["synth", "Example.java", "--timeout", "0.001ms"]);
    ran.exits(1).prints("").says("--timeout");
}

#[test]
fn the_output_never_replaces_an_example_or_a_source() {
    let sandbox = with_example(LOCALES);
    for file in ["./Example.java", "src/Shop.java"] {
        let before = sandbox.read(file);
        for command in ["synth", "search"] {
            sandbox.run(&[command, "Example.java", "-o", file]).exits(2).says("overwrite");
        }
        assert_eq!(sandbox.read(file), before);
    }
    sandbox.run(&["synth", "Example.java", "-o", "-"]).shows(".output");
}

#[test]
fn a_mark_may_stand_below_the_annotations() {
    let sandbox = with_example(&LOCALES.replace("// Target", "@Deprecated\n// Target"));
    assert_eq!(lines(&sandbox, &["Example.java", "-d", SENTENCE, "src"]), [4, 2]);
}

#[test]
fn a_sentence_or_a_query_in_the_wrong_place_is_pointed_out() {
    let sandbox = with_example(LOCALES);
    sandbox.run(&["search", "Example.java", SENTENCE, "src"]).exits(2).says("after -d");
    sandbox.run(&["synth", "queries/casts.dl"]).exits(2).says("is a query already");
}

#[test]
fn a_task_over_facts_is_synthesized_and_evaluated_in_one_command() {
    let schema = ".type Person <: symbol\n.decl parent(parent: Person, child: Person)\n.input parent\n.decl grandparent(elder: Person, child: Person)\n";
    let sandbox = Sandbox::with(&[
        ("task.yaml", "facts: small\ntarget: grandparent\npositive: [[a, c], [b, d]]\n"),
        ("small/schema.dl", schema),
        ("small/parent.facts", "a\tb\nb\tc\nc\td\n"),
        ("large/schema.dl", schema),
        ("large/parent.facts", "x\ty\ny\tz\n"),
    ]);
    sandbox.run(&["search", "task.yaml"]).exits(0).prints("a\tc\nb\td\n");
    sandbox.run(&["search", "task.yaml", "."]).exits(2).says("not a fact directory");
    sandbox.run(&["search", "task.yaml", "small", "large"]).exits(2).says("alone");
    let ran = sandbox.run(&["search", "task.yaml", "large", "--format", "json"]);
    assert_eq!(json_lines(&ran.stdout), [json!({"elder": "x", "child": "z"})]);
    sandbox.run(&["search", "task.yaml", "large", "--count"]).prints("1\n");
}

#[test]
fn why_shows_the_variables_of_a_match_or_the_condition_that_fails() {
    let sandbox = with_example(LOCALES);
    sandbox.run(&["synth", "Example.java", "-d", SENTENCE, "-o", "query.dl"]).exits(0);
    for query in [&["query.dl"][..], &["Example.java", "-d", SENTENCE]] {
        let why = |place| sandbox.run(&[&["search"], query, &["src", "--why", place]].concat());
        why("./src/Shop.java:5")
            .exits(0)
            .shows("src/Shop.java:4:5: this method matches")
            .shows("src/Shop.java:5:32")
            .shows("Locale locale");
        why("src/Shop.java:9")
            .exits(1)
            .shows("this method does not match")
            .shows("\"Locale\"")
            .shows("double net");
        why("Till.java:3").exits(1).shows("has_parameter(");
        why("src/Shop.java:2").exits(2).says("no construct");
        why("src/None.java:1").exits(2).says("not among the searched files");
    }
}
