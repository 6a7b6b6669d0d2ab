//! The queries that a search starts from, which settle the kind of thing that is sought.

use std::rc::Rc;

use super::Space;
use super::activated::Path;
use super::cover::{Cover, Leaf};
use super::state::{Site, State};
use crate::Failure;
use crate::pattern::{Pattern, ScopeId, Test, VarId};
use crate::ranking::{self, Cost};
use crate::sentence::{MentionId, Parse};
use crate::vocabulary::ConceptId;

/// The cost of a kind that the marked lines suggest and the sentence does not.
const UNNAMED: Cost = 6;
/// The cost of a subject that is a role, such as *condition*, and so leaves the kind open.
const KINDLESS: Cost = 2;
/// Beyond this many constructs into a line, one is as unlikely as another.
const DEEPEST: usize = 3;

impl Space<'_> {
    /// With no `kind`, the sentence's subject is tried, and else what the positives have in common.
    pub(super) fn starts(
        &self,
        parses: Vec<Parse>,
        kind: Option<ConceptId>,
    ) -> Result<Vec<State>, Failure> {
        let mut starts = Vec::new();
        for parse in parses.into_iter().map(Rc::new) {
            let blank = State::new(parse, Pattern::new(self.sort), 0);
            let of_kind = |(kind, cost)| {
                let mut state = State { cost: blank.cost + cost, ..blank.clone() };
                state.pattern.require(ScopeId::TOP, VarId::ROOT, Test::Kind(kind));
                state
            };
            if let Some(kind) = kind {
                starts.extend(self.depth(kind).map(|_| of_kind((kind, 0))));
                continue;
            }
            let named = self.named_starts(&blank);
            let is_named = named
                .iter()
                .any(|state| state.cost < blank.cost + ranking::MENTIONED + ranking::LIBERTY);
            starts.extend(named);
            if !is_named {
                starts.extend(self.common_kinds(&blank.parse).map(of_kind));
            }
        }
        if starts.is_empty() {
            return Err(Failure::NoCommonKind {
                kind: kind.map(|kind| self.vocabulary()[kind].name.clone()),
            });
        }
        Ok(starts)
    }

    /// The ways in which the subject says what the positives are.
    fn named_starts(&self, blank: &State) -> Vec<State> {
        let subject = MentionId(0);
        let Some(mention) = blank.parse.mentions.first() else {
            return Vec::new();
        };
        let is_a_kind = |cover: &Cover| match cover.leaf {
            Leaf::Test(Test::Kind(kind)) => {
                self.vocabulary()[kind].noun.is_some() || mention.groups.len() > 1
            }
            Leaf::Test(_) | Leaf::Itself(_) | Leaf::Nothing => false,
            Leaf::Edge(step) if self.vocabulary()[step.edge].fallback => false,
            Leaf::Edge(_) | Leaf::Trait(_) | Leaf::Act(..) => true,
        };
        let is_at_root = |cover: &Cover| {
            matches!(cover, Cover { from: Site::ROOT, path: Path { price: 0, .. }, .. })
        };
        let covers = self
            .covers(blank, subject, 0..=0)
            .into_iter()
            .filter(|cover| is_a_kind(cover) && is_at_root(cover));
        let priced = |cover: Cover| match cover.leaf {
            Leaf::Trait(_) | Leaf::Edge(_) => Cover { cost: cover.cost + KINDLESS, ..cover },
            _ => cover,
        };
        let states =
            covers.filter_map(|cover| blank.covering(subject, &priced(cover), self.vocabulary()));
        states.filter(|state| self.is_refinable(state)).collect()
    }

    /// The kinds that every group has. One that the sentence names anywhere is the likeliest.
    fn common_kinds(&self, parse: &Parse) -> impl Iterator<Item = (ConceptId, Cost)> {
        let senses = parse.mentions.iter().flat_map(|mention| &mention.senses);
        let named: Vec<ConceptId> = senses
            .filter(|(_, cost)| *cost <= ranking::SLIGHT_LIBERTY)
            .flat_map(|(sense, _)| sense.concepts())
            .collect();
        let nouns =
            self.reduced.kinds.iter().filter(|(kind, _)| self.vocabulary()[*kind].noun.is_some());
        nouns.filter_map(move |&(kind, price)| {
            let depth = self.depth(kind)?;
            Some((
                kind,
                if named.contains(&kind) {
                    price
                } else {
                    UNNAMED + price + depth * ranking::INNER_SUBJECT
                },
            ))
        })
    }

    /// How many constructs come before one of `kind` in a group, if each group has one.
    fn depth(&self, kind: ConceptId) -> Option<Cost> {
        self.groups.iter().try_fold(0, |deepest: Cost, group| {
            let position = group.iter().position(|&entity| self.graph.is(entity, kind))?;
            Some(deepest.max(position.min(DEEPEST) as Cost))
        })
    }
}
