//! Why a row holds.

use crate::{Case, Rows};

/// The tree with each reason cut down to its last word.
fn outline(case: &Case, row: &str) -> String {
    let results = case.run().why(row).evaluate().unwrap();
    let line = |line: &str| {
        let (literal, reason) = line.split_once("  // ").unwrap();
        let reason =
            if reason.contains(":-") { "rule" } else { reason.split(" at ").next().unwrap() };
        format!("{literal} {reason}\n")
    };
    results
        .derivation()
        .map_or_else(String::new, |derivation| derivation.to_string().lines().map(line).collect())
}

#[test]
fn a_proof_never_goes_round_a_cycle() {
    let edges = Rows::from([vec![1, 2], vec![2, 1], vec![2, 3], vec![3, 3]]);
    let case = Case::new("e/2 shut/2 r/1", "r(1). shut(9, 9). r(y) :- r(x), e(x, y), !shut(y, _).")
        .with("e", &edges);
    let expected = "\
r(3) rule
  r(2) rule
    r(1) fact
    e(1, 2) input
    !shut(2, _) no such row
  e(2, 3) input
  !shut(3, _) no such row
";
    assert_eq!(outline(&case, "r(3)"), expected);
}

#[test]
fn a_row_that_is_needed_twice_is_proved_once() {
    let case = Case::new("r/1", "r(1). r(x + y) :- r(x), r(y), x = y, x < 4.");
    assert_eq!(
        outline(&case, "r(4)"),
        "r(4) rule\n  r(2) rule\n    r(1) fact\n    r(1) fact\n  r(2) shown above\n"
    );
}

#[test]
fn a_premise_may_have_been_subsumed_since() {
    let case = Case::new("r/2", "r(0, 5). r(0, 1) :- r(0, 5). r(x, a) <= r(x, b) :- b < a.");
    assert_eq!(outline(&case, "r(0, 1)"), "r(0, 1) rule\n  r(0, 5) fact\n");
}

#[test]
fn a_long_chain_needs_no_stack() {
    let case =
        Case::new("e/2 r/1", "e(x, x + 1) :- x = range(0, 3000). r(0). r(y) :- r(x), e(x, y).");
    assert!(outline(&case, "r(3000)").contains("[3000] r(0) fact"));
}
