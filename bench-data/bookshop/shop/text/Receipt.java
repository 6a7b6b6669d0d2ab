package shop.text;

import java.util.Locale;
import shop.catalog.Book;
import shop.orders.Order;

/** An order as plain text. */
public class Receipt {
    private final Order order;

    public Receipt(Order order) {
        this.order = order;
    }

    public String render(Locale locale) {
        String text = "";
        for (Book book : order.copies().keySet()) {
            text += order.copies().get(book) + " x " + book.title() + "\n";
        }
        return text + Messages.heading(Messages.total(locale), locale) + " " + order.total().format(locale);
    }
}
