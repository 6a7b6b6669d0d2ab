import static javax.lang.model.element.Modifier.*;

import com.sun.source.tree.*;
import com.sun.source.tree.Tree.Kind;
import com.sun.source.util.TreePath;
import java.util.stream.Stream;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;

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
    }

    private void interfacesAndEnums() {
        task("interface-with-default", ClassTree.class, (c, p) -> Verdict.when(methods(c, p).anyMatch(m -> written(m.getModifiers(), DEFAULT))));
        task("marker-interface", ClassTree.class, (c, p) -> Verdict.when(is(c, Kind.INTERFACE, Kind.ANNOTATION_TYPE) && methods(c, p).count() == 0,
                is(c, Kind.INTERFACE) && c.getImplementsClause().isEmpty()));
        task("interface-extends-two", ClassTree.class, (c, p) -> Verdict.when(is(c, Kind.INTERFACE) && c.getImplementsClause().size() > 1));
        task("functional-interface", ClassTree.class, (c, p) -> Verdict.when(annotated(p, c.getModifiers(), "FunctionalInterface")));
        task("enum-with-constructor", ClassTree.class, (c, p) -> Verdict.when(is(c, Kind.ENUM) && constructors(c, p).count() > 0));
        task("enum-implements", ClassTree.class, (c, p) -> Verdict.when(is(c, Kind.ENUM) && !c.getImplementsClause().isEmpty()));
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
    }

    private void constructors() {
        task("private-constructor", MethodTree.class, (m, p) -> Verdict.when(
                !isMethod(m) && has(p, PRIVATE), !isKind(element(p).getEnclosingElement(), ElementKind.ENUM)));
        task("delegating-constructor", MethodTree.class, (m, p) -> isMethod(m) ? Verdict.NO
                : contains(p, q -> q.getLeaf() instanceof MethodInvocationTree c && isWord(c.getMethodSelect(), "this")));
        task("throw-in-constructor", MethodTree.class, (m, p) -> isMethod(m) ? Verdict.NO : throwing(p, "IllegalArgumentException"));
        task("constructor-with-throws", MethodTree.class, (m, p) -> Verdict.when(!isMethod(m) && !m.getThrows().isEmpty()));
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
    }

    private void localsAndParameters() {
        task("final-local", VariableTree.class, (v, p) -> local(p, has(p, FINAL)));
        task("local-set-to-null", VariableTree.class, (v, p) -> local(p, isNull(v.getInitializer())));
        task("suppressed-local", VariableTree.class, (v, p) -> local(p, annotated(p, v.getModifiers(), "SuppressWarnings")));
        task("uninitialized-int-local", VariableTree.class, (v, p) -> local(p, declaredType(p).equals("int") && v.getInitializer() == null));
        task("char-array-parameter", VariableTree.class, (v, p) -> parameter(p, declaredType(p).equals("char[]")));
        task("final-parameter", VariableTree.class, (v, p) -> parameter(p, has(p, FINAL)));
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
}
