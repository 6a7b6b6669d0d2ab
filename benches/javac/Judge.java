import com.sun.source.tree.*;
import com.sun.source.tree.Tree.Kind;
import com.sun.source.util.TreePath;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/** Says what some tasks mean, in terms of javac's trees, and holds the words to say it with. */
abstract class Judge {
    final Corpus corpus;
    private final Map<String, Function<TreePath, Verdict>> tasks = new LinkedHashMap<>();

    Judge(Corpus corpus) {
        this.corpus = corpus;
    }

    /** Calls {@link #task} once for each task. */
    abstract void define();

    final <T extends Tree> void task(String name, Class<T> kind, BiFunction<T, TreePath, Verdict> judge) {
        tasks.put(name, p -> kind.isInstance(p.getLeaf()) ? judge.apply(kind.cast(p.getLeaf()), p) : Verdict.NO);
    }

    final void write(PrintWriter out) {
        define();
        tasks.forEach((name, judge) -> corpus.nodes.forEach(p -> {
            Verdict verdict = judge.apply(p);
            if (verdict != Verdict.NO) out.println(name + "\t" + corpus.place(p) + "\t" + verdict);
        }));
    }

    // Syntax

    static ExpressionTree bare(ExpressionTree e) { return e instanceof ParenthesizedTree p ? bare(p.getExpression()) : e; }
    static Tree parent(TreePath p) { return p.getParentPath().getLeaf(); }
    static boolean is(Tree t, Kind... kinds) { return t != null && Arrays.asList(kinds).contains(t.getKind()); }
    static boolean isLoop(Tree t) { return is(t, Kind.FOR_LOOP, Kind.ENHANCED_FOR_LOOP, Kind.WHILE_LOOP, Kind.DO_WHILE_LOOP); }
    static boolean isEquality(BinaryTree b) { return is(b, Kind.EQUAL_TO, Kind.NOT_EQUAL_TO); }
    static boolean isNull(ExpressionTree e) { return is(bare(e), Kind.NULL_LITERAL); }
    static boolean isLiteral(ExpressionTree e, Object value) { return bare(e) instanceof LiteralTree l && value.equals(l.getValue()); }
    static boolean isWord(ExpressionTree e, String word) { return bare(e) instanceof IdentifierTree i && i.getName().contentEquals(word); }
    static boolean isMethod(MethodTree m) { return m.getReturnType() != null; }
    static boolean isClass(ClassTree c) { return c.getKind() == Kind.CLASS && c.getSimpleName().length() > 0; }
    static boolean isField(TreePath p) { return parent(p) instanceof ClassTree; }
    static Stream<ExpressionTree> operands(BinaryTree b) { return Stream.of(bare(b.getLeftOperand()), bare(b.getRightOperand())); }
    static ExpressionTree receiver(MethodInvocationTree c) { return c.getMethodSelect() instanceof MemberSelectTree s ? s.getExpression() : null; }

    /** The methods and constructors written in a class. */
    final Stream<MethodTree> callables(ClassTree c, TreePath p) {
        return c.getMembers().stream().filter(m -> m instanceof MethodTree && corpus.isWritten(p, m)).map(MethodTree.class::cast);
    }

    final Stream<MethodTree> methods(ClassTree c, TreePath p) { return callables(c, p).filter(Judge::isMethod); }
    final Stream<MethodTree> constructors(ClassTree c, TreePath p) { return callables(c, p).filter(m -> !isMethod(m)); }

    // Bindings

    final Element element(TreePath p) { return corpus.trees.getElement(p); }
    final Element element(TreePath p, Tree child) { return element(new TreePath(p, child)); }
    final boolean has(TreePath p, Modifier m) { return element(p).getModifiers().contains(m); }
    static boolean written(ModifiersTree modifiers, Modifier m) { return modifiers.getFlags().contains(m); }
    static boolean isKind(Element e, ElementKind... kinds) { return e != null && Arrays.asList(kinds).contains(e.getKind()); }

