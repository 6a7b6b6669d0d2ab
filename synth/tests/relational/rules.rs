//! Which rule is chosen when several fit.

use squid_dl_synth::relational::Unsolved;

use crate::{Facts, rules};

const STAFF: &str = "
.type Person <: symbol
.decl staff(person: Person, office: symbol, age: number)
.decl manages(boss: Person, report: Person)
.decl remote(person: Person)
.decl out(person: Person)
.decl pair(first: Person, second: Person)";

fn staff() -> Facts {
    let rows = "ann Oslo 61|bob Oslo 30|cy Lima 45|dee Lima 29|eve Pune 52|fay Pune 33";
    Facts::new(
        STAFF,
        &[("staff", rows), ("manages", "ann bob|ann cy|cy dee|eve fay"), ("remote", "eve|fay")],
    )
}

#[track_caller]
fn assert_rules(facts: &Facts, task: &str, expected: &[&str]) {
    assert_eq!(rules(&facts.solve(task).unwrap()), expected);
}

#[test]
fn a_join_wins_over_a_constant() {
    assert_rules(&staff(), "target: out\npositive: [eve, fay]", &["out(person) :- remote(person)"]);
}

#[test]
fn a_constant_enters_when_nothing_else_separates_and_is_reported() {
    let facts = Facts::new(STAFF, &[("staff", "ann Oslo 1|bob Oslo 1|cy Lima 1|dee Lima 1")]);
    let solution = facts.solve("target: out\npositive: [ann, bob]").unwrap();
    assert_eq!(rules(&solution), ["out(person) :- staff(person, \"Oslo\", _)"]);
    assert_eq!(
        solution.warnings()[0].message(),
        "the query takes \"Oslo\" from the examples alone"
    );
}

#[test]
fn the_sentence_gives_the_constant_and_the_operator() {
    let solution =
        staff().solve("description: Staff over 40\ntarget: out\npositive: [ann, cy, eve]").unwrap();
    assert_eq!(rules(&solution), ["out(person) :- staff(person, _, age), age > 40"]);
    assert!(solution.warnings().is_empty());

    let task = "description: Offices that start with “Os”\ntarget: out\npositive: [ann, bob]";
    assert_rules(
        &staff(),
        task,
        &["out(person) :- staff(person, office, _), substr(office, 0, 2) = \"Os\""],
    );
}

#[test]
fn negation_and_inequality_are_used_where_allowed() {
    let facts = Facts::new(STAFF, &[("manages", "ann bob|ann cy|cy dee|eve fay")]);
    let leaves = "target: out\npositive: [bob, dee, fay]";
    assert_rules(&facts, leaves, &["out(person) :- manages(_, person), !manages(person, _)"]);
    let peers = "target: pair\npositive: [[bob, cy], [cy, bob]]";
    assert_rules(
        &facts,
        peers,
        &["pair(first, second) :- manages(boss, first), manages(boss, second), first != second"],
    );
    for task in [leaves, peers] {
        let unsolved = facts.solve(&format!("{task}\nallow: [disjunction]")).unwrap_err();
        assert!(matches!(unsolved, Unsolved::Impossible(_)), "{unsolved}");
    }
}

#[test]
fn an_inequality_that_fits_by_chance_does_not_displace_joins() {
    let schema = ".type P <: symbol\n.type C <: symbol\n.decl paint(p: P, c: C)\n.decl red, green(c: C)\n.decl out(p: P)";
    let facts =
        Facts::new(schema, &[("paint", "a r|b r|c g|d g|e y"), ("red", "r"), ("green", "g")]);
    let solution = facts.solve("target: out\npositive: [a, b, c, d]").unwrap();
    assert!(rules(&solution).iter().all(|rule| !rule.contains('!')), "{:?}", rules(&solution));
}

#[test]
fn an_impossible_task_names_the_two_rows() {
    let facts = Facts::new(STAFF, &[("manages", "ann bob|bob ann")]);
    let reason = facts.solve("target: out\npositive: [ann]\nallow: []").unwrap_err().diagnostic();
    assert_eq!(
        reason.message(),
        "no rule of joins can tell the positive `out(\"ann\")` from the negative `out(\"bob\")`"
    );
    assert_eq!(reason.location().unwrap().line(), 3);
}

