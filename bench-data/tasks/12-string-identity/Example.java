class Login {
    void check(String name, String stored, int tries, int limit) {
        // Target
        if (name == stored) { }
        // Target
        boolean root = name == "root";
        if (tries == limit) { }
        if (name == null) { }
    }
}
