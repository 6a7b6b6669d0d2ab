//! Programs with random small changes are refused or run, but never cause a panic.

use std::time::Duration;

use squid_dl_engine::Parser;

const DECLARATIONS: &str = r#"
    .type N <: number .type L = [h: number, t: L] .type T = A {a: number, b: L} | B {}
    .decl n, m(x: number) .decl e(x: number, y: number) .decl q(x: number, y: number) eqrel
    .decl s(x: symbol) .decl f(x: float) .decl l(x: L) .decl t(x: T)
    .decl c(x: number, y: number) choice-domain x .decl i(x: number, y: number) inline
    .decl r(x: number, y: number) .output r, l, t .limitsize r(n=50)
    n(1). n(2). m(2). m(0). e(1, 2). e(2, 3). e(2, 2). q(1, 5). s("a"). s("7"). f(1.5). c(1, 1).
    l([1, nil]). l([2, [3, nil]]). t($B()). t($A(1, nil)). i(x, y) :- x < y; e(y, x).
"#;

/// Each token stands alone, so that it can be replaced.
const RULES: [&str; 12] = [
    "r ( x , y ) :- e ( x , z ) , ( r ( z , y ) ; q ( z , y ) ) , ! m ( x + 1 ) .",
    "r ( x , y ) :- n ( x ) , y = count : { e ( x , z ) , ! m ( z ) , z > x } .",
    "r ( x , y ) :- y = max z : { e ( x , z ) , 0 < sum w : { e ( w , z ) , n ( w ) } } .",
    "r ( x , y ) :- l ( [ x , z ] ) , z = [ y , _ ] , [ x , w ] = [ w , x ] .",
    "t ( $A ( x , z ) ) :- t ( $A ( y , _ ) ) , l ( z ) , n ( x ) , x != y .",
    "r ( x , y ) :- n ( x ) , m ( y ) , i ( y , x ) , ! i ( x , y + 1 ) .",
    "r ( x , y ) <= r ( x , z ) :- y < z , n ( w ) . r ( x , y ) :- e ( x , y ) .",
    "r ( x , range ( 0 , y , 1 ) ) , c ( y , x ) :- e ( x , y ) , c ( _ , x ) .",
    "r ( strlen ( z ) , ord ( w ) ) :- s ( z ) , f ( w ) , w <= mean y : f ( y ) , match ( z , z ) .",
    "r ( as ( x , N ) , autoinc ( ) ) :- e ( x , y ) , s ( as ( y , symbol ) ) ; n ( x ) .",
    ".comp C < P > { .decl n ( x : P ) n ( 4 ) . r ( x , x ) :- n ( x ) . } .init k = C < N >",
    "\n#define M( x , y ) e ( x , y ) \n#if 1 \n r ( x , y ) :- M ( y , x ) . \n#endif \n",
];

/// Tokens that can often stand in for each other, so that many changed programs are still right.
const KINDS: [&[&str]; 5] = [
    &[
        "x",
        "y",
        "z",
        "w",
        "_",
        "0",
        "1",
        "nil",
        "[x, y]",
        "count : n(x)",
        "min x : e(x, y)",
        "range(0, x)",
    ],
    &["n", "m", "s", "f", "l"],
    &["e", "q", "r", "c", "i"],
    &["=", "!=", "<", ">", "<="],
    &["max", "min", "sum", "mean"],
];

fn mutated(random: &mut fastrand::Rng) -> String {
    let tokens_of = |random: &mut fastrand::Rng| {
        RULES[random.usize(..RULES.len())].split(' ').collect::<Vec<_>>()
    };
    let mut tokens = tokens_of(random);
    for _ in 0..random.usize(1..6) {
        let at = random.usize(..tokens.len());
        match KINDS.iter().find(|kind| kind.contains(&tokens[at])) {
            Some(kind) => tokens[at] = kind[random.usize(..kind.len())],
            None if random.u8(..8) > 0 => {}
            None => {
                let donor = tokens_of(random);
                tokens[at] = if random.bool() { "" } else { donor[random.usize(..donor.len())] };
            }
        }
    }
    format!("{DECLARATIONS}{}", tokens.join(" "))
}

#[test]
fn no_change_causes_a_panic() {
    let (parser, mut random) = (Parser::new().sandbox(true), fastrand::Rng::with_seed(11));
    let mut ran = 0;
    for _ in 0..1500 {
        let text = mutated(&mut random);
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            let program = parser.parse("mutant.dl", &text).map_err(|error| error.to_string())?;
            let run = || program.run().timeout(Duration::from_millis(200));
            let _ = run().probe("r", &[1, 2]);
            let results = run().evaluate().map_err(|error| error.to_string())?;
            Ok::<_, String>(results.rows("t").count())
        }));
        ran += usize::from(outcome.unwrap_or_else(|_| panic!("{text}")).is_ok());
    }
    assert!(ran > 300, "only {ran} programs were right");
}
