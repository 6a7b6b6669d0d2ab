// Target
class Billing { Log4jUtils log; }
// Target
class Shipping { int parcels; private static Log4jUtils trace; }
class Stock { String log; }
