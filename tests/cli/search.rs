//! `search` with hand-written queries: what is searched, and how it is printed.

use std::io::{BufRead, BufReader};

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

pub(crate) const METHODS: &str = "// Any method.
.type Node <: number
.decl method(node: Node)
.input method
.decl found(node: Node)
.output found
found(m) :- method(m).
";

const CASTS: &str = "// A cast.
.type Node <: number
.decl cast(node: Node)
.input cast
.output cast
";

const SHOP: &str = r#"import java.util.Locale;

class Shop {
    @Deprecated
    public static String greet(Locale locale) { return "é\t\"" + (char) 1 + (char) 2; }

    public int stock() { return 0; }

    static int price(double net) {
        return (int) net;
    }
}
"#;

const TILL: &str = "class Till {
    void print(int copies, java.util.Locale language) { }
    void open() { }
}
";

/// Two queries in `queries/` and five methods in `src/`.
pub(crate) fn project() -> Sandbox {
    Sandbox::with(&[
        ("queries/methods.dl", METHODS),
        ("queries/casts.dl", CASTS),
        ("src/Shop.java", SHOP),
        ("src/Till.java", TILL),
    ])
}

pub(crate) fn json_lines(text: &str) -> Vec<Value> {
    text.lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

fn greet() -> &'static str {
    SHOP.lines().nth(4).unwrap()
}

#[test]
fn a_line_is_printed_once_with_its_path_and_number() {
    let expected = format!(
        "src/Shop.java:5:{}\nsrc/Shop.java:10:        return (int) net;\n",
        greet()
    );
    project()
        .run(&["search", "queries/casts.dl", "src"])
        .exits(0)
        .prints(&expected);
}

#[test]
fn a_declaration_is_shown_past_its_annotations() {
    let expected = format!(
        "src/Shop.java:4:    @Deprecated\nsrc/Shop.java:5:{}\nsrc/Shop.java:7:",
        greet()
    );
    project()
        .run(&["search", "queries/methods.dl", "src"])
        .shows(&expected);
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
    project()
        .run(&["search", "queries/casts.dl", "src", "-C1"])
        .prints(&expected);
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
    project()
        .run(&["search", "queries/casts.dl", "src", "--vimgrep"])
        .prints(&expected);
}

#[test]
fn counts_and_paths_are_as_in_ripgrep() {
    let sandbox = project();
    let search = |args: &[&str]| sandbox.run(&[&["search"], args].concat());
    search(&["queries/methods.dl", "src", "--count"]).prints("src/Shop.java:3\nsrc/Till.java:2\n");
    search(&["queries/casts.dl", "src/Shop.java", "-c"]).prints("2\n");
    search(&["queries/casts.dl", "src", "-l"]).prints("src/Shop.java\n");
    search(&["queries/casts.dl", "src/Till.java", "-c"])
        .exits(1)
        .prints("");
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
    let ran = sandbox
        .run(&["search", "queries", "./src", "--format", "sarif"])
        .exits(0);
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

    let ran = sandbox.run(&[
        "search",
        "queries/casts.dl",
        "src/Till.java",
        "--format",
        "sarif",
    ]);
    let log: Value = serde_json::from_str(&ran.exits(1).stdout).unwrap();
    assert_eq!(log["runs"][0]["results"], json!([]));
}

#[test]
fn any_text_survives_into_json_and_sarif() {
    const PIECES: [&str; 12] = [
        "\\\"", "\\\\", "\t", "'", "//", "/*", "*/", "é", "🦑", "\u{1}", "<b>", "{0}",
    ];
    let mut random = fastrand::Rng::with_seed(8);
    let casts: Vec<String> = (0..50)
        .map(|_| {
            format!(
                "(Object) \"{}\"",
                (0..6)
                    .map(|_| PIECES[random.usize(..PIECES.len())])
                    .collect::<String>()
            )
        })
        .collect();
    let sandbox = project();
    sandbox.write(
        "A.java",
        format!("class A {{ Object[] all = {{ {} }}; }}", casts.join(", ")),
    );
    let search = |format| {
        sandbox
            .run(&["search", "queries/casts.dl", "A.java", "--format", format])
            .stdout
    };
    let objects = json_lines(&search("json"));
    let log: Value = serde_json::from_str(&search("sarif")).unwrap();
    for (n, cast) in casts.iter().enumerate() {
        assert_eq!(objects[n]["text"], **cast);
        let place = &log["runs"][0]["results"][n]["locations"][0]["physicalLocation"];
        assert_eq!(place["region"]["snippet"]["text"], **cast);
    }
}

