class Slider {
    void nudge(float position, int clicks) {
        // Target
        position++;
        clicks++;
        position--;
    }
}
