//! The semi-naive versions of a recursive rule, and when each must run or be planned again.

use crate::plan::{Member, Plan, Query, Source};
use crate::store::{Age, Growing};

/// A rule with one of its atoms reading only the new rows.
pub(super) struct Version {
    pub(super) query: Query,
    pub(super) role: Role,
    /// The relation of that atom.
    source: Member,
    /// The relations of the growing atoms before it.
    earlier: Vec<Member>,
    planned: Option<Planned>,
    plans: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Derive(Member),
    /// Deletes the new rows that are dominated.
    Reject(Member),
    /// Deletes the rows that new rows dominate.
    Erase(Member),
}

impl Role {
    pub(super) fn member(self) -> Member {
        let (Self::Derive(member) | Self::Reject(member) | Self::Erase(member)) = self;
        member
    }
}

struct Planned {
    plan: Plan,
    round: u32,
    /// The size of each growing goal at that time.
    sizes: Vec<usize>,
}

/// Sizes below this are all alike to the planner.
const SMALL: usize = 32;
/// From this size on, planning costs little against a round, and follows the sizes more closely.
const LARGE: usize = 8192;

impl Version {
    pub(super) fn all(query: &Query, head: Member, derives: bool) -> Vec<Self> {
        let growing = query
            .body
            .goals
            .iter()
            .enumerate()
            .filter_map(|(goal, atom)| Some((goal, atom.member()?)));
        let mut earlier = Vec::new();
        let version = |(goal, source): (usize, Member)| {
            let mut query = query.clone();
            query.body.goals[goal].source = Source::Growing(source, Age::New);
            let role = match goal {
                _ if derives => Role::Derive(head),
                0 => Role::Reject(head),
                _ => Role::Erase(head),
            };
            let version =
                Self { query, role, source, earlier: earlier.clone(), planned: None, plans: 0 };
            earlier.push(source);
            version
        };
        growing.map(version).collect()
    }

    /// If an earlier atom has no old row, that atom's own version finds everything that this one
    /// would.
    pub(super) fn is_due(&self, growing: &[Growing]) -> bool {
        let has_old_rows =
            |member: &Member| growing[member.0].len(Age::All) > growing[member.0].len(Age::New);
        growing[self.source.0].len(Age::New) > 0
            && self.earlier.iter().all(has_old_rows)
            && self.goal_sizes(growing).all(|len| len > 0)
    }

    /// Growth soon makes a plan stale. Shrinking does so ever more slowly, since sizes may swing
    /// for many rounds.
    pub(super) fn is_stale(&self, growing: &[Growing], round: u32) -> bool {
        let Some(planned) = &self.planned else {
            return true;
        };
        let may_shrink = round - planned.round >= self.plans / 4;
        let has_changed = |(now, &then): (usize, &usize)| {
            let factor = if now.max(then) >= LARGE { 2 } else { 4 };
            now > then * factor || (may_shrink && now * factor * 2 < then)
        };
        round / 4 > planned.round + 2 || self.sizes(growing).zip(&planned.sizes).any(has_changed)
    }

    fn sizes(&self, growing: &[Growing]) -> impl Iterator<Item = usize> {
        self.goal_sizes(growing).map(|len| len.max(SMALL))
    }

    fn goal_sizes(&self, growing: &[Growing]) -> impl Iterator<Item = usize> {
        self.query.body.goals.iter().filter_map(|goal| match goal.source {
            Source::Growing(member, age) => Some(growing[member.0].len(age)),
            Source::Frozen(_) => None,
        })
    }

    pub(super) fn current_plan(&self) -> Option<&Plan> {
        self.planned.as_ref().map(|planned| &planned.plan)
    }

    pub(super) fn plan(&self) -> &Plan {
        self.current_plan().expect("a version that is due has been planned")
    }

    pub(super) fn set_plan(&mut self, plan: Plan, round: u32, growing: &[Growing]) {
        self.plans += 1;
        self.planned = Some(Planned { plan, round, sizes: self.sizes(growing).collect() });
    }
}
