//! A small project, with queries and examples to search it with.

use crate::sandbox::{Sandbox, json_lines};

pub(crate) const METHODS: &str = "// Any method.
.type Node <: number
.decl method(node: Node)
.input method
.decl found(node: Node)
.output found
found(m) :- method(m).
";

const CASTS: &str = "// A cast.
.type Node <: number
.decl cast(node: Node)
.input cast
.output cast
";

pub(crate) const SHOP: &str = r#"import java.util.Locale;

class Shop {
    @Deprecated
    public static String greet(Locale locale) { return "é\t\"" + (char) 1 + (char) 2; }

    public int stock() { return 0; }

    static int price(double net) {
        return (int) net;
    }
}
"#;

const TILL: &str = "class Till {
    void print(int copies, java.util.Locale language) { }
    void open() { }
}
";

/// Two queries in `queries/` and five methods in `src/`.
pub(crate) fn project() -> Sandbox {
    Sandbox::with(&[
        ("queries/methods.dl", METHODS),
        ("queries/casts.dl", CASTS),
        ("src/Shop.java", SHOP),
        ("src/Till.java", TILL),
    ])
}

pub(crate) const SENTENCE: &str = "Methods receiving a parameter with Locale type";

pub(crate) const LOCALES: &str = "import java.util.Locale;
class Example {
    // Target
    void a(Locale one) { }
    // Target
    int b(int x, Locale two) { return x; }
    void c(String three) { }
}
";

/// Being public and being static explain these marks equally well.
pub(crate) const AMBIGUOUS: &str = "class Example {
    // Target
    public static void first() { }
    // Target
    public static int other(int x) { return x; }
    void third() { }
    int fourth(int y) { return y; }
}
";

pub(crate) fn with_example(text: &str) -> Sandbox {
    let sandbox = project();
    sandbox.write("Example.java", text);
    sandbox
}

/// The lines at which the matches start.
pub(crate) fn lines(sandbox: &Sandbox, args: &[&str]) -> Vec<u64> {
    let ran = sandbox.run(&[&["search", "--format", "json"], args].concat()).exits(0);
    json_lines(&ran.stdout).iter().map(|found| found["line"].as_u64().unwrap()).collect()
}
