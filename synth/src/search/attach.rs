//! Adds a cover to a pattern, opening the scopes that the mention's groups stand for.

use super::cover::{Cover, Leaf};
use super::state::{Covered, Site, State};
use crate::pattern::{Mode, Pattern, ScopeId, Test, VarId};
use crate::sentence::{GroupId, MentionId, Quantifier};
use crate::vocabulary::Vocabulary;

impl State {
    pub(super) fn skipping(&self, id: MentionId) -> Self {
        let mut state = self.clone();
        state.cost += self.parse.mentions[id.0].weight;
        state.covered.push(None);
        state
    }

    /// `None` if the cover does not fit the scopes: it would count nothing, say.
    pub(super) fn covering(
        &self,
        id: MentionId,
        cover: &Cover,
        vocabulary: &Vocabulary,
    ) -> Option<Self> {
        let (base, unopened) = self.base(id, cover.from)?;
        let mut builder = Builder {
            state: self.clone(),
            vocabulary,
            id,
            unopened,
            scope: base,
            outside: None,
            ranging: None,
        };
        let covered = builder.build(cover)?;
        let mut state = builder.state;
        state.covered.push(Some(covered));
        state.cost += cover.cost;
        Some(state)
    }

    /// The scope in which the mention starts, and those of its groups that have no scope yet.
    fn base(&self, id: MentionId, from: Site) -> Option<(ScopeId, &[GroupId])> {
        let groups = &self.parse.mentions[id.0].groups;
        let mut opened = groups
            .iter()
            .enumerate()
            .rev()
            .filter_map(|(at, &group)| Some((at, self.pattern.scope_of(group)?)));
        let Some((at, scope)) = opened.next() else {
            return Some((from.scope, groups));
        };
        let is_any = self.pattern.scope(scope).mode == Mode::Any;
        let base =
            if !is_any && self.pattern.encloses(scope, from.scope) { from.scope } else { scope };
        // The branches of one scope speak of one variable.
        let is_apart = is_any && subject(&self.pattern, scope) != Some(from.var);
        (self.pattern.is_visible(from.var, base) && !is_apart).then_some((base, &groups[at + 1..]))
    }
}

fn subject(pattern: &Pattern, scope: ScopeId) -> Option<VarId> {
    pattern
        .conditions
        .iter()
        .find(|condition| condition.test == Test::Scope(scope))
        .map(|condition| condition.var)
}

struct Builder<'a> {
    state: State,
    vocabulary: &'a Vocabulary,
    id: MentionId,
    unopened: &'a [GroupId],
    scope: ScopeId,
    /// The scope around the alternatives of one word, if the mention is one of them.
    outside: Option<ScopeId>,
    /// A scope that was just opened to count or to range over a variable that is yet to come.
    ranging: Option<(ScopeId, GroupId)>,
}

