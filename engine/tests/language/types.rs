//! Type declarations and inference.

use squid_dl_engine::Parser;

use crate::{derives, rejects, rows_of};

const ZOO: &str = ".type Cat <: symbol .type Dog <: symbol .type Kitten <: Cat .type Pet = Cat | Dog
    .decl cats(x: Cat) .decl dogs(x: Dog) .decl kittens(x: Kitten) .decl pets(x: Pet) .decl words(x: symbol)
    cats(\"tom\"). dogs(\"rex\"). kittens(\"kit\"). pets(\"tom\"). words(\"tom\").\n";

#[test]
fn values_flow_into_wider_types() {
    derives(&format!("{ZOO}.decl r(x: Pet) r(x) :- kittens(x); dogs(x)."), "kit rex");
    derives(&format!("{ZOO}.type Name = symbol .decl r(x: Name) r(x) :- pets(x)."), "tom");
}

#[test]
fn atoms_and_equations_narrow_a_variable() {
    derives(&format!("{ZOO}.decl r(x: Cat) r(x) :- pets(x), cats(x)."), "tom");
    derives(&format!("{ZOO}.decl r(x: Cat) r(x) :- words(x), x = y, cats(y)."), "tom");
}

#[test]
fn computed_values_and_casts_fit_any_subtype() {
    derives(
        &format!("{ZOO}.decl r(x: Dog) r(cat(x, \"!\")), r(as(x, Dog)) :- cats(x)."),
        "tom tom!",
    );
}

#[test]
fn a_negation_only_needs_the_same_primitive() {
    derives(&format!("{ZOO}.decl r(x: Cat) r(x) :- cats(x), !dogs(x)."), "tom");
    rejects(
        &format!("{ZOO}.decl n(x: number) cats(x) :- cats(x), !n(«x)."),
        "`x` of `n` has type `number`",
    );
}

#[test]
fn a_mismatch_shows_both_types_and_their_declarations() {
    let error = rejects(
        &format!("{ZOO}cats(«x) :- pets(x)."),
        "`x` has type `Pet`, but `x` of `cats` has type `Cat`",
    );
    let remarks: Vec<_> =
        error.labels().iter().map(|label| (label.location.line(), &*label.text)).collect();
    assert_eq!(
        remarks[1..],
        [(4, "this has type `Pet`"), (2, "by this declaration"), (2, "declared as `Cat`")]
    );
    assert_eq!(error.help(), ["if that is meant, write `as(x, Cat)`"]);
}

#[test]
fn disjoint_types_do_not_join_or_compare() {
    rejects(
        &format!("{ZOO}pets(x) :- cats(x), dogs(«x)."),
        "has type `Cat`, but `x` of `dogs` has type `Dog`",
    );
    rejects(&format!("{ZOO}pets(x) :- cats(x), dogs(y), «x != y."), "convert one side with `as`");
}

#[test]
fn legacy_programs_need_no_subtypes_in_heads() {
    let program = format!("{ZOO}.decl r(x: Dog) r(x) :- cats(x).");
    assert_eq!(rows_of(Parser::new().legacy(true).parse("old.dl", &program)), "tom");
    derives(&format!(".pragma \"legacy\" {program}"), "tom");
}

#[test]
fn literals_must_fit() {
    rejects(".decl r(x: number) r(«\"1\").", "is a `symbol`");
    rejects(".decl r(x: number) r(«1.0).", "is a `float`");
    rejects(".decl r(x: number) r(«1u).", "is an `unsigned`");
    rejects(".decl r(x: number) r(«2147483648).", "out of range for a `number`");
    rejects(".decl r(x: unsigned) r(«-1).", "out of range for an `unsigned`");
    rejects(".decl r(x: symbol) r(«nil).", "is a record");
    rejects(".type T = A {} .decl r(x: T) r(«nil).", "is a record");
    rejects(".type T = [a: number] .decl r(x: T) r(as(«0, T)).", "must have type `T`");
}

#[test]
fn operands_must_suit_their_functor() {
    rejects(".decl r(x: float) r(«1.5 % 1.0).", "`%` needs a `number` or an `unsigned`");
    rejects(".decl r(x: unsigned) r(-«1u).", "`-` needs a `number` or a `float`");
    rejects(".decl r(x: number) r(strlen(«1)).", "`strlen` needs a `symbol`");
    rejects(".decl r(x: float) r(«1.0 + 1u).", "operands of `+` do not agree");
    rejects(".decl r() r() :- contains(«1, \"a\").", "`contains` needs");
    rejects(".type T = [a: number] .decl r(x: T) r(x) :- r(x), r(y), «x < y.", "`<` needs");
}

#[test]
fn records_and_branches_must_match_their_declaration() {
    rejects(".type T = [a: number, b: symbol] .decl r(x: T) r(«[1]).", "has 2 fields, not 1");
    rejects(
        ".type T = [a: number, b: T] .decl r(x: T) r([1, [«\"s\", nil]]).",
        "`a` of `T` has type `number`",
    );
    rejects(".type T = A {n: number} .decl r(x: T) r(«$A()).", "takes 1 argument, not 0");
    rejects(".type T = Leaf {} .decl r(x: T) r($«Laef()).", "did you mean `Leaf`?");
    rejects(".type T = [] .type U = [] .decl t(x: T) .decl r(x: U) r(«x) :- t(x).", "has type `T`");
}

#[test]
fn type_declarations_are_checked() {
    rejects(".type «number <: float", "primitive");
    rejects(".type A <: number .type «A <: symbol", "declared twice");
    rejects(".type «A = B .type B <: A", "defined by itself");
    rejects(".type «U = number | symbol", "mixes `number` and `symbol`");
    rejects(".type R = [] .type «U = R | number", "may only hold primitive");
    rejects(".type A <: float .type U = A | float .type «B <: U", "which is a union");
    rejects(".type R = [] .type «B <: R", "which is a record type");
    rejects(".type A = X {} .type B = «X {}", "the branch `X` is declared twice");
    rejects(".type R = [a: number, «a: number]", "declared twice");
    rejects(".type Node <: symbol .decl r(x: «Nod)", "did you mean `Node`?");
    rejects(".decl r(x: «string)", "`symbol`");
    rejects(".type r <: symbol .decl «r(x: r)", "both a relation and a type");
}

#[test]
fn only_a_record_that_is_compared_by_its_fields_needs_no_type() {
    let pairs = ".type Pair = [a: number, b: number] .decl r(x: number)";
    derives(&format!("{pairs} r(y) :- x = [1, 2], x = [_, y], x != [2, 1]."), "2");
    derives(&format!("{pairs} r(1) :- x = as([1, 2], Pair), x != nil, ord(x) > 0."), "1");
    for rule in ["r(ord(«[1, 2])).", "r(1) :- x = «nil.", "r(1) :- x = [1, 2], x != «nil."] {
        rejects(&format!("{pairs} {rule}"), "which record type");
    }
}

#[test]
fn an_equivalence_names_one_type_twice() {
    rejects(".type N = number .decl «r(a: number, b: N) eqrel", "one type in both");
}
