class Switches {
    void test(boolean on, boolean armed) {
        // Target
        boolean a = on && true;
        // Target
        boolean b = false && armed;
        // Target
        if (armed && false) { }
        boolean c = on && armed;
        boolean d = on || true;
    }
}
