//! Stage three, *candidate selection*, blended with refinement as a best-first search.
//!
//! A query waits in the queue under the lowest cost that any refinement of it can have. So the
//! first one that fits the examples is the best, which is the paper's early stop. To bound the
//! work, only so many queries are refined at each stage; if that leaves none that fits, the search
//! starts again with a wider beam.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::RangeInclusive;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use squid_dl_facts::Value;

use super::Space;
use super::activated::HALF;
use super::cover::Cover;
use super::matcher::Matcher;
use super::separate::Refinement;
use super::state::State;
use crate::pattern::MAX_VARIABLES;
use crate::ranking::{self, Cost};
use crate::sentence::{Mention, Sense};
use crate::{Failure, Ranking, Statistics};

/// Longer paths and dearer refinements are looked for only when the queue has come to their price.
const COVER_TIERS: &[RangeInclusive<Cost>] = &[0..=2, 3..=6, 7..=10, 11..=ranking::PATH_PRICE];
const REFINEMENT_TIERS: &[RangeInclusive<Cost>] = &[
    0..=9,
    10..=15,
    16..=ranking::LITERAL - 1,
    ranking::LITERAL..=ranking::LITERAL + 6,
    ranking::LITERAL + 7..=255,
];
const WIDENING: usize = 8;
/// Refining by the examples alone costs far more than by a mention, so its beam is narrower.
const SEPARATION_SHARE: usize = 16;
/// One refinement in a row may exclude nothing, for each so many places in the beam.
const STALL_SHARE: usize = 24;
/// Matching negatives are counted up to this number, to see whether a refinement helps.
const MAX_COUNTED: usize = 4096;
const MAX_CANDIDATES: usize = 12;
/// Stops a search with no pruning before it takes the machine's memory.
const MAX_QUEUE: usize = 1_000_000;

pub(super) fn select(
    space: &Space,
    starts: &[State],
    statistics: &mut Statistics,
) -> Result<Vec<State>, Failure> {
    let options = space.options;
    let mut width = if options.bounded_refinement { options.beam } else { usize::MAX };
    let mut may_be_impossible = true;
    loop {
        let mut selection = Selection::new(space, width, statistics, &mut may_be_impossible);
        starts
            .iter()
            .for_each(|start| selection.push(start.cost, &Rc::new(start.clone()), Move::Stay));
        selection.run()?;
        let Selection { mut candidates, is_narrowed, queue, .. } = selection;
        statistics.exhaustive = !is_narrowed && !space.sets.overflowed.get();
        if options.ranking == Ranking::Coverage {
            candidates.sort_by_cached_key(|state| (state.lost(), state.pattern.key()));
        }
        if !candidates.is_empty() {
            return Ok(candidates);
        } else if !is_narrowed || queue.len() > MAX_QUEUE {
            return Err(Failure::Bounds {
                multiplicity: options.multiplicity,
                max_size: options.max_size,
            });
        }
        width = width.saturating_mul(WIDENING);
    }
}

/// Small numbers as they are, and others rounded down to a power of two.
fn roughly(count: usize) -> usize {
    if count < 4 { count } else { 1 << count.ilog2() }
}

/// As many negatives as a mask has room for, from all over the list.
fn sample(negatives: &[Value]) -> Rc<[Value]> {
    negatives.iter().copied().step_by(negatives.len().div_ceil(HALF)).collect()
}

/// Whether one more guess can make `state` tie with `best`.
fn may_tie(state: &State, best: &State) -> bool {
    state.refinements + 1 == best.refinements
        && state.cost - state.guessed == best.cost - best.guessed
}

/// What to do to a state when its turn comes. Most never get a turn, so they are never built.
enum Move {
    Stay,
    Skip,
    Cover(Cover),
    Refine(Refinement),
    /// Look for the covers of this tier.
    Covers(usize),
    /// Look for the refinements of this tier, to exclude these negatives.
    Refinements(usize, Rc<[Value]>),
}

/// The queries that share a beam.
#[derive(PartialEq, Eq, Hash)]
enum Stage {
    /// A reading of the sentence, told by its cost, and the mentions dealt with.
    Covering(Cost, usize),
    /// The refinements made, and the negatives that still match.
    Separating(usize, usize),
}

struct Selection<'a> {
    space: &'a Space<'a>,
    statistics: &'a mut Statistics,
    may_be_impossible: &'a mut bool,
    width: usize,
    /// The lowest cost first, and then in the order of arrival.
    queue: BinaryHeap<Reverse<(Cost, usize)>>,
    moves: Vec<Option<(Rc<State>, Move)>>,
    /// For each reading, the least that the mentions from each position on can cost.
    floors: HashMap<*const crate::sentence::Parse, Vec<Cost>>,
    taken: HashMap<Stage, usize>,
    seen: HashSet<String>,
    is_narrowed: bool,
    candidates: Vec<State>,
}

