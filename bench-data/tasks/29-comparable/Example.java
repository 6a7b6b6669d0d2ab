// Target
class Version implements Comparable<Version> { public int compareTo(Version v) { return 0; } }
// Target
class Rank implements Cloneable, Comparable<Rank> { public int compareTo(Rank r) { return 1; } }
class Job implements Runnable { public void run() { } }
