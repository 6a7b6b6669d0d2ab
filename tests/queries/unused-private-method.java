class Helpers {
    // Target
    private void forgotten() { }
    // Target
    private int onlyItself(int n) { return onlyItself(n - 1); }
    // Target
    private void overloaded(String text) { }
    private void overloaded(int n) { }
    private void referenced() { }
    private void reflected() { }
    private Object readResolve() { return this; }
    @Subscribe private void annotated() { }
    void visible() { }

    void run() {
        overloaded(1);
        Runnable later = this::referenced;
        String name = "reflected";
    }
}
