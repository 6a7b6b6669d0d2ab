//! Soundness, completeness within the bounds and optimality, against the brute-force oracle.

use squid_dl_engine::Program;
use squid_dl_synth::task::Allow;
use squid_dl_synth::{Failure, Options, Synthesis, Synthesizer};

use crate::brute_force::{Claim, MAX_SIZE, MULTIPLICITY, lowest_cost};
use crate::world::World;

fn random_claim(rng: &mut fastrand::Rng) -> Claim {
    let which = rng.usize(..2);
    let claims = [
        Claim::Are(which),
        Claim::AreNot(which),
        Claim::AreEither,
        Claim::AreNamed(which),
        Claim::Do(which),
        Claim::DoNot(which),
        Claim::DoRepeatedly(which),
    ];
    claims[rng.usize(..claims.len())]
}

fn random_allowance(rng: &mut fastrand::Rng) -> Allow {
    let mut allow = Allow::ALL;
    for part in
        [&mut allow.strings, &mut allow.negation, &mut allow.disjunction, &mut allow.comparison]
    {
        *part = rng.u8(..4) > 0;
    }
    allow
}

fn synthesize(world: &World, claim: Option<Claim>, options: Options) -> Result<Synthesis, Failure> {
    let database = world.database();
    let vocabulary = world.vocabulary(&database);
    let options =
        options.max_size(MAX_SIZE).multiplicity(MULTIPLICITY).timeout(std::time::Duration::MAX);
    let synthesizer = Synthesizer::new(&database, &vocabulary).options(options);
    match claim {
        Some(claim) => synthesizer.sentence(&claim.sentence()),
        None => synthesizer.kind("thing"),
    }
    .run(&world.examples())
}

fn assert_fits(world: &World, datalog: &str) {
    let database = world.database();
    let results =
        Program::parse(datalog).unwrap().run().database(&database).threads(1).evaluate().unwrap();
    let is_found =
        |thing: &usize| results.table("found").unwrap().values().contains(&(*thing as u32));
    assert!(world.positives.iter().all(|group| group.iter().any(is_found)), "{datalog}\n{world:?}");
    assert!(!world.negatives.iter().any(is_found), "{datalog}\n{world:?}");
}

/// Compares the best cost with the oracle's in many worlds, and counts those that have a query.
fn compare(seeds: std::ops::Range<u64>, has_sentence: bool, options: &Options) -> usize {
    let is_solved = |&seed: &u64| {
        let mut rng = fastrand::Rng::with_seed(seed);
        let world = World::random(&mut rng);
        let claim = has_sentence.then(|| random_claim(&mut rng));
        let allow = random_allowance(&mut rng);
        let result = synthesize(&world, claim, options.clone().allow(allow).beam(usize::MAX));
        let best = result.as_ref().map(Synthesis::best);
        assert!(!matches!(best, Err(Failure::Engine(_))), "seed {seed}: {best:?}");
        assert_eq!(
            best.ok().map(|best| best.cost()),
            lowest_cost(&world, claim, allow),
            "seed {seed}: {claim:?} {allow:?}\n{:?}\n{world:?}",
            best.map(|best| best.reading()),
        );
        best.inspect(|best| assert_fits(&world, &best.datalog())).is_ok()
    };
    seeds.filter(is_solved).count()
}

#[test]
fn with_no_sentence_the_simplest_query_is_found() {
    assert!(compare(0..60, false, &Options::default()) > 40);
}

#[test]
fn with_a_sentence_the_best_ranked_query_is_found() {
    assert!(compare(1000..1160, true, &Options::default()) > 100);
}

#[test]
fn the_reduction_loses_no_query() {
    assert!(compare(2000..2030, true, &Options::default().reduction(false)) > 20);
}

#[test]
fn the_narrowest_beam_widens_until_it_finds_a_query() {
    for seed in 3000..3030 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let world = World::random(&mut rng);
        let claim = Some(random_claim(&mut rng));
        let result = synthesize(&world, claim, Options::default().beam(1));
        assert_eq!(result.is_ok(), lowest_cost(&world, claim, Allow::ALL).is_some(), "seed {seed}");
        result
            .iter()
            .flat_map(Synthesis::candidates)
            .for_each(|candidate| assert_fits(&world, &candidate.datalog()));
    }
}
