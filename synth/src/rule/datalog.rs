//! Writes a query as a Soufflé program that stands alone.

use squid_dl_facts::{Column, Relation, Schema, string_literal};

use super::flat::{Clause, Goal, Program};
use super::{Atom, Constant, Notes, Op, Query, Term, TextMatch, Var, types};

/// A longer rule gets a line for each condition.
const WIDTH: usize = 80;

impl Query {
    /// The query as a program that declares and loads what it uses, and outputs its result.
    pub fn datalog(&self, schema: &Schema, notes: &Notes) -> String {
        let program = Program::new(self, schema);
        let names = program.inputs.iter().chain(program.derived.iter().map(|(name, _)| name));
        let columns = names.flat_map(|name| &program.relation(name).columns);
        let used: Vec<&str> = columns.map(|column| column.type_name.as_str()).collect();

        let inputs = program.inputs.iter().map(|name| program.relation(name));
        let mut sections = vec![
            types::declarations(&used, schema),
            inputs.flat_map(|input| [input.declaration(), input.input_directive()]).collect(),
        ];
        for (name, clauses) in &program.derived {
            let relation = program.relation(name);
            let mut lines = vec![relation.declaration()];
            lines.extend((name == self.name()).then(|| format!(".output {name}")));
            lines.extend(clauses.iter().map(|clause| Writer::new(&program, clause).rule(relation)));
            sections.push(lines);
        }
        sections.retain(|lines| !lines.is_empty());
        let sections: Vec<String> = sections.iter().map(|lines| lines.join("\n") + "\n").collect();
        notes.comment("//") + &sections.join("\n")
    }
}

struct Writer<'a> {
    program: &'a Program,
    clause: &'a Clause,
    /// Every goal of the clause, also those inside alternatives.
    goals: Vec<&'a Goal>,
}

impl<'a> Writer<'a> {
    fn new(program: &'a Program, clause: &'a Clause) -> Self {
        let mut goals: Vec<&Goal> = clause.body.iter().collect();
        let mut next = 0;
        while let Some(goal) = goals.get(next) {
            if let Goal::AnyOf(branches) = goal {
                goals.extend(branches.iter().flatten());
            }
            next += 1;
        }
        Self { program, clause, goals }
    }

    fn rule(&self, relation: &Relation) -> String {
        let arguments = self.clause.head.iter().zip(&relation.columns);
        let arguments: Vec<String> = arguments.map(|(term, c)| self.head_term(term, c)).collect();
        let head = format!("{}({})", relation.name, arguments.join(", "));
        let goals: Vec<String> = self.clause.body.iter().map(|goal| self.goal(goal)).collect();
        match format!("{head} :- {}.", goals.join(", ")) {
            _ if goals.is_empty() => format!("{head}."),
            line if line.len() <= WIDTH => line,
            _ => format!("{head} :-\n    {}.", goals.join(",\n    ")),
        }
    }

    /// Soufflé lets a variable into the head only from a subtype of the column's type.
    fn head_term(&self, term: &Term, column: &Column) -> String {
        let source = term.var().and_then(|var| self.column_of(var));
        match source {
            Some(source)
                if !self.program.schema.is_subtype(&source.type_name, &column.type_name) =>
            {
                format!("as({}, {})", self.term(term), column.type_name)
            }
            _ => self.term(term),
        }
    }

