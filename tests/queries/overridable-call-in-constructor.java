class Base {
    void inherited() { }
}

class Widget extends Base {
    Widget(Widget other) {
        // Target
        layout();
        // Target
        this.inherited();
        other.layout();
        measure();
        seal();
    }

    void layout() { layout(); }
    private void measure() { }
    final void seal() { }

    class Part {
        Part() { layout(); }
    }
}

final class Leaf extends Base {
    Leaf() { inherited(); }
}
