//! What a mention can add at the end of a path, given what the examples have there.

use super::Space;
use super::activated::{Mask, Path, SetId};
use super::cover::{Leaf, Spot};
use super::state::{Site, State};
use crate::pattern::{Test, VarId};
use crate::ranking::{self, Cost};
use crate::sentence::Sense;
use crate::vocabulary::{ConceptId, Step};

impl Space<'_> {
    /// The leaves for `sense`, each with its further cost and whether it overrules a cue.
    pub(super) fn leaves(
        &self,
        state: &State,
        from: Site,
        path: &Path,
        sense: &Sense,
        spot: Spot,
    ) -> Vec<(Leaf, Cost, bool)> {
        let allow = self.options.allow;
        let tested = |test: Test| Some((self.sets.passing(spot.set, &test)?, Leaf::Test(test)));
        let reached = |set| self.sets.get(set).reached;
        let stepped = |step, leaf| Some((reached(self.sets.image(spot.set, step)?), leaf));
        let var_of = |mention| state.covered(mention).map(|covered| covered.site.var);
        let found = match *sense {
            Sense::Value(ref value) if allow.strings => return self.text_leaves(value, spot),
            Sense::Kind { kind, .. } => tested(Test::Kind(kind)),
            Sense::Attribute(attribute) => tested(Test::Has(attribute)),
            Sense::Compare { measure, op, number } if allow.comparison => {
                tested(Test::Compare(measure, op, number))
            }
            Sense::Edge { step, .. } => stepped(step, Leaf::Edge(step)),
            Sense::Trait { step, .. } => stepped(step, Leaf::Trait(step)),
            Sense::Act { kind, step } => {
                self.act(spot.set, kind, step).map(|set| (reached(set), Leaf::Act(kind, step)))
            }
            Sense::Other(other) if allow.comparison && path.steps.is_empty() => {
                let other = var_of(other).filter(|&var| var != from.var);
                let source = state.pattern.variable(from.var).source;
                let is_apart = |var| {
                    source.is_some_and(|(from, step)| {
                        from == var && self.vocabulary()[step.edge].fallback
                    })
                };
                other.map(|var| {
                    (
                        reached(spot.set),
                        if is_apart(var) { Leaf::Nothing } else { Leaf::Test(Test::Other(var)) },
                    )
                })
            }
            Sense::Same(other) => {
                let other = var_of(other).filter(|&var| var != from.var || !path.steps.is_empty());
                return other.map_or(Vec::new(), |var| self.same_leaves(state, var, path, spot));
            }
            Sense::Owned(owner) if path.steps.is_empty() => {
                return var_of(owner)
                    .map_or(Vec::new(), |var| self.owned_leaves(state, from.var, var, spot));
            }
            _ => None,
        };
        Vec::from_iter(found.and_then(|(reached, leaf)| Some((leaf, spot.admit(reached)?, false))))
    }

    fn act(&self, set: SetId, kind: ConceptId, step: Step) -> Option<SetId> {
        let test = Test::Kind(kind);
        match step.backward {
            true => Some(self.sets.filter(self.sets.image(set, step)?, &test)),
            false => self.sets.image(self.sets.filter(set, &test), step),
        }
    }

    /// The examples for which `var` can be a member of `set`, after `step` if there is one.
    fn meeting(&self, state: &State, var: VarId, step: Option<Step>, set: SetId) -> Option<Mask> {
        let site = Site { var, scope: state.pattern.variable(var).scope };
        let theirs = self.witnesses(state, site, true);
        self.overlap(step.map_or(Some(theirs), |step| self.sets.image(theirs, step))?, set)
    }

    /// The examples that reach a common member of two sets.
    fn overlap(&self, a: SetId, b: SetId) -> Option<Mask> {
        let (a, b) = (self.sets.get(a), self.sets.get(b));
        let common = a.members.iter().map(|&(entity, mask)| mask & b.mask_of(entity));
        (a.sort == b.sort).then(|| common.fold(0, |all, mask| all | mask))
    }

    /// *Itself* is what `other` is, or what it names: two uses of one variable are the same.
    fn same_leaves(
        &self,
        state: &State,
        other: VarId,
        path: &Path,
        spot: Spot,
    ) -> Vec<(Leaf, Cost, bool)> {
        let last =
            path.steps.last().copied().filter(|&step| self.vocabulary().is_transparent(step));
        let ways = [(None, Test::Same(other))].into_iter();
        let ways = ways.chain(last.map(|step| (Some(step), Test::Join(step.reversed(), other))));
        let met = ways.filter(|(step, _)| {
            self.meeting(state, other, *step, spot.set)
                .is_some_and(|reached| spot.need.is_met(reached))
        });
        met.map(|(step, test)| {
            (Leaf::Itself(test), Cost::from(step.is_some()) * ranking::JOIN, false)
        })
        .collect()
    }

    /// *Its* parameter is one edge from `owner`, by the cheapest edge that the examples have.
    fn owned_leaves(
        &self,
        state: &State,
        var: VarId,
        owner: VarId,
        spot: Spot,
    ) -> Vec<(Leaf, Cost, bool)> {
        if var == owner {
            return vec![(Leaf::Nothing, 0, false)];
        }
        // What "extends its owner" is tied to it twice, but what "declares its parts" only once.
        let direct = state.pattern.variable(var).source.filter(|&(source, _)| source == owner);
        let is_news = |step: &Step| {
            direct.is_none_or(|(_, way)| *step != way && !self.vocabulary()[step.edge].fallback)
        };
        let mut steps = self.reduced.steps.iter().map(|&(step, _)| step).filter(is_news);
        let step = steps.find(|&step| {
            self.meeting(state, owner, Some(step), spot.set)
                .is_some_and(|reached| spot.need.is_met(reached))
        });
        let cost = Cost::from(direct.is_some());
        let join = step.map(|step| (Leaf::Test(Test::Join(step.reversed(), owner)), cost, false));
        join.into_iter().chain(direct.map(|_| (Leaf::Nothing, ranking::JOIN, false))).collect()
    }
}
