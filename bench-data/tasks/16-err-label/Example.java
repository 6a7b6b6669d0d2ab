class Scanner {
    void scan(int[] codes) {
        // Target
        err: for (int code : codes) {
            if (code < 0) break err;
        }
        next: for (int code : codes) {
            if (code == 0) continue next;
        }
    }
}
