import java.util.Comparator;
import java.util.stream.Stream;

/** Whether a construct is what a task's sentence means. */
enum Verdict {
    /** A wrong match. */
    NO,
    /** A fair reading of the sentence goes either way. */
    MAY,
    /** It has to be found. */
    MUST;

    static Verdict when(boolean holds) {
        return holds ? MUST : NO;
    }

    /** MUST where {@code holds} of a plain case, MAY where it holds of a borderline one. */
    static Verdict when(boolean holds, boolean plain) {
        return when(holds).cap(plain);
    }

    static Verdict best(Stream<Verdict> all) {
        return all.max(Comparator.naturalOrder()).orElse(NO);
    }

    /** At most MAY, unless the case is plain. */
    Verdict cap(boolean plain) {
        return this == MUST && !plain ? MAY : this;
    }

    Verdict not() {
        return this == MAY ? MAY : when(this == NO);
    }
}
