//! Statements, switches and patterns.

use std::mem;

use super::flow::{breaks_out, can_complete};
use super::operand::Operand;
use super::{Resolver, Results};
use crate::semantics::class::FieldId;
use crate::semantics::declarations::{ClassKind, MemberKind};
use crate::semantics::types::{Known, Substitution, Type};
use crate::syntax::{Flags, Kind, Node, Operator, Role};

impl<'a> Resolver<'a> {
    /// Visits the statement that a node has in a role, in a scope of its own.
    pub(super) fn statement_in(&mut self, node: Node<'a>, role: Role) {
        if let Some(statement) = node.child(role) {
            self.scoped(|this| this.statement(statement));
        }
    }

    /// Leaves in scope what the statement declares for those that follow it.
    pub(super) fn statement(&mut self, node: Node<'a>) {
        match node.kind() {
            Kind::LocalVariable => self.local_variable(node),
            Kind::If => self.if_statement(node),
            Kind::While | Kind::For | Kind::Do => self.conditional_loop(node),
            Kind::ForEach => self.scoped(|this| this.for_each(node)),
            Kind::Labeled => node.children().for_each(|body| self.statement(body)),
            Kind::Return => self.result(node, |this| &mut this.returns),
            Kind::Yield => self.result(node, |this| &mut this.yields),
            Kind::SwitchStatement => self.switch(node),
            Kind::Try => self.try_statement(node),
            Kind::Parameter => {
                self.declared_type(node);
                self.declare(node);
            }
            kind if kind.is_type_declaration() => self.local_class(node),
            kind if kind.is_expression() => drop(self.expression(node)),
            _ => self.scoped(|this| node.children().for_each(|child| this.statement(child))),
        }
    }

    fn local_variable(&mut self, node: Node<'a>) {
        let declared = self.declared_type(node);
        self.declare(node);
        let Some(initializer) = node.child(Role::Initializer) else {
            return;
        };
        if has_inferred_type(node) {
            let value = self.expression(initializer);
            self.infer_variable(node, &value);
        } else {
            self.assign(initializer, &declared);
        }
        self.constants[node.id().index()] =
            node.has(Flags::FINAL) && self.constants[initializer.id().index()];
    }

    /// Gives a variable with no written type, and its `var`, the type of a value.
    pub(super) fn infer_variable(&mut self, node: Node<'a>, value: &Type) {
        let inferred = self.typer.project(value);
        if let Some(written) = node.child(Role::Type) {
            self.typed(written, inferred.clone());
        }
        self.typed(node, inferred);
    }

    fn if_statement(&mut self, node: Node<'a>) {
        self.expression_in(node, Role::Condition);
        for (role, outcome) in [(Role::Then, true), (Role::Else, false)] {
            self.scoped(|this| {
                this.assume(node, outcome);
                this.statement_in(node, role);
            });
        }
        if self.has_patterns && node.child(Role::Condition).is_some_and(declares_variable) {
            let [then, otherwise] =
                [Role::Then, Role::Else].map(|role| node.child(role).is_none_or(can_complete));
            if then != otherwise {
                self.assume(node, then);
            }
        }
    }

    fn conditional_loop(&mut self, node: Node<'a>) {
        self.scoped(|this| {
            node.children_in(Role::Init).for_each(|init| this.statement(init));
            this.expression_in(node, Role::Condition);
            if node.kind() != Kind::Do {
                this.assume(node, true);
            }
            node.children_in(Role::Update).for_each(|update| this.statement(update));
            this.statement_in(node, Role::Body);
        });
        if self.has_patterns
            && node.child(Role::Condition).is_some_and(declares_variable)
            && !breaks_out(node)
        {
            self.assume(node, false);
        }
    }

    fn for_each(&mut self, node: Node<'a>) {
        let iterated = self.expression_in(node, Role::Value);
        if let Some(variable) = node.child(Role::Variable) {
            self.declared_type(variable);
            if has_inferred_type(variable) {
                let element = self.element_type(&iterated);
                self.infer_variable(variable, &element);
            }
            self.declare(variable);
        }
        self.statement_in(node, Role::Body);
    }

    fn element_type(&mut self, iterated: &Type) -> Type {
        if let Some(component) = self.typer.site(iterated).component() {
            return component.clone();
        }
        let iterable = self.typer.known_class(Known::Iterable);
        let view = self.typer.as_super(iterated, iterable);
        view.map_or(Type::Unknown, |view| {
            view.arguments().first().cloned().unwrap_or_else(|| self.typer.known(Known::Object))
        })
    }

    fn try_statement(&mut self, node: Node<'a>) {
        let is_guarded = |child: &Node<'_>| matches!(child.role(), Role::Resource | Role::Body);
        self.scoped(|this| {
            node.children().filter(is_guarded).for_each(|child| this.statement(child))
        });
        node.children()
            .filter(|child| !is_guarded(child))
            .for_each(|handler| self.statement(handler));
    }

    /// The value of a `return`, of a `yield`, or of a case with an arrow.
    fn result(&mut self, node: Node<'a>, results: fn(&mut Self) -> &mut Results<'a>) {
        let Some(value) = node.child(Role::Value) else {
            return;
        };
        if let Results::Declared(expected) = results(self) {
            let expected = expected.clone();
            return self.assign(value, &expected);
        }
        let operand = self.operand(value);
        if let Results::Collected(operands) = results(self) {
            operands.push(operand);
        }
    }

