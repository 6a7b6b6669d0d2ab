//! `synth`, and `search` with a task: from examples to a query, and on to its matches.

use serde_json::json;

use crate::sandbox::Sandbox;
use crate::search::{json_lines, project};

const SENTENCE: &str = "Methods receiving a parameter with Locale type";

const LOCALES: &str = "import java.util.Locale;
class Example {
    // Target
    void a(Locale one) { }
    // Target
    int b(int x, Locale two) { return x; }
    void c(String three) { }
}
";

/// Being public and being static explain these marks equally well.
const AMBIGUOUS: &str = "class Example {
    // Target
    public static void first() { }
    // Target
    public static int other(int x) { return x; }
    void third() { }
    int fourth(int y) { return y; }
}
";

fn with_example(text: &str) -> Sandbox {
    let sandbox = project();
    sandbox.write("Example.java", text);
    sandbox
}

/// The lines at which the matches start.
fn lines(sandbox: &Sandbox, args: &[&str]) -> Vec<u64> {
    let ran = sandbox
        .run(&[&["search", "--format", "json"], args].concat())
        .exits(0);
    json_lines(&ran.stdout)
        .iter()
        .map(|found| found["line"].as_u64().unwrap())
        .collect()
}

#[test]
fn a_saved_query_a_task_file_and_one_command_agree() {
    let sandbox = with_example(LOCALES);
    let printed = sandbox
        .run(&["synth", "Example.java", "-d", SENTENCE])
        .exits(0)
        .shows(SENTENCE);
    sandbox
        .run(&["synth", "Example.java", "-d", SENTENCE, "-o", "query.dl"])
        .exits(0)
        .prints("");
    assert_eq!(sandbox.read("query.dl"), printed.stdout);
    sandbox.write(
        "tasks/task.yaml",
        format!("description: {SENTENCE}\nexamples: ../Example.java\n"),
    );

    assert_eq!(lines(&sandbox, &["query.dl", "Example.java"]), [4, 6]);
    for task in [
        &["query.dl"][..],
        &["tasks/task.yaml"],
        &["Example.java", "-d", SENTENCE],
    ] {
        assert_eq!(
            lines(&sandbox, &[task, &["src"]].concat()),
            [4, 2],
            "{task:?}"
        );
    }
}

#[test]
fn a_query_comes_in_other_forms_and_with_its_reasons() {
    let sandbox = with_example(LOCALES);
    let synth = |args: &[&str]| {
        sandbox
            .run(&[&["synth", "Example.java", "-d", SENTENCE], args].concat())
            .exits(0)
    };
    synth(&["--emit", "dot"]).shows("digraph").shows("Locale");
    synth(&["--emit", "sql"])
        .shows("CREATE TABLE")
        .shows("'Locale'");
    synth(&["--explain"])
        .prints(&synth(&[]).stdout)
        .says("coverage");
}

#[test]
fn all_prints_every_tied_candidate() {
    let ran = with_example(AMBIGUOUS).run(&["synth", "Example.java", "-d", "Methods", "--all"]);
    ran.exits(0).shows("\"public\"").shows("\"static\"");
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
    sandbox
        .run(&["synth", "Example.java"])
        .exits(2)
        .says("Example.java:1")
        .says("// Target");
    sandbox
        .run(&["synth", "Missing.java"])
        .exits(2)
        .says("Missing.java");
}

