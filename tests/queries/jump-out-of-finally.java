class Cleanup {
    void run(boolean failed) {
        while (failed) {
            try {
                return;
            } finally {
                if (failed)
                    // Target
                    return;
                if (failed)
                    // Target
                    continue;
                while (failed) {
                    break;
                }
                Runnable later = () -> { return; };
            }
        }
    }
}
