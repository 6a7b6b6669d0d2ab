//! Inference variables (JLS 18): their bounds, the consequences of those, and their solution.
//!
//! The variables of a whole file share one table, so that a generic call nested in another needs
//! no copying. Trying an overload is undone from a trail. A variable is solved only when its value
//! is needed.

use std::mem;

use smallvec::SmallVec;

use super::{InferenceId, Known, MAX_SIZE, Substitution, Type, TypeList, TypeVariable, Typer};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Lower,
    Upper,
}

#[derive(Default)]
pub(super) struct InferenceVariable {
    /// What it equals. That may mention other variables, or be one.
    value: Option<Type>,
    /// By [`Side`].
    bounds: [Vec<Type>; 2],
}

pub(super) enum Undo {
    Bound(InferenceId, Side),
    Value(InferenceId),
}

/// A state of the variables to return to.
#[derive(Clone, Copy)]
pub(in crate::semantics) struct Mark(usize);

pub(in crate::semantics) type Variables = SmallVec<[InferenceId; 8]>;

impl Typer<'_> {
    fn variable(&self, id: InferenceId) -> &InferenceVariable {
        &self.variables[id.0 as usize]
    }

    fn bounds_of(&self, id: InferenceId, side: Side) -> &[Type] {
        &self.variable(id).bounds[side as usize]
    }

    /// Extends a substitution with a fresh variable for each type parameter, bounded as that is.
    pub(in crate::semantics) fn infer(
        &mut self,
        parameters: &[TypeVariable],
        substitution: &mut Substitution,
    ) {
        let fresh = (self.variables.len() as u32..).map(InferenceId);
        for (&parameter, id) in parameters.iter().zip(fresh.clone()) {
            self.variables.push(InferenceVariable::default());
            substitution.bind(parameter, Type::Inferred(id));
        }
        for (&parameter, id) in parameters.iter().zip(fresh) {
            for bound in self.program.bounds(parameter) {
                self.is_subtype(&Type::Inferred(id), &substitution.apply(bound).limited());
            }
        }
    }

    pub(in crate::semantics) fn mark(&self) -> Mark {
        Mark(self.trail.len())
    }

    pub(in crate::semantics) fn undo(&mut self, to: Mark) {
        for undo in self.trail.drain(to.0..).rev() {
            match undo {
                Undo::Bound(id, side) => {
                    drop(self.variables[id.0 as usize].bounds[side as usize].pop())
                }
                Undo::Value(id) => self.variables[id.0 as usize].value = None,
            }
        }
    }

    /// Keeps the bounds that a test adds only if it passes.
    pub(in crate::semantics) fn attempt(&mut self, test: impl FnOnce(&mut Self) -> bool) -> bool {
        let mark = self.mark();
        let passed = test(self);
        if !passed {
            self.undo(mark);
        }
        passed
    }

    /// The value of a solved variable, or any other type as it is.
    pub(in crate::semantics) fn shallow(&self, of: &Type) -> Type {
        self.follow(of).clone()
    }

    fn follow<'t>(&'t self, mut of: &'t Type) -> &'t Type {
        while let Type::Inferred(id) = of
            && let Some(value) = &self.variable(*id).value
        {
            of = value;
        }
        of
    }

    /// The type with every solved variable in it replaced.
    pub(in crate::semantics) fn instantiated(&self, of: &Type) -> Type {
        if !of.mentions(&mut |part| matches!(part, Type::Inferred(_))) {
            return of.clone();
        }
        self.instantiated_within(of, &mut { MAX_SIZE }).limited()
    }

    fn instantiated_within(&self, of: &Type, fuel: &mut usize) -> Type {
        let Some(left) = fuel.checked_sub(1) else {
            return Type::Unknown;
        };
        *fuel = left;
        self.follow(of).map_parts(|part| self.instantiated_within(part, fuel))
    }

    /// Adds the unsolved variables in a type to a set.
    pub(in crate::semantics) fn collect_free(&self, of: &Type, free: &mut Variables) {
        self.visit_free(of, &mut { MAX_SIZE }, &mut |id| {
            if !free.contains(&id) {
                free.push(id);
            }
        });
    }

    fn visit_free(&self, of: &Type, fuel: &mut usize, visit: &mut impl FnMut(InferenceId)) {
        let Some(left) = fuel.checked_sub(1) else {
            return;
        };
        *fuel = left;
        match self.follow(of) {
            Type::Inferred(id) => visit(*id),
            other => other.parts().iter().for_each(|part| self.visit_free(part, fuel, visit)),
        }
    }

    /// Whether a type mentions no unsolved variable.
    pub(in crate::semantics) fn is_proper(&self, of: &Type) -> bool {
        let mut proper = true;
        self.visit_free(of, &mut { MAX_SIZE }, &mut |_| proper = false);
        proper
    }

    /// Adds a bound to an unsolved variable and checks it against the others (JLS 18.3).
    pub(super) fn add_bound(&mut self, id: InferenceId, side: Side, bound: &Type) -> bool {
        let is_trivial =
            side == Side::Upper && bound.class().is_some_and(|class| self.class(class).is_object());
        if is_trivial || self.bounds_of(id, side).contains(bound) {
            return true;
        }
        // Checking the opposite bound of two related variables may have solved this one.
        if let Some(value) = self.variable(id).value.clone() {
            return if side == Side::Lower {
                self.is_subtype(bound, &value)
            } else {
                self.is_subtype(&value, bound)
            };
        }
        self.variables[id.0 as usize].bounds[side as usize].push(bound.clone());
        self.trail.push(Undo::Bound(id, side));
        let unchecked = self.unchecked;
        let holds = match side {
            Side::Lower => {
                self.all_bounds(id, Side::Upper, |typer, upper| typer.is_subtype(bound, upper))
            }
            Side::Upper => {
                self.all_bounds(id, Side::Lower, |typer, lower| typer.is_subtype(lower, bound))
                    && self.all_bounds(id, Side::Upper, |typer, upper| {
                        upper == bound || typer.agree_on_arguments(upper, bound)
                    })
            }
        };
        self.unchecked = unchecked;
        holds
    }

    fn all_bounds(
        &mut self,
        id: InferenceId,
        side: Side,
        mut test: impl FnMut(&mut Self, &Type) -> bool,
    ) -> bool {
        (0..self.bounds_of(id, side).len()).all(|index| {
            let bound = self.bounds_of(id, side)[index].clone();
            test(self, &bound)
        })
    }

    /// No type has two parameterizations of one class among its supertypes.
    fn agree_on_arguments(&mut self, one: &Type, other: &Type) -> bool {
        let (Some(class), Some(_)) = (one.class(), other.class()) else {
            return true;
        };
        let generic =
            self.ancestors(class).types.iter().filter(|ancestor| !ancestor.arguments().is_empty());
        generic.filter_map(Type::class).all(|ancestor| {
            let Some((other, one)) = self
                .as_super(other, ancestor)
                .and_then(|other| Some((other, self.as_super(one, ancestor)?)))
            else {
                return true;
            };
            let is_open = |argument: &Type| matches!(argument, Type::Captured(_));
            one.arguments()
                .iter()
                .zip(other.arguments())
                .all(|(a, b)| is_open(a) || is_open(b) || self.is_same(a, b))
        })
    }

    /// Gives an unsolved variable its value and checks that against its bounds.
    pub(super) fn instantiate(&mut self, id: InferenceId, value: &Type) -> bool {
        let mut is_cyclic = false;
        self.visit_free(value, &mut { MAX_SIZE }, &mut |inside| is_cyclic |= inside == id);
        if is_cyclic {
            return false;
        }
        self.variables[id.0 as usize].value = Some(value.clone());
        self.trail.push(Undo::Value(id));
        let unchecked = self.unchecked;
        let holds = self.all_bounds(id, Side::Lower, |typer, lower| typer.is_subtype(lower, value))
            & self.all_bounds(id, Side::Upper, |typer, upper| typer.is_subtype(value, upper));
        self.unchecked = unchecked;
        holds
    }

    /// Whether a variable has a box among its bounds, which then decides what it unboxes to.
    pub(super) fn has_box_bound(&mut self, id: InferenceId) -> bool {
        let bounds = self.variable(id).bounds.concat();
        bounds.iter().any(|bound| self.unboxed(bound).is_some())
    }

    /// Adds the unsolved variables on which those in the set depend.
    pub(in crate::semantics) fn close_over_bounds(&self, variables: &mut Variables) {
        const MAX_VARIABLES: usize = 256;
        let mut next = 0;
        while let Some(&id) = variables.get(next) {
            next += 1;
            for bound in self.variable(id).bounds.iter().flatten() {
                if variables.len() < MAX_VARIABLES {
                    self.collect_free(bound, variables);
                }
            }
        }
    }

    /// Solves the variables in a type (JLS 18.4), and gives the type without them.
    pub(in crate::semantics) fn solve(&mut self, of: &Type) -> Type {
        let doubtful = self.doubtful;
        loop {
            let mut variables = Variables::new();
            self.collect_free(of, &mut variables);
            if variables.is_empty() {
                self.doubtful = doubtful;
                return self.instantiated(of);
            }
            self.close_over_bounds(&mut variables);
            self.solve_some(&variables);
        }
    }

    /// Solves at least one variable, beginning with those about which most is known.
    fn solve_some(&mut self, variables: &[InferenceId]) {
        for (side, needs_all) in
            [(Side::Lower, true), (Side::Lower, false), (Side::Upper, true), (Side::Upper, false)]
        {
            let mut solved = false;
            for &id in variables {
                let bounds = self.bounds_of(id, side);
                let is_pending = |bound: &Type| {
                    !self.is_proper(bound) && !matches!(self.follow(bound), Type::Inferred(_))
                };
                if self.variable(id).value.is_some() || (needs_all && bounds.iter().any(is_pending))
                {
                    continue;
                }
                // An upper bound is a last resort: a lower one may yet become proper.
                if side == Side::Upper
                    && (solved || self.bounds_of(id, Side::Lower).iter().any(is_pending))
                {
                    continue;
                }
                let proper: TypeList = bounds
                    .iter()
                    .filter(|bound| self.is_proper(bound))
                    .map(|bound| self.instantiated(bound))
                    .collect();
                if !proper.is_empty() {
                    let value = if side == Side::Lower {
                        self.least_upper_bound(&proper)
                    } else {
                        self.greatest_lower_bound(&proper)
                    };
                    self.instantiate(id, &value);
                    solved = true;
                }
            }
            if solved {
                return;
            }
        }
        self.solve_unconstrained(variables);
    }

    /// With no proper bound anywhere, a variable becomes the erasure of its upper bounds.
    fn solve_unconstrained(&mut self, variables: &[InferenceId]) {
        let is_leaf = |id: &&InferenceId| {
            self.bounds_of(**id, Side::Lower).iter().all(|lower| lower.parts().is_empty())
        };
        let Some(&id) = variables.iter().find(is_leaf).or(variables.first()) else {
            return;
        };
        let classes =
            self.bounds_of(id, Side::Upper).iter().filter_map(|bound| self.follow(bound).class());
        let mut bounds: TypeList = classes.map(Type::raw).collect();
        bounds.push(self.known(Known::Object));
        let value = self.greatest_lower_bound(&bounds);
        self.instantiate(id, &value);
    }

    /// Whether a test holds for certain and with no unchecked conversion. It leaves no trace.
    pub(in crate::semantics) fn probe(&mut self, test: impl FnOnce(&mut Self) -> bool) -> bool {
        let (mark, doubtful, unchecked) =
            (self.mark(), mem::take(&mut self.doubtful), mem::take(&mut self.unchecked));
        let holds = test(self) && !self.doubtful && !self.unchecked;
        self.undo(mark);
        (self.doubtful, self.unchecked) = (doubtful, unchecked);
        holds
    }
}
