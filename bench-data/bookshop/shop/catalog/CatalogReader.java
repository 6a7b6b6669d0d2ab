package shop.catalog;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import shop.orders.Money;

/** Reads a catalog with one book a line: ISBN, title, language and price in cents. */
public class CatalogReader {
    public Catalog read(Path file) {
        Catalog catalog = new Catalog();
        try {
            for (String line : Files.readAllLines(file)) {
                line.strip();
                catalog.add(parse(line.split(";")));
            }
        } catch (IOException e) {
            throw new IllegalStateException("cannot read " + file);
        }
        return catalog;
    }

    private Book parse(String[] cells) {
        return new Book(cells[0], cells[1], Locale.forLanguageTag(cells[2]), new Money(cents(cells[3])));
    }

    private long cents(String cell) {
        long cents = 0;
        try {
            cents = Long.parseLong(cell);
        } finally {
            return cents;
        }
    }
}
