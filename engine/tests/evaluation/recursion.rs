//! The strategies for recursion, against graph algorithms.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use squid_dl_engine::Strategy;

use crate::{Case, NUMBERINGS, Rows, assert_rows, random_rows, renumber, without};

fn successors(edges: &Rows, node: i32) -> impl Iterator<Item = &Vec<i32>> {
    edges.range(vec![node]..).take_while(move |edge| edge[0] == node)
}

/// The nodes that are one or more edges from `source`, not going on from those where `stops` holds.
fn search(edges: &Rows, source: i32, stops: impl Fn(i32) -> bool) -> BTreeSet<i32> {
    let (mut reached, mut pending) = (BTreeSet::new(), vec![source]);
    while let Some(node) = pending.pop() {
        pending.extend(
            successors(edges, node)
                .map(|edge| edge[1])
                .filter(|&next| reached.insert(next) && !stops(next)),
        );
    }
    reached
}

fn closure(edges: &Rows) -> Rows {
    let sources: BTreeSet<i32> = edges.iter().map(|edge| edge[0]).collect();
    sources
        .into_iter()
        .flat_map(|source| {
            search(edges, source, |_| false).into_iter().map(move |node| vec![source, node])
        })
        .collect()
}

#[test]
fn a_closure_is_searched_by_source_or_by_target() {
    for numbering in NUMBERINGS {
        let edges = renumber(&random_rows(1, 280, &[200, 200]), numbering);
        let expected = closure(&edges);
        for (rule, carried) in [
            ("r(x, z) :- r(x, y), e(y, z).", "each (c0)"),
            ("r(x, z) :- e(x, y), r(y, z).", "each (c1)"),
        ] {
            let case =
                Case::new("e/2 r/2", &format!("r(x, y) :- e(x, y). {rule}")).with("e", &edges);
            case.gives_by(Strategy::Traversal, carried, &expected);
        }
    }
}

#[test]
fn a_closure_that_is_only_counted_has_the_right_size() {
    let edges = random_rows(2, 400, &[300, 300]);
    let case =
        Case::new("e/2 p/2 r/0", ".printsize p\np(x, y) :- e(x, y). p(x, z) :- p(x, y), e(y, z).")
            .with("e", &edges);
    for run in [case.run(), case.run().strategies(without(Strategy::Traversal))] {
        assert_eq!(run.evaluate().unwrap().size("p"), Some(closure(&edges).len() as u64));
    }
}

#[test]
fn transitivity_is_made_linear() {
    let edges = random_rows(3, 130, &[100, 100]);
    let case =
        Case::new("e/2 r/2", "r(x, y) :- e(x, y). r(x, z) :- r(y, z), r(x, y).").with("e", &edges);
    case.gives_by(Strategy::Linearization, "transitivity", &closure(&edges));
}

#[test]
fn a_rule_that_only_resembles_transitivity_is_left_alone() {
    let edges = Rows::from_iter((0..12).map(|node| vec![node, node + 1]));
    let case = Case::new("e/2 r/2", "r(x, y) :- e(x, y). r(x, z) :- r(x, y), r(y, z), x != 0.")
        .with("e", &edges);
    let mut expected = closure(&edges);
    expected.retain(|pair| pair[0] != 0 || pair[1] == 1);
    assert!(!case.gives(&expected).contains("transitivity"));
}

#[test]
fn a_carried_column_may_steer_the_search() {
    let (next, defines) = (random_rows(4, 200, &[120, 120]), random_rows(5, 150, &[120, 6]));
    let reached = |definition: &Vec<i32>| {
        let (point, variable) = (definition[0], definition[1]);
        search(&next, point, |other| defines.contains(&vec![other, variable]))
            .into_iter()
            .map(move |other| vec![other, variable, point])
    };
    let rules = "r(q, v, d) :- defines(d, v), next(d, q). r(q, v, d) :- r(p, v, d), !defines(p, v), next(p, q).";
    let case =
        Case::new("next/2 defines/2 r/3", rules).with("next", &next).with("defines", &defines);
    case.gives_by(
        Strategy::Traversal,
        "each (c1, c2)",
        &defines.iter().flat_map(reached).collect(),
    );
}

