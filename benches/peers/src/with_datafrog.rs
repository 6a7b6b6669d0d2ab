//! The workloads for datafrog, with join orders and indexes chosen by hand.

use datafrog::{Iteration, Relation, RelationLeaper};

use crate::{Job, Solver};

type Pairs = Relation<(u32, u32)>;

pub(crate) fn solver(workload: &str) -> Option<Solver> {
    Some(match workload {
        "closure-dense" => |job| closure(job, "edge", "path"),
        "closure-sparse" => |job| closure(job, "parent", "ancestor"),
        "reach" => reach,
        "same-generation" => same_generation,
        "definitions" => definitions,
        "triangles" => triangles,
        _ => return None,
    })
}

fn pairs(job: &Job, relation: &str) -> Pairs {
    Relation::from_vec(job.numbers(relation))
}

fn flipped(pairs: &Pairs) -> Pairs {
    Relation::from_map(pairs, |&(x, y)| (y, x))
}

fn closure(job: &mut Job, input: &str, output: &'static str) {
    let mut iteration = Iteration::new();
    let edges = pairs(job, input);
    let by_end = iteration.variable::<(u32, u32)>("path by its end");
    by_end.insert(flipped(&edges));
    while iteration.changed() {
        // path(x, z) :- path(x, y), edge(y, z).
        by_end.from_join(&by_end, &edges, |_, &x, &z| (z, x));
    }
    let by_end = by_end.complete();
    job.finish(output, by_end.len(), by_end.iter().map(|&(y, x)| (x, y)));
}

fn reach(job: &mut Job) {
    let mut iteration = Iteration::new();
    let edges = pairs(job, "edge");
    let reached = iteration.variable::<(u32, ())>("reached");
    reached.extend([(0, ())]);
    while iteration.changed() {
        // reached(y) :- reached(x), edge(x, y).
        reached.from_join(&reached, &edges, |_, (), &y| (y, ()));
    }
    let reached = reached.complete();
    job.finish("reached", reached.len(), reached.iter().map(|&(x, ())| [x]));
}

fn same_generation(job: &mut Job) {
    let mut iteration = Iteration::new();
    let children = flipped(&pairs(job, "parent"));
    let same = iteration.variable::<(u32, u32)>("same");
    // Each half step is derived once, so it needs no memory of earlier rounds.
    let half = iteration.variable_indistinct::<(u32, u32)>("half step");
    let siblings = Relation::from_join(&children, &children, |_, &x, &y| (x, y));
    same.extend(siblings.iter().filter(|(x, y)| x != y));
    while iteration.changed() {
        // same(x, y) :- parent(x, a), same(a, b), parent(y, b).
        half.from_join(&same, &children, |_, &b, &x| (b, x));
        same.from_join(&half, &children, |_, &x, &y| (x, y));
    }
    let same = same.complete();
    job.finish("same", same.len(), same.iter().copied());
}

fn definitions(job: &mut Job) {
    let mut iteration = Iteration::new();
    let (next, defines) = (pairs(job, "next"), pairs(job, "defines"));
    let reaches = iteration.variable::<(u32, u32, u32)>("reaches");
    reaches.insert(Relation::from_join(&defines, &next, |&d, &v, &q| (q, v, d)));
    while iteration.changed() {
        // reaches(q, v, d) :- reaches(p, v, d), !defines(p, v), next(p, q).
        let leapers = (defines.filter_anti(|&(p, v, _)| (p, v)), next.extend_with(|&(p, _, _)| p));
        reaches.from_leapjoin(&reaches, leapers, |&(_, v, d), &q| (q, v, d));
    }
    let reaches = reaches.complete();
    job.finish("reaches", reaches.len(), reaches.iter().copied());
}

fn triangles(job: &mut Job) {
    let edges = pairs(job, "edge");
    let backward = flipped(&edges);
    // triangle(x, y, z) :- edge(x, y), edge(y, z), edge(z, x).
    let leapers = (edges.extend_with(|&(_, y)| y), backward.extend_with(|&(x, _)| x));
    let triangles = Relation::from_leapjoin(&edges, leapers, |&(x, y), &z| (x, y, z));
    job.finish("triangle", triangles.len(), triangles.iter().copied());
}
