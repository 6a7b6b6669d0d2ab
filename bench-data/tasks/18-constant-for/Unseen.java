class Worker {
    void work(boolean busy) {
        // Target
        for (long round = 1; true; round *= 2) { if (busy) break; }
        for (boolean first = true; busy; first = false) { }
        while (true) { if (busy) break; }
        for (;;) { }
    }
}
