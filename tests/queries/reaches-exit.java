class Tool {
    // Target
    static void die() { System.exit(1); }
    // Target
    void ping(int n) { if (n == 0) die(); else pong(n); }
    // Target
    void pong(int n) { ping(n - 1); }
    // Target
    Tool() { pong(3); }
    void exit(int floor) { }
    void leave() { this.exit(0); }
}
