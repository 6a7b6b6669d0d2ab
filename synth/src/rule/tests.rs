//! Random queries must mean the same to the engine, to SQLite, and to a direct reading of the tree.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use rusqlite::types::Value as Sql;
use squid_dl_engine::Program;
use squid_dl_facts::{Column, Database, Datum, Definition, Primitive, Relation, Schema};

use super::{Atom, Constant, Literal, Notes, Op, Query, Rule, Term, TextMatch, Var};

/// Text that would end a literal or a comment, or act as a pattern, if it were not escaped.
const HOSTILE: &[&str] = &[
    "",
    "a",
    "A",
    "ab",
    "it's",
    "\"",
    "\\",
    "a\\",
    "\\n",
    "\n",
    "a\r\nb",
    "\t",
    "*/",
    "/*",
    "//",
    "--",
    "%",
    "_",
    ".*",
    "é",
    "??/",
    "'); DROP TABLE label; --",
    "\n.output label",
    "#define x",
    "__LINE__",
];
const OPS: [Op; 6] = [Op::Eq, Op::Ne, Op::Lt, Op::Le, Op::Gt, Op::Ge];
const MATCHES: [TextMatch; 4] =
    [TextMatch::Equal, TextMatch::Prefix, TextMatch::Suffix, TextMatch::Contains];

fn schema() -> Schema {
    let mut schema = Schema::new();
    for name in ["Method", "Call", "Unused"] {
        schema.add_type(name, Definition::Subtype("number".into()));
    }
    schema
        .add_type("Node", Definition::Union(vec!["Method".into(), "Call".into(), "Unused".into()]));
    let typed = |name: &str, ty: &str| Column::new(name, ty, Primitive::Number);
    schema.add_relation(Relation::new("methods", [typed("id", "Method"), Column::symbol("name")]));
    schema.add_relation(Relation::new("calls", [typed("id", "Call"), typed("from", "Method")]));
    schema.add_relation(Relation::new("label", [typed("node", "Node"), Column::symbol("text")]));
    schema.add_relation(Relation::new("select", [typed("order", "Node")]));
    schema
}

fn facts(rng: &mut Rng) -> Database {
    let mut database = Database::new(schema());
    for relation in schema().relations() {
        for _ in 0..rng.usize(..8) {
            let cell = |column: &Column| match column.primitive {
                Primitive::Symbol => {
                    Datum::from(format!("{}{}", text(rng), rng.choice(["", "", "a"]).unwrap()))
                }
                _ => Datum::from(rng.i32(-1..3)),
            };
            let row: Vec<Datum> = relation.columns.iter().map(cell).collect();
            database.insert(&relation.name, &row).unwrap();
        }
    }
    database
}

fn text(rng: &mut Rng) -> &'static str {
    rng.choice(HOSTILE).unwrap()
}

/// The variables in scope, each with its type.
type Scope = Vec<(Var, Column)>;

fn body(rng: &mut Rng, scope: &mut Scope, atoms: usize, depth: usize) -> Vec<Literal> {
    let mut body: Vec<Literal> = (0..atoms).map(|_| atom(rng, scope)).collect();
    body.extend((0..rng.usize(usize::from(atoms == 0)..3)).map(|_| condition(rng, scope, depth)));
    body
}

fn atom(rng: &mut Rng, scope: &mut Scope) -> Literal {
    let schema = schema();
    let relation = rng.choice(schema.relations()).unwrap();
    let term = |column: &Column| {
        let joinable: Vec<_> = scope
            .iter()
            .filter(|(_, c)| schema.is_subtype(&c.type_name, &column.type_name))
            .collect();
        match rng.choice(joinable) {
            Some((var, _)) if rng.bool() && relation.columns.len() == 1 || rng.u8(..3) == 0 => {
                Term::Var(*var)
            }
            _ => {
                // Sibling scopes reuse numbers, as a search may.
                scope.push((Var(scope.len() as u32), column.clone()));
                Term::Var(Var(scope.len() as u32 - 1))
            }
        }
    };
    Literal::Atom(Atom {
        relation: relation.name.clone(),
        terms: relation.columns.iter().map(term).collect(),
    })
}

