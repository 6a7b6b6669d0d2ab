//! Writes a query as SQL: the definitions of the tables that it reads, then one `SELECT`.
//!
//! The output keeps to what SQLite, Spark, Trino and PostgreSQL share. In particular it has no
//! `LIKE`, which ignores case in SQLite, and no subquery correlated across two levels.

use std::collections::BTreeMap;

use squid_dl_facts::{Primitive, Relation, Schema};

use super::flat::{Clause, Goal, Program};
use super::{Atom, Constant, Notes, Op, Query, Term, TextMatch, Var};

/// SQL has no table without columns, so a relation without any gets this one.
const PLACEHOLDER_COLUMN: &str = "holds";

impl Query {
    /// The query as SQL over one table for each input relation.
    pub fn sql(&self, schema: &Schema, notes: &Notes) -> String {
        let program = Program::new(self, schema);
        let mut out = notes.comment("--");
        for input in &program.inputs {
            // Says where the rows are and how they are laid out. It holds no raw line break.
            out += &format!("-- {}\n", program.relation(input).input_directive());
            out += &create_table(program.relation(input));
        }
        let ((name, clauses), helpers) = program.derived.split_last().expect("there is a result");
        let helpers: Vec<String> = helpers
            .iter()
            .map(|(name, clauses)| {
                format!("{} AS (\n{}\n)", quoted(name), union(&program, name, clauses, "  "))
            })
            .collect();
        if !helpers.is_empty() {
            out += &format!("WITH {}\n", helpers.join(",\n"));
        }
        out + &union(&program, name, clauses, "") + ";\n"
    }
}

fn create_table(relation: &Relation) -> String {
    let define = |name: &str, primitive| {
        let ty = match primitive {
            // Spark has no VARCHAR without a length.
            Primitive::Symbol => "VARCHAR(1000000)",
            Primitive::Number => "INTEGER",
            Primitive::Unsigned => "BIGINT",
            Primitive::Float => "REAL",
        };
        format!("  {} {ty}", quoted(name))
    };
    let columns = relation.columns.iter().map(|column| define(&column.name, column.primitive));
    let columns = or_else(columns.collect(), define(PLACEHOLDER_COLUMN, Primitive::Number));
    format!("CREATE TABLE {} (\n{}\n);\n\n", quoted(&relation.name), columns.join(",\n"))
}

fn union(program: &Program, name: &str, clauses: &[Clause], indent: &str) -> String {
    let relation = program.relation(name);
    let mut selects = Vec::new();
    for clause in clauses {
        for body in alternatives(&clause.body) {
            selects.push(Select::new(program).write(relation, clause, &body, indent));
        }
    }
    if selects.is_empty() {
        let columns = relation.columns.iter().map(|c| format!("NULL AS {}", quoted(&c.name)));
        let columns = or_else(columns.collect(), "1".to_owned());
        return format!("{indent}SELECT {} WHERE 1 = 0", columns.join(", "));
    }
    selects.join(&format!("\n{indent}UNION\n"))
}

/// Multiplies out the alternatives that join further tables. Mere tests can stay under `OR`.
fn alternatives(body: &[Goal]) -> Vec<Vec<&Goal>> {
    let mut bodies = vec![Vec::new()];
    for goal in body {
        let choices = match goal {
            Goal::AnyOf(branches) if !is_test(goal) => {
                branches.iter().flat_map(|branch| alternatives(branch)).collect()
            }
            _ => vec![vec![goal]],
        };
        let extend = |body: &Vec<_>| -> Vec<Vec<_>> {
            choices.iter().map(|choice| [body.as_slice(), choice].concat()).collect()
        };
        bodies = bodies.iter().flat_map(extend).collect();
    }
    bodies
}

fn is_test(goal: &Goal) -> bool {
    match goal {
        Goal::Holds(..) => false,
        Goal::AnyOf(branches) => branches.iter().flatten().all(is_test),
        _ => true,
    }
}

struct Select<'a> {
    program: &'a Program,
    /// The column that each variable was first seen in.
    columns: BTreeMap<Var, String>,
    aliases: usize,
}

impl<'a> Select<'a> {
    fn new(program: &'a Program) -> Self {
        Self { program, columns: BTreeMap::new(), aliases: 0 }
    }

    fn write(mut self, of: &Relation, clause: &Clause, body: &[&Goal], indent: &str) -> String {
        let (mut tables, mut conditions) = (Vec::new(), Vec::new());
        for goal in body {
            if let Goal::Holds(atom) = goal {
                let (table, equalities) = self.table(atom);
                tables.push(table);
                conditions.extend(equalities);
            }
        }
        conditions.extend(body.iter().filter_map(|goal| self.test(goal)));

        let outputs = clause.head.iter().zip(&of.columns);
        let outputs =
            outputs.map(|(term, c)| format!("{} AS {}", self.term(term), quoted(&c.name)));
        let outputs = or_else(outputs.collect(), format!("1 AS {}", quoted(PLACEHOLDER_COLUMN)));
        let mut out = format!("{indent}SELECT DISTINCT {}", outputs.join(", "));
        if !tables.is_empty() {
            out += &format!("\n{indent}FROM {}", tables.join(&format!(",\n{indent}     ")));
        }
        if !conditions.is_empty() {
            out += &format!("\n{indent}WHERE {}", conditions.join(&format!("\n{indent}  AND ")));
        }
        out
    }

