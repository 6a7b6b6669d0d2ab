//! Expressions.

use super::Lowering;
use super::declarations::is_annotation;
use super::types::dimension_count;
use crate::syntax::escapes::{integer_value, string_value};
use crate::syntax::raw::Raw;
use crate::syntax::{Flags, Kind, Operator, Role};

/// The kind of an expression, as far as the grammar's rule tells it.
pub(super) fn expression_kind(raw: Raw<'_>) -> Option<Kind> {
    Some(match raw.kind() {
        "identifier" | "type_identifier" => Kind::Identifier,
        "field_access" | "scoped_type_identifier" => Kind::FieldAccess,
        "method_invocation" => Kind::MethodCall,
        "binary_expression" => Kind::Binary,
        "decimal_integer_literal"
        | "hex_integer_literal"
        | "octal_integer_literal"
        | "binary_integer_literal" => Kind::IntLiteral,
        "decimal_floating_point_literal" | "hex_floating_point_literal" => Kind::DoubleLiteral,
        "true" | "false" => Kind::BooleanLiteral,
        "character_literal" => Kind::CharLiteral,
        "string_literal" => Kind::StringLiteral,
        "null_literal" => Kind::NullLiteral,
        "class_literal" => Kind::ClassLiteral,
        "this" => Kind::This,
        "super" => Kind::Super,
        "explicit_constructor_invocation" => Kind::ConstructorCall,
        "object_creation_expression" => Kind::New,
        "array_creation_expression" => Kind::NewArray,
        "array_initializer" | "element_value_array_initializer" => Kind::ArrayInitializer,
        "array_access" => Kind::ArrayAccess,
        "assignment_expression" => Kind::Assignment,
        "unary_expression" | "update_expression" => Kind::Unary,
        "cast_expression" => Kind::Cast,
        "instanceof_expression" => Kind::InstanceOf,
        "ternary_expression" => Kind::Conditional,
        "lambda_expression" => Kind::Lambda,
        "method_reference" => Kind::MethodReference,
        "switch_expression" => Kind::SwitchExpression,
        _ => return None,
    })
}

