class Pixel {
    // Target
    public int x;
    // Target
    public String colour = "red";
    private int depth;
}
