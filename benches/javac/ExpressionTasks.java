import com.sun.source.tree.*;
import com.sun.source.tree.Tree.Kind;
import com.sun.source.util.TreePath;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;

/** The fresh tasks that look for expressions. */
final class ExpressionTasks extends Judge {
    ExpressionTasks(Corpus corpus) {
        super(corpus);
    }

    @Override
    void define() {
        calls();
        creations();
        arithmetic();
        tests();
        assignments();
        functions();
        castsAndChoices();
        literalsAndArrays();
    }

    private void calls() {
        task("equals-on-literal", MethodInvocationTree.class, (c, p) -> Verdict.when(calls(p, "equals") && is(bare(receiver(c)), Kind.STRING_LITERAL)));
        task("length-on-string", MethodInvocationTree.class, (c, p) -> Verdict.when(calls(p, "length") && owner(p).equals("String"), receiver(c) != null));
        task("super-method-call", MethodInvocationTree.class, (c, p) -> Verdict.when(
                c.getMethodSelect().toString().matches("(\\w+\\.)*super(\\.\\w+)?"), isWord(receiver(c), "super")));
        task("call-to-deprecated", MethodInvocationTree.class, (c, p) -> Verdict.when(
                element(p) != null && corpus.elements.isDeprecated(element(p)), isMethodCall(p)));
        task("long-call", MethodInvocationTree.class, (c, p) -> Verdict.when(c.getArguments().size() > 6, isMethodCall(p)));
        task("null-argument", ExpressionTree.class, (e, p) -> e instanceof NewClassTree n ? Verdict.when(n.getArguments().stream().anyMatch(Judge::isNull), false)
                : Verdict.when(e instanceof MethodInvocationTree c && c.getArguments().stream().anyMatch(Judge::isNull), isMethodCall(p)));
        task("arraycopy-in-loop", MethodInvocationTree.class, (c, p) -> calls(p, "arraycopy") ? insideLoop(p) : Verdict.NO);
        task("notify-outside-synchronized", MethodInvocationTree.class, (c, p) -> !calls(p, "notifyAll") ? Verdict.NO
                : inside(p, (up, child) -> up instanceof SynchronizedTree).not());
        task("unlock-outside-finally", MethodInvocationTree.class, (c, p) -> !calls(p, "unlock") ? Verdict.NO
                : inside(p, (up, child) -> up instanceof TryTree t && t.getFinallyBlock() == child).not().cap(c.getArguments().isEmpty()));
        task("call-on-field", MethodInvocationTree.class, (c, p) -> Verdict.when(isFieldWith(p, receiver(c), Modifier.STATIC)
                || receiver(c) != null && isKind(element(p, receiver(c)), ElementKind.ENUM_CONSTANT), isFieldWith(p, receiver(c), Modifier.STATIC)));
        task("chained-call", MethodInvocationTree.class, (c, p) -> Verdict.when(is(bare(receiver(c)), Kind.METHOD_INVOCATION)));
        task("static-call", MethodInvocationTree.class, (c, p) -> Verdict.when(isMethodCall(p) && owner(p).equals("Math"), receiver(c) != null));
        task("ignored-return", MethodInvocationTree.class, (c, p) -> Verdict.when(
                calls(p, "delete") && parent(p) instanceof ExpressionStatementTree, c.getArguments().isEmpty()));
        task("super-with-arguments", MethodInvocationTree.class, (c, p) -> Verdict.when(isWord(c.getMethodSelect(), "super") && !c.getArguments().isEmpty()));
        task("println-on-err", MethodInvocationTree.class, (c, p) -> Verdict.when(c.getMethodSelect().toString().endsWith("System.err.println")));
        task("sleep-or-wait", MethodInvocationTree.class, (c, p) -> Verdict.when(calls(p, "wait") || calls(p, "sleep")));
    }

