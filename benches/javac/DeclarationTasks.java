import static javax.lang.model.element.Modifier.*;

import com.sun.source.tree.*;
import com.sun.source.tree.Tree.Kind;
import com.sun.source.util.TreePath;
import java.util.stream.Stream;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;

/** The fresh tasks that look for imports, types, methods, constructors and variables. */
final class DeclarationTasks extends Judge {
    DeclarationTasks(Corpus corpus) {
        super(corpus);
    }

    @Override
    void define() {
        imports();
        classes();
        interfacesAndEnums();
        methodHeaders();
        methodBodies();
        constructors();
        fields();
        localsAndParameters();
    }

    private void imports() {
        task("static-import", ImportTree.class, (i, p) -> Verdict.when(i.isStatic()));
        task("wildcard-import", ImportTree.class, (i, p) -> Verdict.when(i.getQualifiedIdentifier().toString().endsWith("*"), !i.isStatic()));
        task("import-from-sun", ImportTree.class, (i, p) -> Verdict.when(i.getQualifiedIdentifier().toString().startsWith("sun.security."), !i.isStatic()));
    }

    private void classes() {
        task("abstract-without-abstract", ClassTree.class, (c, p) -> Verdict.when(
                isClass(c) && has(p, ABSTRACT) && methods(c, p).noneMatch(m -> written(m.getModifiers(), ABSTRACT))));
        task("private-static-class", ClassTree.class, (c, p) -> Verdict.when(has(p, PRIVATE) && has(p, STATIC), isClass(c)));
        task("extends-runtimeexception", ClassTree.class, (c, p) -> Verdict.when(inherits(element(p).asType(), "RuntimeException"),
                isClass(c) && typeName(p, c.getExtendsClause()).equals("RuntimeException")));
        task("many-constructors", ClassTree.class, (c, p) -> Verdict.when(constructors(c, p).count() >= 3, isClass(c)));
        task("exception-name", ClassTree.class, (c, p) -> Verdict.when(c.getSimpleName().toString().endsWith("Exception"), isClass(c)));
        task("final-class-serializable", ClassTree.class, (c, p) -> Verdict.when(has(p, FINAL) && inherits(element(p).asType(), "Serializable"),
                isClass(c) && c.getImplementsClause().stream().anyMatch(i -> typeName(p, i).equals("Serializable"))));
        task("inner-class", ClassTree.class, (c, p) -> Verdict.when(isClass(c) && parent(p) instanceof ClassTree && !has(p, STATIC)));
        task("generic-class", ClassTree.class, (c, p) -> Verdict.when(c.getTypeParameters().size() == 2, isClass(c)));
        task("class-with-native", ClassTree.class, (c, p) -> Verdict.when(
                methods(c, p).anyMatch(m -> written(m.getModifiers(), NATIVE)), isClass(c)));
        task("subclass-of-abstract", ClassTree.class, (c, p) -> Verdict.when(is(c, Kind.CLASS) && !has(p, ABSTRACT) && c.getExtendsClause() != null
                && element(p, c.getExtendsClause()).getModifiers().contains(ABSTRACT), isClass(c)));
        task("class-only-static", ClassTree.class, (c, p) -> Verdict.when(
                methods(c, p).allMatch(m -> written(m.getModifiers(), STATIC)), isClass(c) && methods(c, p).count() > 0));
        task("no-constructor", ClassTree.class, (c, p) -> Verdict.when(constructors(c, p).count() == 0, isClass(c)));
        task("local-class", ClassTree.class, (c, p) -> inside(p, (up, child) -> up instanceof MethodTree)
                .cap(isClass(c) && inside(p, (up, child) -> up instanceof MethodTree m && isMethod(m)) == Verdict.MUST));
        task("stream-subclass", ClassTree.class, (c, p) -> Verdict.when(
                inherits(element(p).asType(), "InputStream"), isClass(c) && !c.getSimpleName().contentEquals("InputStream")));
        task("record-declaration", ClassTree.class, (c, p) -> Verdict.when(is(c, Kind.RECORD)));
        task("bounded-type-parameter", TypeParameterTree.class, (t, p) -> Verdict.when(!t.getBounds().isEmpty()));
        task("class-extends-and-implements", ClassTree.class, (c, p) -> Verdict.when(c.getExtendsClause() != null && !c.getImplementsClause().isEmpty(), isClass(c)));
        task("deprecated-class", ClassTree.class, (c, p) -> Verdict.when(corpus.elements.isDeprecated(element(p)), isClass(c)));
        task("top-level-non-public", ClassTree.class, (c, p) -> Verdict.when(parent(p) instanceof CompilationUnitTree && !has(p, PUBLIC), isClass(c)));
        task("wildcard-extends", WildcardTree.class, (w, p) -> Verdict.when(is(w, Kind.EXTENDS_WILDCARD)));
    }

