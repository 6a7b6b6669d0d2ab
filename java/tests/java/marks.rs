//! Marks in examples.

use squid_dl_java::Example;

use crate::facts::Facts;

#[test]
fn a_mark_takes_the_next_line_of_code() {
    let text = "//Target 1\r\na();\r\n  //  TARGET: this\r\n\r\n// why\r\n/* not\r\nyet */ b();\r\nc(); // Target\r\nd(\"\"\"\r\n// Target\r\n\"\"\");";
    assert_eq!(Example::new("A.java", text).marked_lines().unwrap(), [2, 7]);
}

#[test]
fn a_mark_may_mean_the_comment_under_it() {
    let text = "// Target\n// a\n// b\nf();\n// Target\n// c\n// Target\n/* d */";
    let marks = Example::new("A.java", text).marks().unwrap();
    let lines: Vec<_> = marks.iter().map(|mark| (mark.line, mark.comment)).collect();
    assert_eq!(lines, [(4, Some(2)), (6, Some(6)), (8, Some(8))]);
}

#[test]
fn missing_and_dangling_marks_are_located() {
    let fault = |text: &str| {
        let error = Example::new("A.java", text).marked_lines().unwrap_err();
        format!("{}: {}", error.location().unwrap(), error.message())
    };
    assert_eq!(fault(""), "A.java:1:1: the example has no mark");
    assert_eq!(fault("a();\nb(); // Target"), "A.java:2:6: the example has no mark");
    assert_eq!(fault("a();\n// Target\n"), "A.java:2:1: there is no code after this mark");
}

#[test]
fn marks_are_no_comments() {
    Facts::of("// Target: the call\nf(); // kept").are("comment", &["// kept"]);
}
