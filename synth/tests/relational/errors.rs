//! A task that does not fit its facts gets an error with a place and the nearest valid name.

use crate::Facts;

fn facts() -> Facts {
    let schema = ".decl method(id: number, name: symbol)\n.decl tag(name: symbol)\n.decl out(a: symbol, b: number)";
    Facts::new(schema, &[("method", "1 open|2 close"), ("tag", "red|green")])
}

/// `place` is the line and column, counting the line that names the facts.
#[track_caller]
fn assert_error(facts: &Facts, task: &str, place: &str, parts: &[&str]) {
    let error = facts.load(task).unwrap_err();
    assert!(error.location().unwrap().to_string().ends_with(place), "{error}");
    for part in parts {
        assert!(error.to_string().contains(part), "no {part:?} in\n{error}");
    }
}

#[test]
fn unknown_names() {
    let facts = facts();
    assert_error(&facts, "target: methods\npositive: [1]", ":2:9", &["did you mean `method`?"]);
    assert_error(
        &facts,
        "target: method\npositive: [1]\nwords: {method.nme: [x]}",
        ":4:9",
        &["did you mean `name`?"],
    );
    assert_error(
        &facts,
        "target: method\npositive: [1]\nwords:\n  tag: a\n  tags: b",
        ":6:3",
        &["did you mean `tag`?"],
    );
    assert_error(&facts, "target: method\npositive: [1]\nschema: none.dl", ":4:9", &["none.dl"]);
}

#[test]
fn rows_that_do_not_fit() {
    let facts = facts();
    assert_error(
        &facts,
        "target: out\npositive: [[open, 1], [close]]",
        ":3:23",
        &["1 field", "2 columns"],
    );
    assert_error(&facts, "target: out\npositive: [[1, open]]", ":3:12", &["open", "`out.b`"]);
    assert_error(&facts, "target: method\npositive: []", ":3:11", &["no positive"]);
    assert_error(&facts, "target: method\npositive: 1", ":3:11", &["write `[1]`"]);
}

#[test]
fn a_row_with_both_labels_is_shown_in_both_places() {
    let task = "target: method\npositive: [1]\nnegative: [2, [1, open]]";
    assert_error(&facts(), task, ":4:15", &["`method(1, \"open\")` is both", "positive: [1]"]);
}

#[test]
fn a_positive_that_is_in_no_table() {
    let facts = facts();
    assert_error(&facts, "target: method\npositive: [1, 7]", ":3:15", &["no row whose `id` is 7"]);
    assert_error(
        &facts,
        "target: method\npositive: [[2, clos]]",
        ":3:12",
        &["`method(2, \"close\")`"],
    );
    assert_error(&facts, "target: tag\npositive: [gren]", ":3:12", &["did you mean `green`?"]);

    let reason = facts.solve("target: out\npositive: [[opne, 1]]").unwrap_err().to_string();
    assert!(
        reason.contains("task.yaml:3:12") && reason.contains("did you mean `open`?"),
        "{reason}"
    );
}

#[test]
fn an_error_in_a_file_of_rows_is_placed_there() {
    let facts = facts();
    facts.write("keys.tsv", "\u{FEFF}1\r\n\r\n9\r\n");
    assert_error(&facts, "target: method\npositive: keys.tsv", "keys.tsv:3:1", &["is 9"]);
    facts.write("rows.tsv", "open\t1\tmore\n");
    assert_error(&facts, "target: out\npositive: rows.tsv", "rows.tsv:1:1", &["3 fields"]);
}
