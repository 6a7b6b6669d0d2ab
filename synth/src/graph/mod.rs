//! A database as the graph that its vocabulary describes.
//!
//! Concepts are evaluated for one entity at a time and remembered, so the search pays for the
//! neighbourhood of the examples, however large the tables are.

mod memo;
mod plan;

use std::cell::{OnceCell, RefCell};
use std::ops::ControlFlow;
use std::rc::Rc;

use foldhash::HashSet;
use squid_dl_facts::{Database, Value};

use crate::rule::{Literal, Term, Var};
use crate::vocabulary::{ConceptId, Definition, Shape, Step, Vocabulary, X, Y};
use memo::Memo;
use plan::{Cell, Operand, Operation, Plan};

/// Checks that `definition` can be evaluated in the directions that its shape needs.
pub(crate) fn check(definition: &Definition, shape: Shape) -> Result<(), &'static str> {
    let directions: &[_] = match shape {
        Shape::Kind => &[(X, X)],
        Shape::Edge => &[(X, Y), (Y, X)],
        Shape::Attribute | Shape::Measure => &[(X, Y)],
    };
    let is_grounded = |&(given, wanted)| plan::compile(definition, given, wanted, None).is_some();
    directions.iter().all(is_grounded).then_some(()).ok_or("no atom binds one of its variables")
}

/// The names and other texts that entities have.
pub(crate) type Texts<'a> = HashSet<&'a [u8]>;

pub(crate) struct Graph<'a> {
    pub(crate) database: &'a Database,
    pub(crate) vocabulary: &'a Vocabulary,
    /// For each concept, forward and backward.
    views: Vec<[OnceCell<View>; 2]>,
    /// For each table and column, the rows in the order of that column.
    indexes: Vec<Vec<OnceCell<Vec<u32>>>>,
}

struct View {
    plan: Plan,
    known: RefCell<Memo>,
}

impl<'a> Graph<'a> {
    pub(crate) fn new(database: &'a Database, vocabulary: &'a Vocabulary) -> Self {
        let views = (0..vocabulary.len()).map(|_| Default::default()).collect();
        let indexes = database.tables().iter().map(|table| vec![OnceCell::new(); table.arity()]);
        Self { database, vocabulary, views, indexes: indexes.collect() }
    }

    pub(crate) fn is(&self, entity: Value, kind: ConceptId) -> bool {
        !self.image(entity, kind, false).is_empty()
    }

    /// The entities that `step` leads to, in increasing order.
    pub(crate) fn targets(&self, entity: Value, step: Step) -> Rc<[Value]> {
        self.image(entity, step.edge, step.backward)
    }

    /// The symbols of an attribute, the numbers of a measure, or a zero for a kind that holds.
    pub(crate) fn values(&self, entity: Value, concept: ConceptId) -> Rc<[Value]> {
        self.image(entity, concept, false)
    }

