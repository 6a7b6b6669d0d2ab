//! The core language: what is left of a program after checking and lowering, and all that the
//! evaluator sees.
//!
//! Every value is a 32-bit word: the bits of a number, the index of a symbol, or the index of a
//! record, where 0 is `nil`. A core program is well typed, grounded and stratified. The order of
//! the literals in a body means nothing. Printing a [`Program`] gives Datalog-like text.

mod expr;
mod print;
mod relation;
mod rule;
mod strata;

use std::fmt;
use std::sync::Arc;

pub(crate) use expr::{Expr, Operator};
pub(crate) use relation::{
    AdtType, Branch, Column, ColumnType, Directive, DirectiveKind, Primitive, RecordType, Relation,
};
pub(crate) use rule::{Aggregate, Aggregator, Atom, Comparison, Literal, Rule, StringTest};
pub(crate) use strata::{Stratum, components, needed, strata};

macro_rules! index_types {
    ($($(#[$doc:meta])* $name:ident),* $(,)?) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(pub(crate) u32);

        impl $name {
            pub(crate) fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub(crate) fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

index_types! {
    /// A position in [`Program::relations`].
    RelationId,
    /// A position in [`Program::rules`].
    RuleId,
    /// A position in [`Rule::variables`].
    Variable,
    /// A position in [`Program::record_types`].
    RecordTypeId,
    /// A position in [`Program::adt_types`].
    AdtTypeId,
    /// A position in [`Program::functors`].
    FunctorId,
}

/// A whole program in the core language.
#[derive(Clone, Debug, Default)]
pub(crate) struct Program {
    pub(crate) relations: Vec<Relation>,
    /// Rules, subsumptions and facts. A fact is a rule with an empty body.
    pub(crate) rules: Vec<Rule>,
    pub(crate) record_types: Vec<RecordType>,
    pub(crate) adt_types: Vec<AdtType>,
    pub(crate) functors: Vec<Functor>,
}

impl Program {
    pub(crate) fn relation(&self, id: RelationId) -> &Relation {
        &self.relations[id.index()]
    }

    pub(crate) fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.index()]
    }

    pub(crate) fn relation_ids(&self) -> impl Iterator<Item = RelationId> + use<> {
        (0..self.relations.len()).map(RelationId::new)
    }
}

/// The declaration of a functor that the embedding program supplies.
#[derive(Clone, Debug)]
pub(crate) struct Functor {
    pub(crate) name: String,
    pub(crate) parameters: Vec<ColumnType>,
    pub(crate) result: ColumnType,
    pub(crate) location: Location,
}

/// A place in the text that the user wrote. Lines and columns count from 1.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Location {
    pub(crate) file: Arc<str>,
    pub(crate) line: u32,
    pub(crate) column: u32,
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}