impl<'a> Selection<'a> {
    fn new(
        space: &'a Space<'a>,
        width: usize,
        statistics: &'a mut Statistics,
        may_be_impossible: &'a mut bool,
    ) -> Self {
        Self {
            space,
            statistics,
            may_be_impossible,
            width,
            queue: BinaryHeap::new(),
            moves: Vec::new(),
            floors: HashMap::default(),
            taken: HashMap::default(),
            seen: HashSet::default(),
            is_narrowed: false,
            candidates: Vec::new(),
        }
    }

    /// Queues a move after which the state will cost at least `cost`.
    fn push(&mut self, cost: Cost, state: &Rc<State>, next: Move) {
        let dealt_with = state.covered.len()
            + usize::from(matches!(next, Move::Skip | Move::Cover(_) | Move::Covers(_)));
        let floors = self.floors.entry(Rc::as_ptr(&state.parse)).or_insert_with(|| {
            let least = state
                .parse
                .mentions
                .iter()
                .map(|mention| self.space.least_cost(mention, state.parse.groups.is_empty()));
            least.collect()
        });
        let floor: Cost = floors.iter().skip(dealt_with).sum();
        self.queue.push(Reverse((cost + floor, self.moves.len())));
        self.moves.push(Some((Rc::clone(state), next)));
    }

    fn run(&mut self) -> Result<(), Failure> {
        let options = self.space.options;
        let margin = if options.ranking == Ranking::Coverage {
            ranking::PATH_PRICE
        } else {
            ranking::MARGIN
        };
        while let Some(Reverse((bound, position))) = self.queue.pop() {
            let best = self.candidates.first();
            let reach = |best: &State| {
                best.cost + margin.max(Cost::from(best.refinements > 0) * ranking::GUESS_MARGIN)
            };
            if best.is_some_and(|best| bound > reach(best))
                || self.candidates.len() >= MAX_CANDIDATES
            {
                break;
            }
            match options.check_limits(self.space.began) {
                Err(Failure::Timeout(_)) if best.is_some() => break,
                other => other?,
            }
            if self.queue.len() > MAX_QUEUE {
                self.is_narrowed = true;
                break;
            }
            let Some((state, next)) = self.moves[position].take() else {
                continue;
            };
            match next {
                // A runner-up is not worth the search for conditions that the sentence does not give.
                Move::Refinements(..)
                    if best.is_some_and(|best| bound > best.cost && !may_tie(&state, best)) => {}
                Move::Refinements(tier, negatives) => {
                    if tier > 0 && best.is_none() && std::mem::take(self.may_be_impossible) {
                        self.space.check_distinguishable(&state)?;
                    }
                    self.offer_refinements(&state, tier, negatives);
                }
                Move::Covers(tier) => self.offer_covers(&state, tier),
                next => self.advance(&state, next),
            }
        }
        Ok(())
    }

    fn advance(&mut self, from: &State, next: Move) {
        let vocabulary = self.space.vocabulary();
        let state = match (next, from.next_mention()) {
            (Move::Skip, Some(mention)) => Some(from.skipping(mention)),
            (Move::Cover(cover), Some(mention)) => from.covering(mention, &cover, vocabulary),
            (Move::Refine(refinement), _) => Some(from.refined(&refinement, vocabulary)),
            _ => Some(from.clone()),
        };
        let Some(state) = state.filter(|state| self.space.is_within_bounds(state)) else {
            return;
        };
        self.statistics.explored += 1;
        let is_refinable = self.space.is_refinable(&state);
        match state.next_mention() {
            _ if !is_refinable && self.space.options.bounded_refinement => {}
            Some(mention) => {
                self.statistics.count(state.pattern.size(), false);
                if self.enter(Stage::Covering(state.parse.cost, mention.0), self.width) {
                    let state = Rc::new(state);
                    self.push(state.cost + ranking::MENTIONED, &state, Move::Covers(0));
                    self.push(
                        state.cost + state.parse.mentions[mention.0].weight,
                        &state,
                        Move::Skip,
                    );
                }
            }
            None if is_refinable && self.seen.insert(state.pattern.key()) => self.judge(state),
            None => {}
        }
    }