    private void interfacesAndEnums() {
        task("interface-with-default", ClassTree.class, (c, p) -> Verdict.when(methods(c, p).anyMatch(m -> written(m.getModifiers(), DEFAULT))));
        task("marker-interface", ClassTree.class, (c, p) -> Verdict.when(is(c, Kind.INTERFACE, Kind.ANNOTATION_TYPE) && methods(c, p).count() == 0,
                is(c, Kind.INTERFACE) && c.getImplementsClause().isEmpty()));
        task("interface-extends-two", ClassTree.class, (c, p) -> Verdict.when(is(c, Kind.INTERFACE) && c.getImplementsClause().size() > 1));
        task("functional-interface", ClassTree.class, (c, p) -> Verdict.when(annotated(p, c.getModifiers(), "FunctionalInterface")));
        task("enum-with-constructor", ClassTree.class, (c, p) -> Verdict.when(is(c, Kind.ENUM) && constructors(c, p).count() > 0));
        task("enum-implements", ClassTree.class, (c, p) -> Verdict.when(is(c, Kind.ENUM) && !c.getImplementsClause().isEmpty()));
        task("annotation-type", ClassTree.class, (c, p) -> Verdict.when(is(c, Kind.ANNOTATION_TYPE)));
        task("sealed-type", ClassTree.class, (c, p) -> Verdict.when(is(c, Kind.INTERFACE) && has(p, SEALED)));
        task("big-enum", ClassTree.class, (c, p) -> Verdict.when(c.getMembers().stream().filter(m -> isKind(element(p, m), ElementKind.ENUM_CONSTANT)).count() > 10));
    }

    private void methodHeaders() {
        task("throws-ioexception", MethodTree.class, (m, p) -> Verdict.best(m.getThrows().stream().map(t ->
                Verdict.when(inherits(type(p, t), "IOException"), isMethod(m) && typeName(p, t).equals("IOException")))));
        task("boolean-is-method", MethodTree.class, (m, p) -> Verdict.when(m.getName().toString().startsWith("is") && returns(m, p, "boolean")));
        task("varargs-method", MethodTree.class, (m, p) -> Verdict.when(((ExecutableElement) element(p)).isVarArgs(), isMethod(m)));
        task("static-generic-method", MethodTree.class, (m, p) -> Verdict.when(has(p, STATIC) && !m.getTypeParameters().isEmpty()));
        task("public-returns-array", MethodTree.class, (m, p) -> Verdict.when(
                has(p, PUBLIC) && typeName(p, m.getReturnType()).endsWith("[]"), written(m.getModifiers(), PUBLIC)));
        task("tostring-without-override", MethodTree.class, (m, p) -> Verdict.when(
                m.getName().contentEquals("toString") && !annotated(p, m.getModifiers(), "Override"), m.getParameters().isEmpty()));
        task("abstract-no-parameters", MethodTree.class, (m, p) -> Verdict.when(
                has(p, ABSTRACT) && m.getParameters().isEmpty(), written(m.getModifiers(), ABSTRACT)));
        task("static-synchronized", MethodTree.class, (m, p) -> Verdict.when(has(p, STATIC) && has(p, SYNCHRONIZED)));
        task("setter", MethodTree.class, (m, p) -> Verdict.when(
                m.getName().toString().startsWith("set") && m.getParameters().size() == 1 && returns(m, p, "void")));
        task("finalize-or-clone", MethodTree.class, (m, p) -> Verdict.when(m.getName().toString().matches("finalize|clone")));
        task("optional-return", MethodTree.class, (m, p) -> Verdict.when(returns(m, p, "Optional")));
        task("same-type-parameter", MethodTree.class, (m, p) -> !isMethod(m) ? Verdict.NO : Verdict.best(m.getParameters().stream().map(v ->
                Verdict.when(returns(m, p, typeName(p, v)), corpus.types.isSameType(type(p, v), type(p, m.getReturnType()))))));
        task("overloaded-method", MethodTree.class, (m, p) -> Verdict.when(isMethod(m)
                && methods((ClassTree) parent(p), p).anyMatch(other -> other != m && other.getName() == m.getName())));
        task("long-name", MethodTree.class, (m, p) -> Verdict.when(m.getName().length() > 30));
        task("public-in-package-private", MethodTree.class, (m, p) -> Verdict.when(has(p, PUBLIC) && !has(p.getParentPath(), PUBLIC),
                isMethod(m) && isClass((ClassTree) parent(p))));
        task("throws-many", MethodTree.class, (m, p) -> Verdict.when(m.getThrows().size() > 2, isMethod(m)));
        task("static-interface-method", MethodTree.class, (m, p) -> Verdict.when(has(p, STATIC) && is(parent(p), Kind.INTERFACE)));
        task("final-method", MethodTree.class, (m, p) -> Verdict.when(has(p, FINAL) && !has(p.getParentPath(), FINAL), isClass((ClassTree) parent(p))));
        task("throws-generic-exception", MethodTree.class, (m, p) -> Verdict.when(
                has(p, PUBLIC) && m.getThrows().stream().anyMatch(t -> typeName(p, t).equals("Exception")), isMethod(m) && written(m.getModifiers(), PUBLIC)));
        task("getter-with-parameters", MethodTree.class, (m, p) -> Verdict.when(m.getName().toString().startsWith("get") && !m.getParameters().isEmpty()));
        task("equals-param-type", MethodTree.class, (m, p) -> Verdict.when(m.getName().contentEquals("equals")
                && m.getParameters().stream().anyMatch(v -> !typeName(p, v).equals("Object")), m.getParameters().size() == 1));
        task("return-type-parameter", MethodTree.class, (m, p) -> Verdict.when(isMethod(m) && type(p, m.getReturnType()).getKind() == TypeKind.TYPEVAR));
    }

