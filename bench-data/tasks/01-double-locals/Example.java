class Circle {
    void measure(int radius) {
        // Target
        double area = 3.14 * radius * radius;
        int diameter = 2 * radius;
        // Target
        double rim;
        String unit = "cm";
    }
}
