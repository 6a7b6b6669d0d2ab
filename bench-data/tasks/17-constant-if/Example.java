class Flags {
    void apply(boolean debug) {
        // Target
        if (true) { start(); }
        // Target
        if (false) { trace(); }
        if (debug) { trace(); }
    }
}