fn condition(rng: &mut Rng, scope: &Scope, depth: usize) -> Literal {
    let (var, column) = rng.choice(scope).unwrap();
    let (op, mut inner) = (rng.choice(OPS).unwrap(), scope.clone());
    let nested = |rng: &mut Rng, scope: &mut Scope, least| {
        let atoms = rng.usize(least..3);
        body(rng, scope, atoms, depth - 1)
    };
    let number = Term::Const(Constant::Number(rng.i32(-1..3)));
    match rng.usize(..if depth == 0 { 3 } else { 7 }) {
        3 | 4 => Literal::Not(nested(rng, &mut inner, 0)),
        5 => Literal::AnyOf(vec![nested(rng, &mut inner, 0), nested(rng, &mut scope.clone(), 0)]),
        6 => match (nested(rng, &mut inner, 1), inner.get(scope.len())) {
            (body, Some(&(counted, _))) => {
                Literal::Count { counted, body, op, amount: rng.u32(..3) }
            }
            (body, None) => Literal::Not(body),
        },
        0 if column.primitive == Primitive::Symbol => {
            Literal::Compare(Term::Length(*var), op, number)
        }
        _ if column.primitive == Primitive::Symbol => Literal::Match {
            var: *var,
            how: rng.choice(MATCHES).unwrap(),
            text: text(rng).to_owned(),
        },
        form => {
            let numbers: Vec<_> =
                scope.iter().filter(|(_, c)| c.primitive == Primitive::Number).collect();
            let other = rng.choice(numbers).unwrap().0;
            match form {
                0 => Literal::Compare(Term::Var(*var), op, number),
                1 => Literal::Compare(Term::Difference(*var, other), op, number),
                _ => Literal::Compare(Term::Var(*var), op, Term::Var(other)),
            }
        }
    }
}

fn query(rng: &mut Rng) -> Query {
    let rule = |rng: &mut Rng| {
        let (mut scope, atoms) = (Scope::new(), rng.usize(1..3));
        let body = body(rng, &mut scope, atoms, 2);
        Rule::new(vec![Term::Var(Var(0))], body)
    };
    let ty = rng.choice(["Node", "Method", "number"]).unwrap();
    let rules = (0..rng.usize(1..3)).map(|_| rule(rng)).collect();
    Query::new("found", vec![Column::new("node", ty, Primitive::Number)], rules)
}

type Binding<'a> = BTreeMap<Var, Datum<'a>>;

/// The meaning of a body, by nested loops. Its atoms come first.
fn solutions<'a>(
    body: &[Literal],
    binding: &Binding<'a>,
    database: &'a Database,
) -> Vec<Binding<'a>> {
    let Some((first, rest)) = body.split_first() else {
        return vec![binding.clone()];
    };
    let number = |var: &Var| binding[var].to_string().parse::<i32>().unwrap();
    let value = |term: &Term| match term {
        Term::Var(var) => number(var),
        Term::Length(var) => binding[var].to_string().len() as i32,
        Term::Difference(left, right) => number(left) - number(right),
        Term::Const(Constant::Number(number)) => *number,
        _ => unreachable!("not generated"),
    };
    let holds = match first {
        Literal::Atom(atom) => {
            let extend = |row: Vec<Datum<'a>>| {
                let mut binding = binding.clone();
                let mut cells = atom.terms.iter().filter_map(Term::var).zip(row);
                cells
                    .all(|(var, cell)| *binding.entry(var).or_insert(cell.clone()) == cell)
                    .then_some(binding)
            };
            let extended = database.rows(&atom.relation).filter_map(extend);
            return extended.flat_map(|binding| solutions(rest, &binding, database)).collect();
        }
        Literal::Match { var, how, text } => {
            how.holds(binding[var].to_string().as_bytes(), text.as_bytes())
        }
        Literal::Compare(left, op, right) => op.holds(value(left), value(right)),
        Literal::Not(body) => solutions(body, binding, database).is_empty(),
        Literal::AnyOf(bodies) => {
            bodies.iter().any(|body| !solutions(body, binding, database).is_empty())
        }
        Literal::Count { counted, body, op, amount } => {
            let values: BTreeSet<String> =
                solutions(body, binding, database).iter().map(|b| b[counted].to_string()).collect();
            op.holds(values.len() as u32, *amount)
        }
    };
    if holds { solutions(rest, binding, database) } else { Vec::new() }
}

fn by_engine(datalog: &str, database: &Database) -> BTreeSet<String> {
    let program = Program::parse(datalog).unwrap_or_else(|error| panic!("{error}\n{datalog}"));
    assert_eq!(program.outputs().count(), 1, "{datalog}");
    let results = program.run().database(database).threads(1).evaluate().unwrap();
    results.rows("found").map(|row| row[0].to_string()).collect()
}

