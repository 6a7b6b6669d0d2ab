//! The normal form of a rule: atoms over plain terms, and conditions that test or bind slots.

use std::sync::Arc;

use crate::ir::{Comparison, FunctorId, Operator, Primitive, RelationId, RuleId, StringTest};
use crate::store::{Age, Frozen};

/// A column of a batch. A rule's variables keep their numbers, and temporary values follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Slot(pub(crate) u32);

impl Slot {
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The position of a relation in its recursive stratum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Member(pub(crate) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Term {
    Slot(Slot),
    Constant(u32),
    Any,
}

impl Term {
    pub(crate) fn slot(self) -> Option<Slot> {
        match self {
            Self::Slot(slot) => Some(slot),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Query {
    pub(crate) rule: RuleId,
    pub(crate) head: Vec<Term>,
    pub(crate) body: Body,
    pub(crate) slots: usize,
    /// Whether the number of bindings shows in the result, as it does with `autoinc()`.
    pub(crate) is_exact: bool,
}

impl Query {
    pub(crate) fn fresh_slot(&mut self) -> Slot {
        self.slots += 1;
        Slot(self.slots as u32 - 1)
    }

    /// How often each slot occurs.
    pub(crate) fn occurrences(&self) -> Vec<u32> {
        let mut counts = vec![0; self.slots];
        let mut count = |slot: Slot| counts[slot.index()] += 1;
        self.head.iter().filter_map(|term| term.slot()).for_each(&mut count);
        self.body.visit_all_slots(&mut count);
        counts
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Body {
    /// No slot occurs twice in one goal.
    pub(crate) goals: Vec<Goal>,
    pub(crate) conditions: Vec<Condition>,
}

impl Body {
    /// Whether evaluation makes symbols or records, or is otherwise sensitive to its order.
    pub(crate) fn has_effect(&self) -> bool {
        self.conditions.iter().any(Condition::has_effect)
    }

    /// The greatest number of goals and ranges that are ever under way together.
    pub(crate) fn loops(&self) -> usize {
        let ranges =
            self.conditions.iter().filter(|condition| matches!(condition, Condition::Range { .. }));
        let inner = self.conditions.iter().map(|condition| match condition {
            Condition::Fold(fold) => fold.body.loops(),
            _ => 0,
        });
        self.goals.len() + ranges.count() + inner.max().unwrap_or(0)
    }

    /// Whether a goal has no row, or a condition is plainly false.
    pub(crate) fn never_holds(&self) -> bool {
        let is_false = |condition: &Condition| match condition {
            Condition::Filter(Filter::Differ(pairs)) => pairs.is_empty(),
            _ => false,
        };
        self.goals.iter().any(|goal| goal.frozen().is_some_and(|frozen| frozen.len() == 0))
            || self.conditions.iter().any(is_false)
    }

    pub(crate) fn any_scalar(&self, test: &impl Fn(&Scalar) -> bool) -> bool {
        self.conditions.iter().any(|condition| condition.any_scalar(test))
    }

    fn visit_all_slots(&self, visit: &mut dyn FnMut(Slot)) {
        self.goals.iter().flat_map(Goal::slots).for_each(&mut *visit);
        for condition in &self.conditions {
            condition.visit_slots(visit);
            if let Condition::Fold(fold) = condition {
                fold.value.slot().into_iter().for_each(&mut *visit);
                fold.body.visit_all_slots(visit);
            }
        }
    }
}

/// An atom. `relation` is only for printing: a goal may read a selection or projection of it.
#[derive(Clone, Debug)]
pub(crate) struct Goal {
    pub(crate) relation: RelationId,
    pub(crate) source: Source,
    pub(crate) terms: Vec<Term>,
}

impl Goal {
    pub(crate) fn slots(&self) -> impl Iterator<Item = Slot> {
        self.terms.iter().filter_map(|term| term.slot())
    }

    pub(crate) fn column_of(&self, slot: Slot) -> Option<usize> {
        self.terms.iter().position(|&term| term == Term::Slot(slot))
    }

    pub(crate) fn frozen(&self) -> Option<&Arc<Frozen>> {
        match &self.source {
            Source::Frozen(frozen) => Some(frozen),
            Source::Growing(..) => None,
        }
    }

    pub(crate) fn member(&self) -> Option<Member> {
        match self.source {
            Source::Frozen(_) => None,
            Source::Growing(member, _) => Some(member),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Source {
    Frozen(Arc<Frozen>),
    Growing(Member, Age),
}

#[derive(Clone, Debug)]
pub(crate) enum Condition {
    Filter(Filter),
    /// No row of a frozen relation matches.
    Absent(Goal),
    /// Binds `slot`, or compares words if it is bound. So do the conditions below with their
    /// results.
    Assign {
        slot: Slot,
        value: Scalar,
    },
    /// Unpacks a bound record. Otherwise looks it up from its fields, and makes it only if `create`
    /// is set.
    Record {
        record: Slot,
        fields: Vec<Term>,
        create: bool,
    },
    /// `bounds` are the start, the end and perhaps the step.
    Range {
        result: Slot,
        ty: Primitive,
        bounds: Vec<Scalar>,
    },
    Fold(Box<Fold>),
}

impl Condition {
    /// Visits the slots that the condition shares with the rest of its body.
    pub(crate) fn visit_slots(&self, visit: &mut dyn FnMut(Slot)) {
        self.visit_inputs(visit);
        match self {
            Self::Record { record, fields, .. } => {
                fields.iter().filter_map(|term| term.slot()).chain([*record]).for_each(visit);
            }
            _ => self.result().into_iter().for_each(visit),
        }
    }

    pub(crate) fn mentions(&self, slot: Slot) -> bool {
        let mut found = false;
        self.visit_slots(&mut |other| found |= other == slot);
        found
    }

    /// Visits the slots that must be bound first. A record needs either itself or its fields, so it
    /// lists none.
    pub(super) fn visit_inputs(&self, visit: &mut dyn FnMut(Slot)) {
        match self {
            Self::Absent(goal) => goal.slots().for_each(visit),
            Self::Fold(fold) => fold.parameters.iter().copied().for_each(visit),
            _ => self.scalars().for_each(|scalar| scalar.visit_slots(visit)),
        }
    }

    pub(super) fn result(&self) -> Option<Slot> {
        match self {
            Self::Assign { slot: result, .. } | Self::Range { result, .. } => Some(*result),
            Self::Fold(fold) => Some(fold.result),
            _ => None,
        }
    }

    pub(crate) fn has_effect(&self) -> bool {
        match self {
            Self::Record { create, .. } => *create,
            Self::Fold(fold) => matches!(fold.kind, FoldKind::Call(..)) || fold.body.has_effect(),
            _ => self.any_scalar(&Scalar::is_effect),
        }
    }

    pub(crate) fn may_fail(&self) -> bool {
        self.any_scalar(&Scalar::is_fallible)
    }

    /// Whether `test` holds for some node of some scalar inside.
    pub(crate) fn any_scalar(&self, test: &impl Fn(&Scalar) -> bool) -> bool {
        self.scalars().any(|scalar| scalar.any(test))
            || matches!(self, Self::Fold(fold) if fold.body.any_scalar(test))
    }

    fn scalars(&self) -> impl Iterator<Item = &Scalar> {
        match self {
            Self::Filter(filter) => filter.operands(),
            Self::Assign { value, .. } => std::slice::from_ref(value),
            Self::Range { bounds, .. } => bounds,
            Self::Fold(fold) => match &fold.kind {
                FoldKind::Call(_, initial) => std::slice::from_ref(initial),
                _ => &[],
            },
            Self::Absent(_) | Self::Record { .. } => &[],
        }
        .iter()
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Filter {
    Compare {
        comparison: Comparison,
        ty: Primitive,
        operands: [Scalar; 2],
    },
    /// The operands are the pattern and the text.
    Test {
        test: StringTest,
        negated: bool,
        operands: [Scalar; 2],
    },
    /// Some pair of consecutive operands differs. With none, it never holds.
    Differ(Vec<Scalar>),
}

impl Filter {
    pub(crate) fn equal(left: Scalar, right: Scalar) -> Self {
        Self::Compare {
            comparison: Comparison::Equal,
            ty: Primitive::Number,
            operands: [left, right],
        }
    }

    pub(super) fn operands(&self) -> &[Scalar] {
        match self {
            Self::Compare { operands, .. } | Self::Test { operands, .. } => operands,
            Self::Differ(operands) => operands,
        }
    }
}

/// An aggregate.
#[derive(Clone, Debug)]
pub(crate) struct Fold {
    pub(crate) result: Slot,
    pub(crate) kind: FoldKind,
    pub(crate) ty: Primitive,
    /// What is folded; [`Term::Any`] for a count.
    pub(crate) value: Term,
    pub(crate) parameters: Vec<Slot>,
    /// Holds, in each row of the body, the number of the group that the row belongs to.
    pub(crate) group: Slot,
    pub(crate) body: Body,
}

#[derive(Clone, Debug)]
pub(crate) enum FoldKind {
    Count,
    Sum,
    Min,
    Max,
    Mean,
    /// A user's functor, and the initial value.
    Call(FunctorId, Scalar),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Scalar {
    Slot(Slot),
    Constant(u32),
    Apply(Operator, Primitive, Vec<Scalar>),
    Call(FunctorId, Vec<Scalar>),
    Pack(Vec<Scalar>),
    AutoIncrement,
    Iteration,
}

impl From<Term> for Scalar {
    fn from(term: Term) -> Self {
        match term {
            Term::Slot(slot) => Self::Slot(slot),
            Term::Constant(value) => Self::Constant(value),
            Term::Any => Self::Constant(0),
        }
    }
}

impl Scalar {
    pub(super) fn visit_slots(&self, visit: &mut dyn FnMut(Slot)) {
        match self {
            Self::Slot(slot) => visit(*slot),
            _ => self.operands().iter().for_each(|operand| operand.visit_slots(visit)),
        }
    }

    pub(super) fn any(&self, test: &impl Fn(&Scalar) -> bool) -> bool {
        test(self) || self.operands().iter().any(|operand| operand.any(test))
    }

    fn operands(&self) -> &[Scalar] {
        match self {
            Self::Apply(_, _, operands) | Self::Call(_, operands) | Self::Pack(operands) => {
                operands
            }
            _ => &[],
        }
    }

    fn is_effect(&self) -> bool {
        use Operator::{Cat, Substr, ToString};
        matches!(
            self,
            Self::Apply(Cat | Substr | ToString, ..)
                | Self::Call(..)
                | Self::Pack(_)
                | Self::AutoIncrement
        )
    }

    fn is_fallible(&self) -> bool {
        use Operator::{Divide, Remainder, ToFloat, ToNumber, ToUnsigned};
        match self {
            Self::Apply(Divide | Remainder, Primitive::Number | Primitive::Unsigned, operands) => {
                !matches!(operands[..], [_, Self::Constant(1..)])
            }
            Self::Apply(ToNumber | ToUnsigned | ToFloat, Primitive::Symbol, _) | Self::Call(..) => {
                true
            }
            _ => false,
        }
    }
}
