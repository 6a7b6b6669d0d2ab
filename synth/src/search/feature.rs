//! What the examples have near a variable, whatever the sentence says.

use super::Space;
use super::activated::{Mask, Need, Path, SetId};
use super::state::{Site, State};
use super::witness::Witnesses;
use crate::pattern::Test;
use crate::ranking::{self, Cost};
use crate::rule::Op;
use crate::vocabulary::{Step, Vocabulary};

/// A path, and perhaps a test at its end.
#[derive(Clone, Debug)]
pub(super) struct Feature {
    path: Path,
    test: Option<Test>,
    pub(super) price: Cost,
    /// The witnesses that have it.
    pub(super) reached: Mask,
}

impl Feature {
    /// The number of its conditions.
    pub(super) fn size(&self) -> usize {
        self.path.steps.len() + usize::from(self.test.is_some())
    }

    /// Whether it is one edge, whose end later conditions can describe.
    pub(super) fn is_one_edge(&self) -> bool {
        self.path.steps.len() == 1 && self.test.is_none()
    }

    /// Whether it is one test of the variable itself.
    pub(super) fn is_one_test(&self) -> bool {
        self.path.steps.is_empty()
    }
}

impl Space<'_> {
    /// The features that some witness has, for at most `budget`.
    pub(super) fn features(&self, witnesses: &Witnesses, budget: Cost) -> Vec<Feature> {
        let need =
            if self.options.bounded_refinement { Need::Any(Mask::MAX) } else { Need::All(0) };
        let mut features = Vec::new();
        for mut path in self.sets.paths(
            witnesses.set,
            &[],
            &self.reduced.steps,
            need,
            budget.min(ranking::PATH_PRICE),
        ) {
            let is_transparent = |step: &Step| self.vocabulary().is_transparent(*step);
            let goes_past_type = path
                .steps
                .iter()
                .skip_while(|step| !is_transparent(step))
                .any(|step| !is_transparent(step));
            path.price += Cost::from(goes_past_type) * ranking::INCIDENTAL / 2;
            let Some(left) = budget.checked_sub(path.price) else {
                continue;
            };
            let kinds = self.reduced.kinds.iter().take_while(|(_, price)| *price <= left);
            let mut tests: Vec<(Test, Cost)> =
                kinds.map(|&(kind, price)| (Test::Kind(kind), price)).collect();
            if left >= ranking::LITERAL {
                let literals = self.literals(path.end, witnesses).into_iter();
                tests.extend(literals.map(|(test, price)| (test, ranking::LITERAL + price)));
            }
            for (test, price) in tests {
                if let Some(reached) =
                    self.sets.passing(path.end, &test).filter(|&mask| need.is_met(mask))
                {
                    features.push(Feature {
                        path: path.clone(),
                        test: Some(test),
                        price: path.price + price,
                        reached,
                    });
                }
            }
            if !path.steps.is_empty() {
                let is_incidental = path.steps.iter().any(is_transparent);
                let price = path.price + Cost::from(is_incidental) * ranking::INCIDENTAL;
                let reached = self.sets.get(path.end).reached;
                features.push(Feature { path, test: None, price, reached });
            }
        }
        features
    }

    /// Tests against the texts and numbers that the members of `set` have.
    fn literals(&self, set: SetId, witnesses: &Witnesses) -> Vec<(Test, Cost)> {
        let mut tests = Vec::new();
        for &(attribute, price) in
            self.reduced.attributes.iter().filter(|_| self.options.allow.strings)
        {
            let texts = self.invented_texts(set, attribute, &witnesses.positives);
            tests.extend(texts.into_iter().map(|(test, more)| (test, price + more)));
        }
        let set = self.sets.get(set);
        let measures = self
            .reduced
            .measures
            .iter()
            .filter(|(id, _)| self.vocabulary()[*id].sorts[0] == set.sort);
        for &(measure, price) in measures.filter(|_| self.options.allow.comparison) {
            let mut numbers = Vec::new();
            for &(entity, mask) in set.members.iter() {
                numbers.extend(
                    self.graph.values(entity, measure).iter().map(|&number| (number as i32, mask)),
                );
            }
            let Some((low, high)) = witnesses.shared_range(&numbers) else {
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
}

impl State {
    pub(super) fn add_feature(&mut self, site: Site, feature: &Feature, vocabulary: &Vocabulary) {
        let (end, _) = self.walk(site, &feature.path.steps, vocabulary);
        let Some(test) = &feature.test else { return };
        match test {
            Test::Kind(kind) => self.unasked.push(*kind),
            _ => self.invented.push(test.clone()),
        }
        self.pattern.require(site.scope, end, test.clone());
    }
}
