//! Translates checked clauses into the core language.
//!
//! Names become numbers, casts vanish, branches become tagged records, and each aggregate or range becomes a
//! literal with a variable for its result.

use std::sync::Arc;

use indexmap::IndexSet;

use crate::check::declarations::Catalog;
use crate::ir::{self, Comparison, Expr, Operator, Primitive};
use crate::source::{Sources, Span};
use crate::syntax::Number;
use crate::syntax::ast::{Declarations, Name};
use crate::syntax::clause::{
    Aggregate, Atom, Clause, Function, Literal, LiteralKind, Term, TermKind,
};
use crate::syntax::walk::{Variables, Walk};

/// Deeper parts of a term get variables of their own, so that the evaluator may recurse freely.
const EXPRESSION_DEPTH: usize = 48;

/// The core program, and for each of its rules where each body literal and then the head was written.
pub(crate) fn translate(
    program: &Declarations,
    clauses: Vec<Clause>,
    catalog: &Catalog<'_>,
    sources: &Sources,
) -> (ir::Program, Vec<Vec<Span>>) {
    let rules = clauses.into_iter().map(|clause| rule(&clause, catalog, sources));
    let (rules, spans) = rules.unzip();
    let functors = program.functors.iter().map(|functor| ir::Functor {
        name: functor.name.to_string(),
        parameters: functor.parameters.iter().map(|it| catalog.types.storage(&it.ty)).collect(),
        result: catalog.types.storage(&functor.result),
        location: sources.location(functor.name.span),
    });
    let (record_types, adt_types) = catalog.types.compound_types();
    let relations = relations(program, catalog, sources);
    (ir::Program { relations, rules, record_types, adt_types, functors: functors.collect() }, spans)
}

fn relations(
    program: &Declarations,
    catalog: &Catalog<'_>,
    sources: &Sources,
) -> Vec<ir::Relation> {
    let mut relations = Vec::with_capacity(program.relations.len());
    for relation in &program.relations {
        let key = |names: &Vec<_>| {
            let positions = names.iter().filter_map(|name| relation.position(name));
            positions.collect::<IndexSet<_>>().into_iter().collect()
        };
        relations.push(ir::Relation {
            name: relation.name.to_string(),
            columns: catalog.types.columns(&relation.columns),
            eqrel: relation.is("eqrel"),
            choice_domains: relation.choice_domains.iter().map(key).collect(),
            location: sources.location(relation.name.span),
            ..ir::Relation::default()
        });
    }
    for directive in &program.directives {
        let relation = &mut relations[catalog.relation_id(&directive.relation).index()];
        let Some(kind) = directive.io else {
            relation.limit_size = directive.size_limit();
            continue;
        };
        let parameters =
            directive.parameters.iter().map(|(key, value)| (key.to_string(), value.clone()));
        let location = sources.location(directive.relation.span);
        relation.directives.push(ir::Directive {
            kind,
            parameters: parameters.collect(),
            location,
        });
    }
    relations
}

fn rule(clause: &Clause, catalog: &Catalog<'_>, sources: &Sources) -> (ir::Rule, Vec<Span>) {
    let mut translator = Translator { catalog, variables: Variables::default(), body: Vec::new() };
    let mut spans = Vec::new();
    for literal in &clause.body {
        translator.literal(literal, false);
        spans.resize(translator.body.len(), literal.span);
    }
    let head = translator.atom(&clause.head, true);
    let dominating = clause.dominating.as_ref().map(|atom| translator.atom(atom, true));
    spans.resize(translator.body.len() + 1, clause.head.span);
    let variables = translator.variables.iter().map(|name| name.to_string()).collect();
    let location = sources.location(clause.head.span);
    (ir::Rule { head, dominating, body: translator.body, variables, location }, spans)
}

struct Translator<'a> {
    catalog: &'a Catalog<'a>,
    variables: Variables,
    /// The literals of the current scope.
    body: Vec<ir::Literal>,
}

