//! A refinable query: a pattern, and how it accounts for the mentions so far.

use std::rc::Rc;

use smallvec::SmallVec;

use crate::pattern::{Pattern, ScopeId, Test, VarId};
use crate::ranking::{self, Cost};
use crate::sentence::{MentionId, Parse};
use crate::vocabulary::{ConceptId, Step, Vocabulary};

/// A place in a pattern where conditions can be added.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Site {
    pub(super) var: VarId,
    pub(super) scope: ScopeId,
}

impl Site {
    pub(super) const ROOT: Self = Self { var: VarId::ROOT, scope: ScopeId::TOP };
}

/// Where a mention ended up.
#[derive(Clone, Debug)]
pub(super) struct Covered {
    /// What it stands for.
    pub(super) site: Site,
    /// The other end of its edge.
    pub(super) far: Option<Site>,
    /// Whether it leads to something that its object is to describe.
    pub(super) is_role: bool,
    /// The attribute that it names, which a value after it belongs to.
    pub(super) focus: Option<ConceptId>,
    /// The attribute that it matched, if it is a value.
    pub(super) matched: Option<ConceptId>,
    /// The edges from its anchor.
    pub(super) path: SmallVec<[Step; ranking::PATH_LENGTH]>,
    /// Whether the examples made it match otherwise than the sentence says.
    pub(super) is_overruled: bool,
}

#[derive(Clone)]
pub(crate) struct State {
    pub(crate) parse: Rc<Parse>,
    pub(crate) pattern: Pattern,
    /// One for each mention that has been dealt with, empty if it was left out.
    pub(super) covered: Vec<Option<Covered>>,
    /// The concepts that are used with no mention, once for each use.
    pub(super) unasked: Vec<ConceptId>,
    /// The texts and numbers that come from the examples alone.
    pub(crate) invented: Vec<Test>,
    /// How many conditions were added only to exclude negatives.
    pub(super) refinements: usize,
    /// How many negatives matched before the last of them, and how many of them in a row have
    /// excluded none.
    pub(super) stalled: (usize, usize),
    /// Their part of the cost.
    pub(super) guessed: Cost,
    pub(crate) cost: Cost,
}

impl State {
    pub(super) fn new(parse: Rc<Parse>, pattern: Pattern, cost: Cost) -> Self {
        let cost = cost + parse.cost;
        Self {
            parse,
            pattern,
            covered: Vec::new(),
            unasked: Vec::new(),
            invented: Vec::new(),
            refinements: 0,
            stalled: (usize::MAX, 0),
            guessed: 0,
            cost,
        }
    }

    /// The mention to deal with next.
    pub(super) fn next_mention(&self) -> Option<MentionId> {
        (self.covered.len() < self.parse.mentions.len()).then_some(MentionId(self.covered.len()))
    }

    pub(super) fn covered(&self, mention: MentionId) -> Option<&Covered> {
        self.covered.get(mention.0)?.as_ref()
    }

    pub(crate) fn is_covered(&self, mention: MentionId) -> bool {
        self.covered(mention).is_some()
    }

    pub(crate) fn is_overruled(&self, mention: MentionId) -> bool {
        self.covered(mention).is_some_and(|covered| covered.is_overruled)
    }

    /// Whether the ranking has no good reason to prefer `best`.
    pub(crate) fn ties_with(&self, best: &Self) -> bool {
        let reads_alike = self.cost - self.guessed == best.cost - best.guessed;
        let guesses_alike = self.refinements == best.refinements
            && self.guessed <= best.guessed + ranking::GUESS_MARGIN;
        self.cost == best.cost || reads_alike && guesses_alike
    }

    /// The weight of the mentions that were left out.
    pub(crate) fn lost(&self) -> Cost {
        let mentions = self.parse.mentions.iter().zip(&self.covered);
        mentions.filter(|(_, covered)| covered.is_none()).map(|(mention, _)| mention.weight).sum()
    }

    /// Follows edges that no word asks for. Returns their end, and the last variable before the
    /// transparent edges with which they end.
    pub(super) fn walk(
        &mut self,
        from: Site,
        steps: &[Step],
        vocabulary: &Vocabulary,
    ) -> (VarId, VarId) {
        let (mut end, mut owner) = (from.var, from.var);
        for &step in steps {
            end = self.pattern.follow(from.scope, end, step, vocabulary);
            if !vocabulary.is_transparent(step) {
                self.unasked.push(step.edge);
                owner = end;
            }
        }
        (end, owner)
    }

    /// The most times that one concept is used with no mention: the paper's *k*.
    pub(super) fn multiplicity(&self) -> usize {
        let uses = |concept| self.unasked.iter().filter(|&other| other == concept).count();
        self.unasked.iter().map(uses).max().unwrap_or(0)
    }
}
