//! `squid-dl run` and Soufflé's flags.

use crate::sandbox::Sandbox;

const PATHS: &str = "\
.decl edge(from: symbol, to: symbol)
.decl path(from: symbol, to: symbol)
.input edge
.output path
.printsize path
path(x, y) :- edge(x, y).
path(x, z) :- path(x, y), edge(y, z).
";

fn paths() -> Sandbox {
    Sandbox::with(&[("p.dl", PATHS), ("in/edge.facts", "a\tb\nb\tc\n"), ("out/other.txt", "kept")])
}

#[test]
fn reads_and_writes_directories() {
    let sandbox = paths();
    sandbox
        .run(&["run", "-Fin", "p.dl", "--output-dir=out", "-j2", "-c", "-m", "*"])
        .exits(0)
        .prints("path\t3\n");
    assert_eq!(sandbox.read("out/path.csv"), "a\tb\na\tc\nb\tc\n");
    assert_eq!(sandbox.read("out/other.txt"), "kept");
    sandbox
        .run(&["run", "p.dl", "-F", "in", "-D-"])
        .exits(0)
        .shows("path\nfrom\tto\n===============\na\tb\n");
}

#[test]
fn missing_paths_are_errors() {
    let sandbox = paths();
    sandbox.run(&["run", "q.dl"]).exits(2).says("cannot read q.dl");
    sandbox.run(&["run", "p.dl", "-w"]).exits(2).says("edge.facts").says("p.dl:3:8");
    sandbox.run(&["run", "p.dl", "-Fin", "-Dnowhere"]).exits(2).says("no output directory nowhere");
    sandbox.run(&["run", "p.dl", "-Inowhere"]).exits(2).says("no include directory nowhere");
}

#[test]
fn a_syntax_error_is_located() {
    let sandbox = Sandbox::with(&[("p.dl", ".decl r(x: number)\nr(1) :- r(2.\n")]);
    sandbox.run(&["run", "p.dl"]).exits(2).prints("").says("p.dl:2:12").says("r(1) :- r(2.");
}

#[test]
fn flags_reach_the_preprocessor() {
    let program = "#include \"r.dl\"\n#if BIG\nr(range(0, N)).\n#endif\n";
    let sandbox =
        Sandbox::with(&[("p.dl", program), ("lib/r.dl", ".decl r(x: number) .printsize r")]);
    sandbox.run(&["run", "p.dl", "-I", "lib", "-M", "N=7 BIG"]).exits(0).prints("r\t7\n");
    sandbox
        .run(&["run", "p.dl", "-I", "lib", "--no-preprocessor"])
        .exits(2)
        .says("no relation `r`");
}

#[test]
fn a_flag_wins_over_a_pragma() {
    let sandbox = paths();
    sandbox.write("p.dl", format!(".pragma \"fact-dir\" \"in\"\n{PATHS}"));
    sandbox.write("out/edge.facts", "");
    sandbox.run(&["run", "p.dl"]).exits(0).prints("path\t3\n");
    sandbox.run(&["run", "p.dl", "-F", "out"]).exits(0).prints("path\t0\n");
    sandbox.run(&["run", "p.dl", "-P", "fact-dir:out"]).exits(0).prints("path\t0\n");
}

#[test]
fn warnings_can_be_chosen() {
    let sandbox = Sandbox::with(&[("p.dl", ".type T\n.decl r(x: T)\n")]);
    let count = |flags: &[&str]| {
        sandbox.run(&[&["run", "p.dl"], flags].concat()).exits(0).stderr.matches("warning:").count()
    };
    assert_eq!(count(&[]), 2);
    assert_eq!(count(&["-w"]), 0);
    assert_eq!(count(&["--legacy"]), 1);
    assert_eq!(count(&["--wno=no-rules-nor-facts", "-Wall"]), 1);
    assert_eq!(count(&["--wno=all", "-W", "deprecated-type-decl"]), 1);
    sandbox.run(&["run", "p.dl", "-W", "dolar-sign"]).exits(2).says("did you mean `dollar-sign`?");
}

