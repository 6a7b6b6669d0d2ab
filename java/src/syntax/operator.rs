//! Java's operators.

/// The operator of a unary or binary expression or of an assignment. A sign is `Add` or
/// `Subtract`, and a compound assignment has the operator that it applies: `+=` has `Add`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRight,
    UnsignedShiftRight,
    BitAnd,
    BitOr,
    BitXor,
    And,
    Or,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Not,
    Complement,
    Increment,
    Decrement,
    Assign,
}

impl Operator {
    pub(crate) fn from_text(text: &str) -> Option<Operator> {
        Some(match text {
            "+" => Operator::Add,
            "-" => Operator::Subtract,
            "*" => Operator::Multiply,
            "/" => Operator::Divide,
            "%" => Operator::Remainder,
            "<<" => Operator::ShiftLeft,
            ">>" => Operator::ShiftRight,
            ">>>" => Operator::UnsignedShiftRight,
            "&" => Operator::BitAnd,
            "|" => Operator::BitOr,
            "^" => Operator::BitXor,
            "&&" => Operator::And,
            "||" => Operator::Or,
            "==" => Operator::Equal,
            "!=" => Operator::NotEqual,
            "<" => Operator::Less,
            "<=" => Operator::LessOrEqual,
            ">" => Operator::Greater,
            ">=" => Operator::GreaterOrEqual,
            "!" => Operator::Not,
            "~" => Operator::Complement,
            "++" => Operator::Increment,
            "--" => Operator::Decrement,
            "=" => Operator::Assign,
            _ => return None,
        })
    }

    pub(crate) fn text(self) -> &'static str {
        match self {
            Operator::Add => "+",
            Operator::Subtract => "-",
            Operator::Multiply => "*",
            Operator::Divide => "/",
            Operator::Remainder => "%",
            Operator::ShiftLeft => "<<",
            Operator::ShiftRight => ">>",
            Operator::UnsignedShiftRight => ">>>",
            Operator::BitAnd => "&",
            Operator::BitOr => "|",
            Operator::BitXor => "^",
            Operator::And => "&&",
            Operator::Or => "||",
            Operator::Equal => "==",
            Operator::NotEqual => "!=",
            Operator::Less => "<",
            Operator::LessOrEqual => "<=",
            Operator::Greater => ">",
            Operator::GreaterOrEqual => ">=",
            Operator::Not => "!",
            Operator::Complement => "~",
            Operator::Increment => "++",
            Operator::Decrement => "--",
            Operator::Assign => "=",
        }
    }
}