#[test]
fn a_column_is_carried_through_several_relations() {
    let (edges, stops) = (random_rows(20, 260, &[200, 200]), random_rows(21, 2000, &[200, 200]));
    let walks = "odd(x, y) :- e(x, y), x % 2 = 0. r(y, x) :- e(x, y), x % 2 = 1. \
        half(z, 7, x) :- odd(x, y), e(y, z). r(z, x) :- half(z, 7, x).";
    let back = "odd(x, z) :- r(y, x), e(y, z)";
    for steers in [false, true] {
        let mut expected = Rows::new();
        for source in 0..200 {
            let first = successors(&edges, source).map(|edge| (edge[1], source % 2 == 1));
            let (mut pending, mut seen) = (Vec::from_iter(first), BTreeSet::new());
            while let Some((node, is_even)) = pending.pop() {
                let is_stopped = steers && is_even && stops.contains(&vec![source, node]);
                if seen.insert((node, is_even)) && !is_stopped {
                    pending.extend(successors(&edges, node).map(|edge| (edge[1], !is_even)));
                }
            }
            expected.extend(seen.iter().filter(|state| state.1).map(|state| vec![state.0, source]));
        }
        let rules = format!("{walks} {back}{}.", if steers { ", !stop(x, y)" } else { "" });
        let case = Case::new("e/2 stop/2 odd/2 half/3 r/2", &rules);
        let case = case.with("e", &edges).with("stop", &stops);
        case.gives_by(Strategy::Traversal, "each (c0)", &expected);
    }
}

#[test]
fn columns_that_trade_places_between_relations_are_not_carried() {
    let edges = Rows::from_iter((0..40).map(|node| vec![node, node + 1]));
    let rules = "r(x, x) :- e(x, _). s(y, z) :- r(x, y), e(x, z). r(x, y) :- s(x, y).";
    let expected = (0..=40).map(|node| vec![node, node]).chain(edges.iter().cloned()).collect();
    let case = Case::new("e/2 s/2 r/2", rules).with("e", &edges);
    assert!(!case.gives(&expected).contains("separate search"));
}

#[test]
fn sets_are_united_before_they_are_spread() {
    let mut rng = fastrand::Rng::with_seed(6);
    let parents = Rows::from_iter((1..400).map(|node| vec![node, rng.i32(0..node) / 2]));
    let mut depths = vec![0];
    parents.iter().for_each(|edge| depths.push(depths[edge[1] as usize] + 1));
    let pairs = (0..400).flat_map(|a| (0..400).map(move |b| vec![a, b]));
    let expected: Rows =
        pairs.filter(|pair| depths[pair[0] as usize] == depths[pair[1] as usize]).collect();
    for numbering in NUMBERINGS {
        let rules = "r(p, p) :- parent(_, p), !parent(p, _). r(x, y) :- parent(x, a), r(a, b), parent(y, b).";
        let case = Case::new("parent/2 r/2", rules).with("parent", &renumber(&parents, numbering));
        case.gives_by(Strategy::Sets, "unite the sets", &renumber(&expected, numbering));
    }
}

#[test]
fn a_negation_is_subtracted_from_a_whole_set() {
    let (flow, kills) = (random_rows(7, 160, &[60, 60]), random_rows(8, 900, &[60, 80]));
    let born = random_rows(9, 400, &[60, 80]);
    let mut expected = born.clone();
    let mut pending = Vec::from_iter(born.iter().cloned());
    while let Some(row) = pending.pop() {
        let moved = successors(&flow, row[0]).map(|edge| vec![edge[1], row[1]]);
        pending.extend(moved.filter(|row| {
            row[0] != row[1] && !kills.contains(row) && expected.insert(row.clone())
        }));
    }
    // Two recursive atoms, so that the recursion is not a traversal.
    let rules = "r(p, v) :- born(p, v). s(p, v) :- r(p, v), r(p, _). \
        r(q, v) :- s(p, v), flow(p, q), !kill(q, v), v != q.";
    for numbering in NUMBERINGS {
        let [flow, kills, born, expected] =
            [&flow, &kills, &born, &expected].map(|rows| renumber(rows, numbering));
        let case = Case::new("flow/2 kill/2 born/2 r/2 s/2", rules)
            .with("flow", &flow)
            .with("kill", &kills)
            .with("born", &born);
        case.gives_by(Strategy::Sets, "whole set of v with !kill(q, v)", &expected);
    }
}

