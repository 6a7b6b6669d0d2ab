//! The search against brute force, on random facts so small that every mapping can be tried.

use std::collections::BTreeSet;

use fastrand::Rng;
use squid_dl_synth::relational::Unsolved;

use crate::{Facts, rules};

const VALUES: usize = 4;
const RELATIONS: [(&str, usize); 3] = [("mark", 1), ("edge", 2), ("link", 2)];

type Row = Vec<usize>;
/// A relation's position, and its variables.
type Atom = (usize, Vec<usize>);

#[derive(Clone, Debug)]
struct Rule {
    head: Vec<usize>,
    body: Vec<Atom>,
}

struct Case {
    tables: Vec<BTreeSet<Row>>,
    positives: BTreeSet<Row>,
    negatives: BTreeSet<Row>,
    lists_negatives: bool,
}

/// Every list of `length` numbers below `base`.
fn lists(length: usize, base: usize) -> impl Iterator<Item = Row> {
    let digits =
        move |code: usize| (0..length as u32).map(|at| code / base.pow(at) % base).collect();
    (0..base.pow(length as u32)).map(digits)
}

fn image(row: &[usize], mapping: &[usize]) -> Row {
    row.iter().map(|&value| mapping[value]).collect()
}

impl Case {
    fn random(rng: &mut Rng) -> Self {
        let mut rows = |arity, most| -> BTreeSet<Row> {
            (0..rng.usize(1..=most))
                .map(|_| (0..arity).map(|_| rng.usize(..VALUES)).collect())
                .collect()
        };
        let tables = vec![rows(1, 3), rows(2, 6), rows(2, 2)];
        let arity = rows(1, 2).len();
        let (positives, listed) = (rows(arity, 3), rows(arity, 6));
        let lists_negatives = rng.bool();
        let others = lists(arity, VALUES).filter(|row| !positives.contains(row));
        let negatives = others.filter(|row| !lists_negatives || listed.contains(row)).collect();
        Self { tables, positives, negatives, lists_negatives }
    }

    fn arity(&self) -> usize {
        self.positives.first().unwrap().len()
    }

    fn facts(&self) -> Facts {
        let head = ["x: V", "y: V"][..self.arity()].join(", ");
        let declarations = ".type V <: number\n.decl mark(x: V)\n.decl edge, link(x: V, y: V)";
        let facts = Facts::new(&format!("{declarations}\n.decl out({head})"), &[]);
        for ((name, _), table) in RELATIONS.iter().zip(&self.tables) {
            let lines: Vec<String> = table.iter().map(|row| text(row, "\t")).collect();
            facts.write(&format!("{name}.facts"), lines.join("\n"));
        }
        facts
    }

    fn task(&self, allow: &str) -> String {
        let list = |rows: &BTreeSet<Row>| format!("{:?}", Vec::from_iter(rows));
        let negative = if self.lists_negatives { list(&self.negatives) } else { String::new() };
        format!(
            "target: out\npositive: {}\nnegative: {negative}\nallow: [{allow}]",
            list(&self.positives)
        )
    }

    /// Whether each positive lies in the facts, and no homomorphism takes it to a negative.
    fn is_possible(&self) -> bool {
        let is_held = |value| self.tables.iter().flatten().flatten().any(|other| other == value);
        let keeps_facts = |mapping: &Row| {
            self.tables
                .iter()
                .all(|table| table.iter().all(|row| table.contains(&image(row, mapping))))
        };
        let confuses = |mapping: Row| {
            self.positives.iter().any(|row| self.negatives.contains(&image(row, &mapping)))
        };
        self.positives.iter().flatten().all(is_held)
            && !lists(VALUES, VALUES).filter(keeps_facts).any(confuses)
    }

    fn derive(&self, rule: &Rule) -> BTreeSet<Row> {
        let mut bindings = vec![vec![None; 64]];
        for (relation, vars) in &rule.body {
            let extend = |binding: &Vec<Option<usize>>, row: &Row| {
                let mut binding = binding.clone();
                vars.iter()
                    .zip(row)
                    .all(|(&var, &cell)| *binding[var].get_or_insert(cell) == cell)
                    .then_some(binding)
            };
            let rows = &self.tables[*relation];
            bindings = bindings
                .iter()
                .flat_map(|b| rows.iter().filter_map(|row| extend(b, row)))
                .collect();
        }
        bindings
            .iter()
            .filter_map(|binding| rule.head.iter().map(|&var| binding[var]).collect())
            .collect()
    }

    fn fits(&self, rules: &[Rule]) -> bool {
        let derived: BTreeSet<Row> = rules.iter().flat_map(|rule| self.derive(rule)).collect();
        derived.is_superset(&self.positives) && derived.is_disjoint(&self.negatives)
    }

