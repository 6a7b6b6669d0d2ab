//! Inline relations.

use squid_dl_engine::Program;

use crate::{derives, rejects, rows_of};

const DIGITS: &str = ".decl n(x: number) n(range(0, 6)). .decl r(x: number)\n";

#[test]
fn an_inline_relation_may_be_infinite() {
    let near = ".decl near(a: number, b: number) inline near(a, b) :- a < b, b < a + 3.";
    derives(&format!("{DIGITS}{near} r(x) :- n(x), near(x, 4)."), "2 3");
    derives(&format!("{DIGITS}{near} r(x) :- n(x), !near(x, 4)."), "0 1 4 5");
}

#[test]
fn heads_are_unified_with_arguments() {
    let pairs = ".type P = [a: number, b: number] .decl p(x: P, y: number) inline p([x, 1], x) :- true. p([2, y], y) :- n(y).";
    derives(&format!("{DIGITS}{pairs} r(b) :- p([2, b], 4)."), "4");
    derives(&format!("{DIGITS}{pairs} r(a) :- p([a, _], 9)."), "9");
}

#[test]
fn each_use_has_its_own_variables() {
    let next = ".decl next(a: number, b: number) inline next(a, b) :- n(x), a = x, b = min y : { n(y), y > x }.";
    derives(&format!("{DIGITS}{next} r(x) :- next(1, y), next(y, x)."), "3");
}

#[test]
fn inlining_changes_no_result() {
    let literals = [
        "n(x)",
        "!n(x + 2)",
        "x < y",
        "x != 1",
        "y = 2",
        "p(y, x)",
        "!p(x, y)",
        "p(x, x)",
        "!p(y, 3)",
    ];
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..60 {
        let mut body = |choices: usize| {
            let chosen: Vec<_> = (0..2).map(|_| literals[random.usize(..choices)]).collect();
            format!("n(x), n(y), {}", chosen.join(", "))
        };
        let program = format!(
            ".decl n(x: number) n(range(0, 5)). .decl p, q(x: number, y: number) MODE .decl r(x: number, y: number)
            p(x, y) :- {}; {}. p(4, 3). q(x, y) :- {}; {}.
            r(x, y) :- {}, q(y, x); {}, !q(x, y).",
            body(5), body(5), body(9), body(9), body(9), body(9),
        );
        let [inlined, stored] =
            ["inline", ""].map(|mode| rows_of(Program::parse(&program.replace("MODE", mode))));
        assert_eq!(inlined, stored, "{program}");
    }
}

#[test]
fn a_pragma_or_a_qualifier_keeps_a_relation_from_being_inlined() {
    rejects(".decl p(x: number) inline no_inline p(«x) :- x > 0.", "not grounded");
    rejects(
        ".pragma \"inline-exclude\" \"q,p\" .decl p(x: number) inline p(«x) :- x > 0.",
        "not grounded",
    );
}

#[test]
fn what_cannot_be_inlined_is_explained() {
    let refuses = |rest: &str, message| {
        rejects(&format!("{DIGITS}.decl p(x: number) inline {rest}"), message)
    };
    refuses("p(x) :- x > 0. r(«x) :- p(x).", "not grounded");
    refuses("p(1). r(count : «p(_)).", "used in an aggregate");
    refuses("p(x) :- n(y), x < y. r(x) :- n(x), !«p(x).", "not in its head");
    refuses("p(1). r(1) :- !«p(_).", "negated with a `_`");
    refuses("p(«autoinc()) :- n(_).", "cannot use `autoinc()`");
    rejects(".decl «p(x: number) inline .output p", "no rows for `.output`");
    rejects(".decl «p, q(x: number) inline p(x) :- q(x). q(x) :- p(x).", "is recursive");
}
