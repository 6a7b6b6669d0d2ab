package shop;

import java.nio.file.Path;
import java.util.Locale;
import shop.catalog.Catalog;
import shop.catalog.CatalogReader;
import shop.orders.Order;
import shop.orders.Shipping;
import shop.text.Receipt;

/** Prints the receipt for the books whose ISBNs follow the catalog's path on the command line. */
public final class Main {
    public static void main(String[] args) {
        Settings settings = Settings.load(Path.of("shop.properties"));
        Catalog catalog = openCatalog(args);
        Order order = new Order(Shipping.STANDARD);
        for (int i = 1; i < args.length; i++) {
            catalog.find(args[i]).ifPresent(book -> order.add(book, 1));
        }
        printReceipt(order, settings.locale());
    }

    private static Catalog openCatalog(String[] args) {
        if (args.length == 0) {
            fail("usage: shop CATALOG ISBN...");
        }
        return new CatalogReader().read(Path.of(args[0]));
    }

    private static void printReceipt(Order order, Locale locale) {
        System.out.println(new Receipt(order).render(locale));
    }

    private static void fail(String message) {
        System.err.println(message);
        System.exit(2);
    }
}
