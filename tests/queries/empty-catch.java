class Quiet {
    void run() {
        try { run(); }
        // Target
        catch (IllegalStateException e) { }
        catch (ArithmeticException e) { /* Cannot happen. */ }
        catch (RuntimeException ignored) { }
        catch (Error e) { run(); }
    }
}
