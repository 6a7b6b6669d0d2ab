//! Following a rule for one value, to see why it holds or where it fails.

use squid_dl_engine::{Probe, Program};

const PROGRAM: &str = ".type Id <: number
.decl call(id: Id, callee: Id) .decl name(id: Id, text: symbol) .decl safe(id: Id) .decl r(id: Id)
call(1, 10). call(2, 20). call(3, 10). call(3, 20). name(10, \"exec\"). name(20, \"log\"). safe(3).
r(c) :- contains(\"ex\", text), name(m, text), call(c, m), !safe(c), n = count : call(c, _), n > 0.";

fn describe(probe: &Probe) -> String {
    let bindings: Vec<_> = probe
        .bindings
        .iter()
        .map(|it| format!("{}:{}={}", it.name, it.type_name, it.text))
        .collect();
    let verdict = probe.failed.as_ref().map_or("holds", |literal| &literal.text);
    format!("{} after {}: {}", verdict, probe.held, bindings.join(" "))
}

#[test]
fn each_value_gets_its_bindings_or_its_first_failing_literal() {
    let probes = Program::parse(PROGRAM).unwrap().run().probe("r", &[1, 2, 3, 4]).unwrap();
    let expected = [
        "holds after 6: c:Id=1 m:Id=10 text:symbol=exec n:number=1",
        "contains(\"ex\", text) after 2: c:Id=2 m:Id=20 text:symbol=log",
        "!safe(c) after 3: c:Id=3 m:Id=10 text:symbol=exec",
        "call(c, m) after 0: c:Id=4",
    ];
    assert_eq!(probes.iter().map(describe).collect::<Vec<_>>(), expected);
    assert_eq!(probes[2].failed.as_ref().unwrap().location.to_string(), "<program>:4:58");
}

#[test]
fn each_alternative_is_followed_and_a_computed_head_must_match() {
    let program = Program::parse(".decl n, r(x: number) n(1). r(x + 1) :- n(x); x = 4.").unwrap();
    let probes = program.run().probe("r", &[5]).unwrap();
    assert_eq!(
        probes.iter().map(describe).collect::<Vec<_>>(),
        ["r(x + 1) after 1: x:number=1", "holds after 1: x:number=4"]
    );
}