impl Translator<'_> {
    fn variable(&mut self, name: &Name) -> ir::Variable {
        ir::Variable::new(self.variables.insert_full(name.clone()).0)
    }

    fn fresh(&mut self) -> ir::Variable {
        self.variable(&format!("'{}", self.variables.len()).into())
    }

    /// With `name_wildcards`, each `_` of an atom becomes a variable.
    fn literal(&mut self, literal: &Literal, name_wildcards: bool) {
        let translated = match &literal.kind {
            LiteralKind::Atom(atom) => ir::Literal::Atom(self.atom(atom, name_wildcards)),
            LiteralKind::Negation(atom) => ir::Literal::Negation(self.atom(atom, false)),
            LiteralKind::Compare(Comparison::Equal, [left, right]) => {
                return self.equality(left, right);
            }
            LiteralKind::Compare(comparison, [left, right]) => {
                self.compare(*comparison, left, right)
            }
            &LiteralKind::Test { test, negated, operands: [ref pattern, ref text] } => {
                ir::Literal::Test {
                    test,
                    negated,
                    pattern: self.root(pattern),
                    text: self.root(text),
                }
            }
            LiteralKind::Truth(true) => return,
            LiteralKind::Truth(false) => ir::Literal::False,
            LiteralKind::Or(_) => unreachable!("disjunctions are expanded first"),
        };
        self.body.push(translated);
    }

    fn equality(&mut self, left: &Term, right: &Term) {
        for (one, other) in [(left, right), (right, left)] {
            match one.as_variable() {
                Some(name) if other.as_variable() == Some(name) => return,
                Some(name) if other.is_generator() => {
                    let result = self.variable(name);
                    return self.generator(other, result);
                }
                None if one.is_wildcard() => return drop(self.root(other)),
                _ => {}
            }
        }
        let literal = self.compare(Comparison::Equal, left, right);
        self.body.push(literal);
    }

    fn compare(&mut self, comparison: Comparison, left: &Term, right: &Term) -> ir::Literal {
        let ty = left.primitive.get();
        ir::Literal::Compare { comparison, ty, left: self.root(left), right: self.root(right) }
    }

    fn atom(&mut self, atom: &Atom, name_wildcards: bool) -> ir::Atom {
        let arguments =
            atom.arguments.iter().map(|term| self.expr(term, 0, name_wildcards)).collect();
        ir::Atom { relation: self.catalog.relation_id(&atom.relation), arguments }
    }

    fn root(&mut self, term: &Term) -> Expr {
        self.expr(term, 0, false)
    }

    fn expr(&mut self, term: &Term, depth: usize, name_wildcards: bool) -> Expr {
        if depth >= EXPRESSION_DEPTH && !term.operands().is_empty() {
            let (left, right) = (Expr::Variable(self.fresh()), self.expr(term, 0, name_wildcards));
            let (comparison, ty) = (Comparison::Equal, Primitive::Number);
            self.body.push(ir::Literal::Compare { comparison, ty, left: left.clone(), right });
            return left;
        }
        let catalog = self.catalog;
        let mut operands = |terms: &[Term]| -> Vec<Expr> {
            terms.iter().map(|operand| self.expr(operand, depth + 1, name_wildcards)).collect()
        };
        match &term.kind {
            TermKind::Variable(name) => Expr::Variable(self.variable(name)),
            TermKind::Wildcard if name_wildcards => Expr::Variable(self.fresh()),
            TermKind::Wildcard => Expr::Wildcard,
            TermKind::Number(number) => constant(*number, term.primitive.get()),
            TermKind::String(text) => Expr::Symbol(Arc::from(text.clone())),
            TermKind::Nil => Expr::Number(0),
            TermKind::Record(fields) => Expr::Record(operands(fields)),
            TermKind::Branch(name, fields) => match catalog.types.tag(name) {
                (tag, true) => Expr::Number(tag),
                (tag, false) => Expr::Record([vec![Expr::Number(tag)], operands(fields)].concat()),
            },
            TermKind::Cast(operand, _) => self.expr(operand, depth, name_wildcards),
            TermKind::Apply(operator, terms) => match (*operator, terms[0].primitive.get()) {
                (Operator::Add, ty @ Primitive::Symbol) => {
                    Expr::Apply(Operator::Cat, ty, operands(terms))
                }
                (operator, ty) => Expr::Apply(operator, ty, operands(terms)),
            },
            TermKind::Call(name, terms) => Expr::Call(catalog.functor_id(name), operands(terms)),
            TermKind::AutoIncrement => Expr::AutoIncrement,
            TermKind::Iteration => Expr::Iteration,
            TermKind::Range(_) | TermKind::Aggregate(_) => {
                let result = self.fresh();
                self.generator(term, result);
                Expr::Variable(result)
            }
        }
    }

    fn generator(&mut self, term: &Term, result: ir::Variable) {
        let literal = match (term.as_aggregate(), term.operands()) {
            (Some(aggregate), _) => {
                ir::Literal::Aggregate(Box::new(self.aggregate(aggregate, result)))
            }
            (None, bounds) => ir::Literal::Range {
                result,
                ty: term.primitive.get(),
                start: self.root(&bounds[0]),
                end: self.root(&bounds[1]),
                step: bounds.get(2).map(|step| self.root(step)),
            },
        };
        self.body.push(literal);
    }

    fn aggregate(&mut self, aggregate: &Aggregate, result: ir::Variable) -> ir::Aggregate {
        let mut parameters: IndexSet<_> =
            aggregate.parameters.iter().map(|it| self.variable(it)).collect();
        let aggregator = match &aggregate.function {
            Function::Count => ir::Aggregator::Count,
            Function::Sum => ir::Aggregator::Sum,
            Function::Min => ir::Aggregator::Min,
            Function::Max => ir::Aggregator::Max,
            Function::Mean => ir::Aggregator::Mean,
            Function::Fold(functor, first) => {
                let (variable, right) = (self.fresh(), self.root(first));
                let (comparison, ty, left) =
                    (Comparison::Equal, Primitive::Number, Expr::Variable(variable));
                self.body.push(ir::Literal::Compare { comparison, ty, left: left.clone(), right });
                parameters.insert(variable);
                ir::Aggregator::Fold { functor: self.catalog.functor_id(functor), initial: left }
            }
        };
        let outer = std::mem::take(&mut self.body);
        let name_wildcards = ranges_over_rows(aggregate);
        aggregate.body.iter().for_each(|literal| self.literal(literal, name_wildcards));
        let target = aggregate.target.as_ref().map(|target| self.root(target));
        let ty =
            aggregate.target.as_ref().map_or(Primitive::Number, |target| target.primitive.get());
        let body = std::mem::replace(&mut self.body, outer);
        ir::Aggregate {
            result,
            aggregator,
            ty,
            target,
            parameters: parameters.into_iter().collect(),
            body,
        }
    }
}

/// Whether each row of the aggregate's one atom counts, even if it differs from another only under a `_`.
/// In all other cases Soufflé ranges over the values of the named variables.
fn ranges_over_rows(aggregate: &Aggregate) -> bool {
    let mut atoms = aggregate.body.iter().filter_map(Literal::as_positive);
    let (Some(atom), None) = (atoms.next(), atoms.next()) else {
        return false;
    };
    let mut occurrences = 0;
    atom.walk(&mut |term| occurrences += usize::from(term.as_variable().is_some()));
    !matches!(aggregate.function, Function::Min | Function::Max)
        && occurrences == atom.variables().len()
        && aggregate.find_term(Term::is_generator).is_none()
}

fn constant(number: Number, ty: Primitive) -> Expr {
    match (number, ty) {
        (Number::Integer(value), Primitive::Unsigned) => Expr::Unsigned(value as u32),
        (Number::Integer(value), Primitive::Float) => Expr::Float(value as f32),
        (Number::Integer(value), _) => Expr::Number(value as i32),
        (Number::Unsigned(value), _) => Expr::Unsigned(value),
        (Number::Float(value), _) => Expr::Float(value),
    }
}
