// Target
class Fruit { }
// Target
class Citrus extends Fruit { }
class Lemon extends Citrus { }
// Target
class Nut { int shell; }
class Almond extends Nut { }
class Basket { Lemon lemon; }
