import java.util.Comparator;

// Target
abstract class Key implements Comparable<Key> { }
class ByLength implements Comparator<String> { public int compare(String a, String b) { return 0; } }
class Lookalike { Comparable<String> inner; public int compareTo(Lookalike other) { return 0; } }