    private void creations() {
        task("new-thread", NewClassTree.class, (n, p) -> Verdict.when(inherits(type(p, n), "Thread"), creates(p, n, "Thread") && n.getClassBody() == null));
        task("stringbuilder-in-loop", NewClassTree.class, (n, p) -> creates(p, n, "StringBuilder") ? insideLoop(p) : Verdict.NO);
        task("anonymous-action", NewClassTree.class, (n, p) -> Verdict.when(n.getClassBody() != null && inherits(type(p, n), "PrivilegedAction")));
        task("new-byte-array", NewArrayTree.class, (n, p) -> Verdict.when(
                typeName(p, n).startsWith("byte[]"), typeName(p, n).equals("byte[]") && n.getType() != null));
        task("boxed-constructor", NewClassTree.class, (n, p) -> Verdict.when(typeName(p, n).matches("Integer|Long|Boolean")));
        task("two-dimensional", NewArrayTree.class, (n, p) -> Verdict.when(typeName(p, n).endsWith("[][]"), n.getType() != null));
        task("diamond", NewClassTree.class, (n, p) -> Verdict.when(n.getIdentifier() instanceof ParameterizedTypeTree t && t.getTypeArguments().isEmpty()));
        task("anonymous-with-methods", NewClassTree.class, (n, p) -> Verdict.when(
                n.getClassBody() != null && methods(n.getClassBody(), p).count() > 1, !is(parent(p), Kind.VARIABLE) || !isField(p.getParentPath())));
        task("big-initializer", NewArrayTree.class, (n, p) -> Verdict.when(n.getInitializers() != null && n.getInitializers().size() > 100));
        task("zero-length-array", NewArrayTree.class, (n, p) -> Verdict.when(
                n.getInitializers() == null ? n.getDimensions().stream().anyMatch(d -> isLiteral(d, 0)) : n.getInitializers().isEmpty(), n.getInitializers() == null));
    }

    private void arithmetic() {
        task("modulo-by-literal", ExpressionTree.class, (e, p) -> e instanceof CompoundAssignmentTree a
                ? Verdict.when(is(a, Kind.REMAINDER_ASSIGNMENT) && bare(a.getExpression()) instanceof LiteralTree, false)
                : Verdict.when(e instanceof BinaryTree b && is(b, Kind.REMAINDER) && bare(b.getRightOperand()) instanceof LiteralTree));
        task("shift-long", ExpressionTree.class, (e, p) -> Verdict.when(
                is(e, Kind.LEFT_SHIFT, Kind.LEFT_SHIFT_ASSIGNMENT) && typeName(p, e).equals("long"), e instanceof BinaryTree));
        task("unsigned-shift", ExpressionTree.class, (e, p) -> Verdict.when(
                is(e, Kind.UNSIGNED_RIGHT_SHIFT, Kind.UNSIGNED_RIGHT_SHIFT_ASSIGNMENT), e instanceof BinaryTree));
        task("long-multiplication", ExpressionTree.class, (e, p) -> Verdict.when(
                is(e, Kind.MULTIPLY, Kind.MULTIPLY_ASSIGNMENT) && typeName(p, e).equals("long"), e instanceof BinaryTree));
        task("bitand-in-if", BinaryTree.class, (b, p) -> !is(b, Kind.AND) ? Verdict.NO
                : inside(p, (up, child) -> up instanceof IfTree i && i.getCondition() == child).cap(!typeName(p, b).equals("boolean")));
        task("concat-in-throw", BinaryTree.class, (b, p) -> is(b, Kind.PLUS) && typeName(p, b).equals("String")
                ? inside(p, (up, child) -> up instanceof ThrowTree).cap(!is(parent(p), Kind.PLUS)) : Verdict.NO);
        task("int-division", BinaryTree.class, (b, p) -> Verdict.when(
                is(b, Kind.DIVIDE) && typeName(p, b).equals("int"), operands(b).allMatch(o -> typeName(p, o).equals("int"))));
        task("string-plus-char", BinaryTree.class, (b, p) -> Verdict.when(
                is(b, Kind.PLUS) && typeName(p, b).equals("String") && operands(b).anyMatch(o -> typeName(p, o).equals("char"))));
        task("unary-minus-variable", UnaryTree.class, (u, p) -> Verdict.when(
                is(u, Kind.UNARY_MINUS) && is(bare(u.getExpression()), Kind.IDENTIFIER, Kind.MEMBER_SELECT), is(u.getExpression(), Kind.IDENTIFIER)));
        task("bitwise-complement", UnaryTree.class, (u, p) -> Verdict.when(is(u, Kind.BITWISE_COMPLEMENT)));
        task("prefix-decrement", UnaryTree.class, (u, p) -> Verdict.when(is(u, Kind.PREFIX_DECREMENT)));
        task("subtract-one", BinaryTree.class, (b, p) -> Verdict.when(is(b, Kind.MINUS)
                && (isLiteral(b.getRightOperand(), 1) || isLiteral(b.getRightOperand(), 1L) || isLiteral(b.getRightOperand(), 1.0)), isLiteral(b.getRightOperand(), 1)));
    }

