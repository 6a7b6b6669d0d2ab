//! Prints syntax trees as Datalog, for `--show` and for messages.

use std::fmt::{self, Display, Formatter};

use squid_dl_facts::string_literal;

use super::ast::{
    Attribute, Branch, Declarations, Definition, Directive, Ident, Items, Relation, Type,
};
use super::clause::{
    Aggregate, Atom, Clause, Function, Literal, LiteralKind, Rule, Term, TermKind,
};
use super::token::binary_operator;
use crate::ir::StringTest;

fn joined<'a, T: Display>(items: &'a [T], separator: &'a str) -> impl Display + 'a {
    fmt::from_fn(move |f| {
        let gap = |index| if index == 0 { "" } else { separator };
        items.iter().enumerate().try_for_each(|(index, item)| write!(f, "{}{item}", gap(index)))
    })
}

fn lines<T: Display>(f: &mut Formatter<'_>, items: &[T]) -> fmt::Result {
    items.iter().try_for_each(|item| writeln!(f, "{item}"))
}

impl Display for Items {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        lines(f, &self.types)?;
        lines(f, &self.relations)?;
        lines(f, &self.directives)?;
        lines(f, &self.rules)
    }
}

impl Display for Declarations {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        lines(f, &self.types)?;
        lines(f, &self.relations)?;
        lines(f, &self.directives)
    }
}

impl Display for Ident {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, ".type {} ", self.name)?;
        match &self.definition {
            Definition::Subtype(base) => write!(f, "<: {base}"),
            Definition::Union(members) => write!(f, "= {}", joined(members, " | ")),
            Definition::Record(fields) => write!(f, "= [{}]", joined(fields, ", ")),
            Definition::Adt(branches) => write!(f, "= {}", joined(branches, " | ")),
        }
    }
}

impl Display for Branch {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} {{{}}}", self.name, joined(&self.fields, ", "))
    }
}

impl Display for Attribute {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}{}", self.name, self.ty, if self.is_lattice { "<>" } else { "" })
    }
}

impl Display for Relation {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.delta_of {
            Some(original) => write!(f, ".decl {} = debug_delta({original})", self.name)?,
            None => write!(f, ".decl {}({})", self.name, joined(&self.columns, ", "))?,
        }
        self.qualifiers.iter().try_for_each(|qualifier| write!(f, " {qualifier}"))?;
        self.choice_domains
            .iter()
            .try_for_each(|key| write!(f, " choice-domain ({})", joined(key, ", ")))
    }
}

impl Display for Directive {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.keyword(), self.relation)?;
        let pairs =
            self.parameters.iter().map(|(key, value)| format!("{key}={}", string_literal(value)));
        let pairs: Vec<_> = pairs.collect();
        if pairs.is_empty() { Ok(()) } else { write!(f, "({})", pairs.join(", ")) }
    }
}

fn rule(
    f: &mut Formatter<'_>,
    heads: &[Atom],
    dominating: Option<&Atom>,
    body: &[Literal],
) -> fmt::Result {
    write!(f, "{}", joined(heads, ", "))?;
    if let Some(dominating) = dominating {
        write!(f, " <= {dominating}")?;
    }
    if body.is_empty() { f.write_str(".") } else { write!(f, " :- {}.", joined(body, ", ")) }
}

impl Display for Rule {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        rule(f, &self.heads, self.dominating.as_ref(), &self.body)
    }
}

impl Display for Clause {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        rule(f, std::slice::from_ref(&self.head), self.dominating.as_ref(), &self.body)
    }
}

impl Display for Atom {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}({})", self.relation, joined(&self.arguments, ", "))
    }
}

impl Display for Literal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.kind {
            LiteralKind::Atom(atom) => write!(f, "{atom}"),
            LiteralKind::Negation(atom) => write!(f, "!{atom}"),
            LiteralKind::Truth(truth) => write!(f, "{truth}"),
            LiteralKind::Compare(comparison, [left, right]) => {
                write!(f, "{left} {comparison} {right}")
            }
            LiteralKind::Test { test, negated, operands } => {
                let sign = if *negated { "!" } else { "" };
                write!(f, "{sign}{}({})", test_text(*test), joined(operands, ", "))
            }
            LiteralKind::Or(bodies) => {
                let bodies: Vec<_> = bodies.iter().map(|body| joined(body, ", ")).collect();
                write!(f, "({})", joined(&bodies, "; "))
            }
        }
    }
}

pub(crate) fn test_text(test: StringTest) -> &'static str {
    match test {
        StringTest::Contains => "contains",
        StringTest::Match => "match",
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let operands = joined(self.operands(), ", ");
        match &self.kind {
            TermKind::Variable(name) => f.write_str(name),
            TermKind::Wildcard => f.write_str("_"),
            TermKind::Number(number) => write!(f, "{number}"),
            TermKind::String(text) => f.write_str(&string_literal(text)),
            TermKind::Nil => f.write_str("nil"),
            TermKind::Record(_) => write!(f, "[{operands}]"),
            TermKind::Branch(name, _) => write!(f, "${name}({operands})"),
            TermKind::Cast(_, ty) => write!(f, "as({operands}, {ty})"),
            TermKind::Apply(operator, terms) => match &terms[..] {
                [left, right] if binary_operator(operator.name()).is_some() => {
                    write!(f, "({left} {} {right})", operator.name())
                }
                _ => write!(f, "{}({operands})", operator.name()),
            },
            TermKind::Range(_) => write!(f, "range({operands})"),
            TermKind::Call(name, _) => write!(f, "@{name}({operands})"),
            TermKind::Aggregate(aggregate) => write!(f, "{aggregate}"),
            TermKind::AutoIncrement => f.write_str("autoinc()"),
            TermKind::Iteration => f.write_str("recursive_iteration_cnt()"),
        }
    }
}

impl Display for Aggregate {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let target = joined(self.target.as_slice(), "");
        match &self.function {
            Function::Count => f.write_str("count : ")?,
            Function::Fold(functor, first) => write!(f, "@@{functor} {target} : {first}, ")?,
            function => write!(f, "{} {target} : ", function.name())?,
        }
        write!(f, "{{ {} }}", joined(&self.body, ", "))
    }
}
