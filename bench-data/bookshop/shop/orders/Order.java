package shop.orders;

import java.util.Map;
import java.util.TreeMap;
import shop.catalog.Book;

/** The books that one customer buys, with the number of copies of each. */
public class Order {
    private final Map<Book, Integer> copies = new TreeMap<>();
    private final Money postage;

    public Order(Shipping shipping) {
        postage = postage(shipping);
    }

    public void add(Book book, int count) {
        copies.merge(book, count, Integer::sum);
    }

    public Map<Book, Integer> copies() {
        return copies;
    }

    public boolean hasAsMany(Book one, Book other) {
        return copies.get(one) == copies.get(other);
    }

    public Money total() {
        Money total = postage;
        for (var entry : copies.entrySet()) {
            total = total.plus(entry.getKey().price().times(entry.getValue()));
        }
        return total;
    }

    protected Money postage(Shipping shipping) {
        switch (shipping) {
            case PICKUP:
                return Money.ZERO;
            case STANDARD:
                return new Money(395);
        }
        throw new IllegalArgumentException("no rate for " + shipping);
    }
}
