class Account {
    // Target
    public static final long LIMIT = 500;
    // Target
    public volatile boolean open;
    protected int number;
    String owner;

    public void rename(String name) {
        String trimmed = name.trim();
    }
}
