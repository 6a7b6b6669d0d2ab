//! Code that no compiler would take.

use crate::facts::{EVERYTHING, Facts, all_rows, assert_same_rows, extractor, write};

#[test]
fn semicolons_may_be_missing_at_line_ends() {
    Facts::of("import a.*\nclass A {\n int n\n void f() {\n a = b[0]\n File c = new File(d) // note\n i++\n g()\n  .h()\n return\n }\n int k() { return 1 } }")
        .are("expression_statement", &["a = b[0]", "i++", "g()\n  .h()"])
        .are("variable", &["int n", "File c = new File(d)"])
        .are("return_statement", &["return", "return 1"]);
}

#[test]
fn a_keyword_may_end_a_statement() {
    Facts::of("a = A.class\nb = B::new\nc = this")
        .are("assignment", &["a = A.class", "b = B::new", "c = this"]);
}

#[test]
fn lines_that_carry_on_get_no_semicolon() {
    Facts::of("@A(1)\n@B\npublic static\nList<int[]>\nf()\n throws E\n{\n if (a)\n b()\n else\n c()\n do { d() }\n while (e)\n int[] g = {1,\n 2\n }\n r = () -> { h() }\n x = y\n + 1\n}\nenum C { P,\n Q\n }")
        .are("method", &["f"])
        .are("empty_statement", &[])
        .are("expression_statement", &["b()", "c()", "d()", "r = () -> { h() }", "h()", "x = y\n + 1"])
        .are("enum_constant", &["P", "Q"]);
}

#[test]
fn a_whole_file_reads_the_same_without_its_final_semicolons() {
    let kinds = |text: &str| {
        let facts = Facts::of(text);
        facts
            .project
            .constructs("Test.java")
            .iter()
            .map(|c| (c.kind, c.line, c.column))
            .collect::<Vec<_>>()
    };
    assert_eq!(kinds(&EVERYTHING.replace(";\n", "\n")), kinds(EVERYTHING));
}

#[test]
fn statements_and_members_need_no_class() {
    Facts::of("private int n;\nint m = n;\nvoid f() { g(n); }\nclass B { }\nf();")
        .are("field", &["private int n;"])
        .are("local_variable", &["int m = n;"])
        .are("type_declaration", &["B"])
        .are("block", &["{ g(n); }"])
        .are("invokes", &["f() | f"]);
    Facts::of("int n;\nint f() { return n; }").are("field_access", &["n"]);
}

#[test]
fn constructors_and_clauses_may_stand_alone() {
    Facts::of("import a.B;\nint n;\npublic Foo(int n) { this.n = n; }\nstatic { f(); }")
        .are("constructor", &["Foo"])
        .are("initializer_block", &["static { f(); }"])
        .are("class", &[]);
    Facts::of("Foo() { }\nvoid f() { }").are("constructor", &["Foo"]);
    Facts::of("catch (E e) { f(); }").are("catch_clause", &["catch (E e) { f(); }"]);
}

#[test]
fn expressions_and_cases_may_stand_alone() {
    Facts::of("a == b\n(float) c\n!d\ne + f")
        .are("expression_statement", &["a == b", "(float) c", "!d", "e + f"]);
    Facts::of("case 1: f(); break;\ndefault: g();")
        .are("switch_case", &["case 1: f(); break;", "default: g();"]);
}

#[test]
fn statements_may_stand_among_members() {
    Facts::of("class A {\n int n = 0\n n += 1\n System.out.println(n)\n A() { }\n if (a) { f(); } else { g(); }\n void f() { }\n h(1);\n}")
        .are("field", &["int n = 0"])
        .are("callable", &["A", "f"])
        .are("method_call", &["System.out.println(n)", "f()", "g()", "h(1)"])
        .are("assigns", &["n += 1 | int n = 0"]);
}

#[test]
fn ellipses_and_open_braces_are_understood() {
    Facts::of("class A {\n void f(int... n) { ... }\n void g(...) {\n ...\n if (...) h(1, ...);\n x = ...;\n\u{A0}k()")
        .are("method", &["f", "g"])
        .are("method_call", &["h(1, ...)", "k()"])
        .are("varargs", &["f", "int... n"]);
}

#[test]
fn code_around_an_error_is_kept_and_the_error_is_located() {
    let facts =
        Facts::of_broken("class A {\n void f() { a(); int = = # 3; b(); }\n void g() { c(); }\n}");
    facts.are("method", &["f", "g"]).are("method_call", &["a()", "b()", "c()"]);
    assert_eq!(facts.project.warnings()[0].location().unwrap().line(), 2);
}

#[test]
fn an_example_and_the_same_file_have_the_same_facts() {
    let text = "int a = 1\n// Target 1\nfoo(a, \"b\") // why\nLog.d(a)";
    let directory = tempfile::tempdir().unwrap();
    write(directory.path(), "Test.java", text);
    let rows = |project| {
        all_rows(project).into_iter().filter(|row| !row.starts_with("has_path")).collect::<Vec<_>>()
    };
    let (file, example) = (extractor().extract(&[directory.path()]).unwrap(), Facts::of(text));
    assert_same_rows(&rows(&file), &rows(&example.project), text);
}
