// Target
final class Texts { private static void pad(String text) { } }
class Limits { static int most = 3; int most() { return most; } }
class Registry { static { } void register() { } }
class Nothing { }
