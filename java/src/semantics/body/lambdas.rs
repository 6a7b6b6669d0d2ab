//! Lambda expressions (JLS 15.27).

use std::mem;

use super::calls::MAX_OPEN_CALLS;
use super::flow::{can_complete, first_return};
use super::operand::{Operand, Waiting};
use super::scope::Scope;
use super::statements::has_inferred_type;
use super::{Resolver, Results};
use crate::semantics::types::{Boxing, FunctionType, Type, TypeList};
use crate::syntax::{Flags, Kind, Node, Operator, Role};

/// How many lambdas that return lambdas are looked through to choose an overload.
const MAX_CURRYING: usize = 8;

pub(super) struct Lambda<'a> {
    node: Node<'a>,
    scope: Scope,
    /// Whether its body suits a method with no result, and one with a result.
    may_be_void: bool,
    may_give_value: bool,
    /// The parameter types, if all are written.
    declared: TypeList,
    /// The body of a lambda with written parameter types means the same wherever the lambda goes,
    /// so it is visited at once. These are the values that it returns.
    pub(super) results: Option<Vec<Operand<'a>>>,
    /// Whether overloads are tried against those values (JLS 15.12.2.2).
    is_pertinent: bool,
}

impl Lambda<'_> {
    pub(super) fn is_explicit(&self) -> bool {
        self.results.is_some()
    }
}

fn is_pertinent(operand: &Operand<'_>, depth: usize) -> bool {
    match operand {
        Operand::Lambda(lambda) => {
            lambda.is_pertinent
                && depth < MAX_CURRYING
                && lambda.results.iter().flatten().all(|result| is_pertinent(result, depth + 1))
        }
        Operand::Reference(reference) => reference.is_exact(),
        Operand::Choice(_, branches) => branches.iter().all(|branch| is_pertinent(branch, depth)),
        Operand::Value(_) | Operand::Call(_) => true,
    }
}

/// Whether a body suits a method with no result, and one with a result (JLS 15.27.2).
fn shape(body: Node<'_>) -> (bool, bool) {
    if body.kind() == Kind::Block {
        let gives_value =
            first_return(body).map(|statement| statement.child(Role::Value).is_some());
        return (gives_value != Some(true), gives_value.unwrap_or_else(|| !can_complete(body)));
    }
    let is_statement = matches!(body.kind(), Kind::MethodCall | Kind::New | Kind::Assignment)
        || matches!(body.operator(), Some(Operator::Increment | Operator::Decrement));
    (is_statement && !body.has(Flags::PARENTHESIZED), true)
}

