class Importer {
    Log4jUtils shared;

    // Target
    static void run(String file, int retries, Log4jUtils out) { }
    Log4jUtils logger() { return shared; }
    void quiet(StringUtils text) { Log4jUtils local = shared; }
}
