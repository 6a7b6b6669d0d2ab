interface Shape {
    int corners();
}

class Base {
    void draw() { }
    void move(int by) { }
}

class Square extends Base implements Shape {
    // Target
    public int corners() { return 4; }
    // Target
    @Deprecated void draw() { }
    @Override void move(int by) { }
    void move(String where) { }
}
