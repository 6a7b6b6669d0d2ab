//! The strategies for joins and aggregates, against nested loops.

use std::collections::BTreeMap;

use squid_dl_engine::Strategy;

use crate::{Case, NUMBERINGS, Rows, random_rows, renumber};

#[test]
fn a_cycle_is_closed_by_intersection() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut skewed = || (0..2).fold(600, |bound, _| rng.i32(1..=bound)) - 1;
    let edges = Rows::from_iter((0..4000).map(|_| vec![skewed(), skewed()]));
    let mut expected = Rows::new();
    for first in &edges {
        let seconds = edges.range(vec![first[1]]..vec![first[1] + 1]);
        expected.extend(
            seconds
                .filter(|second| edges.contains(&vec![second[1], first[0]]))
                .map(|second| vec![first[0], first[1], second[1]]),
        );
    }
    for numbering in NUMBERINGS {
        let case = Case::new("e/2 r/3", "r(x, y, z) :- e(x, y), e(y, z), e(z, x).")
            .with("e", &renumber(&edges, numbering));
        case.gives_by(
            Strategy::Intersection,
            "intersection of 2 sets",
            &renumber(&expected, numbering),
        );
    }
}

/// Points, and short intervals, on both sides of zero.
fn points_and_intervals() -> (Rows, Rows) {
    let points = renumber(&random_rows(2, 700, &[3000]), |n| n - 1500);
    let mut intervals: Rows = random_rows(3, 300, &[3000, 30])
        .iter()
        .map(|row| vec![row[0] - 1500, row[0] - 1500 + row[1]])
        .collect();
    intervals.extend([
        vec![-9, 9],
        vec![i32::MIN, -1490],
        vec![1490, i32::MAX],
        vec![i32::MAX, i32::MAX],
        vec![5, -5],
    ]);
    (points, intervals)
}

fn is_inside(point: &[i32], interval: &[i32]) -> bool {
    interval[0] < point[0] && point[0] <= interval[1]
}

#[test]
fn points_are_found_within_intervals() {
    let (points, intervals) = points_and_intervals();
    let inside = |interval| {
        points
            .iter()
            .filter(move |point| is_inside(point, interval))
            .map(move |point| vec![point[0], interval[0]])
    };
    let case = Case::new("point/1 span/2 r/2", "r(p, a) :- point(p), span(a, b), a < p, p <= b.")
        .with("point", &points)
        .with("span", &intervals);
    case.gives_by(
        Strategy::Ranges,
        "by a < p, p <= b",
        &intervals.iter().flat_map(|interval| inside(&interval[..])).collect(),
    );
}

#[test]
fn intervals_are_found_around_a_point() {
    let (points, intervals) = points_and_intervals();
    let around = |point: &Vec<i32>| {
        vec![
            point[0],
            intervals.iter().filter(|interval| is_inside(point, interval)).count() as i32,
        ]
    };
    let rule = "r(p, n) :- point(p), n = count : { span(a, b), a < p, p <= b }.";
    let case =
        Case::new("point/1 span/2 r/2", rule).with("point", &points).with("span", &intervals);
    case.gives_by(
        Strategy::Ranges,
        "look up span(a, b) by a < p, p <= b",
        &points.iter().map(around).collect(),
    );
}

#[test]
fn ranks_and_neighbours_come_from_an_index() {
    let (points, _) = points_and_intervals();
    let sorted: Vec<i32> = points.iter().map(|point| point[0]).collect();
    let expected = sorted
        .windows(3)
        .zip(1..)
        .map(|(three, rank)| vec![three[1], rank, three[0], three[2]])
        .collect();
    let rule = "r(p, rank, before, after) :- point(p), rank = count : { point(a), a < p },
        before = max b : { point(b), b < p }, after = min c : { point(c), c > p }.";
    Case::new("point/1 r/4", rule).with("point", &points).gives_by(
        Strategy::Ranges,
        "by c > p",
        &expected,
    );
}

#[test]
fn one_constant_cuts_down_a_whole_chain() {
    let (kinds, parents, marks) = (
        random_rows(4, 6000, &[6000, 40]),
        random_rows(5, 6000, &[6000, 6000]),
        random_rows(6, 3000, &[6000]),
    );
    let mut expected = Rows::new();
    for edge in parents
        .iter()
        .filter(|edge| kinds.contains(&vec![edge[0], 7]) && !marks.contains(&edge[1..]))
    {
        expected.insert(vec![
            edge[0],
            parents.iter().filter(|other| other[1] == edge[1]).count() as i32,
        ]);
    }
    let rule = "r(x, n) :- parent(x, p), kind(x, 7), !mark(p), n = count : parent(_, p).";
    let case = Case::new("kind/2 parent/2 mark/1 r/2", rule)
        .with("kind", &kinds)
        .with("parent", &parents)
        .with("mark", &marks);
    case.gives_by(Strategy::Reduction, "rows of mark", &expected);
}

