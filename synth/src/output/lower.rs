//! Expands a pattern into a rule over the schema's own relations.

use std::collections::BTreeMap;

use squid_dl_facts::{Column, Schema};

use super::reading::Reader;
use super::simplify::{atoms, drop_implied_kinds, merge_rows, rename};
use super::{Head, Writer};
use crate::pattern::{Condition, Mode, Pattern, ScopeId, Test, VarId};
use crate::rule::{Atom, Constant, Literal, Op, Query, Rule, Term, TextMatch, Var};
use crate::vocabulary::{ConceptId, Step, Vocabulary, X, Y};

const ROOT: Var = Var(0);
const LONGEST_NAME: usize = 16;

pub(super) fn query(reader: &Reader, writer: &Writer) -> Query {
    let pattern = reader.pattern;
    let vars = vec![ROOT; pattern.vars().len()];
    let mut lowering = Lowering {
        pattern,
        vocabulary: writer.vocabulary,
        schema: writer.schema,
        reader,
        vars,
        names: BTreeMap::new(),
        next: 1,
    };
    lowering.name(VarId::ROOT);
    let rows = match writer.head {
        Head::Rows { relation, name } => {
            writer.schema.relation(relation).map(|relation| (relation, name))
        }
        Head::Entity => None,
    };
    let Some((relation, name)) = rows else {
        let mut body = lowering.body(ScopeId::TOP);
        lowering.bind(ROOT, &mut body);
        let column = root_column(&body, writer.schema).unwrap_or_else(|| Column::number("node"));
        return Query::new(
            "found",
            vec![column],
            vec![Rule { head: vec![Term::Var(ROOT)], body, names: lowering.names }],
        );
    };
    let key = relation.key_column().unwrap_or(0);
    let term = |column| Term::Var(if column == key { ROOT } else { lowering.fresh() });
    let head: Vec<Term> = (0..relation.arity()).map(term).collect();
    let row = Literal::Atom(Atom { relation: relation.name.clone(), terms: head.clone() });
    let body = lowering.body_after(vec![row], ScopeId::TOP);
    Query::new(name, relation.columns.clone(), vec![Rule::new(head, body)])
}

fn root_column(body: &[Literal], schema: &Schema) -> Option<Column> {
    atoms(body).find_map(|atom| {
        let position = atom.terms.iter().position(|term| term.var() == Some(ROOT))?;
        let column = &schema.relation(&atom.relation)?.columns[position];
        Some(Column::new("node", &column.type_name, column.primitive))
    })
}

struct Lowering<'a> {
    pattern: &'a Pattern,
    vocabulary: &'a Vocabulary,
    schema: &'a Schema,
    reader: &'a Reader<'a>,
    names: BTreeMap<Var, String>,
    /// The rule's variable for each of the pattern's.
    vars: Vec<Var>,
    next: u32,
}

