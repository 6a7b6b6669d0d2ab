//! Options, failures, warnings and vocabularies, on a library's catalogue.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use squid_dl_facts::{Column, Database, Datum, Relation, Schema};
use squid_dl_synth::task::Allow;
use squid_dl_synth::{
    Examples, Failure, Options, Ranking, Synthesis, Synthesizer, Vocabulary, Warning,
};

/// Books and authors are numbered apart, so their numbers overlap.
fn catalogue() -> Database {
    let mut schema = Schema::new();
    let authors = [Column::number("id"), Column::symbol("name"), Column::symbol("country")];
    schema.add_relation(Relation::new("authors", authors).with_key([0]));
    let author = Column::number("authorId").referencing("authors");
    let books = [Column::number("id"), Column::symbol("title"), author, Column::number("pages")];
    schema.add_relation(Relation::new("books", books).with_key([0]));
    let mut database = Database::new(schema);
    for (id, name, country) in
        [(1, "Ana", "Peru"), (2, "Bo", "Peru"), (3, "Cy", "Chad"), (4, "Di", "Chad")]
    {
        database.insert("authors", &[id.into(), name.into(), Datum::from(country)]).unwrap();
    }
    let books = [
        (1, "Salt \"Road\"", 1, 120),
        (2, "Salt Lake", 2, 480),
        (3, "Rain", 3, 500),
        (4, "Fog", 3, 90),
        (5, "Fog", 3, 90),
    ];
    for (id, title, author, pages) in books {
        database
            .insert("books", &[id.into(), Datum::from(title), author.into(), pages.into()])
            .unwrap();
    }
    database
}

fn run(
    sentence: &str,
    kind: &str,
    positives: &[u32],
    negatives: &[u32],
    options: Options,
) -> Result<Synthesis, Failure> {
    let database = catalogue();
    let vocabulary =
        Vocabulary::from_schema(database.schema(), &[("authors".into(), vec!["writer".into()])]);
    let mut examples = Examples::new();
    for &positive in positives {
        examples.positive([positive]);
    }
    examples.negative(negatives.iter().copied());
    Synthesizer::new(&database, &vocabulary)
        .sentence(sentence)
        .rows_of(kind, "chosen")
        .options(options)
        .run(&examples)
}

fn books(sentence: &str, positives: &[u32], negatives: &[u32]) -> Synthesis {
    run(sentence, "books", positives, negatives, Options::default()).unwrap()
}

fn assert_says(synthesis: &Synthesis, text: &str) {
    let datalog = synthesis.best().datalog();
    assert!(datalog.contains(text), "no {text} in\n{datalog}");
}

#[test]
fn the_sentence_chooses_among_queries_that_fit() {
    assert_says(
        &books("Books whose author's country is Peru", &[1, 2], &[3, 4]),
        "authors(author, _, \"Peru\")",
    );
    let by_title = books("Books with a title that starts with “Sa”", &[1, 2], &[3, 4]);
    assert_says(&by_title, "\"Sa\"");
    assert_eq!(by_title.warnings(), []);
    assert_eq!(by_title.best().coverage(), 1.0);
    assert_eq!(by_title.best().query().name(), "chosen");
}

#[test]
fn an_amount_keeps_the_number_of_the_sentence() {
    assert_says(&books("Books with more than 300 pages", &[2, 3], &[1, 4]), "> 300");
    let prolific =
        run("Writers with at least two books", "authors", &[3], &[1, 4], Options::default());
    assert_says(&prolific.unwrap(), ">= 2");
}

#[test]
fn what_the_sentence_asks_for_is_kept_though_it_separates_nothing() {
    assert_says(
        &books("Books with more than 300 pages and a title containing \"a\"", &[2, 3], &[1]),
        "\"a\"",
    );
}

