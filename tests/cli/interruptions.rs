//! Signals, full disks and other processes leave earlier outputs and indexes whole.

use std::fs;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command};
use std::time::{Duration, Instant};

use crate::sandbox::Sandbox;
use crate::shop::project;

const SEARCH: [&str; 4] = ["search", "queries/casts.dl", "src", "--vimgrep"];

/// A project that takes a moment to index, in which every file depends on the one before.
fn large_project() -> Sandbox {
    let sandbox = project();
    for n in 1..60 {
        let body = "int f(double x) { return (int) x + super.f(x); }";
        sandbox
            .write(format!("src/C{n}.java"), format!("class C{n} extends C{} {{ {body} }}", n - 1));
    }
    sandbox
}

fn uncached(sandbox: &Sandbox) -> String {
    sandbox.run(&[&SEARCH[..], &["--no-cache"]].concat()).exits(0).stdout
}

fn names_in(sandbox: &Sandbox, folder: &str) -> Vec<String> {
    let entries = fs::read_dir(sandbox.path(folder)).unwrap();
    let mut names: Vec<String> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

fn make_pipe(sandbox: &Sandbox, name: &str) {
    assert!(Command::new("mkfifo").arg(sandbox.path(name)).status().unwrap().success());
}

fn await_files(sandbox: &Sandbox, folder: &str, count: usize) {
    let deadline = Instant::now() + Duration::from_secs(60);
    while names_in(sandbox, folder).len() < count && Instant::now() < deadline {
        std::thread::sleep(Duration::from_millis(10));
    }
}

fn signal(child: &Child, name: &str) {
    let sent = Command::new("sh").args(["-c", &format!("kill -{name} {}", child.id())]).status();
    assert!(sent.unwrap().success());
}

#[test]
fn searches_at_once_share_one_index() {
    let sandbox = large_project();
    let expected = uncached(&sandbox);
    std::thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| sandbox.run(&SEARCH).exits(0).prints(&expected));
        }
    });
    sandbox.run(&["cache"]).shows("1 index,");
}

#[test]
fn a_search_that_is_killed_at_any_time_does_not_mislead_the_next() {
    let sandbox = large_project();
    let start = Instant::now();
    sandbox.run(&SEARCH).exits(0);
    let whole = start.elapsed();
    for (step, name) in (1..).zip(["KILL", "INT", "KILL", "TERM"]) {
        let base =
            format!("class C0 {{ int f(double x) {{ return (int) {step}; }} int g{step}; }}");
        sandbox.write("src/C0.java", base);
        let mut child = sandbox.command(&SEARCH).spawn().unwrap();
        std::thread::sleep(whole * step / 5);
        signal(&child, name);
        child.wait().unwrap();
        sandbox.run(&SEARCH).exits(0).prints(&uncached(&sandbox));
    }
}

#[test]
fn an_interrupt_while_writing_leaves_the_earlier_outputs_and_nothing_else() {
    let program = ".decl a, z(x: number)\na(1). z(1).\n.output a, z";
    let sandbox = Sandbox::with(&[("p.dl", program), ("out/a.csv", "earlier\n")]);
    // Nobody reads this pipe, so the run waits there with `a` written but still hidden.
    make_pipe(&sandbox, "out/z.csv");
    let mut child = sandbox.command(&["run", "p.dl", "-D", "out"]).spawn().unwrap();
    await_files(&sandbox, "out", 3);
    signal(&child, "TERM");
    assert_eq!(child.wait().unwrap().signal(), Some(15));
    assert_eq!(names_in(&sandbox, "out"), ["a.csv", "z.csv"]);
    assert_eq!(sandbox.read("out/a.csv"), "earlier\n");
}

#[test]
fn with_no_room_a_search_goes_on_and_an_extraction_changes_nothing() {
    let sandbox = large_project();
    let cramped = |args: &[&str]| sandbox.run_after("ulimit -f 1", args);
    let expected = uncached(&sandbox);
    cramped(&SEARCH).exits(0).prints(&expected).says("the index was not saved");
    sandbox.run(&SEARCH).prints(&expected);

    sandbox.run(&["extract", "src/Till.java", "-o", "facts"]).exits(0);
    let contents = || {
        let names = names_in(&sandbox, "facts").into_iter();
        names.map(|name| (sandbox.read(&format!("facts/{name}")), name)).collect::<Vec<_>>()
    };
    let earlier = contents();
    cramped(&["extract", "src", "-o", "facts"]).exits(2).says("cannot write");
    assert_eq!(contents(), earlier);
}

#[test]
fn facts_that_are_half_replaced_are_refused() {
    let sandbox = project();
    let extract = ["extract", "src", "-o", "facts"];
    sandbox.run(&extract).exits(0);
    let relations = squid_dl_java::schema().relations();
    let [second, last] =
        [1, relations.len() - 1].map(|at| format!("facts/{}", relations[at].file_name()));

    // While the extraction waits at the last file, a folder gets in the way of the second.
    let files = names_in(&sandbox, "facts").len();
    fs::remove_file(sandbox.path(&last)).unwrap();
    make_pipe(&sandbox, &last);
    let mut child = sandbox.command(&extract).spawn().unwrap();
    await_files(&sandbox, "facts", files + 2);
    fs::remove_file(sandbox.path(&second)).unwrap();
    fs::create_dir(sandbox.path(&second)).unwrap();
    sandbox.read(&last);
    assert_eq!(child.wait().unwrap().code(), Some(2));

    fs::remove_file(sandbox.path(&last)).unwrap();
    fs::remove_dir(sandbox.path(&second)).unwrap();
    let search = ["search", "queries", "facts"];
    sandbox.run(&search).exits(2).says("interrupted");
    sandbox.run(&["run", "facts/schema.dl"]).exits(2).says("interrupted");
    sandbox.run(&extract).exits(0);
    sandbox.run(&search).exits(0);
}
