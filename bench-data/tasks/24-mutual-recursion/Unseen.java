class Grammar {
    void program() { expression(); }
    // Target
    void expression() {
        if (peek()) { term(); }
    }
    // Target
    void term() {
        while (peek()) { expression(); }
    }
    boolean peek() { return ready(); }
    boolean ready() { return true; }
}