    private void tests() {
        task("instanceof-string", InstanceOfTree.class, (i, p) -> Verdict.when(typeName(p, i.getType()).equals("String")));
        task("negated-instanceof", UnaryTree.class, (u, p) -> Verdict.when(is(u, Kind.LOGICAL_COMPLEMENT) && is(bare(u.getExpression()), Kind.INSTANCE_OF)));
        task("parameter-null-check", BinaryTree.class, (b, p) -> isEquality(b) && operands(b).anyMatch(Judge::isNull)
                ? Verdict.best(operands(b).map(o -> parameter(p, o))) : Verdict.NO);
        task("double-equality", BinaryTree.class, (b, p) -> Verdict.when(isEquality(b) && operands(b).anyMatch(o -> typeName(p, o).equals("double")),
                operands(b).allMatch(o -> typeName(p, o).equals("double"))));
        task("char-comparison", BinaryTree.class, (b, p) -> Verdict.when(
                (isEquality(b) || is(b, Kind.LESS_THAN, Kind.LESS_THAN_EQUAL, Kind.GREATER_THAN, Kind.GREATER_THAN_EQUAL))
                        && operands(b).anyMatch(o -> is(o, Kind.CHAR_LITERAL))));
        task("instanceof-pattern", InstanceOfTree.class, (i, p) -> Verdict.when(i.getPattern() != null));
        task("compare-with-zero", BinaryTree.class, (b, p) -> Verdict.when(typeName(p, b).equals("boolean")
                && operands(b).anyMatch(o -> isLiteral(o, 0)) && operands(b).anyMatch(o -> calls(new TreePath(p, o), "compareTo"))));
        task("array-length-compare", BinaryTree.class, (b, p) -> Verdict.when(
                is(b, Kind.LESS_THAN) && operands(b).anyMatch(o -> isArrayLength(p, o)), isArrayLength(p, b.getRightOperand())));
        task("getclass-comparison", BinaryTree.class, (b, p) -> Verdict.when(is(b, Kind.NOT_EQUAL_TO)
                && operands(b).anyMatch(o -> calls(new TreePath(p, o), "getClass")), operands(b).allMatch(o -> calls(new TreePath(p, o), "getClass"))));
        task("compare-two-calls", BinaryTree.class, (b, p) -> Verdict.when(
                is(b, Kind.GREATER_THAN) && operands(b).allMatch(o -> is(o, Kind.METHOD_INVOCATION))));
        task("negated-equals", UnaryTree.class, (u, p) -> Verdict.when(is(u, Kind.LOGICAL_COMPLEMENT) && calls(new TreePath(p, bare(u.getExpression())), "equals")));
    }