impl Lowering<'_> {
    fn fresh(&mut self) -> Var {
        self.next += 1;
        Var(self.next - 1)
    }

    /// Calls a variable what the reading calls it, or by the last word of that if it is long.
    fn name(&mut self, var: VarId) {
        let noun = self.reader.noun(var).replace('-', "_");
        let short = if noun.len() > LONGEST_NAME {
            noun.rsplit(' ').next().unwrap_or(&noun)
        } else {
            &noun
        };
        let is_vague = self
            .vocabulary
            .anything
            .is_some_and(|kind| self.vocabulary[kind].noun.as_ref() == Some(&noun));
        if !is_vague {
            self.names.entry(self.var(var)).or_insert(short.replace(' ', "_"));
        }
    }

    fn var(&self, var: VarId) -> Var {
        self.vars[var.index()]
    }

    /// The literals of `scope`, other than its `Then`.
    fn body(&mut self, scope: ScopeId) -> Vec<Literal> {
        self.body_after(Vec::new(), scope)
    }

    fn body_after(&mut self, mut body: Vec<Literal>, scope: ScopeId) -> Vec<Literal> {
        let pattern = self.pattern;
        let first_local = Var(self.next);
        for condition in pattern.within(scope) {
            body.extend(self.condition(condition));
        }
        for var in pattern.vars().skip(1).filter(|&var| pattern.variable(var).scope == scope) {
            self.bind(self.var(var), &mut body);
        }
        for (old, new) in merge_rows(&mut body, self.schema, first_local) {
            self.vars.iter_mut().filter(|var| **var == old).for_each(|var| *var = new);
        }
        drop_implied_kinds(&mut body, self.schema);
        body
    }

    /// Gives `var` an atom, if it only occurs in comparisons and nested bodies.
    fn bind(&mut self, var: Var, body: &mut Vec<Literal>) {
        let is_bound = atoms(body).any(|atom| atom.terms.contains(&Term::Var(var)));
        if let Some(anything) = self.vocabulary.anything.filter(|_| !is_bound) {
            let binder = self.instance(anything, var, var);
            body.splice(0..0, binder);
        }
    }

    fn condition(&mut self, condition: &Condition) -> Vec<Literal> {
        let var = self.var(condition.var);
        let compared = |op, other| vec![Literal::Compare(Term::Var(var), op, Term::Var(other))];
        match condition.test {
            Test::Kind(kind) => self.instance(kind, var, var),
            Test::Edge(step, to) => {
                self.vars[to.index()] = self.identified_with(to).unwrap_or_else(|| self.fresh());
                self.name(to);
                let mut literals = self.introduction(to, step);
                literals.extend(self.step(step, var, self.var(to)));
                literals
            }
            Test::Join(step, to) => self.step(step, var, self.var(to)),
            Test::Same(other) if var == self.var(other) => Vec::new(),
            Test::Same(other) => compared(Op::Eq, self.var(other)),
            Test::Other(other) => compared(Op::Ne, self.var(other)),
            Test::Has(attribute) if self.is_tested(condition, attribute) => Vec::new(),
            Test::Has(attribute) => self.value(attribute, var, |_| None),
            Test::Text(attribute, TextMatch::Equal, ref spellings)
                if spellings.len() == 1 && self.is_column(attribute) =>
            {
                let value = self.fresh();
                let mut literals = self.instance(attribute, var, value);
                if let [Literal::Atom(atom)] = literals.as_mut_slice() {
                    let cells = atom.terms.iter_mut().filter(|term| term.var() == Some(value));
                    cells
                        .for_each(|term| *term = Term::Const(Constant::Text(spellings[0].clone())));
                }
                literals
            }
            Test::Text(attribute, how, ref spellings) => self.value(attribute, var, |var| {
                let matched = |text: &String| vec![Literal::Match { var, how, text: text.clone() }];
                any_of(spellings.iter().map(matched).collect()).pop()
            }),
            Test::Compare(measure, op, number) => self.value(measure, var, |var| {
                Some(Literal::Compare(Term::Var(var), op, Term::Const(Constant::Number(number))))
            }),
            Test::Scope(scope) => self.scope(scope),
        }
    }

    fn is_column(&self, attribute: ConceptId) -> bool {
        self.vocabulary[attribute].definition.sole_relation().is_some()
    }

    /// The kind of `var`, to stand before an edge that only compares it.
    fn introduction(&mut self, var: VarId, step: Step) -> Vec<Literal> {
        let is_one_atom =
            |kind: &ConceptId| self.vocabulary[*kind].definition.sole_relation().is_some();
        let kind = self
            .reader
            .noun_kind(var)
            .filter(|kind| is_one_atom(kind) && self.vocabulary[step.edge].fallback);
        kind.map_or(Vec::new(), |kind| self.instance(kind, self.var(var), self.var(var)))
    }

    /// The earlier variable that `var` is said to be, so that one name can serve for both.
    fn identified_with(&self, var: VarId) -> Option<Var> {
        let scope = self.pattern.variable(var).scope;
        let is_plain = matches!(self.pattern.scope(scope).mode, Mode::Exists | Mode::Not);
        self.pattern.within(scope).find_map(|condition| match condition.test {
            Test::Same(other)
                if is_plain && condition.var == var && other.index() < var.index() =>
            {
                Some(self.var(other))
            }
            _ => None,
        })
    }

    /// Whether another condition beside `has` tests the attribute's text.
    fn is_tested(&self, has: &Condition, attribute: ConceptId) -> bool {
        let mut beside = self.pattern.within(has.scope).filter(|other| other.var == has.var);
        beside.any(|other| self.tests(other, attribute))
    }

    fn tests(&self, condition: &Condition, attribute: ConceptId) -> bool {
        match condition.test {
            Test::Scope(any) if self.pattern.scope(any).mode == Mode::Any => {
                self.pattern.nested(any).all(|branch| {
                    self.pattern
                        .within(branch)
                        .any(|inner| inner.var == condition.var && self.tests(inner, attribute))
                })
            }
            ref test => test.reads(attribute, self.vocabulary),
        }
    }

    fn scope(&mut self, scope: ScopeId) -> Vec<Literal> {
        let pattern = self.pattern;
        match pattern.scope(scope).mode {
            Mode::Then => Vec::new(),
            Mode::Exists => self.body(scope),
            Mode::Not => vec![Literal::Not(self.body(scope))],
            Mode::Any => any_of(pattern.nested(scope).map(|branch| self.body(branch)).collect()),
            Mode::Count(var, op, amount) => {
                let body = self.body(scope);
                vec![Literal::Count { counted: self.var(var), body, op, amount }]
            }
            Mode::All => {
                let mut literals = self.body(scope);
                let mut exception = self.body(scope);
                let then =
                    pattern.nested(scope).find(|&inner| pattern.scope(inner).mode == Mode::Then);
                if let Some(then) = then.map(|then| self.body(then)).filter(|then| !then.is_empty())
                {
                    exception.push(Literal::Not(then));
                    literals.push(Literal::Not(exception));
                }
                literals
            }
        }
    }

    fn step(&mut self, step: Step, from: Var, to: Var) -> Vec<Literal> {
        if step.backward {
            self.instance(step.edge, to, from)
        } else {
            self.instance(step.edge, from, to)
        }
    }

    fn value(
        &mut self,
        concept: ConceptId,
        of: Var,
        test: impl FnOnce(Var) -> Option<Literal>,
    ) -> Vec<Literal> {
        let value = self.fresh();
        let mut literals = self.instance(concept, of, value);
        // A computed value is tested in the place of its definition, since no atom binds it.
        let definition = literals.iter().position(|literal| matches!(literal, Literal::Compare(Term::Var(var), Op::Eq, _) if *var == value));
        let computed = definition.map(|position| literals.remove(position));
        literals.extend(test(value).map(|mut test| {
            if let Some(Literal::Compare(_, _, term)) = computed {
                substitute(&mut test, value, &term);
            }
            test
        }));
        literals
    }

    /// The definition of `concept`, with these variables for `X` and `Y` and new ones for the rest.
    fn instance(&mut self, concept: ConceptId, x: Var, y: Var) -> Vec<Literal> {
        let definition = &self.vocabulary[concept].definition;
        let offset = self.next;
        self.next += definition.variables.len() as u32;
        let locals = definition.variables.iter().zip(offset..).filter(|(name, _)| name.len() > 1);
        self.names.extend(locals.map(|(name, var)| (Var(var), name.to_lowercase())));
        let mut body = definition.body.clone();
        let renamed = |var: Var| match var {
            X => x,
            Y => y,
            local => Var(offset + local.0),
        };
        body.iter_mut().for_each(|literal| rename(literal, &renamed));
        body
    }
}

fn any_of(mut bodies: Vec<Vec<Literal>>) -> Vec<Literal> {
    if bodies.len() == 1 { bodies.remove(0) } else { vec![Literal::AnyOf(bodies)] }
}

fn substitute(test: &mut Literal, var: Var, term: &Term) {
    match (test, term) {
        (test, Term::Var(other)) => {
            rename(test, &|found| if found == var { *other } else { found })
        }
        (Literal::Compare(left, ..), _) => *left = term.clone(),
        _ => {}
    }
}
