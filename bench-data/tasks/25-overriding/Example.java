class Vehicle {
    void start() { }
    int wheels() { return 4; }
}

class Bicycle extends Vehicle {
    // Target
    void start() { }
    // Target
    int wheels() { return 2; }
    void ring() { }
}

class Engine {
    void start() { }
}
