//! The kinds of the schema that a syntax node has.

use super::meaning::Meaning;
use super::modifiers::{effective_modifiers, is_member, is_package_private};
use crate::schema::{KindSet, NodeKind as K};
use crate::semantics::DeclarationKind;
use crate::syntax::{Flags, Kind, Node, Operator, Role};

/// The kind by which a match is shown, and all kinds.
pub(super) fn classify(node: Node<'_>, meaning: &Meaning<'_>) -> (K, KindSet) {
    let main = main_kind(node, meaning);
    let mut kinds = main.lineage();
    if kinds.has(K::Expression) {
        refine_expression(node, main, meaning, &mut kinds);
    } else if kinds.has(K::Declaration) {
        refine_declaration(node, &mut kinds);
    } else {
        refine_other(node, &mut kinds);
    }
    kinds.add_if(meaning.is_unresolved(node), K::Unresolved);
    (main, kinds)
}

fn parent_is(node: Node<'_>, kind: Kind) -> bool {
    node.parent().is_some_and(|parent| parent.kind() == kind)
}

fn main_kind(node: Node<'_>, meaning: &Meaning<'_>) -> K {
    match node.kind() {
        Kind::CompilationUnit => K::File,
        Kind::Package => K::PackageDeclaration,
        Kind::Import => K::Import,
        Kind::Module => K::ModuleDeclaration,
        Kind::Requires => K::RequiresDirective,
        Kind::Exports => K::ExportsDirective,
        Kind::Opens => K::OpensDirective,
        Kind::Uses => K::UsesDirective,
        Kind::Provides => K::ProvidesDirective,
        Kind::Class => K::Class,
        Kind::Interface => K::Interface,
        Kind::Enum => K::Enum,
        Kind::Record => K::Record,
        Kind::AnnotationType => K::AnnotationType,
        Kind::AnonymousClass => K::AnonymousClass,
        Kind::EnumConstant => K::EnumConstant,
        Kind::Field => K::Field,
        Kind::Method => K::Method,
        Kind::Constructor => K::Constructor,
        Kind::Initializer => K::InitializerBlock,
        Kind::TypeParameter => K::TypeParameter,
        Kind::Parameter if parent_is(node, Kind::Catch) => K::CatchParameter,
        Kind::Parameter => K::Parameter,
        Kind::RecordComponent => K::RecordComponent,
        Kind::LocalVariable => K::LocalVariable,
        Kind::PatternVariable => K::PatternVariable,
        Kind::RecordPattern => K::RecordPattern,
        Kind::Annotation => K::Annotation,
        Kind::AnnotationArgument => K::AnnotationArgument,
        Kind::PrimitiveType
        | Kind::ClassType
        | Kind::ArrayType
        | Kind::UnionType
        | Kind::IntersectionType => K::TypeReference,
        Kind::Wildcard => K::Wildcard,
        Kind::InferredType => K::InferredType,
        Kind::Block => K::Block,
        Kind::EmptyStatement => K::EmptyStatement,
        Kind::ExpressionStatement => K::ExpressionStatement,
        Kind::If => K::IfStatement,
        Kind::While => K::WhileLoop,
        Kind::Do => K::DoLoop,
        Kind::For => K::ForLoop,
        Kind::ForEach => K::ForEachLoop,
        Kind::Labeled => K::LabeledStatement,
        Kind::Break => K::BreakStatement,
        Kind::Continue => K::ContinueStatement,
        Kind::Return => K::ReturnStatement,
        Kind::Yield => K::YieldStatement,
        Kind::Throw => K::ThrowStatement,
        Kind::Assert => K::AssertStatement,
        Kind::Synchronized => K::SynchronizedStatement,
        Kind::Try => K::TryStatement,
        Kind::Catch => K::CatchClause,
        Kind::Finally => K::FinallyClause,
        Kind::SwitchStatement => K::SwitchStatement,
        Kind::Case => K::SwitchCase,
        Kind::SwitchExpression => K::SwitchExpression,
        Kind::IntLiteral | Kind::LongLiteral => K::IntegerLiteral,
        Kind::FloatLiteral | Kind::DoubleLiteral => K::FloatingLiteral,
        Kind::BooleanLiteral => K::BooleanLiteral,
        Kind::CharLiteral => K::CharLiteral,
        Kind::StringLiteral => K::StringLiteral,
        Kind::NullLiteral => K::NullLiteral,
        Kind::ClassLiteral => K::ClassLiteral,
        Kind::Identifier | Kind::FieldAccess if meaning.names_type(node) => K::TypeReference,
        Kind::Identifier => match meaning.target_kind(node) {
            Some(DeclarationKind::Field | DeclarationKind::EnumConstant) => K::FieldAccess,
            _ => K::VariableAccess,
        },
        Kind::FieldAccess => K::FieldAccess,
        Kind::This => K::ThisExpression,
        Kind::Super => K::SuperExpression,
        Kind::MethodCall => K::MethodCall,
        Kind::ConstructorCall => K::ConstructorCall,
        Kind::New => K::ObjectCreation,
        Kind::NewArray => K::ArrayCreation,
        Kind::ArrayInitializer => K::ArrayInitializer,
        Kind::ArrayAccess => K::ArrayAccess,
        Kind::Assignment => K::Assignment,
        Kind::Binary => K::BinaryExpression,
        Kind::Unary => K::UnaryExpression,
        Kind::Cast => K::Cast,
        Kind::InstanceOf => K::InstanceOf,
        Kind::Conditional => K::ConditionalExpression,
        Kind::Lambda => K::Lambda,
        Kind::MethodReference => K::MethodReference,
        Kind::Comment if node.name() == "/**" => K::Javadoc,
        Kind::Comment if node.name() == "//" => K::LineComment,
        Kind::Comment => K::BlockComment,
    }
}

