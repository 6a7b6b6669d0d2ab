//! Statements, and the cases of switches.

use super::expressions::{expression_kind, without_parentheses};
use super::{Lowering, items};
use crate::syntax::raw::Raw;
use crate::syntax::{Flags, Kind, Role};

fn statement_kind(raw: Raw<'_>) -> Option<Kind> {
    Some(match raw.kind() {
        "block" | "constructor_body" => Kind::Block,
        ";" => Kind::EmptyStatement,
        "expression_statement" | "explicit_constructor_invocation" => Kind::ExpressionStatement,
        "local_variable_declaration" => Kind::LocalVariable,
        "if_statement" => Kind::If,
        "while_statement" => Kind::While,
        "do_statement" => Kind::Do,
        "for_statement" => Kind::For,
        "enhanced_for_statement" => Kind::ForEach,
        "labeled_statement" => Kind::Labeled,
        "break_statement" => Kind::Break,
        "continue_statement" => Kind::Continue,
        "return_statement" => Kind::Return,
        "yield_statement" => Kind::Yield,
        "throw_statement" => Kind::Throw,
        "assert_statement" => Kind::Assert,
        "synchronized_statement" => Kind::Synchronized,
        "try_statement" | "try_with_resources_statement" => Kind::Try,
        "switch_expression" => Kind::SwitchStatement,
        // An expression that was salvaged from broken code.
        _ if expression_kind(raw).is_some() => Kind::ExpressionStatement,
        _ => return None,
    })
}

pub(super) fn is_statement(raw: Raw<'_>) -> bool {
    statement_kind(raw).is_some()
}

/// What follows `token` among the children of `raw`. A lone `;` is in no field.
fn following<'r>(raw: Raw<'r>, token: &str) -> Option<Raw<'r>> {
    raw.parts().skip_while(|part| part.kind() != token).skip(1).find(|part| part.kind() != "ERROR")
}

