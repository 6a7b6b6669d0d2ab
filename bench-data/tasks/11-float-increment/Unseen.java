class Timer {
    float elapsed;

    void tick(double precise, long frames) {
        // Target
        elapsed++;
        precise++;
        frames++;
        float back = -elapsed;
        // Target
        for (float f = 0; f < 3; f++) { }
    }
}
