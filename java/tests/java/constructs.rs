//! What the relations say about each construct.

use crate::facts::Facts;

#[test]
fn each_declarator_is_a_variable_with_its_own_type() {
    Facts::of("class A { @Old static int a = 1, b[]; }")
        .are("field", &["@Old static int a = 1", "b[];"])
        .include("has_type", &["@Old static int a = 1 | int", "b[]; | int[]"])
        .include("has_modifier", &["b[]; | static"])
        .are("annotation", &["@Old"])
        .are("has_annotation", &["@Old static int a = 1 | @Old", "b[]; | @Old"]);
}

#[test]
fn parentheses_are_transparent() {
    Facts::of("if (((a + b)) * c > (d)) { }")
        .are(
            "has_left_operand",
            &["((a + b)) * c > (d) | ((a + b)) * c", "((a + b)) * c | a + b", "a + b | a"],
        )
        .are("parenthesized", &["a + b", "d"]);
}

#[test]
fn a_name_in_parentheses_is_no_cast() {
    Facts::of("x = (a) - b * 2; y = (a) + (b); z = (int) -b + 1; w = (A) ~b; v = (a.b) - 1; u = (float) a / b; t = (a[0]) + 1;")
        .are("cast", &["(int) -b", "(A) ~b", "(float) a"])
        .are("arithmetic_expression", &["(a) - b * 2", "b * 2", "(a) + (b)", "(int) -b + 1", "(a.b) - 1", "(float) a / b", "(a[0]) + 1"]);
}

#[test]
fn operators_bind_as_in_java() {
    Facts::of("a = b ? c : d ? e : f; g = (A) h instanceof B; i = -j + k; l = m < n || o > p; q = (int) r++ << 1; s = !t == u; v = (A) w.x();")
        .are("has_else", &["b ? c : d ? e : f | d ? e : f", "d ? e : f | f"])
        .are("cast", &["(A) h", "(int) r++", "(A) w.x()"])
        .are("prefix_expression", &["-j", "!t"])
        .are("comparison", &["m < n", "o > p", "!t == u"]);
}

