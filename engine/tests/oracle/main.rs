//! Random stratified programs give the same rows as a naive evaluator that shares no code with the
//! engine, down every strategy and with one or several threads.

mod generate;
mod model;
mod naive;

use fastrand::Rng;
use squid_dl_engine::{Program, Strategies, Strategy, Use};
use squid_dl_facts::Datum;

use crate::generate::{Size, random_case};
use crate::model::{Case, Rows};

fn configurations() -> Vec<(String, Strategies)> {
    let every =
        |choice| Strategy::ALL.iter().fold(Strategies::default(), |all, &s| all.with(s, choice));
    let mut configurations = vec![
        ("the planner's choice".to_owned(), Strategies::default()),
        ("every strategy".to_owned(), every(Use::Always)),
        ("no strategy".to_owned(), every(Use::Never)),
    ];
    for &strategy in Strategy::ALL.iter() {
        configurations
            .push((format!("only {strategy:?}"), every(Use::Never).with(strategy, Use::Always)));
        configurations
            .push((format!("all but {strategy:?}"), every(Use::Always).with(strategy, Use::Never)));
    }
    configurations
}

fn check(case: &Case, expected: &[Rows], seed: u64) {
    let text = case.to_string();
    let program =
        Program::parse(&text).unwrap_or_else(|error| panic!("seed {seed}: {error}\n{text}"));
    for (turn, (name, strategies)) in configurations().into_iter().enumerate() {
        let thread_counts: &[usize] = match turn {
            0 | 1 => &[1, 3],
            _ if (turn as u64 / 2 + seed).is_multiple_of(2) => &[1],
            _ => &[3],
        };
        for &threads in thread_counts {
            let context = || format!("seed {seed}, {name}, {threads} threads\n{text}");
            let mut run = program.run().strategies(strategies).threads(threads);
            for (index, relation) in case.relations.iter().enumerate().filter(|(_, r)| r.is_input) {
                let rows = relation
                    .facts
                    .iter()
                    .map(|row| row.iter().map(|&n| Datum::from(n)).collect::<Vec<_>>());
                run = run.rows(&format!("r{index}"), rows);
            }
            let results = run.evaluate().unwrap_or_else(|error| panic!("{error}\n{}", context()));
            for (index, relation) in case.relations.iter().enumerate() {
                let name = format!("r{index}");
                if relation.is_output {
                    let table = results.table(&name).unwrap();
                    let rows: Rows =
                        table.rows().map(|row| row.iter().map(|&n| n as i32).collect()).collect();
                    assert_eq!(rows, expected[index], "{name}, {}", context());
                    assert_eq!(table.len(), rows.len(), "{name} repeats a row, {}", context());
                } else if relation.is_counted {
                    assert_eq!(
                        results.size(&name),
                        Some(expected[index].len() as u64),
                        "{name}, {}",
                        context()
                    );
                }
            }
        }
    }
}

/// `SQUID_DL_SEEDS` multiplies the number of programs, for a longer hunt.
fn check_many(programs: u64, size: Size) {
    let factor: u64 = std::env::var("SQUID_DL_SEEDS").map_or(1, |factor| factor.parse().unwrap());
    let mut productive = 0;
    for seed in 0..programs * factor {
        let case = random_case(&mut Rng::with_seed(seed), size);
        let Some(expected) = naive::evaluate(&case) else {
            continue;
        };
        check(&case, &expected, seed);
        let grew = |(relation, rows): (&model::Relation, &Rows)| rows.len() > relation.facts.len();
        productive += u64::from(case.relations.iter().zip(&expected).any(grew));
    }
    assert!(productive > programs / 2, "only {productive} programs derived anything");
}

#[test]
fn programs_over_a_few_values_agree_with_the_naive_evaluator() {
    check_many(250, Size { values: 6, rows: 14 });
}

#[test]
fn programs_over_many_values_agree_with_the_naive_evaluator() {
    check_many(30, Size { values: 70, rows: 110 });
}
