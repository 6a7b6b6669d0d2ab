class Rollout {
    int choose(boolean beta, int users) {
        // Target
        if (false) return 0; else users++;
        if (beta == true) return 1;
        if (users > 5) { beta = true; }
        while (true) {
            // Target
            if ((true)) break;
        }
        return 2;
    }
}
