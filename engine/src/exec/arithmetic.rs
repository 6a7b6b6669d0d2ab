//! The functors on numbers.

use crate::ir::{Operator, Primitive};

/// Whether [`apply`] computes `operator` from all its operands, two at a time.
pub(super) fn is_arithmetic(operator: Operator, ty: Primitive) -> bool {
    use Operator::{Cat, LogicalAnd, LogicalOr, Ord, Strlen, Substr, ToString};
    operator == Ord
        || (ty != Primitive::Symbol
            && !matches!(operator, Cat | Strlen | Substr | ToString | LogicalAnd | LogicalOr))
}

/// A unary operator ignores `b`. Returns nothing for a division by zero.
#[inline(always)]
pub(super) fn apply(operator: Operator, ty: Primitive, a: u32, b: u32) -> Option<u32> {
    if ty == Primitive::Float {
        return Some(float(operator, f32::from_bits(a), f32::from_bits(b)));
    }
    let (is_signed, signed_a, signed_b) = (ty == Primitive::Number, a as i32, b as i32);
    Some(match operator {
        Operator::Add => a.wrapping_add(b),
        Operator::Subtract => a.wrapping_sub(b),
        Operator::Multiply => a.wrapping_mul(b),
        Operator::Divide | Operator::Remainder if b == 0 => return None,
        Operator::Divide if is_signed => signed_a.wrapping_div(signed_b) as u32,
        Operator::Divide => a / b,
        Operator::Remainder if is_signed => signed_a.wrapping_rem(signed_b) as u32,
        Operator::Remainder => a % b,
        Operator::Power if is_signed => to_number(f64::from(signed_a).powf(f64::from(signed_b))),
        Operator::Power => to_unsigned(f64::from(a).powf(f64::from(b))),
        Operator::Negate => a.wrapping_neg(),
        Operator::BitAnd => a & b,
        Operator::BitOr => a | b,
        Operator::BitXor => a ^ b,
        Operator::BitNot => !a,
        Operator::ShiftLeft => a.wrapping_shl(b),
        Operator::ShiftRight if is_signed => signed_a.wrapping_shr(b) as u32,
        Operator::ShiftRight | Operator::ShiftRightUnsigned => a.wrapping_shr(b),
        Operator::LogicalXor => u32::from((a != 0) != (b != 0)),
        Operator::LogicalNot => u32::from(a == 0),
        Operator::Min if is_signed => signed_a.min(signed_b) as u32,
        Operator::Min => a.min(b),
        Operator::Max if is_signed => signed_a.max(signed_b) as u32,
        Operator::Max => a.max(b),
        Operator::ToFloat if is_signed => (signed_a as f32).to_bits(),
        Operator::ToFloat => (a as f32).to_bits(),
        // `ord`, and conversions between integers, keep the bits.
        _ => a,
    })
}

#[inline]
fn float(operator: Operator, a: f32, b: f32) -> u32 {
    let result = match operator {
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a * b,
        Operator::Divide => a / b,
        Operator::Power => a.powf(b),
        Operator::Negate => -a,
        Operator::Min if b < a => b,
        Operator::Max if a < b => b,
        Operator::ToNumber => return to_number(a.into()),
        Operator::ToUnsigned => return to_unsigned(a.into()),
        _ => a,
    };
    result.to_bits()
}

/// Out of range, this and [`to_unsigned`] give what Soufflé gives on x86.
fn to_number(value: f64) -> u32 {
    i32::try_from(value as i64).ok().filter(|_| !value.is_nan()).unwrap_or(i32::MIN) as u32
}

fn to_unsigned(value: f64) -> u32 {
    if value.abs() < i64::MAX as f64 { value as i64 as u32 } else { 0 }
}
