package shop.catalog;

import java.util.Locale;
import shop.orders.Money;

/** One edition of a book. */
public class Book implements Comparable<Book> {
    private final String isbn;
    private final String title;
    private final Locale language;
    private Money price;

    public Book(String isbn, String title, Locale language, Money price) {
        this.isbn = isbn;
        this.title = title;
        this.language = language;
        this.price = price;
    }

    public String isbn() {
        return isbn;
    }

    public String title() {
        return title;
    }

    public Money price() {
        return price;
    }

    public void reprice(Money price) {
        price = price;
    }

    public boolean isWrittenIn(Locale wanted) {
        return language.getLanguage().equals(wanted.getLanguage());
    }

    @Override
    public int compareTo(Book other) {
        return isbn.compareTo(other.isbn);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Book book && isbn.equals(book.isbn);
    }
}
