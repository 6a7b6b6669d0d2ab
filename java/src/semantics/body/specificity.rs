//! The most specific of the methods that apply (JLS 15.12.2.5).

use std::mem;

use super::Resolver;
use super::operand::Operand;
use super::overloads::{Invocation, Phase};
use crate::semantics::types::{Candidate, Type};

impl<'a> Resolver<'a> {
    /// The position of the method that is at least as specific as all the others.
    pub(super) fn most_specific(
        &mut self,
        applicable: &[Candidate],
        invocation: &Invocation<'_, 'a>,
        phase: Phase,
    ) -> Option<usize> {
        let mut best: Option<usize> = None;
        for (position, candidate) in applicable.iter().enumerate() {
            let mut others = applicable.iter().enumerate().filter(|(other, _)| *other != position);
            // Several have the same parameters where they come from unrelated supertypes.
            if others.all(|(_, other)| self.is_as_specific(candidate, other, invocation, phase))
                && best.is_none_or(|best| {
                    self.typer.prevails(candidate.method, applicable[best].method)
                })
            {
                best = Some(position);
            }
        }
        best
    }

    fn is_as_specific(
        &mut self,
        one: &Candidate,
        other: &Candidate,
        invocation: &Invocation<'_, 'a>,
        phase: Phase,
    ) -> bool {
        let mark = self.typer.mark();
        let first = self.generic_type(one, invocation);
        let second = self.method_type(other, &Invocation { type_arguments: &[], ..*invocation });
        let count =
            invocation.arguments.len().max(first.parameters.len()).max(second.parameters.len());
        (self.typer.doubtful, self.typer.unchecked) = (false, false);
        let holds = (0..count).all(|position| {
            self.is_preferred(
                invocation.arguments.get(position),
                first.parameter(position, phase),
                second.parameter(position, phase),
            )
        });
        self.typer.undo(mark);
        holds && !mem::take(&mut self.typer.doubtful) && !mem::take(&mut self.typer.unchecked)
    }

    /// Whether one parameter type suits an argument at least as well as another.
    fn is_preferred(&mut self, argument: Option<&Operand<'a>>, one: &Type, other: &Type) -> bool {
        // Nothing suits a value better than its own type, even where the other one is unresolved.
        if one.class().is_some() && matches!(argument, Some(Operand::Value(found)) if found == one)
        {
            return true;
        }
        let are_related =
            |one, other| self.typer.is_subclass(one, other) || self.typer.is_subclass(other, one);
        let are_unrelated =
            one.class().zip(other.class()).is_some_and(|(one, other)| !are_related(one, other));
        if let Some(function) = argument.filter(|argument| are_unrelated && argument.has_function())
            && let Some(one) = self.typer.function_type(one, &[])
            && let Some(other) = self.typer.function_type(other, &[])
        {
            return self.has_preferred_result(function, &one.result, &other.result);
        }
        self.typer.is_subtype(one, other)
    }

    /// Functional interfaces are compared by their results, for a function whose own is known.
    fn has_preferred_result(&mut self, function: &Operand<'a>, one: &Type, other: &Type) -> bool {
        let referenced;
        let results = match function {
            Operand::Lambda(lambda) => lambda.results.as_deref(),
            Operand::Reference(reference) => {
                referenced = self.declared_result(reference).map(|result| [Operand::Value(result)]);
                referenced.as_ref().map(|results| &results[..])
            }
            Operand::Choice(_, branches) => {
                return branches.iter().all(|branch| self.has_preferred_result(branch, one, other));
            }
            Operand::Value(_) | Operand::Call(_) => return true,
        };
        match results {
            None => false,
            Some(_) if *other == Type::VOID || *one == Type::VOID => *other == Type::VOID,
            Some(results) if one.is_primitive() != other.is_primitive() => {
                let is_primitive =
                    |result: &Operand<'_>| matches!(result, Operand::Value(Type::Primitive(_)));
                !results.is_empty()
                    && results.iter().all(|result| is_primitive(result) == one.is_primitive())
            }
            Some([]) => self.typer.is_subtype(one, other),
            Some(results) => {
                results.iter().all(|result| self.is_preferred(Some(result), one, other))
            }
        }
    }
}