    pub(crate) fn text(&self, symbol: Value) -> &'a [u8] {
        self.database.symbols().bytes(symbol)
    }

    /// The texts in the columns that attributes read, if they need no word to be used.
    pub(crate) fn texts(&self) -> Texts<'a> {
        let attributes = self
            .vocabulary
            .of_shape(Shape::Attribute)
            .filter(|(_, concept)| concept.prices[0].is_some());
        let mut texts = Texts::default();
        for literal in attributes.flat_map(|(_, concept)| &concept.definition.body) {
            if let Literal::Atom(atom) = literal
                && let Some(column) = atom.terms.iter().position(|term| *term == Term::Var(Y))
                && let Some(table) = self.database.table(&atom.relation)
            {
                texts.extend(table.rows().map(|row| self.text(row[column])));
            }
        }
        texts
    }

    /// Whether a table that the concept needs has no rows.
    pub(crate) fn is_empty(&self, concept: ConceptId) -> bool {
        self.vocabulary[concept].definition.body.iter().any(|literal| match literal {
            Literal::Atom(atom) => self.database.table(&atom.relation).is_none_or(|t| t.is_empty()),
            _ => false,
        })
    }

    fn image(&self, entity: Value, id: ConceptId, backward: bool) -> Rc<[Value]> {
        let concept = &self.vocabulary[id];
        let (given, wanted) = match (concept.shape, backward) {
            (Shape::Kind, _) => (X, X),
            (_, false) => (X, Y),
            (_, true) => (Y, X),
        };
        let view = self.views[id.index()][usize::from(backward)].get_or_init(|| {
            let plan = plan::compile(&concept.definition, given, wanted, Some(self.database));
            View { plan: plan.unwrap_or(vec![Operation::Fail]), known: RefCell::new(Memo::new()) }
        });
        if let Some(known) = view.known.borrow().get(entity) {
            return Rc::clone(known);
        }
        let mut values =
            smallvec::SmallVec::<[Value; 16]>::from_elem(0, concept.definition.variables.len());
        values[given.0 as usize] = entity;
        let mut found = Vec::new();
        let _ = self.run(&view.plan, &mut values, &mut |values| {
            let is_kind = given == wanted;
            found.push(if is_kind { 0 } else { values[wanted.0 as usize] });
            if is_kind { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        found.sort_unstable();
        found.dedup();
        view.known.borrow_mut().insert(entity, &found)
    }

    fn run(
        &self,
        plan: &[Operation],
        values: &mut [Value],
        emit: &mut dyn FnMut(&[Value]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let Some((operation, rest)) = plan.split_first() else {
            return emit(values);
        };
        let at = |var: &Var| var.0 as usize;
        let holds = match operation {
            Operation::Fail => false,
            Operation::Scan { table, cells } => {
                return self.scan(*table, cells, rest, values, emit);
            }
            Operation::Union(plans) => {
                return plans.iter().try_for_each(|plan| self.run(plan, values, emit));
            }
            Operation::Between { var, low, high } => {
                let (low, high) = (
                    i64::from(values[at(&low.0)]) + low.1,
                    i64::from(values[at(&high.0)]) + high.1,
                );
                return (low..=high).try_for_each(|value| {
                    values[at(var)] = value as Value;
                    self.run(rest, values, emit)
                });
            }
            Operation::Assign(var, operand) => {
                values[at(var)] = self.operand(*operand, values);
                true
            }
            Operation::Compare(left, op, right) => {
                op.holds(self.operand(*left, values) as i32, self.operand(*right, values) as i32)
            }
            Operation::Match(var, how, text) => {
                how.holds(self.text(values[at(var)]), text.as_bytes())
            }
            Operation::Not(plan) => {
                self.run(plan, values, &mut |_| ControlFlow::Break(())).is_continue()
            }
        };
        if holds { self.run(rest, values, emit) } else { ControlFlow::Continue(()) }
    }

    fn operand(&self, operand: Operand, values: &[Value]) -> Value {
        match operand {
            Operand::Constant(value) => value,
            Operand::Var(var) => values[var.0 as usize],
            Operand::Length(var) => self.text(values[var.0 as usize]).len() as Value,
            Operand::Difference(a, b) => values[a.0 as usize].wrapping_sub(values[b.0 as usize]),
        }
    }

    fn scan(
        &self,
        position: usize,
        cells: &[Cell],
        rest: &[Operation],
        values: &mut [Value],
        emit: &mut dyn FnMut(&[Value]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let table = &self.database.tables()[position];
        let key = cells.iter().enumerate().find_map(|(column, cell)| match cell {
            Cell::Key(var) => Some((column, values[var.0 as usize])),
            _ => None,
        });
        let column = key.map_or(0, |(column, _)| column);
        let cell = |row: &u32| table.row(*row as usize)[column];
        let mut rows: &[u32] = self.indexes[position][column].get_or_init(|| {
            let mut keyed: Vec<(Value, u32)> =
                (0..table.len() as u32).map(|row| (cell(&row), row)).collect();
            keyed.sort_unstable();
            keyed.into_iter().map(|(_, row)| row).collect()
        });
        if let Some((_, key)) = key {
            rows = &rows[rows.partition_point(|row| cell(row) < key)..];
        }
        let mut rows = rows.iter().take_while(|row| key.is_none_or(|(_, key)| cell(row) == key));
        rows.try_for_each(|&row| {
            let fits =
                cells.iter().zip(table.row(row as usize)).all(|(cell, &value)| match *cell {
                    Cell::Any => true,
                    Cell::Constant(constant) => value == constant,
                    Cell::Key(var) | Cell::Repeat(var) => value == values[var.0 as usize],
                    Cell::Bind(var) => {
                        values[var.0 as usize] = value;
                        true
                    }
                });
            if fits { self.run(rest, values, emit) } else { ControlFlow::Continue(()) }
        })
    }
}
