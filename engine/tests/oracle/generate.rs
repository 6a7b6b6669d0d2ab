//! Random programs and facts, leaning towards the shapes that the planner treats specially.

use fastrand::Rng;

use crate::model::{Atom, Case, Kind, Literal, Relation, Rule, Term};

#[derive(Clone, Copy)]
pub(crate) struct Size {
    pub(crate) values: usize,
    pub(crate) rows: usize,
}

pub(crate) fn random_case(rng: &mut Rng, size: Size) -> Case {
    let values = random_values(rng, size.values);
    let relations = random_relations(rng, &values, size.rows);
    let mut rules = Vec::new();
    for head in (0..relations.len()).filter(|&head| relations[head].level > 0) {
        for turn in 0..rng.usize(1..4) {
            let builder = RuleBuilder {
                rng,
                relations: &relations,
                values: &values,
                head,
                bound: Vec::new(),
                next: 0,
            };
            rules.push(builder.rule(turn > 0));
        }
    }
    rng.shuffle(&mut rules);
    Case { relations, rules }
}

/// Dense, offset, negative or scattered, since storage adapts to each.
fn random_values(rng: &mut Rng, count: usize) -> Vec<i32> {
    let style = rng.usize(..6);
    (0..count as i32)
        .map(|n| match style {
            0 => n - 3,
            1 => 65_530 + n * 7,
            2 => {
                [i32::MIN, i32::MAX, -1, 0].get(n as usize).copied().unwrap_or_else(|| rng.i32(..))
            }
            _ => n,
        })
        .collect()
}

fn random_relations(rng: &mut Rng, values: &[i32], rows: usize) -> Vec<Relation> {
    let (inputs, derived) = (rng.usize(2..4), rng.usize(1..5));
    let mut level = 0;
    (0..inputs + derived)
        .map(|index| {
            level += usize::from(index == inputs || index > inputs && rng.bool());
            let arity = if index == 0 {
                2
            } else {
                [0, 1, 1, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3, 4, 6][rng.usize(..15)]
            };
            let kind = match rng.usize(..12) {
                0 if arity == 2 && index > 0 => Kind::Equivalence,
                1 if arity > 0 && level > 0 => Kind::Least,
                _ => Kind::Plain,
            };
            let is_input = level == 0 || rng.usize(..6) == 0;
            let count = if is_input { rng.usize(rows / 4..=rows) } else { 0 };
            let facts = (0..count)
                .map(|_| (0..arity).map(|_| values[rng.usize(..values.len())]).collect())
                .collect();
            let is_output = level > 0 && rng.usize(..3) > 0;
            let is_counted = index + 1 == inputs + derived || rng.bool();
            Relation { arity, level, kind, facts, is_input, is_output, is_counted }
        })
        .collect()
}

struct RuleBuilder<'a> {
    rng: &'a mut Rng,
    relations: &'a [Relation],
    values: &'a [i32],
    head: usize,
    bound: Vec<usize>,
    next: usize,
}