    private void methodBodies() {
        task("empty-method", MethodTree.class, (m, p) -> Verdict.when(
                m.getBody() != null && m.getBody().getStatements().stream().noneMatch(s -> corpus.isWritten(p, s)), isMethod(m)));
        task("method-with-switch", MethodTree.class, (m, p) -> Verdict.best(Stream.of(
                contains(p, q -> is(q.getLeaf(), Kind.SWITCH)).cap(isMethod(m)),
                contains(p, q -> is(q.getLeaf(), Kind.SWITCH_EXPRESSION)).cap(false))));
        task("return-this", MethodTree.class, (m, p) -> contains(p, q -> q.getLeaf() instanceof ReturnTree r && isWord(r.getExpression(), "this")));
        task("throw-unsupported", MethodTree.class, (m, p) -> Verdict.best(Stream.of(
                throwing(p, "UnsupportedOperationException").cap(isMethod(m)),
                Verdict.when(m.getThrows().stream().anyMatch(t -> typeName(p, t).equals("UnsupportedOperationException")), false))));
        task("getter-of-field", MethodTree.class, (m, p) -> contains(p, q -> q.getLeaf() instanceof ReturnTree r && isFieldWith(q, r.getExpression(), PRIVATE))
                .cap(m.getBody() != null && m.getBody().getStatements().size() == 1 && is(m.getBody().getStatements().get(0), Kind.RETURN)));
        task("sync-method-with-loop", MethodTree.class, (m, p) -> has(p, SYNCHRONIZED) ? contains(p, q -> is(q.getLeaf(), Kind.WHILE_LOOP)) : Verdict.NO);
        task("override-calls-super", MethodTree.class, (m, p) -> Verdict.best(Stream.of(
                contains(p, q -> callsSuper(q) && corpus.elements.overrides(
                        (ExecutableElement) element(p), (ExecutableElement) element(q), (TypeElement) element(p).getEnclosingElement())),
                contains(p, q -> callsSuper(q) && calls(q, m.getName().toString())).cap(false))));
        task("private-never-called", MethodTree.class, (m, p) -> !isMethod(m) || !has(p, PRIVATE) ? Verdict.NO
                : Verdict.when(!uses(p, Kind.METHOD_INVOCATION), !uses(p, Kind.MEMBER_REFERENCE)));
        task("string-return-literal", MethodTree.class, (m, p) -> contains(p, q -> q.getLeaf() instanceof ReturnTree r && is(bare(r.getExpression()), Kind.STRING_LITERAL)));
        task("many-returns", MethodTree.class, (m, p) -> {
            var returns = corpus.below(p).stream().filter(q -> is(q.getLeaf(), Kind.RETURN)).map(q -> inside(q, (up, child) -> up == m)).toList();
            return Verdict.when(returns.size() > 3, isMethod(m) && returns.stream().filter(Verdict.MUST::equals).count() > 3);
        });
    }

