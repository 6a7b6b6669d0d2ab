//! CodeQL's database schemes.

use squid_dl_facts::Schema;

const SCHEME: &str = "
/** A call. It may be
 * indirect. */
#keyset[parent, index] #computed
calls(
    unique int id: @call, /* a comment */ int kind: int ref,
    int parent: @owner ref, int index: int ref
)
case @call.kind of 0 = @direct | -1 = @virtual_call;
function(int id: @function, varchar(900) name: string ref, float count: float ref);
// A relation may be called like a Datalog keyword.
input(int call: @virtual_call ref, boolean flag: boolean ref);
@owner = @function | @call
";

#[test]
fn a_scheme_becomes_declarations() {
    let expected = r#".type Int <: number
.type Call <: number
.type Function <: number
.type Direct <: Call
.type VirtualCall <: Call
.type Owner = Function | Call

// A call.
.decl calls(id: Call, kind: Int, parent: Owner, index: Int)
.input calls

.decl function(id: Function, name: symbol, count_: float)
.input function

.decl input_(call: VirtualCall, flag: symbol)
.input input_(filename="input.facts")
"#;
    assert_eq!(Schema::from_dbscheme("s", SCHEME).unwrap().to_string(), expected);
}

#[test]
fn keys_references_and_cases_are_kept() {
    let schema = Schema::from_dbscheme("s", SCHEME).unwrap();
    let calls = schema.relation("calls").unwrap();
    assert_eq!(calls.keys, [vec![0], vec![2, 3]]);
    assert_eq!(calls.columns[1].cases, [(0, "direct".into()), (-1, "virtual_call".into())]);
    assert_eq!(schema.relation("input_").unwrap().columns[0].references.as_deref(), Some("calls"));
    assert!(schema.overlap("Direct", "Owner") && !schema.overlap("Int", "Call"));
}

#[test]
fn mistakes_are_located() {
    for (text, column, part) in [
        ("a(int x: @a); b(int y: @aa ref);", 24, "did you mean `@a`?"),
        ("#keyset[xx] a(int x: @a);", 9, "did you mean `x`?"),
        ("a(int x: @a); a(int y: int ref);", 15, "twice"),
        ("@a = @b; @b = @a;", 15, "contains itself"),
        ("case @a.k of 1 = @a;", 6, "contains itself"),
        ("a(int x @a);", 9, "expected `:`"),
        ("a(int x: @a", 12, "the end of the file"),
        ("a(int x: @a); /* é", 15, "never ends"),
        ("case @a.k of 99999999999 = @b", 14, "32-bit"),
    ] {
        let error = Schema::from_dbscheme("s", text).unwrap_err();
        assert_eq!(error.location().unwrap().column(), column, "{error}");
        assert!(error.to_string().contains(part), "{error}");
    }
}

#[test]
fn a_long_chain_of_unions_needs_no_stack() {
    let unions: String = (0..20_000).map(|n| format!("@t{n} = @t{};\n", n + 1)).collect();
    let schema = Schema::from_dbscheme("s", &(unions + "last(int id: @t20000);")).unwrap();
    assert!(schema.is_subtype("T20000", "T0"));
}

#[test]
fn damaged_schemes_never_panic() {
    let mut rng = fastrand::Rng::with_seed(1);
    let words: Vec<&str> =
        SCHEME.split_inclusive([' ', '(', '@', '\n']).chain(["é", "-", "/*/"]).collect();
    for _ in 0..2000 {
        let mut damaged = words.clone();
        damaged.swap(rng.usize(..words.len()), rng.usize(..words.len()));
        damaged.truncate(rng.usize(..=words.len()));
        match Schema::from_dbscheme("s", &damaged.concat()) {
            Ok(schema) => {
                assert!(schema.types().iter().all(|ty| schema.primitive(&ty.name).is_some()))
            }
            Err(error) => assert!(error.location().is_some(), "{error}"),
        }
    }
}

#[test]
fn a_name_too_long_to_declare_is_refused() {
    let text = format!("t(int id: @{});", "p".repeat(1100));
    let error = Schema::from_dbscheme("s", &text).unwrap_err();
    assert_eq!(error.location().unwrap().column(), 11, "{error}");
    assert!(error.message().contains("longer than 240 bytes"), "{error}");
}
