//! Relations that are more than sets: equivalences, choices, subsumption, size limits and lattices.

use squid_dl_engine::{Datum, Parser};

use crate::{derives, rejects, rows_of};

#[test]
fn an_equivalence_is_closed() {
    derives(".decl r(a: number, b: number) eqrel r(1, 2). r(3, 3).", "1,1 1,2 2,1 2,2 3,3");
    rejects(".decl «r(a: number) eqrel", "two columns, not 1");
    rejects(".decl «r(a: number, b: symbol) eqrel", "one type in both columns");
}

#[test]
fn a_choice_domain_keeps_the_first_row_of_each_key() {
    derives(
        ".decl r(k: number, v: number) choice-domain k, v r(1, 1). r(k + 1, 1), r(k, 2), r(2, 3) :- r(k, 1).",
        "1,1 2,3",
    );
    rejects(".decl r(key: number) choice-domain «kye", "did you mean `key`?");
}

#[test]
fn subsumption_deletes_dominated_rows() {
    let shortest =
        ".decl e(a: number, b: number, w: number) e(0, 1, 9). e(0, 2, 1). e(2, 1, 1). e(1, 0, 1).
        .decl r(to: number, cost: number) r(0, 0). r(b, c + w) :- r(a, c), e(a, b, w).
        r(a, worse) <= r(a, better) :- better < worse.";
    derives(shortest, "0,0 1,2 2,1");
    derives(".decl r(a: number, b: number) r(7, 1). r(8, 2). r(_, x) <= r(_, y) :- x < y.", "8,2");
}

#[test]
fn wrong_subsumptions_are_explained() {
    rejects(".decl r, s(x: number) «r(x) <= s(y) :- x < y.", "one relation");
    rejects(".decl «r() r() <= r() :- true.", "no columns");
    rejects(".decl «r(x: number) brie r(x) <= r(y) :- x < y.", "cannot be `brie`");
}

#[test]
fn a_size_limit_ends_a_recursion() {
    derives(".decl r(x: number) .limitsize r(n=3) r(0). r(x + 1) :- r(x).", "0 1 2");
    rejects(".decl r(x: number) .limitsize «r", "needs a number of rows");
}

#[test]
fn rounds_can_be_seen() {
    let doubling = ".decl n(x: number) n(1). n(2 * x) :- n(x), recursive_iteration_cnt() < 3.";
    derives(&format!("{doubling} .decl r = debug_delta(n)"), "1,0 2,1 4,2");
    rejects(".decl r = debug_delta(«n)", "there is no relation `n`");
}

const BITS: &str =
    ".type Bits <: number .functor or(a: Bits, b: Bits): Bits .functor and(a: Bits, b: Bits): Bits
    .lattice Bits<> { Bottom -> 0, Lub -> @or(_, _), Glb -> @and(_, _) }\n";

fn with_bits(rest: &str) -> String {
    let binary = |operation: fn(i32, i32) -> i32| {
        move |arguments: &[Datum<'_>]| match arguments {
            &[Datum::Number(a), Datum::Number(b)] => Ok(operation(a, b).into()),
            _ => Err("expected two numbers".to_owned()),
        }
    };
    let parser =
        Parser::new().functor("or", binary(|a, b| a | b)).functor("and", binary(|a, b| a & b));
    rows_of(parser.parse("bits.dl", &format!("{BITS}{rest}")))
}

#[test]
fn a_lattice_column_holds_the_least_upper_bound() {
    let flow = ".decl r(k: number, v: Bits<>) r(1, 1). r(1, 2). r(2, 8). r(2, v) :- r(1, v).";
    assert_eq!(with_bits(flow), "1,3 2,11");
}

#[test]
fn a_join_on_lattice_columns_takes_the_greatest_lower_bound() {
    let meet = ".decl a, b, r(k: number, v: Bits<>) a(1, 6). b(1, 3). a(2, 1). b(2, 2). r(k, v) :- a(k, v), b(k, v).";
    assert_eq!(with_bits(meet), "1,2");
}

#[test]
fn wrong_lattices_are_explained() {
    rejects(&format!("{BITS}.decl r(«v: Bits<>, k: number)"), "must come after");
    rejects(".decl r(«v: number<>)", "has no `.lattice`");
    rejects(".type T <: number .lattice «T<> { Bottom -> 0 }", "has no `Lub`");
    rejects(".type T <: number .lattice T<> { Lub -> «1 }", "must be a declared functor");
}

#[test]
fn a_fold_uses_a_functor() {
    assert_eq!(
        with_bits(
            ".decl n, r(x: Bits) n(1). n(4). r(@@or x : 8, { n(x) }). r(@@or x : 16, { n(x), x > 9 })."
        ),
        "13 16"
    );
}