    private void constructors() {
        task("private-constructor", MethodTree.class, (m, p) -> Verdict.when(
                !isMethod(m) && has(p, PRIVATE), !isKind(element(p).getEnclosingElement(), ElementKind.ENUM)));
        task("delegating-constructor", MethodTree.class, (m, p) -> isMethod(m) ? Verdict.NO
                : contains(p, q -> q.getLeaf() instanceof MethodInvocationTree c && isWord(c.getMethodSelect(), "this")));
        task("throw-in-constructor", MethodTree.class, (m, p) -> isMethod(m) ? Verdict.NO : throwing(p, "IllegalArgumentException"));
        task("constructor-with-throws", MethodTree.class, (m, p) -> Verdict.when(!isMethod(m) && !m.getThrows().isEmpty()));
        task("this-as-argument", MethodTree.class, (m, p) -> isMethod(m) ? Verdict.NO : Verdict.best(Stream.of(
                contains(p, q -> q.getLeaf() instanceof MethodInvocationTree c && c.getArguments().stream().anyMatch(a -> isWord(a, "this"))),
                contains(p, q -> q.getLeaf() instanceof NewClassTree n && n.getArguments().stream().anyMatch(a -> isWord(a, "this"))).cap(false))));
        task("public-constructor-of-abstract", MethodTree.class, (m, p) -> Verdict.when(!isMethod(m) && has(p, PUBLIC) && has(p.getParentPath(), ABSTRACT)));
        task("constructor-with-cause", MethodTree.class, (m, p) -> isMethod(m) ? Verdict.NO : Verdict.best(m.getParameters().stream().map(v ->
                Verdict.when(inherits(type(p, v), "Throwable"), typeName(p, v).equals("Throwable")))));
    }

    private void fields() {
        task("volatile-long", VariableTree.class, (v, p) -> field(p, has(p, VOLATILE) && declaredType(p).equals("long")));
        task("static-array-field", VariableTree.class, (v, p) -> field(p, has(p, STATIC) && declaredType(p).endsWith("[]")));
        task("transient-with-initializer", VariableTree.class, (v, p) -> field(p, has(p, TRANSIENT) && v.getInitializer() != null));
        task("protected-non-final", VariableTree.class, (v, p) -> field(p, has(p, PROTECTED) && !has(p, FINAL)));
        task("map-field", VariableTree.class, (v, p) -> field(p, inherits(element(p).asType(), "Map")).cap(declaredType(p).equals("Map")));
        task("serial-version", VariableTree.class, (v, p) -> field(p, v.getName().contentEquals("serialVersionUID") && !has(p, PRIVATE)));
        task("string-constant", VariableTree.class, (v, p) -> field(p, has(p, STATIC) && has(p, FINAL) && declaredType(p).equals("String")));
        task("field-created-with-new", VariableTree.class, (v, p) -> field(p, creates(p, v.getInitializer(), "HashMap")));
        task("private-int-array", VariableTree.class, (v, p) -> field(p, has(p, PRIVATE) && declaredType(p).equals("int[]")));
        task("underscore-field", VariableTree.class, (v, p) -> field(p, v.getName().toString().startsWith("_")));
        task("interface-constant", VariableTree.class, (v, p) -> Verdict.when(is(parent(p), Kind.INTERFACE, Kind.ANNOTATION_TYPE), is(parent(p), Kind.INTERFACE)));
        task("enum-constant-with-arguments", VariableTree.class, (v, p) -> Verdict.when(
                isKind(element(p), ElementKind.ENUM_CONSTANT) && v.getInitializer() instanceof NewClassTree n && !n.getArguments().isEmpty()));
        task("threadlocal-field", VariableTree.class, (v, p) -> field(p, has(p, STATIC) && inherits(element(p).asType(), "ThreadLocal"))
                .cap(declaredType(p).equals("ThreadLocal")));
        task("field-self-type", VariableTree.class, (v, p) -> field(p, corpus.types.asElement(element(p).asType()) == element(p).getEnclosingElement()));
    }

