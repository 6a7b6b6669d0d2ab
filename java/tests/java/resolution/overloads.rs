//! The choice among overloads.

use super::{check, check_with_library};

#[test]
fn widening_comes_before_boxing_and_boxing_before_varargs() {
    check(
        "class A {
            void f(long a) { } void f(Integer a) { } void f(Object a) { } void f(char... a) { }
            void g(Object a) { } void g(int... a) { }
            void test(Integer i, Short s) {
                f(1)/*= A.f(long)*/; f('c')/*= A.f(long)*/; f(i)/*= A.f(Integer)*/; f(s)/*= A.f(Object)*/;
                f(1.0)/*= A.f(Object)*/; f()/*= A.f(char[])*/; f(new char[0])/*= A.f(char[])*/;
                g(1)/*= A.g(Object)*/; g(1, i)/*= A.g(int[])*/;
            }
        }",
    );
}

#[test]
fn the_most_specific_method_wins() {
    check_with_library(
        "class A {
            void f(Object a) { } void f(CharSequence a) { } void f(String a) { }
            <T> void g(T a) { } <T> void g(Collection<T> a) { } <T extends Number> void g(List<T> a) { }
            void v(Object... a) { } void v(String a, String... b) { }
            void test(List<String> words, List<Long> numbers) {
                f(null)/*= A.f(String)*/; f(new StringBuilder())/*= A.f(CharSequence)*/;
                g(words)/*= A.g(Collection)*/; g(numbers)/*= A.g(List)*/; g(1)/*= A.g(T)*/;
                v(\"\", \"\")/*= A.v(String, String[])*/; v(\"\", 1)/*= A.v(Object[])*/;
                numbers.remove(1)/*= List.remove(int)*/; numbers.remove(1L)/*= Collection.remove(Object)*/;
            }
        }",
    );
}

#[test]
fn inaccessible_overloads_are_passed_over() {
    check(
        "package a;
        class Test { void f(b.B b) { b.m(\"\")/*= B.m(Object)*/; } }
        class Heir extends b.B { void f(b.B other) { m(\"\")/*= B.m(CharSequence)*/; other.m(\"\")/*= B.m(Object)*/; } }
        //- B.java
        package b;
        public class B { public void m(Object a) { } protected void m(CharSequence a) { } void m(String a) { } }",
    );
}

#[test]
fn a_call_binds_to_the_nearest_override() {
    check(
        "interface Source<T> { T next(); default void close() { } }
        interface Words extends Source<String> { default void close() { } }
        class Base { public String next() { return null; } }
        class Both extends Base implements Source<String>, Words {
            void f(Words words) {
                next()/*= Base.next()*/; close()/*= Words.close()*/; Words.super.close()/*= Words.close()*/;
                words.next()/*= Source.next()*//*: String*/; words.hashCode()/*= Object.hashCode()*/;
            }
        }",
    );
}

#[test]
fn among_abstract_methods_the_narrower_result_wins() {
    check(
        "interface Wide { Object get(); int size(); } interface Narrow { String get(); }
        abstract class Sized { public abstract int size(); }
        abstract class All extends Sized implements Wide, Narrow { void f() { get()/*= Narrow.get()*/; size()/*= Wide.size()*/; } }",
    );
}

#[test]
fn constructors_are_overloaded_too() {
    check(
        "class A { A(int a) { } A(String a) { this(1)/*= A.A(int)*/; } }
        class B extends A { B() { super(\"\")/*= A.A(String)*/; use(new A('c') { }/*= A.A(int)*/); } }",
    );
}

#[test]
fn lambdas_choose_by_arity_shape_and_result() {
    check_with_library(
        "class A {
            void run(Runnable a) { } <T> void run(Supplier<T> a) { } void run(Consumer<String> a) { }
            void key(ToIntFunction<String> a) { } void key(Function<String, Object> a) { }
            void nothing() { }
            void test() {
                run(() -> { })/*= A.run(Runnable)*/; run(() -> 1)/*= A.run(Supplier)*/; run(s -> { })/*= A.run(Consumer)*/;
                run(() -> nothing())/*= A.run(Runnable)*/; run(() -> toString())/*= A.run(Supplier)*/;
                run(() -> { throw null; })/*= A.run(Supplier)*/; run(this::nothing)/*= A.run(Runnable)*/;
                key((String s) -> s.length())/*= A.key(ToIntFunction)*/; key((String s) -> s.trim())/*= A.key(Function)*/;
                key(String::length)/*= A.key(ToIntFunction)*/; key(String::trim)/*= A.key(Function)*/;
            }
        }",
    );
}

#[test]
fn method_references_choose_by_the_function_they_must_be() {
    check_with_library(
        "class A {
            static void show(int a) { } static void show(String a) { } void show() { }
            Consumer<Integer> number = A::show/*= A.show(int)*/;
            Consumer<String> text = A::show/*= A.show(String)*/;
            Consumer<A> unbound = A::show/*= A.show()*/;
            IntFunction<List<A>> sized = ArrayList::new/*= ArrayList.ArrayList(int)*/;
        }",
    );
}

#[test]
fn a_bound_that_is_cut_off_does_not_lose_the_call() {
    check_with_library(
        "interface Tag<T extends Tag<T>> { } class Red implements Tag<Red> { } class Blue implements Tag<Blue> { }
        class A {
            void put(List<Tag<?>> tags) { } void put(Tag<?>... tags) { }
            void test() { var tags = List.of(new Red(), new Blue()); put(tags)/*= A.put(List)*/; }
        }",
    );
}
