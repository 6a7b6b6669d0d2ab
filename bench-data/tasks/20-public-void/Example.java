class Player {
    // Target
    public void play() { }
    // Target
    public void seek(int second) { }
    public int volume() { return 0; }
    private void buffer() { }
}
