//! Which relations depend on which: the order of evaluation, and what may be left out.

use super::{Program, RelationId, RuleId};

/// Relations that depend on each other, with their rules.
#[derive(Clone, Debug)]
pub(crate) struct Stratum {
    pub(crate) relations: Vec<RelationId>,
    pub(crate) rules: Vec<RuleId>,
}

/// For each relation, whether it is one of `roots` or one of them depends on it.
pub(crate) fn needed(program: &Program, roots: impl IntoIterator<Item = RelationId>) -> Vec<bool> {
    let dependencies = dependencies(program);
    let mut needed = vec![false; program.relations.len()];
    let mut pending: Vec<usize> = roots.into_iter().map(RelationId::index).collect();
    while let Some(relation) = pending.pop() {
        if !std::mem::replace(&mut needed[relation], true) {
            pending.extend(&dependencies[relation]);
        }
    }
    needed
}

/// The strata of all relations, by longest distance from a source and then by name, as Soufflé runs
/// them.
pub(crate) fn strata(program: &Program) -> Vec<Stratum> {
    let dependencies = dependencies(program);
    let components = components(&dependencies);
    let mut component_of = vec![0; dependencies.len()];
    let mut strata = Vec::with_capacity(components.len());
    let mut depths: Vec<usize> = Vec::with_capacity(components.len());
    for (index, mut members) in components.into_iter().enumerate() {
        members.sort_unstable();
        members.iter().for_each(|&member| component_of[member] = index);
        let below = members
            .iter()
            .flat_map(|&member| &dependencies[member])
            .map(|&other| component_of[other]);
        depths.push(
            below.filter(|&other| other != index).map(|other| depths[other] + 1).max().unwrap_or(0),
        );
        strata.push(Stratum {
            relations: members.into_iter().map(RelationId::new).collect(),
            rules: Vec::new(),
        });
    }
    for (index, rule) in program.rules.iter().enumerate() {
        strata[component_of[rule.head.relation.index()]].rules.push(RuleId::new(index));
    }
    strata.sort_by_cached_key(|stratum| {
        let name = stratum.relations.iter().map(|&id| &program.relation(id).name).min();
        (depths[component_of[stratum.relations[0].index()]], name)
    });
    strata
}

fn dependencies(program: &Program) -> Vec<Vec<usize>> {
    let mut dependencies = vec![Vec::new(); program.relations.len()];
    for rule in &program.rules {
        let of_head = &mut dependencies[rule.head.relation.index()];
        for literal in &rule.body {
            literal.visit_atoms(&mut |atom, _| of_head.push(atom.relation.index()));
        }
    }
    dependencies
}

/// Tarjan's strongly connected components, each after those that it reaches. The search keeps its
/// own stack, since a chain of relations may be of any length.
pub(crate) fn components(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    // An open node's number is one more than its position in `open`.
    let mut lowest = vec![UNSEEN; successors.len()];
    let mut open = Vec::new();
    let mut components = Vec::new();
    let mut path: Vec<(usize, usize, usize)> = Vec::new();
    for root in 0..successors.len() {
        if lowest[root] != UNSEEN {
            continue;
        }
        open.push(root);
        lowest[root] = open.len();
        path.push((root, open.len(), 0));
        while let Some(&mut (node, number, ref mut edge)) = path.last_mut() {
            match successors[node].get(*edge) {
                Some(&next) if lowest[next] == UNSEEN => {
                    open.push(next);
                    lowest[next] = open.len();
                    path.push((next, open.len(), 0));
                }
                Some(&next) => {
                    lowest[node] = lowest[node].min(lowest[next]);
                    *edge += 1;
                }
                None => {
                    path.pop();
                    if lowest[node] == number {
                        let members = open.split_off(number - 1);
                        members.iter().for_each(|&member| lowest[member] = DONE);
                        components.push(members);
                    }
                }
            }
        }
    }
    components
}
