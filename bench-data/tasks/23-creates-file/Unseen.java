import java.io.File;
import java.io.FileReader;

class Backup {
    // Target
    static void copy(String[] names) {
        for (String name : names) {
            if (!name.isEmpty()) { save(new File(name)); }
        }
    }
    File parent(File file) { return file.getParentFile(); }
    void read(File file) throws Exception { new FileReader(file).close(); }
}
