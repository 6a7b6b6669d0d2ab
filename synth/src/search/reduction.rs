//! Stage one, *representation reduction*: drops the concepts that no query over the examples can use.
//!
//! The paper looks at paths in which each cycle occurs once, which misses callees of callees. Here
//! the activated entities grow to a fixpoint. A concept is a dummy only if none of them has it:
//! one that a positive lacks may yet be negated, and one that all examples share may close the
//! cycle that separates them. Those two tests of the paper's are made per path, during refinement.

use std::collections::BTreeSet;

use foldhash::HashSet;
use squid_dl_facts::Value;

use crate::graph::Graph;
use crate::ranking::Cost;
use crate::vocabulary::{ConceptId, Shape, Sort, Step};

/// With more activated entities than this, all that is not empty is kept.
const MAX_ACTIVATED: usize = 1500;

/// The concepts that a query may use though the sentence does not mention them, cheapest first.
pub(super) struct Reduced {
    pub(super) steps: Vec<(Step, Cost)>,
    /// Inclusive edges, which only go on from a role such as *body*.
    pub(super) openings: Vec<(Step, Cost)>,
    pub(super) kinds: Vec<(ConceptId, Cost)>,
    pub(super) attributes: Vec<(ConceptId, Cost)>,
    pub(super) measures: Vec<(ConceptId, Cost)>,
    /// Every entity that the examples reach, unless they are too many.
    pub(super) activated: Option<Vec<(Sort, Value)>>,
}

impl Reduced {
    /// The whole schema graph.
    pub(super) fn whole(graph: &Graph) -> Self {
        let priced = |shape, direction: usize| {
            let concepts = graph.vocabulary.of_shape(shape);
            concepts.filter_map(move |(id, concept)| Some((id, concept.prices[direction]?)))
        };
        let steps = |backward| {
            priced(Shape::Edge, usize::from(backward))
                .map(move |(edge, price)| (Step { edge, backward }, price))
        };
        let all = cheapest_first(steps(false).chain(steps(true))).into_iter();
        let (openings, steps) = all.partition(|(step, _)| graph.vocabulary[step.edge].inclusive);
        Self {
            steps,
            openings,
            kinds: cheapest_first(priced(Shape::Kind, 0)),
            attributes: cheapest_first(priced(Shape::Attribute, 0)),
            measures: cheapest_first(priced(Shape::Measure, 0)),
            activated: None,
        }
    }

    pub(super) fn new(graph: &Graph, sort: Sort, examples: impl Iterator<Item = Value>) -> Self {
        let mut reduced = Self::whole(graph);
        reduced.steps.retain(|(step, _)| !graph.is_empty(step.edge));
        let mut used = BTreeSet::new();
        reduced.activated =
            activate(graph, &reduced.steps, examples.map(|entity| (sort, entity)), &mut used);
        let activated = reduced.activated.as_deref();
        reduced.steps.retain(|(step, _)| activated.is_none() || used.contains(step));
        let is_kept = |&(id, _): &(ConceptId, Cost)| {
            let has = |&(sort, entity): &(Sort, Value)| {
                sort == graph.vocabulary[id].sorts[0] && !graph.values(entity, id).is_empty()
            };
            !graph.is_empty(id) && activated.is_none_or(|entities| entities.iter().any(has))
        };
        reduced.kinds.retain(is_kept);
        reduced.attributes.retain(is_kept);
        reduced.measures.retain(is_kept);
        reduced
    }

    /// The kinds, which are the nodes of the schema graph, and the other concepts, its edges.
    pub(super) fn concepts(&self) -> (BTreeSet<ConceptId>, BTreeSet<ConceptId>) {
        let values = self.attributes.iter().chain(&self.measures).map(|&(id, _)| id);
        let edges = self.steps.iter().map(|(step, _)| step.edge).chain(values);
        (self.kinds.iter().map(|&(id, _)| id).collect(), edges.collect())
    }
}

fn cheapest_first<T>(priced: impl Iterator<Item = (T, Cost)>) -> Vec<(T, Cost)> {
    let mut priced: Vec<_> = priced.collect();
    priced.sort_by_key(|&(_, price)| price);
    priced
}

/// Follows `steps` from `starts` to a fixpoint, and notes in `used` those that led somewhere.
fn activate(
    graph: &Graph,
    steps: &[(Step, Cost)],
    starts: impl Iterator<Item = (Sort, Value)>,
    used: &mut BTreeSet<Step>,
) -> Option<Vec<(Sort, Value)>> {
    let mut seen = HashSet::default();
    let mut activated: Vec<_> =
        starts.filter(|&start| seen.insert(start)).take(MAX_ACTIVATED + 1).collect();
    let mut next = 0;
    while let Some(&(sort, entity)) = activated.get(next) {
        next += 1;
        for &(step, _) in steps {
            let (from, to) = graph.vocabulary.ends(step);
            if activated.len() > MAX_ACTIVATED {
                return None;
            } else if from == sort {
                let targets = graph.targets(entity, step);
                used.extend((!targets.is_empty()).then_some(step));
                activated.extend(
                    targets
                        .iter()
                        .map(|&target| (to, target))
                        .filter(|&target| seen.insert(target)),
                );
            }
        }
    }
    Some(activated)
}