#[test]
fn quotes_in_a_value_stay_text() {
    let synthesis = books("Books whose title contains '\"Road\"'", &[1], &[2]);
    assert_says(&synthesis, r#""\"Road\"""#);
    assert!(synthesis.best().dot().contains(r#"\\\"Road"#), "{}", synthesis.best().dot());
}

#[test]
fn doubts_become_warnings() {
    let unused = Warning::UnusedWords(vec!["gripping".into()]);
    assert_eq!(
        books("Gripping books with more than 300 pages", &[2, 3], &[1]).warnings(),
        [Warning::UnusedWords(vec!["Gripping".into()])]
    );
    assert_eq!(
        books("Books with more than 300 gripping pages", &[2, 3], &[1]).warnings(),
        [unused]
    );
    let invented = Warning::LiteralFromExamples("\"Salt Lake\"".into());
    assert_eq!(books("", &[2], &[1]).warnings(), [Warning::NoSentence, invented]);
    let contradicted = books("Books whose title ends with \"Salt\"", &[1, 2], &[3]);
    assert_eq!(contradicted.warnings(), [Warning::Contradiction("Salt".into())]);
}

#[test]
fn twins_are_named_and_bounds_are_blamed_only_when_there_are_none() {
    let failure = |positives, negatives, options| {
        run("Books", "books", positives, negatives, options).unwrap_err()
    };
    assert_eq!(
        failure(&[1, 4], &[3, 5], Options::default()),
        Failure::Indistinguishable { positive: 4, negative: 5 }
    );
    assert_eq!(
        failure(&[1], &[2], Options::default().max_size(1)),
        Failure::Bounds { multiplicity: 2, max_size: 1 }
    );
    assert!(matches!(
        failure(&[1], &[2], Options::default().allow(Allow::JOINS)),
        Failure::Bounds { .. }
    ));
    assert_eq!(
        failure(&[1], &[2], Options::default().timeout(Duration::ZERO)),
        Failure::Timeout(Duration::ZERO)
    );
    assert_eq!(
        failure(&[1], &[2], Options::default().cancel(Arc::new(AtomicBool::new(true)))),
        Failure::Cancelled
    );
    assert_eq!(failure(&[], &[2], Options::default()), Failure::NoPositive);
    assert_eq!(
        failure(&[9], &[2], Options::default()),
        Failure::NoCommonKind { kind: Some("books".into()) }
    );
}

#[test]
fn an_unknown_kind_gets_a_suggestion() {
    let failure = run("", "boks", &[1], &[2], Options::default()).unwrap_err();
    assert_eq!(
        failure,
        Failure::UnknownKind { name: "boks".into(), nearest: Some("books".into()) }
    );
}

#[test]
fn the_papers_variants_differ_in_work_or_in_ranking() {
    let variant = |options| {
        run("Books whose author's country is Peru", "books", &[1, 2], &[3, 4], options).unwrap()
    };
    let squid = variant(Options::default());
    let unpruned = variant(Options::default().bounded_refinement(false));
    assert_eq!(unpruned.best().query(), squid.best().query());
    assert!(unpruned.statistics().explored > squid.statistics().explored);
    assert_eq!(variant(Options::default().ranking(Ranking::Coverage)).best().coverage(), 1.0);
    assert!(
        !variant(Options::default().ranking(Ranking::Complexity))
            .best()
            .datalog()
            .contains("\"Peru\"")
    );
    assert!(squid.explain().contains(squid.best().reading()));
}

#[test]
fn no_sentence_is_too_odd_to_be_read() {
    let pieces = [
        "books",
        "author",
        "title",
        "pages",
        "not",
        "no",
        "or",
        "and",
        ",",
        "only",
        "more than",
        "2",
        "-1",
        "that",
        "whose",
        "with",
        "are",
        "itself",
        "its",
        "another",
        "\"",
        "'",
        "``",
        "é",
        "@",
        "a.b",
        "<",
        "A<",
        "(",
        "-",
        "as",
        "prefix",
        "starts with",
        "number of",
        "non",
        "Salt",
        "twice",
        "99999999999",
        "un",
        "in",
    ];
    let mut rng = fastrand::Rng::with_seed(7);
    for _ in 0..300 {
        let words: Vec<&str> =
            (0..rng.usize(1..9)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        let sentence = words.join(if rng.u8(..5) == 0 { "" } else { " " });
        let result = run(&sentence, "books", &[1, 2], &[3, 4], Options::default());
        assert!(result.is_ok(), "{sentence}: {result:?}");
    }
}

#[test]
fn a_wrong_vocabulary_names_the_concept_and_the_cause() {
    let message =
        |text| Vocabulary::parse(text, catalogue().schema()).unwrap_err().message().to_owned();
    assert_eq!(
        message("- kind: tome"),
        "the vocabulary's `tome` is wrong: the schema has no relation `tome`"
    );
    assert_eq!(
        message("- kind: books"),
        "the vocabulary's `books` is wrong: `books` has 4 columns"
    );
    assert!(message("- {edge: longer, is: 'X < Y'}").contains("no atom binds"));
    assert!(message("- {kind: a, edge: b}").contains("needs one of"));
    assert!(message("- {kind: a, noun: b}").contains("unknown field `noun`"));
}
