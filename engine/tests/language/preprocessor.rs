//! The C preprocessor.

use squid_dl_engine::{Parser, Program, Stage};

use crate::{derives, directory, rejects, rows_of, warns};

/// Checks the output, ignoring how it is spread over lines.
#[track_caller]
fn expands(text: &str, expected: &str) {
    let files = directory(&[("main.dl", text)]);
    let shown = Parser::new().show(files.path().join("main.dl"), Stage::Preprocessed).unwrap();
    assert_eq!(shown.split_whitespace().collect::<Vec<_>>().join(" "), expected);
}

#[test]
fn macros_expand_outside_strings_and_comments() {
    expands(
        "#define A B + 1\n#define B 2\nA \"A\" /* A */ AA ?A\n#undef B\nA",
        "2 + 1 \"A\" AA ?2 + 1 B + 1",
    );
}

#[test]
fn arguments_may_nest_and_span_lines() {
    expands(
        "#define SWAP(a, b) b a\nSWAP(f(1, 2),\n SWAP(x, y)) SWAP SWAP(,z)",
        "y x f(1, 2) SWAP z",
    );
    expands("#define CALL F\n#define F(x) <x>\nCALL (1)", "<1>");
}

#[test]
fn a_macro_does_not_expand_inside_itself() {
    expands("#define a a b\n#define b a\na", "a a");
    expands("#define f(x) x f\nf(f)(1)", "f f(1)");
}

#[test]
fn arguments_are_quoted_and_pasted() {
    expands(
        r#"#define S(x) #x
        S( a  "b\n" )"#,
        r#""a \"b\\n\"""#,
    );
    expands(
        "#define P(a, b, c) a ## b ## c\n#define N 9\n#define xy 1\nP(x, , y) P(N, _, 2) P(, , z) P(?, v, 1)",
        "1 N_2 z ?v1",
    );
    expands("#define N 9\n#define Q(x) #x\n#define R(x) Q(x)\nQ(N) R(N)", "\"N\" \"9\"");
}

#[test]
fn a_macro_may_be_variadic() {
    expands("#define R(name, ...) name(0, ## __VA_ARGS__)\nR(a, 1, 2) R(b)", "a(0,1, 2) b(0)");
    expands("#define R(rest...) [rest]\nR(1, 2) R()", "[1, 2] []");
}

#[test]
fn conditions_choose_text() {
    expands("#if 0\na\n#elif RAM_DOMAIN_SIZE == 32\nb\n#elif 1\nc\n#else\nd\n#endif", "b");
    expands("#ifndef X\n#ifdef X\na\n#else\nb\n#endif\n#endif", "b");
    expands("#if 0\n#if (\n#error no\n\"\n#else\na\n#endif\n#endif\nb", "b");
    let truths = [
        "1 + 2 * 3 == 7",
        "!defined X && defined(Y)",
        "X == 0",
        "1 || 1 / 0",
        "0 ? 0 : -1 < ~0 + 1",
        "010 << 1 == 0x10L",
    ];
    for condition in truths {
        expands(&format!("#define Y\n#if {condition}\nyes\n#endif"), "yes");
    }
}

#[test]
fn macros_come_from_the_parser_too() {
    let program = ".decl r(x: number) r(TWICE(N)).";
    assert_eq!(
        rows_of(Parser::new().define("N", "4").define("TWICE(x)", "x * 2").parse("a.dl", program)),
        "8"
    );
}

#[test]
fn without_the_preprocessor_its_lines_are_skipped() {
    let program = "#if 0\n.decl r(x: number) r(1).\n#endif";
    assert_eq!(rows_of(Parser::new().preprocess(false).parse("a.dl", program)), "1");
}

#[test]
fn words_that_gcc_defines_stay_names() {
    derives("#define X\n.decl r(linux: number) r(unix) :- unix = 5.", "5");
}

#[test]
fn files_are_included_relative_to_their_includer() {
    let files = directory(&[
        ("main.dl", "#define LIB \"lib/a.dl\"\n#include LIB\n#include <lib/a.dl>\nr(B)."),
        ("lib/a.dl", "#pragma once\n#include \"b.dl\"\n.decl r(x: number)"),
        ("lib/b.dl", "#define B __LINE__"),
    ]);
    assert_eq!(rows_of(Program::load(files.path().join("main.dl"))), "4");
}

#[test]
fn errors_name_the_original_file_and_line() {
    let files = directory(&[
        ("main.dl", "#include \"lib.dl\"\nr(1)."),
        ("lib.dl", "/*\n*/ .decl \\\n r(x: number)\n  s(2)."),
    ]);
    let error = Program::load(files.path().join("main.dl")).unwrap_err();
    assert!(
        error.diagnostics()[0].location().unwrap().to_string().ends_with("lib.dl:4:3"),
        "{error}"
    );
    rejects("#define FACT(x) \\\n r(x).\n.decl r(x: number)\nFACT(\n«\"a\")", "is a `symbol`");
    rejects("#define FACT s(1).\n«FACT", "no relation `s`");
}

#[test]
fn wrong_directives_are_explained() {
    rejects("«#if 1", "no `#endif`");
    rejects("«#endif", "no `#if`");
    rejects("#if 1\n#else\n«#elif 1\n#endif", "after `#else`");
    rejects("#if 1 «2\n#endif", "expected an operator");
    rejects("«#if 1 / 0\n#endif", "divides by zero");
    rejects("«#error too   old", "too old");
    rejects("«# a comment", "starts with `//`");
    rejects("«#include \"no such file\"", "cannot find");
    rejects("«#define F(a b)", "expected parameters");
    rejects("#define F(a) a\n«F(1, 2)", "takes 1 argument, not 2");
    rejects("#define F(a) a\n«F(1", "no `)`");
    warns("#define A 1\n#define A 1\n«#define A 2", "defined again");
    warns("«#warning look", "look");
}
