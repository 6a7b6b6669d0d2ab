package shop.orders;

/** How an order reaches the customer. */
public enum Shipping {
    PICKUP,
    STANDARD,
    EXPRESS
}
