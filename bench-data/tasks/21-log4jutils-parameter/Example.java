class Audit {
    // Target
    void record(Log4jUtils log) { }
    // Target
    int flush(boolean force, Log4jUtils sink) { return 0; }
    void record(String line) { }
}
