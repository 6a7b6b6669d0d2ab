import java.util.logging.Logger;
// Target
import org.apache.logging.log4j.core.Filter;
// Target
import org.apache.logging.log4j.LogManager;
import org.apache.http.HttpHost;
import org.slf4j.Marker;

class Gateway { }
