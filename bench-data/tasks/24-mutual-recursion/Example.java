class Parity {
    // Target
    boolean isEven(int n) { return n == 0 || isOdd(n - 1); }
    // Target
    boolean isOdd(int n) { return n != 0 && isEven(n - 1); }
    String describe(int n) { return isEven(n) ? name() : "odd"; }
    String name() { return "even"; }
}
