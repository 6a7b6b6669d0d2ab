// Target
import java.time.LocalTime;
import java.time.Duration;

class Alarm { }
