//! EGS-Str and EGS-StrDual, with the engine as the judge of their rules.

use std::collections::BTreeSet;
use std::time::Duration;

use squid_dl_engine::Program;
use squid_dl_facts::Database;
use squid_dl_synth::Failure;
use squid_dl_synth::baseline::{Egs, Union};
use squid_dl_synth::rule::Notes;

use crate::world::World;

fn found(union: &Union, database: &Database) -> BTreeSet<usize> {
    let datalog = union.query.datalog(database.schema(), &Notes::default());
    let program = Program::parse(&datalog).unwrap_or_else(|error| panic!("{error}\n{datalog}"));
    let results = program.run().database(database).evaluate().unwrap();
    let things = results.table("found").unwrap().values();
    things.iter().map(|&thing| thing as usize).collect()
}

/// Two things with one name and no edges, of which the first is wanted.
fn pair(red: Vec<usize>, big: Vec<usize>) -> World {
    World {
        kinds: [red, big],
        edges: Default::default(),
        names: vec![0, 0],
        kind_prices: [6; 2],
        edge_prices: [[6; 2]; 2],
        positives: vec![vec![0]],
        negatives: vec![1],
    }
}

#[test]
fn the_union_separates_the_examples() {
    let mut rng = fastrand::Rng::with_seed(7);
    let mut solved = 0;
    for _ in 0..60 {
        let world = World::random(&mut rng);
        let database = world.database();
        let vocabulary = world.vocabulary(&database);
        let egs = Egs::new(&database, &vocabulary).timeout(Duration::from_millis(100));
        // Some worlds have no query, and EGS learns that only by trying every context.
        let Ok(union) = egs.run("thing", &world.examples()) else {
            continue;
        };
        let found = found(&union, &database);
        let is_found = |thing| found.contains(thing);
        assert!(world.positives.iter().all(|group| group.iter().any(is_found)), "{world:?}");
        assert!(!world.negatives.iter().any(is_found), "{world:?}");
        solved += 1;
    }
    assert!(solved >= 30, "only {solved} were solved");
}

#[test]
fn a_sentence_breaks_a_tie() {
    let world = pair(vec![0], vec![0]);
    let database = world.database();
    let vocabulary = world.vocabulary(&database);
    for adjective in ["red", "big"] {
        let egs = Egs::new(&database, &vocabulary).sentence(&format!("{adjective} things"));
        let union = egs.run("thing", &world.examples()).unwrap();
        assert_eq!(union.query.inputs(), [adjective, "thing"]);
    }
}

#[test]
fn twins_cannot_be_told_apart() {
    let world = pair(vec![0, 1], vec![]);
    let database = world.database();
    let vocabulary = world.vocabulary(&database);
    let failure = Egs::new(&database, &vocabulary).run("thing", &world.examples()).unwrap_err();
    assert!(matches!(failure, Failure::Indistinguishable { positive: 0, negative: 1 }));
}
