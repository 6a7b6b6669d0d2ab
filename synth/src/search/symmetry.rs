//! Proves that no query exists, by a symmetry of the facts that takes a positive to a negative.
//!
//! Entities are coloured by their kinds and values, and then again and again by their neighbours'
//! colours. Equal colours are only a suspicion, since a cyclic query may still tell them apart, so
//! the colouring is then split until it names the symmetry.

use std::collections::BTreeMap;

use foldhash::HashMap;
use squid_dl_facts::Value;

use super::Space;
use super::matcher::passes;
use super::state::State;
use crate::Failure;
use crate::vocabulary::{ConceptId, Shape, Sort, Step};

type Colour = usize;

/// The entities that the examples reach, by position.
struct Structure {
    colours: Vec<Colour>,
    /// For each entity, the number of each step and where it leads.
    neighbours: Vec<Vec<(usize, usize)>>,
}

impl Space<'_> {
    /// Fails if some group has no positive of the kind that `state` seeks without a negative twin.
    pub(super) fn check_distinguishable(&self, state: &State) -> Result<(), Failure> {
        let Some(entities) = &self.reduced.activated else {
            return Ok(());
        };
        let positions: HashMap<(Sort, Value), usize> = entities.iter().copied().zip(0..).collect();
        let structure = self.structure(entities, &positions, state);
        let twin = |positive: Value| {
            let from = *positions.get(&(self.sort, positive))?;
            let is_twin = |&negative: &Value| {
                positions.get(&(self.sort, negative)).is_some_and(|&to| structure.maps(from, to))
            };
            Some((positive, self.negatives.iter().copied().find(is_twin)?))
        };
        let kind = state.pattern.conditions.first();
        for group in self.groups {
            let sought = group
                .iter()
                .filter(|&&entity| kind.is_none_or(|kind| passes(self.graph, entity, &kind.test)));
            let twins: Option<Vec<_>> = sought.map(|&positive| twin(positive)).collect();
            if let Some(&(positive, negative)) = twins.as_ref().and_then(|twins| twins.first()) {
                return Err(Failure::Indistinguishable { positive, negative });
            }
        }
        Ok(())
    }

    /// All that a query may use: the reduced representation, and what the sentence mentions.
    fn structure(
        &self,
        entities: &[(Sort, Value)],
        positions: &HashMap<(Sort, Value), usize>,
        state: &State,
    ) -> Structure {
        let (mut concepts, others) = self.reduced.concepts();
        concepts.extend(others);
        let senses = state.parse.mentions.iter().flat_map(|mention| &mention.senses);
        concepts.extend(senses.flat_map(|(sense, _)| sense.concepts()));
        let (edges, labels): (Vec<ConceptId>, Vec<ConceptId>) =
            concepts.into_iter().partition(|&id| self.vocabulary()[id].shape == Shape::Edge);
        let steps: Vec<Step> = edges
            .into_iter()
            .flat_map(|edge| [false, true].map(|backward| Step { edge, backward }))
            .collect();

        let mut labelled = Vec::new();
        let mut neighbours = Vec::new();
        for &(sort, entity) in entities {
            let mut label: Vec<(usize, Value)> = Vec::new();
            for &id in labels.iter().filter(|&&id| self.vocabulary()[id].sorts[0] == sort) {
                label
                    .extend(self.graph.values(entity, id).iter().map(|&value| (id.index(), value)));
            }
            let mut near = Vec::new();
            for (number, &step) in steps
                .iter()
                .enumerate()
                .filter(|(_, step)| self.vocabulary().ends(**step).0 == sort)
            {
                for &target in self.graph.targets(entity, step).iter() {
                    match positions.get(&(self.vocabulary().ends(step).1, target)) {
                        Some(&position) => near.push((number, position)),
                        // What lies outside must stay in its place.
                        None => label.push((self.vocabulary().len() + number, target)),
                    }
                }
            }
            labelled.push((sort, label));
            neighbours.push(near);
        }
        let mut structure = Structure { colours: Vec::new(), neighbours };
        structure.colours = structure.refine(number_alike(labelled));
        structure
    }
}

/// Gives equal items equal numbers, from zero.
fn number_alike<T: Ord>(items: Vec<T>) -> Vec<Colour> {
    let mut numbers = BTreeMap::new();
    let number = |item| {
        let next = numbers.len();
        *numbers.entry(item).or_insert(next)
    };
    items.into_iter().map(number).collect()
}

impl Structure {
    /// Splits colours until neighbours tell no more. `colours` may hold several copies in a row.
    fn refine(&self, mut colours: Vec<Colour>) -> Vec<Colour> {
        let size = self.neighbours.len();
        loop {
            let signature = |position: usize| {
                let copy = position - position % size;
                let near = self.neighbours[position % size].iter();
                let mut near: Vec<_> =
                    near.map(|&(step, target)| (step, colours[copy + target])).collect();
                near.sort_unstable();
                (colours[position], near)
            };
            let refined = number_alike((0..colours.len()).map(signature).collect());
            if refined == colours {
                return colours;
            }
            colours = refined;
        }
    }

    /// Whether a symmetry that takes `from` to `to` is found, with no backtracking.
    fn maps(&self, from: usize, to: usize) -> bool {
        let size = self.colours.len();
        if self.colours[from] != self.colours[to] {
            return false;
        }
        let mut colours = self.colours.repeat(2);
        let mut pair = (from, to);
        loop {
            (colours[pair.0], colours[size + pair.1]) = (2 * size, 2 * size);
            colours = self.refine(colours);
            let mut classes: BTreeMap<Colour, [Vec<usize>; 2]> = BTreeMap::new();
            for (position, &colour) in colours.iter().enumerate() {
                classes.entry(colour).or_default()[position / size].push(position % size);
            }
            if classes.values().any(|[left, right]| left.len() != right.len()) {
                return false;
            }
            // Where both copies have the same entities in a class, they can stay in their places.
            match classes.values().find(|[left, right]| left.len() > 1 && left != right) {
                Some([left, right]) => pair = (left[0], right[0]),
                None => return true,
            }
        }
    }
}
