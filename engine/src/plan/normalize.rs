//! Flattens a rule into a [`Query`]: equal variables are merged, and nested expressions get slots
//! of their own.

use std::sync::Arc;

use squid_dl_facts::Symbols;

use super::query::Fold;
use super::refine::{forget_lone_slots, settle_directions};
use super::{Body, Condition, Filter, FoldKind, Goal, Member, Query, Scalar, Slot, Source, Term};
use crate::ir::{
    Aggregate, Aggregator, Atom, Comparison, Expr, Literal, Primitive, Program, RelationId, RuleId,
    Variable,
};
use crate::store::{Age, Frozen};

/// Where the rows of a relation are.
pub(crate) enum Stored {
    Frozen(Arc<Frozen>),
    /// A finished `eqrel`, as each value with the representative of its class.
    Classes(Arc<Frozen>),
    Growing(Member),
}

/// Which values a query must bind.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    /// Those that the head depends on.
    Needed,
    /// Every column of every goal.
    Everything,
}

/// The query of a rule. That of a subsumption delivers the rows to delete; its first goal is the
/// dominated atom and its second the dominating one.
pub(crate) fn normalize(
    program: &Program,
    id: RuleId,
    stored: &dyn Fn(RelationId) -> Stored,
    symbols: &mut Symbols,
    detail: Detail,
) -> Query {
    let rule = program.rule(id);
    let aliases = (0..rule.variables.len() as u32).map(|slot| Term::Slot(Slot(slot))).collect();
    let mut normalizer = Normalizer { stored, symbols, aliases };
    let is_exact = rule.head.arguments.iter().any(counts) || rule.body.iter().any(literal_counts);
    let detail = if is_exact { Detail::Everything } else { detail };

    let mut body = Body::default();
    let literals = normalizer.merge_equals(&rule.body, &[], &mut body);
    let head = match &rule.dominating {
        Some(dominating) => normalizer.subsumption(&rule.head, dominating, &mut body),
        None => Vec::new(),
    };
    normalizer.literals(&literals, &[], detail, &mut body);
    let head = match rule.dominating {
        Some(_) => head,
        None => padded(
            rule.head
                .arguments
                .iter()
                .map(|argument| normalizer.value(argument, &mut body))
                .collect(),
        ),
    };

    let mut query = Query { rule: id, head, body, slots: normalizer.aliases.len(), is_exact };
    if detail == Detail::Needed {
        let occurrences = query.occurrences();
        forget_lone_slots(&mut query.body, &occurrences, true);
    }
    query
}

/// The word of a literal.
pub(crate) fn constant(expr: &Expr, symbols: &mut Symbols) -> Option<u32> {
    match expr {
        Expr::Number(value) => Some(*value as u32),
        Expr::Unsigned(value) => Some(*value),
        Expr::Float(value) => Some(value.to_bits()),
        Expr::Symbol(text) => Some(symbols.intern(text)),
        _ => None,
    }
}

struct Normalizer<'a> {
    stored: &'a dyn Fn(RelationId) -> Stored,
    symbols: &'a mut Symbols,
    /// What each slot was merged into, or else the slot itself.
    aliases: Vec<Term>,
}

