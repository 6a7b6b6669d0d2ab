//! Draws a query for Graphviz: each rule is a cluster of variables and the conditions on them.

use std::collections::BTreeSet;

use squid_dl_facts::{Schema, dot_string};

use super::reading::Reader;
use super::tidy::tidy;
use super::{Literal, Query, Rule, Term, Var, names};

impl Query {
    pub(crate) fn dot(&self, schema: &Schema) -> String {
        let mut out = format!("graph {} {{\n", dot_string(&self.name));
        for (rule, number) in self.rules.iter().map(tidy).zip(1..) {
            let reader = Reader { schema, names: names::variables(&rule, &self.columns, schema) };
            out += &format!("  subgraph cluster_{number} {{\n    label=\"rule {number}\";\n");
            for statement in statements(&rule, &reader, &format!("r{number}")) {
                out += &format!("    {statement};\n");
            }
            out += "  }\n";
        }
        out + "}\n"
    }
}

fn statements(rule: &Rule, reader: &Reader, prefix: &str) -> Vec<String> {
    let atoms = rule.body.iter().filter(|literal| matches!(literal, Literal::Atom(_)));
    let bound: BTreeSet<Var> = atoms.flat_map(Literal::vars).collect();
    let mut statements = Vec::new();
    for &var in &bound {
        let rings = 1 + usize::from(rule.head.contains(&Term::Var(var)));
        let label = dot_string(&reader.names[&var]);
        statements.push(format!("{prefix}v{} [label={label}, peripheries={rings}]", var.0));
    }
    for (position, literal) in rule.body.iter().enumerate() {
        let node = format!("{prefix}c{position}");
        let Literal::Atom(atom) = literal else {
            let label = dot_string(&reader.literal(literal, true));
            statements.push(format!("{node} [label={label}, shape=box, style=dashed]"));
            let used = bound.iter().filter(|var| literal.vars().contains(var));
            statements
                .extend(used.map(|var| format!("{node} -- {prefix}v{} [style=dashed]", var.0)));
            continue;
        };
        let mut label = atom.relation.clone();
        let columns = reader.schema.relation(&atom.relation).into_iter().flat_map(|r| &r.columns);
        for (term, column) in atom.terms.iter().zip(columns) {
            match term {
                Term::Any => {}
                Term::Var(var) => statements.push(format!(
                    "{node} -- {prefix}v{} [label={}]",
                    var.0,
                    dot_string(&column.name)
                )),
                _ => label += &format!("\n{} = {}", column.name, reader.term(term)),
            }
        }
        statements.push(format!("{node} [label={}, shape=box]", dot_string(&label)));
    }
    statements
}
