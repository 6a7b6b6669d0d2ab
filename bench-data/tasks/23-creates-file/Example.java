import java.io.File;

class Storage {
    // Target
    void open(String name) { File file = new File(name); }
    // Target
    boolean has(String name) { return new File("data", name).exists(); }
    void note(String name) { StringBuilder text = new StringBuilder(name); }
}
