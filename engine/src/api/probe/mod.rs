//! Follows the rules of a relation for given values of its first column, to see how far each gets.
//!
//! Each rule is cut into steps. A new relation holds the bindings that survive each step, and the last one
//! that has a row for a value tells where the rule fails.

mod steps;

use std::sync::Arc;

use squid_dl_facts::{Location, Table, Value};

use self::steps::Step;
use super::datum;
use super::inputs::Workspace;
use crate::eval::Demand;
use crate::ir::{self, ColumnType, Expr, Literal, RelationId, RuleId, Variable};
use crate::syntax::clause::written_name;
use crate::{Error, Program, Run};

/// How far one rule gets for one value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Probe {
    /// The value of the first column.
    pub value: Value,
    /// Where the rule starts. Each alternative of a disjunction is a rule of its own.
    pub rule: Option<Location>,
    /// How many of the body's literals hold together.
    pub held: usize,
    /// One choice of values that satisfies those literals.
    pub bindings: Vec<Binding>,
    /// The literal that no such choice satisfies, unless the rule derives a row.
    pub failed: Option<FailedLiteral>,
}

/// The value of a variable.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Binding {
    /// The variable.
    pub name: String,
    /// The declared type of the first column that it stands in, or else its primitive.
    pub type_name: String,
    /// The value as a word.
    pub value: Value,
    /// The value as an output file shows it.
    pub text: String,
}

/// The part of a rule that does not hold.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FailedLiteral {
    /// The literal as it was written.
    pub text: String,
    /// Where it was written.
    pub location: Location,
}

impl Run<'_> {
    /// Says for each of `values` and each rule of `relation` whether the rule derives a row that starts with
    /// the value: with which bindings if so, and else which literal is the first to fail. It writes nothing.
    ///
    /// Literals are tried as written, except that those which share a variable with earlier ones go first.
    pub fn probe(self, relation: &str, values: &[Value]) -> Result<Vec<Probe>, Error> {
        self.in_pool(|| {
            let (program, relation) = (self.program, self.program.stored_relation(relation)?);
            let mut core = program.core().clone();
            let seed = add_relation(&mut core, 1, None);
            let is_probed = |rule: &ir::Rule| {
                rule.head.relation == relation
                    && rule.dominating.is_none()
                    && !rule.head.arguments.is_empty()
            };
            let rules = (0..core.rules.len())
                .map(RuleId::new)
                .filter(|&id| is_probed(program.core().rule(id)));
            let chains: Vec<_> = rules.map(|rule| Chain::new(&mut core, rule, seed)).collect();
            let demand = core
                .relation_ids()
                .map(|id| if id >= seed { Demand::Rows } else { Demand::Nothing });
            let demand: Vec<_> = demand.collect();
            let mut workspace = self.inputs.workspace();
            let mut tables = self.inputs.load(
                program,
                &ir::needed(&core, core.relation_ids().skip(seed.index())),
                &mut workspace,
            )?;
            tables[seed.index()] = Some(Arc::new(Table::from_values(1, values.to_vec())));
            let tables = self.derive(&core, tables, &demand, None, &mut workspace)?.tables;
            let pairs =
                values.iter().flat_map(|&value| chains.iter().map(move |chain| (value, chain)));
            Ok(pairs
                .map(|(value, chain)| chain.read(value, &tables, program, &workspace))
                .collect())
        })
    }
}

/// The steps of a rule, each with the relation that holds the bindings after it.
struct Chain {
    rule: RuleId,
    steps: Vec<(Step, RelationId)>,
}