#[test]
fn rows_of_any_width_are_sorted_and_made_distinct() {
    let mut rng = fastrand::Rng::with_seed(7);
    for (arity, count, numbering) in [
        (1, 900, 0),
        (1, 900, 2),
        (2, 34_000, 1),
        (3, 900, 0),
        (3, 900, 2),
        (4, 900, 2),
        (6, 900, 2),
    ] {
        let bound = [0, 600, 300, 12, 7, 0, 4][arity];
        let mut rows: Vec<Vec<i32>> = (0..count)
            .map(|_| (0..arity).map(|_| NUMBERINGS[numbering](rng.i32(0..bound))).collect())
            .collect();
        let case = Case::new(&format!("r/{arity}"), "");
        let results = case.run().rows("r", rows.clone()).evaluate().unwrap();
        rows.sort_unstable_by(|a, b| a.iter().map(|&n| n as u32).cmp(b.iter().map(|&n| n as u32)));
        rows.dedup();
        assert!(
            results.table("r").unwrap().values().iter().map(|&word| word as i32).eq(rows.concat()),
            "{arity} columns"
        );
    }
}

#[test]
fn aggregates_are_computed_for_each_group() {
    let sales = random_rows(8, 5000, &[300, 50, 1000]);
    let mut groups: BTreeMap<i32, Vec<i32>> = BTreeMap::new();
    sales.iter().for_each(|sale| groups.entry(sale[0]).or_default().push(sale[2] - 500));
    let summary = |(&key, values): (&i32, &Vec<i32>)| {
        vec![key, values.len() as i32, values.iter().sum(), *values.iter().min().unwrap()]
    };
    let rule = "r(k, n, total, least) :- sale(k, _, _), n = count : sale(k, _, _),
        total = sum v - 500 : sale(k, _, v), least = min w - 500 : sale(k, _, w).";
    Case::new("sale/3 r/4", rule).with("sale", &sales).gives(&groups.iter().map(summary).collect());
}

#[test]
fn a_part_that_stands_alone_is_checked_once() {
    let evens = Rows::from_iter((0..50).map(|n| vec![n * 2]));
    let case = |other: i32| {
        Case::new("a/1 b/1 r/1", "r(0). r(x + 1) :- r(x), x < 9, a(y), b(y).")
            .with("a", &evens)
            .with("b", &Rows::from([vec![other]]))
    };
    case(8).gives_by(
        Strategy::Projection,
        "stands alone: it holds",
        &(0..10).map(|n| vec![n]).collect(),
    );
    case(9).gives_by(Strategy::Projection, "stands alone: it fails", &Rows::from([vec![0]]));
}

#[test]
fn a_cycle_with_labels_is_closed_before_they_are_read() {
    // Two hubs, and a few edges between their neighbours.
    let mut edges = Rows::from_iter(
        (2..800).flat_map(|node| [vec![0, node, 1], vec![node, 0, 2], vec![1, node, 3]]),
    );
    edges.extend((2..9).map(|node| vec![node, node + 1, node]));
    let turns =
        |node: i32| [vec![0, 1 + node + 2], vec![node, node + 2 + 1], vec![node + 1, 2 + 1 + node]];
    let rule = "r(x, a + b + c) :- e(x, y, a), e(y, z, b), e(z, x, c).";
    Case::new("e/3 r/2", rule).with("e", &edges).gives_by(
        Strategy::Intersection,
        "intersection",
        &(2..9).flat_map(turns).collect(),
    );
}

#[test]
fn rows_are_counted_unstored_only_if_they_cannot_repeat() {
    let edges = random_rows(9, 300, &[40, 40]);
    let walks: Vec<[i32; 3]> = edges
        .iter()
        .flat_map(|a| edges.iter().filter(|b| a[1] == b[0]).map(|b| [a[0], a[1], b[1]]))
        .collect();
    let rules = ".printsize walk, ends\nf(x, y) :- e(x, y). walk(x, y, z) :- f(x, y), f(y, z). ends(x, z) :- f(x, y), f(y, z).";
    let case = Case::new("e/2 f/2 walk/3 ends/2 r/0", rules).with("e", &edges).with("e", &edges);
    let results = case.run().plan(true).evaluate().unwrap();
    assert_eq!(results.size("walk"), Some(walks.len() as u64));
    assert_eq!(
        results.size("ends"),
        Some(Rows::from_iter(walks.iter().map(|&[x, _, z]| vec![x, z])).len() as u64)
    );
    assert_eq!(results.plan().unwrap().matches("count the rows").count(), 1);
}

#[test]
fn a_witness_is_enough_where_only_existence_matters() {
    // Listing the pairs would take hours.
    let numbers = "n(range(0, 30000)).";
    Case::new("n/1 r/1", &format!("{numbers} r(1) :- n(a), n(b), n(c), a + b != c."))
        .gives(&Rows::from([vec![1]]));
    Case::new("n/1 r/1", &format!("{numbers} r(a) :- n(a), n(b), a < b."))
        .gives(&(0..29_999).map(|n| vec![n]).collect());
}