    private void assignments() {
        task("or-assign-field", CompoundAssignmentTree.class, (a, p) -> Verdict.when(
                is(a, Kind.OR_ASSIGNMENT) && isKind(element(p, bare(a.getVariable())), ElementKind.FIELD)));
        task("assignment-to-parameter", ExpressionTree.class, (e, p) -> assigned(e) == null ? Verdict.NO
                : parameter(p, assigned(e)).cap(e instanceof AssignmentTree && inside(p, (up, child) -> up instanceof MethodTree m && isMethod(m)) == Verdict.MUST));
        task("static-field-write", ExpressionTree.class, (e, p) -> isFieldWith(p, assigned(e), Modifier.STATIC)
                ? inside(p, (up, child) -> up instanceof MethodTree m && !isMethod(m)).cap(e instanceof AssignmentTree) : Verdict.NO);
        task("volatile-increment", UnaryTree.class, (u, p) -> Verdict.when(
                is(u, Kind.POSTFIX_INCREMENT, Kind.PREFIX_INCREMENT) && isFieldWith(p, u.getExpression(), Modifier.VOLATILE)));
        task("parameter-to-field", AssignmentTree.class, (a, p) -> isKind(element(p, assigned(a)), ElementKind.FIELD)
                ? parameter(p, bare(a.getExpression())) : Verdict.NO);
        task("xor-assign", CompoundAssignmentTree.class, (a, p) -> Verdict.when(is(a, Kind.XOR_ASSIGNMENT) && is(assigned(a), Kind.ARRAY_ACCESS)));
        task("chained-assignment", AssignmentTree.class, (a, p) -> Verdict.when(assigned(bare(a.getExpression())) != null, bare(a.getExpression()) instanceof AssignmentTree));
        task("long-compound-assignment", CompoundAssignmentTree.class, (a, p) -> Verdict.when(typeName(p, a).equals("long"), !is(assigned(a), Kind.ARRAY_ACCESS)));
        task("null-assignment", AssignmentTree.class, (a, p) -> Verdict.when(
                isNull(a.getExpression()) && isKind(element(p, assigned(a)), ElementKind.FIELD), parent(p) instanceof ExpressionStatementTree));
    }

    private void functions() {
        task("two-parameter-lambda", LambdaExpressionTree.class, (l, p) -> Verdict.when(l.getParameters().size() == 2));
        task("block-lambda", LambdaExpressionTree.class, (l, p) -> Verdict.when(l.getBody() instanceof BlockTree));
        task("constructor-reference", MemberReferenceTree.class, (r, p) -> Verdict.when(
                r.getMode() == MemberReferenceTree.ReferenceMode.NEW, !is(r.getQualifierExpression(), Kind.ARRAY_TYPE)));
        task("lambda-as-argument", LambdaExpressionTree.class, (l, p) -> Verdict.when(calls(p.getParentPath(), "forEach")));
        task("lambda-without-parameters", LambdaExpressionTree.class, (l, p) -> Verdict.when(l.getParameters().isEmpty()));
        task("static-method-reference", MemberReferenceTree.class, (r, p) -> Verdict.when(isKind(element(p), ElementKind.METHOD) && has(p, Modifier.STATIC)));
    }

