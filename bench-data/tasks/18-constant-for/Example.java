class Poller {
    void poll(int limit) {
        // Target
        for (int i = 0; true; i++) { ask(); }
        // Target
        for (; false; ) { }
        for (int i = 0; i < limit; i++) { ask(); }
    }
}
