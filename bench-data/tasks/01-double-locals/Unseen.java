class Thermostat {
    double wanted = 20.5;

    double adjust(double reading) {
        // Target
        final double gap = wanted - reading;
        float rough = 0.5f;
        double[] history = new double[3];
        long steps = Math.round(gap);
        // Target
        for (double t = 0; t < gap; t += rough) { }
        return gap;
    }
}
