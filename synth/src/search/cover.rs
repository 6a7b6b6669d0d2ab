//! Stage two, *bounded refinement*, as far as the sentence guides it: the ways to account for one
//! more mention. Each goes from an anchor over a few unmentioned edges to what the mention says.

use std::ops::RangeInclusive;

use super::Space;
use super::activated::{Mask, Need, POSITIVES, Path, SetId};
use super::state::{Site, State};
use crate::pattern::{Mode, Test, VarId};
use crate::ranking::{self, Cost};
use crate::rule::Op;
use crate::sentence::{Link, Mention, MentionId, Quantifier, Sense};
use crate::vocabulary::{ConceptId, Step};

/// One way to account for a mention.
#[derive(Clone, Debug)]
pub(super) struct Cover {
    pub(super) from: Site,
    pub(super) path: Path,
    pub(super) leaf: Leaf,
    pub(super) cost: Cost,
    pub(super) is_verb: bool,
    pub(super) is_overruled: bool,
}

/// What a mention adds at the end of its path.
#[derive(Clone, Debug)]
pub(super) enum Leaf {
    Test(Test),
    /// A test that two things are one, though they are reached in different ways.
    Itself(Test),
    Edge(Step),
    Trait(Step),
    Act(ConceptId, Step),
    /// The pattern says it already.
    Nothing,
}

/// A site that a mention may be about.
#[derive(Clone, Copy)]
struct Anchor {
    site: Site,
    link: Link,
    focus: Option<ConceptId>,
    cost: Cost,
}

/// What is known while the leaves at the end of one path are sought.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub(super) set: SetId,
    pub(super) need: Need,
    pub(super) focus: Option<ConceptId>,
    /// Whether a leaf may be taken on the sentence's word, though no example has it here.
    pub(super) takes_on_trust: bool,
}

impl Spot {
    /// What it costs that only these examples have a leaf, if the leaf is possible.
    pub(super) fn admit(&self, reached: Mask) -> Option<Cost> {
        match self.need.is_met(reached) {
            true => Some(0),
            false => self.takes_on_trust.then_some(ranking::UNWITNESSED),
        }
    }
}

/// The cost of giving an attribute that was just named something other than a value.
const UNFOCUSED: Cost = 5;

