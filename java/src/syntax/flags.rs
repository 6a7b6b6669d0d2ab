//! Modifiers, and the other yes-or-no properties of a node.

use std::ops::{BitAnd, BitOr, BitOrAssign};

use serde::{Deserialize, Serialize};

/// A set of modifiers and other marks. A syntax node holds those that are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Flags(u32);

impl Flags {
    pub(crate) const NONE: Flags = Flags(0);
    pub(crate) const PUBLIC: Flags = Flags(1 << 0);
    pub(crate) const PROTECTED: Flags = Flags(1 << 1);
    pub(crate) const PRIVATE: Flags = Flags(1 << 2);
    pub(crate) const ABSTRACT: Flags = Flags(1 << 3);
    pub(crate) const DEFAULT: Flags = Flags(1 << 4);
    pub(crate) const STATIC: Flags = Flags(1 << 5);
    pub(crate) const FINAL: Flags = Flags(1 << 6);
    pub(crate) const SEALED: Flags = Flags(1 << 7);
    pub(crate) const NON_SEALED: Flags = Flags(1 << 8);
    pub(crate) const TRANSIENT: Flags = Flags(1 << 9);
    pub(crate) const VOLATILE: Flags = Flags(1 << 10);
    pub(crate) const SYNCHRONIZED: Flags = Flags(1 << 11);
    pub(crate) const NATIVE: Flags = Flags(1 << 12);
    pub(crate) const STRICTFP: Flags = Flags(1 << 13);
    /// Not written at this place: supplied around a sketch, or repeated for a later declarator.
    pub(crate) const IMPLICIT: Flags = Flags(1 << 14);
    /// A parameter or record component with `...`.
    pub(crate) const VARARGS: Flags = Flags(1 << 15);
    /// A record's constructor with no parameter list.
    pub(crate) const COMPACT: Flags = Flags(1 << 16);
    /// A class type with `<>`.
    pub(crate) const DIAMOND: Flags = Flags(1 << 17);
    /// An import that ends in `.*`.
    pub(crate) const ON_DEMAND: Flags = Flags(1 << 18);
    /// `import module`.
    pub(crate) const MODULE_IMPORT: Flags = Flags(1 << 19);
    /// `x++` or `x--`.
    pub(crate) const POSTFIX: Flags = Flags(1 << 20);
    /// A case with `->`.
    pub(crate) const ARROW: Flags = Flags(1 << 21);
    /// A string literal in three quotes.
    pub(crate) const TEXT_BLOCK: Flags = Flags(1 << 22);
    /// An expression that was written in parentheses.
    pub(crate) const PARENTHESIZED: Flags = Flags(1 << 23);
    /// `requires transitive`.
    pub(crate) const TRANSITIVE: Flags = Flags(1 << 24);
    /// An `exports` or `opens` with `to`.
    pub(crate) const QUALIFIED: Flags = Flags(1 << 25);
    /// An integer literal with `0x`.
    pub(crate) const HEXADECIMAL: Flags = Flags(1 << 26);
    /// An integer literal with `0b`.
    pub(crate) const BINARY: Flags = Flags(1 << 27);
    /// An integer literal with a leading zero.
    pub(crate) const OCTAL: Flags = Flags(1 << 28);

    /// Each modifier with its keyword, in the customary order.
    pub(crate) const MODIFIERS: [(Flags, &str); 14] = [
        (Flags::PUBLIC, "public"),
        (Flags::PROTECTED, "protected"),
        (Flags::PRIVATE, "private"),
        (Flags::ABSTRACT, "abstract"),
        (Flags::DEFAULT, "default"),
        (Flags::STATIC, "static"),
        (Flags::FINAL, "final"),
        (Flags::SEALED, "sealed"),
        (Flags::NON_SEALED, "non-sealed"),
        (Flags::TRANSIENT, "transient"),
        (Flags::VOLATILE, "volatile"),
        (Flags::SYNCHRONIZED, "synchronized"),
        (Flags::NATIVE, "native"),
        (Flags::STRICTFP, "strictfp"),
    ];

    /// The modifier with this keyword, or none.
    pub(crate) fn from_keyword(keyword: &str) -> Flags {
        let known = Flags::MODIFIERS.iter().find(|(_, text)| *text == keyword);
        known.map_or(Flags::NONE, |(flag, _)| *flag)
    }

    /// Whether any of `flags` is set.
    #[inline]
    pub(crate) fn has(self, flags: Flags) -> bool {
        self.0 & flags.0 != 0
    }

    /// The keywords of the modifiers that are set.
    pub(crate) fn keywords(self) -> impl Iterator<Item = &'static str> {
        Flags::MODIFIERS.into_iter().filter(move |(flag, _)| self.has(*flag)).map(|(_, text)| text)
    }
}

impl BitOr for Flags {
    type Output = Flags;

    fn bitor(self, other: Flags) -> Flags {
        Flags(self.0 | other.0)
    }
}

impl BitAnd for Flags {
    type Output = Flags;

    fn bitand(self, other: Flags) -> Flags {
        Flags(self.0 & other.0)
    }
}

impl BitOrAssign for Flags {
    fn bitor_assign(&mut self, other: Flags) {
        self.0 |= other.0;
    }
}
