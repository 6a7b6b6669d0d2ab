//! The query graph as plain data, and in the language of Graphviz.

use serde::Serialize;
use squid_dl_facts::dot_string;

use super::reading::{Reader, comparison};
use crate::pattern::{Condition, Mode, ScopeId, Test, VarId};
use crate::vocabulary::Step;

/// The entities that a query relates.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct QueryGraph {
    /// The first is what is sought.
    pub nodes: Vec<GraphNode>,
    /// Each points as its relation does.
    pub edges: Vec<GraphEdge>,
}

/// A variable of a query.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct GraphNode {
    /// Its kind or role.
    pub label: String,
    /// What else must be true of it, in English.
    pub constraints: Vec<String>,
    /// Whether it must not exist.
    pub negated: bool,
    /// Whether it is what is sought.
    pub target: bool,
}

/// A relation between two variables.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct GraphEdge {
    /// The position of a node.
    pub from: usize,
    /// The position of a node.
    pub to: usize,
    /// The relation, after any amount or *or*.
    pub label: String,
    /// Whether it must not hold.
    pub negated: bool,
}

pub(super) fn graph(reader: &Reader) -> QueryGraph {
    let pattern = reader.pattern;
    let node = |var| GraphNode {
        label: reader.noun(var),
        constraints: Vec::new(),
        negated: is_negated(reader, pattern.variable(var).scope),
        target: var == VarId::ROOT,
    };
    let mut graph = QueryGraph { nodes: pattern.vars().map(node).collect(), edges: Vec::new() };
    graph.add_scope(reader, ScopeId::TOP);
    graph
}

fn is_negated(reader: &Reader, scope: ScopeId) -> bool {
    reader.pattern.outward(scope).filter(|&id| reader.pattern.scope(id).mode == Mode::Not).count()
        % 2
        == 1
}

/// How the scopes between a condition and its variable qualify it.
fn qualifier(reader: &Reader, condition: &Condition) -> String {
    let pattern = reader.pattern;
    let scopes = pattern
        .outward(condition.scope)
        .take_while(|&id| id != pattern.variable(condition.var).scope);
    let word = |id| match pattern.scope(id).mode {
        Mode::Exists | Mode::Then => String::new(),
        Mode::Not => "not: ".to_owned(),
        Mode::Any => "or: ".to_owned(),
        Mode::All => "every ".to_owned(),
        Mode::Count(_, op, amount) => format!("{} {amount}: ", comparison(op)),
    };
    scopes.map(word).collect::<Vec<_>>().into_iter().rev().collect()
}

impl QueryGraph {
    fn add_scope(&mut self, reader: &Reader, scope: ScopeId) {
        for condition in reader.pattern.within(scope) {
            let label = |step: Step| {
                let concept = &reader.vocabulary[step.edge];
                concept.reads[0].clone().unwrap_or_else(|| concept.label())
            };
            let (label, other, backward) = match condition.test {
                Test::Edge(step, other) | Test::Join(step, other) => {
                    (label(step), other, step.backward)
                }
                Test::Same(other) => ("is".to_owned(), other, false),
                Test::Other(other) => ("is not".to_owned(), other, false),
                Test::Scope(inner) if !is_local(reader, inner, condition.var) => {
                    self.add_scope(reader, inner);
                    continue;
                }
                _ => {
                    self.add_constraint(reader, condition);
                    continue;
                }
            };
            let (from, to) = if backward { (other, condition.var) } else { (condition.var, other) };
            let label = qualifier(reader, condition) + &label;
            self.edges.push(GraphEdge {
                from: from.index(),
                to: to.index(),
                label,
                negated: is_negated(reader, scope),
            });
        }
    }

    fn add_constraint(&mut self, reader: &Reader, condition: &Condition) {
        let node = &mut self.nodes[condition.var.index()];
        let qualifier = qualifier(reader, condition);
        let is_label = matches!(condition.test, Test::Kind(kind) if reader.vocabulary[kind].noun.as_ref() == Some(&node.label));
        if !(is_label && qualifier.is_empty()) {
            node.constraints
                .extend(reader.predicate(condition).map(|predicate| qualifier + &predicate));
        }
    }

    pub(super) fn dot(&self) -> String {
        let dashes = |negated| if negated { ", style=dashed" } else { "" };
        let mut dot = String::from("digraph query {\n  node [shape=box];\n");
        for (position, node) in self.nodes.iter().enumerate() {
            let lines: Vec<&str> =
                [&node.label].into_iter().chain(&node.constraints).map(String::as_str).collect();
            let border = if node.target { ", peripheries=2" } else { "" };
            dot += &format!(
                "  n{position} [label={}{border}{}];\n",
                dot_string(&lines.join("\n")),
                dashes(node.negated)
            );
        }
        for GraphEdge { from, to, label, negated } in &self.edges {
            dot +=
                &format!("  n{from} -> n{to} [label={}{}];\n", dot_string(label), dashes(*negated));
        }
        dot + "}\n"
    }
}

/// Whether `scope` speaks of `var` alone, and so can be written inside its node.
fn is_local(reader: &Reader, scope: ScopeId, var: VarId) -> bool {
    reader.pattern.scope(scope).uses == var.bit()
}
