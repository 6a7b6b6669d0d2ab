class Parser {
    void parse(int depth) {
        // Target
        err: {
            if (depth > 9) break err;
        }
        retry: while (depth > 0) {
            int err = depth--;
        }
        // Target
        err: while (depth < 0) { }
        error: do { } while (depth > 0);
    }
}
