//! A candidate rule, in the form that is quick to match and to extend.

use std::hash::{BuildHasher, Hash};

use foldhash::fast::FixedState;
use smallvec::{SmallVec, smallvec};
use squid_dl_facts::{Primitive, string_literal};

use super::world::{Node, Sort, TableId, Tuple, World};
use crate::rule::{Op, TextMatch, Var};

pub(super) type Vars = SmallVec<[Var; 6]>;

/// What a rule costs before its body, so that one rule with two atoms beats two with one each.
const RULE_COST: u32 = 1;
/// What a cross product costs. People rarely mean one, and it fits few examples easily.
const CROSS_PRODUCT_COST: u32 = 3;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Join {
    pub(super) table: TableId,
    pub(super) vars: Vars,
}

/// A condition on variables that joins have bound.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Test {
    pub(super) vars: Vars,
    pub(super) check: Check,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Check {
    /// No row has the variables in the columns marked `true`.
    Absent(TableId, SmallVec<[bool; 8]>),
    /// Compares two variables.
    Compare(Op),
    /// Compares a number with a constant, given as the bits of an `f64`.
    Amount {
        op: Op,
        bits: u64,
        is_mentioned: bool,
    },
    Text {
        how: TextMatch,
        text: String,
        negated: bool,
        is_mentioned: bool,
    },
}

impl Test {
    pub(super) fn holds(&self, binding: &[Node], world: &World) -> bool {
        let node = |position: usize| binding[self.vars[position].index()];
        match &self.check {
            Check::Absent(table, given) => {
                let mut nodes = self.vars.iter().map(|var| binding[var.index()]);
                let cell =
                    |&given: &bool| given.then(|| nodes.next()).flatten().unwrap_or(Node::NONE);
                !world.has_row(*table, &given.iter().map(cell).collect::<Tuple>())
            }
            Check::Compare(op) => match (world.number(node(0)), world.number(node(1))) {
                (Some(left), Some(right)) => op.holds(left, right),
                _ => op.holds(node(0), node(1)),
            },
            Check::Amount { op, bits, .. } => {
                world.number(node(0)).is_some_and(|number| op.holds(number, f64::from_bits(*bits)))
            }
            Check::Text { how, text, negated, .. } => world
                .bytes(node(0))
                .is_some_and(|value| how.holds(value, text.as_bytes()) != *negated),
        }
    }

    /// Whether the test holds a constant that comes from the examples alone.
    pub(super) fn memorizes(&self) -> bool {
        matches!(
            self.check,
            Check::Amount { is_mentioned: false, .. } | Check::Text { is_mentioned: false, .. }
        )
    }

    /// Whether the test holds a constant from the sentence.
    pub(super) fn is_requested(&self) -> bool {
        matches!(
            self.check,
            Check::Amount { is_mentioned: true, .. } | Check::Text { is_mentioned: true, .. }
        )
    }

