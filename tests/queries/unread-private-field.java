class State {
    // Target
    private int forgotten;
    // Target
    private int written;
    private int read;
    private volatile int reflected;
    private static final long serialVersionUID = 1;
    @Inject private Object injected;
    int visible;

    void run() {
        written = read;
        String name = "reflected";
    }
}
