class Logbook {
    String localtime(long at) { return ""; }

    void stamp(Zone zone, long localtime) {
        // Target
        String line = "at " + localtime(5);
        // Target
        zone.localtime();
        zone.localtime_r(localtime);
        time(localtime);
    }
}
