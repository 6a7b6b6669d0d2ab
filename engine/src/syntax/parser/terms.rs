//! Parses terms, by precedence climbing.

use std::ops::RangeInclusive;

use super::{Parsed, Parser};
use crate::ir::Operator;
use crate::report::{Stopped, counted};
use crate::syntax::ast::Ident;
use crate::syntax::clause::{Aggregate, Function, Literal, LiteralKind, Term, TermKind};
use crate::syntax::token::{Kind, UNARY, binary_operator};
use crate::{Warning, limits};

/// The functors that are written as calls, with their fewest and most operands.
const FUNCTORS: [(Operator, usize, usize); 10] = [
    (Operator::Cat, 1, usize::MAX),
    (Operator::Min, 2, usize::MAX),
    (Operator::Max, 2, usize::MAX),
    (Operator::Strlen, 1, 1),
    (Operator::Substr, 3, 3),
    (Operator::Ord, 1, 1),
    (Operator::ToNumber, 1, 1),
    (Operator::ToUnsigned, 1, 1),
    (Operator::ToFloat, 1, 1),
    (Operator::ToString, 1, 1),
];

impl Parser<'_> {
    pub(super) fn term(&mut self) -> Parsed<Term> {
        self.binary(0)
    }

    pub(super) fn arguments(&mut self) -> Parsed<Vec<Term>> {
        self.list(["(", ")"], Self::term)
    }

    /// Reads a term whose operators bind at least as tightly as `loosest`.
    fn binary(&mut self, loosest: u8) -> Parsed<Term> {
        let start = self.peek(0).span;
        let mut left = self.unary()?;
        while let Some((operator, precedence)) = binary_operator(self.peek(0).fixed())
            && precedence >= loosest
        {
            self.advance();
            let right = self.binary(precedence + u8::from(operator != Operator::Power))?;
            left = Term::new(TermKind::Apply(operator, vec![left, right]), self.since(start));
        }
        Ok(left)
    }

    fn unary(&mut self) -> Parsed<Term> {
        let start = self.peek(0).span;
        let operator = match self.peek(0).fixed() {
            "-" => Operator::Negate,
            "bnot" => Operator::BitNot,
            "lnot" => Operator::LogicalNot,
            _ => return Ok(Term::new(self.primary()?, self.since(start))),
        };
        self.advance();
        let operand = self.binary(UNARY)?;
        let folded = match (operator, &operand.kind) {
            (Operator::Negate, TermKind::Number(number)) => number.negated().map(TermKind::Number),
            _ => None,
        };
        Ok(Term::new(
            folded.unwrap_or_else(|| TermKind::Apply(operator, vec![operand])),
            self.since(start),
        ))
    }

    fn primary(&mut self) -> Parsed<TermKind> {
        let token = self.peek(0);
        let simple = match &token.kind {
            Kind::Name(name) if self.peek(1).fixed() == "(" => {
                return self.not_a_functor(&Ident { name: name.clone(), span: token.span });
            }
            Kind::Name(name) => TermKind::Variable(name.clone()),
            Kind::Number(number) => TermKind::Number(*number),
            Kind::String(text) => TermKind::String(text.clone()),
            Kind::Fixed("_") => TermKind::Wildcard,
            Kind::Fixed("nil") => TermKind::Nil,
            _ => return self.compound(),
        };
        self.advance();
        Ok(simple)
    }

    fn compound(&mut self) -> Parsed<TermKind> {
        let (word, next) = (self.peek(0).fixed(), self.peek(1).fixed());
        let is_call = next == "(";
        match word {
            "(" => {
                self.advance();
                let inner = self.term()?;
                self.expect(")").map(|()| inner.kind)
            }
            "[" => self.list(["[", "]"], Self::term).map(TermKind::Record),
            "$" => self.branch(),
            "@" => {
                self.advance();
                Ok(TermKind::Call(self.name("the name of a functor")?, self.arguments()?))
            }
            "min" | "max" if is_call && self.groups[self.position + 1].is_list => {
                self.functor_call()
            }
            "count" if next == ":" => self.aggregate(),
            "sum" | "min" | "max" | "mean" | "@@" if !matches!(next, "," | ")" | "=") => {
                self.aggregate()
            }
            "as" if is_call => self.cast(),
            "range" if is_call => self.operands(2..=3).map(TermKind::Range),
            "autoinc" if is_call => self.operands(0..=0).map(|_| TermKind::AutoIncrement),
            "recursive_iteration_cnt" if is_call => {
                self.operands(0..=0).map(|_| TermKind::Iteration)
            }
            _ if is_call => self.functor_call(),
            _ => self.expected_name("a term"),
        }
    }

    fn functor_call(&mut self) -> Parsed<TermKind> {
        match FUNCTORS.into_iter().find(|(operator, ..)| self.at(operator.name())) {
            Some((operator, fewest, most)) => {
                Ok(TermKind::Apply(operator, self.operands(fewest..=most)?))
            }
            None => self.expected_name("a term"),
        }
    }

    /// Reads the name of an intrinsic functor and its operands.
    fn operands(&mut self, allowed: RangeInclusive<usize>) -> Parsed<Vec<Term>> {
        let name = self.advance();
        let operands = self.arguments()?;
        if !allowed.contains(&operands.len()) {
            let wanted = match allowed.into_inner() {
                (fewest, usize::MAX) => format!("at least {}", counted(fewest, "argument")),
                (fewest, most) if fewest < most => format!("{fewest} or {most} arguments"),
                (exactly, _) => counted(exactly, "argument"),
            };
            let message = format!("{} takes {wanted}, not {}", name.kind, operands.len());
            self.report.error(self.since(name.span), message);
        }
        Ok(operands)
    }

    pub(super) fn not_a_functor<T>(&mut self, Ident { name, span }: &Ident) -> Parsed<T> {
        self.report
            .error(*span, format!("`{name}` is used as a functor, but is not one"))
            .suggest(name, FUNCTORS.iter().map(|(operator, ..)| operator.name()).chain(["range"]))
            .note(format!("an atom has no value; a declared functor is called as `@{name}(...)`"));
        Err(Stopped)
    }

    fn cast(&mut self) -> Parsed<TermKind> {
        self.position += 2;
        let operand = self.term()?;
        self.expect(",")?;
        let ty = self.qualified_name("a type")?;
        self.expect(")").map(|()| TermKind::Cast(Box::new(operand), ty))
    }

    fn branch(&mut self) -> Parsed<TermKind> {
        let dollar = self.advance().span;
        if !self.at_name(0) {
            self.report
                .warn(Warning::DollarSign, dollar, "`$` as a counter is deprecated")
                .help("write `autoinc()`");
            return Ok(TermKind::AutoIncrement);
        }
        let name = self.qualified_name("the name of a branch")?;
        if !self.at("(") {
            if let Some(problem) = self.complain("`(`") {
                problem.help(format!("a branch without fields is written `${}()`", name.name));
            }
            return Err(Stopped);
        }
        Ok(TermKind::Branch(name, self.arguments()?))
    }

    fn aggregate(&mut self) -> Parsed<TermKind> {
        if self.aggregate_depth >= limits::AGGREGATE_DEPTH {
            let message = format!("aggregates nest more than {} deep", limits::AGGREGATE_DEPTH);
            self.report.error(self.peek(0).span, message);
            return Err(Stopped);
        }
        self.aggregate_depth += 1;
        let aggregate = self.aggregate_parts();
        self.aggregate_depth -= 1;
        Ok(TermKind::Aggregate(Box::new(aggregate?)))
    }

    fn aggregate_parts(&mut self) -> Parsed<Aggregate> {
        let word = self.advance().fixed();
        let functor = if word == "@@" { Some(self.name("the name of a functor")?) } else { None };
        let target = if word == "count" { None } else { Some(self.term()?) };
        self.expect(":")?;
        let function = match (functor, word) {
            (Some(functor), _) => {
                let first = self.term()?;
                self.expect(",")?;
                Function::Fold(functor, first)
            }
            (_, "count") => Function::Count,
            (_, "sum") => Function::Sum,
            (_, "min") => Function::Min,
            (_, "max") => Function::Max,
            _ => Function::Mean,
        };
        Ok(Aggregate { function, target, body: self.aggregate_body()?, parameters: Vec::new() })
    }

    fn aggregate_body(&mut self) -> Parsed<Vec<Literal>> {
        if !self.eat("{") {
            return Ok(vec![Literal::positive(self.atom()?)]);
        }
        let body = self.disjunction(false)?;
        if let Some(or) = body.iter().find(|literal| matches!(literal.kind, LiteralKind::Or(_))) {
            self.report
                .error(or.span, "an aggregate cannot hold a disjunction")
                .help("derive a relation from the alternatives, and aggregate over that");
        }
        if self.eat("}") { Ok(body) } else { self.expected("`,` or `}`") }
    }
}