#[test]
fn several_queries_name_their_matches() {
    let sandbox = project();
    let folder = sandbox
        .run(&["search", "queries", "src"])
        .shows("(int) net;  [casts]\n");
    let folder = folder.shows("void open() { }  [methods]\n");
    sandbox
        .run(&["search", "queries/casts.dl", "queries/methods.dl", "src"])
        .prints(&folder.stdout);

    sandbox.write("more/methods.dl", METHODS);
    sandbox.write("more/shared.dl", ".type Node <: number");
    sandbox
        .run(&["search", "queries/casts.dl", "more", "src"])
        .prints(&folder.stdout);
}

#[test]
fn further_columns_and_other_outputs_are_shown() {
    let sandbox = project();
    let named = METHODS.replace("found(node: Node)", "found(node: Node, name: symbol)").replace(
        "found(m) :- method(m).",
        ".decl has_name(node: Node, name: symbol)\n.input has_name\nfound(m, n) :- method(m), has_name(m, n).",
    );
    sandbox.write("named.dl", named);
    sandbox
        .run(&["search", "named.dl", "src"])
        .shows("void open() { }  [name=open]\n");
    sandbox.write(
        "total.dl",
        METHODS.replace(
            ".output found",
            ".decl total(methods: number)\n.output total\ntotal(n) :- n = count : found(_).",
        ),
    );
    sandbox
        .run(&["search", "total.dl", "src", "--format", "json"])
        .prints("{\"methods\":5}\n");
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
    sandbox
        .run(&["search", "banned.dl", "src"])
        .prints("src/Till.java:3:    void open() { }\n");
}

#[test]
fn a_tree_its_index_and_its_facts_give_the_same_matches() {
    let sandbox = project();
    sandbox.run(&["extract", "src", "-o", "facts"]).exits(0);
    let search = |args: &[&str]| {
        sandbox
            .run(&[&["search", "queries", "--format", "json"], args].concat())
            .exits(0)
    };
    let expected = search(&["src", "--no-cache"]).stdout;
    for args in [
        &["src"][..],
        &["src", "-j1"],
        &["facts"],
        &["src/Till.java", "src/Shop.java"],
    ] {
        search(args).prints(&expected);
    }
    std::fs::remove_file(sandbox.path("src/Till.java")).unwrap();
    sandbox
        .run(&["search", "queries/methods.dl", "facts"])
        .shows("src/Till.java:3:5:(method)\n");
}

#[test]
fn odd_encodings_and_line_ends_give_the_same_lines() {
    let sandbox = project();
    let expected = sandbox
        .run(&["search", "queries", "src", "--vimgrep"])
        .stdout;
    let utf16 = format!("\u{FEFF}{SHOP}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let latin1 = SHOP.chars().map(|c| c as u8).collect();
    for bytes in [
        utf16,
        latin1,
        SHOP.replace('\n', "\r\n").into_bytes(),
        SHOP.replace('\n', "\r").into_bytes(),
    ] {
        sandbox.write("src/Shop.java", bytes);
        sandbox
            .run(&["search", "queries", "src", "--vimgrep"])
            .prints(&expected);
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = project();
    let padded = format!("void f() {{ }} // {}\n", "x".repeat(2000));
    sandbox.write(
        "Big.java",
        format!("class Big {{\n{}}}", padded.repeat(500)),
    );
    let mut child = sandbox
        .command(&["search", "queries/methods.dl", "Big.java"])
        .spawn()
        .unwrap();
    BufReader::new(child.stdout.take().unwrap())
        .read_line(&mut String::new())
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(0));
    assert!(!String::from_utf8_lossy(&output.stderr).contains("error"));
}

#[test]
fn mistakes_are_named() {
    let sandbox = project();
    sandbox
        .run(&["search", "queries", "nowhere"])
        .exits(2)
        .says("nowhere");
    sandbox
        .run(&["search", "none.dl", "src"])
        .exits(2)
        .says("none.dl");
    sandbox
        .run(&["search", "src", "src"])
        .exits(2)
        .says("holds no query");
    sandbox
        .run(&["search", "queries", "src", "-d", "Casts"])
        .exits(2)
        .says("--description");
    sandbox.write("broken.dl", METHODS.replace(":-", ":"));
    sandbox
        .run(&["search", "broken.dl", "src"])
        .exits(2)
        .says("broken.dl:7:");
    sandbox.write("unknown.dl", METHODS.replace("method", "methd"));
    sandbox
        .run(&["search", "unknown.dl", "src"])
        .exits(2)
        .says("did you mean `method`?");
    sandbox.write("silent.dl", METHODS.replace(".output found", ""));
    sandbox
        .run(&["search", "silent.dl", "src"])
        .exits(2)
        .says(".output");
}
