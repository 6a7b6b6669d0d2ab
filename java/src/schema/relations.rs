//! The relations of the schema that join nodes to each other and to their attributes.

use super::kinds::NodeKind::{self, *};
use Domain::{Nodes, Number, Text};

/// What a column holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Domain {
    /// Nodes, each of one of these kinds.
    Nodes(&'static [NodeKind]),
    Number,
    Text,
}

/// A relation, as the schema documents it.
pub(crate) struct RelationInfo {
    pub(crate) relation: Relation,
    pub(crate) name: &'static str,
    pub(crate) columns: &'static [(&'static str, Domain)],
    /// Whether the first column determines the others.
    pub(crate) keyed: bool,
    /// The relation that holds all of this one's pairs of nodes, and more.
    pub(crate) general: Option<Relation>,
    pub(crate) group: &'static str,
    pub(crate) doc: &'static str,
}

macro_rules! domain {
    ([$($kind:ident)|*]) => { Nodes(&[$($kind),*]) };
    ($other:ident) => { $other };
}

macro_rules! relations {
    (@keyed one) => { true };
    (@keyed many) => { false };
    (@general) => { None };
    (@general $general:ident) => { Some(Relation::$general) };
    ($($group:literal { $(
        $relation:ident $name:literal ($($column:literal $domain:tt),*) $count:ident $(in $general:ident)? $doc:literal
    )* })*) => {
        /// A relation of two or more columns.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Relation { $($($relation,)*)* }

        /// Every relation, in the order of [`Relation`].
        pub(crate) const RELATIONS: &[RelationInfo] = &[$($(RelationInfo {
            relation: Relation::$relation,
            name: $name,
            columns: &[$(($column, domain!($domain))),*],
            keyed: relations!(@keyed $count),
            general: relations!(@general $($general)?),
            group: $group,
            doc: $doc,
        },)*)*];
    };
}

