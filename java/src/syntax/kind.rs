//! The kinds of syntax nodes, and the roles in which a parent holds its children.

/// What a node is. Each kind lists its children's [`Role`]s in the order in which they come:
/// `?` is optional and `*` is any number. In broken code any child may be absent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    /// The root: `Package?`, `Import*`, `Member*` (types, or a module).
    CompilationUnit,
    /// Named by its dotted name: `Annotation*`.
    Package,
    /// Named by its dotted name without `.*`. May be `STATIC`, `ON_DEMAND` or `MODULE_IMPORT`.
    Import,
    /// Named by its dotted name: `Annotation*`, `Member*`.
    Module,
    /// Named by the module that is required.
    Requires,
    /// Named by the package.
    Exports,
    /// Named by the package.
    Opens,
    /// `Type`.
    Uses,
    /// `Type`, then the providers as `Argument*`.
    Provides,

    /// `Annotation*`, `TypeParameter*`, `Extends?`, `Implements*`, `Permits*`, `Member*`.
    /// The class around top-level methods, fields and statements is `IMPLICIT` and has no name.
    Class,
    /// `Annotation*`, `TypeParameter*`, `Extends*`, `Permits*`, `Member*`.
    Interface,
    /// `Annotation*`, `Implements*`, `Member*` (constants first).
    Enum,
    /// `Annotation*`, `TypeParameter*`, `Parameter*` (its components), `Implements*`, `Member*`.
    Record,
    /// `Annotation*`, `Member*`.
    AnnotationType,
    /// The `Body` of a [`Kind::New`] or a [`Kind::EnumConstant`]: `Member*`.
    AnonymousClass,
    /// `Annotation*`, `Argument*`, `Body?`.
    EnumConstant,
    /// `Annotation*`, `Type`, `Initializer?`. Each variable of `int a, b[];` is a node with its
    /// own whole type; what the later ones repeat is `IMPLICIT`.
    Field,
    /// `Annotation*`, `TypeParameter*`, `Type` (the result), `Parameter*`, `Throws*`, `Body?`,
    /// and `Initializer?` for the default of an annotation's element.
    Method,
    /// `Annotation*`, `TypeParameter*`, `Parameter*`, `Throws*`, `Body`. May be `COMPACT`.
    Constructor,
    /// `Body`. May be `STATIC`. The one around a sketch's top-level statements is `IMPLICIT`.
    Initializer,
    /// `Annotation*`, `Bound*`.
    TypeParameter,
    /// Of a method, constructor, lambda or catch clause: `Annotation*`, `Type?`. A `VARARGS`
    /// parameter has an array type. A lambda's parameter may have no type, or `var`.
    Parameter,
    /// `Annotation*`, `Type`. May be `VARARGS`.
    RecordComponent,
    /// Like [`Kind::Field`]. It stands directly where a statement does, and as the `Init` of a
    /// `for`, the `Variable` of an enhanced `for` and the `Resource` of a `try`.
    LocalVariable,
    /// A type pattern, which declares its variable: `Annotation*`, `Type?` (none for `_`).
    PatternVariable,
    /// `Type`, `Pattern*`.
    RecordPattern,
    /// `Type`, `Argument*` (each an [`Kind::AnnotationArgument`]).
    Annotation,
    /// Named by the element, `value` if none is written: `Value`, an expression, an
    /// [`Kind::ArrayInitializer`] or an annotation.
    AnnotationArgument,

    /// Named `int`, `boolean` and so on, or `void`: `Annotation*`.
    PrimitiveType,
    /// Named by its last identifier: `Qualifier?`, `Annotation*`, `TypeArgument*`. The qualifier
    /// is a `ClassType` too, even where it turns out to be a package. May be `DIAMOND`.
    ClassType,
    /// One dimension: `Type` (the component).
    ArrayType,
    /// `Annotation*`, and `Extends?` or `SuperBound?`.
    Wildcard,
    /// The types of a multi-catch: `Type*`.
    UnionType,
    /// The types of a cast to `A & B`: `Type*`.
    IntersectionType,
    /// `var`.
    InferredType,

    /// `Statement*`, among them local variables and local types.
    Block,
    /// `;`.
    EmptyStatement,
    /// `Value`.
    ExpressionStatement,
    /// `Condition`, `Then`, `Else?`.
    If,
    /// `Condition`, `Body`.
    While,
    /// `Body`, `Condition`.
    Do,
    /// `Init*` (variables or expressions), `Condition?`, `Update*`, `Body`.
    For,
    /// `Variable`, `Value`, `Body`.
    ForEach,
    /// Named by its label: `Body`.
    Labeled,
    /// Named by its label, if any.
    Break,
    /// Named by its label, if any.
    Continue,
    /// `Value?`.
    Return,
    /// `Value`.
    Yield,
    /// `Value`.
    Throw,
    /// `Condition`, `Value?` (the message).
    Assert,
    /// `Value` (the lock), `Body`.
    Synchronized,
    /// `Resource*` (variables or expressions), `Body`, `Catch*`, `Finally?`.
    Try,
    /// `Parameter`, `Body`.
    Catch,
    /// `Body`.
    Finally,
    /// `Value` (the selector), `Case*`.
    SwitchStatement,
    /// One `case` or `default`: `Label*` (constants or patterns), `Condition?` (the guard),
    /// `Statement*`. It is `DEFAULT` for `default` and `case null, default`. An `ARROW` case
    /// has one statement: a block, a `throw`, or an expression statement, whose expression is
    /// the result where the switch is an expression.
    Case,

    /// `Value` (the selector), `Case*`.
    SwitchExpression,
    /// This and the other literals have a [`super::Node::literal`].
    IntLiteral,
    LongLiteral,
    FloatLiteral,
    DoubleLiteral,
    BooleanLiteral,
    CharLiteral,
    /// May be a `TEXT_BLOCK`.
    StringLiteral,
    NullLiteral,
    /// `Type`.
    ClassLiteral,
    /// A simple name where an expression stands: a variable or, as a qualifier, a type or package.
    Identifier,
    /// Named by what follows the dot: `Qualifier`. It may turn out to be a type or a package.
    FieldAccess,
    /// `Qualifier?`, a [`Kind::ClassType`].
    This,
    /// The qualifier of a call, field access or method reference: `Qualifier?`, a `ClassType`.
    Super,
    /// Named by the method: `Qualifier?`, `TypeArgument*`, `Argument*`.
    MethodCall,
    /// Named `this` or `super`: `Qualifier?`, `TypeArgument*`, `Argument*`.
    ConstructorCall,
    /// `Qualifier?`, `TypeArgument*` (the constructor's), `Type`, `Argument*`, `Body?`.
    New,
    /// `Type` (the whole array type), `Dimension*`, `Initializer?`.
    NewArray,
    /// `Element*`.
    ArrayInitializer,
    /// `Qualifier` (the array), `Index`.
    ArrayAccess,
    /// Has an operator: `Left`, `Right`.
    Assignment,
    /// Has an operator: `Left`, `Right`.
    Binary,
    /// Has an operator and may be `POSTFIX`: `Value`.
    Unary,
    /// `Type`, `Value`.
    Cast,
    /// `Value`, and `Type` or `Pattern`.
    InstanceOf,
    /// `Condition`, `Then`, `Else`.
    Conditional,
    /// `Parameter*`, `Body` (a block or an expression).
    Lambda,
    /// Named by the method, or `new`: `Qualifier`, `TypeArgument*`. A qualifier that is a plain
    /// dotted name is an expression (`Identifier`, `FieldAccess`); `int[]` and `A<B>` are types.
    MethodReference,

    /// Named `//`, `/*` or `/**`, with its text as the [`super::Node::literal`]. Comments are
    /// numbered after all code and are nobody's children: see [`super::Tree::comments`].
    Comment,
}

