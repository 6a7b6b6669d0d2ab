class Ledger {
    // Target
    public int pettycash;
    // Target
    public long sparecash = 0;
    // Target
    public double cash;
    public int cashiers;
    private int hiddencash;
}
