class Shape { }
class Polygon extends Shape { }
class Square extends Polygon { }

class Drawing {
    void inspect(Shape shape, Polygon polygon, Square square, double size) {
        // Target
        Square far = (Square) shape;
        // Target
        Polygon near = (Polygon) shape;
        Polygon up = (Polygon) square;
        Polygon same = (Polygon) polygon;
        int whole = (int) size;
    }
}
