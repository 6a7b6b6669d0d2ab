//! What depends on the order of evaluation still does not depend on the threads.

use squid_dl_engine::{Strategies, Strategy, Use};

use crate::{Case, random_rows};

#[track_caller]
fn is_repeatable(relations: &str, rules: &str) {
    let case = Case::new(relations, rules).with("e", &random_rows(1, 2500, &[500, 500]));
    for strategies in
        [Strategies::default(), Strategies::default().with(Strategy::Parallel, Use::Always)]
    {
        let table = |threads| {
            case.run()
                .strategies(strategies)
                .threads(threads)
                .evaluate()
                .unwrap()
                .table("r")
                .unwrap()
                .clone()
        };
        let alone = table(1);
        assert!(alone.len() > 100);
        assert!([2, 5].map(table).iter().all(|table| *table == alone));
    }
}

#[test]
fn choices() {
    is_repeatable(
        "e/2",
        ".decl r(a: number, b: number) choice-domain a, b\nr(0, 0). r(y, z) :- r(_, x), e(x, y), e(y, z).",
    );
}

#[test]
fn counters() {
    is_repeatable("e/2 p/2 r/3", "p(x, z) :- e(x, y), e(y, z). r(x, y, autoinc()) :- p(x, y).");
}

#[test]
fn the_numbers_of_symbols_and_records_made_in_a_recursion() {
    let rules = ".type Pair = [a: number, b: symbol]
        .decl made(x: number, pair: Pair)
        p(x, y) :- e(x, y), x < 20. p(x, z) :- p(x, y), e(y, z).
        made(x, [y, to_string(x * y)]) :- p(x, y). p(y, x) :- made(x, [y, _]), x + y < 12.
        r(x, ord(pair), ord(text)) :- made(x, pair), pair = [_, text].";
    is_repeatable("e/2 p/2 r/3", rules);
}

#[test]
fn sums_of_floats() {
    let rules = "p(x, z) :- e(x, y), e(y, z). r(x, ord(s)) :- e(x, _), s = sum 1.0 / to_float(y + z + 1) : { p(x, y), e(y, z) }.";
    is_repeatable("e/2 p/2 r/2", rules);
}