#[test]
fn a_flag_that_cannot_be_honoured_names_the_alternative() {
    let sandbox = paths();
    for (flag, alternative) in [
        ("-o", "runs at once"),
        ("-g", "squid-dl-engine"),
        ("-l", "Rust closures"),
        ("-t", "--why"),
    ] {
        sandbox
            .run(&["run", "p.dl", flag, "x"])
            .exits(2)
            .says("is not supported")
            .says(alternative);
    }
}

#[test]
fn stages_are_shown() {
    let program = "#define N 2\n.comp C { .decl r(x: float) r(x) :- x = 1; x = N. }\n.init c = C\n";
    let sandbox = Sandbox::with(&[("p.dl", program)]);
    let show = |stage| sandbox.run(&["run", "p.dl", "--show", stage]).exits(0);
    show("preprocessed").shows("x = 1; x = 2.");
    show("instantiated").prints(".decl c.r(x: float)\nc.r(x) :- (x = 1; x = 2).\n");
    show("lowered").shows("c.r(x) :- x = 1.\nc.r(x) :- x = 2.\n");
    show("core").shows("x = 2.0");
    show("errors").prints("");
}

#[test]
fn inspecting_writes_no_output() {
    let sandbox = paths();
    let run = |flags: &[&str]| sandbox.run(&[&["run", "p.dl", "-Fin"], flags].concat());
    run(&["--show", "plan"]).exits(0).shows("edge");
    run(&["--why", "path(a, \"c\")"])
        .exits(0)
        .shows("edge(\"a\", \"b\")")
        .shows("edge(\"b\", \"c\")");
    run(&["--why", "path(c, a)"]).exits(1).says("does not hold");
    assert!(!sandbox.path("path.csv").exists());
}

#[test]
fn a_profile_goes_to_stderr_or_to_a_file() {
    let sandbox = paths();
    sandbox.run(&["run", "--profile", "p.dl", "-Fin"]).exits(0).prints("path\t3\n").says("p.dl:7");
    sandbox.run(&["run", "p.dl", "-Fin", "-p", "times.txt"]).exits(0);
    assert!(sandbox.read("times.txt").contains("p.dl:7"));
}

#[test]
fn limits_stop_an_endless_recursion_and_keep_earlier_outputs() {
    let program =
        ".decl grows(x: number) .output grows grows(0). grows(2 * x + range(0, 2)) :- grows(x).";
    let sandbox = Sandbox::with(&[("p.dl", program), ("grows.csv", "earlier\n")]);
    for limit in ["--timeout=50ms", "--max-memory=0.1M"] {
        sandbox.run(&["run", "p.dl", limit]).exits(2).says("grows");
    }
    assert_eq!(sandbox.read("grows.csv"), "earlier\n");
    sandbox.run(&["run", "p.dl", "--timeout=soon"]).exits(2).says("expected a time");
}

#[test]
fn the_time_limit_stops_a_run_that_waits_for_its_facts() {
    let sandbox = Sandbox::with(&[("p.dl", ".decl r(x: number) .input r(IO=stdin) .output r")]);
    let mut child = sandbox.command(&["run", "p.dl", "--timeout=1s"]).spawn().unwrap();
    let _never_closed = child.stdin.take();
    let output = child.wait_with_output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(2));
    assert!(said.contains("ran out while loading facts"), "{said}");
    assert!(!sandbox.path("r.csv").exists());
}

#[test]
fn the_memory_limit_stops_a_run_that_is_still_reading_its_program() {
    let program = format!(".decl r(x: number) .output r {}", "r(1).".repeat(1_000_000));
    Sandbox::with(&[("p.dl", &program)])
        .run(&["run", "p.dl", "--max-memory=1M"])
        .exits(2)
        .says("the memory limit was reached while reading the program");
}

#[test]
fn the_programs_in_the_manual_run() {
    let blocks = include_str!("../../docs/datalog.md").split("```datalog\n").skip(1);
    let programs: Vec<_> = blocks.map(|block| block.split("```").next().unwrap()).collect();
    for (program, row) in programs.iter().zip(["app\t2\n", "main\tparse\n"]) {
        let ran =
            Sandbox::with(&[("p.dl", program)]).run(&["run", "p.dl", "-D-"]).exits(0).shows(row);
        assert_eq!(ran.stderr, "");
    }
    assert_eq!(programs.len(), 2);
}
