//! Tokens, rule bodies, and syntax errors.

use squid_dl_engine::{Parser, Program, Warning};

use crate::{derives, directory, evaluates, rejects, rows_of, warns};

const DIGITS: &str = ".decl n(x: number) n(range(0, 6)). .decl r(x: number)";

#[test]
fn names_may_hold_question_marks_and_directive_words() {
    derives(".decl ?a_1(?x: number) ?a_1(4). .decl r(x: number) r(?x) :- ?a_1(?x).", "4");
    derives(
        ".comp C { .decl type(x: number) type(1). } .init c = C .decl r(x: number) r(x) :- c.type(x).",
        "1",
    );
}

#[test]
fn integers_have_three_bases_and_an_address_form() {
    evaluates("number", "010", "10");
    evaluates("number", "0xfF + 0b101", "260");
    evaluates("number", "-2147483648", "-2147483648");
    evaluates("unsigned", "0xFFFFFFFF", "4294967295");
    evaluates("number", "1.0.0.2", "16777218");
    evaluates("number", "255.255.255.255", "-1");
    rejects(".decl r(x: number) r(«1.2.3.256).", "above 255");
    rejects(".decl r(x: unsigned) r(«4294967296u).", "does not fit");
}

#[test]
fn strings_have_escapes_and_hide_comments() {
    evaluates("symbol", r#""a\"b\\c\td""#, "a\"b\\c\td");
    evaluates("symbol", r#""// /* # é""#, "// /* # é");
    rejects(r#".decl r(x: symbol) r("a«\d")."#, r"write `\\d`");
    rejects(".decl r(x: symbol) r(«\"a).", "no closing quote");
    rejects(".decl r(x: symbol) r(«“a”).", "plain `\"` quotes");
}

#[test]
fn comments_and_annotations_are_dropped() {
    derives(
        "/// Doc.\n@[since = [1]] .decl r(x: number) /* r(1). */ r(2) :- @![note] true. // r(3).",
        "2",
    );
    rejects(".decl r(x: number) «/* r(1).", "has no end");
}

#[test]
fn comma_binds_tighter_than_semicolon() {
    derives(&format!("{DIGITS} r(x) :- n(x), x < 1; n(x), x > 4."), "0 5");
    derives(&format!("{DIGITS} r(x) :- n(x), (x = 1; x = 2; (x > 3, x != 5))."), "1 2 4");
}

#[test]
fn any_literal_or_group_can_be_negated() {
    derives(&format!("{DIGITS} r(x) :- n(x), !(x < 2; x > 3)."), "2 3");
    derives(&format!("{DIGITS} r(x) :- n(x), !(x > 0, !(x = 3), n(x + 1))."), "0 3 5");
    derives(&format!("{DIGITS} r(x) :- !!n(x), !x >= 1, !false."), "0");
}

#[test]
fn a_bracket_may_start_a_term() {
    derives(&format!("{DIGITS} r(x) :- n(x), (x + 1) * 2 = 6, ((x) < 3)."), "2");
}

#[test]
fn a_rule_may_have_several_heads() {
    derives(".decl r, s(x: number) r(x), s(x + 1) :- x = 1; x = 5. r(x) :- s(x).", "1 2 5 6");
}

#[test]
fn hints_change_nothing() {
    let program = ".pragma \"magic-transform\" \"*\" .pragma \"unknown\"
        .decl e(a: number, b: number) brie magic .decl r(a: number) btree no_magic no_inline .output r
        e(1, 2). r(1). r(b) :- r(a), e(a, b). .plan 0: (2, 1)";
    derives(program, "1 2");
}

#[test]
fn syntax_errors_say_what_was_expected() {
    rejects(".decl r(x: number «y: number)", "expected `,` or `)`, but found `y`");
    rejects(".decl r(x: number) r(1)\n«r(2).", "something may be missing");
    rejects(".decl r(x: number) r(1) :- «.", "an atom or a constraint");
    rejects(".decl r(«count: number)", "reserved word");
    rejects("«.dcl r(x: number)", "did you mean `.decl`?");
    rejects(".decl r(x: number) r(x) :- x «== 1.", "write `=`");
    rejects(".decl r(x: number) r(«strlem(\"a\")).", "did you mean `strlen`?");
    rejects(".decl r(x: symbol) r(«substr(\"a\", 1)).", "takes 3 arguments, not 2");
    rejects(".decl r(x: number) btree «brie", "both `btree` and `brie`");
    rejects(".decl r(x: number) inline «inline", "given twice");
    rejects(".comp C { «.pragma \"a\" }", "outside components");
    rejects("«.override r", "inside a component");
    rejects(".type T = A {} .decl r(x: T) r($A«).", "`$A()`");
    rejects("r(1)«", "the end of the program");
}

#[test]
fn parsing_resumes_after_an_error() {
    let program = ".decl r(x number)\nr(1).\nr(2) :- + .\n.comp C { r(3 }\nr(4).\nr(5) r(6).";
    let error = Program::parse(program).unwrap_err();
    let lines: Vec<_> =
        error.diagnostics().iter().map(|it| it.location().unwrap().line()).collect();
    assert_eq!(lines, [1, 3, 4, 6]);
}

#[test]
fn legacy_syntax_works_with_a_warning() {
    warns("«.type T .decl r(x: T) r(\"a\").", "write `.type T <: symbol`");
    warns("«.number_type T .decl r(x: T) r(1).", "write `.type T <: number`");
    warns(".decl r(x: number) «output r(1).", "use the directive `.output`");
    warns(".decl r(x: number) r(«$) :- true.", "autoinc()");
    let program = Parser::new()
        .legacy(true)
        .parse("old.dl", ".symbol_type T .decl r(x: T) output r(\"a\").")
        .unwrap();
    assert!(program.warnings().is_empty());
    assert_eq!(program.outputs().count(), 1);
}

#[test]
fn a_warning_can_be_switched_off() {
    let parser = Parser::new().warning(Warning::NoRulesNorFacts, false);
    assert!(parser.parse("a.dl", ".decl r()").unwrap().warnings().is_empty());
}

#[test]
fn a_file_is_included_each_time_unless_it_says_once() {
    let files = directory(&[
        (
            "main.dl",
            ".include \"lib/r.dl\" .include \"lib/r.dl\" .comp C { .include \"fact.dl\" } .init c = C",
        ),
        ("lib/r.dl", ".once\n.decl r(x: number)\n.include \"line.dl\""),
        ("lib/line.dl", "\n\nr(__LINE__)."),
        ("elsewhere/fact.dl", "r(7)."),
    ]);
    let parser = Parser::new().include_dir(files.path().join("elsewhere"));
    assert_eq!(rows_of(parser.load(files.path().join("main.dl"))), "3 7");
    rejects("«.include \"no such file.dl\"", "cannot find the file");
}

#[test]
fn programs_are_read_as_editors_save_them() {
    let text = "#define WORD \\\r\n \"né\"\r\n.decl r(x: symbol) // note\r\nr(WORD).";
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{text}").encode_utf16().flat_map(order).collect()
    };
    let encodings: [Vec<u8>; 3] =
        [format!("\u{FEFF}{text}").into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)];
    let files = directory(&[]);
    for bytes in encodings {
        let path = files.path().join("mes règles.dl");
        std::fs::write(&path, bytes).unwrap();
        assert_eq!(rows_of(Program::load(path)), "né");
    }
}

#[test]
fn lines_may_end_with_a_lone_carriage_return() {
    derives("#define ONE 1\r.decl r(x: number) // digits\rr(ONE).\rr(2).\n", "1 2");
    let error = squid_dl_engine::Program::parse(".decl r()\r\rq().").unwrap_err();
    assert_eq!(error.diagnostics()[0].location().unwrap().line(), 3);
    derives(".decl r(x: symbol)\nr(\"a\rb\").\n", "a\rb");
}
