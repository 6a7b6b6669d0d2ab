import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaFileObject;
import javax.tools.ToolProvider;

/** A folder of modules as javac understands it: its syntax trees, types and bindings. */
final class Corpus {
    final Trees trees;
    final Types types;
    final Elements elements;
    /** Every node written in the sources, without those that javac adds. */
    final List<TreePath> nodes = new ArrayList<>();
    private final Path root;

    Corpus(Path folder) throws IOException {
        root = folder.toRealPath();
        List<Path> sources;
        try (var walk = Files.walk(root)) {
            sources = walk.filter(file -> file.toString().endsWith(".java")).sorted().toList();
        }
        var javac = ToolProvider.getSystemJavaCompiler();
        var files = javac.getStandardFileManager(null, null, StandardCharsets.UTF_8);
        var problems = new DiagnosticCollector<JavaFileObject>();
        // No class file is written, but javac wants -d with --module-source-path. Folding would merge "a" + "b".
        var options = List.of("--module-source-path", root.toString(), "-d", System.getProperty("java.io.tmpdir"),
                "-proc:none", "-nowarn", "-XDallowStringFolding=false");
        var job = (JavacTask) javac.getTask(null, files, problems, options, null, files.getJavaFileObjectsFromPaths(sources));
        var units = job.parse();
        job.analyze();
        for (var problem : problems.getDiagnostics()) {
            if (problem.getKind() == Diagnostic.Kind.ERROR) throw new IllegalStateException(problem.toString());
        }
        trees = Trees.instance(job);
        types = job.getTypes();
        elements = job.getElements();
        for (CompilationUnitTree unit : units) nodes.addAll(below(new TreePath(unit)));
    }

    /** The written nodes under {@code top}. */
    List<TreePath> below(TreePath top) {
        List<TreePath> found = new ArrayList<>();
        new TreePathScanner<Void, Void>() {
            @Override
            public Void scan(Tree tree, Void unused) {
                if (isWritten(top, tree)) found.add(new TreePath(getCurrentPath(), tree));
                return super.scan(tree, unused);
            }
        }.scan(top, null);
        return found;
    }

    /** Whether {@code tree}, in the same file as {@code near}, stands in the source. */
    boolean isWritten(TreePath near, Tree tree) {
        return tree != null && end(near, tree) >= 0;
    }

    /** Whether two trees in the same file as {@code near} start on the same line. */
    boolean onOneLine(TreePath near, Tree one, Tree other) {
        return line(near, start(near, one)) == line(near, start(near, other));
    }

    /** The path, and the first and last line on which a match of this construct may be said to start. */
    String place(TreePath p) {
        Tree tree = p.getLeaf();
        long first = start(p, tree);
        long last = first;
        if (tree instanceof MethodTree m) last = m.getBody() == null ? end(p, m) : start(p, m.getBody());
        if (tree instanceof VariableTree v) last = v.getInitializer() == null ? end(p, v) : start(p, v.getInitializer());
        if (tree instanceof ClassTree c && end(p, c.getModifiers()) > 0) last = end(p, c.getModifiers()) + 1;
        if (tree instanceof MethodInvocationTree c) last = end(p, c.getMethodSelect());
        if (tree instanceof NewClassTree n && n.getClassBody() != null) last = start(p, n.getClassBody());
        return path(p) + "\t" + line(p, first) + "\t" + line(p, Math.max(first, last));
    }

    private String path(TreePath p) {
        return root.relativize(Path.of(p.getCompilationUnit().getSourceFile().toUri())).toString();
    }

    private long start(TreePath p, Tree tree) {
        return trees.getSourcePositions().getStartPosition(p.getCompilationUnit(), tree);
    }

    private long end(TreePath p, Tree tree) {
        return trees.getSourcePositions().getEndPosition(p.getCompilationUnit(), tree);
    }

    private long line(TreePath p, long offset) {
        return p.getCompilationUnit().getLineMap().getLineNumber(offset);
    }
}
