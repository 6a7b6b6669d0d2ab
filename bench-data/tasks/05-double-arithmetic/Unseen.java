class Statistics {
    double sum;

    void report(double count, float weight, long total) {
        // Target
        double mean = sum / count;
        // Target
        print(mean + 1.5);
        float scaled = weight * weight;
        long half = total / 2;
        boolean same = sum == count;
    }
}
