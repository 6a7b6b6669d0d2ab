//! One query that fits the examples.

use std::sync::Arc;

use squid_dl_facts::Schema;

use super::reading::Reader;
use super::{QueryGraph, Writer, drawing, lower};
use crate::pattern::{Pattern, Test};
use crate::ranking::Cost;
use crate::rule::{Notes, Query};
use crate::search::State;
use crate::sentence::MentionId;

/// A query that fits the examples, in all its forms.
#[derive(Clone, Debug)]
pub struct Candidate {
    query: Query,
    schema: Arc<Schema>,
    sentence: Option<String>,
    reading: String,
    graph: QueryGraph,
    size: QuerySize,
    coverage: f64,
    /// The weight of the mentions that it leaves out.
    lost: Cost,
    complexity: Cost,
}

/// The size of a query graph, as the paper's tables give it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct QuerySize {
    /// The entities that it relates.
    pub relations: usize,
    /// The edges between them.
    pub joins: usize,
    /// The string constraints.
    pub strings: usize,
}

impl Writer<'_> {
    pub(crate) fn candidate(&self, state: &State) -> Candidate {
        let reader =
            Reader { pattern: &state.pattern, vocabulary: self.vocabulary, schema: self.schema };
        Candidate {
            query: lower::query(&reader, self),
            schema: Arc::clone(self.schema),
            sentence: self.sentence.map(str::to_owned),
            reading: reader.sentence(),
            graph: drawing::graph(&reader),
            size: size(&state.pattern),
            coverage: coverage(state),
            lost: state.lost(),
            complexity: state.cost - state.lost(),
        }
    }
}

fn size(pattern: &Pattern) -> QuerySize {
    let count = |is_counted: fn(&Test) -> bool| {
        pattern.conditions.iter().filter(|c| is_counted(&c.test)).count()
    };
    QuerySize {
        relations: pattern.vars().len(),
        joins: count(|test| matches!(test, Test::Edge(..) | Test::Join(..) | Test::Same(_))),
        strings: count(|test| matches!(test, Test::Text(..))),
    }
}

fn coverage(state: &State) -> f64 {
    let mentions = state.parse.mentions.iter().enumerate();
    let (mut covered, mut all) = (0, 0);
    for (position, mention) in mentions.filter(|(_, mention)| mention.is_substantial()) {
        covered += Cost::from(state.is_covered(MentionId(position))) * mention.weight;
        all += mention.weight;
    }
    if all == 0 { 1.0 } else { f64::from(covered) / f64::from(all) }
}

impl Candidate {
    /// The query's rules.
    pub fn query(&self) -> &Query {
        &self.query
    }

    /// A Datalog program that stands alone, with the sentence and the reading in a comment.
    pub fn datalog(&self) -> String {
        self.query.datalog(&self.schema, &self.notes())
    }

    /// The same as standard SQL, with its table definitions.
    pub fn sql(&self) -> String {
        self.query.sql(&self.schema, &self.notes())
    }

    /// What the query finds, in English.
    pub fn reading(&self) -> &str {
        &self.reading
    }

    /// The query graph.
    pub fn graph(&self) -> &QueryGraph {
        &self.graph
    }

    /// The query graph in the language of Graphviz.
    pub fn dot(&self) -> String {
        self.graph.dot()
    }

    /// The share of the sentence that the query accounts for, by weight, from 0 to 1.
    pub fn coverage(&self) -> f64 {
        self.coverage
    }

    /// The price of the query's conditions. Those that the sentence asks for cost least.
    pub fn complexity(&self) -> u32 {
        self.complexity
    }

    /// What the ranking minimises: the complexity, plus the weight of what the query leaves out.
    pub fn cost(&self) -> u32 {
        self.complexity + self.lost
    }

    /// The size of the query graph.
    pub fn size(&self) -> QuerySize {
        self.size
    }

    fn notes(&self) -> Notes<'_> {
        Notes::new(self.sentence.as_deref(), Some(&self.reading))
    }
}
