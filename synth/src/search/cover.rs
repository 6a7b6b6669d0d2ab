//! Stage two, *bounded refinement*, as far as the sentence guides it: the ways to account for one
//! more mention. Each goes from an anchor over a few unmentioned edges to what the mention says.

use std::ops::RangeInclusive;

use super::Space;
use super::activated::{Mask, Need, POSITIVES, Path, SetId};
use super::state::{Site, State};
use crate::pattern::{Mode, Test};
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
            let budget = if state.pattern.conditions.is_empty() || !mention.is_substantial() {
                0
            } else {
                *prices.end()
            };
            let may_trust = !matches!(need, Need::All(_));
            let source = state.pattern.variable(anchor.site.var).source;
            let is_role = source.is_some_and(|(_, step)| self.vocabulary().is_single(step));
            let openings = if is_role && (mention.is_verb || anchor.link == Link::Is) {
                self.reduced.openings.as_slice()
            } else {
                &[]
            };
            for path in self.sets.paths(set, openings, &self.reduced.steps, need, budget) {
                if !prices.contains(&path.price) {
                    continue;
                }
                let is_parallel = parallel.is_some_and(|earlier| earlier.path == path.steps);
                for (sense, sense_cost) in &mention.senses {
                    let takes_on_trust =
                        may_trust && (is_parallel || self.is_assumed(&path, anchor.link, sense));
                    let focus = anchor
                        .focus
                        .or(parallel.filter(|_| is_parallel).and_then(|earlier| earlier.matched));
                    let spot = Spot { set: path.end, need, focus, takes_on_trust };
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
            (focus, Sense::Kind { kind, .. }) if self.vocabulary()[*kind].describes == focus => 0,
            _ => UNFOCUSED,
        };
        let is_transparent =
            matches!(sense, Sense::Edge { step, .. } if self.vocabulary().is_transparent(*step));
        let link = if is_transparent && path.opaque == 0 { Link::Loose } else { anchor.link };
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
        let own = mention.groups.iter().map(|group| state.parse.groups[group.0].quantifier);
        let around =
            state.pattern.outward(site.scope).map(|scope| match state.pattern.scope(scope).mode {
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
        Some(if self.options.bounded_refinement { need } else { Need::All(0) })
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
        return add_anchor(Anchor { site: Site::ROOT, link: unfilled, focus: None, cost }, anchors);
    }
    let mut pending: Vec<(MentionId, Cost)> =
        mention.anchors.iter().map(|&(id, more)| (id, cost + more)).collect();
    let mut is_direct = vec![false; state.covered.len()];
    mention.anchors.iter().for_each(|(id, _)| is_direct[id.0] = true);
    // Latest first, so that each mention is looked at once, at its lowest cost.
    while let Some(&(id, cost)) =
        pending.iter().max_by_key(|(id, cost)| (*id, std::cmp::Reverse(*cost)))
    {
        pending.retain(|(other, _)| *other != id);
        let Some(covered) = state.covered(id) else {
            let passed_on = &state.parse.mentions[id.0].anchors;
            pending.extend(passed_on.iter().map(|&(id, more)| (id, cost + more)));
            if passed_on.is_empty() {
                add_anchor(Anchor { site: Site::ROOT, link: unfilled, focus: None, cost }, anchors);
            }
            continue;
        };
        let is_object = matches!(link, Link::Object | Link::Complement) && is_direct[id.0];
        // What else is said of a verb with an object is said of its subject.
        let has_object =
            state.parse.mentions.get(id.0 + 1).is_some_and(|next| next.link == Link::Object);
        if let Some(site) = covered.far.filter(|_| has_object && covered.is_role && !is_object) {
            add_anchor(Anchor { site, link: unfilled, focus: None, cost }, anchors);
            continue;
        }
        let link = match (is_object, covered.is_role) {
            (true, true) => Link::Is,
            (true, false) => Link::Loose,
            (false, _) => unfilled,
        };
        add_anchor(Anchor { site: covered.site, link, focus: covered.focus, cost }, anchors);
        if let Some(site) = covered.far.filter(|_| !is_object) {
            add_anchor(Anchor { site, link, focus: None, cost: cost + ranking::FAR_END }, anchors);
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