impl Space<'_> {
    /// The covers of the next mention whose paths have a price in `prices`.
    pub(super) fn covers(
        &self,
        state: &State,
        id: MentionId,
        prices: RangeInclusive<Cost>,
    ) -> Vec<Cover> {
        let mention = &state.parse.mentions[id.0];
        let mut anchors = Vec::new();
        collect_anchors(state, mention, mention.link, 0, &mut anchors);
        let parallel = mention.parallel.and_then(|earlier| state.covered(earlier));
        let mut covers = Vec::new();
        for anchor in anchors {
            let Some(need) = self.need(state, mention, anchor.site) else {
                continue;
            };
            let set = self.witnesses(state, anchor.site, !matches!(need, Need::All(_)));
            let budget =
                if state.pattern.conditions.is_empty() || mention.weight <= ranking::LIGHT_WEIGHT {
                    0
                } else {
                    *prices.end()
                };
            let may_trust = !matches!(need, Need::All(_));
            for path in self.sets.paths(set, &self.reduced.steps, need, budget) {
                if !prices.contains(&path.price) {
                    continue;
                }
                let is_parallel = parallel.is_some_and(|earlier| earlier.path == path.steps);
                for (sense, sense_cost) in &mention.senses {
                    let takes_on_trust =
                        may_trust && (is_parallel || self.is_assumed(&path, anchor.link, sense));
                    let focus = anchor.focus.or(parallel
                        .filter(|_| is_parallel)
                        .and_then(|earlier| earlier.matched));
                    let spot = Spot {
                        set: path.end,
                        need,
                        focus,
                        takes_on_trust,
                    };
                    let Some(fit) = self.fit(&anchor, &path, sense) else {
                        continue;
                    };
                    let cost = ranking::MENTIONED + sense_cost + path.price + fit;
                    for (leaf, more, is_overruled) in
                        self.leaves(state, anchor.site, &path, sense, spot)
                    {
                        if cost + more <= mention.weight {
                            let cost = anchor.cost + cost + more;
                            covers.push(Cover {
                                from: anchor.site,
                                path: path.clone(),
                                leaf,
                                cost,
                                is_verb: mention.is_verb,
                                is_overruled,
                            });
                        }
                    }
                }
            }
        }
        covers
    }

    /// What the way from `anchor` to `sense` costs besides the price of its edges.
    fn fit(&self, anchor: &Anchor, path: &Path, sense: &Sense) -> Option<Cost> {
        let focus = match (anchor.focus, sense) {
            (Some(_), Sense::Value(_)) if !path.steps.is_empty() => return None,
            (None, _) | (_, Sense::Value(_) | Sense::Compare { .. } | Sense::Attribute(_)) => 0,
            _ => UNFOCUSED,
        };
        let is_transparent =
            matches!(sense, Sense::Edge { step, .. } if self.vocabulary().is_transparent(*step));
        let link = if is_transparent && path.opaque == 0 {
            Link::Loose
        } else {
            anchor.link
        };
        Some(focus + ranking::misfit(link, sense, path.steps.len(), path.opaque))
    }

    /// Whether `path` is the one to assume when no example shows the way to `sense`.
    fn is_assumed(&self, path: &Path, link: Link, sense: &Sense) -> bool {
        match (link, sense, path.steps.as_slice()) {
            (Link::Has, Sense::Kind { is_noun: true, .. }, steps) => {
                matches!(steps, [step] if !step.backward && self.vocabulary()[step.edge].fallback)
            }
            (_, _, steps) => steps.is_empty(),
        }
    }

    /// Which examples must have what `mention` says at `site`. `None` if the options forbid it.
    fn need(&self, state: &State, mention: &Mention, site: Site) -> Option<Need> {
        let own = mention
            .groups
            .iter()
            .map(|group| state.parse.groups[group.0].quantifier);
        let around =
            state
                .pattern
                .outward(site.scope)
                .map(|scope| match state.pattern.scope(scope).mode {
                    Mode::Not => Quantifier::Not,
                    Mode::Count(_, op, amount) => Quantifier::Count(op, amount),
                    Mode::Any => Quantifier::Any,
                    Mode::Exists | Mode::All | Mode::Then => Quantifier::Branch,
                });
        let allow = self.options.allow;
        let mut need = Need::All(self.positives);
        for quantifier in own.chain(around) {
            match quantifier {
                Quantifier::Not | Quantifier::All if !allow.negation => return None,
                Quantifier::Count(..) if !allow.comparison => return None,
                Quantifier::Any if !allow.disjunction => return None,
                Quantifier::Not => need = Need::Any(Mask::MAX),
                Quantifier::Count(op, amount) if Op::holds(op, 0, amount) => {
                    need = Need::Any(Mask::MAX)
                }
                Quantifier::Any if need != Need::Any(Mask::MAX) => need = Need::Any(POSITIVES),
                _ => {}
            }
        }
        Some(if self.options.bounded_refinement {
            need
        } else {
            Need::All(0)
        })
    }

    /// The leaves for `sense`, each with its further cost and whether it overrules a cue.
    fn leaves(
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
            Sense::Compare {
                measure,
                op,
                number,
            } if allow.comparison => tested(Test::Compare(measure, op, number)),
            Sense::Edge { step, .. } => stepped(step, Leaf::Edge(step)),
            Sense::Trait { step, .. } => stepped(step, Leaf::Trait(step)),
            Sense::Act { kind, step } => self
                .act(spot.set, kind, step)
                .map(|set| (reached(set), Leaf::Act(kind, step))),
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
                        if is_apart(var) {
                            Leaf::Nothing
                        } else {
                            Leaf::Test(Test::Other(var))
                        },
                    )
                })
            }
            Sense::Same(other) => {
                let other = var_of(other).filter(|&var| var != from.var || !path.steps.is_empty());
                return other.map_or(Vec::new(), |var| self.same_leaves(state, var, path, spot));
            }
            Sense::Owned(owner) if path.steps.is_empty() => {
                return var_of(owner).map_or(Vec::new(), |var| {
                    self.owned_leaves(state, from.var, var, spot)
                });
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
        let site = Site {
            var,
            scope: state.pattern.variable(var).scope,
        };
        let theirs = self.witnesses(state, site, true);
        self.overlap(
            step.map_or(Some(theirs), |step| self.sets.image(theirs, step))?,
            set,
        )
    }

    /// The examples that reach a common member of two sets.
    fn overlap(&self, a: SetId, b: SetId) -> Option<Mask> {
        let (a, b) = (self.sets.get(a), self.sets.get(b));
        let common = a
            .members
            .iter()
            .map(|&(entity, mask)| mask & b.mask_of(entity));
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
        let last = path
            .steps
            .last()
            .copied()
            .filter(|&step| self.vocabulary().is_transparent(step));
        let ways = [(None, Test::Same(other))].into_iter();
        let ways = ways.chain(last.map(|step| (Some(step), Test::Join(step.reversed(), other))));
        let met = ways.filter(|(step, _)| {
            self.meeting(state, other, *step, spot.set)
                .is_some_and(|reached| spot.need.is_met(reached))
        });
        met.map(|(step, test)| {
            (
                Leaf::Itself(test),
                Cost::from(step.is_some()) * ranking::JOIN,
                false,
            )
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
        if var == owner
            || state
                .pattern
                .variable(var)
                .source
                .is_some_and(|(source, _)| source == owner)
        {
            return vec![(Leaf::Nothing, 0, false)];
        }
        let mut steps = self.reduced.steps.iter().map(|&(step, _)| step);
        let step = steps.find(|&step| {
            self.meeting(state, owner, Some(step), spot.set)
                .is_some_and(|reached| spot.need.is_met(reached))
        });
        Vec::from_iter(step.map(|step| (Leaf::Test(Test::Join(step.reversed(), owner)), 0, false)))
    }
}

/// Lists the sites that `mention` may attach to. An anchor that was left out passes on its own.
fn collect_anchors(
    state: &State,
    mention: &Mention,
    link: Link,
    cost: Cost,
    anchors: &mut Vec<Anchor>,
) {
    let unfilled = match link {
        Link::Object => Link::Has,
        Link::Complement => Link::Loose,
        link => link,
    };
    if mention.anchors.is_empty() {
        return add_anchor(
            Anchor {
                site: Site::ROOT,
                link: unfilled,
                focus: None,
                cost,
            },
            anchors,
        );
    }
    let mut pending: Vec<(MentionId, Cost)> = mention
        .anchors
        .iter()
        .map(|&(id, more)| (id, cost + more))
        .collect();
    let mut is_direct = vec![false; state.covered.len()];
    mention
        .anchors
        .iter()
        .for_each(|(id, _)| is_direct[id.0] = true);
    // Latest first, so that each mention is looked at once, at its lowest cost.
    while let Some(&(id, cost)) = pending
        .iter()
        .max_by_key(|(id, cost)| (*id, std::cmp::Reverse(*cost)))
    {
        pending.retain(|(other, _)| *other != id);
        let Some(covered) = state.covered(id) else {
            let passed_on = &state.parse.mentions[id.0].anchors;
            pending.extend(passed_on.iter().map(|&(id, more)| (id, cost + more)));
            if passed_on.is_empty() {
                add_anchor(
                    Anchor {
                        site: Site::ROOT,
                        link: unfilled,
                        focus: None,
                        cost,
                    },
                    anchors,
                );
            }
            continue;
        };
        let is_object = matches!(link, Link::Object | Link::Complement) && is_direct[id.0];
        // What else is said of a verb with an object is said of its subject.
        let has_object = state
            .parse
            .mentions
            .get(id.0 + 1)
            .is_some_and(|next| next.link == Link::Object);
        if let Some(site) = covered
            .far
            .filter(|_| has_object && covered.is_role && !is_object)
        {
            add_anchor(
                Anchor {
                    site,
                    link: unfilled,
                    focus: None,
                    cost,
                },
                anchors,
            );
            continue;
        }
        let link = match (is_object, covered.is_role) {
            (true, true) => Link::Is,
            (true, false) => Link::Loose,
            (false, _) => unfilled,
        };
        add_anchor(
            Anchor {
                site: covered.site,
                link,
                focus: covered.focus,
                cost,
            },
            anchors,
        );
        if let Some(site) = covered.far.filter(|_| !is_object) {
            add_anchor(
                Anchor {
                    site,
                    link,
                    focus: None,
                    cost: cost + ranking::FAR_END,
                },
                anchors,
            );
        }
    }
}

fn add_anchor(anchor: Anchor, anchors: &mut Vec<Anchor>) {
    let is_same = |other: &&mut Anchor| {
        (other.site, other.link, other.focus) == (anchor.site, anchor.link, anchor.focus)
    };
    match anchors.iter_mut().find(is_same) {
        Some(other) => other.cost = other.cost.min(anchor.cost),
        None => anchors.push(anchor),
    }
}
