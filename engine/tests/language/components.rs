//! Components: instances, parameters, inheritance and overriding.

use crate::{derives, rejects};

#[test]
fn instances_are_separate_and_open_to_the_outside() {
    let program = ".comp Bag<T> { .decl has(x: T) r(to_string(x)) :- has(x). }
        .init a = Bag<number> .init b = Bag<symbol> a.has(1). b.has(\"one\"). .decl r(x: symbol)";
    derives(program, "1 one");
}

#[test]
fn types_and_branches_are_qualified() {
    let program = ".comp Opt<T> { .type O = Some {v: T} | None {} .decl o(x: O) o($None()). o($Some(as(1, T))). }
        .init f = Opt<float> f.o($f.Some(0.5)). .decl r(x: f.O) r(x) :- f.o(x).";
    derives(program, "$f.None $f.Some(0.5) $f.Some(1)");
}

#[test]
fn names_resolve_in_the_nearest_instance() {
    let program = ".decl n(x: number) n(1).
        .comp Outer { .decl n(x: number) n(2). .comp Inner { .decl m(x: number) m(x) :- n(x). } .init i = Inner }
        .init o = Outer .decl r(x: number) r(x) :- o.i.m(x).";
    derives(program, "2");
}

#[test]
fn rules_accumulate_unless_overridden() {
    let bases = ".comp A { .decl p(x: number) overridable p(1). } .comp B : A { p(2). }
        .init c = C .decl r(x: number) r(x) :- c.p(x).";
    derives(&format!("{bases} .comp C : B {{ p(3). }}"), "1 2 3");
    derives(&format!("{bases} .comp C : B {{ .override p p(3). }}"), "3");
}

#[test]
fn a_parameter_may_name_a_component() {
    let parts = ".comp One { .decl p(x: number) p(1). } .decl r(x: number) .init c = C<One>";
    derives(&format!("{parts} .comp C<K> {{ .init k = K r(x) :- k.p(x). }}"), "1");
    derives(&format!("{parts} .comp C<K> : K {{ r(x + 1) :- p(x). }}"), "2");
}

#[test]
fn a_nested_component_is_inherited() {
    derives(
        ".decl r(x: number) .comp A { .comp In { r(1). } } .comp B : A { .init i = In } .init b = B",
        "1",
    );
}

#[test]
fn the_rules_of_an_unused_component_are_not_checked() {
    derives(".decl r(x: number) r(1). .comp Unused { nothing(x). }", "1");
}

#[test]
fn wrong_components_are_explained() {
    rejects(".comp Graph {} .init g = «Grpah", "did you mean `Graph`?");
    rejects(".comp C<T> {} .comp D : «C {}", "takes 1 argument, not 0");
    rejects(".comp «A : B {} .comp B : A {}", "inherits from itself");
    rejects(".comp A { .decl p() } .comp «B : A { .override p }", "not `overridable`");
    rejects(".comp «A { .decl p() overridable .override p }", "declares that relation itself");
    rejects(
        ".comp A { .decl p() } .comp B : A { .decl «p() } .init b = B",
        "`b.p` is declared twice",
    );
    rejects(".comp A { .init a = «A } .init a = A", "instantiating itself");
    rejects(".comp A {} .decl a() .init «a = A", "declared twice");
}

#[test]
fn an_instance_has_one_input_for_each_relation() {
    rejects(
        ".comp A { .decl r(x: number) .input r } .comp B : A { .input «r } .init b = B",
        "a second `.input`",
    );
}

#[test]
fn a_parameter_can_name_the_type_that_a_component_declares() {
    derives(
        ".comp C<T> { .type T <: number .decl a(x: T) a(1). } .init c = C<Id>
        .decl r(x: c.Id) r(x) :- c.a(x).",
        "1",
    );
}

#[test]
fn a_base_may_come_from_a_base_of_the_enclosing_component() {
    derives(
        ".decl r(x: number) .comp A { .comp N { .comp K { r(1). } } }
        .comp B : A { .comp M : N { .init k = K } .init m = M } .init b = B",
        "1",
    );
}

#[test]
fn overriding_an_instance_drops_the_inherited_rules_for_it() {
    derives(
        ".comp I { .decl a(x: number) } .comp A { .init i = I i.a(1). }
        .comp B : A { .override i i.a(2). } .init b = B .decl r(x: number) r(x) :- b.i.a(x).",
        "2",
    );
}