relations! {
    "Places" {
        Location "location" ("node" [Node], "kind" Text, "line" Number, "column" Number, "end_line" Number, "end_column" Number) one
            "A node's main kind, where it starts, and the place just after it. Lines and columns count from 1, and columns count characters."
        NameLocation "name_location" ("node" [Declaration | MethodCall | MethodReference], "line" Number, "column" Number) one
            "Where the name of a declaration or of a called method is written."
        InFile "in_file" ("node" [Node], "file" [File]) one "The file that holds a node."
        HasPath "has_path" ("file" [File], "path" Text) one "A file's path, as it was given."
        HasLineCount "has_line_count" ("node" [File | TypeDeclaration | Callable | Lambda | Block], "lines" Number) one
            "The number of lines from a node's first to its last."
    }
    "Nesting" {
        LastDescendant "last_descendant" ("node" [Node], "last" [Node]) one
            "The last node inside a node that has any. `x` is inside `node` when `node < x` and `x <= last`."
        HasChild "has_child" ("parent" [Node], "child" [Node]) many "The nodes directly inside a node, comments included."
        EnclosingStatement "enclosing_statement" ("expression" [Expression], "statement" [Statement]) one
            "The nearest statement around an expression, within its type."
        EnclosingCallable "enclosing_callable" ("node" [Node], "callable" [Callable]) one
            "The nearest method or constructor around a node, through lambdas but not out of a type's body."
        EnclosingType "enclosing_type" ("node" [Node], "type" [TypeDeclaration]) one "The nearest type declaration around a node."
    }
    "Names and values" {
        HasName "has_name" ("node" [Node], "name" Text) one
            "The simple name that a node declares or uses: of a declaration, type, call, variable access, annotation, import, label or type reference."
        HasLetterCase "has_letter_case" ("declaration" [Declaration], "case" Text) one
            "How the sources spell a declared name: `upper` for `MAX_SIZE`, `lower` for `max_size`, `camel` for `maxSize` and `pascal` for `MaxSize`."
        HasQualifiedName "has_qualified_name" ("node" [Type | Callable | Variable | Import], "name" Text) one
            "`java.util.Map.Entry` for a type, `java.lang.String.trim` for a member, and for an import what is written, `.*` included."
        InPackage "in_package" ("node" [File | Type], "package" Text) one "The package of a file or a type, unless it is the unnamed one."
        HasSignature "has_signature" ("callable" [Callable], "signature" Text) one "The name and the simple names of the parameters' types: `indexOf(String, int)`."
        HasModifier "has_modifier" ("node" [Declaration | InitializerBlock | ModuleDirective], "modifier" Text) many
            "The modifiers in effect, written or not: an interface's field is `public`, `static` and `final`."
        HasImplicitModifier "has_implicit_modifier" ("declaration" [Declaration], "modifier" Text) many "The modifiers that are in effect without being written."
        HasOperator "has_operator" ("expression" [UnaryExpression | BinaryExpression | Assignment], "operator" Text) one "The operator as written: `==`, `+=`, `++`."
        HasValue "has_value" ("literal" [Literal], "value" Text) one
            "A string or character without quotes and with its escapes decoded, an integer in decimal, and any other literal as written."
        HasNumber "has_number" ("literal" [IntegerLiteral], "value" Number) one "The value of an integer literal, if it fits in 32 bits."
        HasRadix "has_radix" ("literal" [IntegerLiteral], "radix" Number) one "The base that an integer literal is written in: 2, 8, 10 or 16."
        HasText "has_text" ("comment" [Comment], "text" Text) one "A comment's text, without its delimiters and the stars that start its lines."
        HasTag "has_tag" ("javadoc" [Javadoc], "tag" Text) many "The block and inline tags of a documentation comment, without the `@`."
    }
    "Types" {
        HasType "has_type" ("node" [Variable | Expression | TypeReference | Annotation | RecordPattern], "type" [Type]) many
            "The type of a variable, the static type of an expression, and the type that is meant where one is written. Only `A | B` and `A & B` give several."
        HasReturnType "has_return_type" ("method" [Method], "type" [Type]) one "The type of a method's result, which may be `void`."
        HasTypeArgument "has_type_argument" ("node" [Variable | Expression | TypeReference | Method], "type" [Type]) many
            "The arguments of a node's type or return type: `String` for a `List<String>`. A wildcard counts as its bound."
        TypeArgumentAt "type_argument_at" ("node" [Variable | Expression | TypeReference | Method], "position" Number, "type" [Type]) many in HasTypeArgument
            "The same with positions, from 0."
        HasGenericType "has_generic_type" ("node" [Variable | Expression | TypeReference | Method], "text" Text) one
            "A node's type or return type in full, if it has arguments: `Map<String, List<? extends T>>`."
        HasComponentType "has_component_type" ("array" [ArrayType], "component" [Type]) one "`int[]` for `int[][]`, and `int` for `int[]`."
        SubtypeOf "subtype_of" ("subtype" [Type], "supertype" [Type]) many
            "All proper supertypes of a declared type or a type parameter, `Object` included."
        DirectSubtypeOf "direct_subtype_of" ("subtype" [TypeDeclaration], "supertype" [Type]) many in SubtypeOf "What a type extends or implements."
        Extends "extends" ("subtype" [TypeDeclaration], "supertype" [Type]) many in DirectSubtypeOf
            "The superclass of a class or the superinterfaces of an interface, but not the implied `Object`, `Enum` or `Record`."
        Implements "implements" ("type" [TypeDeclaration], "interface" [Type]) many in DirectSubtypeOf "The interfaces that a class, enum, record or anonymous class names."
        Permits "permits" ("type" [TypeDeclaration], "subtype" [Type]) many "The types after `permits`."
        HasBound "has_bound" ("node" [TypeParameter | Wildcard], "bound" [Type]) many "The types after `extends` in a type parameter or wildcard."
        HasLowerBound "has_lower_bound" ("wildcard" [Wildcard], "bound" [Type]) one "The type after `? super`."
        Throws "throws" ("callable" [Callable], "type" [Type]) many "The types after `throws`."
        Catches "catches" ("clause" [CatchClause], "type" [Type]) many "The types that a catch clause names."
        TestsType "tests_type" ("test" [InstanceOf], "type" [Type]) one "The type after `instanceof`."
        HasTypeReference "has_type_reference" ("node" [Node], "reference" [TypeReference]) many in HasChild "The types written directly in a node."
    }
    "Bindings" {
        RefersTo "refers_to" ("use" [Expression | EnumConstant | TypeReference | Annotation | Import], "declaration" [Declaration]) one "The declaration behind a name of any sort."
        Accesses "accesses" ("access" [VariableAccess], "variable" [Variable]) one in RefersTo "The variable that is used."
        Invokes "invokes" ("call" [Call | MethodReference | EnumConstant], "callable" [Callable]) one in RefersTo
            "The method or constructor that the compiler binds, whichever override runs."
        Assigns "assigns" ("expression" [Assignment | UnaryExpression], "variable" [Variable]) one "The variable that an assignment, increment or decrement changes."
        Calls "calls" ("caller" [Callable], "callee" [Callable]) many "The callables that are invoked by the calls in a callable and in its lambdas."
        Overrides "overrides" ("method" [Method], "overridden" [Method]) many "Every method that a method of the sources overrides or implements, directly or not."
        Returns "returns" ("callable" [Method | Lambda], "expression" [Expression]) many "The values of a method's or lambda's own `return`s, and a lambda's body if it is an expression."
        JumpsTo "jumps_to" ("jump" [BreakStatement | ContinueStatement | YieldStatement], "target" [Statement | SwitchExpression]) one
            "The loop, switch or other statement that is left or continued. For a label, the statement under it."
    }
    "Parts of declarations" {
        HasMember "has_member" ("type" [TypeDeclaration], "member" [Declaration | InitializerBlock]) many
            "The fields, callables, nested types, constants, components and initializers that a type itself declares."
        HasParameter "has_parameter" ("owner" [Callable | Lambda | CatchClause], "parameter" [Parameter | CatchParameter]) many in HasChild "The parameters of a callable, lambda or catch clause."
        ParameterAt "parameter_at" ("owner" [Callable | Lambda], "position" Number, "parameter" [Parameter]) many in HasParameter "The same with positions, from 0."
        ParameterTypeAt "parameter_type_at" ("callable" [Callable], "position" Number, "type" [Type]) many
            "The types of a callable's parameters, from 0. A library's callables have these, but no parameter nodes."
        HasTypeParameter "has_type_parameter" ("owner" [TypeDeclaration | Callable], "parameter" [TypeParameter]) many in HasChild "The type parameters of a generic declaration."
        HasAnnotation "has_annotation" ("node" [Declaration | TypeReference | PackageDeclaration | ModuleDeclaration], "annotation" [Annotation]) many "The annotations written on a node."
        HasJavadoc "has_javadoc" ("node" [Declaration | PackageDeclaration | ModuleDeclaration], "javadoc" [Javadoc]) one "The documentation comment of a declaration."
        HasInitializer "has_initializer" ("node" [Variable | ArrayCreation | Method], "value" [Expression | Annotation]) one in HasChild
            "What follows a variable's `=`, the braces of an array creation, or the default of an annotation's element."
        HasBody "has_body" ("owner" [Callable | InitializerBlock | Lambda | Statement | CatchClause | FinallyClause], "body" [Statement | Expression]) one in HasChild
            "The body of a callable, initializer, lambda, loop, `try`, `catch`, `finally`, `synchronized` or label."
        HasAnonymousClass "has_anonymous_class" ("creation" [ObjectCreation | EnumConstant], "class" [AnonymousClass]) one in HasChild "The class body after `new A()` or an enum constant."
    }
    "Parts of statements" {
        HasStatement "has_statement" ("owner" [Block | SwitchCase], "statement" [Statement]) many in HasChild "The statements directly in a block or case."
        StatementAt "statement_at" ("owner" [Block | SwitchCase], "position" Number, "statement" [Statement]) many in HasStatement "The same with positions, from 0."
        HasLastStatement "has_last_statement" ("owner" [Block | SwitchCase], "statement" [Statement]) one in HasStatement "The last of them."
        NextStatement "next_statement" ("statement" [Statement], "next" [Statement]) one "The statement that follows in the same block or case."
        HasExpression "has_expression" ("node" [ExpressionStatement | ReturnStatement | ThrowStatement | YieldStatement | ArrowCase | AnnotationArgument], "expression" [Expression | Annotation]) one in HasChild
            "What is evaluated, returned, thrown or yielded, the value after `->` in a switch expression, and the value of an annotation's argument."
        HasCondition "has_condition" ("node" [IfStatement | Loop | AssertStatement | ConditionalExpression | SwitchCase], "condition" [Expression]) one in HasChild
            "The condition of an `if`, loop, `assert` or `?:`, and the guard of a case."
        HasBranch "has_branch" ("node" [IfStatement | ConditionalExpression], "branch" [Statement | Expression]) many in HasChild "Either branch."
        HasThen "has_then" ("node" [IfStatement | ConditionalExpression], "branch" [Statement | Expression]) one in HasBranch "The branch for a true condition."
        HasElse "has_else" ("node" [IfStatement | ConditionalExpression], "branch" [Statement | Expression]) one in HasBranch "The branch for a false condition."
        HasLoopInit "has_loop_init" ("loop" [ForLoop], "init" [LocalVariable | Expression]) many in HasChild "What stands before the first semicolon of a `for`."
        HasLoopUpdate "has_loop_update" ("loop" [ForLoop], "update" [Expression]) many in HasChild "What stands after the second semicolon of a `for`."
        HasLoopVariable "has_loop_variable" ("loop" [ForLoop | ForEachLoop], "variable" [LocalVariable]) many in HasChild "The variables that a loop's header declares."
        HasIterable "has_iterable" ("loop" [ForEachLoop], "iterable" [Expression]) one in HasChild "The array or `Iterable` after the colon."
        HasMessage "has_message" ("assert" [AssertStatement], "message" [Expression]) one in HasChild "What follows the colon of an `assert`."
        HasLock "has_lock" ("statement" [SynchronizedStatement], "lock" [Expression]) one in HasChild "The object that is locked."
        HasResource "has_resource" ("try" [TryWithResources], "resource" [ResourceVariable | Expression]) many in HasChild "What a `try` closes."
        HasCatch "has_catch" ("try" [TryStatement], "clause" [CatchClause]) many in HasChild "The catch clauses of a `try`."
        HasFinally "has_finally" ("try" [TryStatement], "clause" [FinallyClause]) one in HasChild "The finally clause of a `try`."
        HasSelector "has_selector" ("switch" [Switch], "selector" [Expression]) one in HasChild "The value that is switched on."
        HasCase "has_case" ("switch" [Switch], "case" [SwitchCase]) many in HasChild "The cases of a switch, `default` included."
        NextCase "next_case" ("case" [SwitchCase], "next" [SwitchCase]) one "The case that follows in the same switch."
        HasCaseLabel "has_case_label" ("case" [SwitchCase], "label" [Expression | Pattern]) many in HasChild "The constants or patterns after `case`."
    }
    "Parts of expressions" {
        HasOperand "has_operand" ("expression" [UnaryExpression | BinaryExpression | Assignment | Cast | InstanceOf], "operand" [Expression]) many in HasChild
            "Any operand of an operator, and the value that is cast or tested."
        HasLeftOperand "has_left_operand" ("expression" [BinaryExpression | Assignment], "operand" [Expression]) one in HasOperand "The left operand, which an assignment changes."
        HasRightOperand "has_right_operand" ("expression" [BinaryExpression | Assignment], "operand" [Expression]) one in HasOperand "The right operand."
        HasReceiver "has_receiver" ("expression" [Call | FieldAccess | MethodReference | ThisExpression | SuperExpression], "receiver" [Expression | TypeReference]) one in HasChild
            "What stands before the dot or `::`: an expression, or a type for a static member."
        HasArgument "has_argument" ("call" [Call | EnumConstant | Annotation], "argument" [Expression | AnnotationArgument]) many in HasChild "The arguments of a call, enum constant or annotation."
        ArgumentAt "argument_at" ("call" [Call | EnumConstant], "position" Number, "argument" [Expression]) many in HasArgument "The same with positions, from 0."
        HasArray "has_array" ("access" [ArrayAccess], "array" [Expression]) one in HasChild "The `a` of `a[i]`."
        HasIndex "has_index" ("access" [ArrayAccess], "index" [Expression]) one in HasChild "The `i` of `a[i]`."
        HasDimension "has_dimension" ("creation" [ArrayCreation], "size" [Expression]) many in HasChild "The sizes in `new int[m][n]`."
        HasElement "has_element" ("initializer" [ArrayInitializer], "element" [Expression | Annotation]) many in HasChild "The values in braces."
        HasPattern "has_pattern" ("node" [InstanceOf | RecordPattern], "pattern" [Pattern]) many in HasChild "The pattern after `instanceof`, and those inside a record pattern."
    }
}
