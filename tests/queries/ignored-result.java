import java.math.BigDecimal;

class Tidy {
    void run(String name, BigDecimal total, StringBuilder text, char[] into) {
        // Target
        name.trim();
        // Target
        total.add(total);
        name = name.trim();
        name.getChars(0, 1, into, 0);
        text.append(name);
        String.valueOf(1);
        name = switch (into[0]) { case ' ' -> name.trim(); default -> name; };
    }
}
