class Sprite {
    void place(double exact, int column) {
        // Target
        float x = (float) exact;
        float y = (float) column;
        int cell = (int) exact;
    }
}
