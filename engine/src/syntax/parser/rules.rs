//! Parses rules and their bodies.

use super::{Parsed, Parser};
use crate::ir::{Comparison, StringTest};
use crate::report::Stopped;
use crate::source::Span;
use crate::syntax::Number;
use crate::syntax::clause::{Atom, Literal, LiteralKind, Order, Rule};
use crate::syntax::token::{Kind, binary_operator};

impl Parser<'_> {
    pub(super) fn rule(&mut self) -> Parsed<Rule> {
        let heads = self.separated(",", Self::atom)?;
        let dominating = if heads.len() == 1 && self.eat("<=") { Some(self.atom()?) } else { None };
        let mut rule = Rule { heads, dominating, body: Vec::new(), plan: Vec::new() };
        let may_be_fact = rule.heads.len() == 1 && rule.dominating.is_none();
        if may_be_fact && self.eat(".") {
            return Ok(rule);
        }
        if !self.eat(":-") {
            return self.expected(if may_be_fact { "`.` or `:-`" } else { "`:-`" });
        }
        rule.body = self.disjunction(false)?;
        if !self.eat(".") {
            return self.expected("`,`, `;` or `.`");
        }
        if self.eat(".plan") {
            rule.plan = self.separated(",", Self::order)?;
        }
        Ok(rule)
    }

    fn order(&mut self) -> Parsed<Order> {
        let start = self.peek(0).span;
        let version = self.integer()?;
        self.expect(":")?;
        let positions = self.list(["(", ")"], Self::integer)?;
        Ok(Order { version, positions, span: self.since(start) })
    }

    fn integer(&mut self) -> Parsed<i64> {
        let Kind::Number(Number::Integer(value)) = self.peek(0).kind else {
            return self.expected("an integer");
        };
        self.advance();
        Ok(value)
    }

    pub(super) fn atom(&mut self) -> Parsed<Atom> {
        let relation = self.qualified_name("the name of a relation")?;
        let arguments = self.arguments()?;
        Ok(Atom { span: self.since(relation.span), relation, arguments })
    }

    /// Reads `a, b; c` as a conjunction. Under a negation, `,` and `;` trade their meanings.
    pub(super) fn disjunction(&mut self, negated: bool) -> Parsed<Vec<Literal>> {
        let start = self.peek(0).span;
        let parts = self.separated(";", |parser| {
            let start = parser.peek(0).span;
            let parts = parser.separated(",", |parser| parser.literal(negated))?;
            Ok(combine(parts, negated, parser.since(start)))
        })?;
        Ok(combine(parts, !negated, self.since(start)))
    }

    fn literal(&mut self, mut negated: bool) -> Parsed<Vec<Literal>> {
        let start = self.peek(0).span;
        while self.eat("!") {
            negated = !negated;
        }
        if self.at_group() {
            self.advance();
            let group = self.disjunction(negated)?;
            return if self.eat(")") { Ok(group) } else { self.expected("`,`, `;` or `)`") };
        }
        let literal = Literal { kind: self.simple_literal()?, span: self.since(start) };
        Ok(vec![if negated { literal.negated() } else { literal }])
    }

    /// Whether a bracket follows that groups literals, rather than starting a term as in `(x + 1) < y`.
    fn at_group(&self) -> bool {
        let close = self.groups[self.position].close as usize;
        let after = || self.tokens[close + 1].fixed();
        self.at("(")
            && (close == 0 || (comparison(after()).is_none() && binary_operator(after()).is_none()))
    }

    fn at_atom(&self) -> bool {
        let mut last = 0;
        while self.at_name(last) && self.peek(last + 1).fixed() == "." {
            last += 2;
        }
        self.at_name(last) && self.peek(last + 1).fixed() == "("
    }

    fn simple_literal(&mut self) -> Parsed<LiteralKind> {
        match self.peek(0).fixed() {
            "true" | "false" => Ok(LiteralKind::Truth(self.advance().fixed() == "true")),
            "match" => self.test(StringTest::Match),
            "contains" => self.test(StringTest::Contains),
            _ if self.at_atom() => self.body_atom(),
            "." | "," | ";" | ")" | "}" => self.expected("an atom or a constraint"),
            _ => self.constraint(),
        }
    }

    fn body_atom(&mut self) -> Parsed<LiteralKind> {
        let atom = self.atom()?;
        let next = self.peek(0).fixed();
        if comparison(next).is_some() || binary_operator(next).is_some() {
            return self.not_a_functor(&atom.relation);
        }
        Ok(LiteralKind::Atom(atom))
    }

    fn test(&mut self, test: StringTest) -> Parsed<LiteralKind> {
        self.advance();
        self.expect("(")?;
        let pattern = self.term()?;
        self.expect(",")?;
        let text = self.term()?;
        self.expect(")")?;
        Ok(LiteralKind::Test { test, negated: false, operands: [pattern, text] })
    }

    fn constraint(&mut self) -> Parsed<LiteralKind> {
        let left = self.term()?;
        let Some(operator) = comparison(self.peek(0).fixed()) else {
            let is_name = left.as_variable().is_some();
            return self.expected(if is_name { "`(` or a comparison" } else { "a comparison" });
        };
        let span = self.advance().span;
        if operator == Comparison::Equal && self.at("=") {
            self.report.error(span.to(self.peek(0).span), "there is no `==`").help("write `=`");
            return Err(Stopped);
        }
        Ok(LiteralKind::Compare(operator, [left, self.term()?]))
    }
}

/// Joins conjunctions by "or" if `alternatives`, and otherwise by "and".
fn combine(mut parts: Vec<Vec<Literal>>, alternatives: bool, span: Span) -> Vec<Literal> {
    match parts.len() {
        1 => parts.swap_remove(0),
        _ if alternatives => vec![Literal { kind: LiteralKind::Or(parts), span }],
        _ => parts.into_iter().flatten().collect(),
    }
}

fn comparison(text: &str) -> Option<Comparison> {
    Some(match text {
        "=" => Comparison::Equal,
        "!=" => Comparison::NotEqual,
        "<" => Comparison::Less,
        "<=" => Comparison::LessOrEqual,
        ">" => Comparison::Greater,
        ">=" => Comparison::GreaterOrEqual,
        _ => return None,
    })
}
