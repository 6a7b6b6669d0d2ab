//! The primitive types and their promotions.

/// The numeric types are in the order of widening.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Primitive {
    Byte,
    Short,
    Char,
    Int,
    Long,
    Float,
    Double,
    Boolean,
    Void,
}

/// Each type with its keyword, its letter in signatures and its box.
const TABLE: [(Primitive, &str, u8, &str); 9] = [
    (Primitive::Byte, "byte", b'B', "Byte"),
    (Primitive::Short, "short", b'S', "Short"),
    (Primitive::Char, "char", b'C', "Character"),
    (Primitive::Int, "int", b'I', "Integer"),
    (Primitive::Long, "long", b'J', "Long"),
    (Primitive::Float, "float", b'F', "Float"),
    (Primitive::Double, "double", b'D', "Double"),
    (Primitive::Boolean, "boolean", b'Z', "Boolean"),
    (Primitive::Void, "void", b'V', "Void"),
];

impl Primitive {
    pub(crate) fn named(keyword: &str) -> Option<Self> {
        TABLE.iter().find(|row| row.1 == keyword).map(|row| row.0)
    }

    pub(crate) fn from_letter(letter: u8) -> Option<Self> {
        TABLE.iter().find(|row| row.2 == letter).map(|row| row.0)
    }

    /// What the class of `java.lang` with this name unboxes to.
    pub(crate) fn boxed_by(class: &str) -> Option<Self> {
        TABLE.iter().find(|row| row.3 == class && row.0 != Self::Void).map(|row| row.0)
    }

    pub(crate) fn keyword(self) -> &'static str {
        TABLE[self as usize].1
    }

    pub(crate) fn letter(self) -> u8 {
        TABLE[self as usize].2
    }

    pub(crate) fn box_name(self) -> &'static str {
        TABLE[self as usize].3
    }

    pub(crate) fn is_numeric(self) -> bool {
        self <= Self::Double
    }

    pub(crate) fn is_narrower_than_int(self) -> bool {
        self < Self::Int
    }

    pub(crate) fn widens_to(self, wider: Self) -> bool {
        self == wider || (self < wider && wider.is_numeric() && wider != Self::Char)
    }

    /// Binary numeric promotion.
    pub(crate) fn promote(self, other: Self) -> Option<Self> {
        Some(self.max(other).max(Self::Int)).filter(|promoted| promoted.is_numeric())
    }
}
