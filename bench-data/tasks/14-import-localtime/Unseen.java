import java.time.LocalDate;
import java.time.LocalDateTime;
// Target
import java.time.LocalTime;
import java.util.List;

class Calendar {
    LocalTime opening;
}
