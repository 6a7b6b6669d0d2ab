//! The warnings that can be switched on and off.

/// A kind of warning about a program. All are on by default.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Warning {
    /// `.type T`, `.number_type T` or `.symbol_type T`.
    DeprecatedTypeDeclaration,
    /// `input`, `output` or `printsize` after a declaration.
    DeprecatedQualifier,
    /// `$` in place of `autoinc()`.
    DollarSign,
    /// A relation with no rules, facts or input.
    NoRulesNorFacts,
    /// `btree_delete` on a relation with no subsumption.
    NoSubsumptiveRule,
    /// A variable that occurs once, or one that starts with `_` and occurs again.
    VariableAppearsOnce,
    /// A pragma that is set twice.
    RepeatedPragma,
    /// A lattice without `Glb` or `Bottom`.
    IncompleteLattice,
    /// A `#warning` line, or a macro that is defined again with another meaning.
    Preprocessor,
}

impl Warning {
    /// Every kind.
    pub const ALL: &[Self] = &[
        Self::DeprecatedTypeDeclaration,
        Self::DeprecatedQualifier,
        Self::DollarSign,
        Self::NoRulesNorFacts,
        Self::NoSubsumptiveRule,
        Self::VariableAppearsOnce,
        Self::RepeatedPragma,
        Self::IncompleteLattice,
        Self::Preprocessor,
    ];

    pub(crate) const LEGACY: &[Self] =
        &[Self::DeprecatedTypeDeclaration, Self::DeprecatedQualifier, Self::DollarSign];

    /// The name on the command line, which is Soufflé's where it has the warning.
    pub fn name(self) -> &'static str {
        match self {
            Self::DeprecatedTypeDeclaration => "deprecated-type-decl",
            Self::DeprecatedQualifier => "deprecated-qualifier",
            Self::DollarSign => "dollar-sign",
            Self::NoRulesNorFacts => "no-rules-nor-facts",
            Self::NoSubsumptiveRule => "no-subsumptive-rule",
            Self::VariableAppearsOnce => "var-appears-once",
            Self::RepeatedPragma => "repeated-pragma",
            Self::IncompleteLattice => "incomplete-lattice",
            Self::Preprocessor => "preprocessor",
        }
    }
}
