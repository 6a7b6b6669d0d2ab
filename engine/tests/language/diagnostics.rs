//! Names, groundedness, stratification, plans and warnings.

use squid_dl_engine::Program;

use crate::{derives, rejects, warns};

#[test]
fn unknown_names_get_a_suggestion() {
    rejects(".decl edge(x: number) edge(x) :- «egde(x).", "did you mean `edge`?");
    rejects(".decl edge(x: number) .output «Edge", "did you mean `edge`?");
    rejects(
        ".functor hash(s: symbol): number .decl r(x: number) r(@«hsah(\"\")).",
        "did you mean `hash`?",
    );
    rejects(".decl r(x: number) r(«totl) :- r(total).", "did you mean `total`?");
}

#[test]
fn declarations_are_unique_and_arities_match() {
    rejects(".decl r() .decl «r(x: number)", "the first declaration");
    rejects(".decl r(x: number, «x: number)", "declared twice");
    rejects(".decl r() .printsize r .printsize «r", "a second `.printsize`");
    rejects(".decl r(x: number) «r(1, 2).", "takes 1 argument, not 2");
    rejects(".type T = [] .functor f(t: «T): number", "`stateful`");
}

#[test]
fn groundedness_does_not_depend_on_order() {
    let mut literals = [
        "n(a)",
        "b = a + 1",
        "[c, 7] = p",
        "p = [b, 7]",
        "c * 2 = d",
        "!n(d)",
        "e = count : { n(x), x < d }",
    ];
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..40 {
        random.shuffle(&mut literals);
        derives(
            &format!(
                ".decl n(x: number) n(1). n(4). .decl r(d: number, e: number) r(d, e) :- {}.",
                literals.join(", ")
            ),
            "10,2",
        );
    }
}

#[test]
fn only_atoms_and_equations_ground() {
    let refuses =
        |rule: &str| rejects(&format!(".decl n, r(x: number) {rule}"), "`x` is not grounded");
    refuses("r(«x) :- n(x + 1).");
    refuses("r(«x) :- n(y), x < y.");
    refuses("r(«x) :- n(y), x + 1 = y.");
    refuses("r(1) :- !n(«x).");
    refuses("r(«x) :- n(x); n(_).");
    rejects(".decl r(x: symbol) r(«alice).", "a symbol is written `\"alice\"`");
}

#[test]
fn a_wildcard_has_no_value() {
    let refuses = |rule: &str, reason| {
        rejects(&format!(".type T = [a: number] .decl t(x: T) .decl n(x: number) {rule}"), reason)
    };
    refuses("n(«_) :- t(_).", "the head of a rule");
    refuses("n(x) :- n(x), x = «_.", "a comparison");
    refuses("n(x) :- n(x), x < «_.", "a constraint");
    refuses("n(1) :- n(«_ + 1).", "a functor");
    refuses("n(1) :- !t([«_]).", "a whole argument");
    rejects(".type T = A {a: number} .decl r() r() :- «$A(_) = $A(_).", "neither side");
}

#[test]
fn a_stratification_error_shows_the_cycle() {
    let program = ".decl a, b, c, d()\na() :- d(), !«b().\nb() :- c().\nc() :- a().";
    let error = rejects(program, "the cycle is a -> b -> c -> a");
    assert!(error.labels().iter().map(|label| label.location.line()).eq([2, 3, 4]));
}

#[test]
fn plans_must_fit_their_rule() {
    let refuses = |rule: &str, reason| {
        rejects(&format!(".decl e, r(x: number) e(1). .output r {rule}"), reason)
    };
    refuses("r(x) :- e(x). .plan «0: (1)", "only a recursive rule");
    refuses("r(x) :- r(x), e(x). .plan «1: (2, 1)", "no version 1");
    refuses("r(x) :- r(x), e(x). .plan «0: (1, 1)", "each of the atoms 1 to 2");
}

#[test]
fn one_run_reports_errors_of_every_kind_once() {
    let program = ".decl r(x: number)\n.decl s(x: Missing)\nr(x) :- t(x); t(x), r(x).\nr(y) :- r(_).\nr(\"a\").\nr(1) :- !r(2).";
    let error = Program::parse(program).unwrap_err();
    let lines: Vec<_> =
        error.diagnostics().iter().map(|it| it.location().unwrap().line()).collect();
    assert_eq!(lines, [2, 3, 3, 4, 5, 6]);
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let error = Program::parse(&"r(1).\n".repeat(500)).unwrap_err();
    assert_eq!(error.diagnostics().len(), 101);
    assert_eq!(error.diagnostics()[100].message(), "400 more errors are not shown");
}

#[test]
fn slips_are_warned_of() {
    warns(".decl r(x: number) r(1) :- r(«x).", "occurs only once");
    warns(".decl r(x: number) r(«_x) :- r(_x).", "occurs more than once");
    warns(".decl «r(x: number)", "no rules, facts or `.input`");
    warns(".decl «r(x: number) btree_delete r(1).", "no subsumption");
    warns(".pragma \"a\" .pragma «\"a\"", "set again");
    warns(".pragma \"suppress-warnings\" \"a,b\" .decl a, b, «c()", "no rules");
}

#[test]
fn the_plan_of_a_rule_that_cannot_fire_is_not_checked() {
    derives(".decl off, r(x: number) .output r r(1). r(x) :- off(x). .plan 0: (1)", "1");
}

#[test]
fn facts_are_constant() {
    rejects(".decl r(x: symbol) r(«tom).", "a symbol is written `\"tom\"`");
    rejects(".decl r(x: number) inline r(«x).", "a fact cannot");
    rejects(".decl r(x: unsigned) r(«recursive_iteration_cnt()).", "not constant");
}

#[test]
fn habits_of_other_languages_get_a_hint() {
    for (program, hint) in [
        ("r(x) :- e(x), not «f(x).", "written `!`"),
        ("r(x) :- e(x), «\\+ f(x).", "character `\\`"),
        ("r(x) :- e(x) «and f(x).", "written `,`"),
        ("r(x) :- e(x) «| f(x).", "written `;`"),
        ("r(x) «<- e(x).", "head :- body"),
        ("r(x) :- e(x), x <«> 1.", "written `!=`"),
        ("r(x) :- e(x), x =«< 1.", "written `<=`"),
        ("r(1).\n«% remark", "starts with `//`"),
        ("r(1«e9).", "no exponent"),
        ("r(«.5).", "a digit on each side"),
        (".decl r(x«, y)", "as in `x: symbol`"),
    ] {
        rejects(program, hint);
    }
}

#[test]
fn a_wrong_declaration_hides_no_error_in_the_next_rule() {
    let error = Program::parse(".decl r(x)\nr(1) :- .\nr(2").unwrap_err();
    let lines = error.diagnostics().iter().map(|it| it.location().unwrap().line());
    assert!(lines.eq([1, 2, 3]), "{error}");
}