#[test]
fn examples_that_cannot_be_told_apart_are_shown() {
    let sandbox = project();
    sandbox.write("task.yaml", "description: Calls\nsource: |\n  class A { int[] a = {\n  // Target\n  1,\n  1 }; }\nkind: literal\n");
    let ran = sandbox
        .run(&["search", "task.yaml", "src"])
        .exits(1)
        .prints("");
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
fn the_output_never_replaces_the_example() {
    let sandbox = with_example(LOCALES);
    sandbox
        .run(&["synth", "Example.java", "-o", "./Example.java"])
        .exits(2);
    assert_eq!(sandbox.read("Example.java"), LOCALES);
}

#[test]
fn search_says_when_the_best_queries_disagree() {
    let sandbox = with_example(AMBIGUOUS);
    let ran = sandbox
        .run(&["search", "Example.java", "-d", "Methods", "src"])
        .exits(0);
    ran.says("disagree")
        .says("src/Shop.java:")
        .says("--interactive");

    sandbox.write("plain/A.java", "class A { public static void f() { } }");
    let ran = sandbox
        .run(&["search", "Example.java", "-d", "Methods", "plain"])
        .exits(0);
    assert!(!ran.stderr.contains("disagree"), "{}", ran.stderr);
}

#[test]
fn answers_are_saved_and_outlive_edits() {
    let sandbox = with_example(AMBIGUOUS);
    sandbox.write(
        "tasks/task.yaml",
        "# Mine.\ndescription: Methods\nexamples: ../Example.java\n",
    );
    // The first method that the queries disagree on is `stock`, which is public but not static.
    let args = [
        "search",
        "tasks/task.yaml",
        "src",
        "--interactive",
        "-d",
        "All methods",
    ];
    let ran = sandbox
        .run_with_input(&args, "what?\nn\nq\n")
        .exits(0)
        .says("public int stock()");
    assert!(
        ran.stdout.contains("price") && !ran.stdout.contains("stock"),
        "{}",
        ran.stdout
    );
    let task = sandbox.read("tasks/task.yaml");
    assert!(
        task.starts_with("# Mine.\ndescription: Methods\n")
            && task.contains("file: ../src/Shop.java"),
        "{task}"
    );

    let synth = || {
        sandbox
            .run(&["synth", "tasks/task.yaml", "--all"])
            .exits(0)
            .stdout
    };
    let settled = synth();
    assert!(
        settled.contains("\"static\"") && !settled.contains("\"public\""),
        "{settled}"
    );
    let shop = sandbox.read("src/Shop.java");
    for edited in [
        format!("\n\n\n{shop}"),
        shop.replace("public int stock() { return 0; }", ""),
    ] {
        sandbox.write("src/Shop.java", edited);
        assert_eq!(synth(), settled);
    }
    std::fs::remove_dir_all(sandbox.path("src")).unwrap();
    assert_eq!(synth(), settled);
}

#[test]
fn an_answer_finds_its_construct_in_an_edited_member_and_is_resolved_in_its_project() {
    const TASK: &str = "description: Casts from double
source: |
  class A { void f(double d, long n) {
    // Target
    float x = (float) d;
    float y = (float) n;
  } }
answers:
- wanted: true
  file: src/B.java
  project: src
  kind: cast
  code: (int) of(v)
  occurrence: 2
  context: |-
    void g() {
      { String v = null; use((int) of(v)); }
      { char v = 0; use((int) of(v)); }
    }
";
    let member = TASK.split_once("|-\n").unwrap().1.replace("    ", "");
    let sandbox = Sandbox::with(&[
        ("task.yaml", TASK),
        (
            "src/Base.java",
            "class Base { long of(String s) { } double of(char c) { } void use(int n) { } }",
        ),
    ]);
    for (member, line) in [
        (member.clone(), 4),
        (member.replace("g() {", "g() {\nuse(1);"), 5),
    ] {
        sandbox.write("src/B.java", format!("class B extends Base {{\n{member}}}"));
        assert_eq!(lines(&sandbox, &["task.yaml", "src"]), [line]);
        let ran = sandbox.run(&["synth", "task.yaml"]).exits(0);
        assert!(!ran.stderr.contains("ignored"), "{}", ran.stderr);
    }

    // On its own, the saved member does not say that `of` gives a double.
    sandbox.write("src/B.java", "class B { }");
    sandbox
        .run(&["synth", "task.yaml"])
        .exits(0)
        .says("an answer is ignored");
}

#[test]
fn answers_about_a_java_example_go_to_a_new_task_file() {
    let sandbox = with_example(AMBIGUOUS);
    let args = [
        "search",
        "Example.java",
        "-d",
        "Methods",
        "src",
        "--interactive",
    ];
    let ran = sandbox
        .run_with_input(&args, "y\n")
        .exits(0)
        .says("Example.yaml")
        .shows("stock");
    sandbox
        .run(&["search", "Example.yaml", "src"])
        .prints(&ran.stdout);
    sandbox
        .run(&args)
        .exits(2)
        .says("Example.yaml already exists");
}

#[test]
fn a_task_over_facts_is_synthesized_and_evaluated_in_one_command() {
    let schema = ".type Person <: symbol\n.decl parent(parent: Person, child: Person)\n.input parent\n.decl grandparent(elder: Person, child: Person)\n";
    let sandbox = Sandbox::with(&[
        (
            "task.yaml",
            "facts: small\ntarget: grandparent\npositive: [[a, c], [b, d]]\n",
        ),
        ("small/schema.dl", schema),
        ("small/parent.facts", "a\tb\nb\tc\nc\td\n"),
        ("large/schema.dl", schema),
        ("large/parent.facts", "x\ty\ny\tz\n"),
    ]);
    sandbox
        .run(&["search", "task.yaml"])
        .exits(0)
        .prints("a\tc\nb\td\n");
    sandbox
        .run(&["search", "task.yaml", "."])
        .exits(2)
        .says("not a fact directory");
    sandbox
        .run(&["search", "task.yaml", "small", "large"])
        .exits(2)
        .says("alone");
    let ran = sandbox.run(&["search", "task.yaml", "large", "--format", "json"]);
    assert_eq!(
        json_lines(&ran.stdout),
        [json!({"elder": "x", "child": "z"})]
    );
    sandbox
        .run(&["search", "task.yaml", "large", "--count"])
        .prints("1\n");
}

#[test]
fn why_shows_the_variables_of_a_match_or_the_condition_that_fails() {
    let sandbox = with_example(LOCALES);
    sandbox
        .run(&["synth", "Example.java", "-d", SENTENCE, "-o", "query.dl"])
        .exits(0);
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
        why("src/None.java:1")
            .exits(2)
            .says("not among the searched files");
    }
}