    /// A `FROM` item for an atom, and the equalities that its terms ask for.
    fn table(&mut self, atom: &Atom) -> (String, Vec<String>) {
        self.aliases += 1;
        let mut equalities = Vec::new();
        for (position, term) in atom.terms.iter().enumerate() {
            let column = self.column(atom, position);
            match term {
                Term::Any => {}
                Term::Var(var) if !self.columns.contains_key(var) => {
                    self.columns.insert(*var, column);
                }
                _ => equalities.push(format!("{column} = {}", self.term(term))),
            }
        }
        (format!("{} AS t{}", quoted(&atom.relation), self.aliases), equalities)
    }

    /// A column of the table that got the latest alias.
    fn column(&self, atom: &Atom, position: usize) -> String {
        let name = &self.program.relation(&atom.relation).columns[position].name;
        format!("t{}.{}", self.aliases, quoted(name))
    }

    fn subquery(&mut self, atom: &Atom) -> String {
        match self.table(atom) {
            (table, equalities) if equalities.is_empty() => format!("FROM {table}"),
            (table, equalities) => format!("FROM {table} WHERE {}", equalities.join(" AND ")),
        }
    }

    fn test(&mut self, goal: &Goal) -> Option<String> {
        Some(match goal {
            Goal::Holds(..) => return None,
            Goal::Fails(atom) => {
                format!("NOT EXISTS (SELECT 1 {})", self.subquery(atom))
            }
            Goal::Match { var, how, text, negated } => {
                text_match(&self.columns[var], *how, text, *negated)
            }
            Goal::Compare(left, op, right) => {
                format!("{} {} {}", self.term(left), operator(*op), self.term(right))
            }
            Goal::Count { rows, counted, op, amount } => {
                let source = self.subquery(rows);
                let column = self.column(rows, *counted);
                format!("(SELECT COUNT(DISTINCT {column}) {source}) {} {amount}", operator(*op))
            }
            Goal::AnyOf(branches) => {
                let branches = branches.iter().map(|branch| {
                    let tests = branch.iter().filter_map(|goal| self.test(goal)).collect();
                    or_else(tests, "1 = 1".to_owned()).join(" AND ")
                });
                format!("({})", or_else(branches.collect(), "1 = 0".to_owned()).join(" OR "))
            }
        })
    }

    fn term(&self, term: &Term) -> String {
        match term {
            Term::Var(var) => self.columns[var].clone(),
            Term::Any => "NULL".to_owned(),
            Term::Length(var) => format!("OCTET_LENGTH({})", self.columns[var]),
            Term::Difference(a, b) => format!("{} - {}", self.columns[a], self.columns[b]),
            Term::Const(Constant::Text(text)) => string(text),
            Term::Const(Constant::Number(number)) => number.to_string(),
            Term::Const(Constant::Unsigned(number)) => number.to_string(),
            Term::Const(Constant::Float(number)) => format!("CAST({number:?} AS REAL)"),
        }
    }
}

fn text_match(column: &str, how: TextMatch, text: &str, negated: bool) -> String {
    let (is, is_not) = if negated { ("<>", "=") } else { ("=", "<>") };
    let (literal, length) = (string(text), text.chars().count());
    match how {
        TextMatch::Equal => format!("{column} {is} {literal}"),
        _ if text.is_empty() => format!("1 {is} 1"),
        TextMatch::Prefix => format!("SUBSTR({column}, 1, {length}) {is} {literal}"),
        TextMatch::Suffix => {
            format!("SUBSTR({column}, LENGTH({column}) - {}) {is} {literal}", length - 1)
        }
        TextMatch::Contains => format!("REPLACE({column}, {literal}, '') {is_not} {column}"),
    }
}

fn operator(op: Op) -> &'static str {
    if op == Op::Ne { "<>" } else { op.symbol() }
}

fn or_else(items: Vec<String>, fallback: String) -> Vec<String> {
    if items.is_empty() { vec![fallback] } else { items }
}

fn quoted(identifier: &str) -> String {
    format!("\"{}\"", identifier.replace('"', "\"\""))
}

/// A NUL would end the script for many clients, and no literal can spell it.
fn string(text: &str) -> String {
    let literal = format!("'{}'", text.replace('\'', "''"));
    match text.contains('\0') {
        true => format!("({})", literal.replace('\0', "' || CHAR(0) || '")),
        false => literal,
    }
}
