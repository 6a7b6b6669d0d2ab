class Vault {
    // Target
    public static float emergency_cash;
    public float cashflow;
    public float trash;
    protected float oldcash;

    public void audit(int newcash) { }
}