impl Normalizer<'_> {
    /// Merges the sides of equalities between variables and constants, and returns the other
    /// literals. The slots of `outer` belong to an enclosing body, and stay as they are.
    fn merge_equals<'l>(
        &mut self,
        literals: &'l [Literal],
        outer: &[Slot],
        body: &mut Body,
    ) -> Vec<&'l Literal> {
        let mut others = Vec::with_capacity(literals.len());
        for literal in literals {
            let Some((left, right)) = self.plain_equality(literal) else {
                others.push(literal);
                continue;
            };
            match (left, right) {
                _ if left == right => {}
                (term, Term::Slot(slot)) if !outer.contains(&slot) => {
                    self.aliases[slot.index()] = term
                }
                (Term::Slot(slot), term) if !outer.contains(&slot) => {
                    self.aliases[slot.index()] = term
                }
                _ => body
                    .conditions
                    .push(Condition::Filter(Filter::equal(left.into(), right.into()))),
            }
        }
        others
    }

    fn plain_equality(&mut self, literal: &Literal) -> Option<(Term, Term)> {
        let Literal::Compare { comparison: Comparison::Equal, left, right, .. } = literal else {
            return None;
        };
        // 0.0 equals -0.0, so a float constant cannot stand in for a variable.
        let mut plain = |expr: &Expr| {
            if matches!(expr, Expr::Float(_)) { None } else { self.plain(expr) }
        };
        Some((plain(left)?, plain(right)?))
    }

    fn literals(&mut self, literals: &[&Literal], outer: &[Slot], detail: Detail, body: &mut Body) {
        let mut float_assignments = Vec::new();
        for literal in literals {
            let condition = match literal {
                Literal::Atom(atom) => {
                    self.goal(atom, detail, body);
                    continue;
                }
                Literal::Negation(atom) => self.negation(atom, body),
                Literal::Compare { comparison: Comparison::Equal, ty, left, right } => {
                    let condition = self.equality(*ty, left, right, body);
                    if *ty == Primitive::Float {
                        float_assignments.push(body.conditions.len());
                    }
                    condition
                }
                Literal::Compare { comparison, ty, left, right } => {
                    let operands = [self.scalar(left), self.scalar(right)];
                    Condition::Filter(Filter::Compare {
                        comparison: *comparison,
                        ty: *ty,
                        operands,
                    })
                }
                Literal::Test { test, negated, pattern, text } => {
                    let operands = [self.scalar(pattern), self.scalar(text)];
                    Condition::Filter(Filter::Test { test: *test, negated: *negated, operands })
                }
                Literal::Range { result, ty, start, end, step } => Condition::Range {
                    result: self.slot_for(self.resolve(*result), body),
                    ty: *ty,
                    bounds: [start, end]
                        .into_iter()
                        .chain(step)
                        .map(|bound| self.scalar(bound))
                        .collect(),
                },
                Literal::Aggregate(aggregate) => self.aggregate(aggregate, body),
                Literal::False => Condition::Filter(Filter::Differ(Vec::new())),
            };
            body.conditions.push(condition);
        }
        settle_directions(body, outer, &float_assignments);
    }

    /// Adds the goals for an atom, and returns its terms.
    fn goal(&mut self, atom: &Atom, detail: Detail, body: &mut Body) -> Vec<Term> {
        let mut terms: Vec<Term> = Vec::with_capacity(atom.arguments.len());
        for argument in &atom.arguments {
            let term = match self.pattern(argument, body) {
                Term::Any if detail == Detail::Everything => Term::Slot(self.fresh()),
                term @ Term::Slot(_) if terms.contains(&term) => self.assigned(term.into(), body),
                term => term,
            };
            terms.push(term);
        }
        let terms = padded(terms);
        let mut add =
            |source, terms| body.goals.push(Goal { relation: atom.relation, source, terms });
        match (self.stored)(atom.relation) {
            Stored::Frozen(frozen) => add(Source::Frozen(frozen), terms.clone()),
            Stored::Growing(member) => add(Source::Growing(member, Age::All), terms.clone()),
            Stored::Classes(classes) => match terms[..] {
                [Term::Any, term] | [term, Term::Any] => {
                    add(Source::Frozen(classes), vec![term, Term::Any])
                }
                _ => {
                    let class = Term::Slot(self.fresh());
                    terms
                        .iter()
                        .for_each(|&term| add(Source::Frozen(classes.clone()), vec![term, class]));
                }
            },
        }
        terms
    }

    fn subsumption(&mut self, dominated: &Atom, dominating: &Atom, body: &mut Body) -> Vec<Term> {
        let dominated = self.goal(dominated, Detail::Everything, body);
        let dominating = self.goal(dominating, Detail::Everything, body);
        let pairs = dominated.iter().zip(&dominating).filter(|(left, right)| left != right);
        let operands = pairs.flat_map(|(&left, &right)| [left.into(), right.into()]).collect();
        body.conditions.push(Condition::Filter(Filter::Differ(operands)));
        dominated
    }

    fn negation(&mut self, atom: &Atom, body: &mut Body) -> Condition {
        let has_pattern = atom.arguments.iter().any(|argument| matches!(argument, Expr::Record(_)));
        if let (false, Stored::Frozen(frozen)) = (has_pattern, (self.stored)(atom.relation)) {
            let terms = padded(
                atom.arguments.iter().map(|argument| self.pattern(argument, body)).collect(),
            );
            return Condition::Absent(Goal {
                relation: atom.relation,
                source: Source::Frozen(frozen),
                terms,
            });
        }
        let mut variables = Vec::new();
        atom.arguments.iter().for_each(|argument| collect_variables(argument, &mut variables));
        let (parameters, mut inner) = (self.slots_of(&variables), Body::default());
        self.literals(&[&Literal::Atom(atom.clone())], &parameters, Detail::Needed, &mut inner);
        let (result, group) = (self.slot_for(Term::Constant(0), body), self.fresh());
        let (kind, ty) = (FoldKind::Count, Primitive::Number);
        Condition::Fold(Box::new(Fold {
            result,
            kind,
            ty,
            value: Term::Any,
            parameters,
            group,
            body: inner,
        }))
    }

    fn aggregate(&mut self, aggregate: &Aggregate, body: &mut Body) -> Condition {
        let (parameters, mut inner) = (self.slots_of(&aggregate.parameters), Body::default());
        let literals = self.merge_equals(&aggregate.body, &parameters, &mut inner);
        self.literals(&literals, &parameters, Detail::Needed, &mut inner);
        let value =
            aggregate.target.as_ref().map_or(Term::Any, |target| self.value(target, &mut inner));
        let kind = match &aggregate.aggregator {
            Aggregator::Count => FoldKind::Count,
            Aggregator::Sum => FoldKind::Sum,
            Aggregator::Min => FoldKind::Min,
            Aggregator::Max => FoldKind::Max,
            Aggregator::Mean => FoldKind::Mean,
            Aggregator::Fold { functor, initial } => FoldKind::Call(*functor, self.scalar(initial)),
        };
        let (result, group) = (self.slot_for(self.resolve(aggregate.result), body), self.fresh());
        Condition::Fold(Box::new(Fold {
            result,
            kind,
            ty: aggregate.ty,
            value,
            parameters,
            group,
            body: inner,
        }))
    }

    fn equality(&mut self, ty: Primitive, left: &Expr, right: &Expr, body: &mut Body) -> Condition {
        if let (Expr::Record(fields), other) | (other, Expr::Record(fields)) = (left, right) {
            let other = self.pattern(other, body);
            let record = self.slot_for(other, body);
            return self.record(record, fields, body);
        }
        match (self.scalar(left), self.scalar(right)) {
            (Scalar::Slot(slot), value) | (value, Scalar::Slot(slot)) => {
                Condition::Assign { slot, value }
            }
            (left, right) => Condition::Filter(Filter::Compare {
                comparison: Comparison::Equal,
                ty,
                operands: [left, right],
            }),
        }
    }

    fn record(&mut self, record: Slot, fields: &[Expr], body: &mut Body) -> Condition {
        let fields = fields.iter().map(|field| self.pattern(field, body)).collect();
        Condition::Record { record, fields, create: true }
    }

    /// The term for an expression that may be matched against a value.
    fn pattern(&mut self, expr: &Expr, body: &mut Body) -> Term {
        match expr {
            Expr::Wildcard => Term::Any,
            Expr::Record(fields) => {
                let record = self.fresh();
                let condition = self.record(record, fields, body);
                body.conditions.push(condition);
                Term::Slot(record)
            }
            _ => self.value(expr, body),
        }
    }

    /// The term for an expression that is computed.
    fn value(&mut self, expr: &Expr, body: &mut Body) -> Term {
        self.plain(expr).unwrap_or_else(|| {
            let value = self.scalar(expr);
            self.assigned(value, body)
        })
    }

    fn plain(&mut self, expr: &Expr) -> Option<Term> {
        match expr {
            Expr::Variable(variable) => Some(self.resolve(*variable)),
            _ => constant(expr, self.symbols).map(Term::Constant),
        }
    }

    fn scalar(&mut self, expr: &Expr) -> Scalar {
        let mut all = |exprs: &[Expr]| exprs.iter().map(|expr| self.scalar(expr)).collect();
        match expr {
            Expr::Record(fields) => Scalar::Pack(all(fields)),
            Expr::Apply(operator, ty, operands) => Scalar::Apply(*operator, *ty, all(operands)),
            Expr::Call(functor, arguments) => Scalar::Call(*functor, all(arguments)),
            Expr::AutoIncrement => Scalar::AutoIncrement,
            Expr::Iteration => Scalar::Iteration,
            _ => self.plain(expr).unwrap_or(Term::Any).into(),
        }
    }

    fn assigned(&mut self, value: Scalar, body: &mut Body) -> Term {
        let slot = self.fresh();
        body.conditions.push(Condition::Assign { slot, value });
        Term::Slot(slot)
    }

    fn slot_for(&mut self, term: Term, body: &mut Body) -> Slot {
        match term {
            Term::Slot(slot) => slot,
            Term::Any => self.fresh(),
            Term::Constant(value) => {
                let slot = self.fresh();
                body.conditions.push(Condition::Assign { slot, value: Scalar::Constant(value) });
                slot
            }
        }
    }

    fn slots_of(&self, variables: &[Variable]) -> Vec<Slot> {
        let mut slots: Vec<Slot> =
            variables.iter().filter_map(|&variable| self.resolve(variable).slot()).collect();
        slots.sort_unstable();
        slots.dedup();
        slots
    }

    fn resolve(&self, variable: Variable) -> Term {
        let mut slot = Slot(variable.0);
        loop {
            match self.aliases[slot.index()] {
                Term::Slot(other) if other != slot => slot = other,
                term => return term,
            }
        }
    }

    fn fresh(&mut self) -> Slot {
        let slot = Slot(self.aliases.len() as u32);
        self.aliases.push(Term::Slot(slot));
        slot
    }
}

/// Gives a nullary relation its one stored column.
fn padded(mut terms: Vec<Term>) -> Vec<Term> {
    if terms.is_empty() {
        terms.push(Term::Constant(0));
    }
    terms
}

fn operands(expr: &Expr) -> &[Expr] {
    match expr {
        Expr::Record(operands) | Expr::Apply(_, _, operands) | Expr::Call(_, operands) => operands,
        _ => &[],
    }
}

fn collect_variables(expr: &Expr, variables: &mut Vec<Variable>) {
    match expr {
        Expr::Variable(variable) => variables.push(*variable),
        _ => operands(expr).iter().for_each(|operand| collect_variables(operand, variables)),
    }
}

/// Whether an expression uses `autoinc()`.
fn counts(expr: &Expr) -> bool {
    *expr == Expr::AutoIncrement || operands(expr).iter().any(counts)
}

fn literal_counts(literal: &Literal) -> bool {
    matches!(literal, Literal::Compare { left, right, .. } if counts(left) || counts(right))
}
