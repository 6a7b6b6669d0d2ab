import com.sun.source.tree.*;
import com.sun.source.tree.Tree.Kind;
import com.sun.source.util.TreePath;
import java.util.List;
import java.util.stream.Stream;
import javax.lang.model.element.ElementKind;

/** The fresh tasks that look for statements, catch clauses and initializer blocks. */
final class StatementTasks extends Judge {
    StatementTasks(Corpus corpus) {
        super(corpus);
    }

    @Override
    void define() {
        branches();
        loops();
        jumps();
        exceptions();
        locksAndAssertions();
    }

    private void branches() {
        task("if-without-else", IfTree.class, (i, p) -> Verdict.when(i.getElseStatement() == null));
        task("else-if", IfTree.class, (i, p) -> Verdict.when(is(i.getElseStatement(), Kind.IF)
                || i.getElseStatement() instanceof BlockTree b && b.getStatements().size() == 1 && is(b.getStatements().get(0), Kind.IF),
                is(i.getElseStatement(), Kind.IF)));
        task("if-on-isempty", IfTree.class, (i, p) -> Verdict.when(calls(new TreePath(p, bare(i.getCondition())), "isEmpty")));
        task("switch-on-string", SwitchTree.class, (s, p) -> Verdict.when(typeName(p, s.getExpression()).equals("String")));
        task("big-switch", SwitchTree.class, (s, p) -> Verdict.when(
                s.getCases().stream().mapToInt(c -> Math.max(1, c.getExpressions().size())).sum() > 4,
                s.getCases().stream().filter(c -> !c.getExpressions().isEmpty()).count() > 4));
        task("throw-in-if-null", IfTree.class, (i, p) -> {
            boolean tests = contains(new TreePath(p, i.getCondition()), q -> q.getLeaf() instanceof BinaryTree b
                    && isEquality(b) && operands(b).anyMatch(Judge::isNull)) != Verdict.NO;
            Tree then = i.getThenStatement();
            boolean plain = bare(i.getCondition()) instanceof BinaryTree b && isEquality(b)
                    && (is(then, Kind.THROW) || then instanceof BlockTree block && block.getStatements().stream().anyMatch(s -> is(s, Kind.THROW)));
            return Verdict.when(tests && (is(then, Kind.THROW) || contains(new TreePath(p, then), q -> is(q.getLeaf(), Kind.THROW)) != Verdict.NO), plain);
        });
        task("if-without-braces", IfTree.class, (i, p) -> Verdict.when(!is(i.getThenStatement(), Kind.BLOCK)));
        task("default-throws", CaseTree.class, (c, p) -> c.getExpressions().isEmpty() ? contains(p, q -> is(q.getLeaf(), Kind.THROW)) : Verdict.NO);
        task("empty-statement", EmptyStatementTree.class, (e, p) -> Verdict.when(true, parent(p) instanceof BlockTree));
        task("empty-if", IfTree.class, (i, p) -> Verdict.when(is(i.getThenStatement(), Kind.EMPTY_STATEMENT)
                || i.getThenStatement() instanceof BlockTree b && b.getStatements().isEmpty(), is(i.getThenStatement(), Kind.BLOCK)));
        task("switch-on-enum", SwitchTree.class, (s, p) -> Verdict.when(isKind(corpus.types.asElement(type(p, s.getExpression())), ElementKind.ENUM)));
    }

