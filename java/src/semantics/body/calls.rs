//! Method calls (JLS 15.12), and what they share with constructor calls.

use super::names::Qualifier;
use super::operand::{OpenCall, Operand, Waiting};
use super::overloads::{Candidates, Choice, Invocation, Phase};
use super::{Resolver, Target};
use crate::name::Name;
use crate::semantics::class::{ClassId, MethodId};
use crate::semantics::declarations::CONSTRUCTOR;
use crate::semantics::types::{Candidate, Type, TypeList};
use crate::syntax::{Flags, Kind, Node, Role};

/// How many generic calls, one the argument of the next, are inferred together. Their bounds grow
/// with the square of this. Beyond it, the inner calls are solved first.
pub(super) const MAX_OPEN_CALLS: usize = 16;

/// A call whose method is chosen and whose arguments are passed.
pub(super) struct Call<'a> {
    pub(super) chosen: Option<Candidate>,
    pub(super) result: Type,
    pub(super) waiting: Waiting<'a>,
}

impl<'a> Resolver<'a> {
    pub(super) fn method_call(&mut self, node: Node<'a>) -> Operand<'a> {
        let qualifier = node.child(Role::Qualifier);
        let receiver = qualifier.map(|qualifier| {
            let (Qualifier::Value(receiver) | Qualifier::Type(receiver)) =
                self.qualifier(qualifier);
            receiver
        });
        self.call_through(node, receiver.as_ref())
    }

    /// Kept apart from the visit to the receiver, whose frames pile up along a chain of calls.
    #[inline(never)]
    fn call_through(&mut self, node: Node<'a>, receiver: Option<&Type>) -> Operand<'a> {
        let candidates = match receiver {
            Some(receiver) => {
                self.member_candidates(receiver, node.name(), node.child(Role::Qualifier))
            }
            None => self.unqualified_candidates(node.name()),
        };
        let mut call = self.call(node, &candidates, false);
        if let Some(chosen) = &call.chosen {
            let special = self.special_result(chosen, receiver.unwrap_or(&chosen.site));
            let special = special.or_else(|| self.polymorphic_result(node, chosen.method));
            call.result = special.unwrap_or(call.result);
        }
        self.open_or_finish(node, call)
    }

    /// A call through a method or variable handle gives what its place asks for (JLS 15.12.3).
    fn polymorphic_result(&self, node: Node<'a>, method: MethodId) -> Option<Type> {
        let flags = self.typer.flags(method);
        let is_polymorphic = flags.has(Flags::NATIVE)
            && flags.has(Flags::VARARGS)
            && self.program.class(method.class).package == "java.lang.invoke"
            && self.program.signature(method).result.class().is_some();
        let place = node.parent().filter(|_| is_polymorphic)?;
        match place.kind() {
            Kind::Cast => Some(self.program.erasure(&self.type_of(place.child(Role::Type)?))),
            Kind::ExpressionStatement
                if place.parent().is_none_or(|case| !case.has(Flags::ARROW)) =>
            {
                Some(Type::VOID)
            }
            _ => None,
        }
    }

    /// The methods of a type that may be called from here, through `qualifier`.
    pub(super) fn member_candidates(
        &mut self,
        receiver: &Type,
        name: Name,
        qualifier: Option<Node<'a>>,
    ) -> Candidates {
        let is_own = qualifier.is_some_and(|qualifier| qualifier.kind() == Kind::Super);
        let candidates = self.typer.candidates(receiver, name);
        self.accessible(candidates, |candidate| candidate.site.class().filter(|_| !is_own))
    }

    /// Drops the inaccessible methods, unless the code is broken and there are no others.
    pub(super) fn accessible(
        &self,
        mut candidates: Candidates,
        receiver: impl Fn(&Candidate) -> Option<ClassId>,
    ) -> Candidates {
        let is_accessible = |candidate: &Candidate| {
            self.is_accessible(
                candidate.method.class,
                self.typer.flags(candidate.method),
                receiver(candidate),
            )
        };
        if candidates.len() > 1 && candidates.iter().any(is_accessible) {
            candidates.retain(|candidate| is_accessible(candidate));
        }
        candidates
    }

    /// The methods of the innermost class that has any with this name, or else the imported ones.
    fn unqualified_candidates(&mut self, name: Name) -> Candidates {
        for class in self.enclosing_classes() {
            let candidates = self.typer.candidates(&self.program.ancestors(class).types[0], name);
            if !candidates.is_empty() {
                return candidates;
            }
        }
        let sources: Vec<_> =
            self.static_sources(Some(name)).chain(self.static_sources(None)).collect();
        let by_name = self.static_sources(Some(name)).count();
        let mut imported = Candidates::new();
        for (position, class) in sources.into_iter().enumerate() {
            for candidate in self.typer.candidates(&Type::raw(class), name) {
                let flags = self.typer.flags(candidate.method);
                // An import by name shadows one on demand only where the parameters are the same.
                let is_shadowed = |known: &Candidate| {
                    known.method == candidate.method
                        || (position >= by_name
                            && self.program.have_same_parameters(
                                class,
                                known.method,
                                candidate.method,
                            ))
                };
                if flags.has(Flags::STATIC)
                    && self.is_accessible(candidate.method.class, flags, None)
                    && !imported.iter().any(is_shadowed)
                {
                    imported.push(candidate);
                }
            }
        }
        imported
    }

    /// Visits the arguments of a call, chooses its method, binds the node and passes the arguments.
    pub(super) fn call(
        &mut self,
        node: Node<'a>,
        candidates: &[Candidate],
        is_diamond: bool,
    ) -> Call<'a> {
        let type_arguments = self.all_written(node, Role::TypeArgument);
        let arguments =
            node.children_in(Role::Argument).map(|argument| self.operand(argument)).collect();
        self.apply(node, candidates, &type_arguments, arguments, is_diamond)
    }

    #[inline(never)]
    fn apply(
        &mut self,
        node: Node<'a>,
        candidates: &[Candidate],
        type_arguments: &[Type],
        arguments: Vec<Operand<'a>>,
        is_diamond: bool,
    ) -> Call<'a> {
        let invocation = Invocation { type_arguments, arguments: &arguments, is_diamond };
        let mut waiting = Waiting::default();
        let (chosen, phase) = match self.decide(candidates, &invocation) {
            Choice::Chosen(chosen, phase) => (chosen, phase),
            undecided => {
                self.bind(node, Target::Unresolved);
                let result = if let Choice::Undecided(possible) = undecided {
                    self.shared_result(&possible, &invocation)
                } else {
                    Type::Unknown
                };
                arguments.into_iter().for_each(|argument| drop(self.stand_alone(argument)));
                return Call { chosen: None, result, waiting };
            }
        };
        self.bind(node, Target::Method(chosen.method));
        let method = self.method_type(&chosen, &invocation);
        let mut unchecked = false;
        for (position, argument) in arguments.into_iter().enumerate() {
            self.typer.unchecked = false;
            self.pass(argument, method.parameter(position, phase), &mut waiting);
            unchecked |= self.typer.unchecked;
        }
        Call {
            result: self.checked_result(&chosen, method.result, unchecked),
            chosen: Some(chosen),
            waiting,
        }
    }