    fn column_of(&self, var: Var) -> Option<&'a Column> {
        let atoms = self.goals.iter().filter_map(|goal| match goal {
            Goal::Holds(atom) => Some(atom),
            _ => None,
        });
        self.program.narrowest(var, atoms)
    }

    fn goal(&self, goal: &Goal) -> String {
        match goal {
            Goal::Holds(atom) => self.atom(atom),
            Goal::Fails(atom) => format!("!{}", self.atom(atom)),
            Goal::Match { var, how, text, negated } => {
                text_match(&self.clause.names[var], *how, text, *negated)
            }
            Goal::Compare(left, op, right) => self.comparison(left, *op, right),
            Goal::Count { rows, op, amount, .. } => {
                format!("count : {{ {} }} {} {amount}", self.atom(rows), op.symbol())
            }
            Goal::AnyOf(branches) if branches.is_empty() => "false".to_owned(),
            Goal::AnyOf(branches) => {
                let branch = |goals: &Vec<Goal>| {
                    let goals: Vec<String> = goals.iter().map(|goal| self.goal(goal)).collect();
                    if goals.is_empty() { "true".to_owned() } else { goals.join(", ") }
                };
                format!("({})", branches.iter().map(branch).collect::<Vec<_>>().join(" ; "))
            }
        }
    }

    fn comparison(&self, left: &Term, op: Op, right: &Term) -> String {
        let (text_left, text_right) = (self.term(left), self.term(right));
        match self.compared(left, right) {
            Some([a, b]) if a.type_name != b.type_name && !self.comparisons_agree(a) => {
                let cast = |text: &str, column: &Column| match column.primitive.name() {
                    primitive if primitive == column.type_name => text.to_owned(),
                    primitive => format!("as({text}, {primitive})"),
                };
                format!("{} {} {}", cast(&text_left, a), op.symbol(), cast(&text_right, b))
            }
            _ => format!("{text_left} {} {text_right}", op.symbol()),
        }
    }

    fn compared(&self, left: &Term, right: &Term) -> Option<[&'a Column; 2]> {
        Some([self.column_of(left.var()?)?, self.column_of(right.var()?)?])
    }

    /// Soufflé gives both sides of a comparison one type. That needs no cast as long as some type
    /// fits all the compared variables that are stored like `column`.
    fn comparisons_agree(&self, column: &Column) -> bool {
        let pairs = self.goals.iter().filter_map(|goal| match goal {
            Goal::Compare(left, _, right) => self.compared(left, right),
            _ => None,
        });
        let alike = pairs.flatten().filter(|other| other.primitive == column.primitive);
        let types: Vec<&str> = alike.map(|other| other.type_name.as_str()).collect();
        types.iter().any(|least| types.iter().all(|ty| self.program.schema.is_subtype(least, ty)))
    }

    fn atom(&self, atom: &Atom) -> String {
        let terms: Vec<String> = atom.terms.iter().map(|term| self.term(term)).collect();
        format!("{}({})", atom.relation, terms.join(", "))
    }

    fn term(&self, term: &Term) -> String {
        match term {
            Term::Var(var) => self.clause.names[var].clone(),
            Term::Any => "_".to_owned(),
            Term::Const(constant) => constant.to_string(),
            Term::Length(var) => format!("strlen({})", self.clause.names[var]),
            Term::Difference(a, b) => {
                format!("{} - {}", self.clause.names[a], self.clause.names[b])
            }
        }
    }
}

/// Uses `substr` rather than `match`, whose patterns need escapes and stop at line breaks.
fn text_match(name: &str, how: TextMatch, text: &str, negated: bool) -> String {
    let (is, not) = if negated { ("!=", "!") } else { ("=", "") };
    let (literal, length) = (string_literal(text), text.len());
    match how {
        TextMatch::Equal => format!("{name} {is} {literal}"),
        TextMatch::Prefix => format!("substr({name}, 0, {length}) {is} {literal}"),
        TextMatch::Suffix => {
            format!("substr({name}, max(0, strlen({name}) - {length}), {length}) {is} {literal}")
        }
        TextMatch::Contains => format!("{not}contains({literal}, {name})"),
    }
}

/// Prints as a Datalog literal.
impl std::fmt::Display for Constant {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Text(text) => f.write_str(&string_literal(text)),
            Self::Number(number) => number.fmt(f),
            Self::Unsigned(number) => number.fmt(f),
            Self::Float(number) if number.fract() == 0.0 => write!(f, "{number}.0"),
            Self::Float(number) => number.fmt(f),
        }
    }
}