impl Lowering<'_> {
    pub(super) fn statements<'r>(
        &mut self,
        role: Role,
        statements: impl IntoIterator<Item = Raw<'r>>,
    ) {
        statements.into_iter().for_each(|raw| self.statement(role, raw));
    }

    fn statement(&mut self, role: Role, raw: Raw<'_>) {
        match statement_kind(raw) {
            Some(Kind::LocalVariable) => self.variables(Kind::LocalVariable, role, raw),
            // The grammar takes `switch (x) { };` for an expression and its semicolon.
            Some(Kind::ExpressionStatement)
                if raw.kind() == "expression_statement" && raw.has("switch_expression") =>
            {
                self.statements(role, raw.first());
            }
            Some(kind) => {
                self.node(kind, role, raw.range(), |this| this.statement_parts(kind, raw))
            }
            None => self.type_declaration(role, raw),
        }
    }

    fn statement_parts(&mut self, kind: Kind, raw: Raw<'_>) {
        let condition = || raw.field("condition").and_then(without_parentheses);
        match kind {
            Kind::Block => self.statements(Role::Statement, items(raw)),
            Kind::ExpressionStatement if raw.kind() != "expression_statement" => {
                self.expression(Role::Value, raw)
            }
            Kind::ExpressionStatement | Kind::Return | Kind::Yield | Kind::Throw => {
                self.expressions(Role::Value, raw.first())
            }
            Kind::If => {
                self.expressions(Role::Condition, condition());
                self.statements(Role::Then, following(raw, "parenthesized_expression"));
                self.statements(Role::Else, following(raw, "else"));
            }
            Kind::While => {
                self.expressions(Role::Condition, condition());
                self.statements(Role::Body, raw.parts().last());
            }
            Kind::Do => {
                self.statements(Role::Body, following(raw, "do"));
                self.expressions(Role::Condition, condition());
            }
            Kind::For => self.for_loop(raw),
            Kind::ForEach => self.for_each_loop(raw),
            Kind::Labeled => {
                self.name(raw.first());
                self.statements(Role::Body, following(raw, ":"));
            }
            Kind::Break | Kind::Continue => self.name(raw.first()),
            Kind::Assert => {
                self.expressions(Role::Condition, raw.first());
                self.expressions(Role::Value, raw.rules().nth(1));
            }
            Kind::Synchronized => {
                self.expressions(Role::Value, raw.first().and_then(without_parentheses));
                self.statements(Role::Body, raw.field("body"));
            }
            Kind::Try => raw.rules().for_each(|part| self.try_part(part)),
            Kind::SwitchStatement => self.switch(raw),
            _ => {}
        }
    }

    fn for_loop(&mut self, raw: Raw<'_>) {
        for init in raw.fields("init") {
            match init.kind() {
                "local_variable_declaration" => {
                    self.variables(Kind::LocalVariable, Role::Init, init)
                }
                _ => self.expression(Role::Init, init),
            }
        }
        self.expressions(Role::Condition, raw.field("condition"));
        self.expressions(Role::Update, raw.fields("update"));
        self.statements(Role::Body, raw.parts().last());
    }

    fn for_each_loop(&mut self, raw: Raw<'_>) {
        if let (Some(first), Some(last)) =
            (raw.first(), raw.field("dimensions").or(raw.field("name")))
        {
            self.node(Kind::LocalVariable, Role::Variable, first.start()..last.end(), |this| {
                this.variable(raw, raw)
            });
        }
        self.expressions(Role::Value, raw.field("value"));
        self.statements(Role::Body, raw.parts().last());
    }

    fn try_part(&mut self, raw: Raw<'_>) {
        match raw.kind() {
            "resource_specification" => raw.rules().for_each(|resource| self.resource(resource)),
            "catch_clause" => self.node(Kind::Catch, Role::Catch, raw.range(), |this| {
                if let Some(parameter) = raw.part("catch_formal_parameter") {
                    this.node(Kind::Parameter, Role::Parameter, parameter.range(), |this| {
                        this.variable(parameter, parameter)
                    });
                }
                this.statements(Role::Body, raw.field("body"));
            }),
            "finally_clause" => self.node(Kind::Finally, Role::Finally, raw.range(), |this| {
                this.statements(Role::Body, raw.first())
            }),
            _ => self.statement(Role::Body, raw),
        }
    }

    fn resource(&mut self, raw: Raw<'_>) {
        if raw.field("type").is_none() {
            return self.expressions(Role::Resource, raw.first());
        }
        self.node(Kind::LocalVariable, Role::Resource, raw.range(), |this| {
            this.variable(raw, raw);
            this.expressions(Role::Initializer, raw.field("value"));
        });
    }

    /// The selector and cases of a switch statement or expression.
    pub(super) fn switch(&mut self, raw: Raw<'_>) {
        self.expressions(Role::Value, raw.field("condition").and_then(without_parentheses));
        for group in raw.field("body").into_iter().flat_map(Raw::rules) {
            let parts = items(group);
            let mut rest = parts.as_slice();
            while let Some((&label, after)) = rest.split_first() {
                let length = after.iter().take_while(|part| part.kind() != "switch_label").count();
                let (body, later) = after.split_at(length);
                self.case(label, body);
                rest = later;
            }
        }
    }

    /// A label with what follows it: the colon or arrow, and the statements.
    fn case(&mut self, label: Raw<'_>, body: &[Raw<'_>]) {
        let is_arrow = body.first().is_some_and(|token| token.kind() == "->");
        let gives_value = is_arrow && self.data().kind == Kind::SwitchExpression;
        self.node(
            Kind::Case,
            Role::Case,
            label.start()..body.last().unwrap_or(&label).end(),
            |this| {
                this.flag_if(is_arrow, Flags::ARROW);
                for part in label.parts() {
                    match part.kind() {
                        "pattern" => this.pattern(Role::Label, part),
                        "guard" => this.expressions(Role::Condition, part.first()),
                        _ if this.text(part) == "default" => this.data().flags |= Flags::DEFAULT,
                        _ => this.expression(Role::Label, part),
                    }
                }
                for &statement in body {
                    if gives_value && statement.kind() == "expression_statement" {
                        let kind = Kind::ExpressionStatement;
                        this.node(kind, Role::Statement, statement.range(), |this| {
                            this.statement_parts(kind, statement)
                        });
                    } else {
                        this.statement(Role::Statement, statement);
                    }
                }
            },
        );
    }
}
