//! Restricts recursive relations to the rows that are asked for, where the program hints at it: magic sets.
//!
//! ```text
//! found() :- path(1, 9).                      path'demand(1, 9).
//! path(x, z) :- edge(x, y), path(y, z).  =>   path'demand(y, z) :- path'demand(x, z), edge(x, y).
//!                                             path(x, z) :- edge(x, y), path(y, z), path'demand(x, z).
//! ```
//!
//! This is a cautious form. A relation is never copied: it is restricted on the columns that *every* use binds.
//! Bindings only pass through relations that need no recursion, and never through a functor. So demand is finite
//! and complete before any restricted relation starts, and the program stays stratified.

use foldhash::HashSet;

use crate::ir::{
    self, Atom, Comparison, Expr, Literal, Primitive, Program, RelationId, Rule, Variable,
};

/// The program with `hinted` relations restricted, if any can be. The `wanted` ones must stay whole.
pub(crate) fn restrict(
    program: &Program,
    hinted: &[RelationId],
    wanted: &[RelationId],
) -> Option<Program> {
    if hinted.is_empty() {
        return None;
    }
    let needed = ir::needed(program, wanted.iter().copied());
    let rules = || program.rules.iter().filter(|rule| needed[rule.head.relation.index()]);
    let mut demand = Demand::new(program, hinted, wanted);
    while rules().fold(false, |changed, rule| demand.narrow(rule) | changed) {}

    let mut restricted = program.clone();
    let mut guards = vec![None; program.relations.len()];
    for id in program
        .relation_ids()
        .filter(|id| needed[id.index()] && !demand.bound[id.index()].is_empty())
    {
        let relation = program.relation(id);
        guards[id.index()] = Some(RelationId::new(restricted.relations.len()));
        restricted.relations.push(ir::Relation {
            name: format!("{}'demand", relation.name),
            columns: demand.bound[id.index()]
                .iter()
                .map(|&at| relation.columns[at].clone())
                .collect(),
            location: relation.location.clone(),
            ..ir::Relation::default()
        });
    }
    let guard = |atom: &Atom| {
        let arguments =
            demand.bound[atom.relation.index()].iter().map(|&at| plain(&atom.arguments[at]));
        Some(Atom { relation: guards[atom.relation.index()]?, arguments: arguments.collect() })
    };
    for (index, rule) in program.rules.iter().enumerate() {
        if !needed[rule.head.relation.index()] || rule.body.is_empty() {
            continue;
        }
        let own_guard = guard(&rule.head).map(Literal::Atom);
        restricted.rules[index].body.extend(own_guard.clone());
        let body: Vec<_> = own_guard.into_iter().chain(demand.bindings(rule).1).collect();
        visit_atoms(rule, |atom| {
            let (variables, location) = (&rule.variables, &rule.location);
            restricted.rules.extend(guard(atom).map(|head| Rule {
                head,
                dominating: None,
                body: body.clone(),
                variables: variables.clone(),
                location: location.clone(),
            }));
        });
    }
    guards.iter().any(Option::is_some).then_some(restricted)
}

struct Demand {
    /// By relation, whether it is recursive or depends on one that is.
    late: Vec<bool>,
    /// By relation, the columns that all uses seen so far bind. With none, it is not restricted.
    bound: Vec<Vec<usize>>,
}