    /// The fewest atoms, up to two, in one connected rule that fits.
    fn fewest_atoms(&self) -> Option<usize> {
        let atoms = RELATIONS
            .iter()
            .enumerate()
            .flat_map(|(at, &(_, arity))| lists(arity, 3).map(move |vars| (at, vars)));
        let atoms: Vec<Atom> = atoms.collect();
        let fits = |body: Vec<Atom>| {
            let heads = [vec![0, 1], vec![0, 0]].map(|head| head[..self.arity()].to_vec());
            heads.into_iter().any(|head| self.fits(&[Rule { head, body: body.clone() }]))
        };
        let pairs = atoms.iter().flat_map(|a| atoms.iter().map(move |b| (a, b)));
        let mut connected = pairs.filter(|(a, b)| a < b && a.1.iter().any(|var| b.1.contains(var)));
        if atoms.iter().any(|atom| fits(vec![atom.clone()])) {
            Some(1)
        } else {
            connected.any(|(a, b)| fits(vec![a.clone(), b.clone()])).then_some(2)
        }
    }

    fn assert_fits_and_is_minimal(&self, rules: &[Rule], seed: u64) {
        assert!(self.fits(rules), "seed {seed}: {rules:?}");
        for (position, rule) in rules.iter().enumerate() {
            let mut fewer = rules.to_vec();
            for atom in 0..rule.body.len() {
                fewer[position] = rule.clone();
                fewer[position].body.remove(atom);
                assert!(!self.fits(&fewer), "seed {seed}: a redundant atom in {rule:?}");
            }
            fewer.remove(position);
            assert!(!self.fits(&fewer), "seed {seed}: {rule:?} is redundant");
        }
    }
}

fn text(row: &[usize], separator: &str) -> String {
    row.iter().map(usize::to_string).collect::<Vec<_>>().join(separator)
}

fn parse(rule: &str) -> Rule {
    let mut names: Vec<&str> = Vec::new();
    let mut atoms = rule.split_terminator(')').map(|atom| {
        let (relation, terms) =
            atom.trim_start_matches([',', ' ', ':', '-']).split_once('(').unwrap();
        let var = |name| {
            names.push(name);
            names.iter().position(|&other| other == name && name != "_").unwrap_or(names.len() - 1)
        };
        let vars: Vec<usize> = terms.split(", ").map(var).collect();
        (RELATIONS.iter().position(|(name, _)| *name == relation).unwrap_or(usize::MAX), vars)
    });
    Rule { head: atoms.next().unwrap().1, body: atoms.collect() }
}

fn cases(count: u64) -> impl Iterator<Item = (u64, Case)> {
    (0..count).map(|seed| (seed, Case::random(&mut Rng::with_seed(seed))))
}

#[test]
fn a_union_is_found_exactly_when_no_homomorphism_confuses_the_examples() {
    let mut impossible = 0;
    for (seed, case) in cases(120) {
        match case.facts().solve(&case.task("disjunction")) {
            Ok(solution) => {
                let rules: Vec<Rule> = rules(&solution).iter().map(|rule| parse(rule)).collect();
                case.assert_fits_and_is_minimal(&rules, seed);
                if let Some(atoms) = case.fewest_atoms() {
                    assert_eq!((rules.len(), rules[0].body.len()), (1, atoms), "seed {seed}");
                }
            }
            Err(reason) => {
                assert!(matches!(reason, Unsolved::Impossible(_)), "seed {seed}: {reason}");
                assert!(!case.is_possible(), "seed {seed}: {reason}");
                impossible += 1;
            }
        }
    }
    assert!((15..105).contains(&impossible), "{impossible} cases are impossible");
}

#[test]
fn without_disjunction_there_is_one_rule_or_a_proof_that_there_is_none() {
    for (seed, case) in cases(80) {
        match case.facts().solve(&case.task("")) {
            Ok(solution) => match rules(&solution).as_slice() {
                [rule] => case.assert_fits_and_is_minimal(&[parse(rule)], seed),
                several => panic!("seed {seed}: {several:?}"),
            },
            Err(reason) => {
                assert!(matches!(reason, Unsolved::Impossible(_)), "seed {seed}: {reason}");
                assert_eq!(case.fewest_atoms(), None, "seed {seed}: {reason}");
            }
        }
    }
}

#[test]
fn rules_with_tests_fit_too() {
    for (seed, case) in cases(40) {
        let facts = case.facts();
        match facts.solve(&case.task("disjunction, negation, comparison")) {
            Ok(solution) => {
                let answers = facts.answers(&solution);
                let is_given = |row: &Row| answers.contains(&text(row, " "));
                let fits =
                    case.positives.iter().all(is_given) && !case.negatives.iter().any(is_given);
                assert!(fits, "seed {seed}\n{}", solution.best().datalog());
            }
            Err(reason) => {
                assert!(reason.to_string().contains("no table holds"), "seed {seed}: {reason}")
            }
        }
    }
}
