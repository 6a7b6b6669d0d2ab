// Target
class Scheduler { protected final Log4jUtils events = null; void run() { } }
class Reporter { void report(Log4jUtils log) { Log4jUtils copy = log; } }
class Factory { StringUtils text; Log4jUtils make() { return null; } }
