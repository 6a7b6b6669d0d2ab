// Target
class Lost {
    public boolean equals(Object other) { return true; }
    int hashCode(int seed) { return seed; }
}

class Both {
    public boolean equals(Object other) { return true; }
    public int hashCode() { return 0; }
}

class Inherits extends Both {
    public boolean equals(Object other) { return false; }
}

class Overloads {
    boolean equals(Overloads other) { return true; }
}
