// Target
import org.apache.logging.log4j.Level;
// Target
import org.apache.logging.log4j.Logger;
// Target
import org.apache.log4j.Appender;
import org.apache.commons.io.FileUtils;

class Service { }
