/** A package. */
package demo.all;

import module java.base;
import java.util.*;
import java.util.function.Function;
import static java.lang.Math.max;

/**
 * Every construct, {@code once} or more.
 * @since 1
 */
@SuppressWarnings({"all", "more"})
public sealed class Everything<T extends Comparable<T> & Cloneable> extends Base implements Shape
        permits Everything.Leaf {
    @Deprecated(since = "9") static final int LOW = -1, HIGH[] = {0x7F, 017, 0b11};
    transient volatile Map<String, List<? extends Number>> cache = new HashMap<>();
    List<? super @Note T> sink;
    static { System.out.println('\n'); }
    { cache = null; }

    Everything() { this(1L, 2.5f, 3e8); }
    Everything(long a, float b, double... rest) throws Exception { super(); }

    final class Leaf extends Everything<T> { }
    enum Colour { RED(1) { int code() { return 0; } }, GREEN(2); Colour(int c) { } int code() { return 1; } }
    record Pair<A>(A left, int... right) { Pair { assert left != null : "left"; } }
    @interface Note { String value() default ""; Deprecated old() default @Deprecated; }

    @Override public double area() { return super.hashCode() * 2 % 7; }

    /// Markdown
    /// documentation.
    synchronized <U> U run(final Object thing, int[] numbers, Everything<T>.Leaf leaf) {
        var total = 0; // a line comment
        /* a block comment */
        class Local { int twice() { return Everything.this.hashCode() << 1; } }
        outer:
        for (int i = 0, j = 9; i < j && !(j == 3 || false); i++, --j) {
            for (int n : numbers) { if (n > i) continue outer; else break; }
            while (total >= 0) total -= numbers[i] & ~1;
            do { ; } while (i != numbers.length);
        }
        try (var in = new java.io.StringReader("""
                text"""); closeable) {
            synchronized (this) { throw new IllegalStateException("a" + total); }
        } catch (IllegalStateException | IllegalArgumentException e) {
        } finally { total = max(total, (int) 1.0); }
        switch (total) { case 1, 2: case 3: total++; break; default: }
        String name = switch (thing) {
            case Pair(String s, _) when s.isEmpty() -> "empty";
            case Integer n -> { yield n > 0 ? "up" : "down"; }
            case null, default -> throw null;
        };
        if (thing instanceof String text && text instanceof Comparable) name = text;
        Function<String, Integer> length = s -> s.length(), parse = Integer::valueOf;
        Runnable task = (Runnable & Cloneable) () -> { return; };
        Shape shape = new Shape() { public double area() { return new int[2][].length; } };
        Object type = new Class<?>[] { String.class, int[].class };
        return Everything.<U>make(this.new Leaf(), Local::new, int[]::new);
    }

    static native <V> V make(Object... parts);
}

abstract class Base { }

interface Shape { int SIDES = 0; double area(); default void draw() { area(); } }
