//! The 32-bit cell, and its four readings.

use std::borrow::Cow;
use std::fmt;

use crate::{Symbols, number};

/// One cell of a table: a number's bits, or a symbol's index in its [`Symbols`].
pub type Value = u32;

/// How the bits of a [`Value`] are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Primitive {
    /// A string of bytes, usually UTF-8.
    Symbol,
    /// A signed 32-bit integer.
    Number,
    /// An unsigned 32-bit integer.
    Unsigned,
    /// An IEEE 754 single-precision number.
    Float,
}

impl Primitive {
    /// The type's name in Datalog.
    pub fn name(self) -> &'static str {
        match self {
            Self::Symbol => "symbol",
            Self::Number => "number",
            Self::Unsigned => "unsigned",
            Self::Float => "float",
        }
    }

    /// The primitive that Datalog calls `name`.
    pub fn from_name(name: &str) -> Option<Self> {
        [Self::Symbol, Self::Number, Self::Unsigned, Self::Float]
            .into_iter()
            .find(|primitive| primitive.name() == name)
    }

    /// Reads `text` as a field of a fact file, or says why it is not of this type.
    pub fn parse(self, text: &[u8], symbols: &mut Symbols) -> Result<Value, String> {
        match self {
            Self::Symbol => Ok(symbols.intern(text)),
            _ => number::parse(self, text).map_err(|fault| fault.describe(self, text)),
        }
    }

    /// Appends `value` as a fact file spells it.
    pub fn format(self, value: Value, symbols: &Symbols, out: &mut Vec<u8>) {
        match self {
            Self::Symbol => out.extend_from_slice(symbols.bytes(value)),
            Self::Number => out.extend(itoa::Buffer::new().format(value as i32).as_bytes()),
            Self::Unsigned => out.extend(itoa::Buffer::new().format(value).as_bytes()),
            Self::Float => out.extend(number::format_float(f32::from_bits(value)).as_bytes()),
        }
    }
}

impl fmt::Display for Primitive {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A cell together with its type, for moving rows between Rust and tables.
#[derive(Clone, Debug, PartialEq, PartialOrd)]
pub enum Datum<'a> {
    /// A symbol. Bytes that are not UTF-8 appear as U+FFFD; [`Symbols::bytes`] has the original.
    Symbol(Cow<'a, str>),
    /// A signed integer.
    Number(i32),
    /// An unsigned integer.
    Unsigned(u32),
    /// A floating-point number.
    Float(f32),
}

impl<'a> Datum<'a> {
    /// Reads `value` as a `primitive`.
    pub fn decode(primitive: Primitive, value: Value, symbols: &'a Symbols) -> Self {
        match primitive {
            Primitive::Symbol => Self::Symbol(symbols.text(value)),
            Primitive::Number => Self::Number(value as i32),
            Primitive::Unsigned => Self::Unsigned(value),
            Primitive::Float => Self::Float(f32::from_bits(value)),
        }
    }

    /// The cell that holds this datum, interning a symbol if it is new.
    pub fn encode(&self, symbols: &mut Symbols) -> Value {
        match self {
            Self::Symbol(text) => symbols.intern(text.as_bytes()),
            Self::Number(number) => *number as Value,
            Self::Unsigned(number) => *number,
            Self::Float(number) => number.to_bits(),
        }
    }

    /// The type of this datum.
    pub fn primitive(&self) -> Primitive {
        match self {
            Self::Symbol(_) => Primitive::Symbol,
            Self::Number(_) => Primitive::Number,
            Self::Unsigned(_) => Primitive::Unsigned,
            Self::Float(_) => Primitive::Float,
        }
    }
}

impl fmt::Display for Datum<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Symbol(text) => text.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Unsigned(number) => number.fmt(f),
            Self::Float(number) => f.pad(&number::format_float(*number)),
        }
    }
}

impl<'a> From<&'a str> for Datum<'a> {
    fn from(text: &'a str) -> Self {
        Self::Symbol(text.into())
    }
}

impl From<String> for Datum<'_> {
    fn from(text: String) -> Self {
        Self::Symbol(text.into())
    }
}

impl From<i32> for Datum<'_> {
    fn from(number: i32) -> Self {
        Self::Number(number)
    }
}

impl From<u32> for Datum<'_> {
    fn from(number: u32) -> Self {
        Self::Unsigned(number)
    }
}

impl From<f32> for Datum<'_> {
    fn from(number: f32) -> Self {
        Self::Float(number)
    }
}