    private void localsAndParameters() {
        task("final-local", VariableTree.class, (v, p) -> local(p, has(p, FINAL)));
        task("local-set-to-null", VariableTree.class, (v, p) -> local(p, isNull(v.getInitializer())));
        task("suppressed-local", VariableTree.class, (v, p) -> local(p, annotated(p, v.getModifiers(), "SuppressWarnings")));
        task("uninitialized-int-local", VariableTree.class, (v, p) -> local(p, declaredType(p).equals("int") && v.getInitializer() == null));
        task("char-array-parameter", VariableTree.class, (v, p) -> parameter(p, declaredType(p).equals("char[]")));
        task("final-parameter", VariableTree.class, (v, p) -> parameter(p, has(p, FINAL)));
        task("unused-parameter", VariableTree.class, (v, p) -> !(parent(p) instanceof MethodTree m) || !has(p.getParentPath(), PRIVATE) ? Verdict.NO
                : contains(p.getParentPath(), q -> is(q.getLeaf(), Kind.IDENTIFIER) && element(q) == element(p)).not().cap(isMethod(m) && m.getBody() != null));
        task("field-shadowed", VariableTree.class, (v, p) -> !isKind(element(p), ElementKind.PARAMETER) ? Verdict.NO : inside(p, (up, child) ->
                up instanceof ClassTree c && c.getMembers().stream().anyMatch(f -> f instanceof VariableTree field && field.getName() == v.getName()))
                .cap(parent(p) instanceof MethodTree && isClass((ClassTree) parent(p.getParentPath()))));
        task("list-of-string", VariableTree.class, (v, p) -> Verdict.when(
                element(p).asType().toString().matches("java.util.List<(\\? extends )?java.lang.String>"), corpus.isWritten(p, v.getType())));
        task("local-var", VariableTree.class, (v, p) -> local(p, !corpus.isWritten(p, v.getType())));
        task("short-variable", VariableTree.class, (v, p) -> Verdict.when(
                declaredType(p).matches("short|byte"), isKind(element(p), ElementKind.FIELD, ElementKind.LOCAL_VARIABLE)));
        task("catch-ignored-name", VariableTree.class, (v, p) -> Verdict.when(parent(p) instanceof CatchTree && v.getName().contentEquals("ignore")));
    }

    private boolean returns(MethodTree m, TreePath p, String type) {
        return typeName(p, m.getReturnType()).equals(type);
    }

    /** MUST for throwing a new exception of this type, MAY for throwing one made elsewhere. */
    private Verdict throwing(TreePath callable, String type) {
        return Verdict.best(Stream.of(
                contains(callable, q -> q.getLeaf() instanceof ThrowTree t && creates(q, t.getExpression(), type)),
                contains(callable, q -> q.getLeaf() instanceof ThrowTree t && inherits(type(q, t.getExpression()), type)).cap(false)));
    }

    private Verdict field(TreePath p, boolean holds) {
        return Verdict.when(holds && isField(p), isKind(element(p).getEnclosingElement(), ElementKind.CLASS));
    }

    private Verdict local(TreePath p, boolean holds) {
        return Verdict.when(holds && !isField(p) && !isKind(element(p), ElementKind.PARAMETER),
                isKind(element(p), ElementKind.LOCAL_VARIABLE) && !is(parent(p), Kind.ENHANCED_FOR_LOOP));
    }

    private Verdict parameter(TreePath p, boolean holds) {
        return Verdict.when(holds && isKind(element(p), ElementKind.PARAMETER, ElementKind.EXCEPTION_PARAMETER), parent(p) instanceof MethodTree);
    }

    private boolean callsSuper(TreePath p) {
        return p.getLeaf() instanceof MethodInvocationTree c && isMethodCall(p) && isWord(receiver(c), "super");
    }

    /** Whether a node of this kind is bound to a private method, which only its own file can name. */
    private boolean uses(TreePath method, Kind kind) {
        var file = corpus.below(new TreePath(method.getCompilationUnit()));
        return file.stream().anyMatch(q -> is(q.getLeaf(), kind) && element(q) == element(method));
    }
}
