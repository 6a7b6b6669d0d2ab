//! The types of expressions that need no inference.

use super::{check, check_with_library};

#[test]
fn operands_are_promoted_and_unboxed() {
    check(
        "class Test { void f(byte b, char c, long l, float x, Double d, Integer i, Boolean t, Object o) {
            use(b + b/*: int*/, c * l/*: long*/, l / x/*: float*/, i - d/*: double*/, -c/*: int*/, ~l/*: long*/);
            use(b << l/*: int*/, t & t/*: boolean*/, b | i/*: int*/, i < d/*: boolean*/, c++/*: char*/, b += 1/*: byte*/);
            use(1 + 2 + \"\"/*: String*/, o + \"\"/*: String*/, (float) d/*: float*/, null/*: null*/);
        } }",
    );
}

#[test]
fn a_conditional_narrows_constants_and_joins_references() {
    check_with_library(
        "class Test { static final int K = 7; void f(boolean t, byte b, short s, char c, int n, Integer i) {
            use(t ? c : 0/*: char*/, t ? K : c/*: char*/, t ? c : n/*: int*/, t ? b : 200/*: int*/, t ? b : -128/*: byte*/);
            use(t ? b : s/*: short*/, t ? i : i/*: Integer*/, t ? i : 1/*: int*/, t ? i : 1.0/*: double*/, t ? 1 : null/*: Integer*/);
            use(t ? new ArrayList<String>() : new LinkedList<String>()/*: AbstractList<String>*/);
            use(switch (n) { case 0 -> 1; default -> { yield 2L; } }/*: long*/);
        } }",
    );
}

#[test]
fn arrays_and_class_literals_have_their_special_types() {
    check(
        "class Test { void f(int[][] grid, String... rest) {
            int a = 0, b[] = { 1 }/*: int[]*/;
            use(grid[0]/*: int[]*/, grid.length/*: int*/, grid.clone()/*: int[][]*/, rest[0]/*: String*/, a/*: int*/, b/*: int[]*/);
            use(int.class/*: Class<Integer>*/, rest[0].getClass()/*: Class<? extends String>*/);
            try { } catch (IllegalStateException | ClassCastException e) { use(e/*: RuntimeException*/); }
        } }",
    );
}

#[test]
fn type_arguments_reach_inherited_members() {
    check_with_library(
        "class Base<A, B> { A first; List<B> rest; }
        class Heir<T> extends Base<String, T[]> { void f() { use(first/*: String*/, super.rest/*: List<T[]>*/); } }
        class Test { <L extends List<Person> & Runnable> void f(Heir<Long> heir, Heir raw, L both) {
            use(heir.rest.get(0)/*: Long[]*/, raw.first/*: Object*/, raw.rest/*: List*/);
            use(both.get(0)/*: Person*/); both.run()/*= Runnable.run()*/;
        } }",
    );
}

#[test]
fn an_inner_class_takes_the_arguments_of_its_outer_class() {
    check(
        "class Tree<T> { class Node { T value; } class Link<U> { T from; U to; } Node root; }
        class Words extends Tree<String> {
            class Leaf extends Node { void f() { use(value/*: String*/); } }
            void f(Node node, Tree<Long> numbers, Tree<Long>.Link<Byte> link) {
                use(node.value/*: String*/, numbers.root.value/*: Long*/, numbers.new Node().value/*: Long*/);
                use(link.from/*: Long*/, link.to/*: Byte*/);
            }
        }",
    );
}

#[test]
fn wildcards_are_captured() {
    check_with_library(
        "class Builder<S extends Builder<S>> { S with() { return null; } }
        class Test { void f(Map<String, ? extends List<? extends Number>> map, List<? super Long> sink, Builder<?> builder) {
            use(map.get(0).get(0)/*: Number*/, sink.get(0)/*: Object*/, builder.with().with()/*= Builder.with()*/);
            for (var entry : map.entrySet()) for (var number : entry.getValue()) use(number/*: Number*/);
            var copy = sink;
            use(copy/*: List<? super Long>*/);
        } }",
    );
}

#[test]
fn record_patterns_infer_their_components() {
    check(
        "interface Option<T> { } record Some<T>(T value) implements Option<T> { } record Pair<A, B>(A a, B b) { }
        class Test { void f(Option<Pair<String, Long>> option) {
            if (option instanceof Some(Pair(var a, var b))) use(a/*: String*/, b/*: Long*/);
        } }",
    );
}

#[test]
fn a_call_through_a_handle_has_the_type_that_its_place_asks_for() {
    check(
        "package java.lang.invoke;
        class VarHandle {
            native Object get(Object... coordinates);
            void f() { get()/*: void*/; use((long) (get()/*: long*/), get()/*: Object*/); }
        }",
    );
}
