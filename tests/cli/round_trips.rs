//! Text stays text: whatever a literal or a sentence holds survives into every output.

use rusqlite::Connection;
use serde_json::Value;

use crate::sandbox::{Sandbox, json_lines};

/// Each piece as Java and Datalog spell it, and what it means.
const PIECES: [(&str, &str); 20] = [
    ("\\\"", "\""),
    ("\\\\", "\\"),
    ("\\\\n", "\\n"),
    ("\\t", "\t"),
    ("\\n", "\n"),
    ("\\r", "\r"),
    ("'", "'"),
    ("//", "//"),
    ("/*", "/*"),
    ("*/", "*/"),
    ("--", "--"),
    ("#if", "#if"),
    (".*", ".*"),
    ("[(", "[("),
    ("%", "%"),
    ("_", "_"),
    ("{0}", "{0}"),
    ("<b>", "<b>"),
    ("é", "é"),
    ("🦑", "🦑"),
];

/// Texts, spelled and meant, that between them hold every piece.
fn texts(seed: u64) -> Vec<(String, String)> {
    let mut pieces = PIECES;
    fastrand::Rng::with_seed(seed).shuffle(&mut pieces);
    pieces.chunks(5).map(|chunk| chunk.iter().copied().unzip()).collect()
}

/// A class with one literal a line, from line 2, and marks on the first `marked`.
fn class(literals: &[String], marked: usize) -> String {
    let line = |(index, literal): (usize, &String)| {
        format!("{}\"{literal}\",\n", if index < marked { "// Target\n" } else { "" })
    };
    let lines: String = literals.iter().enumerate().map(line).collect();
    format!("class A {{ Object[] all = {{\n{lines}}}; }}\n")
}

/// The rows of `values`, by position, that the SQL for a query on string literals selects.
fn selected_by(sql: &str, values: &[String]) -> Vec<u32> {
    let (tables, query) = sql.split_at(sql.find("\nSELECT").unwrap());
    let database = Connection::open_in_memory().unwrap();
    database.execute_batch(tables).unwrap();
    for (node, value) in (0_u32..).zip(values) {
        database.execute("INSERT INTO string_literal VALUES (?)", [node]).unwrap();
        database.execute("INSERT INTO has_value VALUES (?, ?)", (node, value)).unwrap();
    }
    let mut query = database.prepare(query).unwrap();
    query.query_map([], |row| row.get(0)).unwrap().map(Result::unwrap).collect()
}

/// The quoted strings of a Graphviz file, as they are drawn.
fn dot_strings(dot: &str) -> Vec<String> {
    let (mut strings, mut characters) = (Vec::new(), dot.chars());
    while characters.any(|c| c == '"') {
        let mut string = String::new();
        loop {
            match characters.next().expect("a string is left open") {
                '"' => break,
                '\\' => match characters.next().unwrap() {
                    'n' => string.push('\n'),
                    quoted @ ('"' | '\\') => string.push(quoted),
                    other => panic!("Graphviz gives \\{other} a meaning of its own"),
                },
                c => string.push(c),
            }
        }
        strings.push(string);
    }
    strings
}

#[test]
fn a_literal_survives_into_datalog_facts_sql_and_dot() {
    for (index, (spelled, meant)) in texts(1).into_iter().enumerate() {
        let is_prefix = index % 2 == 1;
        let forms = |text: &str| match is_prefix {
            true => [format!("{text}a"), format!("{text}b"), format!("a{text}"), "b".into()],
            false => [text.into(), format!("{text}a"), format!("a{text}"), "b".into()],
        };
        let (marked, sentence) = match is_prefix {
            true => (2, "String literals that start with some text"),
            false => (1, "String literals"),
        };
        let literals = forms(&spelled);
        let sandbox = Sandbox::with(&[
            ("Example.java", &class(&literals, marked)),
            ("src/A.java", &class(&literals, 0)),
        ]);
        let synth = |form| {
            let args = ["synth", "Example.java", "-d", sentence, "--emit", form];
            sandbox.run(&args).exits(0).stdout
        };

        sandbox.write("query.dl", synth("dl"));
        sandbox.run(&["extract", "src", "-o", "facts"]).exits(0);
        let expected: Vec<String> =
            literals[..marked].iter().map(|text| format!("\"{text}\"")).collect();
        for path in ["src", "facts"] {
            let ran = sandbox.run(&["search", "query.dl", path, "--format", "json"]);
            let found: Vec<Value> =
                json_lines(&ran.stdout).into_iter().map(|mut found| found["text"].take()).collect();
            assert_eq!(found, expected, "{}", ran.stderr);
        }
        let mut selected = selected_by(&synth("sql"), &forms(&meant));
        selected.sort_unstable();
        assert_eq!(selected, [0, 1][..marked], "{spelled}");
        let strings = dot_strings(&synth("dot"));
        assert!(strings.iter().any(|string| string.contains(&spelled)), "{spelled} {strings:?}");
    }
}

#[test]
fn a_sentence_stays_a_comment() {
    let values = ["x".to_owned(), "y".to_owned()];
    let sandbox = Sandbox::with(&[("A.java", &class(&values, 1))]);
    for (_, text) in texts(2) {
        let sentence = format!("String literals {text}\n.output x; DROP TABLE x \\");
        let run = |args: &[&str]| sandbox.run(&[args, &["-d", &sentence]].concat()).exits(0).stdout;
        assert_eq!(selected_by(&run(&["synth", "A.java", "--emit", "sql"]), &values), [0]);

        let sarif = run(&["search", "A.java", "A.java", "--format", "sarif"]);
        let log: Value = serde_json::from_str(&sarif).unwrap();
        assert_eq!(log["runs"][0]["results"].as_array().unwrap().len(), 1);
        let rule = &log["runs"][0]["tool"]["driver"]["rules"][0];
        let description = rule["shortDescription"]["text"].as_str().unwrap();
        assert!(
            text.split_whitespace().all(|word| description.contains(word)),
            "{text:?} {description:?}"
        );
    }
}

#[test]
fn code_and_values_survive_into_json_and_sarif() {
    const VALUES: &str = ".type Node <: number
        .decl has_value(node: Node, value: symbol)
        .input has_value(rfc4180=true, delimiter=\"\\t\")
        .decl found(node: Node, value: symbol)
        .output found
        found(node, value) :- has_value(node, value).";
    let (spelled, meant): (Vec<_>, Vec<_>) = (0..20).flat_map(texts).unzip();
    let sandbox = Sandbox::with(&[("values.dl", VALUES), ("A.java", &class(&spelled, 0))]);
    let search = |format| {
        sandbox.run(&["search", "values.dl", "A.java", "--format", format]).exits(0).stdout
    };
    let objects = json_lines(&search("json"));
    let log: Value = serde_json::from_str(&search("sarif")).unwrap();
    for (index, (spelled, meant)) in spelled.iter().zip(&meant).enumerate() {
        let (object, result) = (&objects[index], &log["runs"][0]["results"][index]);
        let region = &result["locations"][0]["physicalLocation"]["region"];
        assert_eq!(object["text"], format!("\"{spelled}\""));
        assert_eq!(region["snippet"]["text"], object["text"]);
        assert_eq!(object["values"]["value"], **meant);
        assert_eq!(result["properties"]["values"]["value"], **meant);
    }
}
