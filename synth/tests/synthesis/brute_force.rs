//! An oracle that lists every query within the bounds and prices it as `docs/algorithm.md` says.
//!
//! It shares nothing with the synthesizer: a query is only the table of its matches, with a column
//! for each variable, and the sentence is a [`Claim`] that was never text.

use squid_dl_synth::task::Allow;

use crate::world::{ADJECTIVES, NAMES, VERBS, World};

pub(crate) const MAX_SIZE: usize = 4;
pub(crate) const MULTIPLICITY: usize = 2;

/// What a sentence says of things.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Claim {
    Are(usize),
    AreNot(usize),
    AreEither,
    AreNamed(usize),
    Do(usize),
    DoNot(usize),
    DoRepeatedly(usize),
}

impl Claim {
    pub(crate) fn sentence(self) -> String {
        let predicate = match self {
            Self::Are(kind) => format!("are {}", ADJECTIVES[kind]),
            Self::AreNot(kind) => format!("are not {}", ADJECTIVES[kind]),
            Self::AreEither => format!("are {}", ADJECTIVES.join(" or ")),
            Self::AreNamed(name) => format!("are \"{}\"", NAMES[name]),
            Self::Do(edge) => VERBS[edge].to_owned(),
            Self::DoNot(edge) => format!("do not {}", VERBS[edge]),
            Self::DoRepeatedly(edge) => format!("{} more than once", VERBS[edge]),
        };
        format!("Things that {predicate}")
    }
}

/// An edge, and whether it is taken backward.
type Step = (usize, bool);
const STEPS: [Step; 4] = [(0, false), (0, true), (1, false), (1, true)];

#[derive(Clone, Copy, PartialEq)]
enum Leaf {
    Kind(usize),
    Name(usize),
    Edge(usize),
}

/// A path and what stands at its end.
#[derive(Clone)]
struct Feature {
    path: Vec<Step>,
    leaf: Option<Leaf>,
    price: u32,
    is_mentioned: bool,
}

#[derive(Clone)]
struct Query {
    matches: Vec<Vec<usize>>,
    variables: usize,
    size: usize,
    cost: u32,
    /// The unmentioned uses of the two edges and the two kinds.
    uses: [usize; 4],
}

impl Query {
    fn priced(mut self, price: u32) -> Self {
        self.cost += price;
        self
    }

    fn charged(mut self, feature: &Feature) -> Self {
        self.size += feature.path.len() + usize::from(feature.leaf.is_some());
        feature.path.iter().for_each(|&(edge, _)| self.uses[edge] += 1);
        if let (Some(Leaf::Kind(kind)), false) = (feature.leaf, feature.is_mentioned) {
            self.uses[2 + kind] += 1;
        }
        self.priced(feature.price)
    }

    fn keeping(&self, test: impl Fn(&[usize]) -> bool) -> Self {
        let matches = self.matches.iter().filter(|row| test(row)).cloned().collect();
        Self { matches, ..*self }
    }

    fn finds(&self, thing: usize) -> bool {
        self.matches.iter().any(|row| row[0] == thing)
    }
}

struct Oracle<'a> {
    world: &'a World,
    allow: Allow,
    features: Vec<Feature>,
    best: Option<u32>,
}

/// The lowest cost of a query that fits the examples.
pub(crate) fn lowest_cost(world: &World, claim: Option<Claim>, allow: Allow) -> Option<u32> {
    let mut oracle = Oracle { world, allow, features: Vec::new(), best: None };
    oracle.features = oracle.unmentioned_features();
    let matches = oracle.examples().map(|thing| vec![thing]).collect();
    let things = Query { matches, variables: 1, size: 1, cost: 0, uses: [0; 4] };
    match claim {
        None => oracle.explore(things),
        Some(claim) => oracle
            .readings(claim, things.priced(1))
            .into_iter()
            .for_each(|query| oracle.explore(query)),
    }
    oracle.best
}

