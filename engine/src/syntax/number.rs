//! Numeric literals, whose type comes from their context.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Number {
    /// A `number`, `unsigned` or `float`, as far as it fits.
    Integer(i64),
    /// Written with the suffix `u`.
    Unsigned(u32),
    Float(f32),
}

impl Number {
    /// Reads the literal that `text` starts with, and gives its length even if it is wrong.
    pub(super) fn scan(text: &str) -> (Result<Self, &'static str>, usize) {
        let run = |from: usize, radix| {
            text[from..].bytes().take_while(|&byte| char::from(byte).is_digit(radix)).count()
        };
        let (start, radix) = match text.as_bytes() {
            [b'0', b'x', ..] if run(2, 16) > 0 => (2, 16),
            [b'0', b'b', ..] if run(2, 2) > 0 => (2, 2),
            _ => (0, 10),
        };
        let mut ends = vec![start + run(start, radix)];
        while let Some(&end) = ends.last().filter(|_| radix == 10 && ends.len() < 4)
            && text[end..].starts_with('.')
            && run(end + 1, 10) > 0
        {
            ends.push(end + 1 + run(end + 1, 10));
        }
        match ends[..] {
            [_, _, _, end] => (Self::address(&text[..end]), end),
            [_, end, ..] => (Self::float(&text[..end]), end),
            _ if text[ends[0]..].starts_with('u') => {
                let value = u32::from_str_radix(&text[start..ends[0]], radix);
                (
                    value.map(Self::Unsigned).or(Err("this does not fit in an `unsigned`")),
                    ends[0] + 1,
                )
            }
            _ => match i64::from_str_radix(&text[start..ends[0]], radix) {
                Ok(value) => (Ok(Self::Integer(value)), ends[0]),
                Err(_) => (Self::float(&text[..ends[0]]), ends[0]),
            },
        }
    }

    fn float(text: &str) -> Result<Self, &'static str> {
        let value = text.parse().ok().filter(|value: &f32| value.is_finite());
        value.map(Self::Float).ok_or("this number is too large for any type")
    }

    /// A dotted quad such as `10.0.0.1` is one integer.
    fn address(text: &str) -> Result<Self, &'static str> {
        let shift_in =
            |high: u32, part: &str| Some(high << 8 | u32::from(part.parse::<u8>().ok()?));
        let bits =
            text.split('.').try_fold(0, shift_in).ok_or("a part of this address is above 255")?;
        Ok(Self::Integer(i64::from(bits as i32)))
    }

    /// The literal with a minus before it. An unsigned one has none, and `-0` depends on its type.
    pub(super) fn negated(self) -> Option<Self> {
        match self {
            Self::Unsigned(_) | Self::Integer(0) => None,
            Self::Integer(value) => Some(Self::Integer(-value)),
            Self::Float(value) => Some(Self::Float(-value)),
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(value) => write!(f, "{value}"),
            Self::Unsigned(value) => write!(f, "{value}u"),
            Self::Float(value) if value.fract() == 0.0 => write!(f, "{value:.1}"),
            Self::Float(value) => write!(f, "{value}"),
        }
    }
}
