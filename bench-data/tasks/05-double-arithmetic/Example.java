class Physics {
    void step(double speed, double time, int steps, int done) {
        // Target
        double distance = speed * time;
        // Target
        double rest = time - distance;
        int left = steps - done;
        int twice = steps * 2;
        boolean late = time > speed;
    }
}
