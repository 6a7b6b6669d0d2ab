class Printer {
    boolean duplex;

    // Target
    void print(boolean colour) { if (colour) { mix(); } }
    // Target
    int feed(int sheets, boolean manual) {
        while (sheets > 0) {
            if (manual) { pause(); }
        }
        return sheets;
    }
    void staple(boolean twice) { if (duplex) { turn(); } }
    void fold(boolean neat) { press(neat); }
}