fn by_sqlite(sql: &str, query: &Query, database: &Database) -> BTreeSet<String> {
    let connection = rusqlite::Connection::open_in_memory().unwrap();
    let (definitions, select) = sql.rsplit_once("\n);\n").unwrap();
    connection
        .execute_batch(&format!("{definitions}\n);"))
        .unwrap_or_else(|error| panic!("{error}\n{sql}"));
    for name in query.inputs() {
        for row in database.rows(name) {
            let cells = row.iter().map(|cell| match cell {
                Datum::Number(number) => Sql::from(*number),
                text => Sql::from(text.to_string()),
            });
            let insert =
                format!("INSERT INTO \"{name}\" VALUES ({})", vec!["?"; row.len()].join(", "));
            connection.execute(&insert, rusqlite::params_from_iter(cells)).unwrap();
        }
    }
    let mut statement = connection.prepare(select).unwrap_or_else(|error| panic!("{error}\n{sql}"));
    let rows: Vec<i32> =
        statement.query_map([], |row| row.get(0)).unwrap().map(Result::unwrap).collect();
    let distinct: BTreeSet<String> = rows.iter().map(i32::to_string).collect();
    assert_eq!(distinct.len(), rows.len(), "rows repeat in\n{sql}");
    distinct
}

#[test]
fn datalog_and_sql_mean_what_the_tree_says() {
    let mut with_answers = 0;
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let (database, query) = (facts(rng), query(rng));
        let sentence: String = (0..4).map(|_| text(rng)).collect();
        let reading = query.reading(&schema());
        let notes = Notes::new(Some(&sentence), Some(&reading));

        let bindings =
            query.rules.iter().flat_map(|rule| solutions(&rule.body, &Binding::new(), &database));
        let expected: BTreeSet<String> =
            bindings.map(|binding| binding[&Var(0)].to_string()).collect();
        let (datalog, sql) = (query.datalog(&schema(), &notes), query.sql(&schema(), &notes));
        assert_eq!(by_engine(&datalog, &database), expected, "seed {seed}\n{datalog}");
        assert_eq!(by_sqlite(&sql, &query, &database), expected, "seed {seed}\n{sql}");
        with_answers += usize::from(!expected.is_empty());
    }
    assert!(with_answers > 100, "only {with_answers} queries have answers");
}

fn join(relation: &str, vars: [u32; 2]) -> Literal {
    Literal::Atom(Atom {
        relation: relation.into(),
        terms: vars.map(|var| Term::Var(Var(var))).into(),
    })
}

fn uncalled_getters() -> Query {
    let label = Literal::Match { var: Var(3), how: TextMatch::Equal, text: "say \"hi\"".into() };
    let body = vec![
        join("methods", [0, 1]),
        Literal::Match { var: Var(1), how: TextMatch::Prefix, text: "get".into() },
        Literal::Not(vec![join("calls", [2, 0]), join("label", [2, 3]), label]),
    ];
    let columns = vec![Column::new("id", "Method", Primitive::Number)];
    Query::new("found", columns, vec![Rule::new(vec![Term::Var(Var(0))], body)])
}

#[test]
fn a_program_declares_only_what_it_uses_and_names_its_variables() {
    let notes = Notes::new(Some("Getters that never say \"hi\" \\"), Some("as it says"));
    let expected = r#"// Getters that never say "hi" \ //
//
// Reading: as it says

.type Node <: number
.type Call <: Node
.type Method <: Node

.decl calls(id: Call, from: Method)
.input calls
.decl label(node: Node, text: symbol)
.input label
.decl methods(id: Method, name: symbol)
.input methods

.decl has_say_hi_call(method: Method)
has_say_hi_call(method) :- calls(call, method), label(call, "say \"hi\"").

.decl found(id: Method)
.output found
found(method) :-
    methods(method, name),
    substr(name, 0, 3) = "get",
    !has_say_hi_call(method).
"#;
    assert_eq!(uncalled_getters().datalog(&schema(), &notes), expected);
}

#[test]
fn a_nul_in_a_constant_survives() {
    let mut database = Database::new(schema());
    for (id, name) in [(1, "a\0b"), (2, "a"), (3, "a\0c")] {
        database.insert("methods", &[id.into(), name.into()]).unwrap();
    }
    let test = Literal::Match { var: Var(1), how: TextMatch::Equal, text: "a\0b".into() };
    let mut query = uncalled_getters();
    query.rules[0].body = vec![join("methods", [0, 1]), test];
    let (notes, expected) = (Notes::new(Some("a\0b"), None), BTreeSet::from(["1".to_owned()]));
    assert_eq!(by_engine(&query.datalog(&schema(), &notes), &database), expected);
    assert_eq!(by_sqlite(&query.sql(&schema(), &notes), &query, &database), expected);
}

#[test]
fn a_label_in_a_drawing_stays_inside_its_quotes() {
    for text in HOSTILE {
        let test = Literal::Match { var: Var(1), how: TextMatch::Suffix, text: (*text).into() };
        let mut query = uncalled_getters();
        query.rules[0].body.push(test);
        for line in query.dot(&schema()).lines() {
            let quotes = line.replace("\\\\", "").replace("\\\"", "").matches('"').count();
            assert!(quotes == 0 || quotes == 2, "{line}");
        }
    }
}
