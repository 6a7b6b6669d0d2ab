//! Numbers as fact files spell them, which is how C's `strtol`, `strtof` and `%.9g` do.

use std::num::IntErrorKind;

use crate::{Primitive, Value};

/// Why a field is not a number of its column's type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    Malformed,
    OutOfRange,
}

impl Fault {
    pub(crate) fn describe(self, primitive: Primitive, text: &[u8]) -> String {
        let text = String::from_utf8_lossy(text).replace('\t', "\\t");
        let (wanted, range) = match primitive {
            Primitive::Unsigned => ("an unsigned number", "0 to 4294967295"),
            Primitive::Float => ("a float", "1e-45 to 3.4e38 in size"),
            _ => ("a number", "-2147483648 to 2147483647"),
        };
        match self {
            Self::Malformed if text.is_empty() => {
                format!("expected {wanted}, found an empty field")
            }
            Self::Malformed => format!("expected {wanted}, found `{text}`"),
            Self::OutOfRange => format!("`{text}` is out of range for {wanted} ({range})"),
        }
    }
}

/// Parses a whole field of a numeric column. Blanks around the number are allowed.
pub(crate) fn parse(primitive: Primitive, text: &[u8]) -> Result<Value, Fault> {
    let text = str::from_utf8(text.trim_ascii()).map_err(|_| Fault::Malformed)?;
    match primitive {
        Primitive::Float => parse_float(text).map(f32::to_bits),
        Primitive::Unsigned => parse_unsigned(text),
        _ => text.parse::<i32>().map(|n| n as Value).map_err(integer_fault),
    }
}

fn integer_fault(error: std::num::ParseIntError) -> Fault {
    match error.kind() {
        IntErrorKind::PosOverflow | IntErrorKind::NegOverflow => Fault::OutOfRange,
        _ => Fault::Malformed,
    }
}

fn parse_unsigned(text: &str) -> Result<Value, Fault> {
    let (digits, radix) = match text.split_at_checked(2) {
        Some(("0x" | "0X", digits)) => (digits, 16),
        Some(("0b" | "0B", digits)) => (digits, 2),
        _ if text.parse::<i128>().is_ok_and(|n| n < 0) => return Err(Fault::OutOfRange),
        _ => (text, 10),
    };
    u32::from_str_radix(digits, radix).map_err(integer_fault)
}

fn parse_float(text: &str) -> Result<f32, Fault> {
    let magnitude = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (number, mantissa) = match magnitude.split_at_checked(2) {
        Some(("0x" | "0X", hex)) => {
            let (mantissa, exponent) = hex.split_once(['p', 'P']).unwrap_or((hex, "0"));
            let size = parse_hex_float(mantissa, exponent).ok_or(Fault::Malformed)?;
            (if text.starts_with('-') { -size } else { size }, mantissa)
        }
        _ => {
            let mantissa = magnitude.split(['e', 'E']).next().unwrap_or_default();
            (text.parse().map_err(|_| Fault::Malformed)?, mantissa)
        }
    };
    let overflowed = number.is_infinite() && !magnitude.starts_with(['i', 'I']);
    let underflowed = number == 0.0 && mantissa.contains(|c| c != '0' && c != '.');
    if overflowed || underflowed {
        return Err(Fault::OutOfRange);
    }
    Ok(number)
}

fn parse_hex_float(mantissa: &str, exponent: &str) -> Option<f32> {
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = u128::from_str_radix(&[whole, fraction].concat(), 16).ok()?;
    let exponent = f64::from(exponent.parse::<i32>().ok()?) - 4.0 * fraction.len() as f64;
    Some((digits as f64 * exponent.clamp(-1000.0, 1000.0).exp2()) as f32)
}

/// Nine significant digits, which is enough for every `f32` to read back unchanged.
pub(crate) fn format_float(number: f32) -> String {
    const DIGITS: i32 = 9;
    if !number.is_finite() {
        let sign = if number.is_sign_negative() { "-" } else { "" };
        return [sign, if number.is_nan() { "nan" } else { "inf" }].concat();
    }
    let number = f64::from(number);
    let scientific = format!("{number:.*e}", DIGITS as usize - 1);
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    let exponent: i32 = exponent.parse().unwrap_or(0);
    if (-4..DIGITS).contains(&exponent) {
        let fixed = format!("{number:.*}", (DIGITS - 1 - exponent) as usize);
        without_trailing_zeros(&fixed).to_owned()
    } else {
        format!("{}e{exponent:+03}", without_trailing_zeros(mantissa))
    }
}

fn without_trailing_zeros(decimal: &str) -> &str {
    if decimal.contains('.') {
        decimal.trim_end_matches('0').trim_end_matches('.')
    } else {
        decimal
    }
}
