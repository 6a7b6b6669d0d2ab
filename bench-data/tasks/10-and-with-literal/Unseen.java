class Tracing {
    boolean enabled(int level, boolean quiet) {
        // Target
        while (true && level > 2) { }
        if (quiet == false) { }
        if (level > 0 && level < 9) { }
        if (false || quiet) { }
        // Target
        return isVerbose() && (false);
    }
}