impl<'a> Resolver<'a> {
    pub(super) fn lambda(&mut self, node: Node<'a>) -> Operand<'a> {
        let (may_be_void, may_give_value) = node.child(Role::Body).map_or((true, true), shape);
        let mut lambda = Lambda {
            node,
            scope: self.scope,
            may_be_void,
            may_give_value,
            declared: TypeList::new(),
            results: None,
            is_pertinent: false,
        };
        let declared = node
            .children_in(Role::Parameter)
            .map(|parameter| self.declared_type(parameter))
            .collect();
        if !node.children_in(Role::Parameter).any(has_inferred_type) {
            let results = self.lambda_body(&lambda);
            lambda.is_pertinent = results.iter().all(|result| is_pertinent(result, 0));
            (lambda.declared, lambda.results) = (declared, Some(results));
        }
        Operand::Lambda(Box::new(lambda))
    }

    /// Visits the body, once the parameters have their types, and gives the values that it returns.
    fn lambda_body(&mut self, lambda: &Lambda<'a>) -> Vec<Operand<'a>> {
        let Some(body) = lambda.node.child(Role::Body) else {
            return Vec::new();
        };
        let results = self.in_scope(lambda.scope, |this| {
            this.scope.lambdas += 1;
            lambda.node.children_in(Role::Parameter).for_each(|parameter| this.declare(parameter));
            if body.kind() != Kind::Block {
                return vec![this.operand(body)];
            }
            let around = mem::replace(&mut this.returns, Results::Collected(Vec::new()));
            this.statement(body);
            mem::replace(&mut this.returns, around).into_operands()
        });
        // Calls whose lambdas return further calls are inferred together, so they too have a limit.
        if !(lambda.scope.lambdas + 1).is_multiple_of(MAX_OPEN_CALLS) {
            return results;
        }
        let settle = |result| match result {
            Operand::Call(_) => Operand::Value(self.stand_alone(result)),
            _ => result,
        };
        results.into_iter().map(settle).collect()
    }

    /// Whether a lambda or method reference might go to a type that has no function type.
    pub(super) fn may_be_functional(&mut self, expected: &Type) -> bool {
        match self.typer.shallow(expected) {
            Type::Inferred(_) => true,
            Type::Unknown => self.typer.doubt(),
            Type::Class(class, _) => {
                let class_is_open =
                    self.typer.class(class).is_interface() && self.typer.ancestors(class).is_open;
                (class_is_open || self.typer.class(class).is_missing()) && self.typer.doubt()
            }
            _ => false,
        }
    }

    pub(super) fn lambda_fits(&mut self, lambda: &Lambda<'a>, expected: &Type) -> bool {
        let Some(function) = self.typer.function_type(expected, &lambda.declared) else {
            return self.may_be_functional(expected);
        };
        let is_void = function.result == Type::VOID;
        let has_shape = if is_void { lambda.may_be_void } else { lambda.may_give_value };
        has_shape
            && function.parameters.len() == lambda.node.children_in(Role::Parameter).count()
            && self.parameters_fit(lambda, &function, expected)
            && (is_void
                || !lambda.is_pertinent
                || lambda
                    .results
                    .iter()
                    .flatten()
                    .all(|result| self.result_fits(result, &function.result)))
    }

    fn parameters_fit(
        &mut self,
        lambda: &Lambda<'a>,
        function: &FunctionType,
        expected: &Type,
    ) -> bool {
        let has_wildcards = self.typer.shallow(expected).arguments().iter().any(Type::is_wildcard);
        lambda
            .declared
            .iter()
            .zip(&function.parameters)
            .all(|(declared, parameter)| self.typer.is_same(declared, parameter))
            && (lambda.declared.is_empty()
                || !has_wildcards
                || self.typer.is_subtype(&function.interface, expected))
    }

    fn result_fits(&mut self, result: &Operand<'a>, expected: &Type) -> bool {
        // Returning narrows a constant, as assigning does.
        let may_narrow = matches!(result, Operand::Value(Type::INT))
            && self.typer.unboxed(expected).is_some_and(|narrow| narrow.is_narrower_than_int());
        let unchecked = self.typer.unchecked;
        let fits = may_narrow || self.fits(result, expected, Boxing::Allowed);
        self.typer.unchecked = unchecked;
        fits
    }

    pub(super) fn finish_lambda(
        &mut self,
        mut lambda: Lambda<'a>,
        expected: &Type,
        waiting: &mut Waiting<'a>,
    ) {
        let function = self.typer.function_type(expected, &lambda.declared);
        self.typed(
            lambda.node,
            function.as_ref().map_or(expected, |function| &function.interface).clone(),
        );
        let results = lambda.results.take().unwrap_or_else(|| {
            let mut given = function.iter().flat_map(|function| &function.parameters);
            for parameter in lambda.node.children_in(Role::Parameter) {
                let given = given.next().map_or(Type::Unknown, |given| self.typer.solve(given));
                if let Some(written) = parameter.child(Role::Type) {
                    self.typed(written, given.clone());
                }
                self.typed(parameter, given);
            }
            self.lambda_body(&lambda)
        });
        let expected = function.map_or(Type::Unknown, |function| function.result);
        for result in results {
            if expected == Type::VOID {
                self.stand_alone(result);
            } else if self.typer.is_proper(&expected) {
                self.complete(result, &expected);
            } else {
                self.pass(result, &expected, waiting);
            }
        }
    }
}
