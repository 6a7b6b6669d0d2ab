import java.util.Locale;

class Example {
    // Target
    String greet(Locale locale) { return "Hello"; }

    // Target
    void print(int copies, Locale language) { }

    String greet(String name) { return "Hello, " + name; }

    Locale current() { return Locale.ROOT; }
}
