//! Stage two, *bounded refinement*, where the sentence has run out and negatives still match:
//! the conditions that the examples alone suggest. Each keeps every positive.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use squid_dl_facts::Value;

use super::Space;
use super::activated::{Mask, POSITIVES};
use super::feature::Feature;
use super::state::{Site, State};
use super::witness::Witnesses;
use crate::pattern::{Mode, ScopeId, Test, VarId};
use crate::ranking::{self, Cost};
use crate::rule::Op;
use crate::vocabulary::{Step, Vocabulary};

/// The most alternatives that are put together with no word for them.
const MAX_BRANCHES: usize = 4;
/// How many incomplete sets of alternatives are extended at a time.
const MAX_UNIONS: usize = 128;

#[derive(Clone, Debug)]
enum Shape {
    Has(Feature),
    Lacks(Feature),
    Either(Vec<Feature>),
    Count(Step, Op, u32),
    Link(Test),
}

#[derive(Clone, Debug)]
pub(super) struct Refinement {
    var: VarId,
    shape: Shape,
    pub(super) price: Cost,
    /// The negatives that are sure to match still.
    pub(super) remaining: usize,
}

/// A shape, its price, and the witnesses that are sure to pass it.
type Offer = (Shape, Cost, Mask);

impl Space<'_> {
    /// The refinements with a price in `prices`, for a pattern that still matches `negatives`.
    pub(super) fn refinements(
        &self,
        state: &State,
        negatives: &[Value],
        prices: RangeInclusive<Cost>,
    ) -> Vec<Refinement> {
        let pattern = &state.pattern;
        let vars = pattern.vars().filter(|&var| pattern.variable(var).scope == ScopeId::TOP);
        let all: Vec<Witnesses> =
            vars.map(|var| self.exact_witnesses(pattern, var, negatives)).collect();
        let room = self.options.max_size.saturating_sub(pattern.size());
        let mut refinements = Vec::new();
        for (position, witnesses) in all.iter().enumerate() {
            let features = self.features(witnesses, *prices.end());
            let mut offers = self.having_or_lacking(witnesses, &features);
            offers.extend(all[..=position].iter().flat_map(|other| self.links(witnesses, other)));
            offers.extend(self.counts(witnesses));
            offers.retain(|(_, price, _)| prices.contains(price));
            // Its branches were not all affordable before, so it may be new whatever its price.
            offers.extend(self.cheapest_alternatives(witnesses, &features, room));
            refinements.extend(offers.into_iter().map(|(shape, price, kept)| Refinement {
                var: witnesses.var,
                shape,
                price,
                remaining: witnesses.remaining(kept),
            }));
        }
        refinements
    }

    fn having_or_lacking(&self, witnesses: &Witnesses, features: &[Feature]) -> Vec<Offer> {
        let all = self.sets.get(witnesses.set).reached;
        let is_refinable =
            |kept| witnesses.keep_positives(kept) || !self.options.bounded_refinement;
        // The paper's second mark of a dummy: it is the same for all witnesses.
        let narrows = |kept: Mask| all & !kept & !POSITIVES != 0;
        let mut offers = Vec::new();
        for feature in features {
            let (having, lacking) = (feature.reached, all & !feature.reached);
            // A longer one that excludes no negative can be reached one condition at a time.
            let excludes = witnesses.remaining(having) < witnesses.remaining(all);
            if is_refinable(having)
                && (excludes || feature.is_one_edge() || feature.is_one_test() && narrows(having))
            {
                offers.push((Shape::Has(feature.clone()), feature.price, having));
            }
            if self.options.allow.negation && is_refinable(lacking) && narrows(lacking) {
                offers.push((
                    Shape::Lacks(feature.clone()),
                    feature.price + ranking::NEGATION,
                    lacking,
                ));
            }
        }
        offers
    }

    /// Joins and inequalities between two variables. Only the matcher can tell what they exclude.
    fn links(&self, own: &Witnesses, other: &Witnesses) -> Vec<Offer> {
        let (set, other_set) = (self.sets.get(own.set), self.sets.get(other.set));
        let joins = |step| {
            let Some(image) = self.sets.image(own.set, step).map(|image| self.sets.get(image))
            else {
                return false;
            };
            let met = image
                .members
                .iter()
                .filter(|&&(entity, _)| other_set.mask_of(entity) & POSITIVES != 0);
            image.sort == other_set.sort
                && own.keep_positives(met.fold(0, |all, (_, mask)| all | mask))
        };
        let steps = self.reduced.steps.iter().filter(|&&(step, _)| joins(step));
        let mut offers: Vec<Offer> = steps
            .map(|&(step, price)| {
                (Shape::Link(Test::Join(step, other.var)), price + ranking::JOIN, 0)
            })
            .collect();
        let is_shared = |&(entity, mask): &(Value, Mask)| {
            mask & !POSITIVES != 0 && other_set.mask_of(entity) != 0
        };
        if self.options.allow.comparison
            && own.var != other.var
            && set.sort == other_set.sort
            && set.members.iter().any(is_shared)
        {
            offers.push((Shape::Link(Test::Other(other.var)), ranking::INEQUALITY, 0));
        }
        offers
    }

    fn counts(&self, witnesses: &Witnesses) -> Vec<Offer> {
        let set = self.sets.get(witnesses.set);
        let vocabulary = self.vocabulary();
        let is_countable = |step| {
            !vocabulary.is_single(step)
                && !vocabulary[step.edge].fallback
                && vocabulary.ends(step).0 == set.sort
        };
        let mut offers = Vec::new();
        for &(step, price) in self
            .reduced
            .steps
            .iter()
            .filter(|(step, _)| self.options.allow.comparison && is_countable(*step))
        {
            let count = |&(entity, mask): &(Value, Mask)| {
                (self.graph.targets(entity, step).len() as i32, mask)
            };
            let counts: Vec<(i32, Mask)> = set.members.iter().map(count).collect();
            let Some((low, high)) = witnesses.shared_range(&counts) else {
                continue;
            };
            // At least one, and at most none, are features.
            for (op, bound) in [(Op::Ge, low), (Op::Le, high.max(1))]
                .into_iter()
                .filter(|&(op, bound)| bound > 1 || op == Op::Le)
            {
                let kept = counts
                    .iter()
                    .filter(|(count, _)| op.holds(*count, bound))
                    .fold(0, |all, (_, mask)| all | mask);
                if set.reached & !kept & !POSITIVES != 0 {
                    offers.push((
                        Shape::Count(step, op, bound as u32),
                        price + ranking::COUNT,
                        kept,
                    ));
                }
            }
        }
        offers
    }

    /// The cheapest few features that no negative has, and of which each positive has one. They
    /// may have `room` conditions in all.
    fn cheapest_alternatives(
        &self,
        witnesses: &Witnesses,
        features: &[Feature],
        room: usize,
    ) -> Option<Offer> {
        let everyone: Mask = (1 << witnesses.positives.len()) - 1;
        // Both maps are by the groups that are covered, and by size.
        let mut cheapest: BTreeMap<(Mask, usize), &Feature> = BTreeMap::new();
        for feature in features
            .iter()
            .filter(|feature| self.options.allow.disjunction && feature.reached & !POSITIVES == 0)
        {
            let groups = witnesses
                .positives
                .iter()
                .zip(0..)
                .filter(|(group, _)| *group & feature.reached != 0);
            let groups = groups.fold(0, |all, (_, bit)| all | 1 << bit);
            let best = cheapest.entry((groups, feature.size())).or_insert(feature);
            *best = if feature.price < best.price { feature } else { best };
        }
        cheapest.retain(|&(groups, _), _| groups != everyone);
        let mut unions = BTreeMap::from([((0, 0), (0, Vec::new()))]);
        for _ in 0..MAX_BRANCHES {
            for ((covered, size), (price, chosen)) in
                unions.clone().into_iter().rev().take(MAX_UNIONS)
            {
                // Some branch must hold for the first positive that is left.
                let first = (everyone & !covered) & (everyone & !covered).wrapping_neg();
                for ((groups, more), &feature) in
                    cheapest.iter().filter(|((groups, _), _)| groups & first != 0)
                {
                    let (key, price) = ((covered | groups, size + more), price + feature.price);
                    if key.1 <= room && unions.get(&key).is_none_or(|(known, _)| price < *known) {
                        unions.insert(key, (price, [chosen.as_slice(), &[feature]].concat()));
                    }
                }
            }
        }
        let (_, (price, chosen)) =
            unions.range((everyone, 0)..).min_by_key(|(_, (price, _))| *price)?;
        Some((
            Shape::Either(chosen.iter().copied().cloned().collect()),
            price + ranking::DISJUNCTION,
            0,
        ))
    }
}

