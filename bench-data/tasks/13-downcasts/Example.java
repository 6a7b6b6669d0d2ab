class Animal { }
class Cat extends Animal { }
class Tool { }
class Saw extends Tool { }

class Shed {
    void sort(Animal animal, Cat cat, Tool tool) {
        // Target
        Cat pet = (Cat) animal;
        // Target
        Saw saw = (Saw) tool;
        Animal any = (Animal) cat;
    }
}
