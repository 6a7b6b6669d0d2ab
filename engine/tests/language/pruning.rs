//! Work that no output depends on is left out, and no result shows it.

use std::time::Duration;

use squid_dl_engine::Program;

use crate::{derives, rows_of, text_of};

const SWITCHED_OFF: &str = ".decl facts, on, via, r(x: number) .input facts .output r
    via(x) :- on(x). via(x + 1) :- via(x), x < 2. r(1). r(x) :- via(x), facts(x). r(x) :- facts(x), false.";

#[test]
fn a_rule_that_cannot_fire_needs_no_facts() {
    derives(SWITCHED_OFF, "1");
}

#[test]
fn rows_from_rust_switch_a_rule_on() {
    let program = Program::parse(SWITCHED_OFF).unwrap();
    let run = || program.run().rows("on", [[0]]);
    let error = run().evaluate().unwrap_err();
    assert!(error.to_string().contains("no facts for the input `facts`"));
    let results = run().rows("facts", [[2], [3]]).evaluate().unwrap();
    assert_eq!(text_of(&results, "r"), "1 2");
}

#[test]
fn an_empty_relation_can_be_negated_and_counted() {
    derives(
        ".decl none, r(x: number) r(7) :- !none(_). r(count : none(_)). r(1) :- none(1).",
        "0 7",
    );
}

#[test]
fn an_endless_relation_can_be_tested_for_emptiness() {
    let program = ".decl n, r(x: number) .output r n(5). n(x + 1) :- n(x).
        r(1) :- n(_). r(2) :- n(_any). r(3) :- !n(_).";
    let program = Program::parse(program).unwrap();
    let results = program.run().timeout(Duration::from_secs(20)).evaluate();
    assert_eq!(text_of(&results.unwrap(), "r"), "1 2");
}

#[test]
fn rows_that_are_seen_stay_whole() {
    let three = ".decl n, r(x: number) n(5). n(x + 1) :- n(x), x < 7.";
    derives(&format!("{three} r(count : n(_)) :- n(_)."), "3");
    derives(&format!("{three} r(1) :- n(_), n(x), x = 7."), "1");
    derives(".decl r(x: number) .decl some() r(5). r(6) :- r(5). some() :- r(_).", "5 6");
    derives(".decl p(x: number, y: number) .decl r() p(1, 2) :- true. r() :- p(x, x).", "");
}

#[test]
fn a_recursion_without_a_start_stays_empty() {
    derives(
        ".decl n, e, r(x: number) e(1). n(x) :- e(x), x > 1. n(x) :- e(x), n(_). r(1) :- n(_). r(2) :- !n(_).",
        "2",
    );
}

/// Rules over `p0` to `p4` and `r`, in which only earlier relations are negated or counted.
fn random_program(random: &mut fastrand::Rng) -> String {
    let mut program =
        ".decl n(x: number) n(0). n(1). n(2). .decl p0, p1, p2, p3, p4, r(x: number)".to_owned();
    let names = ["p0", "p1", "p2", "p3", "p4", "r"];
    for (level, head) in names.into_iter().enumerate().skip(1) {
        for _ in 0..random.usize(..4) {
            let mut literal = || {
                let (lower, any) = (names[random.usize(..level)], names[random.usize(..=level)]);
                match random.u8(..10) {
                    0 => format!("{any}(x)"),
                    1 | 2 => format!("{any}(_)"),
                    3 => format!("{head}(x - 1)"),
                    4 => format!("!{lower}(_)"),
                    5 => format!("!{lower}(x)"),
                    6 => format!("x = count : {lower}(_)"),
                    7 => "false".to_owned(),
                    _ => format!("x != {}", random.u8(..3)),
                }
            };
            program += &format!("\n{head}(x) :- n(x), {}, {}.", literal(), literal());
        }
    }
    program
}

#[test]
fn pruning_changes_no_result() {
    // Nothing is pruned in a program that counts rounds.
    const WHOLE: &str = ".decl round(x: unsigned) round(recursive_iteration_cnt()) :- round(_).";
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..300 {
        let program = random_program(&mut random);
        let expected = rows_of(Program::parse(&format!("{program} {WHOLE}")));
        derives(&program, &expected);
    }
}
