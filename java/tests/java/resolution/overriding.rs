//! Which methods override which.

use squid_dl_java::Example;

use crate::facts::extractor;

/// Each overriding method with one that it overrides.
fn overrides(files: &[&str]) -> Vec<String> {
    let examples: Vec<_> = (0..)
        .zip(files)
        .map(|(number, text): (u8, _)| Example::new(format!("{number}.java"), *text))
        .collect();
    let project = extractor().examples(&examples).unwrap();
    let database = project.database(["overrides", "has_qualified_name"]).unwrap();
    let rows = |name| database.table(name).unwrap().rows();
    let name = |node| {
        database.symbols().text(rows("has_qualified_name").find(|row| row[0] == node).unwrap()[1])
    };
    let mut pairs: Vec<_> =
        rows("overrides").map(|row| format!("{} {}", name(row[0]), name(row[1]))).collect();
    pairs.sort();
    pairs
}

#[test]
fn parameters_are_compared_after_substitution_or_erasure() {
    let found = overrides(&["class A<T> { void same(T a) { } void erased(T a) { } void other(T a) { } <U extends T> void bounded(U a) { } }
        class B extends A<String> { void same(String a) { } void other(Long a) { } <V extends String> void bounded(V a) { } }
        class C<T> extends A<T> { void erased(Object a) { } public String toString() { } }
        class D extends B { void same(String a) { } }"]);
    let expected = [
        "B.bounded A.bounded",
        "B.same A.same",
        "C.erased A.erased",
        "C.toString java.lang.Object.toString",
        "D.same A.same",
        "D.same B.same",
    ];
    assert_eq!(found, expected);
}

#[test]
fn what_is_static_or_out_of_sight_is_not_overridden() {
    let found = overrides(&[
        "package a; public class A { static void s() { } private void p() { } void near() { } void opened() { } }
        public class B extends A { static void s() { } void p() { } public void opened() { } }",
        "package c; class C extends a.B { void near() { } public void opened() { } }",
    ]);
    assert_eq!(found, ["a.B.opened a.A.opened", "c.C.opened a.A.opened", "c.C.opened a.B.opened"]);
}