impl Builder<'_> {
    fn build(&mut self, cover: &Cover) -> Option<Covered> {
        let from = cover.from.var;
        let is_active = matches!(cover.leaf, Leaf::Act(_, step) if !step.backward);
        let is_single = cover.path.opaque == 0
            && match cover.leaf {
                Leaf::Edge(step) => self.vocabulary.is_single(step),
                Leaf::Test(_) => true,
                _ => false,
            };
        // "Compares two strings" counts the operands of one comparison.
        let is_remote_deed = cover.is_verb && cover.path.opaque > 0;
        let waits = |quantifier| match quantifier {
            Quantifier::Count(..) => is_active,
            Quantifier::All => is_active && !is_remote_deed,
            _ => false,
        };
        self.open_groups(from, waits, is_single);
        // What "only throws" has nothing else in the place where it throws.
        let (first, rest) =
            cover.path.steps.split_at(usize::from(is_remote_deed && self.is_opening_all()));
        let (start, _) =
            self.state.walk(Site { var: from, scope: self.scope }, first, self.vocabulary);
        if !first.is_empty() {
            self.range_over(start)?;
        }
        let (end, owner) =
            self.state.walk(Site { var: start, scope: self.scope }, rest, self.vocabulary);
        let outer = self.scope;
        let (var, far) = match &cover.leaf {
            Leaf::Nothing => (end, None),
            Leaf::Test(test) => {
                if self.is_last_of_all() {
                    self.range_over(owner)?;
                }
                self.require(end, test.clone())?;
                if matches!(test, Test::Kind(_) | Test::Has(_)) {
                    (end, Some(owner))
                } else {
                    (owner, Some(end))
                }
            }
            Leaf::Itself(test) => {
                self.require(end, test.clone())?;
                self.keep_apart(owner, test);
                (owner, Some(end))
            }
            Leaf::Edge(step) => (self.follow(end, *step), Some(end)),
            Leaf::Trait(step) => match self.state.pattern.variable(end).source {
                // In "takes a string as a parameter", the way here has said it.
                Some((source, way))
                    if way == step.reversed()
                        && self.state.pattern.variable(end).scope == self.scope =>
                {
                    (end, Some(source))
                }
                _ => (end, Some(self.follow(end, *step))),
            },
            Leaf::Act(kind, step) if step.backward => {
                let act = self.follow(end, *step);
                self.require(act, Test::Kind(*kind))?;
                (act, Some(end))
            }
            Leaf::Act(kind, step) => {
                self.require(end, Test::Kind(*kind))?;
                self.open_groups(end, |_| false, self.vocabulary.is_single(*step));
                (self.follow(end, *step), Some(end))
            }
        };
        let is_role = matches!(cover.leaf, Leaf::Edge(_) | Leaf::Act(..));
        self.range_over(if is_role && !self.is_reached_transparently(var) { var } else { owner })?;

        // What follows "int or long" is about both.
        let shared = self.outside.filter(|_| cover.path.opaque == 0 && !is_role);
        let site =
            shared.map_or(Site { var, scope: self.scope }, |scope| Site { var: from, scope });
        Some(Covered {
            site,
            far: far
                .filter(|&far| far != var && shared.is_none())
                .map(|var| Site { var, scope: if is_active { outer } else { self.scope } }),
            is_role: is_role && !matches!(cover.leaf, Leaf::Act(_, step) if step.backward),
            focus: match cover.leaf {
                Leaf::Test(Test::Has(attribute)) if shared.is_none() => Some(attribute),
                _ => None,
            },
            matched: match cover.leaf {
                Leaf::Test(Test::Text(attribute, ..)) => Some(attribute),
                _ => None,
            },
            path: cover.path.steps.clone(),
            is_overruled: cover.is_overruled,
        })
    }

    /// To compare a variable with itself takes two operands, not one operand twice.
    fn keep_apart(&mut self, owner: VarId, test: &Test) {
        let (&Test::Same(mut other) | &Test::Join(_, mut other)) = test else {
            return;
        };
        let source = |var| self.state.pattern.variable(var).source;
        while let Some((before, _)) = source(other).filter(|_| self.is_reached_transparently(other))
        {
            other = before;
        }
        if owner != other && source(owner) == source(other) {
            self.state.pattern.require(self.scope, owner, Test::Other(other));
        }
    }

    fn is_reached_transparently(&self, var: VarId) -> bool {
        let source = self.state.pattern.variable(var).source;
        source.is_some_and(|(_, step)| self.vocabulary.is_transparent(step))
    }

    fn follow(&mut self, from: VarId, step: crate::vocabulary::Step) -> VarId {
        self.state.pattern.follow(self.scope, from, step, self.vocabulary)
    }

    fn require(&mut self, var: VarId, test: Test) -> Option<()> {
        if let Test::Join(_, other) | Test::Same(other) | Test::Other(other) = test
            && !self.state.pattern.is_visible(other, self.scope)
        {
            return None;
        }
        self.state.pattern.require(self.scope, var, test);
        Some(())
    }

    /// Opens the groups up to the first that is to `wait`. *All* of one thing is just that thing.
    fn open_groups(&mut self, var: VarId, wait: impl Fn(Quantifier) -> bool, is_single: bool) {
        while let Some((&group, rest)) = self.unopened.split_first() {
            let quantifier = self.state.parse.groups[group.0].quantifier;
            if wait(quantifier) {
                return;
            }
            self.unopened = rest;
            let mode = match quantifier {
                Quantifier::Not => Mode::Not,
                Quantifier::Count(op, amount) => Mode::Count(var, op, amount),
                Quantifier::All if !is_single => Mode::All,
                Quantifier::Any => Mode::Any,
                Quantifier::All | Quantifier::Branch => Mode::Exists,
            };
            if quantifier == Quantifier::Branch && rest.is_empty() && self.is_one_word(group) {
                self.outside = Some(self.state.pattern.scope(self.scope).parent);
            }
            self.scope = self.state.pattern.open(self.scope, var, mode, Some(group));
            if matches!(mode, Mode::Count(..) | Mode::All) {
                self.ranging = Some((self.scope, group));
            }
        }
    }

    fn is_one_word(&self, group: GroupId) -> bool {
        self.state.parse.mentions.iter().filter(|mention| mention.groups.contains(&group)).count()
            == 1
    }

    fn is_opening_all(&self) -> bool {
        self.ranging.is_some_and(|(scope, _)| self.state.pattern.scope(scope).mode == Mode::All)
    }

    /// In "with only literals", all that the path reaches is to pass the test.
    fn is_last_of_all(&self) -> bool {
        self.is_opening_all()
            && self
                .ranging
                .is_some_and(|(_, group)| self.state.parse.groups[group.0].last == self.id)
    }

    /// Gives the scope that was opened for it the variable to count or to range over.
    fn range_over(&mut self, var: VarId) -> Option<()> {
        let Some((scope, group)) = self.ranging.take() else {
            return Some(());
        };
        let pattern = &mut self.state.pattern;
        if pattern.variable(var).scope != scope {
            return None;
        }
        match pattern.scope(scope).mode {
            Mode::Count(_, op, amount) => pattern.set_mode(scope, Mode::Count(var, op, amount)),
            _ => self.scope = pattern.open(scope, var, Mode::Then, Some(group)),
        }
        Some(())
    }
}
