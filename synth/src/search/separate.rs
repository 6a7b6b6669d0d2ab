//! Stage two, *bounded refinement*, where the sentence has run out and negatives still match:
//! the conditions that the examples alone suggest. Each keeps every positive.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use squid_dl_facts::Value;

use super::Space;
use super::activated::{HALF, Mask, Need, POSITIVES, Path, SetId};
use super::matcher::Matcher;
use super::state::{Site, State};
use crate::pattern::{Mode, ScopeId, Test, VarId};
use crate::ranking::{self, Cost};
use crate::rule::Op;
use crate::vocabulary::{Step, Vocabulary};

/// The most alternatives that are put together with no word for them.
const MAX_BRANCHES: usize = 4;

/// A path, and perhaps a test at its end.
#[derive(Clone, Debug)]
pub(super) struct Feature {
    path: Path,
    test: Option<Test>,
    price: Cost,
    /// The examples that have it.
    reached: Mask,
}

impl Feature {
    /// Whether it is one condition, rather than several that could be added one by one.
    fn is_primitive(&self) -> bool {
        self.path.steps.len() + usize::from(self.test.is_some()) == 1
    }
}

#[derive(Clone, Debug)]
pub(super) enum Shape {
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
    pub(super) remaining: u32,
}

impl Space<'_> {
    /// The refinements with a price in `prices`, for a pattern that still matches `negatives`.
    pub(super) fn refinements(
        &self,
        state: &State,
        negatives: &[Value],
        prices: RangeInclusive<Cost>,
    ) -> Vec<Refinement> {
        let pattern = &state.pattern;
        let vars = pattern
            .vars()
            .filter(|&var| pattern.variable(var).scope == ScopeId::TOP);
        let sets: Vec<(VarId, SetId)> = vars
            .map(|var| (var, self.exact_witnesses(state, var, negatives)))
            .collect();
        let mut found = Vec::new();
        for (position, &(var, set)) in sets.iter().enumerate() {
            let mut offer = |shape, price, remaining: Mask| {
                if prices.contains(&price) {
                    found.push(Refinement {
                        var,
                        shape,
                        price,
                        remaining: (remaining >> HALF).count_ones(),
                    });
                }
            };
            let features = self.features(set, *prices.end());
            self.offer_features(set, &features, &mut offer);
            self.offer_links((var, set), &sets[..=position], &mut offer);
            if self.options.allow.comparison {
                self.offer_counts(set, &mut offer);
            }
            if let Some((branches, price)) = self.cheapest_alternatives(&features) {
                // Its branches were not all affordable before, so it is new whatever its price.
                found.push(Refinement {
                    var,
                    shape: Shape::Either(branches),
                    price,
                    remaining: 0,
                });
            }
        }
        found
    }

    /// The values that `var` has in the matches of the positives and of `negatives`.
    fn exact_witnesses(&self, state: &State, var: VarId, negatives: &[Value]) -> SetId {
        let positives = self
            .groups
            .iter()
            .take(HALF)
            .zip(0..)
            .flat_map(|(group, bit)| group.iter().map(move |&e| (e, bit)));
        let mut matcher = Matcher::finished(self.graph, &state.pattern);
        let roots: Vec<_> = positives
            .chain(negatives.iter().copied().zip(HALF..2 * HALF))
            .filter(|&(root, _)| matcher.matches(root))
            .collect();
        let mut members = Vec::new();
        for (root, bit) in roots {
            let start = self.sets.intern(self.sort, vec![(root, 1 << bit)]);
            let loose = self.sets.get(self.reach(
                &state.pattern,
                start,
                Site {
                    var,
                    scope: ScopeId::TOP,
                },
            ));
            members.extend(loose.members.iter().filter(|&&(value, _)| {
                matcher.pin(var, value);
                matcher.matches(root)
            }));
        }
        self.sets.intern(state.pattern.variable(var).sort, members)
    }

    /// What some example has near the members of `set`, for at most `budget`.
    fn features(&self, set: SetId, budget: Cost) -> Vec<Feature> {
        let need = if self.options.bounded_refinement {
            Need::Any(Mask::MAX)
        } else {
            Need::All(0)
        };
        let mut features = Vec::new();
        for path in self.sets.paths(
            set,
            &self.reduced.steps,
            need,
            budget.min(ranking::PATH_PRICE),
        ) {
            let left = budget - path.price;
            let kinds = self
                .reduced
                .kinds
                .iter()
                .take_while(|(_, price)| *price <= left);
            let mut tests: Vec<(Test, Cost)> = kinds
                .map(|&(kind, price)| (Test::Kind(kind), price))
                .collect();
            if left >= ranking::LITERAL {
                tests.extend(
                    self.literals(path.end)
                        .into_iter()
                        .map(|(test, price)| (test, ranking::LITERAL + price)),
                );
            }
            for (test, price) in tests {
                let Some(reached) = self
                    .sets
                    .passing(path.end, &test)
                    .filter(|&mask| need.is_met(mask))
                else {
                    continue;
                };
                features.push(Feature {
                    path: path.clone(),
                    test: Some(test),
                    price: path.price + price,
                    reached,
                });
            }
            if !path.steps.is_empty() {
                let (price, reached) = (path.price, self.sets.get(path.end).reached);
                features.push(Feature {
                    path,
                    test: None,
                    price,
                    reached,
                });
            }
        }
        features
    }

    /// Tests against the texts and numbers that the members of `set` have.
    fn literals(&self, set: SetId) -> Vec<(Test, Cost)> {
        let mut tests = Vec::new();
        for &(attribute, price) in self
            .reduced
            .attributes
            .iter()
            .filter(|_| self.options.allow.strings)
        {
            tests.extend(
                self.invented_texts(set, attribute)
                    .into_iter()
                    .map(|(test, more)| (test, price + more)),
            );
        }
        let set = self.sets.get(set);
        let measures = self
            .reduced
            .measures
            .iter()
            .filter(|(id, _)| self.vocabulary()[*id].sorts[0] == set.sort);
        for &(measure, price) in measures.filter(|_| self.options.allow.comparison) {
            let numbers = set.members.iter().flat_map(|&(entity, mask)| {
                self.graph
                    .values(entity, measure)
                    .to_vec()
                    .into_iter()
                    .map(move |number| (number as i32, mask))
            });
            let Some((low, high)) = self.shared_range(&numbers.collect::<Vec<_>>()) else {
                continue;
            };
            tests.extend((low == high).then_some((Test::Compare(measure, Op::Eq, low), price)));
            tests.extend(
                [(Op::Ge, low), (Op::Le, high)]
                    .map(|(op, bound)| (Test::Compare(measure, op, bound), price + 1)),
            );
        }
        tests
    }

    /// The tightest bounds such that each positive has a number at or above the first, and one at
    /// or below the second.
    fn shared_range(&self, numbers: &[(i32, Mask)]) -> Option<(i32, i32)> {
        let mut range = (i32::MAX, i32::MIN);
        for bit in (0..HALF)
            .map(|bit| 1 << bit)
            .filter(|bit| self.positives & bit != 0)
        {
            let own = || {
                numbers
                    .iter()
                    .filter(|(_, mask)| mask & bit != 0)
                    .map(|&(number, _)| number)
            };
            range = (range.0.min(own().max()?), range.1.max(own().min()?));
        }
        Some(range)
    }

    fn offer_features(
        &self,
        set: SetId,
        features: &[Feature],
        offer: &mut impl FnMut(Shape, Cost, Mask),
    ) {
        let set = self.sets.get(set);
        let negatives = set.reached & !POSITIVES;
        let witnesses: u32 = set
            .members
            .iter()
            .map(|(_, mask)| (mask & POSITIVES).count_ones())
            .sum();
        let has_choice = witnesses > self.positives.count_ones();
        let is_blind = !self.options.bounded_refinement;
        for feature in features {
            let remaining = feature.reached & negatives;
            // A condition that excludes nothing may still be a step to one that does.
            let may_help =
                remaining != negatives || feature.is_primitive() && !self.is_vacuous(feature);
            if (feature.reached & self.positives == self.positives || is_blind) && may_help {
                offer(Shape::Has(feature.clone()), feature.price, remaining);
            }
            let spares_positives = feature.reached & POSITIVES == 0
                || has_choice && feature.is_primitive()
                || is_blind;
            if self.options.allow.negation && remaining != 0 && spares_positives {
                offer(
                    Shape::Lacks(feature.clone()),
                    feature.price + ranking::NEGATION,
                    negatives & !remaining,
                );
            }
        }
    }

    /// Whether every member passes the test: the paper's second mark of a dummy.
    fn is_vacuous(&self, feature: &Feature) -> bool {
        feature
            .test
            .as_ref()
            .is_some_and(|test| self.sets.filter(feature.path.end, test) == feature.path.end)
    }

    /// Joins and inequalities with `earlier` variables. Only the matcher can tell what they exclude.
    fn offer_links(
        &self,
        (var, set): (VarId, SetId),
        earlier: &[(VarId, SetId)],
        offer: &mut impl FnMut(Shape, Cost, Mask),
    ) {
        for &(other, other_set) in earlier {
            for &(step, price) in &self.reduced.steps {
                let met = self
                    .sets
                    .image(set, step)
                    .and_then(|image| self.overlap(image, other_set));
                if met.is_some_and(|reached| reached & self.positives == self.positives) {
                    offer(
                        Shape::Link(Test::Join(step, other)),
                        price + ranking::JOIN,
                        0,
                    );
                }
            }
            let can_be_equal = self
                .overlap(set, other_set)
                .is_some_and(|reached| reached & !POSITIVES != 0);
            if other != var && can_be_equal && self.options.allow.comparison {
                offer(Shape::Link(Test::Other(other)), ranking::INEQUALITY, 0);
            }
        }
    }

    fn offer_counts(&self, set: SetId, offer: &mut impl FnMut(Shape, Cost, Mask)) {
        let set = self.sets.get(set);
        let vocabulary = self.vocabulary();
        let is_countable = |step| {
            !vocabulary.is_single(step)
                && !vocabulary[step.edge].fallback
                && vocabulary.ends(step).0 == set.sort
        };
        for &(step, price) in self
            .reduced
            .steps
            .iter()
            .filter(|(step, _)| is_countable(*step))
        {
            let count = |&(entity, mask): &(Value, Mask)| {
                (self.graph.targets(entity, step).len() as i32, mask)
            };
            let counts: Vec<(i32, Mask)> = set.members.iter().map(count).collect();
            let Some((low, high)) = self.shared_range(&counts) else {
                continue;
            };
            // Lower bounds of one and upper bounds of none are features.
            for (op, bound) in [(Op::Ge, low), (Op::Le, high)]
                .into_iter()
                .filter(|&(op, bound)| bound > i32::from(op == Op::Ge))
            {
                let kept = counts.iter().filter(|(count, _)| op.holds(*count, bound));
                let reached = kept.fold(0, |all, (_, mask)| all | mask);
                if reached != set.reached {
                    offer(
                        Shape::Count(step, op, bound as u32),
                        price + ranking::COUNT,
                        reached,
                    );
                }
            }
        }
    }

    /// The cheapest few features that no negative has, and of which each positive has one.
    fn cheapest_alternatives(&self, features: &[Feature]) -> Option<(Vec<Feature>, Cost)> {
        let is_partial = |feature: &&Feature| {
            feature.reached & !POSITIVES == 0 && feature.reached != self.positives
        };
        let mut cheapest: BTreeMap<Mask, &Feature> = BTreeMap::new();
        for feature in features
            .iter()
            .filter(is_partial)
            .filter(|_| self.options.allow.disjunction)
        {
            let best = cheapest.entry(feature.reached).or_insert(feature);
            *best = if feature.price < best.price {
                feature
            } else {
                best
            };
        }
        let mut unions: BTreeMap<Mask, (Cost, Vec<&Feature>)> =
            BTreeMap::from([(0, Default::default())]);
        for _ in 0..MAX_BRANCHES {
            for (covered, (price, chosen)) in unions.clone().into_iter().rev().take(HALF) {
                // Some branch must hold for the first positive that is left.
                let first = 1_u128.unbounded_shl((self.positives & !covered).trailing_zeros());
                for (reached, feature) in
                    cheapest.iter().filter(|(reached, _)| *reached & first != 0)
                {
                    let price = price + feature.price;
                    if unions
                        .get(&(covered | reached))
                        .is_none_or(|(known, _)| price < *known)
                    {
                        unions.insert(
                            covered | reached,
                            (price, [chosen.as_slice(), &[feature]].concat()),
                        );
                    }
                }
            }
        }
        let (price, chosen) = unions.remove(&self.positives)?;
        Some((
            chosen.into_iter().cloned().collect(),
            price + ranking::DISJUNCTION,
        ))
    }
}

impl State {
    pub(super) fn refined(&self, refinement: &Refinement, vocabulary: &Vocabulary) -> Self {
        let mut state = self.clone();
        let var = refinement.var;
        match &refinement.shape {
            Shape::Has(feature) => state.add_feature(
                Site {
                    var,
                    scope: ScopeId::TOP,
                },
                feature,
                vocabulary,
            ),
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
                state
                    .pattern
                    .set_mode(scope, Mode::Count(counted, *op, *amount));
            }
            Shape::Link(test) => {
                if let Test::Join(step, _) = test {
                    state.unasked.push(step.edge);
                }
                state.pattern.require(ScopeId::TOP, var, test.clone());
            }
        }
        state.cost += refinement.price;
        state.refinements += 1;
        state
    }

    fn add_feature(&mut self, site: Site, feature: &Feature, vocabulary: &Vocabulary) {
        let (end, _) = self.walk(site, &feature.path.steps, vocabulary);
        let Some(test) = &feature.test else { return };
        match test {
            Test::Kind(kind) => self.unasked.push(*kind),
            _ => self.invented.push(test.clone()),
        }
        self.pattern.require(site.scope, end, test.clone());
    }
}
