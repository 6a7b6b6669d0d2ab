//! Expressions that wait for the type expected of them (poly expressions, JLS 15.2).

use std::collections::VecDeque;

use super::Resolver;
use super::lambdas::Lambda;
use super::references::Reference;
use super::scope::Scope;
use crate::semantics::types::{Boxing, Type, TypeList, Variables};
use crate::syntax::Node;

/// How many of the waiting lambdas are compared to choose the one that goes next.
const LOOKAHEAD: usize = 16;

pub(super) enum Operand<'a> {
    /// Its type is settled.
    Value(Type),
    Call(Box<OpenCall<'a>>),
    Lambda(Box<Lambda<'a>>),
    Reference(Box<Reference<'a>>),
    /// A conditional or a switch, with its branches.
    Choice(Node<'a>, Vec<Operand<'a>>),
}

/// A call or `new` whose method is chosen but whose result type is still being inferred.
pub(super) struct OpenCall<'a> {
    pub(super) node: Node<'a>,
    pub(super) result: Type,
    /// The result with its wildcards captured, once for all the overloads that try it.
    pub(super) captured: Type,
    pub(super) waiting: Waiting<'a>,
}

/// The work that an inference must do before it is over.
#[derive(Default)]
pub(super) struct Waiting<'a> {
    /// Lambdas and method references, with the types expected of them.
    pub(super) functions: VecDeque<(Operand<'a>, Type)>,
    /// The bodies of `new C<>() { }`, with their supertypes.
    pub(super) bodies: Vec<(Node<'a>, Scope, Type)>,
    /// How deeply open calls are nested in this inference.
    pub(super) depth: usize,
}

impl Operand<'_> {
    pub(super) fn has_function(&self) -> bool {
        match self {
            Self::Lambda(_) | Self::Reference(_) => true,
            Self::Choice(_, branches) => branches.iter().any(Self::has_function),
            Self::Value(_) | Self::Call(_) => false,
        }
    }
}

impl<'a> Resolver<'a> {
    /// Whether an operand can go where a type is expected, as far as can be told before its
    /// implicit lambdas are visited. The bounds that follow are added.
    pub(super) fn fits(&mut self, operand: &Operand<'a>, expected: &Type, boxing: Boxing) -> bool {
        match operand {
            Operand::Value(found) => self.typer.is_convertible(found, expected, boxing),
            Operand::Call(call) => self.typer.is_convertible(&call.captured, expected, boxing),
            Operand::Choice(_, branches) => {
                branches.iter().all(|branch| self.fits(branch, expected, boxing))
            }
            Operand::Lambda(lambda) => self.lambda_fits(lambda, expected),
            Operand::Reference(reference) => self.reference_fits(reference, expected),
        }
    }

    /// Passes an operand for good, and takes over what it waits for. Gives its type so far.
    pub(super) fn pass(
        &mut self,
        operand: Operand<'a>,
        expected: &Type,
        waiting: &mut Waiting<'a>,
    ) -> Type {
        // Most operands have nothing to learn from the expected type, and nothing to teach it.
        let may_be_unchecked =
            |found: &Type| found.arguments().is_empty() && !expected.arguments().is_empty();
        let is_settled = matches!(&operand, Operand::Value(found) if !may_be_unchecked(found))
            && self.typer.is_proper(expected);
        if !is_settled && !matches!(operand, Operand::Choice(..)) {
            let mark = self.typer.mark();
            if !self.fits(&operand, expected, Boxing::Allowed) {
                self.typer.undo(mark);
            }
        }
        self.adopt(operand, Some(expected), waiting)
    }

    fn adopt(
        &mut self,
        operand: Operand<'a>,
        expected: Option<&Type>,
        waiting: &mut Waiting<'a>,
    ) -> Type {
        match operand {
            Operand::Value(found) => found,
            Operand::Call(mut call) => {
                waiting.functions.append(&mut call.waiting.functions);
                waiting.bodies.append(&mut call.waiting.bodies);
                waiting.depth = waiting.depth.max(call.waiting.depth + 1);
                call.result
            }
            Operand::Choice(node, branches) => {
                let pass = |branch| match expected {
                    Some(expected) => self.pass(branch, expected, waiting),
                    None => self.adopt(branch, None, waiting),
                };
                let types: TypeList = branches.into_iter().map(pass).collect();
                self.join_when_solved(node, types)
                    .unwrap_or_else(|| expected.cloned().unwrap_or_default())
            }
            function => {
                let expected = expected.cloned().unwrap_or_default();
                waiting.functions.push_back((function, expected.clone()));
                expected
            }
        }
    }

    fn join_when_solved(&mut self, node: Node<'a>, branches: TypeList) -> Option<Type> {
        if !branches.iter().all(|branch| self.typer.is_proper(branch)) {
            self.joins.push((node.id(), branches));
            return None;
        }
        Some(self.solved_join(node, &branches))
    }

    fn solved_join(&mut self, node: Node<'a>, branches: &[Type]) -> Type {
        let branches: TypeList = branches.iter().map(|branch| self.typer.solve(branch)).collect();
        let joined = self.join(&branches);
        self.typed(node, joined)
    }

    pub(super) fn finish_joins(&mut self) {
        for (node, branches) in std::mem::take(&mut self.joins) {
            self.solved_join(self.tree.node(node), &branches);
        }
    }

    /// Passes an operand to a variable, and ends its inference.
    pub(super) fn complete(&mut self, operand: Operand<'a>, expected: &Type) {
        if !matches!(operand, Operand::Value(_)) {
            let mut waiting = Waiting::default();
            self.pass(operand, expected, &mut waiting);
            self.finish(waiting);
        }
    }

    /// Ends the inference of an operand of which nothing is expected, and gives its type.
    pub(super) fn stand_alone(&mut self, operand: Operand<'a>) -> Type {
        match operand {
            Operand::Value(found) => found,
            Operand::Call(call) => {
                self.finish(call.waiting);
                let solved = self.typer.solve(&call.result);
                let captured = self.typer.capture(solved);
                self.typed(call.node, captured)
            }
            Operand::Choice(node, branches) => {
                let branches: TypeList =
                    branches.into_iter().map(|branch| self.stand_alone(branch)).collect();
                self.solved_join(node, &branches)
            }
            function => {
                self.complete(function, &Type::Unknown);
                Type::Unknown
            }
        }
    }

    /// Visits the waiting lambdas, each after those that tell its parameter types (JLS 18.5.2.2).
    pub(super) fn finish(&mut self, mut waiting: Waiting<'a>) {
        while let Some((function, expected)) =
            waiting.functions.remove(self.next_function(&waiting))
        {
            let expected = if let Type::Inferred(_) = self.typer.shallow(&expected) {
                self.typer.solve(&expected)
            } else {
                expected
            };
            match function {
                Operand::Lambda(lambda) => self.finish_lambda(*lambda, &expected, &mut waiting),
                Operand::Reference(reference) => self.finish_reference(&reference, &expected),
                _ => {}
            }
        }
        for (body, scope, supertype) in waiting.bodies {
            let supertype = self.typer.solve(&supertype);
            self.in_scope(scope, |this| this.anonymous_class(body, &supertype));
        }
    }

    fn next_function(&mut self, waiting: &Waiting<'a>) -> usize {
        if waiting.functions.len() < 2 {
            return 0;
        }
        let flows: Vec<_> = waiting
            .functions
            .iter()
            .take(LOOKAHEAD)
            .map(|(function, expected)| self.flow(function, expected))
            .collect();
        let is_independent = |at: usize| {
            let feeds = |(other, (_, outputs)): (usize, &(Variables, Variables))| {
                other != at && outputs.iter().any(|output| flows[at].0.contains(output))
            };
            !flows.iter().enumerate().any(feeds)
        };
        let ready = flows.iter().position(|(inputs, _)| inputs.is_empty());
        ready.or_else(|| (0..flows.len()).find(|&at| is_independent(at))).unwrap_or(0)
    }

    /// The variables that a function needs solved, and those that it says something about.
    fn flow(&mut self, function: &Operand<'a>, expected: &Type) -> (Variables, Variables) {
        let (mut inputs, mut outputs) = (Variables::new(), Variables::new());
        match self.typer.function_type(expected, &[]) {
            Some(function_type) => {
                let needs_parameters = match function {
                    Operand::Lambda(lambda) => !lambda.is_explicit(),
                    Operand::Reference(reference) => !reference.is_exact(),
                    _ => false,
                };
                let parameters = function_type.parameters.iter().filter(|_| needs_parameters);
                parameters.for_each(|parameter| self.typer.collect_free(parameter, &mut inputs));
                self.typer.collect_free(&function_type.result, &mut outputs);
                outputs.retain(|output| !inputs.contains(output));
            }
            None => self.typer.collect_free(expected, &mut inputs),
        }
        self.typer.close_over_bounds(&mut inputs);
        (inputs, outputs)
    }
}