impl Oracle<'_> {
    fn examples(&self) -> impl Iterator<Item = usize> {
        self.world.positives.iter().flatten().chain(&self.world.negatives).copied()
    }

    fn step(&self, thing: usize, (edge, backward): Step) -> Vec<usize> {
        let pairs =
            self.world.edges[edge].iter().map(|&(a, b)| if backward { (b, a) } else { (a, b) });
        pairs.filter(|&(from, _)| from == thing).map(|(_, to)| to).collect()
    }

    /// Each way to walk `feature` from `thing`, as the things that it passes.
    fn walks(&self, thing: usize, feature: &Feature) -> Vec<Vec<usize>> {
        let last = feature
            .leaf
            .and_then(|leaf| if let Leaf::Edge(edge) = leaf { Some((edge, false)) } else { None });
        let mut walks = vec![vec![thing]];
        for step in feature.path.iter().copied().chain(last) {
            let onward = |walk: Vec<usize>| {
                self.step(walk[walk.len() - 1], step)
                    .into_iter()
                    .map(move |to| [&walk[..], &[to]].concat())
            };
            walks = walks.into_iter().flat_map(onward).collect();
        }
        walks.retain(|walk| match feature.leaf {
            Some(Leaf::Kind(kind)) => self.world.kinds[kind].contains(&walk[walk.len() - 1]),
            Some(Leaf::Name(name)) => self.world.names[walk[walk.len() - 1]] == name,
            _ => true,
        });
        walks
    }

    fn has(&self, thing: usize, feature: &Feature) -> bool {
        !self.walks(thing, feature).is_empty()
    }

    fn price(&self, (edge, backward): Step) -> u32 {
        self.world.edge_prices[edge][usize::from(backward)]
    }

    /// All paths of price 14 at most that do not turn straight back, with their prices.
    fn paths(&self) -> Vec<(Vec<Step>, u32)> {
        let mut paths = vec![vec![]];
        for first in STEPS {
            paths.push(vec![first]);
            paths.extend(
                STEPS
                    .into_iter()
                    .filter(|&second| second != (first.0, !first.1))
                    .map(|second| vec![first, second]),
            );
        }
        paths
            .into_iter()
            .map(|path| (path.clone(), path.iter().map(|&step| self.price(step)).sum()))
            .collect()
    }

    fn unmentioned_features(&self) -> Vec<Feature> {
        let mut leaves = vec![(None, 0)];
        leaves.extend((0..2).map(|kind| (Some(Leaf::Kind(kind)), self.world.kind_prices[kind])));
        leaves.extend(
            (0..NAMES.len())
                .filter(|_| self.allow.strings)
                .map(|name| (Some(Leaf::Name(name)), 30)),
        );
        let mut features = Vec::new();
        for (path, price) in self.paths() {
            let leaves = leaves.iter().filter(|(leaf, _)| leaf.is_some() || !path.is_empty());
            features.extend(leaves.map(|&(leaf, more)| Feature {
                path: path.clone(),
                leaf,
                price: price + more,
                is_mentioned: false,
            }));
        }
        features
    }

    /// The ways to account for a word. After *are*, each edge on the way costs 4 more.
    fn covers(&self, leaf: Leaf) -> Vec<Feature> {
        let detour = if matches!(leaf, Leaf::Edge(_)) { 0 } else { 4 };
        let cover = |(path, price): (Vec<Step>, u32)| Feature {
            price: 1 + price + detour * path.len() as u32,
            path,
            leaf: Some(leaf),
            is_mentioned: true,
        };
        self.paths().into_iter().map(cover).filter(|cover| cover.price <= weight(leaf)).collect()
    }

    /// The covers that one of `witnesses` has, and for 5 more those whose path is `trusted`.
    fn witnessed(&self, leaf: Leaf, witnesses: &[usize], trusted: &[&[Step]]) -> Vec<Feature> {
        let judged = |cover: Feature| match witnesses.iter().any(|&thing| self.has(thing, &cover)) {
            true => Some(cover),
            false => trusted
                .contains(&cover.path.as_slice())
                .then(|| Feature { price: cover.price + 5, ..cover }),
        };
        self.covers(leaf)
            .into_iter()
            .filter_map(judged)
            .filter(|cover| cover.price <= weight(leaf))
            .collect()
    }

    /// Every query that `things` becomes by covering the claim's words or leaving them out.
    fn readings(&self, claim: Claim, things: Query) -> Vec<Query> {
        let everyone: Vec<usize> = self.examples().collect();
        let having =
            |leaf| self.covers(leaf).iter().map(|cover| self.having(&things, 0, cover)).collect();
        let lacking = |leaf| {
            self.witnessed(leaf, &everyone, &[&[]])
                .iter()
                .map(|cover| self.lacking(&things, 0, cover))
                .collect()
        };
        let (leaf, is_allowed, mut queries): (_, _, Vec<Query>) = match claim {
            Claim::AreEither => return self.alternatives(&things),
            Claim::Are(kind) => (Leaf::Kind(kind), true, having(Leaf::Kind(kind))),
            Claim::AreNamed(name) => {
                (Leaf::Name(name), self.allow.strings, having(Leaf::Name(name)))
            }
            Claim::Do(edge) => (Leaf::Edge(edge), true, having(Leaf::Edge(edge))),
            Claim::AreNot(kind) => {
                (Leaf::Kind(kind), self.allow.negation, lacking(Leaf::Kind(kind)))
            }
            Claim::DoNot(edge) => {
                (Leaf::Edge(edge), self.allow.negation, lacking(Leaf::Edge(edge)))
            }
            Claim::DoRepeatedly(edge) => {
                let repeated = |cover: &Feature| {
                    things.keeping(|row| self.count(row[0], cover) > 1).charged(cover)
                };
                (
                    Leaf::Edge(edge),
                    self.allow.comparison,
                    self.covers(Leaf::Edge(edge)).iter().map(repeated).collect(),
                )
            }
        };
        queries.retain(|_| is_allowed);
        queries.push(things.priced(weight(leaf)));
        queries
    }

    fn alternatives(&self, things: &Query) -> Vec<Query> {
        let positives = self.world.positives.concat();
        let choices = |kind, trusted: &[&[Step]]| {
            let covers = self.witnessed(Leaf::Kind(kind), &positives, trusted).into_iter();
            covers.filter(|_| self.allow.disjunction).map(Some).chain([None]).collect::<Vec<_>>()
        };
        let mut queries = Vec::new();
        for first in choices(0, &[&[]]) {
            for second in choices(1, &[&[], first.as_ref().map_or(&[], |cover| &cover.path)]) {
                let branches: Vec<&Feature> = first.iter().chain(&second).collect();
                let lost = (2 - branches.len() as u32) * weight(Leaf::Kind(0));
                let query = if branches.is_empty() {
                    things.clone()
                } else {
                    self.either(things, 0, &branches)
                };
                queries.push(query.priced(lost));
            }
        }
        queries
    }

    fn count(&self, thing: usize, feature: &Feature) -> usize {
        let ends = self.walks(thing, feature).into_iter().map(|walk| walk[walk.len() - 1]);
        ends.collect::<std::collections::BTreeSet<_>>().len()
    }

    fn having(&self, query: &Query, var: usize, feature: &Feature) -> Query {
        let mut matches = Vec::new();
        for row in &query.matches {
            matches.extend(
                self.walks(row[var], feature).iter().map(|walk| [row, &walk[1..]].concat()),
            );
        }
        let variables = query.variables
            + feature.path.len()
            + usize::from(matches!(feature.leaf, Some(Leaf::Edge(_))));
        Query { matches, variables, ..*query }.charged(feature)
    }

    fn lacking(&self, query: &Query, var: usize, feature: &Feature) -> Query {
        query.keeping(|row| !self.has(row[var], feature)).charged(feature)
    }

    fn either(&self, query: &Query, var: usize, branches: &[&Feature]) -> Query {
        let kept = query.keeping(|row| branches.iter().any(|branch| self.has(row[var], branch)));
        branches.iter().fold(kept, |query, branch| query.charged(branch))
    }

    fn explore(&mut self, query: Query) {
        // No further condition undoes any of these.
        let is_too_large =
            query.size > MAX_SIZE || query.uses.iter().any(|&uses| uses > MULTIPLICITY);
        let misses =
            self.world.positives.iter().any(|group| !group.iter().any(|&thing| query.finds(thing)));
        if is_too_large || misses || self.best.is_some_and(|best| best <= query.cost) {
            return;
        } else if !self.world.negatives.iter().any(|&thing| query.finds(thing)) {
            self.best = Some(query.cost);
            return;
        }
        for var in (0..query.variables).filter(|_| query.size < MAX_SIZE) {
            let mut refined = self.refinements(&query, var);
            refined.extend(self.comparisons(&query, var));
            refined.sort_by_key(|query| query.cost);
            refined.into_iter().for_each(|query| self.explore(query));
        }
    }

    fn refinements(&self, query: &Query, var: usize) -> Vec<Query> {
        let size = |feature: &Feature| feature.path.len() + usize::from(feature.leaf.is_some());
        let room = MAX_SIZE - query.size;
        let features: Vec<&Feature> =
            self.features.iter().filter(|feature| size(feature) <= room).collect();
        let mut refined = Vec::new();
        for &feature in &features {
            refined.extend((size(feature) == 1).then(|| self.having(query, var, feature)));
            refined
                .extend(self.allow.negation.then(|| self.lacking(query, var, feature).priced(4)));
        }
        let mut choices: Vec<(Vec<&Feature>, usize)> = vec![(Vec::new(), 0)];
        while let Some((chosen, next)) = choices.pop().filter(|_| self.allow.disjunction) {
            refined.extend((chosen.len() > 1).then(|| self.either(query, var, &chosen).priced(12)));
            let used: usize = chosen.iter().map(|feature| size(feature)).sum();
            let fitting = (next..features.len()).filter(|&at| used + size(features[at]) <= room);
            choices.extend(fitting.map(|at| ([&chosen[..], &[features[at]]].concat(), at + 1)));
        }
        refined
    }

    /// Joins, inequalities and counts.
    fn comparisons(&self, query: &Query, var: usize) -> Vec<Query> {
        let mut refined = Vec::new();
        for step in STEPS {
            let edge = Feature {
                path: vec![step],
                leaf: None,
                price: self.price(step),
                is_mentioned: false,
            };
            for other in 0..=var {
                refined.push(
                    query
                        .keeping(|row| self.step(row[var], step).contains(&row[other]))
                        .charged(&edge)
                        .priced(2),
                );
            }
            for bound in (1..self.world.names.len()).filter(|_| self.allow.comparison) {
                refined.push(
                    query
                        .keeping(|row| self.step(row[var], step).len() > bound)
                        .charged(&edge)
                        .priced(12),
                );
                refined.push(
                    query
                        .keeping(|row| self.step(row[var], step).len() <= bound)
                        .charged(&edge)
                        .priced(12),
                );
            }
        }
        for other in (0..var).filter(|_| self.allow.comparison) {
            refined.push(
                Query { size: query.size + 1, ..query.keeping(|row| row[var] != row[other]) }
                    .priced(8),
            );
        }
        refined
    }
}

fn weight(leaf: Leaf) -> u32 {
    if matches!(leaf, Leaf::Name(_)) { 28 } else { 20 }
}
