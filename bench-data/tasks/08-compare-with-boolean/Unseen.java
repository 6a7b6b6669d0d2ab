class Feed {
    boolean poll() { return true; }

    void read(boolean fresh, String text) {
        boolean done = false;
        // Target
        while (done == false) { }
        // Target
        boolean stale = fresh != true;
        boolean both = fresh && true;
        boolean empty = text == null;
        boolean more = poll() == true;
    }
}
