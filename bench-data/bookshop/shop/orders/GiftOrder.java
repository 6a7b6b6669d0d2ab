package shop.orders;

/** An order that is wrapped before it is sent. */
public class GiftOrder extends Order {
    private final Money wrapping;

    public GiftOrder(Shipping shipping, Money wrapping) {
        super(shipping);
        this.wrapping = wrapping;
    }

    public Money total() {
        return super.total().plus(wrapping);
    }
}
