class Buffers {
    // Target
    static final int SIZE = 4096 + 16;

    void grow(int used) {
        // Target
        reserve(1024 / 8);
        reserve(used % 8);
        reserve(2 * SIZE);
        boolean always = 1 < 2;
    }
}
