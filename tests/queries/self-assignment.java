class Box {
    int size;
    int depth;

    void resize(int size, Box other) {
        // Target
        size = size;
        // Target
        this.depth = depth;
        this.size = size;
        depth = other.depth;
        size += size;
    }
}
