class Widget {
    void draw(int scale) { }
    String label() { return ""; }
}

class Button extends Widget {
    // Target
    void draw(int scale) { }
    void draw(String theme) { }
}

class Toggle extends Button {
    // Target
    String label() { return "on"; }
    void flip() { }
}

class Chart {
    void draw(int scale) { }
}