    /// Like [`Self::choose`], but a method with no rival is taken without a test: that is quick,
    /// and it keeps a mistyped argument from costing the rest of the expression its types.
    fn decide(&mut self, candidates: &[Candidate], invocation: &Invocation<'_, 'a>) -> Choice {
        let possible: Candidates = candidates
            .iter()
            .filter(|candidate| self.may_take(candidate.method, invocation.arguments.len()))
            .cloned()
            .collect();
        let [only] = &possible[..] else {
            return match self.choose(&possible, invocation) {
                Choice::None => {
                    self.choose_by_erasure(&possible, invocation).unwrap_or(Choice::None)
                }
                choice => choice,
            };
        };
        let may_have_rivals =
            || only.site.class().is_some_and(|class| self.typer.ancestors(class).is_open);
        if self.typer.flags(only.method).has(Flags::VARARGS) || may_have_rivals() {
            return self.choose(&possible, invocation);
        }
        Choice::Chosen(only.clone(), Phase::Boxing)
    }

    /// Inferred type arguments are cut off at some depth, and not at the one where javac cuts them.
    /// Where that leaves no method applicable, the classes of the arguments still decide.
    fn choose_by_erasure(
        &mut self,
        candidates: &[Candidate],
        invocation: &Invocation<'_, 'a>,
    ) -> Option<Choice> {
        let erase = |argument: &Operand<'a>| match argument {
            Operand::Value(found) => Some(Operand::Value(self.typer.erasure(found))),
            _ => None,
        };
        let arguments = &invocation.arguments.iter().map(erase).collect::<Option<Vec<_>>>()?;
        Some(self.choose(candidates, &Invocation { arguments, ..*invocation }))
    }

    /// The result type on which several overloads agree, as all of `StringBuilder.append` do.
    fn shared_result(&mut self, possible: &[Candidate], invocation: &Invocation<'_, 'a>) -> Type {
        let results: TypeList = possible
            .iter()
            .map(|candidate| self.method_type(candidate, invocation).result)
            .collect();
        results
            .first()
            .filter(|first| results.iter().all(|result| result == *first))
            .cloned()
            .unwrap_or_default()
    }

    /// A method that needed an unchecked conversion gives an erased result.
    pub(super) fn checked_result(&self, chosen: &Candidate, result: Type, unchecked: bool) -> Type {
        if !unchecked {
            return result;
        }
        let is_constructor =
            self.program.class(chosen.method.class).method(chosen.method).name == CONSTRUCTOR;
        if is_constructor && self.typer.is_proper(&result) {
            return result;
        }
        self.program.erasure(if is_constructor {
            &result
        } else {
            &self.program.signature(chosen.method).result
        })
    }

    /// Leaves a call open if the type expected of it can still change its result.
    pub(super) fn open_or_finish(&mut self, node: Node<'a>, call: Call<'a>) -> Operand<'a> {
        let Call { result, waiting, .. } = call;
        let is_inferred = result.mentions(&mut |part| matches!(part, Type::Inferred(_)));
        let result = self.typer.instantiated(&result);
        if is_inferred && waiting.depth < MAX_OPEN_CALLS {
            let captured = self.typer.capture(result.clone());
            self.typed(node, result.clone());
            return Operand::Call(Box::new(OpenCall { node, result, captured, waiting }));
        }
        self.finish(waiting);
        let result = if is_inferred { self.typer.solve(&result) } else { result };
        let captured = self.typer.capture(result);
        Operand::Value(self.typed(node, captured))
    }
}