    /** Whether {@code e}, which may be null, names a field that has this modifier. */
    final boolean isFieldWith(TreePath p, ExpressionTree e, Modifier m) {
        Element named = is(bare(e), Kind.IDENTIFIER, Kind.MEMBER_SELECT) ? element(p, bare(e)) : null;
        boolean keyword = isKind(named, ElementKind.FIELD) && named.getSimpleName().toString().matches("this|super|class");
        return isKind(named, ElementKind.FIELD) && !keyword && named.getModifiers().contains(m);
    }

    /** Whether the node is a call of a method, and not {@code this(...)} or {@code super(...)}. */
    final boolean isMethodCall(TreePath p) { return p.getLeaf() instanceof MethodInvocationTree && isKind(element(p), ElementKind.METHOD); }
    final boolean calls(TreePath p, String name) { return isMethodCall(p) && element(p).getSimpleName().contentEquals(name); }
    final String owner(TreePath p) { return element(p).getEnclosingElement().getSimpleName().toString(); }

    final boolean annotated(TreePath p, ModifiersTree modifiers, String name) {
        return modifiers.getAnnotations().stream().anyMatch(a -> typeName(p, a.getAnnotationType()).equals(name));
    }

    // Types

    final TypeMirror type(TreePath p, Tree child) { return corpus.trees.getTypeMirror(new TreePath(p, child)); }
    final String typeName(TreePath p, Tree child) { return child == null ? "" : name(type(p, child)); }
    final String declaredType(TreePath variable) { return name(element(variable).asType()); }
    final boolean creates(TreePath p, ExpressionTree e, String type) { return bare(e) instanceof NewClassTree n && typeName(p, n.getIdentifier()).equals(type); }

    /** A type's simple name without its arguments: {@code Map}, {@code int}, {@code String[]}. */
    static String name(TypeMirror t) {
        if (t == null) return "";
        if (t instanceof ArrayType a) return name(a.getComponentType()) + "[]";
        if (t instanceof DeclaredType d) return d.asElement().getSimpleName().toString();
        boolean keyword = t.getKind().isPrimitive() || t.getKind() == TypeKind.VOID;
        return keyword ? t.getKind().name().toLowerCase(Locale.ROOT) : t.toString();
    }

    final boolean inherits(TypeMirror t, String ancestor) {
        return t instanceof DeclaredType
                && (name(t).equals(ancestor) || corpus.types.directSupertypes(t).stream().anyMatch(s -> inherits(s, ancestor)));
    }

    // Nesting

    /** MUST if an ancestor passes, given its child that leads to {@code p}; MAY beyond a lambda or class. */
    static Verdict inside(TreePath p, BiPredicate<Tree, Tree> ancestor) {
        boolean plain = true;
        for (TreePath at = p; at.getParentPath() != null; at = at.getParentPath()) {
            Tree parent = parent(at);
            if (ancestor.test(parent, at.getLeaf())) return Verdict.when(true, plain);
            plain &= !(parent instanceof LambdaExpressionTree || parent instanceof ClassTree);
        }
        return Verdict.NO;
    }

    /** MUST in the body of a loop, MAY in its header. */
    static Verdict insideLoop(TreePath p) {
        Verdict body = inside(p, (up, child) -> isLoop(up) && child == loopBody(up));
        return Verdict.best(Stream.of(body, inside(p, (up, child) -> isLoop(up)).cap(false)));
    }

    private static Tree loopBody(Tree loop) {
        if (loop instanceof ForLoopTree f) return f.getStatement();
        if (loop instanceof EnhancedForLoopTree f) return f.getStatement();
        return loop instanceof WhileLoopTree w ? w.getStatement() : ((DoWhileLoopTree) loop).getStatement();
    }

    /** MUST if a node under {@code top} passes; MAY beyond a lambda or class. */
    final Verdict contains(TreePath top, Predicate<TreePath> wanted) {
        return Verdict.best(corpus.below(top).stream().filter(wanted).map(p -> inside(p, (up, child) -> up == top.getLeaf())));
    }
}
