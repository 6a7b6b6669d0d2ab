//! Random little databases, with a vocabulary and examples for each.

use squid_dl_facts::{Column, Database, Datum, Relation, Schema};
use squid_dl_synth::{Examples, Vocabulary};

pub(crate) const ADJECTIVES: [&str; 2] = ["red", "big"];
pub(crate) const VERBS: [&str; 2] = ["zap", "nudge"];
pub(crate) const NAMES: [&str; 3] = ["p", "q", "r"];

/// Things, numbered from zero, that have adjectives and a name, and do the verbs to each other.
#[derive(Debug)]
pub(crate) struct World {
    /// For each adjective, the things that have it.
    pub(crate) kinds: [Vec<usize>; 2],
    /// For each verb, its pairs.
    pub(crate) edges: [Vec<(usize, usize)>; 2],
    /// For each thing, a position in [`NAMES`].
    pub(crate) names: Vec<usize>,
    pub(crate) kind_prices: [u32; 2],
    /// Forward and backward.
    pub(crate) edge_prices: [[u32; 2]; 2],
    pub(crate) positives: Vec<Vec<usize>>,
    pub(crate) negatives: Vec<usize>,
}

impl World {
    pub(crate) fn random(rng: &mut fastrand::Rng) -> Self {
        let size = rng.usize(4..=7);
        let mut things: Vec<usize> = (0..size).collect();
        rng.shuffle(&mut things);
        let mut positives = vec![vec![things[0]], vec![things[1]]];
        let negatives = things.split_off(rng.usize(2..=3));
        positives[1].extend(things.get(2));
        positives.truncate(rng.usize(1..=4));
        let pairs = || (0..size).flat_map(|from| (0..size).map(move |to| (from, to)));
        Self {
            kinds: [(); 2].map(|()| (0..size).filter(|_| rng.bool()).collect()),
            edges: [4, 6].map(|rarity| pairs().filter(|_| rng.u8(..rarity) == 0).collect()),
            names: (0..size).map(|_| rng.usize(..NAMES.len())).collect(),
            kind_prices: [(); 2].map(|()| rng.u32(6..=7)),
            edge_prices: [(); 2].map(|()| [rng.u32(6..=7), rng.u32(6..=7)]),
            positives,
            negatives,
        }
    }

    pub(crate) fn database(&self) -> Database {
        let mut schema = Schema::new();
        for name in ["thing"].into_iter().chain(ADJECTIVES) {
            schema.add_relation(Relation::new(name, [Column::number("id")]));
        }
        for name in VERBS {
            schema.add_relation(Relation::new(
                name,
                [Column::number("doer"), Column::number("patient")],
            ));
        }
        schema.add_relation(Relation::new("name", [Column::number("id"), Column::symbol("name")]));
        let mut database = Database::new(schema);
        let id = |thing: usize| Datum::from(thing as i32);
        for (thing, &name) in self.names.iter().enumerate() {
            database.insert("thing", &[id(thing)]).unwrap();
            database.insert("name", &[id(thing), NAMES[name].into()]).unwrap();
        }
        for (adjective, things) in ADJECTIVES.iter().zip(&self.kinds) {
            things.iter().for_each(|&thing| database.insert(adjective, &[id(thing)]).unwrap());
        }
        for (verb, pairs) in VERBS.iter().zip(&self.edges) {
            pairs
                .iter()
                .for_each(|&(from, to)| database.insert(verb, &[id(from), id(to)]).unwrap());
        }
        database
    }

    pub(crate) fn vocabulary(&self, database: &Database) -> Vocabulary {
        let mut text = String::from(
            "- {kind: thing, nouns: thing, traits: [anything]}\n- {attribute: name, price: 0}\n",
        );
        for (adjective, price) in ADJECTIVES.iter().zip(self.kind_prices) {
            text += &format!("- {{kind: {adjective}, adjectives: {adjective}, price: {price}}}\n");
        }
        for (verb, [price, back]) in VERBS.iter().zip(self.edge_prices) {
            text += &format!(
                "- {{edge: {verb}, verbs: {verb}, price: {price}, back: {{price: {back}}}}}\n"
            );
        }
        Vocabulary::parse(&text, database.schema()).unwrap()
    }

    pub(crate) fn examples(&self) -> Examples {
        let mut examples = Examples::new();
        for group in &self.positives {
            examples.positive(group.iter().map(|&thing| thing as u32));
        }
        examples.negative(self.negatives.iter().map(|&thing| thing as u32));
        examples
    }
}
