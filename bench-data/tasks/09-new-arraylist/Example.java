import java.util.*;

class Shelves {
    void fill() {
        // Target
        List<String> titles = new ArrayList<>();
        // Target
        ArrayList<Integer> years = new ArrayList<Integer>(10);
        List<String> queue = new LinkedList<>();
    }
}