/// What is inside one pair of parentheses.
pub(super) fn without_parentheses(raw: Raw<'_>) -> Option<Raw<'_>> {
    if raw.kind() == "parenthesized_expression" { raw.first() } else { Some(raw) }
}

impl Lowering<'_> {
    pub(super) fn expressions<'r>(
        &mut self,
        role: Role,
        expressions: impl IntoIterator<Item = Raw<'r>>,
    ) {
        expressions.into_iter().for_each(|raw| self.expression(role, raw));
    }

    pub(super) fn expression(&mut self, role: Role, mut raw: Raw<'_>) {
        let is_parenthesized = raw.kind() == "parenthesized_expression";
        while raw.kind() == "parenthesized_expression" {
            let Some(inner) = raw.first() else { return };
            raw = inner;
        }
        if is_annotation(raw) {
            return self.annotation(role, raw);
        }
        // The parser makes up an empty identifier where an expression is missing.
        let Some(kind) = self.exact_kind(raw).filter(|_| !raw.range().is_empty()) else {
            return;
        };
        let end = match kind {
            Kind::ConstructorCall => raw.field("arguments").unwrap_or(raw).end(),
            _ => raw.end(),
        };
        self.node(kind, role, raw.start()..end, |this| {
            this.flag_if(is_parenthesized, Flags::PARENTHESIZED);
            if kind.is_literal() {
                this.literal(kind, raw)
            } else {
                this.expression_parts(kind, raw)
            }
        });
    }

    fn exact_kind(&self, raw: Raw<'_>) -> Option<Kind> {
        let text = self.text(raw);
        Some(match expression_kind(raw)? {
            Kind::Unary if !self.is_negative_integer(raw) => Kind::Unary,
            Kind::IntLiteral | Kind::Unary if text.ends_with(['l', 'L']) => Kind::LongLiteral,
            Kind::Unary => Kind::IntLiteral,
            Kind::DoubleLiteral if text.ends_with(['f', 'F']) => Kind::FloatLiteral,
            Kind::FieldAccess => match raw.rules().last().map(|last| self.text(last)) {
                Some("this") => Kind::This,
                Some("super") => Kind::Super,
                _ => Kind::FieldAccess,
            },
            kind => kind,
        })
    }

    fn is_negative_integer(&self, raw: Raw<'_>) -> bool {
        let is_positive = |operand: Raw<'_>| {
            operand.kind() == "decimal_integer_literal" && !self.text(operand).starts_with('0')
        };
        raw.has("-") && raw.first().is_some_and(is_positive)
    }

    fn literal(&mut self, kind: Kind, raw: Raw<'_>) {
        let text = self.text(raw);
        let value = match (kind, raw.first()) {
            (Kind::IntLiteral | Kind::LongLiteral, Some(digits)) => {
                format!("-{}", integer_value(self.text(digits))).into()
            }
            (Kind::IntLiteral | Kind::LongLiteral, None) => integer_value(text),
            (Kind::StringLiteral | Kind::CharLiteral, _) => string_value(text),
            _ => text.into(),
        };
        self.flag_if(text.starts_with("\"\"\""), Flags::TEXT_BLOCK);
        self.flag_if(raw.kind() == "hex_integer_literal", Flags::HEXADECIMAL);
        self.flag_if(raw.kind() == "binary_integer_literal", Flags::BINARY);
        self.flag_if(matches!(text.as_bytes(), [b'0', b'0'..=b'9' | b'_', ..]), Flags::OCTAL);
        self.tree.texts += &value;
        self.end_text();
    }

    fn expression_parts(&mut self, kind: Kind, raw: Raw<'_>) {
        match kind {
            Kind::Identifier => self.name(Some(raw)),
            Kind::FieldAccess => {
                self.name(raw.rules().last());
                self.qualifier(raw, raw.first());
            }
            Kind::This | Kind::Super => self.types(Role::Qualifier, raw.first()),
            Kind::MethodCall | Kind::ConstructorCall => self.call(kind, raw),
            Kind::New => self.object_creation(raw),
            Kind::NewArray => {
                self.array_of(
                    Role::Type,
                    raw.field("type"),
                    dimension_count(raw.fields("dimensions")),
                );
                let sizes = raw.rules().filter(|part| part.kind() == "dimensions_expr");
                self.expressions(Role::Dimension, sizes.filter_map(|size| size.rules().last()));
                self.expressions(Role::Initializer, raw.field("value"));
            }
            Kind::ArrayInitializer => self.expressions(Role::Element, raw.rules()),
            Kind::ArrayAccess => self.operands(raw, &[Role::Qualifier, Role::Index]),
            Kind::Assignment | Kind::Binary | Kind::Unary => self.operation(kind, raw),
            Kind::Conditional => self.operands(raw, &[Role::Condition, Role::Then, Role::Else]),
            Kind::ClassLiteral => self.types(Role::Type, raw.first()),
            Kind::Cast => self.cast(raw),
            Kind::InstanceOf => self.instance_of(raw),
            Kind::Lambda => {
                self.parameters(Kind::Parameter, raw.first());
                match raw.field("body") {
                    Some(body) if body.kind() == "block" => self.statements(Role::Body, Some(body)),
                    body => self.expressions(Role::Body, body),
                }
            }
            Kind::MethodReference => {
                self.name(raw.parts().last());
                match raw.first() {
                    Some(first) if is_written_type(first) => {
                        self.types(Role::Qualifier, Some(first))
                    }
                    first => self.expressions(Role::Qualifier, first),
                }
                self.type_arguments(raw);
            }
            Kind::SwitchExpression => self.switch(raw),
            _ => {}
        }
    }

    fn operands(&mut self, raw: Raw<'_>, roles: &[Role]) {
        raw.rules().zip(roles).for_each(|(operand, &role)| self.expression(role, operand));
    }

    fn operation(&mut self, kind: Kind, raw: Raw<'_>) {
        if let Some(token) = raw.token() {
            let applied = token
                .kind()
                .strip_suffix('=')
                .filter(|rest| kind == Kind::Assignment && !rest.is_empty());
            self.data().operator = Operator::from_text(applied.unwrap_or(token.kind()));
            self.flag_if(kind == Kind::Unary && token.start() > raw.start(), Flags::POSTFIX);
        }
        self.operands(
            raw,
            if kind == Kind::Unary { &[Role::Value] } else { &[Role::Left, Role::Right] },
        );
    }

    /// What stands before the name in a call or field access, where `object` may be the `A` of `A.super`.
    fn qualifier(&mut self, raw: Raw<'_>, object: Option<Raw<'_>>) {
        match (object, raw.rules().nth(1)) {
            (Some(class), Some(keyword))
                if keyword.kind() == "super" && keyword.field_name().is_empty() =>
            {
                self.node(Kind::Super, Role::Qualifier, class.start()..keyword.end(), |this| {
                    this.types(Role::Qualifier, object)
                });
            }
            _ => self.expressions(Role::Qualifier, object),
        }
    }

    fn call(&mut self, kind: Kind, raw: Raw<'_>) {
        self.name(raw.field(if kind == Kind::MethodCall { "name" } else { "constructor" }));
        self.qualifier(raw, raw.field("object"));
        self.type_arguments(raw);
        self.arguments(raw);
    }

    /// The argument list among the children of `raw`.
    pub(super) fn arguments(&mut self, raw: Raw<'_>) {
        self.expressions(
            Role::Argument,
            raw.part("argument_list").into_iter().flat_map(Raw::rules),
        );
    }

    fn object_creation(&mut self, raw: Raw<'_>) {
        self.expressions(Role::Qualifier, raw.parts().next().filter(|first| first.kind() != "new"));
        self.type_arguments(raw);
        self.types(Role::Type, raw.field("type"));
        self.arguments(raw);
        self.anonymous_class(raw);
    }

    fn cast(&mut self, raw: Raw<'_>) {
        let types = raw.fields("type");
        match (raw.first(), types.clone().skip(1).last()) {
            (Some(first), Some(last)) => {
                self.node(Kind::IntersectionType, Role::Type, first.start()..last.end(), |this| {
                    this.types(Role::Type, types)
                });
            }
            _ => self.types(Role::Type, types),
        }
        self.expressions(Role::Value, raw.field("value"));
    }

    fn instance_of(&mut self, raw: Raw<'_>) {
        self.expressions(Role::Value, raw.first());
        match (raw.rules().nth(1), raw.field("name"), raw.field("pattern")) {
            (_, _, Some(pattern)) => self.pattern(Role::Pattern, pattern),
            (Some(first), Some(name), _) => {
                self.node(Kind::PatternVariable, Role::Pattern, first.start()..name.end(), |this| {
                    this.name(Some(name));
                    this.modifiers(raw);
                    this.types(Role::Type, raw.field("right"));
                })
            }
            _ => self.types(Role::Type, raw.field("right")),
        }
    }
}

/// Whether what stands before `::` can only be a type.
fn is_written_type(raw: Raw<'_>) -> bool {
    match raw.kind() {
        "generic_type" | "array_type" | "annotated_type" => true,
        "scoped_type_identifier" => raw.subtree().any(|part| part.kind() == "generic_type"),
        _ => false,
    }
}
