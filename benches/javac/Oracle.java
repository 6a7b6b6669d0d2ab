import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.util.TreePath;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;

/**
 * Writes javac's answers for a folder of modules: {@code java Oracle CORPUS OUT}.
 *
 * <p>{@code truth.tsv} holds what each task means: task, path, first line, last line, verdict.
 * {@code calls.tsv} holds each call's target: path, line, name, the target's path, and the first and
 * last line of its header.
 */
final class Oracle {
    private Oracle() {}

    public static void main(String[] args) throws IOException {
        Corpus corpus = new Corpus(Path.of(args[0]));
        try (var out = new PrintWriter(Files.newBufferedWriter(Path.of(args[1], "truth.tsv")))) {
            var judges = List.of(new DeclarationTasks(corpus), new StatementTasks(corpus), new ExpressionTasks(corpus));
            for (Judge judge : judges) judge.write(out);
        }
        try (var out = new PrintWriter(Files.newBufferedWriter(Path.of(args[1], "calls.tsv")))) {
            writeCalls(corpus, out);
        }
    }

    private static void writeCalls(Corpus corpus, PrintWriter out) {
        Map<Element, TreePath> declared = new HashMap<>();
        for (TreePath p : corpus.nodes) {
            if (p.getLeaf() instanceof MethodTree) declared.put(corpus.trees.getElement(p), p);
        }
        for (TreePath p : corpus.nodes) {
            if (!(p.getLeaf() instanceof MethodInvocationTree call)) continue;
            Element target = corpus.trees.getElement(p);
            if (target == null || target.getKind() != ElementKind.METHOD || !declared.containsKey(target)) continue;
            out.println(corpus.placeOfName(p, call) + "\t" + target.getSimpleName() + "\t" + corpus.place(declared.get(target)));
        }
    }
}
