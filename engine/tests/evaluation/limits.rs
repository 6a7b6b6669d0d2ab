//! Evaluations that fail or never end, and what they report.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use squid_dl_engine::Run;

use crate::Case;

/// Each is too large to finish, in another part of the evaluator.
const ENDLESS: [&str; 5] = [
    "r(0, 0). r(x + 1, y) :- r(x, y).",
    "r(x, 0) :- n(x). r(x, y + 1) :- r(x, y).",
    "r(x, y + 2000 * z) :- n(x), n(y), n(z).",
    "r(x, y) :- x = range(0, 2000000000), y = range(0, 2000000000).",
    "r(0, 0). r(x * 2000 + w, z) :- r(x, _), r(z, _), n(w).",
];

fn endless(rules: &str) -> Case {
    Case::new("n/1 r/2", &format!("n(range(0, 2000)). {rules}"))
}

#[track_caller]
fn fails_with(run: Run<'_>, words: &[&str]) {
    let message = run.evaluate().map(|_| ()).unwrap_err().to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{message}");
}

#[test]
fn a_time_limit_names_the_growing_relation() {
    for rules in ENDLESS {
        fails_with(
            endless(rules).run().timeout(Duration::from_millis(200)),
            &["time limit", "`r`"],
        );
    }
}

#[test]
fn a_memory_limit_names_the_growing_relation() {
    for rules in &ENDLESS[1..] {
        fails_with(endless(rules).run().max_memory(1 << 20), &["memory limit of 1 MiB", "`r`"]);
    }
}

#[test]
fn symbols_count_towards_the_memory_limit() {
    let case = Case::new("", ".decl r(s: symbol) r(\"a\"). r(cat(s, s)) :- r(s).");
    fails_with(case.run().max_memory(1 << 20), &["memory limit", "`r`"]);
}

#[test]
fn a_join_that_derives_nothing_can_be_cancelled_from_its_progress_report() {
    let (flag, seen) = (Arc::new(AtomicBool::new(false)), Arc::new(Mutex::new(String::new())));
    let case = endless("r(x, y) :- n(x), n(y), n(z), n(w), x + y + z + w < 0.");
    let (stop, name) = (flag.clone(), seen.clone());
    let run = case.run().cancel_flag(flag).on_progress(move |progress| {
        progress.relation().clone_into(&mut name.lock().unwrap());
        stop.store(progress.relation() == "r", Ordering::Relaxed);
    });
    fails_with(run, &["cancelled", "`r`"]);
    assert_eq!(*seen.lock().unwrap(), "r");
}

#[test]
fn a_failing_functor_names_its_rule() {
    fails_with(
        endless("\nr(x, 5 % (x - 1500)) :- n(x).").run(),
        &["division by zero", "`r`", ":2:1"],
    );
    fails_with(endless("\n\nr(0, to_number(\"one\")).").run(), &["to_number(\"one\")", ":3:1"]);
}

#[test]
fn the_longest_rule_fits_the_stack() {
    let chain = |atoms: usize| {
        let body: Vec<String> = (0..atoms).map(|n| format!("e(x{n}, x{})", n + 1)).collect();
        Case::new(
            "e/2 r/1",
            &format!("e(0, 1). e(0, 2). e(1, 0). e(2, 0). r(x0) :- {}.", body.join(", ")),
        )
    };
    assert_eq!(chain(256).run().evaluate().unwrap().size("r"), Some(3));
    fails_with(chain(257).run(), &["more than 256 atoms", "`r`"]);
}