    /// In units of one join. A test that fits a few examples by chance more easily costs more.
    fn cost(&self) -> u32 {
        match self.check {
            _ if self.is_requested() => 0,
            Check::Absent(..) | Check::Compare(Op::Ne) => 2,
            Check::Compare(_) | Check::Text { how: TextMatch::Equal, negated: false, .. } => 3,
            Check::Amount { op: Op::Eq, .. } => 3,
            Check::Amount { .. } | Check::Text { .. } => 4,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Pattern {
    pub(super) head: Vars,
    pub(super) joins: Vec<Join>,
    pub(super) tests: Vec<Test>,
    /// All variables are below this.
    pub(super) var_count: usize,
}

impl Pattern {
    /// A rule with no body yet.
    pub(super) fn new(head: Vars) -> Self {
        let var_count = head.iter().map(|var| var.index() + 1).max().unwrap_or(0);
        Self { head, joins: Vec::new(), tests: Vec::new(), var_count }
    }

    pub(super) fn join(&mut self, join: Join) {
        self.var_count =
            join.vars.iter().map(|var| var.index() + 1).fold(self.var_count, usize::max);
        self.joins.push(join);
    }

    pub(super) fn size(&self) -> usize {
        self.joins.len() + self.tests.len()
    }

    /// The joins' columns in which `var` stands.
    pub(super) fn places(&self, var: Var) -> impl Iterator<Item = (TableId, usize)> {
        self.joins.iter().flat_map(move |join| {
            let columns = join.vars.iter().enumerate().filter(move |(_, other)| **other == var);
            columns.map(|(column, _)| (join.table, column))
        })
    }

    pub(super) fn binds(&self, var: Var) -> bool {
        self.joins.iter().any(|join| join.vars.contains(&var))
    }

    /// The variables of the head and of tests that no join binds yet.
    pub(super) fn unbound(&self) -> impl Iterator<Item = Var> {
        let needed = self.head.iter().chain(self.tests.iter().flat_map(|test| &test.vars));
        needed.copied().filter(|&var| !self.binds(var))
    }

    /// The sorts of the columns in which `var` stands, the head's included.
    pub(super) fn sorts(&self, var: Var, world: &World) -> SmallVec<[Sort; 4]> {
        let head = self.head.iter().zip(world.head_sorts()).filter(|(other, _)| **other == var);
        let body = self.places(var).map(|(table, column)| world.sort(table, column));
        head.map(|(_, &sort)| sort).chain(body).collect()
    }

    pub(super) fn vars(&self) -> impl Iterator<Item = Var> + use<> {
        (0..self.var_count as u32).map(Var)
    }

    pub(super) fn is_well_typed(&self, world: &World) -> bool {
        self.vars().map(|var| self.sorts(var, world)).all(|sorts| {
            sorts.iter().all(|&left| sorts.iter().all(|&right| world.can_join(left, right)))
        })
    }

    /// Into how many parts the body falls that share no variable.
    pub(super) fn part_count(&self) -> usize {
        let mut parts: Vec<Vars> = Vec::new();
        for vars in self.joins.iter().map(|j| &j.vars).chain(self.tests.iter().map(|t| &t.vars)) {
            let touched = parts.extract_if(.., |part| part.iter().any(|var| vars.contains(var)));
            let merged = touched.flatten().chain(vars.iter().copied()).collect();
            parts.push(merged);
        }
        parts.len()
    }

    /// What the search minimises.
    pub(super) fn cost(&self) -> u32 {
        let cross_products = self.part_count().saturating_sub(1) as u32;
        let tests: u32 = self.tests.iter().map(Test::cost).sum();
        RULE_COST + self.joins.len() as u32 + CROSS_PRODUCT_COST * cross_products + tests
    }

    pub(super) fn has_request(&self) -> bool {
        self.tests.iter().any(Test::is_requested)
    }

    /// The constants that come from the examples alone, as Datalog spells them.
    pub(super) fn memorized(&self) -> impl Iterator<Item = String> {
        self.tests.iter().filter(|test| test.memorizes()).filter_map(|test| match &test.check {
            Check::Amount { bits, .. } => Some(f64::from_bits(*bits).to_string()),
            Check::Text { text, .. } => Some(string_literal(text)),
            Check::Absent(..) | Check::Compare(_) => None,
        })
    }

    /// A hash that ignores the order of the body and the numbering of variables: each variable
    /// takes the colour of its surroundings, three times over.
    pub(super) fn fingerprint(&self) -> u64 {
        let mut colours: SmallVec<[u64; 24]> = smallvec![0; self.var_count];
        for (position, var) in self.head.iter().enumerate() {
            colours[var.index()] = hash((colours[var.index()], position));
        }
        let joins = self.joins.iter().map(|join| (hash(join.table), &join.vars));
        let tests = self.tests.iter().map(|test| (hash(&test.check), &test.vars));
        let literals: SmallVec<[_; 8]> = joins.chain(tests).collect();
        for _ in 0..3 {
            let before = colours.clone();
            for &(label, vars) in &literals {
                let whole = vars.iter().fold(label, |sum, var| hash((sum, before[var.index()])));
                for (position, var) in vars.iter().enumerate() {
                    colours[var.index()] =
                        colours[var.index()].wrapping_add(hash((whole, position)));
                }
            }
        }
        let used = colours.iter().filter(|&&colour| colour != 0);
        used.fold(0, |sum, colour| sum.wrapping_add(hash(colour)))
    }

    /// A guess at the number of answers, taking all columns to be independent.
    pub(super) fn estimated_answers(&self, world: &World) -> f64 {
        let rows: f64 = self.joins.iter().map(|join| world.row_count(join.table) as f64).product();
        let (mut matches, mut heads) = (rows, 1.0);
        for var in self.vars().filter(|&var| self.binds(var)) {
            let counts =
                || self.places(var).map(|(t, column)| f64::from(world.distinct(t, column)));
            let fewest = counts().fold(f64::INFINITY, f64::min);
            matches *= fewest / counts().product::<f64>();
            heads *= if self.head.contains(&var) { fewest } else { 1.0 };
        }
        matches.min(heads)
    }

    pub(super) fn primitive(&self, var: Var, world: &World) -> Option<Primitive> {
        let (table, column) = self.places(var).next()?;
        Some(world.relation(table).columns[column].primitive)
    }
}

fn hash(value: impl Hash) -> u64 {
    FixedState::default().hash_one(value)
}
