//! Choosing among overloads: the three phases of applicability (JLS 15.12.2).

use std::mem;

use smallvec::SmallVec;

use super::Resolver;
use super::operand::Operand;
use crate::semantics::class::MethodId;
use crate::semantics::declarations::CONSTRUCTOR;
use crate::semantics::types::{Boxing, Candidate, Substitution, Type, TypeList, TypeVariable};
use crate::syntax::Flags;

pub(super) type Candidates = SmallVec<[Candidate; 4]>;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Phase {
    Strict,
    Boxing,
    VariableArity,
}

/// What a call passes.
pub(super) struct Invocation<'i, 'a> {
    pub(super) type_arguments: &'i [Type],
    pub(super) arguments: &'i [Operand<'a>],
    /// Whether the arguments of a constructor's class are inferred too.
    pub(super) is_diamond: bool,
}

/// A method's type at one call, with inference variables for its type parameters.
pub(super) struct MethodType {
    pub(super) parameters: TypeList,
    pub(super) result: Type,
}

impl MethodType {
    pub(super) fn parameter(&self, position: usize, phase: Phase) -> &Type {
        let found = if phase == Phase::VariableArity && position + 1 >= self.parameters.len() {
            self.parameters.last().and_then(Type::component)
        } else {
            self.parameters.get(position)
        };
        found.unwrap_or(&Type::Unknown)
    }
}

pub(super) enum Choice {
    Chosen(Candidate, Phase),
    /// Too little is known of the arguments to tell which of these it is.
    Undecided(Candidates),
    None,
}

impl<'a> Resolver<'a> {
    pub(super) fn may_take(&self, method: MethodId, arguments: usize) -> bool {
        let parameters = self.program.signature(method).parameters.len();
        arguments == parameters
            || (self.typer.flags(method).has(Flags::VARARGS) && arguments + 1 >= parameters)
    }

    /// The type of a method as a member of its site, with `substitution` for its own variables.
    fn substituted(&self, method: MethodId, substitution: Option<&Substitution>) -> MethodType {
        let signature = self.program.signature(method);
        let apply = |declared: &Type| {
            substitution.map_or_else(
                || self.program.erasure(declared),
                |substitution| substitution.apply(declared),
            )
        };
        MethodType {
            parameters: signature.parameters.iter().map(apply).collect(),
            result: apply(&signature.result).limited(),
        }
    }

    /// The type of a method as a member of its site, with its own type parameters left as they are.
    pub(super) fn generic_type(
        &mut self,
        candidate: &Candidate,
        invocation: &Invocation<'_, 'a>,
    ) -> MethodType {
        let substitution = if invocation.is_diamond {
            Some(Substitution::default())
        } else {
            self.typer.site_substitution(candidate)
        };
        self.substituted(candidate.method, substitution.as_ref())
    }

    /// The result of a constructor is the type that it creates.
    pub(super) fn method_type(
        &mut self,
        candidate: &Candidate,
        invocation: &Invocation<'_, 'a>,
    ) -> MethodType {
        let method = candidate.method;
        let count = self.program.signature(method).type_parameters.len();
        let mut inferred: SmallVec<[TypeVariable; 4]> =
            (0..count).map(|index| method.variable(index)).collect();
        let mut substitution = if invocation.is_diamond {
            Some(Substitution::default())
        } else {
            self.typer.site_substitution(candidate)
        };
        if let Some(substitution) = &mut substitution {
            if invocation.type_arguments.len() == count {
                inferred
                    .drain(..)
                    .zip(invocation.type_arguments)
                    .for_each(|(variable, written)| substitution.bind(variable, written.clone()));
            }
            if invocation.is_diamond {
                self.diamond(&candidate.site, substitution, &mut inferred);
            }
            self.typer.infer(&inferred, substitution);
        }
        let mut found = self.substituted(method, substitution.as_ref());
        if self.program.class(method.class).method(method).name == CONSTRUCTOR {
            let inferred =
                substitution.filter(|_| invocation.is_diamond).zip(candidate.site.class());
            found.result = inferred.map_or_else(
                || candidate.site.clone(),
                |(substitution, class)| substitution.apply(&self.program.this_type(class)),
            );
        }
        found
    }

    /// Lists the created class's type parameters as inferred. Those of its enclosing instance are
    /// known if `site` has them.
    fn diamond(
        &self,
        site: &Type,
        substitution: &mut Substitution,
        inferred: &mut SmallVec<[TypeVariable; 4]>,
    ) {
        let Some(class) = site.class() else { return };
        for (position, &variable) in self.program.parameters(class).iter().enumerate() {
            match site.arguments().get(position).filter(|_| variable.class != class) {
                Some(known) => substitution.bind(variable, known.clone()),
                None => inferred.push(variable),
            }
        }
    }

    pub(super) fn choose(
        &mut self,
        candidates: &[Candidate],
        invocation: &Invocation<'_, 'a>,
    ) -> Choice {
        let count = invocation.arguments.len();
        let mut unsure = Candidates::new();
        let mut unsure_phase = Phase::Strict;
        for phase in [Phase::Strict, Phase::Boxing, Phase::VariableArity] {
            let mut sure = Candidates::new();
            for candidate in candidates {
                let has_arity = match phase {
                    Phase::VariableArity => {
                        self.typer.flags(candidate.method).has(Flags::VARARGS)
                            && self.may_take(candidate.method, count)
                    }
                    _ => self.program.signature(candidate.method).parameters.len() == count,
                };
                match has_arity.then(|| self.applicability(candidate, invocation, phase)).flatten()
                {
                    Some(Certainty::Sure) => sure.push(candidate.clone()),
                    Some(Certainty::Unsure)
                        if unsure.iter().all(|known| known.method != candidate.method) =>
                    {
                        unsure_phase = phase;
                        unsure.push(candidate.clone());
                    }
                    _ => {}
                }
            }
            if !sure.is_empty() {
                // A method that may apply stands in the way only if it could be the better one.
                sure.extend(unsure.iter().cloned());
                return match self.most_specific(&sure, invocation, phase) {
                    Some(best) if best < sure.len() - unsure.len() => {
                        Choice::Chosen(sure.swap_remove(best), phase)
                    }
                    _ => Choice::Undecided(sure),
                };
            }
        }
        match unsure.len() {
            0 => Choice::None,
            1 => Choice::Chosen(unsure.swap_remove(0), unsure_phase),
            _ => Choice::Undecided(unsure),
        }
    }

    fn applicability(
        &mut self,
        candidate: &Candidate,
        invocation: &Invocation<'_, 'a>,
        phase: Phase,
    ) -> Option<Certainty> {
        let mark = self.typer.mark();
        let method = self.method_type(candidate, invocation);
        let boxing = if phase == Phase::Strict { Boxing::Forbidden } else { Boxing::Allowed };
        self.typer.doubtful = false;
        let mut arguments = invocation.arguments.iter().enumerate();
        let applies = arguments.all(|(position, argument)| {
            self.fits(argument, method.parameter(position, phase), boxing)
        });
        self.typer.undo(mark);
        applies.then_some(if mem::take(&mut self.typer.doubtful) {
            Certainty::Unsure
        } else {
            Certainty::Sure
        })
    }
}

/// Whether a method applies whatever the unresolved types turn out to be.
enum Certainty {
    Sure,
    Unsure,
}
