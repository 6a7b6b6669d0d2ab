class Counts {
    void test(Integer one, Integer other, Long wide, Long wider, int plain) {
        // Target
        if (one == other) { }
        // Target
        if (wide != wider) { }
        if (one == plain) { }
        if (one == null) { }
        if (one < other) { }
    }
}