#[test]
fn points_to_agrees_with_a_naive_fixpoint() {
    let [address, copy, load, store] = [(10, 50), (11, 60), (12, 15), (13, 15)]
        .map(|(seed, count)| random_rows(seed, count, &[70, 70]));
    let mut expected = address.clone();
    loop {
        let targets = |pointer: i32| successors(&expected, pointer).map(|row| row[1]);
        let mut flows: Vec<(i32, i32)> = copy.iter().map(|row| (row[0], row[1])).collect();
        flows.extend(load.iter().flat_map(|row| targets(row[1]).map(|from| (row[0], from))));
        flows.extend(store.iter().flat_map(|row| targets(row[0]).map(|to| (to, row[1]))));
        let derived: Rows = flows
            .into_iter()
            .flat_map(|(to, from)| targets(from).map(move |target| vec![to, target]))
            .collect();
        if derived.is_subset(&expected) {
            break;
        }
        expected.extend(derived);
    }
    let rules = "r(y, x) :- address(y, x). r(y, x) :- copy(y, z), r(z, x).
        r(y, w) :- load(y, x), r(x, z), r(z, w). r(z, w) :- store(y, x), r(y, z), r(x, w).";
    for numbering in NUMBERINGS {
        let inputs = [("address", &address), ("copy", &copy), ("load", &load), ("store", &store)];
        let case = Case::new("address/2 copy/2 load/2 store/2 r/2", rules);
        let case = inputs
            .into_iter()
            .fold(case, |case, (name, rows)| case.with(name, &renumber(rows, numbering)));
        case.gives_by(Strategy::Sets, "whole set", &renumber(&expected, numbering));
    }
}

#[test]
fn a_relation_of_single_values_outgrows_the_cache() {
    let rules = "r(x, x * 7, 0) :- x = range(0, 12000). s(y + 1, x, n + 1) :- r(x, y, n), n < 3. r(x, y, n) :- s(y, x, n).";
    let expected = (0..12_000).flat_map(|x| (0..=3).map(move |n| vec![x, x * 7 + n, n])).collect();
    Case::new("r/3 s/3", rules).gives(&expected);
}

fn dijkstra(edges: &Rows) -> BTreeMap<i32, i32> {
    let (mut distances, mut pending) = (BTreeMap::new(), BinaryHeap::from([(Reverse(0), 0)]));
    while let Some((Reverse(distance), node)) = pending.pop() {
        if *distances.entry(node).or_insert(distance) == distance {
            pending.extend(
                successors(edges, node)
                    .filter(|edge| !distances.contains_key(&edge[1]))
                    .map(|edge| (Reverse(distance + edge[2]), edge[1])),
            );
        }
    }
    distances
}

#[test]
fn subsumption_finds_shortest_paths() {
    let edges = random_rows(14, 1500, &[400, 400, 50]);
    for (sign, comparison) in [(1, "b < a"), (1, "a >= b"), (-1, "a < b")] {
        // The distances cross zero, so a comparison without sign would fail.
        let rules = format!(
            "r(0, -40 * {sign}). r(y, d + w * {sign}) :- r(x, d), e(x, y, w). r(x, a) <= r(x, b) :- {comparison}."
        );
        let expected = dijkstra(&edges)
            .into_iter()
            .map(|(node, distance)| vec![node, (distance - 40) * sign])
            .collect();
        Case::new("e/3 r/2", &rules).with("e", &edges).gives_by(
            Strategy::Dominance,
            "only the best c1",
            &expected,
        );
    }
}

#[test]
fn a_replaced_value_leaves_every_copy_of_its_relation() {
    // `s` looks `r` up by its value, long after that value was replaced.
    let rules = "r(0, 9). r(0, d - 1) :- r(0, d), d > 3. r(x, a) <= r(x, b) :- b < a.
        s(-20). s(n + 1) :- s(n), n < 12, r(_, _). r(n + 100, x) :- s(n), r(x, n), x = 0, n > 0.";
    let case = Case::new("r/2 s/1", rules);
    let expected = Rows::from([vec![0, 3], vec![103, 0]]);
    case.gives(&expected);
    assert_rows(
        &case.run().strategies(without(Strategy::Dominance)).evaluate().unwrap(),
        &expected,
    );
}

#[test]
fn a_huge_equivalence_is_never_listed() {
    let rules = ".decl same(a: number, b: number) eqrel .printsize same
        same(x, x + 2) :- x = range(0, 20000). r(x) :- same(7, x), x < 6, !same(x, 8).";
    let results = Case::new("r/1", rules).run().max_memory(8 << 20).evaluate().unwrap();
    assert_eq!(results.size("same"), Some(2 * 10_001 * 10_001));
    assert_rows(&results, &Rows::from([vec![1], vec![3], vec![5]]));
}
