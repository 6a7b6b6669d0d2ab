// Target
class Server { public static void main(String[] args) { } }
// Target
class Tool { void help() { } public static void main(String[] options) { } }
class Library { public static void load(String[] paths) { } }
