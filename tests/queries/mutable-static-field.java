class Globals {
    // Target
    public static int count;
    // Target
    protected static String name = "";
    public static final int LIMIT = 1;
    private static int hidden;
    public int own;
}

interface Constants {
    int SIZE = 2;
}
