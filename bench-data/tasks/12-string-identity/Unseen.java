class Router {
    String path() { return "/"; }

    boolean matches(String wanted, Object any, char first) {
        // Target
        if (path() == wanted) { }
        if (wanted != path()) { }
        if (null == wanted) { }
        if (any == wanted) { }
        if (first == '/') { }
        String joined = wanted + path();
        // Target
        return "/home" == wanted;
    }
}
