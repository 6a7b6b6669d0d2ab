//! The paper's *activated relations*: what each example reaches along a path.
//!
//! One set holds this for all examples at once, and sets are shared between the patterns that
//! have them. So most refinements are judged by a few remembered masks, with no query run.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use foldhash::HashMap;
use smallvec::SmallVec;
use squid_dl_facts::Value;

use super::matcher::passes;
use crate::graph::Graph;
use crate::pattern::Test;
use crate::ranking::{self, Cost};
use crate::vocabulary::{Sort, Step};

/// Which examples reach something: positives in the low half and negatives in the high half.
/// Where there are more, a set speaks of some of them, and the matcher checks the rest.
pub(super) type Mask = u128;
pub(super) const HALF: usize = 64;
pub(super) const POSITIVES: Mask = u64::MAX as Mask;

/// A path through a hub of a large database is given up at this many entities.
const MAX_MEMBERS: usize = 20_000;

pub(super) struct Activated {
    pub(super) sort: Sort,
    pub(super) members: Rc<[(Value, Mask)]>,
    /// The examples that reach any member.
    pub(super) reached: Mask,
    images: RefCell<HashMap<Step, SetId>>,
}

impl Activated {
    /// The examples that reach `entity`.
    pub(super) fn mask_of(&self, entity: Value) -> Mask {
        let position = self.members.binary_search_by_key(&entity, |&(member, _)| member);
        position.map_or(0, |position| self.members[position].1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct SetId(u32);

/// Which examples must reach a thing for it to be worth trying.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Need {
    All(Mask),
    Any(Mask),
}

impl Need {
    pub(super) fn is_met(self, reached: Mask) -> bool {
        match self {
            Self::All(needed) => reached & needed == needed,
            Self::Any(needed) => reached & needed != 0,
        }
    }
}

/// Edges that no word asks for.
#[derive(Clone, Debug)]
pub(super) struct Path {
    pub(super) steps: SmallVec<[Step; ranking::PATH_LENGTH]>,
    pub(super) price: Cost,
    /// How many of them are not transparent.
    pub(super) opaque: usize,
    pub(super) end: SetId,
}

impl Path {
    pub(super) fn empty(at: SetId) -> Self {
        Self { steps: SmallVec::new(), price: 0, opaque: 0, end: at }
    }
}

type Members = Rc<[(Value, Mask)]>;

pub(super) struct Sets<'a> {
    graph: &'a Graph<'a>,
    sets: RefCell<Vec<Rc<Activated>>>,
    ids: RefCell<HashMap<(Sort, Members), SetId>>,
    /// Whether a set was given up for its size.
    pub(super) overflowed: Cell<bool>,
}

impl<'a> Sets<'a> {
    pub(super) fn new(graph: &'a Graph<'a>) -> Self {
        Self {
            graph,
            sets: RefCell::default(),
            ids: RefCell::default(),
            overflowed: Cell::new(false),
        }
    }

    pub(super) fn get(&self, id: SetId) -> Rc<Activated> {
        Rc::clone(&self.sets.borrow()[id.0 as usize])
    }

    pub(super) fn intern(&self, sort: Sort, mut members: Vec<(Value, Mask)>) -> SetId {
        members.sort_unstable_by_key(|&(entity, _)| entity);
        members.dedup_by(|later, earlier| {
            let is_same = later.0 == earlier.0;
            earlier.1 |= if is_same { later.1 } else { 0 };
            is_same
        });
        let members: Members = members.into();
        *self.ids.borrow_mut().entry((sort, Rc::clone(&members))).or_insert_with(|| {
            let reached = members.iter().fold(0, |all, (_, mask)| all | mask);
            let mut sets = self.sets.borrow_mut();
            sets.push(Rc::new(Activated { sort, members, reached, images: RefCell::default() }));
            SetId(sets.len() as u32 - 1)
        })
    }

    /// Where `step` leads from the members of a set, if it starts at their sort.
    pub(super) fn image(&self, id: SetId, step: Step) -> Option<SetId> {
        let set = self.get(id);
        let (from, to) = self.graph.vocabulary.ends(step);
        let image = || {
            let mut members = Vec::new();
            for &(entity, mask) in set.members.iter() {
                members
                    .extend(self.graph.targets(entity, step).iter().map(|&target| (target, mask)));
                if members.len() > MAX_MEMBERS {
                    self.overflowed.set(true);
                    members.clear();
                    break;
                }
            }
            self.intern(to, members)
        };
        (from == set.sort).then(|| *set.images.borrow_mut().entry(step).or_insert_with(image))
    }

    pub(super) fn filter(&self, id: SetId, test: &Test) -> SetId {
        let set = self.get(id);
        let kept = set.members.iter().filter(|(entity, _)| passes(self.graph, *entity, test));
        self.intern(set.sort, kept.copied().collect())
    }

    /// The examples that reach a member that passes `test`, if the test is for their sort.
    pub(super) fn passing(&self, id: SetId, test: &Test) -> Option<Mask> {
        let set = self.get(id);
        if let Test::Kind(id) | Test::Has(id) | Test::Text(id, ..) | Test::Compare(id, ..) = test
            && self.graph.vocabulary[*id].sorts[0] != set.sort
        {
            return None;
        }
        Some(set.members.iter().fold(0, |all, &(entity, mask)| {
            if mask & !all != 0 && passes(self.graph, entity, test) { all | mask } else { all }
        }))
    }

    /// The paths from a set that meet `need` and cost at most `budget`, the empty one first. Only
    /// their first step may be one of `openings`.
    pub(super) fn paths(
        &self,
        from: SetId,
        openings: &[(Step, Cost)],
        steps: &[(Step, Cost)],
        need: Need,
        budget: Cost,
    ) -> Vec<Path> {
        let mut paths = vec![Path::empty(from)];
        let mut next = 0;
        while let Some(path) = paths.get(next).cloned() {
            next += 1;
            let is_affordable = |(_, price): &&(Step, Cost)| path.price + price <= budget;
            let openings = openings.iter().filter(|_| path.steps.is_empty()).filter(is_affordable);
            for &(step, price) in steps.iter().take_while(is_affordable).chain(openings) {
                if path.steps.len() == ranking::PATH_LENGTH
                    || path.steps.last() == Some(&step.reversed())
                {
                    continue;
                }
                let image = self.image(path.end, step);
                let Some(end) = image.filter(|&end| need.is_met(self.get(end).reached)) else {
                    continue;
                };
                let opaque = path.opaque + usize::from(!self.graph.vocabulary.is_transparent(step));
                let steps = path.steps.iter().copied().chain([step]).collect();
                paths.push(Path { steps, price: path.price + price, opaque, end });
            }
        }
        paths
    }
}
