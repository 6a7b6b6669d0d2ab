class Names {
    String name() { return ""; }

    void test(String given, Object any, int size) {
        // Target
        if (given == "root") { }
        // Target
        if (name() != given) { }
        if (given == null) { }
        if (given == any) { }
        if (size == 0) { }
        if (given.equals("root")) { }
    }
}
