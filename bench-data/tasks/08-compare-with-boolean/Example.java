class Door {
    void check(boolean open, boolean locked, int knocks) {
        // Target
        if (open == true) { }
        // Target
        if (false != locked) { }
        if (open == locked) { }
        if (knocks == 3) { }
    }
}
