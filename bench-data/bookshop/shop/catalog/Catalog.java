package shop.catalog;

import java.text.Collator;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The books on sale. */
public class Catalog {
    private final List<Book> books = new ArrayList<>();
    private long lastUpdate;

    public void add(Book book) {
        books.add(book);
    }

    public Optional<Book> find(String isbn) {
        return books.stream().filter(book -> book.isbn() == isbn).findFirst();
    }

    public List<Book> search(String words) {
        String wanted = words.toLowerCase();
        return books.stream().filter(book -> book.title().toLowerCase().contains(wanted)).toList();
    }

    public List<Book> shelf(Locale reader) {
        return books.stream()
                .filter(book -> book.isWrittenIn(reader))
                .sorted(Comparator.comparing(Book::title, Collator.getInstance(reader)))
                .toList();
    }

    private boolean isValidIsbn(String isbn) {
        return isbn.matches("97[89]\\d{10}");
    }
}
