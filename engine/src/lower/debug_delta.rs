//! Defines `.decl d = debug_delta(r)`: the rows of `r`, each with the round that derived it.
//!
//! ```text
//! d(x, recursive_iteration_cnt() - 1) :- r(x).    // A row is read in the round after it is derived.
//! r(x) :- d(x, _), false.                         // This puts both into one stratum.
//! ```

use crate::ir::Operator;
use crate::report::Report;
use crate::syntax::Number;
use crate::syntax::ast::{Attribute, Declarations, Ident};
use crate::syntax::clause::{Atom, Clause, Literal, LiteralKind, Term, TermKind};

pub(crate) fn define(program: &mut Declarations, clauses: &mut Vec<Clause>, report: &mut Report) {
    for index in 0..program.relations.len() {
        let Some(original) = program.relations[index].delta_of.take() else {
            continue;
        };
        let Some(declared) = program.relations.iter().find(|it| it.name.name == original.name)
        else {
            report
                .error(original.span, format!("there is no relation `{original}`"))
                .suggest(&original.name, program.relations.iter().map(|it| &*it.name.name));
            continue;
        };
        let plain = |column: &Attribute| Attribute { is_lattice: false, ..column.clone() };
        let mut columns: Vec<_> = declared.columns.iter().map(plain).collect();
        let (delta, span) = (&mut program.relations[index], original.span);
        let term = |kind| Term::new(kind, span);
        let atom = |relation: &Ident, last: Option<TermKind>| {
            let row = columns.iter().map(|column| Term::variable(column.name.name.clone(), span));
            Atom {
                relation: relation.clone(),
                arguments: row.chain(last.map(term)).collect(),
                span,
            }
        };
        let operands = vec![term(TermKind::Iteration), term(TermKind::Number(Number::Unsigned(1)))];
        let round = TermKind::Apply(Operator::Subtract, operands);
        let never = Literal { kind: LiteralKind::Truth(false), span };
        let tie = vec![Literal::positive(atom(&delta.name, Some(TermKind::Wildcard))), never];
        clauses.extend([
            Clause::new(
                atom(&delta.name, Some(round)),
                vec![Literal::positive(atom(&original, None))],
            ),
            Clause::new(atom(&original, None), tie),
        ]);
        let ident = |name: &str| Ident { name: name.into(), span };
        columns.push(Attribute {
            name: ident("<iteration>"),
            ty: ident("unsigned"),
            is_lattice: false,
        });
        delta.columns = columns;
    }
}