fn refine_expression(node: Node<'_>, main: K, meaning: &Meaning<'_>, kinds: &mut KindSet) {
    let operator = node.operator();
    kinds.add_if(node.has(Flags::PARENTHESIZED), K::Parenthesized);
    kinds.add_if(node.has(Flags::TEXT_BLOCK), K::TextBlock);
    match main {
        K::VariableAccess | K::FieldAccess => {
            let changer = node.parent().filter(|&parent| {
                changed_operand(parent).is_some_and(|operand| operand.id() == node.id())
            });
            kinds.add_if(changer.is_some(), K::VariableWrite);
            kinds.add_if(
                changer.and_then(Node::operator) != Some(Operator::Assign),
                K::VariableRead,
            );
        }
        K::ObjectCreation => kinds.add_if(
            node.child(Role::Type).is_some_and(|class| class.has(Flags::DIAMOND)),
            K::Diamond,
        ),
        K::Assignment => kinds.add_if(operator != Some(Operator::Assign), K::CompoundAssignment),
        K::BinaryExpression => kinds.add_if(true, binary_kind(node, meaning)),
        K::UnaryExpression => {
            kinds.add_if(node.has(Flags::POSTFIX), K::PostfixExpression);
            kinds.add_if(!node.has(Flags::POSTFIX), K::PrefixExpression);
            kinds.add_if(operator == Some(Operator::Not), K::LogicalNot);
            kinds.add_if(operator == Some(Operator::Increment), K::Increment);
            kinds.add_if(operator == Some(Operator::Decrement), K::Decrement);
        }
        _ => {}
    }
}

/// What an assignment, increment or decrement changes.
pub(super) fn changed_operand(node: Node<'_>) -> Option<Node<'_>> {
    match (node.kind(), node.operator()?) {
        (Kind::Assignment, _) => node.child(Role::Left),
        (_, Operator::Increment | Operator::Decrement) => node.child(Role::Value),
        _ => None,
    }
}

fn binary_kind(node: Node<'_>, meaning: &Meaning<'_>) -> K {
    use Operator::*;
    let is_string = || meaning.type_info_of(node).is_some_and(|info| info.simple_name == "String");
    match node.operator() {
        Some(Add) if is_string() => K::StringConcatenation,
        Some(Add | Subtract | Multiply | Divide | Remainder) => K::ArithmeticExpression,
        Some(ShiftLeft | ShiftRight | UnsignedShiftRight) => K::ShiftExpression,
        Some(BitAnd | BitOr | BitXor) => K::BitwiseExpression,
        Some(And) => K::LogicalAnd,
        Some(Or) => K::LogicalOr,
        Some(Equal | NotEqual) => K::EqualityTest,
        Some(Less | LessOrEqual | Greater | GreaterOrEqual) => K::RelationalTest,
        _ => K::BinaryExpression,
    }
}

fn refine_declaration(node: Node<'_>, kinds: &mut KindSet) {
    let modifiers = effective_modifiers(node);
    let is_named_type = kinds.has(K::TypeDeclaration) && !kinds.has(K::AnonymousClass);
    let is_top_level = parent_is(node, Kind::CompilationUnit);
    let is_nested = is_named_type && is_member(node) && !is_top_level;
    kinds.add_if(is_top_level, K::TopLevelType);
    kinds.add_if(is_nested, K::NestedType);
    kinds.add_if(is_nested && kinds.has(K::Class) && !modifiers.has(Flags::STATIC), K::InnerClass);
    kinds.add_if(is_named_type && !is_member(node), K::LocalType);
    kinds.add_if(is_member(node) && is_package_private(modifiers), K::PackagePrivate);
    let is_statement =
        matches!(node.role(), Role::Statement | Role::Then | Role::Else | Role::Body);
    kinds.add_if(is_statement && !kinds.has(K::AnonymousClass), K::DeclarationStatement);
    kinds.add_if(node.role() == Role::Resource, K::ResourceVariable);
    kinds.add_if(node.has(Flags::COMPACT), K::CompactConstructor);
    kinds.add_if(kinds.has(K::Parameter) && parent_is(node, Kind::Lambda), K::LambdaParameter);
    let takes_varargs =
        kinds.has(K::Callable) && node.children().any(|child| child.has(Flags::VARARGS));
    kinds.add_if(node.has(Flags::VARARGS) || takes_varargs, K::Varargs);
}

fn refine_other(node: Node<'_>, kinds: &mut KindSet) {
    match node.kind() {
        Kind::Import => {
            kinds.add_if(node.has(Flags::STATIC), K::StaticImport);
            kinds.add_if(node.has(Flags::ON_DEMAND), K::WildcardImport);
            kinds.add_if(node.has(Flags::MODULE_IMPORT), K::ModuleImport);
        }
        Kind::Block => kinds.add_if(node.children().next().is_none(), K::EmptyBlock),
        Kind::Try => kinds.add_if(node.child(Role::Resource).is_some(), K::TryWithResources),
        Kind::Catch => {
            let caught =
                node.child(Role::Parameter).and_then(|parameter| parameter.child(Role::Type));
            kinds.add_if(
                caught.is_some_and(|caught| caught.kind() == Kind::UnionType),
                K::MultiCatch,
            );
        }
        Kind::Case => {
            kinds.add_if(node.has(Flags::DEFAULT), K::DefaultCase);
            kinds.add_if(node.has(Flags::ARROW), K::ArrowCase);
        }
        _ => {}
    }
}
