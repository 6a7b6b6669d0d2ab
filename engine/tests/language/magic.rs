//! Magic sets: less work, and the same results.

use squid_dl_engine::{Parser, Program};

use crate::rows_of;

#[test]
fn only_the_rows_that_are_asked_for_are_derived() {
    // The rule fails if it is ever applied to the edge from 7.
    let program =
        ".decl e(a: number, b: number, w: number) e(1, 2, 1). e(2, 3, 1). e(7, 8, 0). e(8, 9, 1).
        .decl p(a: number, b: number, w: number) HINT .decl r(b: number) .output r
        p(a, b, 1) :- e(a, b, _). p(a, c, v / w) :- e(a, b, w), p(b, c, v). r(b) :- p(1, b, _).";
    assert_eq!(rows_of(Program::parse(&program.replace("HINT", "magic"))), "2 3");
    let excluded = Parser::new()
        .pragma("magic-transform", "*")
        .parse("a.dl", &program.replace("HINT", "no_magic"));
    assert!(excluded.unwrap().run().evaluate().is_err());
}

#[test]
fn the_hint_changes_no_result() {
    let recursions = [
        "R(x, y) :- e(x, z), R(z, y).",
        "R(x, y) :- R(x, z), e(z, y).",
        "R(x, y) :- R(x, z), R(z, y).",
        "R(x, y) :- e(x, a), R(a, b), e(y, b).",
        "R(x, y) :- R(y, x), x != 2.",
        "R(x, (y + 1) % 7) :- R(x, y), !e(y, y).",
        "R(x, y) :- R(x, y), z = 3, R(z, _).",
    ];
    let uses = ["e(x, y), !p(x, y)", "p(x, y)", "e(x, _), y = count : p(x, _)", "e(x, z), p(z, y)"];
    let queries = [
        "q(1, y), x = 0",
        "q(x, 2), y = 0",
        "e(3, x), q(x, y)",
        "e(4, x), e(y, 5), !q(x, y)",
        "q(0, 6), p(0, x), y = 1",
    ];
    let (mut random, mut restricted) = (fastrand::Rng::with_seed(5), 0);
    for _ in 0..200 {
        let edges: String =
            (0..9).map(|_| format!("e({}, {}).", random.u8(..7), random.u8(..7))).collect();
        let mut pick = |choices: &[&'static str]| choices[random.usize(..choices.len())];
        let program = format!(
            ".decl e, p, q, r(x: number, y: number) .output r {edges} p(x, y) :- e(x, y). {} q(x, y) :- {}. {} r(x, y) :- {}.",
            pick(&recursions).replace('R', "p"),
            pick(&uses),
            pick(&recursions).replace('R', "q"),
            pick(&queries),
        );
        let hinted = Parser::new().pragma("magic-transform", "*").parse("a.dl", &program).unwrap();
        restricted += usize::from(
            hinted.run().plan(true).evaluate().unwrap().plan().unwrap().contains("'demand"),
        );
        assert_eq!(rows_of(Ok(hinted)), rows_of(Program::parse(&program)), "{program}");
    }
    assert!(restricted > 50, "only {restricted} programs were restricted");
}
