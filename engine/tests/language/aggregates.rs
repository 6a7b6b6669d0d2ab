//! Aggregates: what they range over, their scopes, and witnesses.

use crate::{derives, rejects};

/// Who sold how many of what.
const SALES: &str = ".decl sale(who: symbol, what: symbol, n: number) .decl seller(who: symbol)
    sale(\"al\", \"pen\", 2). sale(\"al\", \"ink\", 2). sale(\"bo\", \"pen\", 5). sale(\"cy\", \"ink\", 5).
    seller(\"al\"). seller(\"bo\"). seller(\"di\").
    .decl r(who: symbol, n: number)\n";

#[track_caller]
fn gives(rule: &str, expected: &str) {
    derives(&format!("{SALES}{rule}"), expected);
}

#[track_caller]
fn refuses(rule: &str, message: &str) {
    rejects(&format!("{SALES}{rule}"), message);
}

#[test]
fn outer_variables_group() {
    gives("r(w, count : sale(w, _, _)) :- seller(w).", "al,2 bo,1 di,0");
    gives("r(w, s) :- s = sum n : sale(w, _, n), seller(w).", "al,4 bo,5 di,0");
    gives("r(w, max n * 10 : { sale(w, _, n) }) :- seller(w).", "al,20 bo,50");
    derives(".decl v, r(x: float) v(1). v(2). r(mean x : v(x)).", "1.5");
}

#[test]
fn a_parameter_may_only_be_compared_inside() {
    gives("r(w, c) :- sale(w, \"pen\", m), c = count : { sale(_, _, n), n < m }.", "al,0 bo,2");
    gives("r(w, sum m * n : sale(\"cy\", _, n)) :- sale(w, \"pen\", m).", "al,10 bo,25");
}

#[test]
fn with_several_atoms_only_named_variables_count() {
    gives("r(\"\", sum n : { sale(w, _, n), seller(w) }).", ",7");
    gives("r(\"\", sum n : { sale(w, _what, n), seller(w) }).", ",9");
    gives("r(\"\", count : { sale(w, _, _), seller(w) }).", ",2");
}

#[test]
fn a_body_needs_no_atom() {
    gives("r(\"\", count : { true } + count : { false } + sum i : { i = range(0, 5) }).", ",11");
}

#[test]
fn local_variables_are_separate() {
    gives(
        "r(\"\", a + b) :- a = count : { sale(_, _, n), n = 2 }, b = count : { sale(_, _, n), n > 0 }.",
        ",6",
    );
    gives("r(\"\", n) :- n = count : sale(_, _, n).", ",4");
}

#[test]
fn the_target_shadows_an_outer_variable() {
    gives("r(w, m) :- sale(w, \"ink\", n), m = max n : sale(_, _, n).", "al,5 cy,5");
}

#[test]
fn aggregates_nest() {
    gives("r(\"\", max c : { seller(w), c = count : sale(w, _, _) }).", ",2");
    gives(
        "r(w, c) :- seller(w), c = count : { sale(v, x, _), 0 < count : sale(w, x, _), v != w }.",
        "al,2 bo,1 di,0",
    );
}

#[test]
fn every_tying_witness_is_found() {
    gives("r(w, m) :- m = max n : sale(w, _, n).", "bo,5 cy,5");
    gives("r(w, a + b) :- _ = min a + b : { sale(w, \"pen\", a), sale(w, _, b) }.", "al,4");
    gives("r(x, m) :- seller(w), m = min n : sale(w, x, n).", "ink,2 pen,2 pen,5");
}

#[test]
fn a_witness_can_group_another_aggregate() {
    gives("r(w, c) :- c = count : sale(w, _, _), _ = min n : sale(w, _, n).", "al,2");
}

#[test]
fn a_witness_reaches_out_of_an_inner_aggregate() {
    gives("r(w, c) :- c = count : { seller(_s), 2 = min n : sale(w, _, n) }.", "al,3");
}

#[test]
fn wrong_aggregates_are_explained() {
    refuses("r(w, c) :- c = count : sale(«w, _, _).", "only `min` and `max`");
    refuses("r(\"\", c) :- c = count : { «seller(w); sale(w, _, _) }.", "disjunction");
    refuses("r(\"\", c) :- c = count : { seller(_), !seller(«w) }.", "`w` is not grounded");
    refuses("r(m, 1) :- m = min «w : seller(w).", "`min` needs a numeric value");
    refuses("r(\"\", 1) :- 1.5 < mean «n : sale(_, _, n).", "`mean` needs a `float`");
    refuses(
        "r(w, c) :- seller(w), c = count : «r(_, _).",
        "depends on itself through an aggregate",
    );
    refuses(
        "r(\"\", «a) :- a = count : sale(_, _, b), b = count : sale(_, _, a).",
        "need each other's results",
    );
    refuses(
        "r(w, 0) :- sale(w, x, _), 0 = count : { sale(w, y, _), y < x }, 0 = «count : { sale(v, x, _), v < w }.",
        "depend on each other",
    );
}