    private void castsAndChoices() {
        task("long-to-int", TypeCastTree.class, (c, p) -> Verdict.when(typeName(p, c).equals("int") && typeName(p, c.getExpression()).equals("long")));
        task("cast-of-call", TypeCastTree.class, (c, p) -> Verdict.when(is(bare(c.getExpression()), Kind.METHOD_INVOCATION)));
        task("nested-ternary", ConditionalExpressionTree.class, (c, p) -> contains(p, q -> is(q.getLeaf(), Kind.CONDITIONAL_EXPRESSION)));
        task("ternary-with-null", ConditionalExpressionTree.class, (c, p) -> Verdict.when(
                Stream.of(c.getTrueExpression(), c.getFalseExpression()).anyMatch(Judge::isNull)));
        task("switch-expression", SwitchExpressionTree.class, (s, p) -> Verdict.MUST);
        task("cast-to-array", TypeCastTree.class, (c, p) -> Verdict.when(typeName(p, c).endsWith("[]")));
        task("cast-to-char", TypeCastTree.class, (c, p) -> Verdict.when(typeName(p, c).equals("char")));
        task("ternary-argument", ConditionalExpressionTree.class, (c, p) -> {
            TreePath user = p.getParentPath();
            while (is(user.getLeaf(), Kind.PARENTHESIZED)) user = user.getParentPath();
            return Verdict.when(is(user.getLeaf(), Kind.METHOD_INVOCATION, Kind.NEW_CLASS), isMethodCall(user));
        });
    }

    private void literalsAndArrays() {
        task("literal-with-http", LiteralTree.class, (l, p) -> Verdict.when(l.getValue() instanceof String text && text.contains("http")));
        task("empty-string-literal", LiteralTree.class, (l, p) -> Verdict.when("".equals(l.getValue())));
        task("class-literal", MemberSelectTree.class, (s, p) -> Verdict.when(s.getIdentifier().contentEquals("class")));
        task("literal-index", ArrayAccessTree.class, (a, p) -> Verdict.when(bare(a.getIndex()) instanceof LiteralTree));
        task("increment-in-index", ArrayAccessTree.class, (a, p) -> Verdict.when(is(bare(a.getIndex()), Kind.POSTFIX_INCREMENT, Kind.PREFIX_INCREMENT)));
        task("big-literal", LiteralTree.class, (l, p) -> Verdict.when(
                is(l, Kind.INT_LITERAL, Kind.LONG_LITERAL) && ((Number) l.getValue()).longValue() > 1000, is(l, Kind.INT_LITERAL)));
        task("float-literal", LiteralTree.class, (l, p) -> Verdict.when(is(l, Kind.FLOAT_LITERAL, Kind.DOUBLE_LITERAL)));
        task("suppress-unchecked", AnnotationTree.class, (a, p) -> Verdict.when(
                typeName(p, a.getAnnotationType()).equals("SuppressWarnings") && a.toString().contains("\"unchecked\""), !a.toString().contains("{")));
        task("long-literal", LiteralTree.class, (l, p) -> Verdict.when(is(l, Kind.LONG_LITERAL)));
        task("text-with-newline", LiteralTree.class, (l, p) -> Verdict.when(l.getValue() instanceof String text && text.endsWith("\n")));
        task("case-char", LiteralTree.class, (l, p) -> Verdict.when(is(l, Kind.CHAR_LITERAL) && parent(p) instanceof CaseTree c && c.getExpressions().contains(l)));
        task("nested-array-access", ArrayAccessTree.class, (a, p) -> Verdict.when(is(bare(a.getIndex()), Kind.ARRAY_ACCESS)));
    }

    /** What a plain or compound assignment stores to, or null for another expression. */
    private static ExpressionTree assigned(ExpressionTree e) {
        if (e instanceof AssignmentTree a) return bare(a.getVariable());
        return e instanceof CompoundAssignmentTree a ? bare(a.getVariable()) : null;
    }

    /** MUST for the name of a parameter, MAY for that of a catch clause's. */
    private Verdict parameter(TreePath p, ExpressionTree e) {
        Element named = is(e, Kind.IDENTIFIER) ? element(p, e) : null;
        return Verdict.when(isKind(named, ElementKind.PARAMETER, ElementKind.EXCEPTION_PARAMETER), isKind(named, ElementKind.PARAMETER));
    }

    private boolean isArrayLength(TreePath p, ExpressionTree e) {
        return bare(e) instanceof MemberSelectTree s && s.getIdentifier().contentEquals("length") && typeName(p, s.getExpression()).endsWith("[]");
    }
}