impl RuleBuilder<'_> {
    fn rule(mut self, may_recurse: bool) -> Rule {
        let recurses = may_recurse && self.relations[self.head].kind != Kind::Least;
        let (mut body, mut carried) = (Vec::new(), None);
        if recurses && self.rng.bool() {
            let terms: Vec<Term> =
                (0..self.relations[self.head].arity).map(|_| Term::Variable(self.bind())).collect();
            // A column that no other literal mentions is only carried along.
            if !terms.is_empty() && self.rng.bool() {
                self.bound.remove(self.rng.usize(..terms.len()));
            }
            carried = Some(terms.clone());
            let other =
                Some(self.relation(true)).filter(|&r| self.relations[r].arity == terms.len());
            let relation = other.filter(|&r| self.relations[r].level > 0).unwrap_or(self.head);
            body.push(Literal::Atom(Atom { relation, terms }));
        }
        match self.rng.usize(..8) {
            0 => body.extend(self.cycle()),
            _ => {
                for _ in 0..[1, 1, 1, 2, 2, 3][self.rng.usize(..6)] {
                    let relation = self.relation(recurses);
                    body.push(Literal::Atom(self.binding_atom(relation, true)));
                }
            }
        }
        for _ in 0..[0, 0, 1, 1, 2][self.rng.usize(..5)] {
            body.push(self.condition(recurses));
        }
        let terms = (0..self.relations[self.head].arity).map(|column| match &carried {
            Some(terms) if !self.bound.contains(&column) || self.rng.usize(..3) == 0 => {
                terms[column].clone()
            }
            _ => self.known_term(),
        });
        let terms = terms.collect();
        let mut written_order: Vec<usize> = (0..body.len()).collect();
        self.rng.shuffle(&mut written_order);
        Rule { head: Atom { relation: self.head, terms }, body, written_order }
    }

    /// A relation of a lower level, or of the head's if recursion is allowed. Recursion through
    /// subsumption depends on the order of evaluation, so it has no single right answer.
    fn relation(&mut self, recurses: bool) -> usize {
        let level = self.relations[self.head].level;
        let allowed =
            |r: &Relation| r.level < level || recurses && r.level == level && r.kind != Kind::Least;
        let candidates: Vec<usize> =
            (0..self.relations.len()).filter(|&r| allowed(&self.relations[r])).collect();
        candidates[self.rng.usize(..candidates.len())]
    }

    fn bind(&mut self) -> usize {
        self.bound.push(self.next);
        self.next += 1;
        self.next - 1
    }

    fn constant(&mut self) -> Term {
        Term::Constant(self.values[self.rng.usize(..self.values.len())])
    }

    fn known_term(&mut self) -> Term {
        match (self.rng.choice(&self.bound), self.rng.choice(&self.bound), self.rng.usize(..14)) {
            (Some(&a), Some(&b), 0) => Term::Sum(a, b, self.values.len() as i32),
            (Some(&a), _, 2..) => Term::Variable(a),
            _ => self.constant(),
        }
    }

    fn binding_atom(&mut self, relation: usize, wildcards: bool) -> Atom {
        let arity = self.relations[relation].arity;
        let joined = self.rng.usize(..=arity.saturating_sub(1));
        let earlier = self.rng.choice(&self.bound).copied();
        let terms = (0..arity).map(|column| match (earlier, self.rng.usize(..20)) {
            (Some(variable), 2..) if column == joined => Term::Variable(variable),
            (_, 0) => self.constant(),
            (_, 1 | 2) if !self.bound.is_empty() => {
                Term::Variable(self.bound[self.rng.usize(..self.bound.len())])
            }
            (_, 3 | 4) if wildcards => Term::Wildcard,
            _ if self.next > 20 => self.constant(),
            _ => Term::Variable(self.bind()),
        });
        Atom { relation, terms: terms.collect() }
    }

    fn testing_atom(&mut self, recurses: bool) -> Atom {
        let relation = self.relation(recurses);
        let arity = self.relations[relation].arity;
        let terms = (0..arity)
            .map(|_| if self.rng.usize(..4) == 0 { Term::Wildcard } else { self.known_term() });
        Atom { relation, terms: terms.collect() }
    }

    fn cycle(&mut self) -> Vec<Literal> {
        let corners: Vec<usize> = (0..self.rng.usize(3..5)).map(|_| self.bind()).collect();
        (0..corners.len())
            .map(|side| {
                let mut terms = [side, (side + 1) % corners.len()]
                    .map(|corner| Term::Variable(corners[corner]));
                self.rng.shuffle(&mut terms);
                let relation = Some(self.relation(false)).filter(|&r| self.relations[r].arity == 2);
                Literal::Atom(Atom { relation: relation.unwrap_or(0), terms: terms.into() })
            })
            .collect()
    }

    fn comparison(&mut self) -> Literal {
        let operator = ["=", "!=", "!=", "<", "<=", ">", ">="][self.rng.usize(..7)];
        Literal::Compare(self.known_term(), operator, self.known_term())
    }

    fn condition(&mut self, recurses: bool) -> Literal {
        match self.rng.usize(..10) {
            0..3 => Literal::Negation(self.testing_atom(false)),
            3..6 => self.comparison(),
            6 => Literal::Either(self.testing_atom(recurses), self.testing_atom(recurses)),
            7 => {
                let term = self.known_term();
                Literal::Assign(self.bind(), term)
            }
            _ => self.aggregate(),
        }
    }

    fn aggregate(&mut self) -> Literal {
        let (outer, first_local) = (self.bound.clone(), self.next);
        let atoms = self.rng.usize(1..3);
        let mut body = Vec::new();
        for _ in 0..atoms {
            let relation = self.relation(false);
            body.push(Literal::Atom(self.binding_atom(relation, false)));
        }
        match self.rng.usize(..5) {
            0 => body.push(self.comparison()),
            1 => body.push(Literal::Negation(self.testing_atom(false))),
            _ => {}
        }
        let fold = if self.next > first_local {
            ["count", "sum", "min", "max"][self.rng.usize(..4)]
        } else {
            "count"
        };
        self.bound = outer;
        Literal::Aggregate { result: self.bind(), fold, target: first_local, body }
    }
}
