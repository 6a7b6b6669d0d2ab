//! The tests that may extend a pattern: negated atoms, comparisons and constants.

use foldhash::HashSet;
use smallvec::smallvec;
use squid_dl_facts::Primitive;

use super::matcher::Binding;
use super::meter::Halt;
use super::pattern::{Check, Join, Test};
use super::refine::Refiner;
use super::world::Node;
use super::{Hints, Language};
use crate::relational::keys;
use crate::rule::{Op, TextMatch, Var};

/// How many of a variable's values are tried as constants.
const VALUES_PER_VAR: usize = 6;
/// A shorter prefix or suffix is shared by chance too often.
const SHORTEST_AFFIX: usize = 3;

impl Refiner<'_> {
    /// The tests that some match of a positive passes and some match of a negative fails,
    /// if there is one.
    /// `good` holds the matches of each positive.
    pub(super) fn tests(
        &self,
        good: &[Vec<Binding>],
        bad: &[Binding],
        language: Language,
        hints: &Hints,
    ) -> Result<Vec<Test>, Halt> {
        let mut tests = Vec::new();
        if language.allow.negation {
            tests.extend(self.joins(bad.iter())?.into_iter().map(|join| self.absence(join)));
        }
        for var in self.pattern.vars().filter(|&var| self.pattern.binds(var)) {
            let checks = match self.pattern.primitive(var, self.judge.world) {
                Some(Primitive::Symbol) if language.allow.strings => {
                    self.texts(var, good, bad, hints)
                }
                Some(Primitive::Symbol) | None => Vec::new(),
                Some(_) if !language.allow.comparison => Vec::new(),
                Some(primitive) => self.amounts(var, primitive, good, hints),
            };
            tests.extend(checks.into_iter().map(|check| Test { vars: smallvec![var], check }));
            if language.allow.comparison {
                tests.extend(self.comparisons(var));
            }
        }
        self.judge.meter.spend(tests.len() * (good.len() + bad.len()))?;
        let mut seen = HashSet::default();
        tests.retain(|test| {
            let holds = |binding: &Binding| test.holds(binding, self.judge.world);
            (language.memorizes || !test.memorizes())
                && (language.allow.negation
                    || !matches!(test.check, Check::Text { negated: true, .. }))
                && good.iter().flatten().any(holds)
                && (bad.is_empty() || !bad.iter().all(holds))
                && seen.insert(test.clone())
        });
        Ok(tests)
    }

    /// Whether `var` stands for an entity, whose number means nothing in other facts.
    fn is_identifier(&self, var: Var) -> bool {
        self.pattern.places(var).any(|(table, position)| {
            let relation = self.judge.world.relation(table);
            let column = &relation.columns[position];
            relation.key_column() == Some(position)
                || column.references.is_some()
                || keys::is_identifier(column)
        })
    }

    fn absence(&self, join: Join) -> Test {
        let is_known = |var: &Var| var.index() < self.pattern.var_count;
        let check = Check::Absent(join.table, join.vars.iter().map(is_known).collect());
        Test { vars: join.vars.into_iter().filter(is_known).collect(), check }
    }

    /// Comparisons of `var` with the variables before it.
    fn comparisons(&self, var: Var) -> impl Iterator<Item = Test> {
        let world = self.judge.world;
        let ops: &[Op] = match self.pattern.primitive(var, world) {
            Some(Primitive::Symbol) => &[Op::Ne],
            _ if self.is_identifier(var) => &[Op::Ne],
            _ => &[Op::Ne, Op::Lt, Op::Gt, Op::Le, Op::Ge],
        };
        let earlier = (0..var.0).map(Var).filter(move |&other| {
            self.pattern.binds(other)
                && self.pattern.places(var).all(|(t, column)| self.fits(other, t, column))
        });
        earlier.flat_map(move |other| {
            ops.iter()
                .map(move |&op| Test { vars: smallvec![other, var], check: Check::Compare(op) })
        })
    }

    fn amounts(
        &self,
        var: Var,
        primitive: Primitive,
        good: &[Vec<Binding>],
        hints: &Hints,
    ) -> Vec<Check> {
        let check = |op, amount: f64, is_mentioned| Check::Amount {
            op,
            bits: amount.to_bits(),
            is_mentioned,
        };
        let stored = |&amount: &f64| match primitive {
            Primitive::Float => Some(f64::from(amount as f32)).filter(|amount| amount.is_finite()),
            Primitive::Unsigned => (f64::from(amount as u32) == amount).then_some(amount),
            _ => (f64::from(amount as i32) == amount).then_some(amount),
        };
        let mut checks = Vec::new();
        for amount in hints.amounts.iter().filter_map(stored) {
            checks.extend(hints.operators.iter().map(|&op| check(op, amount, true)));
        }
        if self.is_identifier(var) {
            return checks;
        }
        let number = |binding: &Binding| self.judge.world.number(binding[var.index()]);
        // The tightest bounds that leave each positive a match.
        let bound = |within: fn(f64, f64) -> f64, across: fn(f64, f64) -> f64| {
            good.iter()
                .filter_map(|matches| matches.iter().filter_map(number).reduce(within))
                .reduce(across)
        };
        let bounds = [(Op::Ge, bound(f64::max, f64::min)), (Op::Le, bound(f64::min, f64::max))];
        let values =
            self.values(var, good.iter().flatten()).filter_map(|n| self.judge.world.number(n));
        let tried = values.flat_map(|value| [Op::Eq, Op::Ge, Op::Le].map(|op| (op, Some(value))));
        for (op, amount) in bounds.into_iter().chain(tried) {
            checks.extend(amount.filter(|a| a.is_finite()).map(|amount| check(op, amount, false)));
        }
        checks
    }

    fn texts(&self, var: Var, good: &[Vec<Binding>], bad: &[Binding], hints: &Hints) -> Vec<Check> {
        let check = |how, text: &str, negated| Check::Text {
            how,
            text: text.to_owned(),
            negated,
            is_mentioned: hints.mentions(text) && hints.matches_as(how),
        };
        let text =
            |node| str::from_utf8(self.judge.world.bytes(node)?).ok().filter(|t| !t.contains('\0'));
        let mut checks = Vec::new();
        for (nodes, negated) in
            [(self.values(var, good.iter().flatten()), false), (self.values(var, bad.iter()), true)]
        {
            checks.extend(
                nodes.filter_map(text).map(|value| check(TextMatch::Equal, value, negated)),
            );
        }
        for quoted in &hints.quoted {
            for &how in &hints.matches {
                checks.extend([check(how, quoted, false), check(how, quoted, true)]);
            }
        }
        let firsts = good.iter().filter_map(|matches| text(matches.first()?[var.index()]));
        let affixes = [
            (TextMatch::Prefix, firsts.clone().reduce(common_prefix)),
            (TextMatch::Suffix, firsts.reduce(common_suffix)),
        ];
        for (how, affix) in affixes {
            checks
                .extend(affix.filter(|a| a.len() >= SHORTEST_AFFIX).map(|a| check(how, a, false)));
        }
        checks
    }

    /// The commonest values of `var`.
    fn values<'m>(
        &self,
        var: Var,
        matches: impl Iterator<Item = &'m Binding>,
    ) -> std::vec::IntoIter<Node> {
        let mut nodes: Vec<Node> = matches.map(|binding| binding[var.index()]).collect();
        nodes.sort_unstable();
        let mut runs: Vec<&[Node]> = nodes.chunk_by(Node::eq).collect();
        runs.sort_by_key(|run| std::cmp::Reverse(run.len()));
        runs.iter().take(VALUES_PER_VAR).map(|run| run[0]).collect::<Vec<_>>().into_iter()
    }
}

fn common_prefix<'t>(left: &'t str, right: &'t str) -> &'t str {
    let shared = left.chars().zip(right.chars()).take_while(|(a, b)| a == b);
    &left[..shared.map(|(letter, _)| letter.len_utf8()).sum()]
}

fn common_suffix<'t>(left: &'t str, right: &'t str) -> &'t str {
    let shared = left.chars().rev().zip(right.chars().rev()).take_while(|(a, b)| a == b);
    &left[left.len() - shared.map(|(letter, _)| letter.len_utf8()).sum::<usize>()..]
}
