//! The examples, and what they say about a pattern.

use foldhash::HashSet;
use roaring::RoaringBitmap;

use super::matcher::{Binding, Matcher, Visitor};
use super::meter::{Halt, Meter};
use super::pattern::{Join, Pattern, Vars};
use super::world::{Node, RowId, TableId, Tuple, World};
use crate::rule::Var;

/// Labelled tuples. No tuple has both labels.
pub(crate) struct Labels {
    pub(crate) positives: Vec<Tuple>,
    /// `None` stands for every tuple that is not positive.
    pub(crate) negatives: Option<Vec<Tuple>>,
    /// The table whose rows are selected. Every pattern starts with a join that is its head.
    pub(crate) selected: Option<TableId>,
}

pub(super) struct Judge<'a> {
    pub(super) world: &'a World<'a>,
    pub(super) meter: &'a Meter<'a>,
    pub(super) labels: &'a Labels,
    positive_set: HashSet<&'a [Node]>,
}

/// A negative that a pattern gives, and how.
pub(super) struct Mistake {
    pub(super) tuple: Tuple,
    pub(super) binding: Binding,
}

impl<'a> Judge<'a> {
    pub(super) fn new(world: &'a World<'a>, meter: &'a Meter<'a>, labels: &'a Labels) -> Self {
        let positive_set = labels.positives.iter().map(Tuple::as_slice).collect();
        Self { world, meter, labels, positive_set }
    }

    pub(super) fn matcher<'p>(&'p self, pattern: &'p Pattern) -> Matcher<'p> {
        Matcher::new(pattern, self.world, self.meter)
    }

    pub(super) fn positive(&self, position: u32) -> &'a Tuple {
        &self.labels.positives[position as usize]
    }

    pub(super) fn all_positives(&self) -> RoaringBitmap {
        (0..self.labels.positives.len() as u32).collect()
    }

    /// The steps that one look at all the facts may take.
    pub(super) fn scan_steps(&self) -> u64 {
        200_000 + 3 * self.world.cell_count() as u64
    }

    /// The most general pattern with this head.
    pub(super) fn root(&self, head: Vars) -> Pattern {
        let mut root = Pattern::new(head.clone());
        if let Some(table) = self.labels.selected {
            root.join(Join { table, vars: head });
        }
        root
    }

    /// The positives that `pattern` gives.
    pub(super) fn coverage(&self, pattern: &Pattern) -> Result<RoaringBitmap, Halt> {
        let mut matcher = self.matcher(pattern);
        let mut covered = RoaringBitmap::new();
        for (position, tuple) in (0..).zip(&self.labels.positives) {
            if matcher.derives(tuple)? {
                covered.insert(position);
            }
        }
        Ok(covered)
    }

    /// Whether `pattern` is a rule, and gives no negative.
    pub(super) fn is_consistent(&self, pattern: &Pattern) -> Result<bool, Halt> {
        Ok(pattern.unbound().next().is_none() && self.mistakes(pattern, &[], 1)?.is_empty())
    }

    /// Up to `limit` negatives that `pattern` gives. Its joins try the rows `preferred` first.
    pub(super) fn mistakes(
        &self,
        pattern: &Pattern,
        preferred: &[RowId],
        limit: usize,
    ) -> Result<Vec<Mistake>, Halt> {
        let head = &pattern.head;
        let mut found =
            Mistakes { judge: self, head, seen: HashSet::default(), all: Vec::new(), limit };
        let mut matcher = self.matcher(pattern).distinguishing(head).preferring(preferred);
        match &self.labels.negatives {
            None => _ = matcher.visit(&[], &mut found)?,
            Some(negatives) => {
                for negative in negatives {
                    if matcher.visit(negative, &mut found)? {
                        break;
                    }
                }
            }
        }
        Ok(found.all)
    }

    /// Up to `limit` matches of `pattern` that give `tuple`.
    pub(super) fn matches(
        &self,
        pattern: &Pattern,
        tuple: &[Node],
        limit: usize,
    ) -> Result<Vec<Binding>, Halt> {
        let (vars, mut bindings): (Vec<Var>, _) = (pattern.vars().collect(), Vec::new());
        self.matcher(pattern).distinguishing(&vars).visit(tuple, &mut |binding: &[Node]| {
            bindings.push(binding.into());
            bindings.len() < limit
        })?;
        Ok(bindings)
    }
}

struct Mistakes<'a> {
    judge: &'a Judge<'a>,
    head: &'a [Var],
    seen: HashSet<Tuple>,
    all: Vec<Mistake>,
    limit: usize,
}

impl Mistakes<'_> {
    fn tuple(&self, binding: &[Node]) -> Tuple {
        self.head.iter().map(|var| binding[var.index()]).collect()
    }
}

impl Visitor for Mistakes<'_> {
    fn wants(&mut self, binding: &[Node]) -> bool {
        let tuple = self.tuple(binding);
        !self.judge.positive_set.contains(tuple.as_slice()) && !self.seen.contains(&tuple)
    }

    fn take(&mut self, binding: &[Node]) -> bool {
        let tuple = self.tuple(binding);
        self.seen.insert(tuple.clone());
        self.all.push(Mistake { tuple, binding: binding.into() });
        self.all.len() < self.limit
    }
}

/// A head with one variable for each distinct item of `tuple`.
pub(super) fn head_like<T: PartialEq>(tuple: &[T]) -> Vars {
    let first = |item| tuple.iter().position(|other| other == item).unwrap_or_default();
    tuple.iter().map(|item| Var(first(item) as u32)).collect()
}
