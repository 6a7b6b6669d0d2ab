//! Large programs work, and those beyond the limits are refused. Test threads have 2 MB of stack.

use squid_dl_engine::Program;

use crate::{derives, directory, evaluates};

#[track_caller]
fn refuses(program: &str, message: &str) {
    let error = Program::parse(program).unwrap_err();
    assert!(error.diagnostics().iter().any(|it| it.message().contains(message)), "{error}");
}

fn nested(open: &str, inner: &str, close: &str, depth: usize) -> String {
    [&open.repeat(depth), inner, &close.repeat(depth)].concat()
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

#[test]
fn terms_of_any_depth_up_to_the_limit_work() {
    for depth in [29, 30, 31, 32, 100, 10_000] {
        evaluates("number", &nested("", "0", " + 1", depth), &depth.to_string());
        evaluates("number", &nested("(", "1", ")", depth), "1");
        evaluates("number", &nested("to_number(", "1", ")", depth), "1");
    }
    evaluates("number", &format!("strlen(cat({}\"\"))", "\"a\", ".repeat(10_000)), "10000");
}

#[test]
fn deep_terms_can_be_wrong() {
    let deep = |open, close| format!(".decl r(x: number) r({}).", nested(open, "x", close, 19_000));
    refuses(&deep("[", "]"), "is a record");
    refuses(&deep("as(", ", symbol)"), "cannot have the variable");
    refuses(&deep("$A(", ")"), "no type has a branch");
}

#[test]
fn a_long_list_is_built_and_matched() {
    let (list, pattern) =
        (nested("[1, ", "[7, nil]", "]", 2000), nested("[_, ", "[x, nil]", "]", 2000));
    derives(
        &format!(
            ".type L = [h: number, t: L] .decl l(x: L) l({list}). .decl r(x: number) r(x) :- l({pattern})."
        ),
        "7",
    );
}

#[test]
fn groups_and_aggregates_nest() {
    derives(&format!(".decl r(x: number) r(1) :- {}.", nested("!(!(", "true", "))", 5000)), "1");
    evaluates("number", &nested("count : { 1 = ", "1", " }", 16), "1");
}

#[test]
fn deeper_nesting_is_refused() {
    for (open, close) in [("(", ")"), ("[", ""), ("-", ""), ("", "^1"), ("", "+1"), ("min ", "")] {
        refuses(&format!("r({}).", nested(open, "1", close, 30_000)), "nest more than 20000 deep");
    }
    refuses(&format!("r({}).", nested("count : { 1 = ", "1", " }", 17)), "aggregates nest");
    refuses(&nested(".comp C { ", "", "}", 200), "components nest");
    refuses(&format!("#define F(x) x\n{}", nested("F(", "1", ")", 300)), "macro calls nest");
    refuses(&format!("#if {}\n#endif", nested("(", "1", ")", 100_000)), "condition nests");
    refuses(&"n".repeat(2000), "longer than 1024 bytes");
}

#[test]
fn long_chains_need_no_stack() {
    let types = lines(5000, |n| format!(".type T{n} <: T{}", n + 1));
    let rules = lines(5000, |n| format!(".decl p{n}(x: number) inline p{n}(x) :- p{}(x).", n + 1));
    let macros = lines(5000, |n| format!("#define M{n} M{}", n + 1));
    let ends = ".type T5000 <: number .decl p5000, r(x: T0) p5000(1). r(as(x, T0)) :- p0(x), x = M0, M5000 = 1.";
    derives(&[&types, &rules, &macros, ends].concat(), "1");
}

#[test]
fn a_huge_file_is_refused_unread() {
    let files = directory(&[]);
    let path = files.path().join("huge.dl");
    std::fs::File::create(&path).unwrap().set_len(65 << 20).unwrap();
    assert!(Program::load(path).unwrap_err().to_string().contains("more than 64 MiB"));
}

#[test]
fn a_file_that_includes_itself_is_refused() {
    for directive in ["#include", ".include"] {
        let files = directory(&[("a.dl", &format!("{directive} \"a.dl\""))]);
        let error = Program::load(files.path().join("a.dl")).unwrap_err();
        assert!(error.to_string().contains("includes nest more than 64 deep"), "{error}");
    }
}

#[test]
fn exponential_macros_are_refused() {
    let word = "x".repeat(1000);
    let macros = lines(40, |n| format!("#define M{n} M{0} M{0}", n + 1));
    refuses(&format!("{macros}#define M40 {word}\nM0"), "macros expand to more than");
    refuses(
        &format!("#define P(x) x##x\n#define Q(x) P(x)\n{}", nested("Q(", "a", ")", 60)),
        "macros expand to more than",
    );
}

#[test]
fn exponential_rules_are_refused() {
    refuses(
        &format!(".decl r() r() :- {}true.", "(r(); r()), ".repeat(70)),
        "more than 65536 rules",
    );
    refuses(
        &format!(".decl r() .decl p() inline p() :- r(); r(). r() :- {}true.", "p(), ".repeat(70)),
        "more than 65536 rules",
    );
    let components = lines(60, |n| format!(".comp C{n} : C{0}, C{0} {{}}", n + 1));
    let wide = lines(1000, |n| format!("c{n}: number,"));
    refuses(
        &format!("{components}.comp C60 {{ .decl r({wide} z: number) }} .init c = C0"),
        "expanding components",
    );
}
