interface Function<T, R> {
    R apply(T value);
    default <V> Function<T, V> andThen(Function<? super R, ? extends V> next) { return null; }
    static <T> Function<T, T> identity() { return value -> value; }
}
interface BiFunction<T, U, R> { R apply(T first, U second); }
interface ToIntFunction<T> { int applyAsInt(T value); }
interface Supplier<T> { T get(); }
interface Consumer<T> { void accept(T value); }
interface IntFunction<R> { R apply(int value); }

interface Comparator<T> {
    int compare(T one, T other);
    boolean equals(Object other);
    default Comparator<T> reversed() { return null; }
    static <T, U extends Comparable<? super U>> Comparator<T> comparing(Function<? super T, ? extends U> key) { return null; }
}

interface Collection<E> extends Iterable<E> {
    boolean add(E element);
    boolean remove(Object element);
    int size();
    Stream<E> stream();
}
interface List<E> extends Collection<E> {
    E get(int index);
    E remove(int index);
    void sort(Comparator<? super E> order);
    static <E> List<E> of(E... elements) { return null; }
}
abstract class AbstractList<E> implements List<E> { }
class ArrayList<E> extends AbstractList<E> {
    ArrayList() { }
    ArrayList(int capacity) { }
    ArrayList(Collection<? extends E> elements) { }
}
class LinkedList<E> extends AbstractList<E> { }

interface Map<K, V> {
    interface Entry<K, V> { K getKey(); V getValue(); }
    V get(Object key);
    Collection<Entry<K, V>> entrySet();
}

interface Stream<T> {
    <R> Stream<R> map(Function<? super T, ? extends R> mapper);
    <R> Stream<R> flatMap(Function<? super T, ? extends Stream<? extends R>> mapper);
    <U> U reduce(U start, BiFunction<U, ? super T, U> step);
    <R, A> R collect(Collector<? super T, A, R> collector);
    <A> A[] toArray(IntFunction<A[]> create);
    void forEach(Consumer<? super T> action);
}
interface Collector<T, A, R> {
    static <T> Collector<T, ?, List<T>> toList() { return null; }
    static <T, C extends Collection<T>> Collector<T, ?, C> toCollection(Supplier<C> create) { return null; }
    static <T, U, A, R> Collector<T, ?, R> mapping(Function<? super T, ? extends U> mapper, Collector<? super U, A, R> next) { return null; }
    static <T, K, A, D> Collector<T, ?, Map<K, D>> groupingBy(Function<? super T, ? extends K> key, Collector<? super T, A, D> next) { return null; }
}

record Person(String name, int age, List<String> tags) { }
