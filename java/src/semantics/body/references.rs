//! Method references (JLS 15.13).

use std::sync::Arc;

use super::names::Qualifier;
use super::operand::Operand;
use super::overloads::{Candidates, Choice, Invocation, Phase};
use super::scope::Scope;
use super::{Resolver, Target};
use crate::semantics::types::{Boxing, Candidate, Type, TypeList};
use crate::syntax::{Flags, Node, Role};

pub(super) struct Reference<'a> {
    node: Node<'a>,
    scope: Scope,
    /// The type before the colons, or that of the expression there.
    owner: Type,
    /// Whether the function's first parameter may be the receiver.
    is_through_type: bool,
    type_arguments: TypeList,
    candidates: Candidates,
    is_exact: bool,
}

impl Reference<'_> {
    /// Whether it names the same method whatever function it must be (JLS 15.13.1).
    pub(super) fn is_exact(&self) -> bool {
        self.is_exact
    }

    fn is_constructor(&self) -> bool {
        self.node.name() == "new"
    }

    fn creates_array(&self) -> bool {
        self.is_constructor() && self.owner.component().is_some()
    }

    fn invocation<'i, 'a>(&'i self, arguments: &'i [Operand<'a>]) -> Invocation<'i, 'a> {
        let is_diamond = self.is_constructor() && self.owner.arguments().is_empty();
        Invocation { type_arguments: &self.type_arguments, arguments, is_diamond }
    }
}

