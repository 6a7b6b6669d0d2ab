// Target
final class Demo { static int runs; public static void main(String... words) { runs++; } }
class Street { String main; void remain() { } }
class Launcher { void launch() { Demo.main(); } }
class Menu { public static void mainMenu(String[] items) { } }