    private void loops() {
        task("while-true", StatementTree.class, (s, p) -> s instanceof DoWhileLoopTree d ? Verdict.when(isLiteral(d.getCondition(), true), false)
                : Verdict.when(s instanceof WhileLoopTree w && isLiteral(w.getCondition(), true)));
        task("assignment-in-while", StatementTree.class, (s, p) -> s instanceof DoWhileLoopTree d ? assigns(p, d.getCondition()).cap(false)
                : s instanceof WhileLoopTree w ? assigns(p, w.getCondition()) : Verdict.NO);
        task("empty-while", WhileLoopTree.class, (w, p) -> Verdict.when(is(w.getStatement(), Kind.EMPTY_STATEMENT)
                || w.getStatement() instanceof BlockTree b && b.getStatements().stream().allMatch(s -> is(s, Kind.EMPTY_STATEMENT)),
                w.getStatement() instanceof BlockTree b && b.getStatements().isEmpty()));
        task("do-while-with-break", DoWhileLoopTree.class, (d, p) -> contains(p, q -> is(q.getLeaf(), Kind.BREAK)));
        task("foreach-over-array", EnhancedForLoopTree.class, (f, p) -> Verdict.when(typeName(p, f.getExpression()).endsWith("[]")));
        task("for-without-condition", ForLoopTree.class, (f, p) -> Verdict.when(f.getCondition() == null));
        task("decrement-in-for", ForLoopTree.class, (f, p) -> Verdict.best(f.getUpdate().stream().map(u -> Verdict.when(
                is(u.getExpression(), Kind.POSTFIX_DECREMENT, Kind.PREFIX_DECREMENT, Kind.MINUS_ASSIGNMENT), u.getExpression() instanceof UnaryTree))));
        task("nested-for", StatementTree.class, (s, p) -> !isFor(s) ? Verdict.NO : Verdict.best(Stream.of(
                inside(p, (up, child) -> is(up, Kind.FOR_LOOP)).cap(is(s, Kind.FOR_LOOP)),
                inside(p, (up, child) -> is(up, Kind.ENHANCED_FOR_LOOP)).cap(false))));
        task("loop-calls-size", ForLoopTree.class, (f, p) -> f.getCondition() == null ? Verdict.NO
                : contains(new TreePath(p, f.getCondition()), q -> calls(q, "size")));
        task("loop-with-two-loops", StatementTree.class, (s, p) -> Verdict.when(isLoop(s) && corpus.below(p).stream().filter(q -> isLoop(q.getLeaf())).count() >= 2));
        task("or-in-while", WhileLoopTree.class, (w, p) -> contains(new TreePath(p, w.getCondition()), q -> is(q.getLeaf(), Kind.CONDITIONAL_OR))
                .cap(is(bare(w.getCondition()), Kind.CONDITIONAL_OR)));
        task("for-two-variables", ForLoopTree.class, (f, p) -> Verdict.when(f.getInitializer().stream().filter(s -> is(s, Kind.VARIABLE)).count() > 1));
        task("foreach-entryset", EnhancedForLoopTree.class, (f, p) -> Verdict.when(calls(new TreePath(p, bare(f.getExpression())), "entrySet")));
        task("and-in-do-while", DoWhileLoopTree.class, (d, p) -> contains(new TreePath(p, d.getCondition()), q -> is(q.getLeaf(), Kind.CONDITIONAL_AND))
                .cap(is(bare(d.getCondition()), Kind.CONDITIONAL_AND)));
        // A match may start at the label or at the loop.
        task("labeled-loop", StatementTree.class, (s, p) -> Verdict.when(
                s instanceof LabeledStatementTree l ? isFor(l.getStatement()) : isFor(s) && parent(p) instanceof LabeledStatementTree,
                s instanceof LabeledStatementTree l && is(l.getStatement(), Kind.FOR_LOOP) && corpus.onOneLine(p, l, l.getStatement())));
    }

    private void jumps() {
        task("return-null", ReturnTree.class, (r, p) -> Verdict.when(isNull(r.getExpression())));
        task("return-new", ReturnTree.class, (r, p) -> Verdict.when(
                is(bare(r.getExpression()), Kind.NEW_CLASS, Kind.NEW_ARRAY), is(bare(r.getExpression()), Kind.NEW_CLASS)));
        task("return-in-loop", ReturnTree.class, (r, p) -> insideLoop(p));
        task("labeled-continue", ContinueTree.class, (c, p) -> Verdict.when(c.getLabel() != null));
        task("bare-return", ReturnTree.class, (r, p) -> Verdict.when(r.getExpression() == null));
        task("negative-return", ReturnTree.class, (r, p) -> Verdict.when(
                isLiteral(r.getExpression(), -1) || isLiteral(r.getExpression(), -1L), isLiteral(r.getExpression(), -1)));
        task("ternary-in-return", ReturnTree.class, (r, p) -> Verdict.when(is(bare(r.getExpression()), Kind.CONDITIONAL_EXPRESSION)));
        task("labeled-break", BreakTree.class, (b, p) -> Verdict.when(b.getLabel() != null));
        task("yield-statement", YieldTree.class, (y, p) -> Verdict.when(true, !(parent(p) instanceof CaseTree c && c.getBody() != null)));
        task("continue-in-while", ContinueTree.class, (c, p) -> Verdict.best(Stream.of(
                inside(p, (up, child) -> is(up, Kind.WHILE_LOOP)), inside(p, (up, child) -> is(up, Kind.DO_WHILE_LOOP)).cap(false))));
        task("return-in-catch", ReturnTree.class, (r, p) -> inside(p, (up, child) -> up instanceof CatchTree || up instanceof TryTree t && t.getFinallyBlock() == child));
    }

