import java.util.*;

class Groups {
    // Target
    private final Collection<Long> ids = new ArrayList<>(Set.of(1L));

    List<String> names(ArrayList<String> given) {
        Deque<String> pending = new ArrayDeque<>();
        Map<String, ArrayList<String>> byName = new HashMap<>();
        // Target
        return new ArrayList(given);
    }
}
