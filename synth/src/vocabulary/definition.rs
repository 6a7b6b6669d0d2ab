//! The Datalog body that defines a concept, and its parser.
//!
//! ```text
//! body    = literal {"," literal}
//! literal = name "(" term {"," term} ")" | "!" literal | "(" body {";" body} ")"
//!         | term op term | ("starts" | "ends" | "contains") "(" variable "," string ")"
//! term    = variable | "_" | number | string | "strlen(" variable ")" | variable "-" variable
//! ```

use squid_dl_facts::{Relation, Schema};

use crate::rule::{Atom, Constant, Literal, Op, Term, TextMatch, Var};

/// The entity that a concept is about.
pub(crate) const X: Var = Var(0);
/// The other end of an edge, or the value of an attribute or measure.
pub(crate) const Y: Var = Var(1);

const MAX_DEPTH: usize = 16;
const OPERATORS: [Op; 6] = [Op::Le, Op::Ge, Op::Ne, Op::Eq, Op::Lt, Op::Gt];

#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub(crate) body: Vec<Literal>,
    /// The names of the variables, starting with `X` and `Y`.
    pub(crate) variables: Vec<String>,
}

impl Definition {
    pub(super) fn parse(text: &str, schema: &Schema) -> Result<Self, String> {
        let variables = vec!["X".to_owned(), "Y".to_owned()];
        let mut parser = Parser { rest: text, schema, variables };
        let body = parser.body(0)?;
        match parser.rest.trim() {
            "" => Ok(Self { body, variables: parser.variables }),
            rest => Err(format!("expected a comma before `{rest}`")),
        }
    }

    /// `relation` with `X` and perhaps `Y` in these columns.
    pub(super) fn columns(relation: &Relation, columns: &[usize]) -> Self {
        let mut terms = vec![Term::Any; relation.arity()];
        for (&column, var) in columns.iter().zip([X, Y]) {
            terms[column] = Term::Var(var);
        }
        let atom = Atom { relation: relation.name.clone(), terms };
        Self { body: vec![Literal::Atom(atom)], variables: vec!["X".to_owned(), "Y".to_owned()] }
    }

    /// The rows of `relation` that have `number` in `column`.
    pub(super) fn case(relation: &Relation, key: usize, column: usize, number: i32) -> Self {
        let mut definition = Self::columns(relation, &[key]);
        if let [Literal::Atom(atom)] = definition.body.as_mut_slice() {
            atom.terms[column] = Term::Const(Constant::Number(number));
        }
        definition
    }

    /// The text of an entity that is a symbol.
    pub(super) fn own_name(relation: &Relation, key: usize) -> Self {
        let mut definition = Self::columns(relation, &[key]);
        definition.body.push(Literal::Compare(Term::Var(Y), Op::Eq, Term::Var(X)));
        definition
    }

    /// The relation, if the body is one atom with no constant.
    pub(crate) fn sole_relation(&self) -> Option<&str> {
        let [Literal::Atom(atom)] = self.body.as_slice() else {
            return None;
        };
        let is_whole = !atom.terms.iter().any(|term| matches!(term, Term::Const(_)));
        is_whole.then_some(&atom.relation)
    }

    /// Every relation that the body reads, perhaps more than once.
    pub(crate) fn relations(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for literal in &self.body {
            literal.visit(&mut |part| {
                if let Literal::Atom(atom) = part {
                    names.push(atom.relation.as_str());
                }
            });
        }
        names
    }
}

struct Parser<'a> {
    rest: &'a str,
    schema: &'a Schema,
    variables: Vec<String>,
}

impl<'a> Parser<'a> {
    fn eat(&mut self, text: &str) -> bool {
        let rest = self.rest.trim_start().strip_prefix(text);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    fn expect(&mut self, text: &str) -> Result<(), String> {
        match self.eat(text) {
            true => Ok(()),
            false => Err(format!("expected `{text}` before `{}`", self.rest.trim())),
        }
    }

    fn name(&mut self) -> &'a str {
        let text = self.rest.trim_start();
        self.rest = text.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
        &text[..text.len() - self.rest.len()]
    }