#[test]
fn operators_have_general_and_specific_kinds() {
    Facts::of(r#"int n = 0; String s = "a" + n + 1; n += n + 1; n--; ++n; s = s;"#)
        .are("string_concatenation", &[r#""a" + n + 1"#, r#""a" + n"#])
        .are("arithmetic_expression", &["n + 1"])
        .are("compound_assignment", &["n += n + 1"])
        .include("has_operator", &["n += n + 1 | +=", "s = s | =", "n-- | --"])
        .are("postfix_expression", &["n--"])
        .are("increment", &["++n"])
        .are("variable_write", &["n", "n", "n", "s"])
        .are("variable_read", &["n", "n", "n", "n", "n", "s"])
        .include("assigns", &["++n | int n = 0;"]);
}

#[test]
fn qualifiers_are_variables_types_or_nothing() {
    Facts::of("class A { int f; static int g; void m(A a) { a.f = f + A.g; Log.d(); log.d(); org.x.Util.run(); java.lang.String s; } }")
        .are("field_access", &["a.f", "f", "A.g"])
        .are("variable_access", &["a.f", "a", "f", "A.g", "log"])
        .are("type_reference", &["int", "int", "void", "A", "A", "Log", "org.x.Util", "java.lang.String"])
        .include("has_type", &["Log | Log", "org.x.Util | Util"])
        .include("has_receiver", &["Log.d() | Log", "a.f | a"])
        .include("unresolved", &["Log.d()", "Log", "log"]);
}

#[test]
fn types_are_erased_and_keep_their_arguments_apart() {
    Facts::of("import java.util.Map; class A<T> { Map<String, A<? extends T>> m; }")
        .include("has_type", &["Map<String, A<? extends T>> m; | Map"])
        .include(
            "type_argument_at",
            &[
                "Map<String, A<? extends T>> m; | 0 | String",
                "Map<String, A<? extends T>> m; | 1 | A",
                "A<? extends T> | 0 | T",
            ],
        )
        .include(
            "has_generic_type",
            &["Map<String, A<? extends T>> m; | Map<String, A<? extends T>>"],
        )
        .are("has_bound", &["? extends T | T"]);
}

#[test]
fn subtyping_is_closed_and_extends_is_direct() {
    Facts::of("interface I { void f(); } interface J extends I { } class A implements J { public void f() { } }
        class B extends A { public void f() { new J() { }; } }")
        .are("extends", &["J | I", "B | A"])
        .are("implements", &["A | J", "{ } | J"])
        .include("subtype_of", &["B | A", "B | J", "B | I", "B | Object", "{ } | J", "{ } | I"])
        .are("overrides", &["f | f", "f | f", "f | f"]);
}

#[test]
fn modifiers_are_those_in_effect() {
    Facts::of("interface I { int N = 1; void f(); private void g() { } enum E { X; E() { } } } class C { class D { } }")
        .are("has_implicit_modifier", &[
            "I | abstract", "int N = 1; | public", "int N = 1; | static", "int N = 1; | final", "f | public", "f | abstract",
            "E | public", "E | static", "E | final", "X | public", "X | static", "X | final", "E | private",
        ])
        .are("package_private", &["I", "C", "D"])
        .are("inner_class", &["D"]);
}

#[test]
fn lambdas_belong_to_their_callable_but_own_their_returns() {
    Facts::of("class A { int f() { Runnable r = () -> { g(); return; }; new A() { int n = h(); }; F k = x -> 2; return 1; } void g() { } int h() { } }")
        .are("calls", &["f | g", "f | A"])
        .are("returns", &["f | 1", "x -> 2 | 2"])
        .are("lambda_parameter", &["x"]);
}

#[test]
fn jumps_find_their_targets() {
    Facts::of("a: while (p) switch (x) { case 1: break; case 2: continue; default: break a; }")
        .are("jumps_to", &[
            "break; | switch (x) { case 1: break; case 2: continue; default: break a; }",
            "continue; | while (p) switch (x) { case 1: break; case 2: continue; default: break a; }",
            "break a; | while (p) switch (x) { case 1: break; case 2: continue; default: break a; }",
        ]);
}

#[test]
fn each_label_is_a_case() {
    Facts::of("switch (x) { case 1: case 2, 3: f(); g(); default: } y = switch (x) { case null, default -> switch (z) { default -> 0; }; };")
        .are("next_case", &["case 1: | case 2, 3: f(); g();", "case 2, 3: f(); g(); | default:"])
        .include("statement_at", &["case 2, 3: f(); g(); | 1 | g();"])
        .are("default_case", &["default:", "case null, default -> switch (z) { default -> 0; };", "default -> 0;"])
        .are("expression_statement", &["f();", "g();", "y = switch (x) { case null, default -> switch (z) { default -> 0; }; };"])
.include("has_expression", &["default -> 0; | 0"])
.include("switch_expression", &["switch (z) { default -> 0; }"]);
}

#[test]
fn empty_bodies_are_statements() {
    Facts::of("if (a); else { /* no */ } while (b); for (;;);")
        .are("has_then", &["if (a); else { /* no */ } | ;"])
        .are("has_body", &["while (b); | ;", "for (;;); | ;"])
        .are("empty_block", &["{ /* no */ }"])
        .include("has_child", &["{ /* no */ } | /* no */"]);
}

#[test]
fn a_multi_catch_catches_each_type() {
    Facts::of("try { } catch (A | B e) { }")
        .are("catches", &["catch (A | B e) { } | A", "catch (A | B e) { } | B"])
        .are("parameter", &[]);
}

#[test]
fn qualified_this_and_super_name_types() {
    Facts::of("class A { int n; class B implements I { void f() { g(A.this.n, I.super.f(), A.super.n, I.super::f, super.n); } } }")
        .are("this_expression", &["A.this"])
        .are("super_expression", &["I.super", "A.super", "I.super", "super"]);
}

#[test]
fn javadoc_belongs_to_the_next_declaration() {
    Facts::of("class A {\n/** One {@link A}.\n * @param a@b x\n */\n// note\nvoid f() { /** stray */ g(); }\n/// Two\n/// lines\nint n; }")
        .are("has_javadoc", &["f | /** One {@link A}.\n * @param a@b x\n */", "int n; | /// Two\n/// lines"])
        .include("has_text", &["/// Two\n/// lines | Two\nlines", "// note | note"])
        .are("has_tag", &["/** One {@link A}.\n * @param a@b x\n */ | link", "/** One {@link A}.\n * @param a@b x\n */ | param"]);
}

#[test]
fn imports_keep_what_is_written() {
    Facts::of("import a.b.C; import static a . b.C.*;")
        .are("has_name", &["import a.b.C; | C", "import static a . b.C.*; | *"])
        .are(
            "has_qualified_name",
            &["import a.b.C; | a.b.C", "import static a . b.C.*; | a.b.C.*"],
        );
}

#[test]
fn library_members_have_names_but_no_place() {
    let facts = Facts::of("class A { int f(Object o) { return o.hashCode(); } }");
    let callee = facts.database.table("invokes").unwrap().row(0)[1];
    assert_eq!((facts.show(callee).as_str(), facts.project.locate(callee)), ("hashCode", None));
    assert!(facts.database.table("method").unwrap().values().contains(&callee));
}

#[test]
fn long_chains_and_deep_nesting_fit_the_stack() {
    let concatenation = format!("String s = \"\"{};", " + x".repeat(10_000));
    let chain = format!("b{};", ".add(1)".repeat(3_000));
    let ladder = "if (a) f(); else ".repeat(3_000) + ";";
    let nested = format!(
        "{}x = {}1{};{}",
        "{".repeat(3_000),
        "f((".repeat(1_000),
        "))".repeat(1_000),
        "}".repeat(3_000)
    );
    for (text, kind, count) in [
        (concatenation, "string_concatenation", 10_000),
        (chain, "method_call", 3_000),
        (ladder, "if_statement", 3_000),
        (nested, "block", 3_000),
    ] {
        assert_eq!(Facts::of(&text).database.table(kind).unwrap().len(), count);
    }
}

#[test]
fn what_is_not_java_is_refused_quickly() {
    let mut random = fastrand::Rng::with_seed(3);
    let noise: String = (0..100_000).map(|_| char::from(random.u8(..))).collect();
    for text in [noise, "/* never closed ".repeat(20_000)] {
        assert!(
            Facts::of_broken(&text).project.warnings()[0]
                .message()
                .ends_with("too little of it is Java")
        );
    }
}

#[test]
fn nesting_beyond_the_limit_is_refused() {
    let facts = Facts::of_broken(&("{".repeat(100_001) + &"}".repeat(100_001)));
    assert!(facts.project.warnings()[0].message().contains("more than 100000 levels"));
}

#[test]
fn declared_names_have_a_letter_case() {
    Facts::of("void f(int MAX_2, int max_size, int _maxSize, int MaxSize, int $1) { }").are(
        "has_letter_case",
        &[
            "f | lower",
            "int MAX_2 | upper",
            "int max_size | lower",
            "int _maxSize | camel",
            "int MaxSize | pascal",
        ],
    );
}
