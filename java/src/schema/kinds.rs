//! The unary relations of the schema: the kinds of node, each with the kinds that it specializes.

/// A kind of node, as the schema documents it.
pub(crate) struct KindInfo {
    pub(crate) kind: NodeKind,
    pub(crate) name: &'static str,
    pub(crate) parents: &'static [NodeKind],
    pub(crate) group: &'static str,
    pub(crate) doc: &'static str,
}

macro_rules! kinds {
    ($($group:literal { $($kind:ident $name:literal [$($parent:ident),*] $doc:literal)* })*) => {
        /// A unary relation. A node of one kind is also of all that kind's ancestors.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum NodeKind { $($($kind,)*)* }

        /// Every kind, after its parents, in the order of [`NodeKind`].
        pub(crate) const KINDS: &[KindInfo] = &[$($(KindInfo {
            kind: NodeKind::$kind,
            name: $name,
            parents: &[$(NodeKind::$parent),*],
            group: $group,
            doc: $doc,
        },)*)*];
    };
}

kinds! {
    "Files" {
        Node "node" [] "Anything at all."
        File "file" [Node] "A source file."
        PackageDeclaration "package_declaration" [Node] "`package a.b;`"
        Import "import" [Node] "An import of any form."
        StaticImport "static_import" [Import] "`import static a.B.c;`"
        WildcardImport "wildcard_import" [Import] "`import a.*;` and `import static a.B.*;`"
        ModuleImport "module_import" [Import] "`import module a.b;`"
        ModuleDeclaration "module_declaration" [Node] "`module a.b { ... }`"
        ModuleDirective "module_directive" [Node] "A line of a module declaration."
        RequiresDirective "requires_directive" [ModuleDirective] "`requires a.b;`"
        ExportsDirective "exports_directive" [ModuleDirective] "`exports a.b;`"
        OpensDirective "opens_directive" [ModuleDirective] "`opens a.b;`"
        UsesDirective "uses_directive" [ModuleDirective] "`uses a.B;`"
        ProvidesDirective "provides_directive" [ModuleDirective] "`provides a.B with a.C;`"
        Comment "comment" [Node] "A comment of any form."
        LineComment "line_comment" [Comment] "A comment from two slashes to the end of the line."
        BlockComment "block_comment" [Comment] "A delimited comment that is not Javadoc."
        Javadoc "javadoc" [Comment] "A documentation comment, delimited or in lines of three slashes."
    }
    "Declarations and types" {
        Declaration "declaration" [Node] "A declared type, callable, variable or type parameter."
        Type "type" [Node] "A type without its arguments. A declared type is its declaration."
        TypeDeclaration "type_declaration" [Declaration, Type] "A class, interface, enum, record, annotation type or anonymous class."
        Class "class" [TypeDeclaration] "A named class: not an enum, a record or an anonymous class."
        Interface "interface" [TypeDeclaration] "An interface: not an annotation type."
        Enum "enum" [TypeDeclaration] "An enum."
        Record "record" [TypeDeclaration] "A record."
        AnnotationType "annotation_type" [TypeDeclaration] "`@interface A { }`"
        AnonymousClass "anonymous_class" [TypeDeclaration] "The body of `new A() { }` or of an enum constant."
        TopLevelType "top_level_type" [TypeDeclaration] "A type declared directly in a file."
        NestedType "nested_type" [TypeDeclaration] "A type that is a member of another."
        InnerClass "inner_class" [NestedType, Class] "A nested class that is not static."
        LocalType "local_type" [TypeDeclaration] "A named type declared in a block."
        TypeParameter "type_parameter" [Declaration, Type] "The `T` of `class A<T>` or `<T> void f()`, and so the type `T`."
        PrimitiveType "primitive_type" [Type] "`int`, `boolean` and the other six."
        VoidType "void_type" [Type] "`void`"
        NullType "null_type" [Type] "The type of `null`."
        ArrayType "array_type" [Type] "An array type, named like `String[]`."
        Callable "callable" [Declaration] "A method or a constructor."
        Method "method" [Callable] "A method, or an element of an annotation type."
        Constructor "constructor" [Callable] "A constructor."
        CompactConstructor "compact_constructor" [Constructor] "A record's constructor with no parameter list."
        InitializerBlock "initializer_block" [Node] "`static { }` or `{ }` among the members of a type."
        Variable "variable" [Declaration] "A variable of any sort. `int a, b;` declares two."
        Field "field" [Variable] "A field."
        EnumConstant "enum_constant" [Variable] "A constant of an enum."
        RecordComponent "record_component" [Variable] "A component of a record, which also stands for its field."
        Parameter "parameter" [Variable] "A parameter of a method, constructor or lambda."
        LambdaParameter "lambda_parameter" [Parameter] "A parameter of a lambda."
        CatchParameter "catch_parameter" [Variable] "The variable of a catch clause."
        LocalVariable "local_variable" [Variable] "A variable declared in a block, a loop's header or a `try`'s resources."
        ResourceVariable "resource_variable" [LocalVariable] "A variable declared among a `try`'s resources."
        Pattern "pattern" [Node] "A pattern, after `instanceof` or `case`."
        PatternVariable "pattern_variable" [Variable, Pattern] "A type pattern such as `String s`, and the variable that it declares."
        RecordPattern "record_pattern" [Pattern] "`Point(int x, int y)`"
        Annotation "annotation" [Node] "A use of an annotation: `@A`, `@A(1)`."
        AnnotationArgument "annotation_argument" [Node] "`since = \"9\"` in an annotation. A lone value is named `value`."
        TypeReference "type_reference" [Node] "A place where a type is written, the `Math` of `Math.abs(x)` included."
        Wildcard "wildcard" [TypeReference] "`?`, `? extends A` or `? super A`."
        InferredType "inferred_type" [TypeReference] "`var`"
    }
    "Statements" {
        Statement "statement" [Node] "A statement."
        Block "block" [Statement] "Statements in braces, the body of a method included."
        EmptyBlock "empty_block" [Block] "A block with no statement. It may hold comments."
        EmptyStatement "empty_statement" [Statement] "A lone `;`."
        DeclarationStatement "declaration_statement" [Statement] "A local variable or type that stands as a statement. It is the same node."
        ExpressionStatement "expression_statement" [Statement] "An expression and a semicolon."
        IfStatement "if_statement" [Statement] "`if`, with or without `else`."
        Loop "loop" [Statement] "A loop of any form."
        ForLoop "for_loop" [Loop] "`for (;;)`"
        ForEachLoop "foreach_loop" [Loop] "`for (A a : all)`"
        WhileLoop "while_loop" [Loop] "`while (c) ...`"
        DoLoop "do_loop" [Loop] "`do ... while (c);`"
        LabeledStatement "labeled_statement" [Statement] "`outer: ...`, named by its label."
        JumpStatement "jump_statement" [Statement] "`break`, `continue`, `return`, `yield` or `throw`."
        BreakStatement "break_statement" [JumpStatement] "`break`, named by its label if it has one."
        ContinueStatement "continue_statement" [JumpStatement] "`continue`, named by its label if it has one."
        ReturnStatement "return_statement" [JumpStatement] "`return`"
        YieldStatement "yield_statement" [JumpStatement] "`yield`"
        ThrowStatement "throw_statement" [JumpStatement] "`throw`"
        AssertStatement "assert_statement" [Statement] "`assert`"
        SynchronizedStatement "synchronized_statement" [Statement] "`synchronized (lock) { }`"
        TryStatement "try_statement" [Statement] "A `try` of any form."
        TryWithResources "try_with_resources" [TryStatement] "`try (A a = ...) { }`"
        CatchClause "catch_clause" [Node] "`catch (E e) { }`"
        MultiCatch "multi_catch" [CatchClause] "`catch (A | B e) { }`"
        FinallyClause "finally_clause" [Node] "`finally { }`"
        Switch "switch" [Node] "A switch statement or expression."
        SwitchStatement "switch_statement" [Switch, Statement] "A `switch` that stands as a statement."
        SwitchCase "switch_case" [Node] "One `case` or `default`, with the statements up to the next."
        DefaultCase "default_case" [SwitchCase] "`default`, or `case null, default`."
        ArrowCase "arrow_case" [SwitchCase] "A case with `->`."
    }
    "Expressions" {
        Expression "expression" [Node] "An expression. Parentheses are not nodes."
        Literal "literal" [Expression] "A number, boolean, character, string or `null`."
        NumberLiteral "number_literal" [Literal] "A number. As in javac, the sign of `-1` is part of a decimal integer."
        IntegerLiteral "integer_literal" [NumberLiteral] "An `int` or `long` literal."
        FloatingLiteral "floating_literal" [NumberLiteral] "A `float` or `double` literal."
        BooleanLiteral "boolean_literal" [Literal] "`true` or `false`."
        CharLiteral "char_literal" [Literal] "`'a'`"
        StringLiteral "string_literal" [Literal] "A string in quotes, or a text block."
        TextBlock "text_block" [StringLiteral] "A string in three quotes."
        NullLiteral "null_literal" [Literal] "`null`"
        ClassLiteral "class_literal" [Expression] "`String.class`"
        VariableAccess "variable_access" [Expression] "A use of a variable: `x`, `this.x`, `a.length`."
        FieldAccess "field_access" [VariableAccess] "A use of a field or enum constant, qualified or not."
        VariableRead "variable_read" [VariableAccess] "Any use but the left of `=`."
        VariableWrite "variable_write" [VariableAccess] "A use that is assigned, incremented or decremented."
        ArrayAccess "array_access" [Expression] "`a[i]`"
        ThisExpression "this_expression" [Expression] "`this` or `A.this`."
        SuperExpression "super_expression" [Expression] "The `super` of `super.f()`."
        Call "call" [Expression] "Anything that runs a method or a constructor."
        MethodCall "method_call" [Call] "`f(x)` or `a.f(x)`."
        ConstructorCall "constructor_call" [Call] "`this(...)` or `super(...)`, named `this` or `super`."
        ObjectCreation "object_creation" [Call] "`new A(...)`, named `A`."
        ArrayCreation "array_creation" [Expression] "`new int[n]` or `new int[] { }`."
        ArrayInitializer "array_initializer" [Expression] "`{ 1, 2 }`"
        Assignment "assignment" [Expression] "`=`, or a compound assignment. A declaration's initializer is not one."
        CompoundAssignment "compound_assignment" [Assignment] "`+=`, `<<=` and the like."
        BinaryExpression "binary_expression" [Expression] "An operator between two operands, other than an assignment."
        ArithmeticExpression "arithmetic_expression" [BinaryExpression] "`+`, `-`, `*`, `/` or `%` on numbers."
        StringConcatenation "string_concatenation" [BinaryExpression] "`+` on strings."
        Comparison "comparison" [BinaryExpression] "`==`, `!=`, `<`, `<=`, `>` or `>=`."
        EqualityTest "equality_test" [Comparison] "`==` or `!=`."
        RelationalTest "relational_test" [Comparison] "`<`, `<=`, `>` or `>=`."
        LogicalExpression "logical_expression" [BinaryExpression] "`&&` or `||`."
        LogicalAnd "logical_and" [LogicalExpression] "`&&`"
        LogicalOr "logical_or" [LogicalExpression] "`||`"
        BitwiseExpression "bitwise_expression" [BinaryExpression] "`&`, `|` or `^`."
        ShiftExpression "shift_expression" [BinaryExpression] "`<<`, `>>` or `>>>`."
        UnaryExpression "unary_expression" [Expression] "`+`, `-`, `~`, `!`, `++` or `--` on one operand."
        PrefixExpression "prefix_expression" [UnaryExpression] "An operator before its operand."
        PostfixExpression "postfix_expression" [UnaryExpression] "`x++` or `x--`."
        LogicalNot "logical_not" [PrefixExpression] "`!x`"
        Increment "increment" [UnaryExpression] "`x++` or `++x`."
        Decrement "decrement" [UnaryExpression] "`x--` or `--x`."
        Cast "cast" [Expression] "`(A) x`. Its type is `A`, and its operand is `x`."
        InstanceOf "instanceof_expression" [Expression] "`x instanceof A`, with or without a pattern."
        ConditionalExpression "conditional_expression" [Expression] "`c ? a : b`"
        SwitchExpression "switch_expression" [Switch, Expression] "A `switch` that gives a value."
        Lambda "lambda" [Expression] "`x -> ...`"
        MethodReference "method_reference" [Expression] "`A::f`, or `A::new`, which is named `new`."
    }
    "Marks" {
        PackagePrivate "package_private" [Declaration] "A type or member that is neither public, protected nor private."
        Varargs "varargs" [Declaration] "A parameter with `...`, and the callable that has it."
        Parenthesized "parenthesized" [Expression] "An expression written in parentheses that its statement does not require."
        Diamond "diamond" [ObjectCreation] "`new A<>()`"
        Library "library" [Node] "What has no place in the sources: a declaration from a class file or one that the compiler supplies, or a primitive, array or unresolved type."
        Unresolved "unresolved" [Node] "A name, call or type whose declaration was not found. It keeps its written name."
    }
}
