//! Embedding: rows, databases, functors, the sandbox and limits on a run.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use squid_dl_engine::{Database, Datum, Destination, ErrorKind, Parser, Program};

use crate::{directory, rows_of, text_of};

const AGES: &str = ".type Name <: symbol
    .decl age(who: Name, years: number) choice-domain who .decl unused(x: number) .decl adult, minor(who: Name)
    .input age(filename=\"ages.csv\", rfc4180=true) .input unused .output adult
    adult(w) :- age(w, y), y >= 18. minor(w) :- age(w, _), !adult(w).";

fn database(program: &Program) -> Database {
    let mut database = Database::new(program.schema().clone());
    database.insert("age", &["ann".into(), 30.into()]).unwrap();
    database.insert("age", &["bob".into(), 9.into()]).unwrap();
    database
}

#[test]
fn a_program_describes_itself() {
    let program = Program::parse(AGES).unwrap();
    assert!(program.inputs().map(|it| &it.name).eq(["age"]));
    assert!(program.outputs().map(|it| &it.name).eq(["adult"]));
    let age = program.schema().relation("age").unwrap();
    assert_eq!(
        (&*age.file_name(), &*age.dialect.delimiter, age.key_column()),
        ("ages.csv", ",", Some(0))
    );
    assert!(program.schema().is_subtype(&age.columns[0].type_name, "symbol"));
}

#[test]
fn runs_share_a_database() {
    let program = Program::parse(AGES).unwrap();
    let database = database(&program);
    let results = program.run().database(&database).keep("minor").evaluate().unwrap();
    assert_eq!(
        (text_of(&results, "adult"), text_of(&results, "minor")),
        ("ann".into(), "bob".into())
    );
    assert_eq!(results.table("adult").unwrap().values(), [database.symbols().find("ann").unwrap()]);
    assert!(results.table("age").is_none());

    let more =
        program.run().database(&database).rows("age", [[Datum::from("cy"), Datum::from(70)]]);
    assert_eq!(text_of(&more.threads(2).evaluate().unwrap(), "adult"), "ann cy");
    assert_eq!((database.table("age").unwrap().len(), database.symbols().len()), (2, 2));
}

#[test]
fn files_are_read_and_written_only_when_asked() {
    let files = directory(&[("ages.csv", "ann,30\nbob,9\n")]);
    let (program, written) = (Program::parse(AGES).unwrap(), files.path().join("adult.csv"));
    assert_eq!(program.run().fact_dir(files.path()).evaluate().unwrap().size("adult"), Some(1));
    assert!(!written.exists());
    program
        .run()
        .fact_dir(files.path())
        .output(Destination::Directory(files.path().into()))
        .evaluate()
        .unwrap();
    assert_eq!(std::fs::read_to_string(written).unwrap(), "ann\n");
}

#[test]
fn missing_and_wrong_rows_are_errors() {
    let program = Program::parse(AGES).unwrap();
    let other = Database::new(
        Program::parse(".decl age(who: symbol, born: float)").unwrap().schema().clone(),
    );
    let runs = [
        (program.run(), "no facts for the input `age`"),
        (program.run().database(&other), "they are `age(who: symbol, born: float)`"),
        (program.run().rows("ages", [[1]]), "did you mean `age`?"),
        (program.run().rows("age", [[1]]), "2 columns"),
        (program.run().rows("age", [[1, 2]]), "has type `number`, not `symbol`"),
        (program.run().keep("child"), "no relation `child`"),
        (program.run().why("adult(1, 2)"), "1 column"),
    ];
    for (run, message) in runs {
        let error = run.evaluate().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Input);
        assert!(error.to_string().contains(message), "{error}");
    }
}

