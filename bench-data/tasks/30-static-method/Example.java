// Target
class Maths { static int square(int n) { return n * n; } }
// Target
class Ids { int last; void reset() { } public static long next() { return 1; } }
class Counter { int count; public void add() { } }
