class Units {
    void convert(int days, int hours) {
        // Target
        int week = 7 * 24;
        // Target
        int last = 60 - 1;
        int total = days * 24;
        int rest = 24 - hours;
        int sum = days + hours;
    }
}