#[test]
fn records_cross_as_text() {
    let program = ".type P = [n: number, s: symbol] .decl p, r(x: P) .input p .output r r([n + 1, s]) :- p([n, s]).";
    let program = Program::parse(program).unwrap();
    let mut database = Database::new(program.schema().clone());
    database.insert("p", &["[1, a]".into()]).unwrap();
    let results = program.run().database(&database).rows("p", [["[5, b]"]]).evaluate().unwrap();
    assert_eq!(text_of(&results, "r"), "[2, a] [6, b]");
}

#[test]
fn a_raw_functor_builds_records() {
    let parser = Parser::new().raw_functor("label", |words, symbols, records| {
        Ok(records.pack(&[words[0], symbols.intern("new")]))
    });
    let program = ".type P = [n: number, s: symbol] .functor label(n: number): P stateful .decl r(x: P) r(@label(3)).";
    assert_eq!(rows_of(parser.parse("a.dl", program)), "[3, new]");
}

#[test]
fn a_functor_that_fails_or_is_missing_ends_the_run() {
    let program = ".functor f(n: number): number .decl r(x: number) .output r r(@f(1)).";
    let parsers = [
        (Parser::new().functor("f", |_| Err("out of luck".into())), "out of luck"),
        (Parser::new().functor("f", |_| Ok("text".into())), "has type `symbol`, not `number`"),
        (Parser::new(), "loads no shared libraries"),
    ];
    for (parser, message) in parsers {
        let error = parser.parse("a.dl", program).unwrap().run().evaluate().unwrap_err();
        assert!(error.to_string().contains(message), "{error}");
    }
}

#[test]
fn a_sandboxed_program_touches_no_file() {
    let files = directory(&[("secret.dl", "r(1)."), ("r.facts", "1\n")]);
    let parser = Parser::new().include_dir(files.path()).sandbox(true);
    for text in [
        "#include \"secret.dl\"",
        ".include \"secret.dl\"",
        ".input r(filename=\"r.facts\")",
        ".comp C { .output r(IO=stdout) } .init c = C",
    ] {
        let error = parser.parse("query.dl", &format!(".decl r(x: number)\n{text}")).unwrap_err();
        assert!(error.to_string().contains("this program may not"), "{error}");
    }
    let program = parser.parse("query.dl", ".decl r(x: number) .input r .output r").unwrap();
    assert!(program.run().fact_dir(files.path()).evaluate().is_err());
    assert!(
        program
            .run()
            .rows("r", [[2]])
            .output(Destination::Directory(files.path().into()))
            .evaluate()
            .is_err()
    );
    assert_eq!(text_of(&program.run().rows("r", [[2]]).evaluate().unwrap(), "r"), "2");
}

#[test]
fn an_endless_recursion_is_stopped() {
    let program = Program::parse(
        ".decl grows(x: number) .output grows grows(0). grows(2 * x + range(0, 2)) :- grows(x).",
    )
    .unwrap();
    let runs = [
        (program.run().timeout(Duration::from_millis(20)), ErrorKind::Timeout),
        (program.run().max_memory(100_000), ErrorKind::MemoryLimit),
        (program.run().cancel_flag(Arc::new(AtomicBool::new(true))), ErrorKind::Cancelled),
    ];
    for (run, kind) in runs {
        let error = run.evaluate().unwrap_err();
        assert_eq!(error.kind(), kind);
        assert!(
            kind == ErrorKind::Cancelled || error.diagnostics()[0].message().contains("grows"),
            "{error}"
        );
    }
}

#[test]
fn a_row_to_explain_is_written_as_in_a_program_or_a_file() {
    let program = r#".type P = [a: number, b: symbol] .decl r(s: symbol, p: P, u: unsigned)
        r("a, \"b\"", [1, "x"], 2). r("plain", nil, 3)."#;
    let program = Program::parse(program).unwrap();
    let holds = |row: &str| program.run().why(row).evaluate().unwrap().derivation().is_some();
    assert!(holds(r#"r("a, \"b\"", [1, "x"], 2u)."#));
    assert!(holds("r(plain, nil, 3)"));
    assert!(!holds("r(plain, nil, 4)"));
}
