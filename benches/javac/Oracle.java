import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Writes what each task means in a folder of modules: {@code java Oracle CORPUS OUT}.
 *
 * <p>A line of {@code OUT/truth.tsv} holds a task, a path, a first and a last line, and a verdict.
 */
final class Oracle {
    private Oracle() {}

    public static void main(String[] args) throws IOException {
        Corpus corpus = new Corpus(Path.of(args[0]));
        try (var out = new PrintWriter(Files.newBufferedWriter(Path.of(args[1], "truth.tsv")))) {
            var judges = List.of(new DeclarationTasks(corpus), new StatementTasks(corpus), new ExpressionTasks(corpus));
            for (Judge judge : judges) judge.write(out);
        }
    }
}
