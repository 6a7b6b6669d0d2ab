//! Infers and checks the type of every term of a clause, and records how each term's word is read.
//!
//! Positive atoms and comparisons narrow a variable to the intersection of the types that it meets. Negations
//! only need the same primitive. What reaches the head must be a subtype of its column.

mod constraints;
mod records;
mod slots;

use foldhash::HashMap;

use self::constraints::{Fit, Place};
use self::slots::{Kinds, Slot, Slots};
use super::declarations::Catalog;
use crate::ir::{Comparison, Operator};
use crate::report::Report;
use crate::syntax::ast::{Attribute, Ident};
use crate::syntax::clause::{
    Aggregate, Atom, Clause, Function, Literal, LiteralKind, Term, TermKind,
};
use crate::syntax::print::test_text;

/// With `legacy`, a head may receive values that are not of its column's subtype.
pub(crate) fn infer(clause: &Clause, catalog: &Catalog<'_>, legacy: bool, report: &mut Report) {
    let mut inference = Inference {
        catalog,
        report,
        slots: Slots::default(),
        variables: HashMap::default(),
        nodes: Vec::new(),
        records: Vec::new(),
        references: Vec::new(),
    };
    let mut flows = Vec::new();
    if let Some(dominating) = &clause.dominating {
        inference.atom(&clause.head, Fit::Narrow, &mut |_, _| {});
        inference.atom(dominating, Fit::Narrow, &mut |_, _| {});
    }
    inference.body(&clause.body);
    if clause.dominating.is_none() {
        inference.atom(&clause.head, Fit::Loose, &mut |node, place| flows.push((node, place)));
    }
    inference.resolve_records();
    inference.check_references();
    if !legacy {
        for (node, place) in flows {
            inference.check_flow(node, place);
        }
    }
    for Node { term, slot } in inference.nodes {
        term.primitive.set(inference.slots.kinds(slot).0.preferred());
    }
}

/// A term with its slot.
#[derive(Clone, Copy)]
struct Node<'a> {
    term: &'a Term,
    slot: Slot,
}

struct Inference<'a, 'r> {
    catalog: &'a Catalog<'a>,
    report: &'r mut Report,
    slots: Slots<'a>,
    variables: HashMap<&'a str, Slot>,
    nodes: Vec<Node<'a>>,
    /// Records with their fields, inner ones first. They wait for their context to give them a type.
    records: Vec<(Node<'a>, Vec<Node<'a>>)>,
    /// Each `nil` and each operand of `ord`. A record there is more than its fields, and so needs a type.
    references: Vec<Node<'a>>,
}

