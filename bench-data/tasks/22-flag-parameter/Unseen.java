class Mailer {
    // Target
    static void send(String to, boolean urgent) {
        try {
            if (urgent) { ring(); } else { queue(); }
        } finally { close(); }
    }
    void retry(boolean again) { while (again) { ring(); } }
    void sign(boolean formal, int size) { if (size > 2) { write(formal); } }
    void draft() {
        boolean saved = save();
        if (saved) { close(); }
    }
}
