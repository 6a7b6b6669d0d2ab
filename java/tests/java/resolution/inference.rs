//! Generic methods, diamonds, lambdas and method references.

use super::check_with_library;

/// Checks statements that have `people` and a few generic methods at hand.
#[track_caller]
fn check_body(statements: &str) {
    check_with_library(&format!(
        "class Test {{ void f(List<Person> people, List raw) {{ {statements} }}
            static <T> T same(T value) {{ return value; }}
            static <T> T either(T one, T other) {{ return one; }}
            static <T> List<T> copy(List<T> list) {{ return list; }}
            static <A, B, C> Function<A, C> compose(Function<B, C> second, Function<A, B> first) {{ return null; }}
        }}"
    ));
}

#[test]
fn type_arguments_follow_from_arguments() {
    check_body(
        "use(same(1)/*: Integer*/, same(same(people))/*: List<Person>*/, Test.<Object>same(1)/*: Object*/);
        use(either(1, 2.0)/*: Number*/, either(null, \"\")/*: String*/, List.of()/*: List<Object>*/);
        use(either(new ArrayList<Long>(), new LinkedList<Byte>())/*: AbstractList<? extends Number>*/);",
    );
}

#[test]
fn type_arguments_follow_from_the_target() {
    check_body(
        "List<Number> numbers = List.of(1)/*: List<Number>*/;
        Collection<List<String>> nested = copy(List.of(new ArrayList<>()/*: ArrayList<String>*/));
        long widened = same(1)/*: Integer*/;
        people = raw == null ? List.of()/*: List<Person>*/ : people;
        var copied = new ArrayList<>(people)/*: ArrayList<Person>*/;
        Supplier<Person> first = new Supplier<>() { public Person get() { return same(null)/*: Person*/; } }/*: Supplier<Person>*/;",
    );
}

#[test]
fn a_raw_argument_erases_the_result() {
    check_body("use(copy(raw)/*: List*/, new ArrayList<>(raw)/*: ArrayList*/);");
}

#[test]
fn lambdas_take_their_parameters_from_the_target() {
    check_body(
        "people.sort((a, b) -> a/*: Person*/.age() - b.age());
        Function<Long, Function<String, Object>> curried = n -> (var s) -> use(n/*: Long*/, s/*: String*/);
        Object cast = (Consumer<Byte> & Cloneable) b -> use(b/*: Byte*/);
        Consumer<Short> chosen = raw == null ? s -> use(s/*: Short*/) : null;
        Comparator<? super String> wide = (Object a, Object b) -> { return 0; }/*: Comparator<Object>*/;",
    );
}

#[test]
fn streams_carry_their_element_types() {
    check_body(
        "people.stream().map(p -> p.name().length())/*: Stream<Integer>*/.forEach(n -> use(n/*: Integer*/));
        people.stream().map(Person::tags).flatMap(List::stream)/*: Stream<String>*/.toArray(String[]::new)/*: String[]*/;
        people.stream().flatMap(p -> p.tags().stream().map(tag -> List.of(p)))/*: Stream<List<Person>>*/;
        people.stream().map(p -> { if (p == null) return 1; return 2L; }).forEach(n -> use(n/*: Number*/));
        people.stream().map(Person::tags).map(ArrayList::new)/*: Stream<ArrayList<String>>*/;
        people.stream().reduce(0L, (sum, p) -> sum + p.age())/*: Long*/;",
    );
}

#[test]
fn nested_calls_are_inferred_together() {
    check_body(
        "people.stream().collect(Collector.groupingBy(Person::age, Collector.mapping(p -> p.name(), Collector.toList())))/*: Map<Integer, List<String>>*/;
        people.stream().collect(Collector.toCollection(LinkedList::new))/*: LinkedList<Person>*/;
        people.sort(Comparator.comparing(p -> p/*: Person*/.name()));
        Comparator.comparing(Person::name).reversed()/*: Comparator<Person>*/;
        Comparator.comparing(p -> use(p/*: Object*/)).reversed();",
    );
}

#[test]
fn a_lambda_waits_for_the_one_that_tells_its_parameter() {
    check_body(
        "Function<Person, Integer> size = compose(name -> name/*: String*/.length(), p -> p.name());",
    );
}