    /// Visits a switch expression and gives its results.
    pub(super) fn switch_results(&mut self, node: Node<'a>) -> Vec<Operand<'a>> {
        let around = mem::replace(&mut self.yields, Results::Collected(Vec::new()));
        self.switch(node);
        mem::replace(&mut self.yields, around).into_operands()
    }

    fn switch(&mut self, node: Node<'a>) {
        let selector = self.expression_in(node, Role::Value);
        let around = self.scope;
        for case in node.children_in(Role::Case) {
            let before = self.scope;
            case.children_in(Role::Label).for_each(|label| self.case_label(label, &selector));
            self.expression_in(case, Role::Condition);
            self.assume(case, true);
            for statement in case.children_in(Role::Statement) {
                if node.kind() == Kind::SwitchExpression
                    && case.has(Flags::ARROW)
                    && statement.kind() == Kind::ExpressionStatement
                {
                    self.result(statement, |this| &mut this.yields);
                } else {
                    self.statement(statement);
                }
            }
            // Pattern variables end with their case. Local variables go on into the next ones.
            self.scope = before;
            for declared in case
                .children_in(Role::Statement)
                .filter(|statement| statement.kind() == Kind::LocalVariable)
            {
                self.declare(declared);
            }
        }
        self.scope = around;
    }

    fn case_label(&mut self, label: Node<'a>, selector: &Type) {
        let class = self.typer.site(selector).class().map(|class| self.typer.class(class));
        if matches!(label.kind(), Kind::PatternVariable | Kind::RecordPattern) {
            self.pattern(label, selector);
            self.declare_pattern(label);
        } else if label.kind() == Kind::Identifier
            && class
                .is_some_and(|class| class.declared.kind == ClassKind::Enum || class.is_missing())
        {
            self.member_variable(label, selector);
        } else {
            self.expression(label);
        }
    }

    /// Gives types to a pattern that values of the type `matched` are tested against.
    pub(super) fn pattern(&mut self, node: Node<'a>, matched: &Type) {
        let declared = self.declared_type(node);
        if has_inferred_type(node) {
            return self.infer_variable(node, matched);
        }
        if node.kind() != Kind::RecordPattern {
            return;
        }
        let record = self.infer_record(declared, matched);
        let components = record.class().into_iter().flat_map(|class| {
            let fields = (0..).zip(&self.program.class(class).declared.fields);
            fields
                .filter(|(_, field)| field.kind == MemberKind::Component)
                .map(move |(index, _)| FieldId { class, index })
        });
        let mut components = components.collect::<Vec<_>>().into_iter();
        for nested in node.children_in(Role::Pattern) {
            let component = components
                .next()
                .map_or(Type::Unknown, |field| self.typer.field_type(field, &record));
            self.pattern(nested, &component);
        }
        self.typed(node, record);
    }

    /// The arguments of a generic record that a pattern names without them (JLS 18.5.5).
    fn infer_record(&mut self, written: Type, matched: &Type) -> Type {
        let Some(class) = written.class().filter(|_| written.arguments().is_empty()) else {
            return written;
        };
        let mut substitution = Substitution::default();
        self.typer.infer(self.program.parameters(class), &mut substitution);
        let record = substitution.apply(&self.program.this_type(class));
        let matched = self.typer.site(matched);
        let matched = self.typer.capture(matched);
        self.typer.attempt(|typer| typer.is_subtype(&record, &matched));
        self.typer.solve(&record)
    }

    fn declare_pattern(&mut self, pattern: Node<'a>) {
        pattern
            .subtree()
            .filter(|part| part.kind() == Kind::PatternVariable)
            .for_each(|variable| self.declare(variable));
    }

    /// Declares the pattern variables that are matched when a node's condition has an outcome.
    pub(super) fn assume(&mut self, owner: Node<'a>, outcome: bool) {
        if let Some(condition) = owner.child(Role::Condition) {
            self.introduce(condition, outcome);
        }
    }

    /// Declares the pattern variables that an expression introduces with an outcome (JLS 6.3.1).
    pub(super) fn introduce(&mut self, condition: Node<'a>, outcome: bool) {
        if !self.has_patterns {
            return;
        }
        match (condition.kind(), condition.operator(), outcome) {
            (Kind::InstanceOf, _, true) => condition
                .children_in(Role::Pattern)
                .for_each(|pattern| self.declare_pattern(pattern)),
            (Kind::Unary, Some(Operator::Not), _) => {
                condition.children().for_each(|operand| self.introduce(operand, !outcome))
            }
            (Kind::Binary, Some(Operator::And), true)
            | (Kind::Binary, Some(Operator::Or), false) => {
                condition.children().for_each(|operand| self.introduce(operand, outcome));
            }
            _ => {}
        }
    }
}

impl<'a> Results<'a> {
    pub(super) fn into_operands(self) -> Vec<Operand<'a>> {
        if let Self::Collected(operands) = self { operands } else { Vec::new() }
    }
}

/// Whether a variable is declared with `var` or with no type at all.
pub(super) fn has_inferred_type(variable: Node<'_>) -> bool {
    variable.child(Role::Type).is_none_or(|written| written.kind() == Kind::InferredType)
}

fn declares_variable(condition: Node<'_>) -> bool {
    condition.subtree().any(|node| node.kind() == Kind::PatternVariable)
}
