//! The values that a variable has in the matches of each example.

use squid_dl_facts::Value;

use super::Space;
use super::activated::{HALF, Mask, SetId};
use super::matcher::Matcher;
use super::state::Site;
use crate::pattern::{Pattern, ScopeId, VarId};

/// A set whose mask has a bit for each value rather than for each example, so that it also tells
/// which examples have a value that *lacks* something. Past 64 values, bits are shared.
pub(super) struct Witnesses {
    pub(super) var: VarId,
    pub(super) set: SetId,
    /// The bits of each positive group.
    pub(super) positives: Vec<Mask>,
    /// The bits of each negative that still matches.
    negatives: Vec<Mask>,
}

impl Witnesses {
    /// Whether each positive has one of the values `kept`.
    pub(super) fn keep_positives(&self, kept: Mask) -> bool {
        self.positives.iter().all(|group| group & kept != 0)
    }

    /// How many negatives have one of the values `kept`.
    pub(super) fn remaining(&self, kept: Mask) -> usize {
        self.negatives.iter().filter(|&negative| negative & kept != 0).count()
    }

    /// The tightest bounds such that each positive has a number at or above the first, and one at
    /// or below the second.
    pub(super) fn shared_range(&self, numbers: &[(i32, Mask)]) -> Option<(i32, i32)> {
        self.positives.iter().try_fold((i32::MAX, i32::MIN), |(low, high), group| {
            let own =
                || numbers.iter().filter(|(_, mask)| mask & group != 0).map(|&(number, _)| number);
            Some((low.min(own().max()?), high.max(own().min()?)))
        })
    }
}

impl Space<'_> {
    /// The values of `var`, which is in the top scope, for the positives and for `negatives`.
    pub(super) fn exact_witnesses(
        &self,
        pattern: &Pattern,
        var: VarId,
        negatives: &[Value],
    ) -> Witnesses {
        let mut members = Vec::new();
        let mut number = |examples: &mut dyn Iterator<Item = &[Value]>,
                          first_bit: usize|
         -> Vec<Mask> {
            let mut bits = (first_bit..first_bit + HALF).cycle().map(|bit| 1 << bit);
            let own_bits = |roots| {
                let start = members.len();
                members
                    .extend(self.values_in_matches(pattern, var, roots).into_iter().zip(&mut bits));
                members[start..].iter().fold(0, |all, (_, bit)| all | bit)
            };
            examples.take(HALF).map(own_bits).collect()
        };
        let positives = number(&mut self.groups.iter().map(Vec::as_slice), 0);
        let negatives = number(&mut negatives.chunks(1), HALF);
        Witnesses {
            var,
            set: self.sets.intern(pattern.variable(var).sort, members),
            positives,
            negatives,
        }
    }

    fn values_in_matches(&self, pattern: &Pattern, var: VarId, roots: &[Value]) -> Vec<Value> {
        let mut matcher = Matcher::finished(self.graph, pattern);
        let mut values = Vec::new();
        for &root in roots {
            let start = self.sets.intern(self.sort, vec![(root, 1)]);
            let possible =
                self.sets.get(self.reach(pattern, start, Site { var, scope: ScopeId::TOP }, true));
            values.extend(possible.members.iter().map(|&(value, _)| value).filter(|&value| {
                matcher.pin(var, value);
                matcher.matches(root)
            }));
        }
        values
    }
}
