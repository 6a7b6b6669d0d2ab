class Till {
    void close() {
        // Target
        float cashTaken = 0;
        // Target
        float pettycash = 20;
        // Target
        float uncashed = 5.5f;
        float tips = 3;
        int cashiers = 2;
    }
}
