//! Expressions by kind.

use super::Resolver;
use super::operand::Operand;
use crate::semantics::class::ClassId;
use crate::semantics::types::{Known, Primitive, Type};
use crate::syntax::{Kind, Node, Role};

impl<'a> Resolver<'a> {
    pub(super) fn expression_in(&mut self, node: Node<'a>, role: Role) -> Type {
        node.child(role).map_or(Type::Unknown, |child| self.expression(child))
    }

    /// The type of an expression of which no type is expected.
    pub(super) fn expression(&mut self, node: Node<'a>) -> Type {
        let operand = self.operand(node);
        self.stand_alone(operand)
    }

    pub(super) fn assign_in(&mut self, node: Node<'a>, role: Role, expected: &Type) {
        if let Some(value) = node.child(role) {
            self.assign(value, expected);
        }
    }

    /// Visits an expression, an array initializer or an annotation whose value goes to a variable.
    pub(super) fn assign(&mut self, node: Node<'a>, expected: &Type) {
        match node.kind() {
            Kind::ArrayInitializer => {
                let component = expected.component().unwrap_or(&Type::Unknown);
                node.children().for_each(|element| self.assign(element, component));
                self.typed(node, expected.clone());
            }
            Kind::Annotation => self.annotation(node),
            _ => {
                let operand = self.operand(node);
                self.complete(operand, expected);
            }
        }
    }

    /// Visits as much of an expression as does not depend on the type expected of it.
    pub(super) fn operand(&mut self, node: Node<'a>) -> Operand<'a> {
        match node.kind() {
            Kind::MethodCall => self.method_call(node),
            Kind::New => self.creation(node),
            Kind::Lambda => self.lambda(node),
            Kind::MethodReference => self.method_reference(node),
            Kind::Conditional => self.conditional(node),
            Kind::SwitchExpression => Operand::Choice(node, self.switch_results(node)),
            _ => {
                let found = self.plain_expression(node);
                Operand::Value(self.typed(node, found))
            }
        }
    }

    fn plain_expression(&mut self, node: Node<'a>) -> Type {
        match node.kind() {
            Kind::Identifier | Kind::FieldAccess => self.variable(node),
            kind if kind.is_literal() => self.literal(node),
            Kind::Binary => self.binary(node),
            Kind::Unary => self.unary(node),
            Kind::Assignment => self.assignment(node),
            Kind::Cast => self.cast(node),
            Kind::ConstructorCall => self.constructor_call(node),
            Kind::This => self
                .qualifying_class(node)
                .map_or(Type::Unknown, |class| self.program.this_type(class)),
            Kind::Super => self.super_type(node).unwrap_or_default(),
            Kind::ClassLiteral => {
                let written = self.written_in(node, Role::Type);
                let argument = self.typer.boxed(&self.program.erasure(&written));
                self.typer.class_of(argument)
            }
            Kind::ArrayAccess => {
                let array = self.expression_in(node, Role::Qualifier);
                self.expression_in(node, Role::Index);
                let component = self.typer.site(&array).component().cloned();
                self.typer.capture(component.unwrap_or_default())
            }
            Kind::NewArray => {
                let array = self.written_in(node, Role::Type);
                node.children_in(Role::Dimension)
                    .for_each(|length| self.assign(length, &Type::INT));
                self.assign_in(node, Role::Initializer, &array);
                array
            }
            Kind::InstanceOf => {
                let tested = self.expression_in(node, Role::Value);
                self.written_in(node, Role::Type);
                node.children_in(Role::Pattern).for_each(|pattern| self.pattern(pattern, &tested));
                Type::BOOLEAN
            }
            _ => {
                node.children().for_each(|child| self.statement(child));
                Type::Unknown
            }
        }
    }

    fn literal(&mut self, node: Node<'a>) -> Type {
        self.constants[node.id().index()] = true;
        Type::Primitive(match node.kind() {
            Kind::IntLiteral => Primitive::Int,
            Kind::LongLiteral => Primitive::Long,
            Kind::FloatLiteral => Primitive::Float,
            Kind::DoubleLiteral => Primitive::Double,
            Kind::BooleanLiteral => Primitive::Boolean,
            Kind::CharLiteral => Primitive::Char,
            Kind::StringLiteral => return self.typer.known(Known::String),
            _ => return Type::Null,
        })
    }

    fn cast(&mut self, node: Node<'a>) -> Type {
        let written = self.written_in(node, Role::Type);
        if let Some(value) = node.child(Role::Value) {
            // A cast gives its type to a lambda, but does not take part in inferring a call.
            let operand = self.operand(value);
            if operand.has_function() {
                self.complete(operand, &written);
            } else {
                self.stand_alone(operand);
            }
            self.constants[node.id().index()] =
                written.is_primitive() && self.constants[value.id().index()];
        }
        self.typer.capture(written)
    }

    /// The class of `this` or `super`: the one that is written before it, or the innermost.
    fn qualifying_class(&mut self, node: Node<'a>) -> Option<ClassId> {
        node.child(Role::Qualifier)
            .map_or(self.scope.class, |written| self.written(written).class())
    }

    fn super_type(&mut self, node: Node<'a>) -> Option<Type> {
        let class = self.qualifying_class(node)?;
        if node.child(Role::Qualifier).is_some() && self.typer.class(class).is_interface() {
            return self.program.ancestor(self.scope.class?, class).cloned();
        }
        self.program.header(class).supertypes.first().cloned()
    }
}
