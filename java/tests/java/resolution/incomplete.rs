//! Code whose classes are not all there: names are kept, and nothing is guessed.

use super::{check, check_with_library};

#[test]
fn undeclared_types_keep_their_written_or_imported_names() {
    check(
        "import org.log.Logger;
        class Test { void f(Logger log, Cache<String, Row> cache, a.b.Far far) {
            use(log/*: org.log.Logger*/, cache/*: Cache<String, Row>*/, far/*: a.b.Far*/, new Row(1)/*: Row*/);
            use(log.name()/*?*//*: -*/, Utils/*: Utils*/.now()/*?*/, count/*?*//*: -*/, count + 1/*: -*/);
            use(count + \"\"/*: String*/, count > 1/*: boolean*/, (long) count/*: long*/);
            log.each(line -> use(line/*: -*/, far/*: Far*/));
        } }",
    );
}

#[test]
fn java_lang_is_known_without_a_jdk() {
    check(
        "class Test { void f(Integer boxed) {
            use(\"\"/*: java.lang.String*/, boxed + 1/*: int*/, toString().length()/*: int*/, equals(1)/*= Object.equals(Object)*/);
            use(new IllegalStateException(\"\")/*: java.lang.IllegalStateException*/, \"\".indexOf(1)/*?*/);
        } }",
    );
}

#[test]
fn an_unknown_argument_leaves_a_choice_open() {
    check(
        "class A {
            A add(int a) { } A add(String a) { } void only(int a) { } void two(int a, int b) { } void two(String a, String b) { }
            void test() { add(what)/*?*//*: A*/; only(what)/*= A.only(int)*/; two(what, 1)/*= A.two(int, int)*/; only()/*?*/; }
        }",
    );
}

#[test]
fn a_missing_class_may_be_a_subtype_of_anything_but_a_final_class() {
    check(
        "class A {
            void f(Row a) { } void f(Cell a) { } void f(String a) { } void f(int a) { }
            void g(Object a) { } void g(Runnable a) { }
            void h(Object a) { } void h(String a) { }
            void test(Row row, Other other) {
                f(row)/*= A.f(Row)*/; f(\"\")/*= A.f(String)*/; f(other)/*?*/; g(row)/*?*/; h(row)/*= A.h(Object)*/;
            }
        }",
    );
}

#[test]
fn a_missing_superclass_may_have_the_method() {
    check(
        "class A extends Missing {
            void f(String a) { }
            void test() { f(\"\")/*= A.f(String)*/; f(1)/*?*/; inherited()/*?*/; }
        }",
    );
}

#[test]
fn known_generics_work_on_unknown_elements() {
    check_with_library(
        "class Test { void f(List<Row> rows) {
            rows.stream().map(row -> row/*: Row*/.cell()).forEach(cell -> use(cell/*: -*/));
            use(List.of(rows.get(0))/*: List<Row>*/, List.of(what).size()/*= Collection.size()*/);
        } }",
    );
}
