class Report {
    void build(String[] rows) {
        String text = "";
        int size = 0;
        for (String row : rows) {
            // Target
            text += row;
            // Target
            footer += row;
            String line = row;
            line += "\n";
            size += 1;
        }
        text += footer;
    }

    String footer = "";
}
