//! Reading and writing task files.

use fastrand::Rng;
use squid_dl_synth::task::{Allow, Answer, CodeExamples, Form, Mark, RowAnswer, Rows, Task};

const ROWS: &str =
    "facts: données\ntarget: t\npositive: [007, [1.10, no, ~, 0x1F]]\nallow: negation";

#[track_caller]
fn assert_error(text: &str, place: &str, part: &str) {
    let error = Task::parse(text, "t.yaml").unwrap_err();
    assert_eq!(error.location().unwrap().to_string(), format!("t.yaml:{place}"), "{error}");
    assert!(error.to_string().contains(part), "no {part:?} in\n{error}");
}

#[test]
fn fields_keep_their_spelling() {
    let task = Task::parse(ROWS, "t.yaml").unwrap();
    let Form::Facts(examples) = &task.form else { panic!("{task:?}") };
    let rows = [&["007"][..], &["1.10", "no", "~", "0x1F"]];
    assert_eq!(
        examples.positive,
        Rows::Listed(rows.map(|row| row.iter().map(|&f| f.into()).collect()).into())
    );
    assert_eq!(examples.negative, None);
    assert!(task.allow.negation && !task.allow.strings);
}

#[test]
fn any_common_encoding_gives_the_same_task() {
    let windows = ROWS.replace('\n', "\r\n");
    let marked = format!("\u{FEFF}{windows}");
    let encodings: [Vec<u8>; 4] = [
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        ROWS.chars().map(|latin| latin as u8).collect(),
    ];
    let file = tempfile::NamedTempFile::new().unwrap();
    for bytes in encodings {
        std::fs::write(file.path(), bytes).unwrap();
        assert_eq!(Task::read(file.path()).unwrap(), Task::parse(ROWS, "").unwrap());
    }
}

#[test]
fn mistakes_are_located() {
    assert_error("description: é\nexmples: A.java", "2:1", "did you mean `examples`?");
    assert_error("examples: A.java\nallow: [strings, negaton]", "2:18", "did you mean `negation`?");
    assert_error("examples: A.java\ntarget: t", "2:9", "does not go with `examples`");
    assert_error("examples: A.java\nexamples: B.java", "2:1", "twice");
    assert_error("facts: f\npositive: [1]", "1:1", "`target` is missing");
    assert_error("description: Methods: public\nexamples: A.java", "1:21", "quotes");
    assert_error("examples:\n\t- A.java", "2:1", "not tabs");
    assert_error("examples: A\nanswers:\n- {wanted: maybe}", "3:12", "`true` or `false`");
    assert_error("examples: A\nmarks: [{kind: k, code: c}]", "2:8", "`source`");
    assert_error("just text", "1:1", "`key: value`");
    assert_error("", "1:1", "no examples");
}

#[test]
fn deep_nesting_and_alias_bombs_are_refused() {
    let aliases = (1..30).map(|n| format!("a{n}: &a{n} [*a{0}, *a{0}, *a{0}]\n", n - 1));
    let bomb: String = ["a0: &a0 x\n".to_owned()].into_iter().chain(aliases).collect();
    for text in [format!("examples: {}", "[".repeat(100_000)), "- ".repeat(100_000), bomb] {
        assert!(Task::parse(&text, "t.yaml").is_err());
    }
}

#[test]
fn adding_an_answer_keeps_comments_and_layout() {
    let start =
        "# Why.\nfacts: f   # here\ntarget: t\nanswers:\n  # Seen.\n  - {wanted: true, row: [1]}\n";
    let end = "\n# Sure.\npositive: [2]\n";
    let mut task = Task::parse(&format!("{start}{end}"), "t.yaml").unwrap();
    let Form::Facts(examples) = &mut task.form else { panic!("{task:?}") };
    examples.answers.push(RowAnswer::new(false, vec!["x".into()]));
    assert_eq!(task.to_yaml(), format!("{start}  - wanted: false\n    row:\n    - x\n{end}"));
}

#[test]
fn any_text_survives_being_written() {
    const PARTS: &[&str] = &[
        "a", " ", "\n", "\r\n", "\t", "\"", "'", "\\", "#", ": ", "- ", "---", "null", "~", "007",
        "[", "{", "&x", "*x", "!", "|", "é", "\u{85}", "\u{FEFF}", "\0", "answers:",
    ];
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let mut text =
            || (0..rng.usize(..5)).map(|_| *rng.choice(PARTS).unwrap()).collect::<String>();
        let mut answer = Answer::new(seed % 2 == 0, text(), &text(), &text());
        (answer.context, answer.occurrence) = (Some(text()), 2);
        let mut code = CodeExamples::default();
        (code.source, code.answers) = (Some(text()), vec![answer]);
        code.marks.push(Mark::new(text(), text(), 3));

        let original =
            ["# A comment.\nexamples: A.java\n", "{examples: A.java}"][seed as usize % 2];
        let mut task = Task::parse(original, "t.yaml").unwrap();
        (task.description, task.form, task.allow) = (Some(text()), Form::Code(code), Allow::JOINS);
        task.words.push((text(), vec![text()]));
        let yaml = task.to_yaml();
        assert_eq!(Task::parse(&yaml, "t.yaml").unwrap(), task, "{yaml}");
    }
}
