package shop.text;

import java.util.Locale;
import java.util.Map;

/** The words on a receipt, in the languages that the shop speaks. */
final class Messages {
    private static final Map<String, String> TOTAL = Map.of("de", "Summe", "it", "Totale");

    private Messages() {}

    static String total(Locale locale) {
        return TOTAL.getOrDefault(locale.getLanguage(), "Total");
    }

    static String heading(String text, Locale locale) {
        return text.toUpperCase(locale);
    }
}
