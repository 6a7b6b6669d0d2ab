//! Scopes, imports and inheritance of names.

use super::check;

#[test]
fn the_innermost_variable_wins_and_ends_with_its_scope() {
    check(
        "class A {
            String x;
            void f(long p) {
                use(x/*= A.x*/);
                { int x = 0; use(x/*: int*/, this.x/*: String*/, p/*: long*/); }
                for (char x = 0; x/*: char*/ < 1; ) use(x/*: char*/);
                for (var x : new byte[0]) use(x/*: byte*/);
                try (AutoCloseable x = null) { use(x/*: AutoCloseable*/); } catch (Error e) { use(x/*: String*/); }
                switch (p) { case 1: double x; break; default: use(x/*: double*/); }
                use(x/*: String*/);
            }
        }",
    );
}

#[test]
fn inherited_members_hide_outer_ones_unless_they_are_private() {
    check(
        "class Base { int seen; private int hidden; void run() { } private void skip() { } class Part { } }
        class Outer {
            long seen, hidden; void run() { } void skip() { } class Part { }
            class Inner extends Base {
                Part/*: Base.Part*/ part;
                void f() {
                    use(seen/*= Base.seen*/, hidden/*= Outer.hidden*/, Outer.this.seen/*= Outer.seen*/);
                    run()/*= Base.run()*/; skip()/*= Outer.skip()*/; Outer.this.run()/*= Outer.run()*/;
                }
            }
        }",
    );
}

#[test]
fn a_single_import_beats_the_package_which_beats_imports_on_demand() {
    check(
        "package a; import b.One; import c.*; import c.Outer.*; import d.*;
        class Test { One/*: b.One*/ one; Two/*: a.Two*/ two; Three/*: d.Three*/ three; In/*: c.Outer.In*/ in; c.Two/*: c.Two*/ full; }
        //- a/A.java
        package a; class One { } class Two { }
        //- b/B.java
        package b; public class One { }
        //- c/C.java
        package c; public class Two { } class Three { } public class Outer { public class In { } }
        //- d/D.java
        package d; public class Three { }",
    );
}

#[test]
fn only_a_static_import_on_demand_brings_in_inherited_classes() {
    check(
        "package a; import b.Heir.*; import static b.Other.*;
        class Test { Kind/*: b.Root.Kind*/ kind; }
        //- b/B.java
        package b;
        public class Base { public enum Kind { } } public class Heir extends Base { }
        public class Root { public enum Kind { } } public class Other extends Root { }",
    );
}

#[test]
fn static_imports_bring_fields_and_overloads_from_several_classes() {
    check(
        "package a; import static b.One.max; import static b.Two.*;
        class Test { void f() { max(1)/*= One.max(int)*/; max(\"\")/*= Two.max(String)*/; use(LIMIT/*= Base.LIMIT*/); } }
        //- b/B.java
        package b;
        public class One { public static void max(int a) { } }
        public class Base { public static int LIMIT; }
        public class Two extends Base { public static void max(int a) { } public static void max(String a) { } }",
    );
}

#[test]
fn a_variable_obscures_a_type_and_a_type_a_package() {
    check(
        "package p;
        class A { static int n; static class B { static long n; } }
        class Test {
            void f() { use(A.n/*: int*/, p.A.B.n/*: long*/); }
            void g(A.B A) { use(A.n/*: long*/); }
        }",
    );
}

#[test]
fn local_and_anonymous_classes_see_their_surroundings() {
    check(
        "class Test {
            <T extends Number> void f(T value) {
                class Cell { T get() { return value/*: T*/; } Cell next; }
                class Heir extends Cell { }
                use(new Heir().next.get()/*: T*//*@ Test.java:3*/);
                var counter = new Cell() { int count; int bump() { get()/*@ Test.java:3*/; return count; } };
                use(counter.bump()/*@ Test.java:6*/, counter/*: Cell*/);
            }
            Cell/*?*/ outside;
        }",
    );
}

#[test]
fn enums_and_records_have_implicit_members() {
    check(
        "enum Suit { HEARTS { int rank() { return base()/*= Suit.base()*/; } }; static int base() { return 0; } }
        record Card(Suit suit, int... marks) { Card { use(marks/*: int[]*/); } }
        class Test {
            String HEARTS;
            void f(Card card) {
                use(Suit.values()/*: Suit[]*/, Suit.valueOf(\"\").ordinal()/*= Enum.ordinal()*/, card.suit()/*: Suit*/);
                use(new Card(null, 1, 2)/*@ Test.java:2*/);
                switch (card.suit()) { case HEARTS/*= Suit.HEARTS*/ -> { } }
            }
        }",
    );
}

#[test]
fn pattern_variables_follow_the_flow_of_control() {
    check(
        "class Test {
            int s;
            void f(Object o) {
                if (o instanceof String s && s/*: String*/.isEmpty()) use(s/*: String*/); else use(s/*: int*/);
                use(o instanceof String s || s/*: int*/ > 0, !(o instanceof Long s) ? s/*: int*/ : (s/*: Long*/));
                if (!(o instanceof String s)) { use(s/*: int*/); }
                use(s/*: int*/);
                { while (!(o instanceof Byte s)) { } use(s/*: Byte*/); }
                { while (!(o instanceof Byte s)) { break; } use(s/*: int*/); }
                switch (o) { case Long s when s/*: Long*/ > 0 -> use(s/*: Long*/); default -> use(s/*: int*/); }
                if (!(o instanceof String s) || s/*: String*/.isEmpty()) { if (o == null) return; else throw null; }
                use(s/*: String*/);
            }
        }",
    );
}

#[test]
fn of_two_files_with_one_class_the_nearer_is_meant() {
    let file = |tree| {
        format!(
            "//- {tree}/p/Config.java\npackage p; class Config {{ static void load() {{ }} }}\n"
        )
    };
    let user = |tree| {
        format!(
            "//- {tree}/q/p/Use.java\npackage p; class Use {{ {{ Config.load()/*@ {tree}/p/Config.java:1*/; }} }}\n"
        )
    };
    check(
        &[
            file("app/main"),
            file("app/test"),
            file("lib"),
            user("app/main"),
            user("app/test"),
            user("lib"),
        ]
        .concat(),
    );
}

#[test]
fn a_module_import_brings_what_the_module_exports_to_everyone() {
    check(
        "package app; import module one;
        class Test { Open/*: a.Open*/ open; Far/*: c.Far*/ far; Friendly/*?*/ friendly; Apart/*?*/ apart; }
        //- one/module-info.java
        module one { exports a; exports b to friend; requires transitive two; requires three; }
        //- two/module-info.java
        module two { exports c; }
        //- three/module-info.java
        module three { exports d; }
        //- A.java
        package a; public class Open { }
        //- B.java
        package b; public class Friendly { }
        //- C.java
        package c; public class Far { }
        //- D.java
        package d; public class Apart { }",
    );
}

#[test]
fn a_compact_source_file_is_a_class() {
    check(
        "String greeting = \"\";
        record Point(int x) { }
        int twice(Point p) { return p.x()/*: int*/ * 2; }
        void main() { use(twice(new Point(1))/*@ Test.java:3*/, greeting.length()/*: int*/); }",
    );
}
