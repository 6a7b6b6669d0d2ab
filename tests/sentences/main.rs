//! What the synthesizer makes of sentences about Java, with Java's vocabulary.
//!
//! A case is a paragraph: the sentence, the reading that it must get with no warning, and the
//! example, whose wanted lines start with `+`.

use squid_dl_java::{Example, Extractor, Jdk, VOCABULARY, schema};
use squid_dl_synth::{Examples, Synthesis, Synthesizer, Vocabulary};

/// What the statements of a case may use.
const METHOD: &str = "class A { int fld; static int sf; Object lock; \
    Object m(int a, int b, long w, double d, String s, String t, Object o, boolean f, int[] arr, \
    List<String> list, Map<String, String> map, char c) throws Exception {";

fn vocabulary() -> Vocabulary {
    Vocabulary::parse(VOCABULARY, schema()).unwrap()
}

fn synthesize(sentence: &str, source: &str, vocabulary: &Vocabulary) -> Synthesis {
    let example = Example::new("Example.java", source.replace("\n+ ", "\n// Target\n"));
    let marked = example.marked_lines().unwrap();
    let project = Extractor::new().jdk(Jdk::None).examples(&[example]).unwrap();
    let constructs = project.constructs("Example.java");
    let mut examples = Examples::new();
    for &line in &marked {
        examples.positive(constructs.iter().filter(|c| c.line == line).map(|c| c.node));
    }
    examples.negative(constructs.iter().filter(|c| !marked.contains(&c.line)).map(|c| c.node));
    let database = project.full_database().unwrap();
    let result = Synthesizer::new(&database, vocabulary).sentence(sentence).run(&examples);
    result.unwrap_or_else(|failure| panic!("{sentence}: {failure}"))
}

fn check(cases: &str, before: &str, after: &str) {
    let vocabulary = vocabulary();
    let mut misread = Vec::new();
    for case in cases.split("\n\n") {
        let [sentence, expected, code] = case.splitn(3, '\n').collect::<Vec<_>>()[..] else {
            panic!("a case needs a sentence, a reading and an example: {case}");
        };
        let source = format!("import java.util.*; import java.io.*; {before}\n{code}\n{after}");
        let synthesis = synthesize(sentence, &source, &vocabulary);
        let (reading, warnings) = (synthesis.best().reading(), synthesis.warnings());
        if reading != expected || !warnings.is_empty() {
            misread.push(format!(
                "{sentence}\n  expected {expected}\n  but got  {reading} {warnings:?}"
            ));
        }
    }
    assert!(misread.is_empty(), "{}", misread.join("\n"));
}

#[test]
fn statements_and_expressions() {
    check(include_str!("statements.txt"), METHOD, "} }");
}

#[test]
fn members() {
    check(include_str!("members.txt"), "class A {", "}");
}

#[test]
fn types() {
    check(include_str!("types.txt"), "", "");
}

#[test]
fn where_the_sentence_is_silent_each_simple_guess_is_offered() {
    let source = "class A {\n+ public static void f() { }\nvoid g() { } }";
    let synthesis = synthesize("Methods", source, &vocabulary());
    let readings: Vec<&str> = synthesis.tied().iter().map(|tied| tied.reading()).collect();
    assert_eq!(readings[..2], ["Every static method.", "Every public method."]);
}

#[test]
fn the_vocabulary_has_words_for_the_whole_schema() {
    // Places and the forms of relations that another relation says better.
    let unsaid = ["location", "name_location", "has_implicit_modifier"];
    let words: Vec<&str> = VOCABULARY.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
    let names = schema().relations().iter().map(|relation| relation.name.as_str());
    let missing: Vec<&str> =
        names.filter(|name| !words.contains(name) && !unsaid.contains(name)).collect();
    assert!(missing.is_empty(), "{missing:?}");
}
