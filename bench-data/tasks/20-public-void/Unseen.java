class Cache {
    // Target
    public static synchronized void clear() { }
    // Target
    public final void put(String key, Object value) { }
    protected void evict() { }
    void warm() { }
    public String get(String key) { return key; }
    public Cache() { }
}
