//! Switches for the evaluator's strategies.

/// A way of evaluating faster. No strategy changes the rows of a relation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// Order a body by the sizes of its relations, not as it is written.
    JoinOrder,
    /// Derive whole sets of values at a time where a recursive rule only carries a column along.
    Sets,
    /// Split a linear recursion by the columns that never change in it.
    Traversal,
    /// Compute `p(x, z) :- p(x, y), p(y, z)` as a linear recursion.
    Linearization,
    /// Keep one value for each key where a subsumption prefers the least or the greatest.
    Dominance,
    /// Bind a variable that several atoms constrain by intersecting their sets.
    Intersection,
    /// Answer inequalities from a sorted index.
    Ranges,
    /// Cut large relations down by constants, tests and the values of smaller relations before
    /// joining them.
    Reduction,
    /// Drop rows that repeat once a variable is no longer needed.
    Projection,
    /// Share work among threads.
    Parallel,
}

impl Strategy {
    /// Every strategy.
    pub const ALL: &[Strategy] = &[
        Self::JoinOrder,
        Self::Sets,
        Self::Traversal,
        Self::Linearization,
        Self::Dominance,
        Self::Intersection,
        Self::Ranges,
        Self::Reduction,
        Self::Projection,
        Self::Parallel,
    ];
}

/// When a [`Strategy`] is used.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Use {
    /// Where the sizes of the relations make it worthwhile.
    #[default]
    Auto,
    /// Wherever the form of the rules allows it, however small the relations are.
    Always,
    /// Nowhere.
    Never,
}

/// A [`Use`] for each [`Strategy`], for testing and measuring. By default all are [`Use::Auto`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Strategies([Use; Strategy::ALL.len()]);

impl Strategies {
    /// These settings, with one changed.
    #[must_use]
    pub fn with(mut self, strategy: Strategy, when: Use) -> Self {
        self.0[strategy as usize] = when;
        self
    }

    pub(crate) fn allows(self, strategy: Strategy) -> bool {
        self.0[strategy as usize] != Use::Never
    }

    pub(crate) fn forces(self, strategy: Strategy) -> bool {
        self.0[strategy as usize] == Use::Always
    }
}