impl Chain {
    fn new(core: &mut ir::Program, id: RuleId, seed: RelationId) -> Self {
        let mut rule = core.rule(id).clone();
        let probed = Variable::new(rule.variables.len());
        rule.variables.push("'probed".to_owned());
        let (comparison, ty) = (ir::Comparison::Equal, ir::Primitive::Number);
        let (left, right) = (Expr::Variable(probed), rule.head.arguments[0].clone());
        rule.body.push(Literal::Compare { comparison, ty, left, right });
        let atom = |relation, variables: &[Variable]| ir::Atom {
            relation,
            arguments: variables.iter().copied().map(Expr::Variable).collect(),
        };
        let mut previous = atom(seed, &[probed]);
        let mut steps = Vec::new();
        for step in steps::cut(&rule.body, probed) {
            // One row for each choice of the variables that later steps use is enough.
            let relation = add_relation(core, step.bound.len(), Some(step.live.clone()));
            let head = atom(relation, &step.bound);
            let literals = step.literals.iter().map(|&index| rule.body[index].clone());
            let body = [Literal::Atom(std::mem::replace(&mut previous, head.clone()))]
                .into_iter()
                .chain(literals);
            let (variables, location) = (rule.variables.clone(), rule.location.clone());
            core.rules.push(ir::Rule {
                head,
                dominating: None,
                body: body.collect(),
                variables,
                location,
            });
            steps.push((step, relation));
        }
        Self { rule: id, steps }
    }

    fn read(
        &self,
        value: Value,
        tables: &[Option<Arc<Table>>],
        program: &Program,
        workspace: &Workspace,
    ) -> Probe {
        let (rule, sources) = (program.core().rule(self.rule), &program.0.sources);
        let spans = &program.0.compiled.literal_spans[self.rule.index()];
        let rule_location = sources.excerpt_at(&rule.location);
        let mut probe =
            Probe { value, rule: rule_location, held: 0, bindings: Vec::new(), failed: None };
        for (step, relation) in &self.steps {
            let Some(row) = tables[relation.index()]
                .iter()
                .flat_map(|it| it.rows())
                .find(|row| row[0] == value)
            else {
                let span = spans[step.literals[0]];
                probe.failed = Some(FailedLiteral {
                    text: sources.text(span).to_owned(),
                    location: sources.excerpt(span),
                });
                break;
            };
            probe.held += step.literals.iter().filter(|&&index| index < rule.body.len()).count();
            let bindings = step.bound.iter().zip(row).skip(1);
            probe.bindings = bindings
                .filter_map(|(&it, &word)| binding(rule, it, word, program, workspace))
                .collect();
        }
        probe
    }
}

fn add_relation(core: &mut ir::Program, arity: usize, key: Option<Vec<usize>>) -> RelationId {
    let id = RelationId::new(core.relations.len());
    let column = |index| ir::Column { name: format!("c{index}"), ty: ColumnType::Number };
    core.relations.push(ir::Relation {
        name: format!("probe'{}", id.index()),
        columns: (0..arity).map(column).collect(),
        choice_domains: key.into_iter().filter(|key| key.len() < arity).collect(),
        ..ir::Relation::default()
    });
    id
}

/// Describes a variable that the user named.
fn binding(
    rule: &ir::Rule,
    variable: Variable,
    value: Value,
    program: &Program,
    workspace: &Workspace,
) -> Option<Binding> {
    let name =
        rule.variables.get(variable.index()).filter(|name| written_name(name) == *name)?.clone();
    let (core, is_it) = (program.core(), |expr: &Expr| *expr == Expr::Variable(variable));
    let atoms = rule.body.iter().filter_map(|literal| match literal {
        Literal::Atom(atom) => Some(atom),
        _ => None,
    });
    let column = atoms
        .chain([&rule.head])
        .find_map(|atom| Some((atom.relation, atom.arguments.iter().position(is_it)?)));
    let ty = match column {
        Some((relation, index)) => core.relation(relation).columns[index].ty,
        None => rule.body.iter().find_map(|literal| steps::type_in(literal, variable))?,
    };
    let declared = column
        .map(|(id, index)| &*program.schema().relations()[id.index()].columns[index].type_name);
    let text = datum::decode(value, ty, core, &workspace.symbols, &workspace.records).to_string();
    Some(Binding {
        name,
        type_name: declared.unwrap_or(core.type_name(ty)).to_owned(),
        value,
        text,
    })
}
