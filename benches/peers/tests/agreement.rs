//! On random facts, the engine derives exactly the rows that Ascent and datafrog derive.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use fastrand::Rng;
use squid_dl_engine::Program;
use squid_dl_facts::Primitive;
use squid_dl_peers::{Job, Outcome, PEERS, solver};

type Rows = BTreeSet<Vec<String>>;

fn write_random_facts(program: &Program, directory: &Path, rng: &mut Rng) {
    let domain = rng.u32(2..30);
    for relation in program.inputs() {
        let rows: BTreeSet<String> = (0..rng.u32(..domain * 3))
            .map(|_| {
                let cells = relation.columns.iter().map(|column| {
                    match (column.primitive, rng.u32(..domain)) {
                        (Primitive::Symbol, n) => {
                            format!("{}{n}", if n % 2 == 0 { "get" } else { "set" })
                        }
                        (_, n) => n.to_string(),
                    }
                });
                cells.collect::<Vec<_>>().join("\t") + "\n"
            })
            .collect();
        fs::write(directory.join(relation.file_name()), String::from_iter(rows)).unwrap();
    }
}

fn peer_rows(program: &Program, job: &Job, outcome: &Outcome) -> Rows {
    let columns = &program.schema().relation(outcome.relation).unwrap().columns;
    let text = |(column, &value): (&squid_dl_facts::Column, &u32)| match column.primitive {
        Primitive::Symbol => job.text(value).to_owned(),
        _ => value.to_string(),
    };
    outcome.rows.iter().map(|row| columns.iter().zip(row).map(text).collect()).collect()
}

#[test]
fn every_workload_agrees_with_every_peer() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../bench-data/workloads");
    let files = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    for file in files.filter(|file| file.extension().is_some_and(|extension| extension == "dl")) {
        let workload = file.file_stem().unwrap().to_str().unwrap();
        let text = fs::read_to_string(&file).unwrap().replace(".printsize", ".output");
        let program = Program::parse(&text).unwrap();
        let mut rows_compared = 0;
        for seed in 0..12 {
            let facts = tempfile::tempdir().unwrap();
            write_random_facts(&program, facts.path(), &mut Rng::with_seed(seed));
            let results = program.run().fact_dir(facts.path()).evaluate().unwrap();
            for (peer, solve) in
                PEERS.iter().filter_map(|peer| Some((peer, solver(peer, workload)?)))
            {
                let mut job = Job::keeping_rows(facts.path());
                solve(&mut job);
                assert_eq!(job.outcomes().len(), program.outputs().count());
                for outcome in job.outcomes() {
                    let ours: Rows = results
                        .rows(outcome.relation)
                        .map(|row| row.iter().map(ToString::to_string).collect())
                        .collect();
                    assert_eq!(
                        ours,
                        peer_rows(&program, &job, outcome),
                        "{workload}, {peer}, seed {seed}"
                    );
                    rows_compared += ours.len();
                }
            }
        }
        assert!(rows_compared > 0, "{workload} derived nothing");
    }
}