impl Kind {
    /// Classes, interfaces, enums, records, annotation types and anonymous classes.
    #[inline]
    pub(crate) fn is_type_declaration(self) -> bool {
        self.within(Kind::Class, Kind::AnonymousClass)
    }

    /// A type as it is written.
    #[inline]
    pub(crate) fn is_type(self) -> bool {
        self.within(Kind::PrimitiveType, Kind::InferredType)
    }

    #[inline]
    pub(crate) fn is_expression(self) -> bool {
        self.within(Kind::SwitchExpression, Kind::MethodReference)
    }

    #[inline]
    pub(crate) fn is_literal(self) -> bool {
        self.within(Kind::IntLiteral, Kind::NullLiteral)
    }

    #[inline]
    fn within(self, first: Kind, last: Kind) -> bool {
        (first as u8..=last as u8).contains(&(self as u8))
    }
}

/// What a node is to its parent. [`Kind`] says which roles each kind of parent has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    /// Of the root and of comments.
    None,
    Package,
    Import,
    Member,
    Annotation,
    TypeParameter,
    Bound,
    SuperBound,
    Extends,
    Implements,
    Permits,
    Throws,
    Type,
    TypeArgument,
    Parameter,
    Initializer,
    Body,
    Statement,
    Condition,
    Then,
    Else,
    Init,
    Update,
    Variable,
    Resource,
    Catch,
    Finally,
    Case,
    Label,
    Pattern,
    Value,
    Qualifier,
    Argument,
    Dimension,
    Element,
    Index,
    Left,
    Right,
}
