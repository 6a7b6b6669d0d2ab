//! Queries that disagree, the questions that settle it, and the answers that a task keeps.

use crate::sandbox::Sandbox;
use crate::shop::{AMBIGUOUS, lines, with_example};

#[test]
fn search_says_when_the_best_queries_disagree() {
    let sandbox = with_example(AMBIGUOUS);
    let ran = sandbox.run(&["search", "Example.java", "-d", "Methods", "src"]).exits(0);
    ran.says("disagree").says("src/Shop.java:").says("--interactive");

    sandbox.write("plain/A.java", "class A { public static void f() { } }");
    let ran = sandbox.run(&["search", "Example.java", "-d", "Methods", "plain"]).exits(0);
    assert!(!ran.stderr.contains("disagree"), "{}", ran.stderr);
}

#[test]
fn answers_are_saved_and_outlive_edits() {
    let sandbox = with_example(AMBIGUOUS);
    sandbox.write("tasks/task.yaml", "# Mine.\ndescription: Methods\nexamples: ../Example.java\n");
    // The first method that the queries disagree on is `stock`, which is public but not static.
    let args = ["search", "tasks/task.yaml", "src", "--interactive", "-d", "All methods"];
    let ran = sandbox.run_with_input(&args, "what?\nn\nq\n").exits(0).says("public int stock()");
    assert!(ran.stdout.contains("price") && !ran.stdout.contains("stock"), "{}", ran.stdout);
    let task = sandbox.read("tasks/task.yaml");
    assert!(
        task.starts_with("# Mine.\ndescription: Methods\n")
            && task.contains("file: ../src/Shop.java"),
        "{task}"
    );

    let synth = || sandbox.run(&["synth", "tasks/task.yaml", "--all"]).exits(0).stdout;
    let settled = synth();
    assert!(settled.contains("\"static\"") && !settled.contains("\"public\""), "{settled}");
    let shop = sandbox.read("src/Shop.java");
    for edited in [format!("\n\n\n{shop}"), shop.replace("public int stock() { return 0; }", "")] {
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
    for (member, line) in [(member.clone(), 4), (member.replace("g() {", "g() {\nuse(1);"), 5)] {
        sandbox.write("src/B.java", format!("class B extends Base {{\n{member}}}"));
        assert_eq!(lines(&sandbox, &["task.yaml", "src"]), [line]);
        let ran = sandbox.run(&["synth", "task.yaml"]).exits(0);
        assert!(!ran.stderr.contains("ignored"), "{}", ran.stderr);
    }

    // On its own, the saved member does not say that `of` gives a double.
    sandbox.write("src/B.java", "class B { }");
    sandbox.run(&["synth", "task.yaml"]).exits(0).says("an answer is ignored");
}

#[test]
fn answers_about_a_java_example_go_to_a_new_task_file() {
    let sandbox = with_example(AMBIGUOUS);
    let args = ["search", "Example.java", "-d", "Methods", "src", "--interactive"];
    let ran = sandbox.run_with_input(&args, "y\n").exits(0).says("Example.yaml").shows("stock");
    sandbox.run(&["search", "Example.yaml", "src"]).prints(&ran.stdout);
    sandbox.run(&args).exits(2).says("Example.yaml already exists");
}

#[test]
fn an_answer_about_a_row_is_saved_and_settles_the_query() {
    let schema = ".type Name <: symbol\n.decl tall, fast, picked(name: Name)\n.input tall, fast";
    let sandbox = Sandbox::with(&[
        ("task.yaml", "facts: team\ntarget: picked\npositive: [ann]\nnegative: []\n"),
        ("team/schema.dl", schema),
        ("team/tall.facts", "ann\nbob\n"),
        ("team/fast.facts", "ann\ncy\n"),
    ]);
    let ran = sandbox.run_with_input(&["search", "task.yaml", "--interactive"], "y\n");
    ran.says("the row (bob)").prints("ann\nbob\n");
    assert!(sandbox.read("task.yaml").contains("bob"));
    sandbox.run(&["search", "task.yaml"]).prints("ann\nbob\n");
}
