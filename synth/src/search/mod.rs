//! The search for the best query, in the paper's three stages.
//!
//! 1. *Representation reduction* (`reduction`) drops the concepts that cannot matter.
//! 2. *Bounded refinement* grows queries that keep every positive: by one mention of the sentence
//!    at a time (`cover`), and then by conditions that exclude the remaining negatives (`separate`).
//! 3. *Candidate selection* (`selection`) is blended with it: the query that could still rank best
//!    is refined first, and the search stops when none can beat a candidate.

mod activated;
mod attach;
mod cover;
mod feature;
mod leaf;
mod matcher;
mod reduction;
mod selection;
mod separate;
mod state;
mod subject;
mod symmetry;
mod text;
mod witness;

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Instant;

use foldhash::HashMap;
use squid_dl_facts::Value;

pub(crate) use state::State;

use crate::graph::Graph;
use crate::pattern::{Pattern, Test, VarId};
use crate::sentence::Parse;
use crate::vocabulary::{ConceptId, Sort, Vocabulary};
use crate::{Examples, Failure, Options, Statistics};
use activated::{HALF, Mask, SetId, Sets};
use matcher::passes;
use reduction::Reduced;
use state::Site;

/// How many negatives may bear witness to what a negation speaks of.
const MAX_WITNESSES: usize = 512;

pub(crate) struct Problem<'a> {
    pub(crate) graph: &'a Graph<'a>,
    pub(crate) examples: &'a Examples,
    pub(crate) options: &'a Options,
    pub(crate) began: Instant,
}

/// What stays the same throughout a search.
struct Space<'a> {
    graph: &'a Graph<'a>,
    options: &'a Options,
    began: Instant,
    groups: &'a [Vec<Value>],
    negatives: &'a [Value],
    sort: Sort,
    /// One bit for each positive group.
    positives: Mask,
    reduced: Reduced,
    sets: Sets<'a>,
    /// The negatives of each kind that is sought.
    negatives_of_kind: RefCell<HashMap<ConceptId, Rc<[Value]>>>,
}

/// The queries that fit the examples and are near the best, best first.
pub(crate) fn run(
    problem: Problem,
    parses: Vec<Parse>,
    kind: Option<ConceptId>,
    statistics: &mut Statistics,
) -> Result<Vec<State>, Failure> {
    let Problem { graph, examples, options, began } = problem;
    let sort = kind.map_or(Sort::default(), |kind| graph.vocabulary[kind].sorts[0]);
    let entities = examples.positives.iter().flatten().chain(&examples.negatives).copied();
    let reduced =
        if options.reduction { Reduced::new(graph, sort, entities) } else { Reduced::whole(graph) };
    let (nodes, edges) = reduced.concepts();
    (statistics.kept_nodes, statistics.kept_edges) = (nodes.len(), edges.len());
    statistics.kept_relations =
        nodes.union(&edges).map(|&id| graph.vocabulary[id].name.clone()).collect();
    let (nodes, edges) = Reduced::whole(graph).concepts();
    statistics.relations = nodes.len() + edges.len();

    let space = Space {
        graph,
        options,
        began,
        groups: &examples.positives,
        negatives: &examples.negatives,
        sort,
        positives: (1 << examples.positives.len().min(HALF)) - 1,
        reduced,
        sets: Sets::new(graph),
        negatives_of_kind: RefCell::default(),
    };
    let starts = space.starts(parses, kind)?;
    selection::select(&space, &starts, statistics)
}

impl Space<'_> {
    fn vocabulary(&self) -> &Vocabulary {
        self.graph.vocabulary
    }

    /// The negatives of the kind that `pattern` seeks, or all if it does not start with a kind.
    fn negatives_for(&self, pattern: &Pattern) -> Rc<[Value]> {
        let Some(&Test::Kind(kind)) = pattern.conditions.first().map(|condition| &condition.test)
        else {
            return self.negatives.into();
        };
        let of_kind = || {
            self.negatives.iter().copied().filter(|&entity| self.graph.is(entity, kind)).collect()
        };
        Rc::clone(self.negatives_of_kind.borrow_mut().entry(kind).or_insert_with(of_kind))
    }

    /// The values that the variable at `site` can have. It may hold more than the matches give it.
    fn witnesses(&self, state: &State, site: Site, with_negatives: bool) -> SetId {
        let groups = self.groups.iter().zip(0..HALF);
        let mut roots: Vec<(Value, Mask)> =
            groups.flat_map(|(group, bit)| group.iter().map(move |&e| (e, 1 << bit))).collect();
        if with_negatives {
            let negatives = self.negatives_for(&state.pattern);
            let bits = (HALF..2 * HALF).cycle().map(|bit| 1 << bit);
            roots.extend(negatives.iter().copied().zip(bits).take(MAX_WITNESSES));
        }
        self.reach(&state.pattern, self.sets.intern(self.sort, roots), site, !with_negatives)
    }

    /// Follows the edges from `roots` to the variable at `site`, with the tests on the way.
    /// Unless `is_strict`, all examples of the kind that is sought are followed: a negative still
    /// shows what a negation speaks of when another condition has excluded it.
    fn reach(&self, pattern: &Pattern, roots: SetId, site: Site, is_strict: bool) -> SetId {
        let source = pattern.variable(site.var).source;
        let from = |(var, step): (VarId, _)| {
            self.sets.image(self.reach(pattern, roots, Site { var, ..site }, is_strict), step)
        };
        let set = self.sets.get(source.and_then(from).unwrap_or(roots));
        let tests = pattern
            .conditions
            .iter()
            .filter(|c| c.var == site.var && pattern.encloses(c.scope, site.scope));
        let mut members = set.members.to_vec();
        let is_sought = site.var == VarId::ROOT;
        for condition in tests.take(if is_strict || !is_sought { usize::MAX } else { 1 }) {
            members.retain(|&(entity, _)| match condition.test {
                Test::Edge(step, _) => !self.graph.targets(entity, step).is_empty(),
                ref test => passes(self.graph, entity, test),
            });
        }
        self.sets.intern(set.sort, members)
    }
}
