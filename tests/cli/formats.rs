//! How `search` prints: as ripgrep does, as JSON and as SARIF.

use std::io::{BufRead, BufReader};

use serde_json::{Value, json};

use crate::sandbox::json_lines;
use crate::shop::{SHOP, project};

fn greet() -> &'static str {
    SHOP.lines().nth(4).unwrap()
}

#[test]
fn a_line_is_printed_once_with_its_path_and_number() {
    let expected =
        format!("src/Shop.java:5:{}\nsrc/Shop.java:10:        return (int) net;\n", greet());
    project().run(&["search", "queries/casts.dl", "src"]).exits(0).prints(&expected);
}

#[test]
fn a_declaration_is_shown_past_its_annotations() {
    let expected =
        format!("src/Shop.java:4:    @Deprecated\nsrc/Shop.java:5:{}\nsrc/Shop.java:7:", greet());
    project().run(&["search", "queries/methods.dl", "src"]).shows(&expected);
}

#[test]
fn colour_highlights_the_match_when_asked_for() {
    let ran = project().run(&["search", "queries/casts.dl", "src", "--color", "always"]);
    ran.shows("return \x1b[1m\x1b[31m(int) net\x1b[0m;");
}

#[test]
fn context_lines_are_set_apart_as_in_ripgrep() {
    let expected = format!(
        "src/Shop.java-4-    @Deprecated\nsrc/Shop.java:5:{}\nsrc/Shop.java-6-\n--\n\
         src/Shop.java-9-    static int price(double net) {{\n\
         src/Shop.java:10:        return (int) net;\nsrc/Shop.java-11-    }}\n",
        greet()
    );
    project().run(&["search", "queries/casts.dl", "src", "-C1"]).prints(&expected);
}

#[test]
fn vimgrep_gives_each_match_with_its_column_in_bytes() {
    let column = |code: &str| greet().find(code).unwrap() + 1;
    let expected = format!(
        "src/Shop.java:5:{}:{2}\nsrc/Shop.java:5:{}:{2}\nsrc/Shop.java:10:16:        return (int) net;\n",
        column("(char) 1"),
        column("(char) 2"),
        greet()
    );
    project().run(&["search", "queries/casts.dl", "src", "--vimgrep"]).prints(&expected);
}

#[test]
fn counts_and_paths_are_as_in_ripgrep() {
    let sandbox = project();
    let search = |args: &[&str]| sandbox.run(&[&["search"], args].concat());
    search(&["queries/methods.dl", "src", "--count"]).prints("src/Shop.java:3\nsrc/Till.java:2\n");
    search(&["queries/casts.dl", "src/Shop.java", "-c"]).prints("2\n");
    search(&["queries/casts.dl", "src", "-l"]).prints("src/Shop.java\n");
    search(&["queries/casts.dl", "src/Till.java", "-c"]).exits(1).prints("");
}

#[test]
fn json_counts_columns_in_characters() {
    let ran = project().run(&["search", "queries/casts.dl", "src", "--format", "json"]);
    let column = greet().find("(char) 1").unwrap();
    assert_eq!(
        json_lines(&ran.stdout)[0],
        json!({"path": "src/Shop.java", "line": 5, "column": column, "end_line": 5, "end_column": column + 8, "kind": "cast", "text": "(char) 1"})
    );
}

#[test]
fn sarif_has_a_rule_for_each_query_and_escapes_paths() {
    let sandbox = project();
    sandbox.write("src/a b/É#.java", "class E { void f() { } }");
    let ran = sandbox.run(&["search", "queries", "./src", "--format", "sarif"]).exits(0);
    let log: Value = serde_json::from_str(&ran.stdout).unwrap();
    assert_eq!(log["version"], "2.1.0");
    let run = &log["runs"][0];
    assert_eq!(
        run["tool"]["driver"]["rules"][1],
        json!({"id": "methods", "shortDescription": {"text": "Any method."}})
    );
    let results = run["results"].as_array().unwrap();
    assert_eq!(results.len(), 9);
    assert_eq!(
        results[8],
        json!({"ruleId": "methods", "ruleIndex": 1, "level": "warning", "message": {"text": "Any method."},
        "locations": [{"physicalLocation": {
            "artifactLocation": {"uri": "src/a%20b/%C3%89%23.java"},
            "region": {"startLine": 1, "startColumn": 11, "endLine": 1, "endColumn": 23, "snippet": {"text": "void f() { }"}}
        }}]})
    );

    let ran = sandbox.run(&["search", "queries/casts.dl", "src/Till.java", "--format", "sarif"]);
    let log: Value = serde_json::from_str(&ran.exits(1).stdout).unwrap();
    assert_eq!(log["runs"][0]["results"], json!([]));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = project();
    let padded = format!("void f() {{ }} // {}\n", "x".repeat(2000));
    sandbox.write("Big.java", format!("class Big {{\n{}}}", padded.repeat(500)));
    let mut child = sandbox.command(&["search", "queries/methods.dl", "Big.java"]).spawn().unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(0));
    assert!(!String::from_utf8_lossy(&output.stderr).contains("error"));
}

#[test]
fn habits_from_ripgrep_carry_over() {
    let sandbox = project();
    let search = |args: &[&str]| sandbox.run(&[&["search", "queries/casts.dl"], args].concat());
    search(&["-l"]).prints("src/Shop.java\n");
    search(&[".", "-l"]).prints("./src/Shop.java\n");
    search(&["src", "-q"]).exits(0).prints("");
    search(&["src/Till.java", "-q"]).exits(1);
    search(&["src/Shop.java", "-cH"]).prints("src/Shop.java:2\n");
    search(&["src/Shop.java", "-c", "--vimgrep"]).prints("src/Shop.java:2\n");
    search(&["src", "-n", "-C5", "-C1"]).prints(&search(&["src", "-C1"]).stdout);
}
