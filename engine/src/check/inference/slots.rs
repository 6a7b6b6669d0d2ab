//! What is known about the type of each term of a clause.
//!
//! Terms that must be equal share a *type*. Terms that are joined by arithmetic only share a *kind*, so that
//! `x + 1` fits any subtype of `number`. Both are disjoint sets over the same slots.

use std::ops::{BitAnd, BitOr};

use crate::check::types::TypeSet;
use crate::ir::{ColumnType, Primitive};
use crate::source::Span;
use crate::syntax::Number;

/// A set of primitives, records and ADTs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Kinds(u8);

impl Kinds {
    pub(super) const NONE: Self = Self(0);
    pub(super) const NUMBER: Self = Self(1);
    pub(super) const UNSIGNED: Self = Self(2);
    pub(super) const FLOAT: Self = Self(4);
    pub(super) const SYMBOL: Self = Self(8);
    pub(super) const RECORD: Self = Self(16);
    const ADT: Self = Self(32);
    pub(super) const INTEGER: Self = Self(1 | 2);
    pub(super) const NUMERIC: Self = Self(1 | 2 | 4);
    pub(super) const PRIMITIVE: Self = Self(1 | 2 | 4 | 8);
    pub(super) const ANY: Self = Self(63);

    pub(super) fn of(storage: ColumnType) -> Self {
        match storage {
            ColumnType::Number => Self::NUMBER,
            ColumnType::Unsigned => Self::UNSIGNED,
            ColumnType::Float => Self::FLOAT,
            ColumnType::Symbol => Self::SYMBOL,
            ColumnType::Record(_) => Self::RECORD,
            ColumnType::Adt(_) => Self::ADT,
        }
    }

    pub(super) fn of_literal(number: Number) -> Self {
        let when = |fits: bool, kind| if fits { kind } else { Self::NONE };
        match number {
            Number::Integer(value) => {
                when(i32::try_from(value).is_ok(), Self::NUMBER)
                    | when(u32::try_from(value).is_ok(), Self::UNSIGNED)
                    | Self::FLOAT
            }
            Number::Unsigned(_) => Self::UNSIGNED,
            Number::Float(_) => Self::FLOAT,
        }
    }

    /// The first of `number`, `unsigned`, `float` and `symbol` that is allowed.
    pub(super) fn preferred(self) -> Primitive {
        match self.0.trailing_zeros() {
            1 => Primitive::Unsigned,
            2 => Primitive::Float,
            3 => Primitive::Symbol,
            _ => Primitive::Number,
        }
    }

    /// "a `number` or a `float`"
    pub(super) fn describe(self) -> String {
        let all =
            ["a `number`", "an `unsigned`", "a `float`", "a `symbol`", "a record", "an ADT value"];
        let names: Vec<_> =
            (0..all.len()).filter(|bit| self.0 >> bit & 1 == 1).map(|bit| all[bit]).collect();
        match &names[..] {
            _ if self == Self::NUMERIC => "a numeric value".to_owned(),
            [first @ .., last] if !first.is_empty() => format!("{} or {last}", first.join(", ")),
            _ => names.concat(),
        }
    }
}

impl BitAnd for Kinds {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Kinds {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// The term that something was learnt from, and the declaration that says so.
#[derive(Clone, Copy)]
pub(super) struct Evidence {
    pub(super) term: Span,
    pub(super) declaration: Option<Span>,
}

#[derive(Clone)]
pub(super) struct Typed<'a> {
    pub(super) set: TypeSet,
    /// The declared name, unless the set is an intersection that has none.
    pub(super) name: Option<&'a str>,
    pub(super) evidence: Evidence,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Slot(usize);

struct Entry<'a> {
    type_parent: usize,
    kind_parent: usize,
    typed: Option<Typed<'a>>,
    kinds: (Kinds, Evidence),
    /// An error was reported about this kind, and further ones would only repeat it.
    failed: bool,
}

#[derive(Default)]
pub(super) struct Slots<'a>(Vec<Entry<'a>>);

impl<'a> Slots<'a> {
    pub(super) fn add(&mut self, kinds: Kinds, term: Span) -> Slot {
        let (own, kinds) = (self.0.len(), (kinds, Evidence { term, declaration: None }));
        self.0.push(Entry {
            type_parent: own,
            kind_parent: own,
            typed: None,
            kinds,
            failed: false,
        });
        Slot(own)
    }

    fn root(
        &mut self,
        Slot(mut index): Slot,
        parent: for<'e> fn(&'e mut Entry<'a>) -> &'e mut usize,
    ) -> usize {
        while let next = *parent(&mut self.0[index])
            && next != index
        {
            *parent(&mut self.0[index]) = *parent(&mut self.0[next]);
            index = next;
        }
        index
    }

    /// The slot that stands for all that share a type with `slot`.
    pub(super) fn type_root(&mut self, slot: Slot) -> Slot {
        Slot(self.root(slot, |entry| &mut entry.type_parent))
    }

    fn kind_root(&mut self, slot: Slot) -> usize {
        self.root(slot, |entry| &mut entry.kind_parent)
    }

    pub(super) fn typed(&mut self, slot: Slot) -> &mut Option<Typed<'a>> {
        let Slot(root) = self.type_root(slot);
        &mut self.0[root].typed
    }

    pub(super) fn kinds(&mut self, slot: Slot) -> (Kinds, Evidence) {
        let root = self.kind_root(slot);
        self.0[root].kinds
    }

    /// Keeps only the `allowed` kinds, unless none would be left.
    pub(super) fn restrict(&mut self, slot: Slot, allowed: Kinds, evidence: Evidence) -> bool {
        let root = self.kind_root(slot);
        let known = &mut self.0[root].kinds;
        let left = known.0 & allowed;
        if left != Kinds::NONE && left != known.0 {
            *known = (left, evidence);
        }
        left != Kinds::NONE
    }

    /// Makes two slots share a kind, unless they have none in common.
    pub(super) fn join_kinds(&mut self, left: Slot, right: Slot) -> bool {
        let (kinds, evidence) = self.kinds(right);
        let fits = self.restrict(left, kinds, evidence);
        if fits {
            let (left, right) = (self.kind_root(left), self.kind_root(right));
            self.0[left].failed |= self.0[right].failed;
            self.0[right].kind_parent = left;
        }
        fits
    }

    /// Makes two slots share the type of `left`.
    pub(super) fn join_types(&mut self, left: Slot, right: Slot) {
        let (Slot(left), Slot(right)) = (self.type_root(left), self.type_root(right));
        self.0[right].type_parent = left;
    }

    pub(super) fn has_failed(&mut self, slot: Slot) -> bool {
        let root = self.kind_root(slot);
        self.0[root].failed
    }

    /// Notes an error about `slot`, and says whether it is the first.
    pub(super) fn fail(&mut self, slot: Slot) -> bool {
        let root = self.kind_root(slot);
        !std::mem::replace(&mut self.0[root].failed, true)
    }
}
