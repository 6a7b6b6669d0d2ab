//! Functors, constraints, records and ADTs.

use squid_dl_engine::{ErrorKind, Program};

use crate::{derives, evaluates, rejects};

#[test]
fn operators_have_souffles_precedence() {
    evaluates("number", "2 + 3 * 4 - 10 / 3 % 2", "13");
    evaluates("number", "-2 ^ 2", "-4");
    evaluates("number", "2 ^ 3 ^ 2", "512");
    evaluates("number", "10 - 4 - 3", "3");
    evaluates("number", "lnot 0 + 1", "2");
    evaluates("number", "1 bshl 2 + 1 band 12 bor 1 bxor 3", "10");
    evaluates("number", "1 lor 0 land 0", "1");
}

#[test]
fn a_literal_takes_its_type_from_the_context() {
    evaluates("number", "7 / 2", "3");
    evaluates("float", "7 / 2", "3.5");
    evaluates("float", "-0", "-0");
    evaluates("unsigned", "0 - 1", "4294967295");
    evaluates("symbol", "to_string(7 / 2)", "3");
    evaluates("symbol", "to_string(as(7, float))", "7.000000");
    evaluates("symbol", "to_string(4000000000)", "4000000000");
}

#[test]
fn symbols_have_functors() {
    evaluates("symbol", r#"cat("a", "b", "c") + "d""#, "abcd");
    evaluates("symbol", r#"substr("datalog", 4, 9)"#, "log");
    evaluates("symbol", r#"max("pear", "apple", "fig")"#, "pear");
    evaluates("number", r#"strlen("é") + to_number("0x10")"#, "18");
}

#[test]
fn symbols_can_be_tested() {
    let words = r#".decl w(x: symbol) w("ab"). w("abc"). w("b1"). .decl r(x: symbol)"#;
    derives(&format!(r#"{words} r(x) :- w(x), contains("ab", x)."#), "ab abc");
    derives(&format!(r#"{words} r(x) :- w(x), !match("[a-z]+", x)."#), "b1");
    derives(&format!(r#"{words} r(x) :- w(x), x > "ab", x < "b"."#), "abc");
}

#[test]
fn a_cast_keeps_the_bits() {
    evaluates("unsigned", "as(-1 + 0, unsigned)", "4294967295");
    evaluates("symbol", r#"as(ord("kept"), symbol)"#, "kept");
}

#[test]
fn constants_are_numbered_as_written() {
    derives(
        r#".decl w(x: symbol) w("z"). w("a"). .decl r(x: symbol) r(x) :- w(x), w(y), ord(x) < ord(y)."#,
        "z",
    );
}

#[test]
fn a_range_may_stand_wherever_a_term_does() {
    evaluates("number", "10 * range(3, 0)", "10 20 30");
    evaluates("float", "range(0, 1, 0.5)", "0 0.5");
    derives(".decl r(x: number) r(x) :- x = range(0, 9), x = range(0, 9, 4).", "0 4 8");
}

#[test]
fn autoinc_numbers_rows() {
    derives(
        ".decl n(x: number) n(range(5, 8)). .decl r(x: number) r(autoinc()) :- n(x), x > 0.",
        "0 1 2",
    );
    rejects(".decl r(x: number) r(«autoinc()).", "a fact cannot");
    rejects(".decl r(x: number) r(«autoinc()) :- r(_).", "a recursive rule cannot");
}

#[test]
fn a_failing_functor_names_its_rule() {
    for term in ["1 / x", "1 % x", "to_number(\"many\") + x"] {
        let program =
            Program::parse(&format!(".decl n, r(x: number) .output r n(0).\nr({term}) :- n(x)."))
                .unwrap();
        let error = program.run().evaluate().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Evaluation);
        assert_eq!(error.diagnostics()[0].location().unwrap().line(), 2);
    }
}

#[test]
fn records_are_built_and_taken_apart() {
    let lists =
        ".type L = [head: number, tail: L] .decl l(x: L) l(nil). l([1, nil]). l([2, [3, nil]]).";
    derives(&format!("{lists} .decl r(x: number) r(x) :- l([x, _])."), "1 2");
    derives(
        &format!("{lists} .decl r(x: L) r([x + 1, t]) :- l(p), p = [x, t], t != nil."),
        "[3, [3, nil]]",
    );
    derives(".type E = [] .decl r(x: E) r([]). r(nil).", "[] nil");
}

#[test]
fn records_without_a_type_are_compared_by_their_fields() {
    derives(".decl r(x: number, y: float) r(x, y) :- [x, [2.5]] = [1, [y]].", "1,2.5");
    derives(
        ".decl r(x: number) r(1) :- [1, \"a\"] != [1, \"b\"]. r(2) :- [1, 2.0] != [1, 2].",
        "1",
    );
    derives(".decl r(x: number, y: number) r(x, y) :- p = [x, 2], q = p, q = [1, y].", "1,2");
    rejects(".decl r(x: number) r(1) :- «[1, 2] = [1].", "different lengths");
    rejects(".decl r() r() :- «p = [p], p = [[p]].", "not grounded");
}

#[test]
fn branches_are_built_and_matched() {
    let shapes = ".type S = Square {side: number} | Circle {radius: number} | Point {}
        .decl s(x: S) s($Square(2)). s($Circle(3)). s($Point()).";
    derives(&format!("{shapes} .decl r(x: number) r(x) :- s($Circle(x))."), "3");
    derives(&format!("{shapes} .decl r(x: S) r(x) :- s(x), x != $Square(2)."), "$Circle(3) $Point");
}

#[test]
fn an_enumeration_is_numbered_by_name() {
    derives(
        ".type C = Red {} | Blue {} .decl r(x: C, n: number) r(c, ord(c)) :- c = $Red(); c = $Blue().",
        "$Blue,0 $Red,1",
    );
}