impl State {
    pub(super) fn refined(&self, refinement: &Refinement, vocabulary: &Vocabulary) -> Self {
        let mut state = self.clone();
        let var = refinement.var;
        match &refinement.shape {
            Shape::Has(feature) => {
                state.add_feature(Site { var, scope: ScopeId::TOP }, feature, vocabulary)
            }
            Shape::Lacks(feature) => {
                let scope = state.pattern.open(ScopeId::TOP, var, Mode::Not, None);
                state.add_feature(Site { var, scope }, feature, vocabulary);
            }
            Shape::Either(features) => {
                let any = state.pattern.open(ScopeId::TOP, var, Mode::Any, None);
                for feature in features {
                    let scope = state.pattern.open(any, var, Mode::Exists, None);
                    state.add_feature(Site { var, scope }, feature, vocabulary);
                }
            }
            Shape::Count(step, op, amount) => {
                let scope = state.pattern.open(ScopeId::TOP, var, Mode::Exists, None);
                let (counted, _) = state.walk(Site { var, scope }, &[*step], vocabulary);
                state.pattern.set_mode(scope, Mode::Count(counted, *op, *amount));
            }
            Shape::Link(test) => {
                if let Test::Join(step, _) = test {
                    state.unasked.push(step.edge);
                }
                state.pattern.require(ScopeId::TOP, var, test.clone());
            }
        }
        state.cost += refinement.price;
        state.guessed += refinement.price;
        state.refinements += 1;
        state
    }
}