    fn body(&mut self, depth: usize) -> Result<Vec<Literal>, String> {
        let mut body = self.literal(depth)?;
        while self.eat(",") {
            body.extend(self.literal(depth)?);
        }
        Ok(body)
    }

    /// One literal, or several in brackets.
    fn literal(&mut self, depth: usize) -> Result<Vec<Literal>, String> {
        if depth > MAX_DEPTH {
            return Err(format!("it is nested more than {MAX_DEPTH} deep"));
        }
        if self.eat("!") {
            return Ok(vec![Literal::Not(self.literal(depth + 1)?)]);
        }
        if self.eat("(") {
            let mut bodies = vec![self.body(depth + 1)?];
            while self.eat(";") {
                bodies.push(self.body(depth + 1)?);
            }
            self.expect(")")?;
            return Ok(if bodies.len() == 1 {
                bodies.remove(0)
            } else {
                vec![Literal::AnyOf(bodies)]
            });
        }
        let start = self.rest;
        let name = self.name();
        if name != "strlen" && self.eat("(") {
            return Ok(vec![self.application(name)?]);
        }
        self.rest = start;
        let left = self.term()?;
        let op = OPERATORS.into_iter().find(|op| self.eat(op.symbol()));
        let op =
            op.ok_or_else(|| format!("expected a comparison before `{}`", self.rest.trim()))?;
        Ok(vec![Literal::Compare(left, op, self.term()?)])
    }

    fn application(&mut self, name: &str) -> Result<Literal, String> {
        let mut terms = vec![self.term()?];
        while self.eat(",") {
            terms.push(self.term()?);
        }
        self.expect(")")?;
        let how = match name {
            "starts" => TextMatch::Prefix,
            "ends" => TextMatch::Suffix,
            "contains" => TextMatch::Contains,
            _ => return self.atom(name, terms),
        };
        match terms.as_slice() {
            [Term::Var(var), Term::Const(Constant::Text(text))] => {
                Ok(Literal::Match { var: *var, how, text: text.clone() })
            }
            _ => Err(format!("`{name}` takes a variable and a string")),
        }
    }

    fn atom(&self, name: &str, terms: Vec<Term>) -> Result<Literal, String> {
        let relation = self.schema.relation(name);
        let relation = relation.ok_or_else(|| format!("the schema has no relation `{name}`"))?;
        if relation.arity() != terms.len() {
            return Err(format!("`{name}` has {} columns", relation.arity()));
        }
        if terms.iter().any(|term| matches!(term, Term::Length(_) | Term::Difference(..))) {
            return Err(format!("the arguments of `{name}` must be variables or constants"));
        }
        Ok(Literal::Atom(Atom { relation: name.to_owned(), terms }))
    }

    fn term(&mut self) -> Result<Term, String> {
        if self.eat("\"") {
            let (text, rest) = self.rest.split_once('"').ok_or("a string does not end")?;
            self.rest = rest;
            return Ok(Term::Const(Constant::Text(text.to_owned())));
        }
        if self.eat("strlen(") {
            let var = self.variable()?;
            return self.expect(")").map(|()| Term::Length(var));
        }
        let start = self.rest;
        let sign = if self.eat("-") { -1 } else { 1 };
        let name = self.name();
        if let Ok(number) = name.parse::<i32>() {
            return Ok(Term::Const(Constant::Number(sign * number)));
        } else if name == "_" {
            return Ok(Term::Any);
        }
        self.rest = start;
        let var = self.variable()?;
        Ok(if self.eat("-") { Term::Difference(var, self.variable()?) } else { Term::Var(var) })
    }

    fn variable(&mut self) -> Result<Var, String> {
        let name = self.name();
        if !name.starts_with(char::is_alphabetic) {
            return Err(format!("expected a variable before `{name}{}`", self.rest));
        }
        let position = self.variables.iter().position(|known| known == name).unwrap_or_else(|| {
            self.variables.push(name.to_owned());
            self.variables.len() - 1
        });
        Ok(Var(position as u32))
    }
}
