//! What `.input` and `.output` read and write, and what a failed run leaves behind.

use std::fs;

use crate::sandbox::{Ran, Sandbox};

const TYPES: &str = "
    .type Pair = [left: number, right: symbol]
    .type List = [head: number, tail: List]
    .type Tree = Leaf {} | Node {label: symbol, child: Tree}
    .decl r(n: number, u: unsigned, f: float, s: symbol, p: Pair, t: Tree)
";
const AWKWARD_ROWS: &str = r#"
    r(-1, 4294967295, 0.1, "tab\t, \"quote\"\nline \\", [1, "a, \"b\"] \\"], $Node(" x)", $Leaf())).
    r(2, 0, 16777216.0, "", nil, $Leaf()).
"#;

fn run(sandbox: &Sandbox, program: &str) -> Ran {
    sandbox.write("p.dl", program);
    sandbox.run(&["run", "-w", "p.dl"])
}

fn files(sandbox: &Sandbox) -> Vec<String> {
    let entries = fs::read_dir(sandbox.path("")).unwrap();
    let mut names: Vec<_> =
        entries.map(|e| e.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn values_of_every_type_survive_each_format() {
    for parameters in [
        "rfc4180=true, headers=true",
        r#"rfc4180=true, delimiter="\t", compress=true"#,
        "IO=jsonfile",
        "IO=jsonfile, format=object",
        "IO=sqlite",
    ] {
        let (sandbox, directive) =
            (Sandbox::with(&[]), format!(r#"r({parameters}, filename="f")"#));
        run(&sandbox, &format!("{TYPES}{AWKWARD_ROWS}.output {directive}")).exits(0);
        run(&sandbox, &format!("{TYPES}.input {directive}\n.printsize r")).prints("r\t2\n");
        // Rows that read back unchanged add nothing to the same rows written as facts.
        run(&sandbox, &format!("{TYPES}{AWKWARD_ROWS}.input {directive}\n.printsize r"))
            .prints("r\t2\n");
    }
}

#[test]
fn records_and_branches_are_spelled_as_in_souffle() {
    let sandbox =
        Sandbox::with(&[("r.facts", "1\t2\t3\tx\t [ 4,\"a\\\"b\" ]\t$Node( c d,$Leaf )\n")]);
    run(&sandbox, &format!("{TYPES}.input r\n.output r")).exits(0);
    assert_eq!(sandbox.read("r.csv"), "1\t2\t3\tx\t[4, a\"b]\t$Node(c d, $Leaf)\n");
}

#[test]
fn a_malformed_record_names_its_place() {
    let program = format!("{TYPES}.input r\n.output r");
    let sandbox = Sandbox::with(&[("r.facts", "1\t2\t3\tx\t[4]\t$Leaf\n")]);
    run(&sandbox, &program).exits(2).says("r.facts:1:9").says("expected `,`");
    sandbox.write("r.facts", "1\t2\t3\tx\tnil\t$Lief\n");
    run(&sandbox, &program).exits(2).says("did you mean `$Leaf`?");
}

#[test]
fn a_long_list_is_read_and_written_without_recursion() {
    let list = format!("{}nil{}\n", "[7, ".repeat(100_000), "]".repeat(100_000));
    let sandbox = Sandbox::with(&[("l.facts", &list)]);
    run(&sandbox, &format!("{TYPES}.decl l(x: List)\n.input l\n.output l, l(IO=jsonfile)"))
        .exits(0);
    assert!(sandbox.read("l.json").starts_with("[[[7, [7, "));
    run(&sandbox, &format!("{TYPES}.decl l(x: List)\n.input l\n.output l")).exits(0);
    assert!(sandbox.read("l.csv") == list);
}

#[test]
fn json_rows_are_lists_or_objects() {
    let sandbox = Sandbox::with(&[(
        "p.dl",
        &format!(
            "{TYPES}.decl j(x: float, p: Pair)\n.input j(IO=json)\n.output j(IO=json)\n.output j(IO=json, format=object)"
        ),
    )]);
    sandbox.run_with_input(&["run", "p.dl"], r#"[{"p": [1, "a"], "x": 0.5}, [2, null]]"#).prints(
        "[[0.5, [1, \"a\"]],\n[2, null]]\n\
         [{\"x\": 0.5, \"p\": {\"left\": 1, \"right\": \"a\"}},\n{\"x\": 2, \"p\": null}]\n",
    );
}

#[test]
fn wrong_json_names_the_row() {
    let program = ".decl j(size: number)\n.input j(IO=jsonfile)\n.printsize j";
    for (json, place, cause) in [
        ("[[1],\n [2.5]]", "j.json:2:2", "expected a number"),
        ("[{\"sise\": 1}]", "j.json:1:2", "did you mean `size`?"),
        ("[[1, 2]]", "j.json:1:2", "expected 1 values"),
        ("[[1],\n", "j.json:2:1", "not a JSON array"),
    ] {
        run(&Sandbox::with(&[("j.json", json)]), program).exits(2).says(place).says(cause);
    }
}

#[test]
fn sqlite_output_replaces_its_own_view_and_no_other() {
    let sandbox = Sandbox::with(&[]);
    let (declarations, file) = (".decl a, b(x: symbol)\n", "(IO=sqlite, dbname=\"d.db\")\n");
    run(&sandbox, &format!("{declarations}a(\"old\"). b(\"kept\").\n.output a, b{file}")).exits(0);
    run(&sandbox, &format!("{declarations}a(\"new\").\n.output a{file}")).exits(0);
    run(&sandbox, &format!("{declarations}.input a, b{file}.output a, b")).exits(0);
    assert_eq!([sandbox.read("a.csv"), sandbox.read("b.csv")], ["new\n", "kept\n"]);
    let wrong_type = format!(".decl a(x: number)\n.input a{file}.output a");
    run(&sandbox, &wrong_type).exits(2).says("d.db: row 1, column `x`");
}

#[test]
fn the_standard_streams_carry_rows() {
    let program = ".decl a(x: number, y: symbol)\n.input a(IO=stdin, delimiter=\",\")\n.output a\n.printsize a";
    Sandbox::with(&[("p.dl", program)])
        .run_with_input(&["run", "p.dl", "-D-"], "1,one\n")
        .prints("---------------\na\nx\ty\n===============\n1\tone\n===============\na\t1\n");
}

#[test]
fn a_missing_fact_file_is_an_error_even_without_warnings() {
    run(&Sandbox::with(&[]), ".decl a(x: number)\n.input a\n.output a").exits(2).says("a.facts");
}

#[test]
fn bytes_that_are_not_utf8_are_written_back_unchanged() {
    let sandbox = Sandbox::with(&[("p.dl", ".decl a(x: symbol)\n.input a\n.output a")]);
    sandbox.write("a.facts", b"caf\xE9\n");
    sandbox.run(&["run", "p.dl"]).exits(0).says("not UTF-8");
    assert_eq!(fs::read(sandbox.path("a.csv")).unwrap(), b"caf\xE9\n");
}

#[test]
fn one_unwritable_output_leaves_the_others_as_they_were() {
    let sandbox = Sandbox::with(&[("a.csv", "earlier\n")]);
    let program = ".decl a, b, z(x: number)\na(1). b(1). z(1).\n.output a\n.output b(IO=sqlite)\n.output z(filename=\"no/z.csv\")";
    run(&sandbox, program).exits(2).says("no/z.csv");
    assert_eq!(sandbox.read("a.csv"), "earlier\n");
    assert_eq!(files(&sandbox), ["a.csv", "p.dl"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_reported_and_loses_nothing() {
    let sandbox = Sandbox::with(&[("a.csv", "earlier\n")]);
    let program =
        ".decl a, z(x: number)\na(1). z(1).\n.output a\n.output z(filename=\"/dev/full\")";
    run(&sandbox, program).exits(2).says("No space left");
    assert_eq!(sandbox.read("a.csv"), "earlier\n");
}
