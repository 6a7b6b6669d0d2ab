//! Prints the core language as Datalog-like text.

use std::fmt;

use super::{
    Aggregate, Aggregator, Atom, ColumnType, Comparison, DirectiveKind, Expr, Literal, Program,
    Relation, Rule, StringTest,
};

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for relation in &self.relations {
            self.write_declaration(relation, f)?;
        }
        self.rules.iter().try_for_each(|rule| writeln!(f, "{}", self.rule_text(rule)))
    }
}

impl Program {
    /// The rule on one line.
    pub(crate) fn rule_text(&self, rule: &Rule) -> String {
        let names = Names { program: self, variables: &rule.variables };
        let mut text = names.atom(&rule.head);
        if let Some(dominating) = &rule.dominating {
            text += &format!(" <= {}", names.atom(dominating));
        }
        if !rule.body.is_empty() {
            text += &format!(" :- {}", names.body(&rule.body));
        }
        text + "."
    }

    pub(crate) fn type_name(&self, ty: ColumnType) -> &str {
        match ty {
            ColumnType::Number => "number",
            ColumnType::Unsigned => "unsigned",
            ColumnType::Float => "float",
            ColumnType::Symbol => "symbol",
            ColumnType::Record(id) => &self.record_types[id.index()].name,
            ColumnType::Adt(id) => &self.adt_types[id.index()].name,
        }
    }

    fn write_declaration(&self, relation: &Relation, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = &relation.name;
        let columns = relation
            .columns
            .iter()
            .map(|column| format!("{}: {}", column.name, self.type_name(column.ty)));
        write!(f, ".decl {name}({})", list(columns))?;
        if relation.eqrel {
            write!(f, " eqrel")?;
        }
        if !relation.choice_domains.is_empty() {
            let key = |key: &Vec<usize>| {
                format!("({})", list(key.iter().map(|&i| relation.columns[i].name.clone())))
            };
            write!(f, " choice-domain {}", list(relation.choice_domains.iter().map(key)))?;
        }
        writeln!(f)?;
        if let Some(limit) = relation.limit_size {
            writeln!(f, ".limitsize {name}(n={limit})")?;
        }
        for directive in &relation.directives {
            let keyword = match directive.kind {
                DirectiveKind::Input => "input",
                DirectiveKind::Output => "output",
                DirectiveKind::PrintSize => "printsize",
            };
            let parameters =
                list(directive.parameters.iter().map(|(key, value)| format!("{key}={value:?}")));
            if parameters.is_empty() {
                writeln!(f, ".{keyword} {name}")?;
            } else {
                writeln!(f, ".{keyword} {name}({parameters})")?;
            }
        }
        Ok(())
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Equal => "=",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
        })
    }
}

/// The names needed to print the parts of one rule.
#[derive(Clone, Copy)]
pub(crate) struct Names<'a> {
    pub(crate) program: &'a Program,
    pub(crate) variables: &'a [String],
}

impl Names<'_> {
    pub(crate) fn atom(&self, atom: &Atom) -> String {
        format!("{}({})", self.program.relation(atom.relation).name, self.exprs(&atom.arguments))
    }

    pub(crate) fn literal(&self, literal: &Literal) -> String {
        match literal {
            Literal::Atom(atom) => self.atom(atom),
            Literal::Negation(atom) => format!("!{}", self.atom(atom)),
            Literal::Compare { comparison, left, right, .. } => {
                format!("{} {comparison} {}", self.expr(left), self.expr(right))
            }
            Literal::Test { test, negated, pattern, text } => {
                let sign = if *negated { "!" } else { "" };
                let name = if *test == StringTest::Match { "match" } else { "contains" };
                format!("{sign}{name}({}, {})", self.expr(pattern), self.expr(text))
            }
            Literal::Range { result, start, end, step, .. } => {
                let bounds = [start, end].into_iter().chain(step).map(|bound| self.expr(bound));
                format!("{} = range({})", self.variables[result.index()], list(bounds))
            }
            Literal::Aggregate(aggregate) => self.aggregate(aggregate),
            Literal::False => "false".to_owned(),
        }
    }

    pub(crate) fn expr(&self, expr: &Expr) -> String {
        match expr {
            Expr::Variable(variable) => self.variables[variable.index()].clone(),
            Expr::Wildcard => "_".to_owned(),
            Expr::Number(value) => value.to_string(),
            Expr::Unsigned(value) => format!("{value}u"),
            Expr::Float(value) => format!("{value:?}"),
            Expr::Symbol(text) => format!("{:?}", String::from_utf8_lossy(text)),
            Expr::Record(fields) => format!("[{}]", self.exprs(fields)),
            Expr::Apply(operator, _, operands) => match operands.as_slice() {
                [left, right] if operator.is_infix() => {
                    format!("({} {} {})", self.expr(left), operator.name(), self.expr(right))
                }
                _ => format!("{}({})", operator.name(), self.exprs(operands)),
            },
            Expr::Call(functor, arguments) => {
                format!(
                    "@{}({})",
                    self.program.functors[functor.index()].name,
                    self.exprs(arguments)
                )
            }
            Expr::AutoIncrement => "autoinc()".to_owned(),
            Expr::Iteration => "recursive_iteration_cnt()".to_owned(),
        }
    }

    fn aggregate(&self, aggregate: &Aggregate) -> String {
        let target = aggregate.target.as_ref().map(|target| self.expr(target)).unwrap_or_default();
        let fold = match &aggregate.aggregator {
            Aggregator::Count => "count :".to_owned(),
            Aggregator::Sum => format!("sum {target} :"),
            Aggregator::Min => format!("min {target} :"),
            Aggregator::Max => format!("max {target} :"),
            Aggregator::Mean => format!("mean {target} :"),
            Aggregator::Fold { functor, initial } => {
                format!(
                    "@@{} {target} : {},",
                    self.program.functors[functor.index()].name,
                    self.expr(initial)
                )
            }
        };
        format!(
            "{} = {fold} {{ {} }}",
            self.variables[aggregate.result.index()],
            self.body(&aggregate.body)
        )
    }

    fn body(&self, body: &[Literal]) -> String {
        list(body.iter().map(|literal| self.literal(literal)))
    }

    fn exprs(&self, exprs: &[Expr]) -> String {
        list(exprs.iter().map(|expr| self.expr(expr)))
    }
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}
