//! Expressions over 32-bit words.

use std::sync::Arc;

use super::{FunctorId, Primitive, Variable};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Expr {
    Variable(Variable),
    /// `_`: allowed as an argument of a body atom or negation, and as a field of a record that is
    /// matched.
    Wildcard,
    /// Also `nil` (0) and the tags of ADT branches.
    Number(i32),
    Unsigned(u32),
    Float(f32),
    /// Interned when evaluation starts.
    Symbol(Arc<[u8]>),
    /// Builds a record or matches one, whichever the grounded variables call for. It matches
    /// neither `nil` nor a record of another length.
    Record(Vec<Expr>),
    /// An intrinsic functor, with the type of its first operand.
    Apply(Operator, Primitive, Vec<Expr>),
    Call(FunctorId, Vec<Expr>),
    /// `autoinc()`: the next value of a counter that the whole program shares.
    AutoIncrement,
    /// `recursive_iteration_cnt()`.
    Iteration,
}

/// The intrinsic functors. `Cat`, `Min` and `Max` take any positive number of operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    Negate,
    BitAnd,
    BitOr,
    BitXor,
    BitNot,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
    LogicalAnd,
    LogicalOr,
    LogicalXor,
    LogicalNot,
    Min,
    Max,
    /// Also `+` on symbols.
    Cat,
    Strlen,
    Substr,
    Ord,
    ToNumber,
    ToUnsigned,
    ToFloat,
    ToString,
}

impl Operator {
    /// Whether the operator is written between two operands.
    pub(crate) fn is_infix(self) -> bool {
        !matches!(self, Self::Min | Self::Max | Self::Cat)
    }

    /// How the operator is written.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract | Self::Negate => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
            Self::Power => "^",
            Self::BitAnd => "band",
            Self::BitOr => "bor",
            Self::BitXor => "bxor",
            Self::BitNot => "bnot",
            Self::ShiftLeft => "bshl",
            Self::ShiftRight => "bshr",
            Self::ShiftRightUnsigned => "bshru",
            Self::LogicalAnd => "land",
            Self::LogicalOr => "lor",
            Self::LogicalXor => "lxor",
            Self::LogicalNot => "lnot",
            Self::Min => "min",
            Self::Max => "max",
            Self::Cat => "cat",
            Self::Strlen => "strlen",
            Self::Substr => "substr",
            Self::Ord => "ord",
            Self::ToNumber => "to_number",
            Self::ToUnsigned => "to_unsigned",
            Self::ToFloat => "to_float",
            Self::ToString => "to_string",
        }
    }
}
