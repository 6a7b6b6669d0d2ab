//! Orders a body so that each literal can be evaluated after those before it.

use indexmap::IndexSet;

use crate::ir::{Aggregator, ColumnType, Comparison, Expr, Literal, Primitive, Variable};

type Bound = IndexSet<Variable>;

pub(super) struct Step {
    /// Positions in the body: one, unless the remaining literals only ground each other.
    pub(super) literals: Vec<usize>,
    /// The variables that have values after the step, the probed one first.
    pub(super) bound: Vec<Variable>,
    /// The positions in `bound` of the probed variable and of those that later steps use.
    pub(super) live: Vec<usize>,
}

pub(super) fn cut(body: &[Literal], probed: Variable) -> Vec<Step> {
    let variables: Vec<_> = body.iter().map(variables).collect();
    let mut bound = Bound::from([probed]);
    let mut waiting: Vec<usize> = (0..body.len()).collect();
    let mut steps = Vec::new();
    while !waiting.is_empty() {
        let ready = || waiting.iter().copied().filter(|&index| is_ready(&body[index], &bound));
        let connected = ready().find(|&index| !variables[index].is_disjoint(&bound));
        let literals = connected
            .or_else(|| ready().next())
            .map_or_else(|| waiting.clone(), |index| vec![index]);
        waiting.retain(|index| !literals.contains(index));
        bound.extend(literals.iter().flat_map(|&index| &variables[index]));
        let is_live = |&at: &usize| {
            at == 0 || waiting.iter().any(|&index| variables[index].contains(&bound[at]))
        };
        let live = (0..bound.len()).filter(is_live).collect();
        steps.push(Step { literals, bound: bound.iter().copied().collect(), live });
    }
    steps
}

fn variables(literal: &Literal) -> Bound {
    let mut found = Bound::new();
    let mut add = |expr: &Expr| collect(expr, true, &mut found);
    match literal {
        Literal::Atom(atom) | Literal::Negation(atom) => atom.arguments.iter().for_each(add),
        Literal::Compare { left, right, .. } => [left, right].into_iter().for_each(add),
        Literal::Test { pattern, text, .. } => [pattern, text].into_iter().for_each(add),
        Literal::Range { result, start, end, step, .. } => {
            [&Expr::Variable(*result), start, end].into_iter().chain(step).for_each(add);
        }
        Literal::Aggregate(aggregate) => {
            aggregate
                .parameters
                .iter()
                .chain([&aggregate.result])
                .for_each(|&it| add(&Expr::Variable(it)));
        }
        Literal::False => {}
    }
    found
}

/// Adds the variables of `expr`: all, or only those that matching it against a value binds.
fn collect(expr: &Expr, all: bool, found: &mut Bound) {
    match expr {
        Expr::Variable(variable) => _ = found.insert(*variable),
        Expr::Record(fields) => fields.iter().for_each(|field| collect(field, all, found)),
        Expr::Apply(_, _, operands) | Expr::Call(_, operands) if all => {
            operands.iter().for_each(|operand| collect(operand, all, found));
        }
        _ => {}
    }
}

fn has_value(expr: &Expr, bound: &Bound) -> bool {
    match expr {
        Expr::Variable(variable) => bound.contains(variable),
        Expr::Wildcard => false,
        Expr::Record(parts) | Expr::Apply(_, _, parts) | Expr::Call(_, parts) => {
            parts.iter().all(|part| has_value(part, bound))
        }
        _ => true,
    }
}

fn is_ready(literal: &Literal, bound: &Bound) -> bool {
    let mut after = bound.clone();
    match literal {
        Literal::Atom(atom) => atom.arguments.iter().for_each(|it| collect(it, false, &mut after)),
        Literal::Compare { comparison: Comparison::Equal, left, right, .. } => {
            if !has_value(left, bound) && !has_value(right, bound) {
                return false;
            }
            [left, right].into_iter().for_each(|side| collect(side, false, &mut after));
        }
        Literal::Range { result, .. } => _ = after.insert(*result),
        Literal::Aggregate(aggregate)
            if aggregate.parameters.iter().all(|it| bound.contains(it)) =>
        {
            return true;
        }
        _ => {}
    }
    variables(literal).is_subset(&after)
}

/// The type that `literal` shows `variable` to have.
pub(super) fn type_in(literal: &Literal, variable: Variable) -> Option<ColumnType> {
    let primitive = match literal {
        Literal::Compare { ty, left, right, .. }
            if [left, right].contains(&&Expr::Variable(variable)) =>
        {
            *ty
        }
        Literal::Range { result, ty, .. } if *result == variable => *ty,
        Literal::Aggregate(it)
            if it.result == variable && !matches!(it.aggregator, Aggregator::Fold { .. }) =>
        {
            it.ty
        }
        _ => return None,
    };
    Some(match primitive {
        Primitive::Number => ColumnType::Number,
        Primitive::Unsigned => ColumnType::Unsigned,
        Primitive::Float => ColumnType::Float,
        Primitive::Symbol => ColumnType::Symbol,
    })
}
