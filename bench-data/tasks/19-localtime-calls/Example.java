class Clock {
    void show(long now) {
        // Target
        localtime(now);
        // Target
        String text = localtime(0);
        gmtime(now);
    }
}
