import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import javax.lang.model.element.*;
import javax.lang.model.type.*;
import javax.tools.*;

/**
 * Lists what javac makes of each expression in a source tree.
 *
 * <p>Usage: {@code java Bindings.java SOURCES OUT}. SOURCES holds plain sources, or a folder for each
 * module. Each row of OUT has a path, the expression's start and end, an aspect and its value.
 */
final class Bindings extends TreePathScanner<Void, Void> {
    private final Trees trees;
    private final CompilationUnitTree unit;
    private final Path path;
    private final PrintWriter out;

    private Bindings(Trees trees, CompilationUnitTree unit, Path path, PrintWriter out) {
        this.trees = trees;
        this.unit = unit;
        this.path = path;
        this.out = out;
    }

    public static void main(String[] args) throws IOException {
        Path root = Path.of(args[0]).toRealPath();
        List<Path> sources;
        try (var walk = Files.walk(root)) {
            sources = walk.filter(file -> file.toString().endsWith(".java")).sorted().toList();
        }
        var options = new ArrayList<>(List.of("-proc:none", "-nowarn", "-XDallowStringFolding=false"));
        if (sources.stream().anyMatch(file -> file.endsWith("module-info.java"))) {
            options.addAll(List.of("--module-source-path", root.toString(), "-d", System.getProperty("java.io.tmpdir")));
        }
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        var files = javac.getStandardFileManager(null, null, StandardCharsets.UTF_8);
        var problems = new DiagnosticCollector<JavaFileObject>();
        var task = (JavacTask) javac.getTask(null, files, problems, options, null, files.getJavaFileObjectsFromPaths(sources));
        var units = task.parse();
        task.analyze();
        for (var problem : problems.getDiagnostics()) {
            if (problem.getKind() == Diagnostic.Kind.ERROR) throw new IllegalStateException(problem.toString());
        }
        try (var out = new PrintWriter(args[1], StandardCharsets.UTF_8)) {
            for (var unit : units) {
                Path path = root.relativize(Path.of(unit.getSourceFile().toUri()));
                new Bindings(Trees.instance(task), unit, path, out).scan(unit.getTypeDecls(), new TreePath(unit));
            }
        }
    }

    private void scan(List<? extends Tree> declarations, TreePath parent) {
        for (Tree declaration : declarations) scan(new TreePath(parent, declaration), null);
    }

    @Override
    public Void visitMethodInvocation(MethodInvocationTree call, Void unused) {
        if (element() instanceof ExecutableElement callee) {
            boolean isMethod = callee.getKind() == ElementKind.METHOD;
            // A call through a method handle gets a signature of its own, which nothing declares.
            if (isDeclared(callee)) row(isMethod ? "call" : "constructor", signature(callee));
            if (isMethod && isDeclared(callee)) typeRow();
        }
        return super.visitMethodInvocation(call, unused);
    }

    @Override
    public Void visitNewClass(NewClassTree creation, Void unused) {
        boolean isConstant = getCurrentPath().getParentPath().getLeaf() instanceof VariableTree
                && trees.getElement(getCurrentPath().getParentPath()).getKind() == ElementKind.ENUM_CONSTANT;
        if (!isConstant && creation.getClassBody() == null && element() instanceof ExecutableElement constructor) {
            row("constructor", signature(constructor));
        }
        return super.visitNewClass(creation, unused);
    }

    @Override
    public Void visitMemberReference(MemberReferenceTree reference, Void unused) {
        if (element() instanceof ExecutableElement callee && isDeclared(callee)) row("reference", signature(callee));
        return super.visitMemberReference(reference, unused);
    }

    @Override
    public Void visitIdentifier(IdentifierTree name, Void unused) {
        variableRows();
        return null;
    }

    @Override
    public Void visitMemberSelect(MemberSelectTree name, Void unused) {
        variableRows();
        return super.visitMemberSelect(name, unused);
    }

    @Override
    public Void visitBinary(BinaryTree operation, Void unused) {
        typeRow();
        return super.visitBinary(operation, unused);
    }

    @Override
    public Void visitArrayAccess(ArrayAccessTree access, Void unused) {
        typeRow();
        return super.visitArrayAccess(access, unused);
    }

    @Override
    public Void visitLambdaExpression(LambdaExpressionTree lambda, Void unused) {
        typeRow();
        return super.visitLambdaExpression(lambda, unused);
    }

    private void variableRows() {
        if (!(element() instanceof VariableElement variable)) return;
        if (List.of("this", "super", "class").contains(variable.getSimpleName().toString())) return;
        if (variable.getKind().isField() && isDeclared(variable)) row("field", name(variable));
        typeRow();
    }

    private Element element() {
        return trees.getElement(getCurrentPath());
    }

    /** Arrays have members too, but no class that declares them. */
    private static boolean isDeclared(Element member) {
        Element owner = member.getEnclosingElement();
        Element around = owner.getEnclosingElement();
        return around != null && around.getKind() != ElementKind.OTHER && owner.getEnclosedElements().contains(member);
    }

    private static String name(Element member) {
        Name owner = member.getEnclosingElement().getSimpleName();
        return owner + "." + (member.getKind() == ElementKind.CONSTRUCTOR ? owner : member.getSimpleName());
    }

    private static String signature(ExecutableElement callee) {
        var parameters = callee.getParameters().stream().map(parameter -> simpleName(parameter.asType()));
        return name(callee) + parameters.collect(Collectors.joining(", ", "(", ")"));
    }

    /** A captured wildcard counts as its bound. Intersections and anonymous classes have no name. */
    private static String simpleName(TypeMirror type) {
        if (type instanceof ArrayType array) {
            String component = simpleName(array.getComponentType());
            return component.isEmpty() ? "" : component + "[]";
        }
        if (type instanceof TypeVariable variable) {
            String name = variable.asElement().getSimpleName().toString();
            return name.startsWith("<") ? simpleName(variable.getUpperBound()) : name;
        }
        if (type.getKind() == TypeKind.DECLARED) return ((DeclaredType) type).asElement().getSimpleName().toString();
        return type.getKind().isPrimitive() || type.getKind() == TypeKind.VOID ? type.getKind().name().toLowerCase() : "";
    }

    private void typeRow() {
        TypeMirror type = trees.getTypeMirror(getCurrentPath());
        if (type != null && !simpleName(type).isEmpty()) row("type", simpleName(type));
    }

    /** Writes a row about the current node, unless javac made that node up. */
    private void row(String aspect, String value) {
        Tree node = getCurrentPath().getLeaf();
        long start = trees.getSourcePositions().getStartPosition(unit, node);
        long end = trees.getSourcePositions().getEndPosition(unit, node);
        if (end > start) out.println(String.join("\t", path.toString(), place(start), place(end), aspect, value));
    }

    private String place(long offset) {
        long line = unit.getLineMap().getLineNumber(offset);
        return line + ":" + (offset - unit.getLineMap().getStartPosition(line) + 1);
    }
}