#[test]
fn selected_rows_come_out_whole_under_a_new_name() {
    let facts = staff();
    let solution =
        facts.solve("target: staff\npositive: [eve]\nnegative: [ann, [fay, Pune, 33]]").unwrap();
    assert_eq!(solution.best().query().name(), "staff_found");
    assert_eq!(Vec::from_iter(facts.answers(&solution)), ["eve Pune 52"]);
}

#[test]
fn a_selection_fits_all_of_many_negatives() {
    let rows: String =
        (0..3000).map(|id| format!("{id} {}|", if id < 3 { "red" } else { "blue" })).collect();
    let schema = ".type Id <: number\n.decl item(id: Id, colour: symbol)\n.decl sold(item: Id)";
    let facts = Facts::new(schema, &[("item", &rows), ("sold", "0|1|7")]);
    let solution =
        facts.solve("description: Items with the colour \"red\"\ntarget: item\npositive: [0, 1]");
    assert_eq!(Vec::from_iter(facts.answers(&solution.unwrap())), ["0 red", "1 red"]);
}

#[test]
fn a_word_that_names_a_column_is_no_constant() {
    let facts = Facts::new(STAFF, &[("staff", "ann office1 1|bob office2 1"), ("remote", "ann")]);
    let task = "description: Remote staff with an office\ntarget: out\npositive: [ann]";
    assert_rules(&facts, task, &["out(person) :- remote(person)"]);
}

#[test]
fn words_decide_between_rules_that_fit_alike() {
    let schema = ".type T <: symbol\n.decl all, flagA, flagB, out(x: T)";
    let facts = Facts::new(schema, &[("all", "a|b"), ("flagA", "a"), ("flagB", "a")]);
    let task = "target: out\npositive: [a]\ndescription: Urgent things";
    assert_eq!(facts.solve(task).unwrap().tied().len(), 2);
    for flag in ["flagA", "flagB"] {
        assert_rules(
            &facts,
            &format!("{task}\nwords: {{{flag}: urgent}}"),
            &[&format!("out(t) :- {flag}(t)")],
        );
    }
}

#[test]
fn only_related_types_join() {
    let solve = |types: &str| {
        let schema = format!("{types}\n.decl all, out(x: A)\n.decl some(x: B)");
        let facts = Facts::new(&schema, &[("all", "1|2"), ("some", "1")]);
        let solution = facts.solve("target: out\npositive: [1]\nallow: []").ok()?;
        Some(Vec::from_iter(facts.answers(&solution)))
    };
    assert_eq!(solve(".type A <: number\n.type B <: number"), None);
    for related in
        [".type A <: number\n.type B <: A", ".type A <: number\n.type C <: number\n.type B = A | C"]
    {
        assert_eq!(solve(related).unwrap(), ["1"]);
    }
}

#[test]
fn a_rule_longer_than_the_beam_reaches_is_still_found() {
    let path = |name: &str, length: usize| {
        (0..length).map(|i| format!("{name}{i} {name}{}|", i + 1)).collect::<String>()
    };
    let schema = ".decl next(from: symbol, to: symbol)\n.decl out(x: symbol)";
    let facts = Facts::new(schema, &[("next", &(path("a", 20) + &path("b", 19)))]);
    let solution = facts.solve("target: out\npositive: [a0]\nallow: []").unwrap();
    assert_eq!(rules(&solution)[0].matches("next(").count(), 20);
    assert!(solution.warnings()[0].message().contains("large"));
}

#[test]
fn the_program_loads_its_inputs_as_the_schema_does() {
    let schema = ".decl item(name: symbol, size: float)\n.decl out(name: symbol)
        .input item(filename=\"items.csv\", rfc4180=true, headers=true)";
    let facts = Facts::new(schema, &[]);
    facts.write("items.csv", "name,size\n\"a,b\",2.5\nc,3\nd,0.5\n");
    let solution =
        facts.solve("description: size above 1.5\ntarget: out\npositive: ['a,b', c]").unwrap();
    assert_eq!(Vec::from_iter(facts.answers(&solution)), ["a,b", "c"]);
}