    private void exceptions() {
        task("finally-without-catch", TryTree.class, (t, p) -> Verdict.when(t.getFinallyBlock() != null && t.getCatches().isEmpty()));
        task("try-with-resources", TryTree.class, (t, p) -> Verdict.when(!t.getResources().isEmpty()));
        task("nested-try", TryTree.class, (t, p) -> inside(p, (up, child) -> up instanceof CatchTree));
        task("catch-throwable", CatchTree.class, (c, p) -> catches(c, p, "Throwable"));
        task("catch-interrupted", CatchTree.class, (c, p) -> catches(c, p, "InterruptedException"));
        task("multi-catch", CatchTree.class, (c, p) -> Verdict.when(c.getParameter().getType() instanceof UnionTypeTree));
        task("catch-that-throws", CatchTree.class, (c, p) -> contains(p, q -> is(q.getLeaf(), Kind.THROW)));
        task("unused-catch-parameter", CatchTree.class, (c, p) -> contains(p, q ->
                is(q.getLeaf(), Kind.IDENTIFIER) && element(q) == element(p, c.getParameter())).not());
        task("static-block-with-try", BlockTree.class, (b, p) -> b.isStatic() ? contains(p, q -> is(q.getLeaf(), Kind.TRY)) : Verdict.NO);
        task("catch-returns-null", CatchTree.class, (c, p) -> contains(p, q -> q.getLeaf() instanceof ReturnTree r && isNull(r.getExpression())));
        task("close-in-finally", BlockTree.class, (b, p) -> parent(p) instanceof TryTree t && t.getFinallyBlock() == b
                ? contains(p, q -> calls(q, "close")) : Verdict.NO);
        task("exception-without-message", ThrowTree.class, (t, p) -> Verdict.when(bare(t.getExpression()) instanceof NewClassTree n && n.getArguments().isEmpty()));
        task("try-many-catches", TryTree.class, (t, p) -> Verdict.when(t.getCatches().size() >= 2));
        task("instance-initializer", BlockTree.class, (b, p) -> Verdict.when(parent(p) instanceof ClassTree && !b.isStatic()));
        task("throw-variable", ThrowTree.class, (t, p) -> Verdict.when(
                is(bare(t.getExpression()), Kind.IDENTIFIER, Kind.MEMBER_SELECT), is(bare(t.getExpression()), Kind.IDENTIFIER)));
        task("try-in-loop", TryTree.class, (t, p) -> Verdict.best(Stream.of(
                inside(p, (up, child) -> is(up, Kind.FOR_LOOP)), inside(p, (up, child) -> isFor(up)).cap(false))));
    }

    private void locksAndAssertions() {
        task("lock-on-this", SynchronizedTree.class, (s, p) -> Verdict.when(
                bare(s.getExpression()).toString().matches("(.*\\.)?this"), isWord(s.getExpression(), "this")));
        task("nested-synchronized", SynchronizedTree.class, (s, p) -> inside(p, (up, child) -> up instanceof SynchronizedTree));
        task("assert-with-message", AssertTree.class, (a, p) -> Verdict.when(a.getDetail() != null));
        task("assert-false", AssertTree.class, (a, p) -> Verdict.when(isLiteral(a.getCondition(), false)));
        task("sync-on-class", SynchronizedTree.class, (s, p) -> Verdict.when(bare(s.getExpression()).toString().endsWith(".class")));
        task("assert-in-constructor", AssertTree.class, (a, p) -> inside(p, (up, child) -> up instanceof MethodTree m && !isMethod(m)));
    }

    /** MUST for {@code =} in the condition, MAY for the other operators that store a value. */
    private Verdict assigns(TreePath loop, ExpressionTree condition) {
        TreePath top = new TreePath(loop, condition);
        return Verdict.best(Stream.of(
                contains(top, q -> q.getLeaf() instanceof AssignmentTree),
                contains(top, q -> q.getLeaf() instanceof CompoundAssignmentTree).cap(false)));
    }

    private Verdict catches(CatchTree c, TreePath p, String type) {
        Tree caught = c.getParameter().getType();
        List<? extends Tree> alternatives = caught instanceof UnionTypeTree u ? u.getTypeAlternatives() : List.of(caught);
        return Verdict.when(alternatives.stream().anyMatch(t -> typeName(p, t).equals(type)));
    }

    private static boolean isFor(Tree t) {
        return is(t, Kind.FOR_LOOP, Kind.ENHANCED_FOR_LOOP);
    }
}
