class Wallet {
    void count(boolean abroad) {
        // Target
        float cash;
        if (abroad) {
            // Target
            float foreigncashLeft = 1;
        }
        double cashback = 2;
        float cache = 3;
        float ash = 4;
    }
}
