import java.util.Locale;

class Cases {
    void run(String name, Cases other) {
        // Target
        String lower = name.toLowerCase();
        // Target
        String upper = "title".toUpperCase();
        name = name.toLowerCase(Locale.ROOT);
        char letter = Character.toUpperCase('i');
        other.toLowerCase();
    }

    void toLowerCase() { }
}
