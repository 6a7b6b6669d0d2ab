//! Conversions between symbols and numbers, with the leniency of the C library that Soufflé uses.

use crate::ir::Primitive;

/// The text of `to_string` for a number.
pub(super) fn to_string(word: u32, ty: Primitive) -> String {
    match (ty, f32::from_bits(word)) {
        (Primitive::Float, value) if value.is_nan() => {
            if value.is_sign_negative() { "-nan" } else { "nan" }.to_owned()
        }
        (Primitive::Float, value) => format!("{value:.6}"),
        (Primitive::Unsigned, _) => word.to_string(),
        _ => (word as i32).to_string(),
    }
}

/// The number that `text` starts with, after any blanks, or else why there is none.
pub(super) fn parse(text: &[u8], ty: Primitive) -> Result<u32, &'static str> {
    const OUT_OF_RANGE: &str = "the number is out of range";
    let text = text.trim_ascii_start();
    if ty == Primitive::Float {
        let (value, is_written_out) = parse_float(text).ok_or(NO_NUMBER)?;
        return if value.is_infinite() && is_written_out {
            Err(OUT_OF_RANGE)
        } else {
            Ok(value.to_bits())
        };
    }
    let (is_negative, text) = split_sign(text);
    let (radix, text) = match text {
        [b'0', b'x', digit, ..] if digit.is_ascii_hexdigit() => (16, &text[2..]),
        [b'0', b'b', b'0' | b'1', ..] => (2, &text[2..]),
        _ => (10, text),
    };
    let mut digits = text.iter().map_while(|&byte| char::from(byte).to_digit(radix)).peekable();
    digits.peek().ok_or(NO_NUMBER)?;
    let magnitude = digits
        .fold(0i64, |value, digit| value.saturating_mul(radix.into()).saturating_add(digit.into()));
    match ty {
        Primitive::Unsigned => u32::try_from(magnitude).ok().filter(|_| !is_negative),
        _ => i32::try_from(if is_negative { -magnitude } else { magnitude })
            .ok()
            .map(|value| value as u32),
    }
    .ok_or(OUT_OF_RANGE)
}

const NO_NUMBER: &str = "the text does not start with a number";

fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [sign @ (b'-' | b'+'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    }
}

/// The float in the longest prefix that is one, and whether it is written in digits.
fn parse_float(text: &[u8]) -> Option<(f32, bool)> {
    let (is_negative, text) = split_sign(text);
    let signed = |value: f32| if is_negative { -value } else { value };
    for (name, value) in [(b"inf", f32::INFINITY), (b"nan", f32::NAN)] {
        if text.get(..3).is_some_and(|start| start.eq_ignore_ascii_case(name)) {
            return Some((signed(value), false));
        }
    }
    let is_hex = matches!(text, [b'0', b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit());
    let (radix, marker, text) = if is_hex { (16, b'p', &text[2..]) } else { (10, b'e', text) };
    let (whole, rest) = split_digits(text, radix);
    let (fraction, rest) =
        rest.strip_prefix(b".").map_or(("", rest), |rest| split_digits(rest, radix));
    let exponent = match rest {
        [first, rest @ ..] if first.eq_ignore_ascii_case(&marker) => {
            let (is_negative, rest) = split_sign(rest);
            let magnitude = split_digits(rest, 10)
                .0
                .bytes()
                .fold(0, |value: i32, digit| (value * 10 + i32::from(digit - b'0')).min(99_999));
            if is_negative { -magnitude } else { magnitude }
        }
        _ => 0,
    };
    let value = if is_hex {
        let digits = whole.chars().chain(fraction.chars()).filter_map(|digit| digit.to_digit(16));
        let mantissa = digits.fold(0.0, |value, digit| value * 16.0 + f64::from(digit));
        (mantissa * (f64::from(exponent) - 4.0 * fraction.len() as f64).exp2()) as f32
    } else {
        format!("{whole}.{fraction}e{exponent}").parse().ok()?
    };
    Some((signed(value), true))
}

fn split_digits(text: &[u8], radix: u32) -> (&str, &[u8]) {
    let (digits, rest) =
        text.split_at(text.iter().take_while(|&&byte| char::from(byte).is_digit(radix)).count());
    (std::str::from_utf8(digits).unwrap_or_default(), rest)
}
