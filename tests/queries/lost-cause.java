class Wrapper {
    void run(Error prepared) {
        try {
            run(prepared);
        } catch (ArithmeticException e) {
            // Target
            throw new IllegalStateException("failed");
        } catch (RuntimeException e) {
            throw new IllegalStateException("failed", e);
        } catch (Error e) {
            throw prepared;
        }
    }
}
