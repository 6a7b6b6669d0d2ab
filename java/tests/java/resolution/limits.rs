//! Code that is long, deep, cyclic or built to make types explode. Each case would overflow the
//! stack or never end if it were handled naively.

use std::fmt::Write;

use super::{check, check_with_library};
use crate::facts::{all_rows, assert_same_rows, extractor, write};

fn nest(before: &str, middle: &str, after: &str, depth: usize) -> String {
    [&before.repeat(depth), middle, &after.repeat(depth)].concat()
}

#[test]
fn long_expressions_keep_their_types() {
    let sum = nest("", "\"\"", " + n\n", 10_000);
    let calls = nest("", "this", ".next()\n", 3_000);
    let tests = nest("", "o instanceof String s", " && n > 0\n", 3_000);
    let choices = nest("n > 0 ? 'a' :\n", "'b'", "", 1_000);
    check(&format!(
        "class A {{ A next() {{ }} void f(int n, Object o) {{
            use({sum} + n/*: String*/, {calls}.next()/*: A*/, {tests} && s/*: String*/.isEmpty(), {choices}/*: char*/);
        }} }}"
    ));
}

#[test]
fn nested_overloaded_lambdas_and_generic_calls_take_linear_time() {
    let explicit = nest("run(() -> ", "\"\"", ")", 500);
    let implicit = nest("list.stream().map(x -> ", "use(x/*: Long*/)", ")", 60);
    let generic = nest("same(", "1", ")", 200);
    let wide = nest("", "List.of(1)", ", List.of(1)", 500);
    check_with_library(&format!(
        "class A {{
            <T> T run(Supplier<T> a) {{ }} void run(Runnable a) {{ }} <T> T same(T a) {{ }} void same(int a, int b) {{ }}
            void f(List<Long> list) {{
                use({explicit}/*: String*/, {implicit}, {generic}/*: Integer*/, List.of({wide})/*: List<List<Integer>>*/);
            }}
        }}"
    ));
}

#[test]
fn types_that_double_lose_their_arguments() {
    let (nested, chained) = (nest("twice(", "1", ")", 64), nest("", "twice(1)", ".again()", 64));
    let mut heirs = String::from("class H0<T> { int size; }");
    (1..64).for_each(|n| {
        writeln!(heirs, "class H{n}<T> extends H{}<Pair<T, T>> {{ }}", n - 1).unwrap()
    });
    check(&format!(
        "class Pair<A, B> {{ int size; Pair<Pair<A, B>, Pair<A, B>> again() {{ }} }} {heirs}
        class Test {{
            <T> Pair<T, T> twice(T a) {{ }}
            void f(H63<Long> heir) {{ use({nested}.size/*: int*/, {chained}.size/*: int*/, heir.size/*: int*/); }}
        }}"
    ));
}

#[test]
fn cyclic_declarations_end() {
    check(
        "class A extends B { int a; } class B extends A { int b; } class C extends C.D { } interface N<Z> { }
        class E<X> implements N<N<? super E<E<X>>>> { }
        class Test {
            void take(N<? super E<Long>> n) { } void take(int n) { }
            <T extends U, U extends T, V extends V[]> void f(A a, C c, T t, V v) {
                use(a.b/*= B.b*/, a.none()/*?*/, c.d/*?*/, t.x/*?*/, v.getClass(), t == null ? t : v);
                take(new E<Long>())/*= Test.take(N)*/;
                var self = self;
            }
        }",
    );
}

#[test]
fn a_long_chain_of_supertypes_that_need_each_other_ends() {
    let mut classes = String::new();
    (0..600).for_each(|n| {
        writeln!(classes, "class C{n} extends C{}.In {{ int c{n}; }}", n + 1).unwrap()
    });
    (0..600)
        .for_each(|n| writeln!(classes, "class D{n} extends D{} {{ int d{n}; }}", n + 1).unwrap());
    check(&format!(
        "{classes} class Test {{ int n = new C0().c0/*= C0.c0*/, m = new D0().d90/*= D90.d90*/; }}"
    ));
}

#[test]
fn cycles_between_files_resolve_alike_on_any_number_of_threads() {
    let (root, mut random) = (tempfile::tempdir().unwrap(), fastrand::Rng::with_seed(5));
    for n in 0..40 {
        let [a, b, c] = [(); 3].map(|()| random.usize(..40));
        let parent = [format!("C{a}"), format!("C{a}.In"), "In".into()];
        let member = ["", "static class In extends Out { }", "static class Out extends In { }"]
            [random.usize(..3)];
        let text = format!(
            "package p; import static p.C{b}.*;
            class C{n} extends {} {{ {member} In f(C{c} c) {{ return c.f(null).f(null); }} }}",
            parent[random.usize(..3)]
        );
        write(root.path(), &format!("C{n}.java"), text);
    }
    let rows = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| all_rows(&extractor().extract(&[root.path()]).unwrap()))
    };
    let alone = rows(1);
    [2, 5, 8].into_iter().for_each(|threads| assert_same_rows(&rows(threads), &alone, "threads"));
}