impl<'a> Inference<'a, '_> {
    /// Positive atoms go first, so that an error blames the literal that disagrees with them.
    fn body(&mut self, body: &'a [Literal]) {
        for atom in body.iter().filter_map(Literal::as_positive) {
            self.atom(atom, Fit::Narrow, &mut |_, _| {});
        }
        for literal in body {
            match &literal.kind {
                LiteralKind::Negation(atom) => self.atom(atom, Fit::Loose, &mut |_, _| {}),
                LiteralKind::Compare(comparison, [left, right]) => {
                    self.compare(*comparison, left, right)
                }
                LiteralKind::Test { test, operands, .. } => {
                    for operand in self.terms(operands) {
                        self.require(operand, Kinds::SYMBOL, test_text(*test));
                    }
                }
                _ => {}
            }
        }
    }

    fn atom(&mut self, atom: &'a Atom, fit: Fit, placed: &mut dyn FnMut(Node<'a>, Place<'a>)) {
        let relation = self.catalog.relation(&atom.relation);
        let relation = relation.filter(|relation| relation.columns.len() == atom.arguments.len());
        for (index, argument) in atom.arguments.iter().enumerate() {
            let node = self.term(argument);
            if let Some(relation) = relation {
                let place = Place::Attribute(&relation.columns[index], &relation.name);
                self.place(node, place, fit);
                placed(node, place);
            }
        }
    }

    fn compare(&mut self, comparison: Comparison, left: &'a Term, right: &'a Term) {
        let (left, right) = (self.term(left), self.term(right));
        self.unify(left, right, Fit::Narrow, comparison);
        if !matches!(comparison, Comparison::Equal | Comparison::NotEqual) {
            self.require(left, Kinds::PRIMITIVE, comparison);
        }
    }

    fn terms(&mut self, terms: &'a [Term]) -> Vec<Node<'a>> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    fn term(&mut self, term: &'a Term) -> Node<'a> {
        let operands = self.terms(term.operands());
        let mut add = |kinds| self.slots.add(kinds, term.span);
        let slot = match &term.kind {
            TermKind::Variable(name) => {
                *self.variables.entry(name).or_insert_with(|| add(Kinds::ANY))
            }
            TermKind::Number(number) => add(Kinds::of_literal(*number)),
            TermKind::String(_) => add(Kinds::SYMBOL),
            TermKind::Nil | TermKind::Record(_) => add(Kinds::RECORD),
            TermKind::AutoIncrement => add(Kinds::NUMBER),
            TermKind::Iteration => add(Kinds::UNSIGNED),
            _ => add(Kinds::ANY),
        };
        let node = Node { term, slot };
        self.nodes.push(node);
        self.relate(node, operands);
        node
    }

    /// Ties the type of a compound term to those of its operands.
    fn relate(&mut self, node: Node<'a>, operands: Vec<Node<'a>>) {
        match &node.term.kind {
            TermKind::Record(_) => self.records.push((node, operands)),
            TermKind::Nil => self.references.push(node),
            TermKind::Branch(name, _) => {
                if let Some(info) = self.catalog.types.branches.get(&*name.name) {
                    self.fields(&operands, &info.branch.fields, &info.branch.name, Fit::Narrow);
                    self.place(node, Place::Result(info.adt), Fit::Narrow);
                }
            }
            TermKind::Cast(operand, ty) => {
                self.place(node, Place::Result(ty), Fit::Narrow);
                if let TermKind::Number(_)
                | TermKind::String(_)
                | TermKind::Nil
                | TermKind::Record(_) = operand.kind
                {
                    self.place(operands[0], Place::Result(ty), Fit::Loose);
                }
            }
            TermKind::Apply(operator, _) => self.apply(node, *operator, &operands),
            TermKind::Range(_) => self.uniform(node, &operands, Kinds::NUMERIC, "range"),
            TermKind::Call(name, _) => self.call(node, name, &operands),
            TermKind::Aggregate(aggregate) => self.aggregate(node, aggregate, &operands),
            _ => {}
        }
    }

    fn fields(
        &mut self,
        nodes: &[Node<'a>],
        attributes: &'a [Attribute],
        owner: &'a Ident,
        fit: Fit,
    ) {
        for (&node, attribute) in
            nodes.iter().zip(attributes).filter(|_| nodes.len() == attributes.len())
        {
            self.place(node, Place::Attribute(attribute, owner), fit);
        }
    }

    fn call(&mut self, node: Node<'a>, name: &Ident, operands: &[Node<'a>]) {
        if let Some(functor) = self.catalog.functors.get(&*name.name) {
            self.fields(operands, &functor.parameters, &functor.name, Fit::Loose);
            self.place(node, Place::Result(&functor.result), Fit::Loose);
        }
    }

    fn apply(&mut self, node: Node<'a>, operator: Operator, operands: &[Node<'a>]) {
        use Operator::*;
        let name = operator.name();
        let (parameters, result): (&[Kinds], _) = match operator {
            Strlen => (&[Kinds::SYMBOL], Kinds::NUMBER),
            Substr => (&[Kinds::SYMBOL, Kinds::NUMBER, Kinds::NUMBER], Kinds::SYMBOL),
            Ord => {
                self.references.extend(operands);
                (&[Kinds::ANY], Kinds::NUMBER)
            }
            ToNumber => (&[Kinds::PRIMITIVE], Kinds::NUMBER),
            ToUnsigned => (&[Kinds::PRIMITIVE], Kinds::UNSIGNED),
            ToFloat => (&[Kinds::PRIMITIVE], Kinds::FLOAT),
            ToString => (&[Kinds::PRIMITIVE], Kinds::SYMBOL),
            Cat => return self.uniform(node, operands, Kinds::SYMBOL, name),
            Add | Min | Max => return self.uniform(node, operands, Kinds::PRIMITIVE, name),
            Subtract | Multiply | Divide | Power => {
                return self.uniform(node, operands, Kinds::NUMERIC, name);
            }
            Negate => return self.uniform(node, operands, Kinds::NUMBER | Kinds::FLOAT, name),
            Remainder | BitAnd | BitOr | BitXor | BitNot | ShiftLeft | ShiftRight
            | ShiftRightUnsigned | LogicalAnd | LogicalOr | LogicalXor | LogicalNot => {
                return self.uniform(node, operands, Kinds::INTEGER, name);
            }
        };
        operands
            .iter()
            .zip(parameters)
            .for_each(|(&operand, &kinds)| self.require(operand, kinds, name));
        self.require(node, result, name);
    }

    /// The operands and the result are all of one kind, among `allowed`.
    fn uniform(&mut self, node: Node<'a>, operands: &[Node<'a>], allowed: Kinds, operator: &str) {
        for &operand in operands {
            self.require(operand, allowed, operator);
            self.unify(operands[0], operand, Fit::Loose, operator);
        }
        self.unify(operands[0], node, Fit::Loose, operator);
    }

    fn aggregate(&mut self, node: Node<'a>, aggregate: &'a Aggregate, first: &[Node<'a>]) {
        self.body(&aggregate.body);
        let name = aggregate.function.name();
        let Some(target) = aggregate.target.as_ref().map(|target| self.term(target)) else {
            return self.require(node, Kinds::NUMBER, name);
        };
        match &aggregate.function {
            Function::Fold(functor, _) => {
                self.call(node, functor, &[first[0], target]);
                self.unify(node, first[0], Fit::Loose, name);
            }
            function => {
                let is_mean = matches!(function, Function::Mean);
                self.require(target, if is_mean { Kinds::FLOAT } else { Kinds::NUMERIC }, name);
                self.unify(target, node, Fit::Narrow, name);
            }
        }
    }
}