impl Demand {
    fn new(program: &Program, hinted: &[RelationId], wanted: &[RelationId]) -> Self {
        let mut late = vec![false; program.relations.len()];
        let mut whole: HashSet<_> = wanted.iter().copied().collect();
        for stratum in ir::strata(program) {
            let rules = || stratum.rules.iter().map(|&id| program.rule(id));
            let mut is_late = stratum.relations.len() > 1;
            for rule in rules() {
                visit_atoms(rule, |atom| {
                    is_late |= atom.relation == rule.head.relation || late[atom.relation.index()]
                });
            }
            stratum.relations.iter().for_each(|id| late[id.index()] = is_late);
            let is_special = |&id: &RelationId| {
                let relation = program.relation(id);
                relation.eqrel
                    || !relation.choice_domains.is_empty()
                    || relation.limit_size.is_some()
            };
            if stratum.relations.iter().any(is_special)
                || rules().any(|rule| rule.dominating.is_some())
            {
                whole.extend(&stratum.relations);
            }
        }
        let mut bound = vec![Vec::new(); late.len()];
        for &id in hinted.iter().filter(|id| late[id.index()] && !whole.contains(id)) {
            bound[id.index()] = (0..program.relation(id).arity()).collect();
        }
        Self { late, bound }
    }

    /// Keeps only the columns that the uses in `rule` bind, and says whether that drops any.
    fn narrow(&mut self, rule: &Rule) -> bool {
        let (known, _) = self.bindings(rule);
        let mut changed = false;
        visit_atoms(rule, |atom| {
            let columns = &mut self.bound[atom.relation.index()];
            let before = columns.len();
            columns.retain(|&at| is_known(&atom.arguments[at], &known));
            changed |= columns.len() < before;
        });
        changed
    }

    /// The variables that get values from constants and from the demand for the head, and the literals that give them.
    fn bindings(&self, rule: &Rule) -> (HashSet<Variable>, Vec<Literal>) {
        let demanded =
            self.bound[rule.head.relation.index()].iter().map(|&at| &rule.head.arguments[at]);
        let mut known: HashSet<_> = demanded.filter_map(variable).collect();
        let (mut waiting, mut used): (Vec<_>, _) =
            (rule.body.iter().filter_map(|it| self.passing(it)).collect(), Vec::new());
        while let Some(next) =
            waiting.iter().position(|it| operands(it).any(|expr| is_known(expr, &known)))
        {
            let literal = waiting.remove(next);
            known.extend(operands(&literal).filter_map(variable));
            used.push(literal);
        }
        (known, used)
    }

    /// The part of `literal` that bindings may pass through.
    fn passing(&self, literal: &Literal) -> Option<Literal> {
        match literal {
            Literal::Atom(Atom { relation, arguments }) if !self.late[relation.index()] => {
                Some(Literal::Atom(Atom {
                    relation: *relation,
                    arguments: arguments.iter().map(plain).collect(),
                }))
            }
            Literal::Compare { comparison: Comparison::Equal, ty, .. }
                if *ty != Primitive::Float =>
            {
                operands(literal).all(|side| plain(side) != Expr::Wildcard).then(|| literal.clone())
            }
            _ => None,
        }
    }
}

fn visit_atoms(rule: &Rule, mut visit: impl FnMut(&Atom)) {
    rule.body.iter().for_each(|literal| literal.visit_atoms(&mut |atom, _| visit(atom)));
}

fn operands(literal: &Literal) -> impl Iterator<Item = &Expr> {
    let (arguments, sides) = match literal {
        Literal::Atom(atom) => (&atom.arguments[..], None),
        Literal::Compare { left, right, .. } => (&[][..], Some([left, right])),
        _ => (&[][..], None),
    };
    arguments.iter().chain(sides.into_iter().flatten())
}

fn variable(expr: &Expr) -> Option<Variable> {
    match expr {
        Expr::Variable(variable) => Some(*variable),
        _ => None,
    }
}

/// Floats are left out, since equal ones may differ in their bits.
fn is_constant(expr: &Expr) -> bool {
    matches!(expr, Expr::Number(_) | Expr::Unsigned(_) | Expr::Symbol(_))
}

fn is_known(expr: &Expr, known: &HashSet<Variable>) -> bool {
    is_constant(expr) || variable(expr).is_some_and(|variable| known.contains(&variable))
}

/// `expr` if it is a variable or a constant, and else a wildcard.
fn plain(expr: &Expr) -> Expr {
    if is_constant(expr) || variable(expr).is_some() { expr.clone() } else { Expr::Wildcard }
}