impl<'a> Resolver<'a> {
    pub(super) fn method_reference(&mut self, node: Node<'a>) -> Operand<'a> {
        let qualifier = node.child(Role::Qualifier);
        let (owner, is_through_type) = match qualifier.map(|qualifier| self.qualifier(qualifier)) {
            Some(Qualifier::Type(owner)) => (owner, true),
            Some(Qualifier::Value(receiver)) => (receiver, false),
            None => (Type::Unknown, false),
        };
        let type_arguments = self.all_written(node, Role::TypeArgument);
        let mut reference = Reference {
            node,
            scope: self.scope,
            owner,
            is_through_type,
            type_arguments,
            candidates: Candidates::new(),
            is_exact: false,
        };
        reference.candidates = if reference.is_constructor() {
            self.constructors(&reference.owner, false)
        } else {
            self.member_candidates(&reference.owner, node.name(), qualifier)
        };
        reference.is_exact = match &reference.candidates[..] {
            [only] => {
                let is_generic = !self.program.signature(only.method).type_parameters.is_empty()
                    && reference.type_arguments.is_empty();
                let is_raw = reference.is_constructor()
                    && reference.owner.arguments().len()
                        < self.program.parameters(only.method.class).len();
                !is_generic && !is_raw && !self.typer.flags(only.method).has(Flags::VARARGS)
            }
            _ => reference.creates_array(),
        };
        Operand::Reference(Box::new(reference))
    }

    pub(super) fn reference_fits(&mut self, reference: &Reference<'a>, expected: &Type) -> bool {
        let Some(function) = self.typer.function_type(expected, &[]) else {
            return self.may_be_functional(expected);
        };
        let arity = function.parameters.len();
        if reference.creates_array() {
            return arity == 1 && self.gives(&reference.owner, &function.result);
        }
        if reference.candidates.is_empty() {
            return self.typer.doubt();
        }
        let mut candidates = reference.candidates.iter();
        let Some(candidate) =
            candidates.find(|candidate| self.receivers(reference, candidate, arity).is_some())
        else {
            return false;
        };
        !reference.is_exact
            || self
                .exact_result(reference, candidate, &function.parameters)
                .is_some_and(|result| self.gives(&result, &function.result))
    }

    /// How many of a function's parameters are the receiver of a method: 0 or 1. `None` if the
    /// method cannot take the rest.
    fn receivers(
        &self,
        reference: &Reference<'a>,
        candidate: &Candidate,
        arity: usize,
    ) -> Option<usize> {
        let needs_receiver = reference.is_through_type
            && !reference.is_constructor()
            && !self.typer.flags(candidate.method).has(Flags::STATIC);
        let receivers = usize::from(needs_receiver);
        self.may_take(candidate.method, arity.checked_sub(receivers)?).then_some(receivers)
    }

    fn gives(&mut self, result: &Type, expected: &Type) -> bool {
        let (result, unchecked) = (self.typer.capture(result.clone()), self.typer.unchecked);
        let fits = *expected == Type::VOID
            || self.typer.is_convertible(&result, expected, Boxing::Allowed);
        self.typer.unchecked = unchecked;
        fits
    }

    /// Constrains a function's parameters by an exact reference, and gives the method's result.
    fn exact_result(
        &mut self,
        reference: &Reference<'a>,
        candidate: &Candidate,
        parameters: &[Type],
    ) -> Option<Type> {
        let (receiver, given) =
            parameters.split_at(self.receivers(reference, candidate, parameters.len())?);
        let unchecked = self.typer.unchecked;
        let mut candidate = candidate.clone();
        if let [receiver] = receiver {
            self.typer.is_subtype(receiver, &reference.owner).then_some(())?;
            match self.receiver_site(reference, receiver) {
                Some(site) => candidate.site = site,
                // The result waits until the receiver's type tells the arguments of its raw class.
                None => return Some(Type::Null),
            }
        }
        let method = self.method_type(&candidate, &reference.invocation(&[]));
        let fits = given
            .iter()
            .zip(&method.parameters)
            .all(|(given, parameter)| self.typer.is_convertible(given, parameter, Boxing::Allowed));
        self.typer.unchecked = unchecked;
        fits.then(|| {
            self.special_result(&candidate, receiver.first().unwrap_or(&reference.owner))
                .unwrap_or(method.result)
        })
    }

    /// The type in which the method is sought when a parameter is the receiver. A raw class takes
    /// its arguments from that parameter; `None` if those are not inferred yet.
    fn receiver_site(&mut self, reference: &Reference<'a>, receiver: &Type) -> Option<Type> {
        let is_raw = |class: &_| {
            reference.owner.arguments().is_empty() && !self.program.parameters(*class).is_empty()
        };
        match reference.owner.class().filter(is_raw) {
            Some(_) if matches!(self.typer.shallow(receiver), Type::Inferred(_)) => None,
            Some(class) => Some(
                self.typer.as_super(receiver, class).unwrap_or_else(|| reference.owner.clone()),
            ),
            None => Some(self.typer.capture(reference.owner.clone())),
        }
    }

    /// The result type of the method that an exact reference names, if nothing else decides it.
    pub(super) fn declared_result(&self, reference: &Reference<'a>) -> Option<Type> {
        let method = reference
            .candidates
            .first()
            .filter(|_| !reference.is_constructor())
            .map(|only| only.method);
        reference.is_exact.then(|| {
            method.map_or(&reference.owner, |method| &self.program.signature(method).result).clone()
        })
    }

    pub(super) fn finish_reference(&mut self, reference: &Reference<'a>, expected: &Type) {
        let function = self.typer.function_type(expected, &[]);
        self.typed(
            reference.node,
            function.as_ref().map_or(expected, |function| &function.interface).clone(),
        );
        if reference.creates_array() {
            if let Some(function) = function {
                self.gives(&reference.owner, &function.result);
            }
            return;
        }
        let only = reference.candidates.first().filter(|_| reference.candidates.len() == 1);
        self.bind(
            reference.node,
            only.map_or(Target::Unresolved, |only| Target::Method(only.method)),
        );
        let Some(function) = function else { return };
        let result = match only.filter(|_| reference.is_exact) {
            Some(only) => {
                if let Some(receiver) = function.parameters.first().filter(|receiver| {
                    reference.is_through_type && self.receiver_site(reference, receiver).is_none()
                }) {
                    self.typer.solve(receiver);
                }
                self.exact_result(reference, only, &function.parameters)
            }
            None => {
                let parameters: TypeList = function
                    .parameters
                    .iter()
                    .map(|parameter| self.typer.solve(parameter))
                    .collect();
                self.in_scope(reference.scope, |this| this.inexact_result(reference, &parameters))
            }
        };
        let mark = self.typer.mark();
        if !self.gives(&result.unwrap_or_default(), &function.result) {
            self.typer.undo(mark);
        }
    }

    /// Chooses among overloads, first with every parameter as an argument and then with the first
    /// as the receiver. Binds the reference and gives the method's result.
    fn inexact_result(&mut self, reference: &Reference<'a>, parameters: &[Type]) -> Option<Type> {
        let arguments: Vec<_> = parameters
            .iter()
            .map(|parameter| Operand::Value(self.typer.capture(parameter.clone())))
            .collect();
        let mut chosen: Option<(Candidate, Phase, usize)> = None;
        for receivers in 0..=parameters.len().min(1) {
            let suits = |candidate: &&Candidate| {
                self.receivers(reference, candidate, parameters.len()) == Some(receivers)
            };
            let mut candidates: Candidates =
                reference.candidates.iter().filter(suits).cloned().collect();
            if receivers == 1 && !candidates.is_empty() {
                let site = self.receiver_site(reference, &parameters[0])?;
                candidates.iter_mut().for_each(|candidate| candidate.site = site.clone());
            }
            if let Choice::Chosen(candidate, phase) =
                self.choose(&candidates, &reference.invocation(&arguments[receivers..]))
            {
                chosen = chosen.or(Some((candidate, phase, receivers)));
            }
        }
        let (candidate, phase, receivers) = chosen?;
        self.bind(reference.node, Target::Method(candidate.method));
        let method = self.method_type(&candidate, &reference.invocation(&[]));
        self.typer.unchecked = false;
        for (position, argument) in arguments[receivers..].iter().enumerate() {
            self.fits(argument, method.parameter(position, phase), Boxing::Allowed);
        }
        let receiver = parameters[..receivers].first().unwrap_or(&reference.owner);
        Some(self.special_result(&candidate, receiver).unwrap_or_else(|| {
            self.checked_result(&candidate, method.result, self.typer.unchecked)
        }))
    }

    /// The results that the language gives `getClass` and an array's `clone`.
    pub(super) fn special_result(
        &mut self,
        candidate: &Candidate,
        receiver: &Type,
    ) -> Option<Type> {
        let class = self.program.class(candidate.method.class);
        match class.method(candidate.method).name.as_str() {
            "getClass" if class.is_object() => {
                let erased = if self.typer.is_proper(receiver) {
                    self.typer.erasure(receiver)
                } else {
                    self.typer.erasure(&candidate.site)
                };
                Some(self.typer.class_of(Type::Extends(Arc::new(erased))))
            }
            "clone" if candidate.site.component().is_some() => Some(candidate.site.clone()),
            _ => None,
        }
    }
}
