//! Evaluation, on enough rows to reach the paths that small programs never take.

mod derivations;
mod determinism;
mod joins;
mod limits;
mod planning;
mod recursion;

use std::collections::BTreeSet;

use fastrand::Rng;
use squid_dl_engine::{Program, Results, Run, Strategies, Strategy, Use};

type Rows = BTreeSet<Vec<i32>>;

/// Ways to number the same things: close together, on both sides of zero, and scattered over all 32
/// bits.
const NUMBERINGS: [fn(i32) -> i32; 3] =
    [|n| n, |n| n * 3 - 100, |n| (n + 1).wrapping_mul(0x2545_F491) - 1];

/// `count` random rows, with values below each column's bound.
fn random_rows(seed: u64, count: usize, bounds: &[i32]) -> Rows {
    let mut rng = Rng::with_seed(seed);
    (0..count).map(|_| bounds.iter().map(|&bound| rng.i32(0..bound)).collect()).collect()
}

fn renumber(rows: &Rows, numbering: fn(i32) -> i32) -> Rows {
    rows.iter().map(|row| row.iter().copied().map(numbering).collect()).collect()
}

/// Rules over numbers, with the rows of their inputs. The relation `r` is the result.
struct Case {
    program: Program,
    inputs: Vec<(&'static str, Rows)>,
}

impl Case {
    /// `relations` are written as `name/arity`.
    #[track_caller]
    fn new(relations: &str, rules: &str) -> Self {
        let declare = |relation: &str| {
            let (name, arity) = relation.split_once('/').unwrap();
            let columns: Vec<_> = (0..arity.parse().unwrap())
                .map(|column: usize| format!("c{column}: number"))
                .collect();
            format!(".decl {name}({}) ", columns.join(", "))
        };
        let text = relations.split_whitespace().map(declare).collect::<String>() + rules;
        Self {
            program: Program::parse(&text).unwrap_or_else(|error| panic!("{error}")),
            inputs: Vec::new(),
        }
    }

    fn with(mut self, name: &'static str, rows: &Rows) -> Self {
        self.inputs.push((name, rows.clone()));
        self
    }

    fn run(&self) -> Run<'_> {
        self.inputs.iter().fold(self.program.run().keep("r"), |run, (name, rows)| {
            run.rows(name, rows.iter().cloned())
        })
    }

    /// Checks the rows of `r` under the planner's own choices, and returns the plan.
    #[track_caller]
    fn gives(&self, expected: &Rows) -> String {
        assert!(!expected.is_empty(), "the case derives nothing, so it shows nothing");
        let results = self.run().threads(3).plan(true).evaluate().unwrap();
        assert_rows(&results, expected);
        results.plan().unwrap().to_owned()
    }

    /// Checks the rows with and without `strategy`, and that the plan says `mark` only with it.
    #[track_caller]
    fn gives_by(&self, strategy: Strategy, mark: &str, expected: &Rows) {
        let plan = self.gives(expected);
        assert!(plan.contains(mark), "{plan}");
        let results = self.run().strategies(without(strategy)).plan(true).evaluate().unwrap();
        assert_rows(&results, expected);
        assert!(!results.plan().unwrap().contains(mark), "{}", results.plan().unwrap());
    }
}

fn without(strategy: Strategy) -> Strategies {
    Strategies::default().with(strategy, Use::Never)
}

#[track_caller]
fn assert_rows(results: &Results, expected: &Rows) {
    let table = results.table("r").unwrap();
    let rows: Rows =
        table.rows().map(|row| row.iter().map(|&word| word as i32).collect()).collect();
    let wrong: Vec<_> = rows.symmetric_difference(expected).take(5).collect();
    assert!(wrong.is_empty(), "{} rows for {}, differing in {wrong:?}", rows.len(), expected.len());
    assert_eq!(table.len(), rows.len(), "a row repeats");
}
