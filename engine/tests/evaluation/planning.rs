//! The order of a body, and what the plan and the profile say.

use crate::{Case, Rows, assert_rows, random_rows};

#[test]
fn a_body_gets_the_same_order_however_it_is_written() {
    let (edges, few) = (random_rows(1, 1500, &[500, 500]), random_rows(2, 4, &[500]));
    let mut atoms = ["e(x, y)", "f(y, z)", "few(z)", "x != z"];
    let mut plans = Vec::new();
    for _ in 0..4 {
        atoms.rotate_left(1);
        let case = Case::new("e/2 f/2 few/1 r/1", &format!("r(x) :- {}.", atoms.join(", ")));
        let results = case
            .with("e", &edges)
            .with("f", &random_rows(3, 900, &[500, 500]))
            .with("few", &few)
            .run()
            .plan(true)
            .evaluate()
            .unwrap();
        plans.push(results.plan().unwrap().lines().skip(2).collect::<Vec<_>>().join("\n"));
    }
    assert!(plans.iter().all(|plan| *plan == plans[0]), "{plans:#?}");
}

#[test]
fn a_chain_of_forty_atoms_drops_its_dead_variables() {
    // Each node has four successors, so there are 4⁴⁰ walks from each.
    let edges =
        Rows::from_iter((0..200).flat_map(|node| (1..=4).map(move |step| vec![node, node + step])));
    let mut atoms: Vec<String> = (0..40).map(|n| format!("e(x{n}, x{})", n + 1)).collect();
    fastrand::Rng::with_seed(4).shuffle(&mut atoms);
    let case = Case::new(
        "e/2 start/1 r/1",
        &format!("start(0). r(x40) :- {}, start(x0).", atoms.join(", ")),
    )
    .with("e", &edges);
    case.gives(&(40..=160).map(|node| vec![node]).collect());
}

#[test]
fn a_recursive_rule_is_planned_again_as_sizes_change() {
    let rules = "r(0). r(2 * x + 1), r(2 * x + 2) :- r(x), x < 2000. r(y) :- r(x), jump(x, y).";
    let case = Case::new("jump/2 r/1", rules)
        .with("jump", &Rows::from_iter((0..40).map(|n| vec![n * 99, -1])));
    let plan = case.gives(&(-1..=4000).map(|n| vec![n]).collect());
    assert!(plan.contains("look up jump(x, y) by x") && plan.contains("scan jump(x, y)"), "{plan}");
}

#[test]
fn a_guard_protects_a_division_wherever_it_is_written() {
    let numbers = Rows::from_iter((0..4).map(|n| vec![n]));
    for body in [
        "y = 6 / x, n(x), x != 0",
        "n(x), 6 / x = y, !zero(x)",
        "y = 6 / x, n(x), positive(x)",
        "any(y), any(6 / x), y = 6 / x, n(x), positive(x)",
    ] {
        let rules = format!("zero(0). positive(range(1, 50)). any(range(0, 9)). r(y) :- {body}.");
        let results = Case::new("n/1 zero/1 positive/1 any/1 r/1", &rules)
            .with("n", &numbers)
            .run()
            .evaluate();
        assert_rows(
            &results.unwrap_or_else(|error| panic!("{body}: {error}")),
            &Rows::from([vec![2], vec![3], vec![6]]),
        );
    }
}

#[test]
fn the_profile_counts_the_rows_of_each_rule() {
    let case = Case::new("r/1", "r(x) :- x = range(0, 5).\nr(x + 5) :- r(x), x < 20.");
    let results = case.run().profile(true).evaluate().unwrap();
    let profile = results.profile().unwrap();
    let mut rules: Vec<_> = profile
        .rules()
        .iter()
        .map(|rule| (rule.tuples(), rule.location().split(':').nth(1).unwrap()))
        .collect();
    rules.sort_unstable();
    assert_eq!(rules, [(5, "1"), (20, "2")]);
    assert!(profile.to_string().contains("20  r((x + 5)) :- r(x), x < 20."), "{profile}");
}
