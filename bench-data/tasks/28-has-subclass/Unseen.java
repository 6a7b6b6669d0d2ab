// Target
abstract class Stream { abstract int read(); }
class Pipe extends Stream { int read() { return 0; } }
// Target
class Failure extends Exception { }
class Timeout extends Failure { }
class Pump { Pipe pipe; }
