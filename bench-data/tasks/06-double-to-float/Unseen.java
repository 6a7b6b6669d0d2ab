class Gauge {
    double level() { return 0.5; }

    void draw(long ticks, float small) {
        // Target
        float height = (float) level();
        // Target
        show((float) (ticks * 0.25));
        double wide = (double) small;
        float time = (float) ticks;
        long whole = (long) level();
    }
}