    /// Takes a query that has dealt with the whole sentence as a candidate, or has it refined.
    fn judge(&mut self, mut state: State) {
        let matcher = Matcher::finished(self.space.graph, &state.pattern);
        let negatives = self.space.negatives_for(&state.pattern);
        let matched = negatives.iter().copied().filter(|&entity| matcher.matches(entity));
        let negatives: Vec<Value> = matched.take(MAX_COUNTED).collect();
        self.statistics.count(state.pattern.size(), negatives.is_empty());
        let (before, stalls) = state.stalled;
        let is_stalled = negatives.len() == before && before < MAX_COUNTED;
        state.stalled = (negatives.len(), if is_stalled { stalls + 1 } else { 0 });
        if negatives.is_empty() {
            self.candidates.push(state);
        } else if state.stalled.1 > self.width / STALL_SHARE {
            self.is_narrowed = true;
        } else if self.enter(
            Stage::Separating(state.refinements, roughly(negatives.len())),
            self.width.div_ceil(SEPARATION_SHARE),
        ) {
            self.push(
                state.cost + self.space.least_refinement(),
                &Rc::new(state),
                Move::Refinements(0, sample(&negatives)),
            );
        }
    }

    /// Whether the beam of `stage` has room for one more.
    fn enter(&mut self, stage: Stage, width: usize) -> bool {
        let taken = self.taken.entry(stage).or_default();
        *taken += 1;
        self.is_narrowed |= *taken > width;
        *taken <= width
    }

    fn offer_covers(&mut self, state: &Rc<State>, tier: usize) {
        let Some(mention) = state.next_mention() else {
            return;
        };
        let mut covers = self.space.covers(state, mention, COVER_TIERS[tier].clone());
        covers.sort_by_key(|cover| cover.cost);
        self.is_narrowed |= covers.len() > self.width;
        for cover in covers.into_iter().take(self.width) {
            self.push(state.cost + cover.cost, state, Move::Cover(cover));
        }
        let least = COVER_TIERS.get(tier + 1).map(|prices| prices.start() + ranking::MENTIONED);
        if let Some(least) = least.filter(|&least| least <= state.parse.mentions[mention.0].weight)
        {
            self.push(state.cost + least, state, Move::Covers(tier + 1));
        }
    }

    fn offer_refinements(&mut self, state: &Rc<State>, tier: usize, negatives: Rc<[Value]>) {
        let least = self.space.least_refinement();
        let bound = |refinement: &Refinement| {
            refinement.price + if refinement.remaining > 0 { least } else { 0 }
        };
        let mut refinements =
            self.space.refinements(state, &negatives, REFINEMENT_TIERS[tier].clone());
        refinements.sort_by_key(|refinement| (refinement.remaining, refinement.price));
        self.is_narrowed |= refinements.len() > self.width;
        for refinement in refinements.into_iter().take(self.width) {
            self.push(state.cost + bound(&refinement), state, Move::Refine(refinement));
        }
        if let Some(prices) = REFINEMENT_TIERS.get(tier + 1) {
            self.push(state.cost + prices.start(), state, Move::Refinements(tier + 1, negatives));
        }
    }
}

impl Space<'_> {
    /// The paper's test: whether the query still holds every positive.
    pub(super) fn is_refinable(&self, state: &State) -> bool {
        let matcher =
            Matcher::new(self.graph, &state.pattern, &state.parse.groups, state.covered.len());
        self.groups.iter().all(|group| group.iter().any(|&entity| matcher.matches(entity)))
    }

    fn is_within_bounds(&self, state: &State) -> bool {
        state.pattern.size() <= self.options.max_size
            && state.pattern.vars().len() <= MAX_VARIABLES
            && state.multiplicity() <= self.options.multiplicity
    }

    /// The least that `mention` can add to a query's cost. One that the reduced representation
    /// cannot cover costs its weight, which gives the paper's upper bound on coverage.
    fn least_cost(&self, mention: &Mention, needs_witness: bool) -> Cost {
        let is_possible = |sense: &Sense| match sense {
            _ if !needs_witness || !self.options.reduction => true,
            Sense::Value(value) => self.occurs(&value.text),
            other => other.concepts().into_iter().all(|concept| !self.graph.is_empty(concept)),
        };
        let possible = mention.senses.iter().filter(|(sense, _)| is_possible(sense));
        possible.map(|(_, cost)| cost + ranking::MENTIONED).fold(mention.weight, Cost::min)
    }

    /// Whether any text of the database holds `text`, in any letter case.
    fn occurs(&self, text: &str) -> bool {
        let holds = |symbol: &[u8]| {
            symbol.windows(text.len()).any(|part| part.eq_ignore_ascii_case(text.as_bytes()))
        };
        text.is_empty() || self.graph.database.symbols().iter().any(holds)
    }

    fn least_refinement(&self) -> Cost {
        let steps = self.reduced.steps.first().map(|&(_, price)| price);
        let kinds = self.reduced.kinds.first().map(|&(_, price)| price);
        steps.into_iter().chain(kinds).fold(ranking::INEQUALITY, Cost::min)
    }
}
